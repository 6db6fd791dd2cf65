"""Bounds on ruin in the classical model, from (4.1) of Grübel & Hermesmeier. See docs/error-bounds.md."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from numeric._arguments import Floats, real, result
from numeric._laws import Law, as_law, scalar
from numeric._rounding import SCIPY_ERROR, SUM_ERROR, partial_sums, power_of_two_below
from numeric.ruin._bounds import MAX_POINTS, Bounds
from numeric.ruin._limited_mean import limited_mean
from numeric.ruin._renewal import renewal

MIN_TOLERANCE = 1e-11

_PILOT_POINTS = 2**13


def probability(
    u: ArrayLike, claims: Any, rate: ArrayLike, premium: ArrayLike, tolerance: float = 1e-6
) -> Bounds:
    """Bounds on the probability of ever being ruined from capital `u`, at most `tolerance` apart.

    Claims arrive as a Poisson process with that `rate`, and `premium` is the income per unit of time.
    `claims` is a SciPy distribution with a finite mean, or the probabilities of 0, 1, 2, ….
    """
    u, rate = real("u", u, at_least=0), real("rate", rate, at_least=0)
    premium = real("premium", premium, at_least=0)
    tolerance = scalar("tolerance", real("tolerance", tolerance, at_least=MIN_TOLERANCE))
    law = with_finite_mean("claims", claims)
    with np.errstate(all="ignore"):
        outgo = rate * law.mean
        certain = (outgo >= premium) & (outgo > 0)
        u, intensity, certain = np.broadcast_arrays(
            u, np.where(certain | (outgo == 0), 0, rate / premium), certain
        )
        lower, upper = np.array(certain, dtype=np.float64), np.array(certain, dtype=np.float64)
        for value in np.unique(intensity[intensity > 0]):
            share = intensity == value
            lower[share], upper[share] = _Model(law, float(value), min(tolerance, 0.1)).bounds(u[share])
    return Bounds(result(lower), result(upper))


def with_finite_mean(name: str, given: Any) -> Law:
    law = as_law(name, given)
    if law.mean == np.inf:
        raise ValueError(f"{name} has an infinite mean, and the model needs a finite one")
    return law


@dataclass(frozen=True)
class _Model:
    claims: Law
    intensity: float
    """Claims per unit of premium."""
    tolerance: float

    @property
    def load(self) -> float:
        """The probability of ruin from no capital."""
        return min(self.intensity * self.claims.mean, 1)

    def bounds(self, u: Floats) -> tuple[Floats, Floats]:
        """From the largest capital down, since a coarse grid is often enough for the large ones."""
        lower, upper = np.zeros(u.size), np.full(u.size, min(self.load * (1 + 2 * self.claims.mean_error), 1))
        fine = power_of_two_below(np.sqrt(self.tolerance / 2.2) / self.intensity)
        coarse, top, gap = 0.0, np.inf, np.inf
        while (open_ := upper - lower > self.tolerance).any():
            if u[open_].max() <= top / 2 or top == np.inf:
                top = u[open_].max()
                coarse = power_of_two_below(top / _PILOT_POINTS)
            interpolate = 2 * fine >= coarse and top / fine <= MAX_POINTS
            if not interpolate and top / coarse > MAX_POINTS:
                raise self._out_of_reach(u[open_].max())
            low, high = self._interpolated(u[open_], fine) if interpolate else self._rounded(u[open_], coarse)
            lower[open_], upper[open_] = np.fmax(lower[open_], low), np.fmin(upper[open_], high)
            if interpolate:
                fine, gap, last = fine / 2, (high - low).max(), gap
                if gap > np.clip(0.95 * last, self.tolerance, 16 * self.tolerance):
                    raise self._out_of_reach(top)  # The step is not to blame, so a finer one would not help.
            coarse = self._next_step(coarse, top, lower[u > top / 2], upper[u > top / 2])
        return lower, upper

    def _next_step(self, step: float, top: float, lower: Floats, upper: Floats) -> float:
        """A gap falls in proportion to the step, but geometrically while the bounds differ by a factor."""
        linear = (upper - lower) / self.tolerance
        geometric = 2 * np.log(self.tolerance) / -np.abs(np.log(upper))
        factor = np.where(2 * lower < upper, np.fmin(linear, geometric), linear).max(initial=1)
        # A step that is longer than a claim foretells little, so a shorter one is tried where that is cheap.
        resolving = self.claims.mean / 2 if step > self.claims.mean > top / 2**18 else 0
        return power_of_two_below(max(step / factor, resolving))

    def _rounded(self, u: Floats, step: float) -> tuple[Floats, Floats]:
        """With the ladder heights rounded down and up. The gap is of the order of the step."""
        cells = int(u.max() / step) + 1
        masses, _, error = self._ladder(cells, step, np.zeros(0))
        down, _, down_error = self._renewal(masses, error)
        up, _, up_error = self._renewal(np.append(0, masses[:-1]), error)
        at = (u / step).astype(np.int64)
        margin = 1 - self.load
        return 1 - margin * partial_sums(down)[at] - down_error, 1 - margin * partial_sums(up)[at] + up_error

    def _interpolated(self, u: Floats, step: float) -> tuple[Floats, Floats]:
        """With the renewal equation solved by trapezia. The gap is of the order of the step's square."""
        cells = 2 * int(u.max() / step / 2) + 4
        masses, bends, error = self._ladder(cells, step, u)
        sequence, off, rounding = self._renewal((masses + np.append(0, masses[:-1])) / 2, error)
        nodes = np.ones(cells)
        nodes[1::2] = 2 * partial_sums(sequence[::2]) - 1
        nodes[2::2] += 2 * partial_sums(sequence[1:-1:2])
        survival = (1 - self.load) * (np.interp(u / step, np.arange(cells), nodes) + bends)
        h = self.intensity * step
        truncation = h * (h + 3 * h * (sequence[0] + off) + (3 + 2 * h) * (sequence[1:].max() + off)) / 8
        radius = 1.01 * truncation + 2 * rounding + 2 * error
        return 1 - survival - radius, 1 - survival + radius

    def _ladder(self, cells: int, step: float, u: Floats) -> tuple[Floats, Floats, float]:
        """The ladder height's defective probability for each cell, how far its distribution function lies
        above its chords at u, and the error of that function."""
        nodes = step * np.arange(cells + 1)
        heights = min(1 / max(1 - self.load, 1e-16), 1 + 3 * self.intensity * nodes[-1])
        wanted = self.tolerance / (32 * heights * self.intensity)
        values, error = limited_mean(self.claims, np.append(nodes, u), wanted)
        cdf = np.minimum(np.maximum.accumulate(self.intensity * values[: cells + 1]), self.load)
        load_error = self.load * self.claims.mean_error
        if self.intensity * (values.max() - error) > self.load + load_error + self.tolerance / heights:
            raise ValueError(f"claims states a mean of {self.claims.mean}, but its sf integrates to more")
        bends = self.intensity * values[cells + 1 :] - np.interp(u, nodes, cdf)
        return np.diff(cdf), bends, self.intensity * error + load_error + 2 * SCIPY_ERROR

    def _renewal(self, kernel: Floats, kernel_error: float) -> tuple[Floats, float, float]:
        """The renewal sequence, its error, and what that and the kernel's error do to the answer."""
        sequence, share = renewal(kernel, self.tolerance / 32)
        total = sequence.sum() * (1 + share)
        return sequence, total * share, total * (kernel_error + (1 - self.load) * (share + 2 * SUM_ERROR))

    def _out_of_reach(self, u: float) -> ValueError:
        cause = f"{MAX_POINTS} grid points in float64"
        if 8 * self.claims.mean_error > self.tolerance * (1 - self.load) and self.claims.mean_error > 1e-12:
            cause = "claims, whose mean has no formula and is known to a few digits only"
        return ValueError(
            f"tolerance={self.tolerance:g} at u={u:g} is out of reach of {cause}: pass a larger tolerance"
        )
