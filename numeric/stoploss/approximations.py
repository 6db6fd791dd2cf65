"""The normal, normal power and translated gamma approximations."""

from typing import Any

import numpy as np
import scipy
from numpy.typing import ArrayLike

from numeric import _log_gamma_law as law
from numeric._arguments import Floats, positive, real, result
from numeric._panels import integrate

# This many standard deviations out, the normal density is 0 in float64 whatever multiplies it.
_FAR = 60


@np.errstate(over="ignore")
def normal(d: ArrayLike, mean: ArrayLike, sd: ArrayLike) -> Any:
    """The premium if S is normal."""
    excess, sd = real("d", d) - real("mean", mean), positive("sd", sd)
    z = np.minimum(np.abs(excess) / sd, _FAR)
    return result(np.maximum(-excess, 0) + _scaled_density(z, sd) * (1 - z * mills_ratio(z)))


@np.errstate(over="ignore")
def normal_power(d: ArrayLike, mean: ArrayLike, sd: ArrayLike, skew: ArrayLike) -> Any:
    """The premium if S = mean + sd (U + skew (U² - 1) / 6), for a standard normal U held above -3 / skew."""
    excess, sd, skew = real("d", d) - real("mean", mean), positive("sd", sd), real("skew", skew, at_least=0)
    with np.errstate(divide="ignore"):
        vertex = -3 / skew
    least = vertex / 2 - skew / 6
    z = np.clip(excess / sd, least, _FAR * (1 + _FAR * skew))
    root = np.sqrt(np.maximum(9 + 6 * np.maximum(z, -1e300) * skew + skew**2, 0))
    w = np.clip(np.where(z > least, (6 * z + skew) / (3 + root), vertex), -_FAR, _FAR)
    # For w < 0, 1 - Φ(w) is split into 1 and a tail, so that mean - d enters unrounded.
    sign, far = np.where(w < 0, -1, 1), np.abs(w)
    tail = 1 + skew * w / 6 - sign * np.where(far < _FAR, z, 0) * mills_ratio(far)
    return result(np.where(w < 0, -excess, 0) + _scaled_density(far, sd) * tail)


@np.errstate(over="ignore", divide="ignore")
def translated_gamma(d: ArrayLike, mean: ArrayLike, sd: ArrayLike, skew: ArrayLike) -> Any:
    """The premium if S is a shifted gamma variable with these three moments."""
    excess, sd, skew = np.broadcast_arrays(
        real("d", d) - real("mean", mean), positive("sd", sd), real("skew", skew, above=0, at_most=1e150)
    )
    # S = mean + sd √shape (exp(T) - 1). Below this skewness it is normal to the last bit.
    skew = np.maximum(skew, 1e-100)
    shape = (2 / skew) ** 2
    (lowest, highest), width = law.support(shape), law.width(shape)
    threshold = np.log1p(np.maximum(excess / sd * skew / 2, -1))
    exceeded = threshold < lowest
    start = np.where(exceeded, highest, np.minimum(threshold, highest))

    def weighted_excess(widths: Floats) -> Floats:
        step = widths * width
        log_excess = np.log(sd) + start + np.log(2 / skew * width * np.expm1(step))
        return np.exp(log_excess + law.log_density(start + step, shape))

    return result(np.where(exceeded, -excess, integrate(weighted_excess, (highest - start) / width)))


def mills_ratio(z: Floats) -> Floats:
    """(1 - Φ(z)) / φ(z)."""
    return np.sqrt(np.pi / 2) * scipy.special.erfcx(z / np.sqrt(2))


def _scaled_density(z: Floats, sd: Floats) -> Floats:
    """sd φ(z), which may be in range where φ(z) is not."""
    return np.exp(np.log(sd) - z**2 / 2) / np.sqrt(2 * np.pi)
