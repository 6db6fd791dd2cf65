"""A few points of a context, which spare the search for proofs of what is false."""

import random
from collections.abc import Sequence
from fractions import Fraction

import sympy as sp
from sympy.core.function import AppliedUndef

from derive.evaluation import Undefined, Unevaluable, enclose, holds
from derive.model.definitions import Defined
from derive.model.variables import Number, Point, Vector
from derive.proving.signs.facts import Facts
from derive.proving.signs.intervals import Interval, is_infinite
from derive.proving.signs.ranges import OF_SIGN, Ranges
from derive.proving.trees import OPERATORS

_ORDINARY_ATTEMPTS = 60
_BITS = 96
_SCALES = (1, Fraction(1, 8), 6, 2, Fraction(1, 2), 30, Fraction(1, 100))


def draw(
    variables: Sequence[sp.Symbol], facts: Facts, ranges: Ranges, wanted: int, spare: int = 25
) -> list[Point]:
    if not all(map(is_cheap, facts.conditions)):
        return []
    chance = random.Random(0)
    order = sorted(variables, key=lambda x: x in facts.solutions)
    links = {x: _links(x, order[:position], facts) for position, x in enumerate(order)}
    points: list[Point] = []
    for attempt in range(wanted + spare):
        point: Point = {}
        for x in order:
            values = ranges.of(x)
            for sign, bound in links[x]:
                values = values.meet(OF_SIGN[sign].plus(value_at(bound, point)))
            scale = _SCALES[attempt] if attempt < len(_SCALES) else chance.choice(_SCALES)
            scale *= (
                Fraction(10) ** chance.randint(-9, 9) if attempt > _ORDINARY_ATTEMPTS and attempt % 2 else 1
            )
            point[x.name] = _choose(x, values, chance, scale, attempt % 3 == 1)
        if point not in points and all(holds(condition, point) for condition in facts.conditions):
            points.append(point)
        if len(points) == wanted or not variables:
            break
    return points


def value_at(expr: sp.Expr, point: Point, bits: int = _BITS) -> Interval:
    """An interval around the value, which is the whole line where no value can be had."""
    try:
        value = enclose(expr, point, bits)
    except (Undefined, Unevaluable, KeyError):
        return Interval()
    if value.exact is None:
        return Interval.of_ball(value.ball) if value.certified else Interval()
    return Interval.point(Fraction(int(value.exact.p), int(value.exact.q)))


def fails(condition: sp.Basic, points: Sequence[Point]) -> bool:
    names = {x.name for x in condition.free_symbols}
    return is_cheap(condition) and any(names <= set(at) and holds(condition, at) is False for at in points)


def sign_of_constant(expr: sp.Expr, precisions: Sequence[int] = (_BITS, 400)) -> int | None:
    """The sign that a certified enclosure shows."""
    for bits in precisions if is_cheap(expr) else ():
        if len(signs := value_at(expr, {}, bits).signs) == 1:
            return min(signs)
    return None


def is_cheap(expr: sp.Basic) -> bool:
    return not expr.has(*OPERATORS, AppliedUndef, Defined)


def _links(x: sp.Symbol, earlier: Sequence[sp.Symbol], facts: Facts) -> list[tuple[str, sp.Expr]]:
    solved = [fact.solved_for(x) for fact in facts.simple if fact.sign != "!="]
    solved += [("=", facts.solutions[x])] if x in facts.solutions else []
    return [link for link in solved if link and link[1].free_symbols and link[1].free_symbols <= set(earlier)]


def _choose(
    x: sp.Symbol, values: Interval, chance: random.Random, scale: Fraction | int, edge: bool
) -> Number:
    if isinstance(x, Vector):
        weights = [Fraction(chance.randint(1, 9)) for _ in range(3)]
        total = Fraction(str(x.total)) if x.total is not None and x.total.is_Rational else sum(weights)
        return tuple(weight * total / sum(weights) for weight in weights)
    values = values.whole() if x.is_integer else values
    closed = [end for end, is_open in (values[::2], values[1::2]) if not is_open]
    if edge and closed and chance.random() < 0.7:
        return Fraction(chance.choice(closed))
    share = Fraction(chance.randint(1, 96), 97)
    step = share * scale * (5 if x.is_integer else 2)
    if values.is_bounded and x.is_integer:
        value = values.low + min(share * (values.high - values.low), step)
    elif values.is_bounded:
        reach = share * min(scale, 1) * (values.high - values.low)
        value = chance.choice((values.low + reach, values.high - reach))
    elif is_infinite(values.low) and is_infinite(values.high):
        value = step * chance.choice((-1, 1))
    else:
        value = values.high - step if is_infinite(values.low) else values.low + step
    return Fraction(round(value) if x.is_integer else value)
