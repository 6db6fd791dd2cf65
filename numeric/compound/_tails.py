"""Chernoff's bounds on both tails of a compound sum of bounded claims."""

import numpy as np

from numeric._arguments import Floats
from numeric._rounding import UNIT
from numeric.compound._counts import Count

# Covers the rounding in the moment generating function, whose sums have at most 2^24 terms.
_MARGIN = 1 + 2.0**-27
_SLOPES = np.geomspace(1e-10, 700, 160)


class Tails:
    """For claims that lie in [lows[i], highs[i]] with probability masses[i], and at 0 with 1 − positive.

    The masses may fall short of `positive`. The bounds then concern the outcomes with no other claim.
    """

    def __init__(self, count: Count, lows: Floats, highs: Floats, masses: Floats, positive: float) -> None:
        self._slopes = _SLOPES / (highs[-1] if highs.size else 1)

        def cumulants(points: Floats) -> Floats:
            moments = np.einsum("ij,j", np.exp(self._slopes[:, None] * points), masses)
            logs = count.log_pgf(moments * _MARGIN - positive * (1 - 32 * UNIT))
            return np.where(np.isnan(logs), np.inf, logs) + np.log(2)

        with np.errstate(all="ignore"):
            self._right, self._left = cumulants(highs), cumulants(-lows)

    @classmethod
    def on_lattice(cls, count: Count, severity: Floats, positive: float) -> "Tails":
        """With the lattice points gathered in bins that are 1% wide."""
        lows = np.unique((1.01 ** np.arange(np.log(severity.size) / np.log(1.01))).astype(np.int64))
        lows = lows[lows < severity.size]
        highs = np.append(lows, severity.size)[1:] - 1.0
        return cls(count, lows.astype(np.float64), highs, np.add.reduceat(severity, lows), positive)

    def beyond(self, x: float) -> float:
        """The lesser of 1 and a bound on P(S ≥ x)."""
        return _exp(np.min(self._right - self._slopes * x, initial=0))

    def excess(self, x: float) -> float:
        """At least E[(S − x)₊]."""
        return _exp(np.min(self._right - self._slopes * x - np.log(self._slopes) - 1))

    def span(self, level: float) -> tuple[float, float]:
        """Points low and high, perhaps infinite, with P(S ≤ low) ≤ level and P(S ≥ high) ≤ level."""
        with np.errstate(over="ignore"):
            low = np.max((np.log(level) - self._left) / self._slopes)
            return float(low), float(np.min((self._right - np.log(level)) / self._slopes))


def _exp(x: float) -> float:
    with np.errstate(over="ignore", under="ignore"):
        return float(np.exp(x))
