"""The survival function of a distribution that has a formula for its density only. SciPy runs a quadrature
for each point, which takes minutes on a grid."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from numeric._arguments import Floats
from numeric._rounding import SCIPY_ERROR, partial_sums

Density = Callable[[Floats], Floats]

_ROUNDS = 50
_MAX_PANELS = 2**14
_CHUNK = 2**14
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(8)


@dataclass(frozen=True)
class Tabulated:
    """Panels on which Gauss's rule integrates the density, and the probability above each edge."""

    density: Density
    edges: Floats
    above: Floats

    def sf(self, x: ArrayLike) -> Floats:
        starts = np.clip(np.ravel(x), self.edges[0], self.edges[-1])
        at = np.searchsorted(self.edges, starts)
        values = self.above[at] + _gauss(self.density, starts, self.edges[at])
        return np.minimum(values, 1).reshape(np.shape(x))

    def isf(self, level: ArrayLike) -> Floats:
        at = np.clip(np.searchsorted(-self.above, np.negative(level)), 1, self.edges.size - 1)
        low, high = self.edges[at - 1], self.edges[at]
        for _ in range(_ROUNDS):
            middle = (low + high) / 2
            is_short = self.sf(middle) > np.asarray(level)
            low, high = np.where(is_short, middle, low), np.where(is_short, high, middle)
        return high


def tabulate(density: Density, low: float, high: float) -> Tabulated | None:
    """None unless the panels add up to 1, as where the density is infinite somewhere or has a narrow peak."""
    edges = np.unique(np.minimum(low + np.append(0, 2.0 ** np.arange(-200, 300, 0.5)), high))
    starts, ends, found = edges[:-1], edges[1:], [edges]
    for _ in range(_ROUNDS):
        # An uneven cut, since a symmetric rule can be right by luck across a jump.
        cuts = starts + 0.45 * (ends - starts)
        whole = _gauss(density, starts, ends)
        miss = np.abs(_gauss(density, starts, cuts) + _gauss(density, cuts, ends) - whole)
        rough = miss > SCIPY_ERROR / 4 * whole + 1e-20 * np.minimum(whole * 1e10, 1) + 1e-300
        if not 0 < np.count_nonzero(rough) <= _MAX_PANELS:
            break
        found.append(cuts[rough])
        starts, ends = np.append(starts[rough], cuts[rough]), np.append(cuts[rough], ends[rough])
    edges = np.unique(np.concatenate(found))
    above = partial_sums(np.append(0, _gauss(density, edges[:-1], edges[1:])[::-1]))[::-1]
    return Tabulated(density, edges, above) if abs(above[0] - 1) <= SCIPY_ERROR else None


def _gauss(density: Density, starts: Floats, ends: Floats) -> Floats:
    out = np.empty(starts.size)
    for first in range(0, starts.size, _CHUNK):
        part = slice(first, first + _CHUNK)
        radii = (ends[part] - starts[part]) / 2
        values = density(starts[part, None] + radii[:, None] * (1 + _NODES))
        # A formula can overflow where the density is long since 0.
        out[part] = (np.where(np.isfinite(values), values, 0) * _WEIGHTS).sum(axis=1) * radii
    return out
