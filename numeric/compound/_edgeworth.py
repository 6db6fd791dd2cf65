"""The Studentized compound Poisson sum, and the interval for its mean (Helmers & Tarigan)."""

from typing import Any

import numpy as np
import scipy
from numpy.typing import ArrayLike

from numeric._arguments import positive, real, result


def edgeworth_cdf(x: ArrayLike, nu: ArrayLike, m2: ArrayLike, m3: ArrayLike) -> Any:
    """The right side of (1.7), for `nu` expected claims with raw moments `m2`, `m3`. It can leave [0, 1]."""
    x = np.clip(real("x", x), -100, 100)  # The density is 0 long before, and x² stays finite.
    nu, m2, m3 = positive("nu", nu), positive("m2", m2), real("m3", m3)
    with np.errstate(all="ignore"):
        # In logarithms, since a huge skewness can make up for a density that underflows.
        log_skewness = np.log(np.abs(m3)) - 1.5 * np.log(m2) - np.log(nu) / 2
        correction = np.exp(log_skewness - x**2 / 2) * (2 * x**2 + 1) / (6 * np.sqrt(2 * np.pi))
        return result(scipy.special.ndtr(x) + np.sign(m3) * correction)


def mean_interval(claims: ArrayLike, level: ArrayLike = 0.95, *, edgeworth: bool = False) -> tuple[Any, Any]:
    """The ends of the confidence interval (1.5) for the expected total of a Poisson number of claims.

    `claims` are the observed sizes, along the last axis; zeros may pad a sample. With `edgeworth`, both ends
    move by the term that inverts (1.7) at the empirical skewness.
    """
    claims, level = real("claims", claims), real("level", level, above=0, below=1)
    if claims.ndim == 0 or not claims.any(axis=-1).all():
        raise ValueError("claims must be a list with at least one claim that is not 0")
    spread = np.hypot.reduce(claims, axis=-1, initial=0)
    quantile = -scipy.special.ndtri((1 - level) / 2)
    centre = claims.sum(axis=-1)
    if edgeworth:
        skewness = ((claims / spread[..., None]) ** 3).sum(axis=-1)
        centre = centre + spread * skewness * (2 * quantile**2 + 1) / 6
    return result(centre - quantile * spread), result(centre + quantile * spread)
