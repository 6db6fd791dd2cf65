"""E[min(X, x)], the integral of the survival function, with a bound on its error."""

import numpy as np

from numeric._arguments import Floats
from numeric._laws import Continuous, Discrete, Law
from numeric._rounding import SCIPY_ERROR, SUM_ERROR, partial_sums
from numeric.ruin._bounds import MAX_POINTS

_ROUNDS = 40
_MAX_PARTS = 64


def limited_mean(law: Law, x: Floats, wanted: float) -> tuple[Floats, float]:
    """The values at x ≥ 0, and one bound on all their errors: at most `wanted`, if that is within reach."""
    values, error = _integrated(law, x, wanted) if isinstance(law, Continuous) else (_summed(law, x), 0)
    return values, error + (SCIPY_ERROR + 3 * SUM_ERROR) * values.max()


def _summed(law: Discrete, x: Floats) -> Floats:
    values, masses, rest = law.atoms(x.max())
    above = partial_sums(np.append(rest, masses[::-1]))[::-1]
    knots = np.append(0, values)
    areas = partial_sums(np.append(0, np.diff(knots) * above[:-1]))
    at = np.searchsorted(values, x, side="right")
    return areas[at] + (x - knots[at]) * above[at]


def _integrated(law: Continuous, x: Floats, wanted: float) -> tuple[Floats, float]:
    """By trapezia, which are split where their error is largest."""
    top, scale = x.max(), max(float(law.isf(0.5)), 1e-300)
    octaves = scale * 2.0 ** np.arange(-10, np.log2(max(top, scale)) - np.log2(scale), 1 / 16)
    nodes = np.unique(np.concatenate([x, np.minimum([0, law.low, law.high], top), octaves[octaves < top]]))
    above = np.minimum.accumulate(law.sf(nodes))
    errors = _errors(nodes, above)
    for _ in range(_ROUNDS):
        if errors.sum() <= wanted:
            break
        # An error falls with the square of the number of parts. This reaches the goal with the fewest.
        roots = np.cbrt(errors)
        parts = np.clip(np.ceil(roots * np.sqrt(2 * roots.sum() / wanted)), 1, _MAX_PARTS).astype(np.int64)
        if parts.sum() > x.size + MAX_POINTS:
            break
        nodes, above = _split(law, nodes, above, parts)
        errors = _errors(nodes, above)
    areas = partial_sums(np.append(0, np.diff(nodes) * (above[:-1] + above[1:]) / 2))
    return areas[np.searchsorted(nodes, x)], 1.01 * float(errors.sum())


def _errors(nodes: Floats, above: Floats) -> Floats:
    """The survival function falls, which bounds each error. The change of its slope gives a finer bound."""
    widths, drops = np.diff(nodes), -np.diff(above)
    changes = np.abs(np.diff(drops / widths, prepend=np.inf, append=np.inf))
    return widths * np.fmin(drops / 2, widths * (changes[:-1] + changes[1:]) / 4)


def _split(law: Continuous, nodes: Floats, above: Floats, parts: np.ndarray) -> tuple[Floats, Floats]:
    panel = np.repeat(np.arange(parts.size), parts - 1)
    rank = np.arange(panel.size) - (np.cumsum(parts - 1) - parts)[panel]
    new = nodes[panel] + (nodes[panel + 1] - nodes[panel]) * (rank / parts[panel])
    nodes, above = np.insert(nodes, panel + 1, new), np.insert(above, panel + 1, law.sf(new))
    distinct = np.diff(nodes, prepend=-1) > 0
    return nodes[distinct], np.minimum.accumulate(above[distinct])
