"""The natural domains of a step, widest first, and unremarkable points in them."""

import itertools
import random
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

import sympy as sp

from derive.budget import attempt
from derive.checking.statements import conditions_of
from derive.documents.judging.conditions import Given, counted_names, is_unstated_end, needs
from derive.documents.judging.trees import names_in, nodes_in, variables_in, with_types
from derive.documents.judging.versions import Version
from derive.evaluation import holds
from derive.evaluation.trees import bound_by
from derive.model.domain import Domain
from derive.model.statements import Comparison
from derive.model.variables import Point
from derive.proving import Context
from derive.proving.trees import relation
from derive.search import Region, sample_points
from derive.writing import to_text

RANGES = ("real", "positive", "unit", "whole", "large")
"""Guesses at the range of the variables of which nothing is said."""

_USUALLY_WHOLE = set("ijklmnrKMN")
_SECONDS_FOR_TIDYING = 0.1
_TRIES_A_POINT, _TRIES_A_VALUE = 30, 12


@dataclass(frozen=True)
class Ground:
    """A step on one domain: that which is `given`, narrowed by a guess at the ranges and by `extra`."""

    version: Version
    given: Given
    ranges: str
    extra: tuple[sp.Basic, ...] = ()

    @cached_property
    def whole(self) -> set[str]:
        variables, sides = self.version.variables, self.version.statement.expressions
        whole = {x.name for x in variables if x.is_integer} | self.given.whole | counted_names(sides)
        if self.ranges == "whole":
            whole |= {x.name for x in variables if x.name.partition("_")[0] in _USUALLY_WHOLE}
        derivatives = [node for node in nodes_in(*sides) if isinstance(node, sp.Derivative)]
        return whole - {x.name for node in derivatives for x in bound_by(node)}

    @cached_property
    def statement(self) -> Comparison:
        plain = self.version.statement
        left, right = with_types(list(plain.expressions), self.whole)
        return Comparison(left, plain.relation, right)

    @cached_property
    def variables(self) -> list[sp.Symbol]:
        return variables_in(*self.statement.expressions)

    @cached_property
    def guesses(self) -> list[sp.Basic]:
        bounds = [
            bound for x in self.variables if x.name not in self.given.settled for bound in self._bounds(x)
        ]
        return list(dict.fromkeys([*bounds, *needs(self.statement.expressions), *self._typed(self.extra)]))

    def _bounds(self, x: sp.Symbol) -> list[sp.Basic]:
        if x.is_integer:
            return [relation(3 if self.ranges == "large" else 1, "<=", x)]
        if self.ranges == "real":
            return []
        return [
            relation(int(self.ranges == "large"), "<", x),
            *[relation(x, "<", 1)] * (self.ranges == "unit"),
        ]

    def _typed(self, conditions: Sequence[sp.Basic]) -> list[sp.Basic]:
        return with_types(list(conditions), self.whole, self.variables)

    @cached_property
    def domain(self) -> Domain:
        conditions = dict.fromkeys([*self._typed(self.given.conditions), *self.guesses])
        return Domain(tuple(self.variables), tuple(conditions))

    def narrowed(self, condition: sp.Basic) -> "Ground":
        return replace(self, extra=(*self.extra, condition))

    def contains(self, point: Point) -> bool:
        is_typed = all(Fraction(str(point[name])).denominator == 1 for name in self.whole & point.keys())
        return is_typed and all(holds(condition, point) for condition in self.domain.conditions)

    def shown(self) -> list[str]:
        """Every condition and definition, with the guessed ones marked."""
        whole = tuple(x for x in self.variables if x.name in self.given.whole)
        stated = conditions_of(Domain(whole, self.given.conditions))
        implied = attempt(_SECONDS_FOR_TIDYING, self._implied) or []
        guessed = [to_text(guess) for guess in self.guesses if guess not in implied]
        guessed += conditions_of(Domain(tuple(self.variables)))
        marked = [f"{text} (guessed)" for text in dict.fromkeys(guessed) if text not in stated]
        return [*stated, *marked, *self.version.premises]

    def _implied(self) -> list[sp.Basic]:
        """Guesses that follow from the plainer conditions, and so need not be shown."""
        plain = [each for each in self.domain.conditions if each not in self.guesses or _is_bound(each)]
        context = Context(Domain(self.domain.variables, tuple(plain)))
        return [guess for guess in self.guesses if guess not in plain and context.implies(guess)]

    def points(self, seed: int) -> Iterator[Point]:
        rng = random.Random(seed)
        seen: list[Point] = []
        while point := next(filter(None, (self._draw(rng, seen) for _ in range(_TRIES_A_POINT))), None):
            seen.append(point)
            yield point
        if not self.variables:
            yield {}
        elif not seen and self.given.conditions and self.ranges in RANGES[:2]:
            yield from sample_points(Region(self.domain), rng, far=False)

    def _draw(self, rng: random.Random, seen: list[Point]) -> Point | None:
        point: Point = {}
        for x in rng.sample(self.variables, len(self.variables)):
            due = [each for each, names in self._conditions if x.name in names and names <= {*point, x.name}]
            values = (self._value(x, rng, len(seen)) for _ in range(_TRIES_A_VALUE))
            fresh = (value for value in values if x.is_integer or value not in point.values())
            value = next((v for v in fresh if all(holds(each, {**point, x.name: v}) for each in due)), None)
            if value is None:
                return None
            point[x.name] = value
        return None if point in seen else point

    @cached_property
    def _conditions(self) -> list[tuple[sp.Basic, set[str]]]:
        return [(condition, names_in(condition)) for condition in self.domain.conditions]

    def _value(self, x: sp.Symbol, rng: random.Random, number: int) -> Fraction:
        ranges = rng.choice(("real", "unit", "large")) if x.name in self.given.settled else self.ranges
        ranges = "unit" if is_unstated_end(x.name) and ranges != "large" else ranges
        if x.is_integer:
            # Many a wrong formula is right for 1 and 2, so the first points avoid them.
            return Fraction(rng.randint(3, 7) if number < 2 and rng.random() < 0.9 else rng.randint(0, 9))
        denominator = rng.choice((11, 13, 17, 19))
        part = Fraction(rng.randint(2, denominator - 2), denominator)
        if ranges == "real":
            return (part + rng.randint(0, 2)) * rng.choice((1, 1, -1))
        return part + (0 if ranges == "unit" else rng.randint(int(ranges == "large"), 3))


