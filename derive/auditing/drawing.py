"""Draws the float64 points of a region, its edges and extreme scales included."""

import itertools
import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import TypeVar

import sympy as sp

from derive.model.variables import Number, Point, Vector
from derive.search import Region

LARGEST_DECADE = 60
LONGEST_LIST = 6
_LARGEST_WHOLE_DECADE = 15
_SHARES = 1000

T = TypeVar("T")
Draw = Callable[[int, int], int]
"""Chooses a whole number between two, both included: Hypothesis, or a plain random generator."""
Stretch = tuple[Fraction | None, Fraction | None]


def draw_point(region: Region, draw: Draw) -> Point | None:
    # Some points are ordinary throughout: with many parameters, one would nearly always be extreme.
    reach = _one_of(draw, [1, 3, 3, 12, LARGEST_DECADE])
    length = draw(1, LONGEST_LIST)
    partial: Point = {}
    for variable in _in_drawing_order(region):
        for _ in range(4):
            value: Number | None = (
                _vector(draw, variable, length, reach)
                if isinstance(variable, Vector)
                else _number(draw, region, partial, variable, reach)
            )
            if value is not None and region.admits(partial, variable, value):
                partial[variable.name] = value
                break
        else:
            return None
    return partial


def _one_of(draw: Draw, choices: Sequence[T]) -> T:
    return choices[draw(0, len(choices) - 1)]


def _in_drawing_order(region: Region) -> list[sp.Symbol]:
    """A variable comes after those that its own range mentions."""

    def depth(variable: sp.Symbol) -> int:
        others = [symbol for _, bound in getattr(variable, "bounds", ()) for symbol in bound.free_symbols]
        return 1 + max(map(depth, others), default=0)

    return sorted(region.variables, key=lambda variable: (depth(variable), not isinstance(variable, Vector)))


def _number(draw: Draw, region: Region, partial: Point, variable: sp.Symbol, reach: int) -> Fraction | None:
    whole = bool(variable.is_integer)
    ends = region.boundaries(partial, variable)
    closed = [end for end in ends if region.admits(partial, variable, end)]
    cuts: list[Fraction | None] = [None, *(ends or [Fraction(0)]), None]
    stretches = [
        pair for pair in itertools.pairwise(cuts) if region.admits(partial, variable, _inside(pair, whole))
    ]
    way = draw(0, 11)
    if closed and (way == 11 or not stretches):
        value = _one_of(draw, closed)
    elif way == 10 and (features := region.features(partial, variable)):
        place = _one_of(draw, features)
        value = place + _one_of(draw, [0, 1, -1]) * (1 if whole else (place or 1) * _offset(draw, -16, -1))
    elif stretches:
        value = _within(draw, _one_of(draw, stretches), whole, reach)
    else:
        return None
    if whole:
        return Fraction(round(value))
    return Fraction(float(value)) if abs(value) < 10**300 else None


def _inside(stretch: Stretch, whole: bool) -> Fraction:
    low, high = stretch
    if low is None or high is None:
        inside = low + 1 if low is not None else (high or Fraction(0)) - 1
    else:
        inside = (low + high) / 2
    return Fraction(round(inside)) if whole else inside


def _within(draw: Draw, stretch: Stretch, whole: bool, reach: int) -> Fraction:
    low, high = stretch
    if low is not None and high is not None:
        if draw(0, 9) < (4 if whole else 7 if reach == 1 else 3):
            return low + (high - low) * Fraction(draw(1, _SHARES - 1), _SHARES)
        end, other = (low, high) if draw(0, 2) < 2 else (high, low)
        decades = (
            math.ceil(math.log10(high - low + 1)) if whole else min(reach + 1, 16 if end else LARGEST_DECADE)
        )
        return end + (other - end) * _offset(draw, -decades, 0)
    end, direction = (low, 1) if low is not None else (high or Fraction(0), -1)
    if whole:
        return end + direction * _offset(draw, 0, min(reach, _LARGEST_WHOLE_DECADE))
    return end + direction * (abs(end) or 1) * _offset(
        draw, -min(reach, 16 if end else LARGEST_DECADE), reach
    )


def _offset(draw: Draw, lowest: int, highest: int) -> Fraction:
    """A number between two powers of ten, evenly spread in its logarithm."""
    share = draw(0, _SHARES) / _SHARES
    return Fraction(10.0 ** (lowest + (highest - lowest) * share))


def _vector(draw: Draw, variable: Vector, length: int, reach: int) -> tuple[Fraction, ...] | None:
    if variable.total is None:
        floor = max((Fraction(bound.p, bound.q) for _, bound in variable.bounds), default=None)
        entries = (_offset(draw, -reach, reach) for _ in range(length))
        signed = (entry * _one_of(draw, [1, -1]) if floor is None else floor + entry for entry in entries)
        return tuple(Fraction(float(entry)) for entry in signed)
    # Multiples of 2⁻⁵², so that the floats add up exactly.
    weights = [_offset(draw, -min(reach, 15), 0) * (draw(0, 4) < 4) for _ in range(length)]
    if not any(weights):
        return None
    shares = [Fraction(math.floor(weight / sum(weights) * 2**52), 2**52) for weight in weights]
    shares[shares.index(max(shares))] += 1 - sum(shares)
    return tuple(share * Fraction(variable.total.p, variable.total.q) for share in shares)
