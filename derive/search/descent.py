"""Walks downhill on an inequality's margin, to reach a failure that is confined to a thin region."""

from collections.abc import Callable
from fractions import Fraction

import sympy as sp

from derive.model.variables import Number, Point
from derive.search.outcome import Outcome
from derive.search.region import Region

_SMALLEST_STEP = Fraction(1, 2**26)


def descend(
    start: Outcome, region: Region, look: Callable[[Point], Outcome], attempts: int, kind: int
) -> None:
    """A pattern search on `margins[kind]`. `look` records what it sees, and the first failure ends it."""
    best = start
    movable = [variable for variable in region.variables if _is_movable(start.point[variable.name])]
    scale = Fraction(1, 4)
    while movable and scale > _SMALLEST_STEP and attempts > 0:
        moved = False
        for variable in movable:
            for direction in (scale, -scale):
                point = _stepped(best.point, variable, direction)
                if not region.contains(point):
                    continue
                attempts -= 1
                outcome = look(point)
                if outcome.status == "fails":
                    return
                if outcome.margins and best.margins and outcome.margins[kind] < best.margins[kind]:
                    best, moved = outcome, True
                    break
        scale = min(scale * 2, Fraction(1, 2)) if moved else scale / 4


def _is_movable(value: Number) -> bool:
    return isinstance(value, Fraction) and abs(value) < 10**100


def _stepped(point: Point, variable: sp.Symbol, share: Fraction) -> Point:
    value = point[variable.name]
    assert isinstance(value, Fraction)
    step = share * (abs(value) or 1)
    if variable.is_integer:
        return {**point, variable.name: value + (round(step) or (1 if share > 0 else -1))}
    return {**point, variable.name: Fraction(float(value + step))}
