"""The mean of a distribution that has no formula for it. SciPy's own is right to 1e-8 only, and may be
finite where the true one is not."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import scipy

from numeric._arguments import Floats
from numeric._rounding import SCIPY_ERROR, UNIT

# What SciPy asks of its quadrature.
_QUAD_ERROR = 1.5e-8


class Mean(NamedTuple):
    value: float
    error: float = SCIPY_ERROR
    """As a share of the value."""


def by_integration(
    sf: Callable[[Floats], Floats], low: float, median: float, high: float, stated: Callable[[], float]
) -> Mean:
    """The integral of the survival function, by octaves. A tail too heavy for that is left to `stated`."""
    edges = np.unique(np.minimum(low + (median - low) * np.append(0, 2.0 ** np.arange(-20, 200)), high))
    above = sf(edges)
    # A survival function that is computed as 1 − cdf ends in 0, or in noise that does not fall.
    ended = (above <= 0) | ((above < 1e-9) & (np.diff(above, append=0) >= 0))
    count = int(np.argmax(ended)) + 1 if ended.any() else edges.size
    edges, above = edges[:count], above[:count]
    is_noisy = ended.any() and edges[-1] < high and not np.any((above > 0) & (above < 1e-20))
    lost = 16 * float(edges[-1]) * max(float(above[-1]), UNIT if is_noisy else 0)
    widths = np.diff(edges)
    least = low + float((widths * above[1:]).sum())
    if lost > _QUAD_ERROR * least:
        weights = (edges * above)[above > (1e-10 if is_noisy else 0)]
        return Mean(np.inf) if weights[-1] > 0.9999 * weights[-2] else Mean(stated(), _QUAD_ERROR)
    found = scipy.integrate.cubature(
        lambda share: (sf(edges[:-1] + share * widths) * widths).sum(axis=-1),
        [0],
        [1],
        rtol=SCIPY_ERROR / 4,
        atol=lost / 16,
        max_subdivisions=200,
    )
    mean = low + float(found.estimate)
    return Mean(mean, SCIPY_ERROR + (4 * float(found.error) + lost) / mean)


def by_summation(values: Floats, masses: Floats, is_complete: bool) -> Mean:
    """From the first atoms. Where there are more, each octave is taken to add a fixed share of the last."""
    terms = values * masses
    total = float(terms.sum())
    if is_complete:
        return Mean(total)
    first, second, third = (float(terms[terms.size >> k + 1 : terms.size >> k].sum()) for k in (2, 1, 0))
    if third >= 0.9999 * second or second >= first:
        return Mean(np.inf)
    mean, earlier = total + third**2 / (second - third), total - third + second**2 / (first - second)
    return Mean(mean, SCIPY_ERROR + 4 * abs(earlier / mean - 1))
