"""Incomes Y that are missing not at random: a person answers if Z - Y + E > 0, for a random incentive Z."""

from typing import Any

import numpy as np
import scipy
from numpy.typing import ArrayLike

from numeric._arguments import Floats, real, require, result
from numeric._panels import integrate

__all__ = ["income_parameters", "response_rate"]

# The normal density is followed until it has fallen by as much as it does from 0 to here.
_REACH = 10
_LOG_OF_ZERO = -800


def response_rate(low: ArrayLike, high: ArrayLike) -> Any:
    """The share that answers among those with low ≤ Z ≤ high, where Y, Z and E are standard normal."""
    return result(_rates(*_classes(low, high), mean=0, spread=np.sqrt(2)))


def income_parameters(low: ArrayLike, high: ArrayLike, rates: ArrayLike) -> tuple[float, float]:
    """The mean and standard deviation of a normal Y that best fit the response `rates`, by least squares.

    Each rate belongs to one class low ≤ Z ≤ high. Z and E are standard normal.
    """
    observed = real("rates", rates, at_least=0, at_most=1)
    low, high, observed = (np.ravel(part) for part in np.broadcast_arrays(*_classes(low, high), observed))
    if len(set(zip(low, high, strict=True))) < 2:
        raise ValueError("two parameters need the rates of at least two different classes")
    # The variance is fitted, not the deviation, in which the rates are flat at 0.
    fit = scipy.optimize.least_squares(
        lambda guess: _rates(low, high, guess[0], np.sqrt(1 + guess[1])) - observed,
        x0=(0, 1),
        bounds=((-np.inf, 0), np.inf),
        xtol=1e-14,
        ftol=1e-14,
        gtol=1e-14,
    )
    return float(fit.x[0]), float(np.sqrt(fit.x[1]))


def _classes(low: ArrayLike, high: ArrayLike) -> tuple[Floats, Floats]:
    low, high = np.broadcast_arrays(real("low", low), real("high", high))
    require(low < high, "low < high", low=low, high=high)
    return low, high


@np.errstate(over="ignore")
def _rates(low: Floats, high: Floats, mean: float, spread: float) -> Floats:
    """The mean of Φ((Z - mean) / spread) over each class. Weights are relative to its densest point."""
    densest = np.clip(0, low, high)
    reach = _REACH**2 / 2 / (np.hypot(densest, _REACH) / 2 + np.abs(densest) / 2)
    first, last = np.maximum(low - densest, -reach), np.minimum(high - densest, reach)

    def weight(share: Floats) -> Floats:
        offset = first + share * (last - first)
        return np.exp(-offset * (densest + offset / 2))

    def log_rate(share: Floats | float) -> Floats:
        return scipy.special.log_ndtr((densest + first + share * (last - first) - mean) / spread)

    # The class's greatest rate is taken out, so that no term underflows before the result does.
    greatest = np.maximum(log_rate(1), _LOG_OF_ZERO)

    def answering(share: Floats) -> Floats:
        return weight(share) * np.exp(log_rate(share) - greatest)

    whole_class, scale = np.ones(low.shape), 1 / _REACH
    relative = integrate(answering, whole_class, scale=scale) / integrate(weight, whole_class, scale=scale)
    return np.exp(greatest) * relative
