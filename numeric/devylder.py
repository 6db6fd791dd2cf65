"""De Vylder's approximation: the exponential-claims model that has the same three first moments."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from numeric._arguments import positive, real, result

__all__ = ["claim_rate", "intensity", "loading", "ruin"]


@np.errstate(over="ignore")
def claim_rate(m2: ArrayLike, m3: ArrayLike) -> Any:
    """The rate of the exponential claims that stand in for claims with the moments `m2` and `m3`."""
    return result(3 * (positive("m2", m2) / positive("m3", m3)))


@np.errstate(over="ignore")
def intensity(rate: ArrayLike, m2: ArrayLike, m3: ArrayLike) -> Any:
    """The Poisson intensity that stands in for `rate`."""
    return result(positive("rate", rate) * positive("m2", m2) * claim_rate(m2, m3) ** 2 / 2)


@np.errstate(over="ignore")
def loading(loading: ArrayLike, m1: ArrayLike, m2: ArrayLike, m3: ArrayLike) -> Any:
    """The safety loading that stands in for `loading`."""
    return result(_fitted_loading(loading, m1, m2, m3))


@np.errstate(over="ignore", divide="ignore")
def ruin(u: ArrayLike, loading: ArrayLike, m1: ArrayLike, m2: ArrayLike, m3: ArrayLike) -> Any:
    """The approximate probability of ruin from the initial capital `u`."""
    fitted = _fitted_loading(loading, m1, m2, m3)
    adjustment = claim_rate(m2, m3) / (1 + 1 / fitted)
    return result(np.exp(-adjustment * real("u", u, at_least=0)) / (1 + fitted))


def _fitted_loading(loading: ArrayLike, m1: ArrayLike, m2: ArrayLike, m3: ArrayLike) -> Any:
    return 2 * positive("loading", loading) * (positive("m1", m1) / positive("m2", m2)) / claim_rate(m2, m3)
