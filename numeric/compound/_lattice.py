"""A severity on the points 0, 1, …, size − 1, in units of the step."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import scipy
from numpy.typing import ArrayLike

from numeric._arguments import Floats
from numeric._laws import Continuous, Dense, Discrete, Law

Rule = Literal["nearest", "lower", "upper"]

# Point n takes the claims between n + offset − 1 and n + offset.
OFFSETS = {"nearest": 0.5, "lower": 1.0, "upper": 0.0}

# So many points past the grid enter the mean one by one, before an integral takes over.
_SUMMED = 2**14

_MAX_END = 1e280


@dataclass(frozen=True)
class Lattice:
    probabilities: Floats
    """At most `size` of them; the others on the grid are 0."""
    outside: float
    """The probability of a claim beyond the grid."""
    outside_mean: Callable[[], float]
    """What such claims add to the mean. It may be slow, infinite or refused."""


def from_array(array: Floats, missing: float, size: int) -> Lattice:
    if missing and size > array.size:
        raise ValueError(
            f"severity sums to {1 - missing:.15g} and says nothing of where the rest lies past its "
            f"{array.size} entries, so size={size} is too large: "
            "pass a longer array, or the distribution itself"
        )
    rest = array[size:].copy()

    def outside_mean() -> float:
        if missing:
            raise ValueError(
                f"severity sums to {1 - missing:.15g}, so its mean is unknown: "
                "pass an array that sums to 1, or the distribution itself"
            )
        return float((rest * np.arange(size, size + rest.size)).sum())

    return Lattice(array[:size].copy(), missing + float(rest.sum()), outside_mean)


def from_law(law: Law, step: float, size: int, rule: Rule) -> Lattice:
    if step * size > _MAX_END:
        raise ValueError(f"step={step:g} puts the end of the grid past the limit of {_MAX_END:g}")
    if isinstance(law, Continuous):
        # An atom on a point stays there, under the lower rule too.
        nudge = min(1e-6 / step, 0.25) * (1 if rule != "lower" else -1) if isinstance(law, Dense) else 0
        return _from_continuous(law, step, size, OFFSETS[rule] + nudge)
    return _from_discrete(law, step, size, rule)


def in_steps(x: ArrayLike, step: float) -> Floats:
    """x/step, taking 0.3/0.1 for the 3 that was meant."""
    with np.errstate(all="ignore"):
        ratio = np.divide(x, step)
        nearest = np.round(2 * ratio) / 2
        return np.where(np.abs(ratio - nearest) <= 2.0**-50 * nearest, nearest, ratio)


def _from_continuous(law: Continuous, step: float, size: int, offset: float) -> Lattice:
    edges = (np.arange(_used(law, step, size)) + offset) * step
    above = np.minimum.accumulate(law.sf(edges))
    masses = -np.diff(above, prepend=1)
    # Where the survival function is near 1, its differences have lost their digits.
    left = np.count_nonzero(above > 0.5)
    masses[:left] = np.diff(law.cdf(edges[:left]), prepend=0)
    outside = float(above[-1])

    def outside_mean() -> float:
        if law.mean == np.inf or outside == 0:
            return np.inf if law.mean == np.inf else 0
        further = law.sf((np.arange(size, size + _SUMMED + 1) + offset) * step)
        # The rest of the sum of the survival function, by Euler and Maclaurin.
        rest = _integral_beyond(law, (size + _SUMMED + offset - 0.5) * step) / step if further[-1] else 0
        return float(size * outside + further[:-1].sum() + rest + (further[-1] - further[-2]) / 24)

    return Lattice(np.maximum(masses, 0), outside, outside_mean)


def _used(law: Continuous, step: float, size: int) -> int:
    """A number of points, at most `size`, past which no claim falls."""
    counts = np.minimum(size, 4 ** np.arange(4, 14))
    return int(counts[law.sf((counts - 1) * step) == 0].min(initial=size))


def _integral_beyond(law: Continuous, x: float) -> float:
    """E[(X − x)₊]. Where the tail is too heavy to be integrated to its end, this is the rest of the mean."""
    with np.errstate(all="ignore"):
        octaves, levels = x * 2.0 ** np.arange(-64, 65), 0.5 ** np.arange(1, 31)
        edges = np.concatenate([octaves, [law.low, law.high], law.isf(levels), law.isf(1 - levels)])
        edges = np.unique(edges[edges <= min(law.high, octaves[-1])])
        outer = edges[edges >= x]
        tail = law.sf(outer)
        if tail[0] * x > 1e-6 * law.mean and outer[-1] * tail[-1] > 1e-12 * x * tail[0]:
            return max(law.mean - _integral(law, np.append(0, edges[edges <= x])), 0)
        # A survival function that is computed as 1 − cdf can end in noise, which never falls.
        sound = np.logical_and.accumulate((np.diff(tail) < 0) | (tail[1:] > 1e-13))
        return _integral(law, outer[: np.count_nonzero(sound) + 1])


def _integral(law: Continuous, edges: Floats) -> float:
    pieces: Any = scipy.integrate.tanhsinh(law.sf, edges[:-1], edges[1:], maxlevel=5, rtol=1e-14)
    return float(np.nansum(pieces.integral))


def _from_discrete(law: Discrete, step: float, size: int, rule: Rule) -> Lattice:
    def points(values: Floats) -> Floats:
        ratio = in_steps(values, step)
        return np.floor(ratio) if rule == "lower" else np.ceil(ratio - OFFSETS[rule])

    values, masses, rest = law.atoms((size + 1) * step)
    at = points(values)
    inside = at < size

    def outside_mean() -> float:
        values, masses, rest = law.atoms((size + 1) * step + 16 * _SUMMED)
        at = points(values)
        listed = float((at * masses)[at >= size].sum())
        if law.mean == np.inf or rest == 0:
            return np.inf if law.mean == np.inf else listed
        # Rounding moves the claims that are not listed as it moves the last that are, on average.
        moved = (at - values / step)[-_SUMMED:].mean()
        return listed + max((law.mean - (values * masses).sum()) / step + rest * moved, 0)

    probabilities = np.bincount(at[inside].astype(np.int64), masses[inside], minlength=1).astype(np.float64)
    return Lattice(probabilities, rest + float(masses[~inside].sum()), outside_mean)
