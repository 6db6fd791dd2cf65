"""The step and size, where the user leaves them open."""

import math
from functools import cached_property

import numpy as np

from numeric._arguments import Floats
from numeric._laws import Continuous, Law
from numeric.compound._counts import Count
from numeric.compound._tails import Tails

MAX_SIZE = 2**24

# The grid leaves out no more than one of these probabilities: the first that it can with so many points.
_BUDGETS = ((1e-30, 2**14), (1e-14, 2**20), (1e-4, 2**22), (0.1, MAX_SIZE))


def size_for_array(count: Count, severity: Floats) -> int:
    tails = Tails.on_lattice(count, severity, 1 - severity[0])
    return _size([tails.span(level)[1] for level, _ in _BUDGETS], 1, "pass a coarser severity, or a size")


def for_law(count: Count, law: Law, step: float | None, size: int | None) -> tuple[float, int]:
    if step is not None and size is not None:
        return step, size
    sketch = _Sketch(count, law)
    if step is None:
        step = sketch.step() if size is None else sketch.step_for(size)
    if size is None:
        size = _size([sketch.reach(level) for level, _ in _BUDGETS], step, "pass a larger step, or a size")
    return step, size


def _size(reaches: list[float], step: float, remedy: str) -> int:
    affordable = 1
    for reach, (_, budget) in zip(reaches, _BUDGETS, strict=True):
        if reach / step + 1 <= budget:
            return max(int(_power_of_two(reach / step + 1)), affordable, 2)
        affordable = budget
    raise ValueError(f"the total needs more than the limit of {MAX_SIZE} points at step {step:g}: {remedy}")


def _power_of_two(at_least: float) -> float:
    return 2.0 ** math.ceil(math.log2(np.clip(at_least, 1e-300, 1e300)))


class _Sketch:
    """A coarse picture of the claims, from which the extent of their total is estimated."""

    def __init__(self, count: Count, law: Law) -> None:
        self.count, self.law, self.claims = count, law, max(count.mean, 1)
        if isinstance(law, Continuous):
            points = law.isf([0.999, 0.5, max(1e-15 / self.claims, 1e-40)])
            low, high = np.fmax(points[0], 1e-6 * points[1]), np.fmin(points[2], 1e30 * points[1])
            self.values = np.geomspace(max(low, 1e-300), np.clip(high, 1e-300, law.high), 2048)
            self.above = np.minimum.accumulate(law.sf(self.values))
            self.masses = -np.diff(self.above, prepend=1)
        else:
            atoms = law.atoms(getattr(law, "low", 0) + 2**18)
            atoms = law.atoms(2**23) if atoms.rest > 0.05 / self.claims else atoms
            if atoms.rest > 0.05 / self.claims:
                raise ValueError(
                    f"severity has too much probability past its first {atoms.values.size} values to choose "
                    "a grid: pass a step and a size, or use a continuous distribution"
                )
            self.values, self.masses = atoms.values[atoms.masses > 0], atoms.masses[atoms.masses > 0]
            self.above = np.append(np.cumsum(self.masses[:0:-1])[::-1], 0) + atoms.rest

    def reach(self, level: float) -> float:
        """The total exceeds this with probability `level` or less. It is inf if the sketch ends first."""
        rare = self.above * self.count.mean <= level / 2
        if not rare.any():
            return np.inf
        values = self.values[: np.argmax(rare) + 1]
        if values[-1] == 0:
            return 0
        starts = np.flatnonzero(np.diff(np.floor(200 * np.log(np.maximum(values, 1e-300))), prepend=-np.inf))
        highs, masses = (
            np.maximum.reduceat(values, starts),
            np.add.reduceat(self.masses[: values.size], starts),
        )
        return Tails(self.count, values[starts], highs, masses, masses.sum()).span(level / 2)[1]

    def step(self) -> float:
        """Fine for a light tail. For a heavy one, coarser, as long as rounding the claims does no harm."""
        if self._natural_step and self.reach(0.1) < MAX_SIZE * self._natural_step:
            return self._natural_step
        fine = min(self.reach(1e-14) / 2**16, self._spread / 1024)
        step = _power_of_two(min(max(fine, self.reach(1e-6) / 2**20), self._spread / 128))
        step = max(step, _power_of_two(self.reach(0.1) / MAX_SIZE))
        for tolerance, least in (1e-4, self.reach(1e-4) / 2**22), (1e-2, self.reach(0.1) / MAX_SIZE):
            while step / 2 > least and self._harm(step) > tolerance:
                step /= 2
        return self._accepted(step, MAX_SIZE)

    def step_for(self, size: int) -> float:
        wanted = min(self.reach(1e-12), max(8 * self.reach(0.1), size * self._spread / 128))
        if self._natural_step and self.reach(1e-6) < size * self._natural_step:
            return self._natural_step
        step = max(_power_of_two(wanted / size), self._natural_step)
        # Where rounding would spoil the answer, more of the tail is left beyond the grid.
        for tolerance, level in (0.05, 0.01), (0.15, 0.9):
            least = max(self.reach(level) / size, self._natural_step, 1e-300)
            while step / 2 >= least and self._harm(step) > tolerance:
                step /= 2
        return self._accepted(step, size)

    def _accepted(self, step: float, size: int) -> float:
        if self._harm(step) > (0.05 if size == MAX_SIZE else 0.5):
            raise ValueError(
                f"{size} points cannot both reach the total and resolve a claim: "
                "pass a step to accept the rounding, or a larger size"
            )
        return step

    @cached_property
    def _natural_step(self) -> float:
        """The largest step that moves no claim, if there is a simple one; else 0."""
        if isinstance(self.law, Continuous):
            return 0
        for scale in 1, 10, 100, 1000, 10_000:
            scaled = self.values * scale
            if scaled[-1] < 2**40 and np.allclose(scaled, np.round(scaled), rtol=2.0**-51, atol=0):
                return max(int(np.gcd.reduce(np.round(scaled).astype(np.int64))), 1) / scale
        return 0

    @cached_property
    def _spread(self) -> float:
        """Like the standard deviation of a Poisson total, but finite for every tail."""
        positive = self.masses[self.values > 0].sum()
        cap = self.values[np.argmax(self.above <= max(min(positive, 1 / self.claims) / 2, self.above[-1]))]
        shares = np.minimum(self.values / (cap or 1), 1)
        return float(cap * np.sqrt(max(self.claims * (self.masses * shares**2).sum(), 0.25))) or 1

    def _harm(self, step: float) -> float:
        """How far rounding to the nearest point moves the total and its spread, as a share of that spread."""
        if isinstance(self.law, Continuous):
            start = np.floor(self.values[0] / step) if self.values[0] > 64 * step else 0
            cells = self.law.sf((start + (np.arange(512 * 15) + 0.5) / 15) * step).reshape(-1, 15)
            bias = step * (cells[:, 7] - cells.mean(axis=1)).sum()
        else:
            bias = (self.masses * (np.ceil(self.values / step - 0.5) * step - self.values)).sum()
        return float(self.claims * (abs(bias) / self._spread + (step / self._spread) ** 2 / 24))
