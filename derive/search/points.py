"""Seeded points of a region: plain ones first, then edges, kinks, coincidences and far scales."""

import math
import random
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction

import sympy as sp

from derive.model.variables import Number, Point, Vector
from derive.search.region import Region

_TRIES_A_VALUE = 12
_FRUITLESS_DRAWS = 150
_SPECIAL = [Fraction(text) for text in ("0", "0", "1", "1", "-1", "2", "-2", "1/2", "-1/2", "3", "4", "3/2")]


class _Draws:
    """The ways to propose a value for one variable, given those already chosen."""

    def __init__(self, rng: random.Random, region: Region, partial: Point, variable: sp.Symbol) -> None:
        self.rng, self.region, self.partial, self.variable = rng, region, partial, variable
        self.whole = bool(variable.is_integer)
        self.boundaries = region.boundaries(partial, variable)

    def plain(self) -> Fraction:
        """A number of modest size with nothing special about it."""
        rng, ends = self.rng, self.boundaries
        if len(ends) > 1 and rng.random() < 0.6:
            first = rng.randrange(len(ends) - 1)
            low, high = ends[first : first + 2]
            if high - low <= 12 or rng.random() < 0.3:
                return low + (high - low) * Fraction(rng.randint(1, 22), 23)
        step = rng.randint(0, 7) if self.whole else Fraction(rng.randint(1, 29), rng.choice((7, 11, 13)))
        return self._anchor(ends) + self._sign() * step

    def special(self) -> Fraction:
        return self.rng.choice(_SPECIAL)

    def edge(self) -> Fraction:
        return self._beside(self.boundaries)

    def feature(self) -> Fraction:
        return self._beside(self.region.features(self.partial, self.variable))

    def coincidence(self) -> Fraction:
        others = [value for value in self.partial.values() if isinstance(value, Fraction)]
        return self._sign() * self._anchor(others) * Fraction(self.rng.choice((2, 2, 2, 4, 1)), 2)

    def wide(self) -> Fraction:
        size = Fraction(round(10 ** self.rng.uniform(1.5, 3.3)), 1 if self.whole else 10)
        return self._anchor(self.boundaries) + self._sign() * (size // 10 if self.whole else size)

    def far(self) -> Fraction:
        powers = (2, 2, 3, 3, 4, 6) if self.whole else (-30, -12, -6, -3, -2, 2, 3, 4, 6, 12, 30)
        size = self.rng.randint(1, 9) * Fraction(10) ** self.rng.choice(powers)
        return self._anchor(self.boundaries) + self._sign() * size

    def _beside(self, places: Sequence[Fraction]) -> Fraction:
        small = [Fraction(1, 10**k) for k in (1, 2, 3, 3, 6)]
        offsets: list[int | Fraction] = [0, 0, 1, 2] if self.whole else [0, 0, 0, *small]
        return self._anchor(places) + self._sign() * self.rng.choice(offsets)

    def _anchor(self, places: Sequence[Fraction]) -> Fraction:
        return self.rng.choice(places) if places else Fraction(0)

    def _sign(self) -> int:
        return self.rng.choice((1, -1))


Way = Callable[[_Draws], Fraction]
_PLAIN: list[Way] = [_Draws.plain]
_NEAR: list[Way] = [
    _Draws.plain,
    _Draws.special,
    _Draws.edge,
    _Draws.edge,
    _Draws.feature,
    _Draws.coincidence,
]
_WIDE: list[Way] = [_Draws.plain, _Draws.wide, _Draws.wide]
_FAR: list[Way] = [_Draws.plain, _Draws.far, _Draws.far, _Draws.edge]


def sample_points(region: Region, rng: random.Random, *, far: bool = True) -> Iterator[Point]:
    """Distinct points of the region, until no new one turns up."""
    rounds = [_PLAIN, _PLAIN, _NEAR, _NEAR, _NEAR, _WIDE, _NEAR, _NEAR, _WIDE, _FAR if far else _PLAIN]
    seen: set[tuple[Number, ...]] = set()
    fruitless = 0
    while fruitless < (_FRUITLESS_DRAWS if region.variables else 1):
        # A round that yields nothing new is passed over after a while.
        point = _draw(region, rng, rounds[(len(seen) + fruitless // 8) % len(rounds)])
        key = None if point is None else tuple(point[variable.name] for variable in region.variables)
        if point is None or key is None or key in seen or not region.contains(point):
            fruitless += 1
            continue
        seen.add(key)
        fruitless = 0
        yield point


def _draw(region: Region, rng: random.Random, ways: list[Way]) -> Point | None:
    variables = rng.sample(list(region.variables), len(region.variables))
    length = rng.randint(1, 5)
    point: Point = {}
    for variable in sorted(variables, key=lambda variable: not isinstance(variable, Vector)):
        proposals = (
            _vectors(variable, rng, length)
            if isinstance(variable, Vector)
            else _numbers(_Draws(rng, region, point, variable), ways)
        )
        value = next((value for value in proposals if region.admits(point, variable, value)), None)
        if value is None:
            return None
        point[variable.name] = value
    return point


def _numbers(draws: _Draws, ways: list[Way]) -> Iterator[Fraction]:
    for _ in range(_TRIES_A_VALUE):
        value = draws.rng.choice(ways)(draws)
        yield Fraction(draws.rng.choice((math.floor, math.ceil))(value)) if draws.whole else value
    # An equation among the conditions leaves only its own solutions.
    yield from draws.boundaries


def _vectors(variable: Vector, rng: random.Random, length: int) -> Iterator[tuple[Fraction, ...]]:
    for attempt in range(2 * _TRIES_A_VALUE):
        count = length if attempt < _TRIES_A_VALUE else rng.randint(1, 8)
        weights = [Fraction(max(rng.randint(-2, 9), 0)) for _ in range(count)]
        if variable.total is None:
            yield tuple((weight + rng.choice((0, 1, 1, -5))) / 3 for weight in weights)
        elif any(weights):
            yield tuple(
                weight * Fraction(variable.total.p, variable.total.q) / sum(weights) for weight in weights
            )
