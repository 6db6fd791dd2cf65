"""The distribution of the total claim amount on a grid, and the risk measures that follow from it."""

from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from numeric._arguments import Floats, Integers, real, require, result
from numeric._rounding import UNIT, partial_sums
from numeric.compound._convolution import trimmed
from numeric.compound._counts import Count, largest
from numeric.compound._lattice import Lattice, in_steps
from numeric.compound._tails import Tails

# Where no more than this lies beyond the grid, points out there have an answer: the limit at infinity.
_NEGLIGIBLE = 1e-13

# A quantile is refused where it lies on the grid only because more than this was folded back by aliasing.
_FOLDED = 1e-6


class Total:
    """What `distribution` returns.

    - `pmf`: the probabilities of the `points` 0, step, 2 step, ….
    - `error`: no entry of `pmf` is further than this from the exact one for the lattice `severity`.
    - `method`: the method that was used.
    """

    def __init__(
        self,
        pmf: Floats,
        error: float,
        *,
        size: int,
        step: float,
        method: str,
        count: Count,
        lattice: Lattice,
        tails: Tails,
    ) -> None:
        """`pmf` may run past `size`, to give the far tail its digits."""
        pmf.flags.writeable = lattice.probabilities.flags.writeable = False
        self.pmf, self.error, self.step, self.method = pmf[:size], error, step, method
        self._all, self._count, self._lattice, self._tails = pmf, count, lattice, tails

    def __repr__(self) -> str:
        return (
            f"Total(size={self.pmf.size}, step={self.step:g}, method={self.method!r}, "
            f"error={self.error:.2g}, beyond={self.beyond:.2g})"
        )

    @property
    def points(self) -> Floats:
        return np.arange(self.pmf.size, dtype=np.float64) * self.step

    @property
    def severity(self) -> Floats:
        """The claims' probabilities at the `points`."""
        known = self._lattice.probabilities
        return np.pad(known, (0, self.pmf.size - known.size))

    @property
    def beyond(self) -> float:
        """The probability of a total past the last point."""
        return float(self._above[self.pmf.size - 1])

    def mean(self) -> float:
        """E[S], with the claims beyond the grid. It may be inf."""
        return self._mean * self.step

    def cdf(self, x: ArrayLike) -> Any:
        """P(S ≤ x)."""
        at = self._index("x", x)
        return result(np.select([at < 0, at >= self.pmf.size], [0, 1], self._below.take(at, mode="clip")))

    def sf(self, x: ArrayLike) -> Any:
        """P(S > x)."""
        at = self._index("x", x)
        return result(np.select([at < 0, at >= self._all.size], [1, 0], self._above.take(at, mode="clip")))

    def quantile(self, level: ArrayLike) -> Any:
        """The value at risk: the least point x with P(S ≤ x) ≥ level."""
        return result(self._quantile(real("level", level, at_least=0, at_most=1)) * self.step)

    def tvar(self, level: ArrayLike) -> Any:
        """The mean of the quantiles above `level`. On a lattice, that is not E[S given S > VaR]."""
        level = real("level", level, at_least=0, below=1)
        if self._mean == np.inf:
            return result(np.full(level.shape, np.inf))
        at = self._quantile(level)
        return result((at + self._excess[at] / (1 - level)) * self.step)

    def stop_loss(self, retention: ArrayLike) -> Any:
        """E[(S − retention)₊]."""
        retention = real("retention", retention)
        if self._mean == np.inf:
            return result(np.full(retention.shape, np.inf))
        at = self._index("retention", retention, self._is_settled)
        steps = np.clip(in_steps(retention, self.step), 0, self._all.size)
        inside = self._excess.take(at, mode="clip") - (steps - at) * self._above.take(at, mode="clip")
        premium = np.where(at < self._all.size, np.maximum(inside, 0), 0) * self.step
        return result(np.where(at < 0, self.mean() - retention, premium))

    def _index(self, name: str, x: ArrayLike, settled: bool = True) -> Integers:
        """The last point that is not above x."""
        try:
            x = np.asarray(x, dtype=np.float64)
        except (TypeError, ValueError, OverflowError):
            raise ValueError(f"{name}={x!r} is not a real number or an array of them") from None
        require(~np.isnan(x), "a number", **{name: x})
        at = np.floor(np.clip(in_steps(x, self.step), -1, self._all.size)).astype(np.int64)
        outside = (at >= self.pmf.size) & np.isfinite(x)
        if outside.any() and not (settled and self.beyond <= _NEGLIGIBLE):
            raise self._off_grid(f"{name}={x[outside].max():g}")
        return at

    def _quantile(self, level: Floats) -> Integers:
        # A level that the distribution function meets exactly must not be missed through rounding.
        tail = np.minimum(level, 1 - level)
        slack = 128 * UNIT * tail + np.minimum(16 * UNIT, 1e-9 * tail)
        lower = np.searchsorted(self._below, level - slack)
        upper = np.searchsorted(self._rising, -(1 - level + slack + UNIT / 2))
        at = np.select([level <= 0.5, level < 1], [lower, upper], int(min(self._largest, self.pmf.size)))
        if np.any(at >= self.pmf.size) or np.any(self.beyond - (1 - level) > _FOLDED):
            raise self._off_grid(f"the quantile at level {level.max():.15g}")
        return at

    def _off_grid(self, what: str) -> ValueError:
        return ValueError(
            f"{what} lies beyond the grid, which ends at {(self.pmf.size - 1) * self.step:g} and leaves out "
            f"a probability of {self.beyond:.3g}: pass a larger size than {self.pmf.size}, "
            f"or a larger step than {self.step:g}"
        )

    @property
    def _is_settled(self) -> bool:
        """Whether the stop-loss premium is negligible at the end of the grid."""
        return bool(self._excess[self.pmf.size - 1] <= 1e4 * _NEGLIGIBLE * max(self._mean, 1))

    @cached_property
    def _largest(self) -> float:
        claim = np.inf if self._lattice.outside else trimmed(self._lattice.probabilities).size - 1
        return claim * largest(self._count) if claim and self._count.mean else 0

    @cached_property
    def _below(self) -> Floats:
        """P(S ≤ n), from the nearer end, as the quantiles are."""
        sums = partial_sums(self.pmf)
        return np.maximum.accumulate(np.where(sums <= 0.5, sums, 1 - self._above[: sums.size]))

    @cached_property
    def _above(self) -> Floats:
        """P(S > n), summed from the right. What lies past the end is 1 less the rest, within its bounds."""
        with np.errstate(all="ignore"):
            none_outside, whole = self._count.log_pgf(np.array([-min(self._lattice.outside, 1), 0]))
        least = max(0, -np.expm1(none_outside - whole))
        rest = np.clip(1 - self._all.sum(), least, least + self._tails.beyond(self._all.size))
        return np.minimum(partial_sums(np.append(rest, self._all[:0:-1]))[::-1], 1)

    @cached_property
    def _rising(self) -> Floats:
        return -self._above

    @cached_property
    def _outside_mean(self) -> float:
        return self._lattice.outside_mean() * self._count.mean if self._count.mean else 0

    @cached_property
    def _mean(self) -> float:
        claims = self._lattice.probabilities
        return self._count.mean * float((claims * np.arange(claims.size)).sum()) + self._outside_mean

    @cached_property
    def _excess(self) -> Floats:
        """E[(S − n)₊], the sum of P(S > k) over k ≥ n. What the grid leaves of the mean lies beyond it."""
        last = self._all.size - 1
        most = np.inf if self._above[-1] > _NEGLIGIBLE else self._tails.excess(last) + self._outside_mean
        rest = max(min(self._mean - self._above[:-1].sum(), most), self._above[-1])
        return partial_sums(np.append(rest, self._above[-2::-1]))[::-1]


class Published(Total):
    """From a transform with no padding. A tilt magnifies the rounding at the right end, so sums start on the
    left. Aliasing folds back what lies beyond the grid, so that probability comes from an accurate answer."""

    def __init__(self, pmf: Floats, error: float, method: str, accurate: Total) -> None:
        model: dict[str, Any] = {
            "count": accurate._count,
            "lattice": accurate._lattice,
            "tails": accurate._tails,
        }
        super().__init__(pmf, error, size=pmf.size, step=accurate.step, method=method, **model)
        self._accurate = accurate

    @property
    def beyond(self) -> float:
        return self._accurate.beyond

    @property
    def _is_settled(self) -> bool:
        return self._accurate._is_settled

    @cached_property
    def _below(self) -> Floats:
        return np.minimum(partial_sums(self.pmf), 1)

    @cached_property
    def _above(self) -> Floats:
        return 1 - self._below

    @cached_property
    def _excess(self) -> Floats:
        return np.maximum(self._mean - partial_sums(np.append(0, self._above[:-1])), 0)
