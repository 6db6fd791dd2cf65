"""Haldane's approximation: (S / mean)^h is taken as normal, with h chosen to remove its skewness."""

from typing import Any

import numpy as np
import scipy
from numpy.typing import ArrayLike

from numeric._arguments import Floats, positive, real, require, result
from numeric._panels import integrate

# Rounding of the arguments can push a point on the edge of the domain this far outside.
_ROUNDING = 1e-15
# The normal variable matters no further than this from its mean, or from the retention if that is above.
_REACH = 12


@np.errstate(over="ignore", divide="ignore")
def haldane(d: ArrayLike, mean: ArrayLike, sd: ArrayLike, skew: ArrayLike) -> Any:
    """The premium for 0 ≤ h = 1 - skew mean / (3 sd). At h = 0 it is the limit, a lognormal premium."""
    d, mean, sd, skew = np.broadcast_arrays(
        real("d", d, at_least=0), positive("mean", mean), positive("sd", sd), real("skew", skew, at_least=0)
    )
    h, centre, spread = _box_cox_law(mean, sd, skew)
    log_retention = np.where(d < mean / 2, np.log(d) - np.log(mean), np.log1p((d - mean) / mean))
    retention = scipy.special.expm1(h * log_retention) / h
    start = np.clip((retention - centre) / spread, -_REACH, 5 * _REACH)

    def weighted_excess(step: Floats) -> Floats:
        u = start + step
        log_total = np.log1p(np.maximum(h * (centre + spread * u), _ROUNDING - 1)) / h
        uncovered = -np.expm1(np.minimum(log_retention - log_total, 0))
        return uncovered * np.exp(np.log(mean) + log_total - u**2 / 2)

    return result(integrate(weighted_excess, _REACH - np.minimum(start, 0)) / np.sqrt(2 * np.pi))


def _box_cox_law(mean: Floats, sd: Floats, skew: Floats) -> tuple[Floats, Floats, Floats]:
    """h, and the mean and deviation of ((S / mean)^h - 1) / h, which stay finite as h tends to 0."""
    v = sd / mean
    complement = skew / (3 * v)
    require(complement <= 1 + _ROUNDING, "skew * mean <= 3 * sd", mean=mean, sd=sd, skew=skew)
    # So small an h gives the limit to the last bit.
    h = np.maximum(1 - complement, 1e-100)
    variance = 1 - complement * (1 - 3 * h) * v * v / 2
    require(
        variance > -_ROUNDING * (1 + v * v),
        "a positive variance of the transformed sum",
        mean=mean,
        sd=sd,
        skew=skew,
    )
    centre = -complement * (1 - (2 - h) * (1 - 3 * h) * v * v / 4) * v * v / 2
    return h, centre, v * np.sqrt(np.maximum(variance, _ROUNDING**2))
