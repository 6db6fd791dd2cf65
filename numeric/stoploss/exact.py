"""The premium of a compound Poisson sum with whole claim sizes."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from numeric import compound
from numeric._arguments import probabilities, real, result

MAX_RETENTION = 10_000


@np.errstate(over="ignore")
def compound_poisson(d: ArrayLike, rate: ArrayLike, severity: ArrayLike) -> Any:
    """E[(S - d)+], where `severity` lists P(X = 0), P(X = 1), … It keeps its digits far into the tail."""
    d, rate = real("d", d, at_least=0, at_most=MAX_RETENTION), real("rate", rate, at_least=0)
    severity = probabilities("severity", severity)
    mean, largest = rate * (np.arange(severity.size) @ severity), np.flatnonzero(severity)[-1]
    # Sum over the side of d that lies away from the mean, so that no term is negative.
    below = d < mean
    size = 2 * (int(np.max(d, initial=0)) + largest + 1)
    while True:
        totals = np.arange(size)
        pmf = compound.poisson_pmf(n=totals, rate=rate[..., None], severity=severity)
        distance = np.where(below, -1, 1)[..., None] * (totals - d[..., None])
        premium = np.maximum(mean - d, 0) + np.sum(np.maximum(distance, 0) * pmf, axis=-1)
        # Past twice the mean, P(S = s) is at most half the greatest of the `largest` values before it.
        rest = 2 * size * largest * np.max(pmf[..., size - largest :], axis=-1, initial=0)
        if np.all(below | (rest <= 1e-15 * premium)):
            return result(premium)
        size += size // 2
