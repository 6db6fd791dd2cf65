"""Turns a failing point into one that a person can check: small whole numbers and fractions."""

import math
from collections.abc import Callable, Iterator
from fractions import Fraction

from derive.model.variables import Number, Point

_SIMPLEST = [
    Fraction(text) for text in ("1", "2", "0", "1/2", "-1", "3", "-2", "1/3", "3/2", "4", "-1/2", "5")
]


def shrink(point: Point, still_fails: Callable[[Point], bool], attempts: int = 150) -> Point:
    """Greedy, a variable at a time, until nothing simpler fails or the attempts are spent."""
    for _ in range(3):
        before = point
        for name in sorted(point):
            for candidate in _simpler(point[name]):
                attempts -= 1
                if attempts < 0:
                    return point
                if still_fails({**point, name: candidate}):
                    point = {**point, name: candidate}
                    break
        if point == before:
            break
    return point


def _simpler(value: Number) -> Iterator[Number]:
    if isinstance(value, tuple):
        half = Fraction(1, 2)
        lists = [(Fraction(1),), (Fraction(0), Fraction(1)), (half, half), (Fraction(0), half, half)]
        yield from (
            lists[: lists.index(value)] if value in lists else (v for v in lists if len(v) <= len(value))
        )
        return
    if value in _SIMPLEST:
        yield from _SIMPLEST[: _SIMPLEST.index(value)]
        return
    yield from _SIMPLEST
    decade = math.floor(math.log10(abs(value.numerator)) - math.log10(value.denominator))
    sign = 1 if value > 0 else -1
    candidates = {sign * Fraction(10) ** (decade * part // 4) for part in range(1, 5)}
    candidates |= {round(value, digits - decade) for digits in range(12)}
    candidates |= {value.limit_denominator(denominator) for denominator in (1, 2, 4, 10, 100)}
    if value.denominator == 1:
        candidates |= {Fraction(value * part // 4) for part in (2, 3)}
        candidates |= {value - sign * step for step in (1, 2, 4)}
    simpler = (candidate for candidate in candidates if _cost(candidate) < _cost(value))
    yield from sorted((candidate for candidate in simpler if candidate not in _SIMPLEST), key=_cost)


def _cost(value: Fraction) -> tuple[int, Fraction]:
    return abs(value.numerator) + value.denominator, value
