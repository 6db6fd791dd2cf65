"""The Gaussian exponential approximation: 1 / (mean excess) is linear up to a threshold, then constant."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from numeric._arguments import Floats, positive, real, require, result
from numeric.stoploss.approximations import mills_ratio


@np.errstate(over="ignore")
def gaussian_exponential(
    d: ArrayLike, mean: ArrayLike, sd: ArrayLike, rate: ArrayLike, threshold: ArrayLike
) -> Any:
    """The premium of a compound Poisson sum with few expected claims, `rate`."""
    d, threshold = real("d", d, at_least=0), positive("threshold", threshold)
    mean, sd, rate = positive("mean", mean), positive("sd", sd), positive("rate", rate)
    claimed = -np.expm1(-rate)
    target = claimed * (1 + (sd / mean) ** 2) / 2
    # Rounding can carry a target that is just below 1 a little past it.
    require(target < 1 + 1e-15, "(1 - exp(-rate)) * (1 + (sd / mean)**2) < 2", mean=mean, sd=sd, rate=rate)
    curvature = claimed / _shape(np.minimum(target, np.nextafter(1, 0))) / mean
    gaussian = np.minimum(d, threshold)
    exponent = claimed * d / mean + (curvature * gaussian) * (curvature * (d - gaussian / 2))
    return result(np.exp(np.log(mean) - exponent))


def _shape(target: Floats) -> Floats:
    """The η at which η (1 - Φ(η)) / φ(η) reaches the target, by bisection on a logarithmic scale."""
    low, high = target / 2, np.sqrt(target / (1 - target))
    for _ in range(64):
        middle = np.sqrt(low) * np.sqrt(high)
        short = middle * mills_ratio(middle) < target
        low, high = np.where(short, middle, low), np.where(short, high, middle)
    return high