def _is_bound(condition: sp.Basic) -> bool:
    is_weak = isinstance(condition, sp.Ne) or (isinstance(condition, sp.Le) and condition.lhs == 0)
    return not is_weak and not any(arg.args for arg in condition.args)


def grounds(version: Version, given: Given, ranges: Sequence[str]) -> Iterator[Ground]:
    """The distinct ones."""
    seen = []
    for ground in (Ground(version, given, each) for each in ranges):
        if (key := (ground.domain, ground.whole)) not in seen:
            seen.append(key)
            yield ground


def compatible(base: Given, offers: Sequence[Given], version: Version) -> Given:
    """`base`, with each offer in turn that leaves some room. A text's cases exclude each other."""
    for offer in filter(None, offers):
        joined = base | offer
        is_new = all(_ends(offer, name) - _ends(base, name) for name in offer.settled & base.settled)
        if is_new and _has_room(Ground(version, joined, "real")):
            base = joined
    return base


def _has_room(ground: Ground) -> bool:
    """t ≤ 0 and t ≥ 0 are two cases, and do not say that t is 0."""
    points = list(itertools.islice(ground.points(0), 3))
    reals = [x.name for x in ground.variables if not x.is_integer]
    return bool(points) and all(len({point[name] for point in points}) > 1 for name in reals)


def _ends(given: Given, name: str) -> set[int]:
    """The directions in which a variable is bounded. A second bound is not laid over the first."""
    bounds = [each for each in given.conditions if names_in(each) == {name}]
    return {far for far in (-(10**9), 10**9) for each in bounds if not holds(each, {name: Fraction(far)})}
