"""Moving one variable with the others fixed: its bounds, and the contexts on the way to a point."""

from dataclasses import dataclass
from functools import cached_property

import sympy as sp

from derive.budget import within
from derive.model.domain import Domain
from derive.model.substitution import fresh
from derive.model.variables import Vector, exact
from derive.proving import limits
from derive.proving.context import Context
from derive.proving.evidence import Proof, Remark, Rewrite
from derive.proving.signs.facts import SIGNS, linear_in
from derive.proving.signs.intervals import is_infinite
from derive.proving.smoothness import is_continuous
from derive.proving.trees import INFINITIES, evaluated, plug, relation

_SECONDS_A_LIMIT = 1.0


@dataclass(frozen=True)
class Bound:
    value: sp.Expr
    is_strict: bool


@dataclass(frozen=True)
class Line:
    """A set that contains the context: for each choice of the other variables, an interval of x."""

    x: sp.Symbol
    lower: tuple[Bound, ...]
    upper: tuple[Bound, ...]
    others: Context

    def ends(self, direction: int) -> list[sp.Expr]:
        """The bounds that x meets as it goes up (1) or down (−1)."""
        return [bound.value for bound in self.bounds(direction)] or [direction * sp.oo]

    def bounds(self, direction: int) -> tuple[Bound, ...]:
        return self.upper if direction > 0 else self.lower

    def within_bounds(self, value: sp.Expr, direction: int, *, strictly: bool = False) -> list[sp.Basic]:
        sign = "<" if direction > 0 else ">"
        return [
            relation(value, sign if strictly or bound.is_strict else sign + "=", bound.value)
            for bound in self.bounds(direction)
        ]

    def context(self, *, with_ends: bool) -> Context:
        """The bound of ∞ makes x a variable of the context, even if it has no other."""
        bounds = [each for way in (1, -1) for each in self.within_bounds(self.x, way, strictly=not with_ends)]
        return self.others.assuming(*bounds, relation(self.x, "<", sp.oo))

    def as_real(self, taken: set[sp.Symbol]) -> "Line":
        if not self.x.is_integer:
            return self
        x = fresh(sp.Symbol(self.x.name), {self.x, *self.others.domain.variables, *taken})
        return Line(x, self.lower, self.upper, self.others)


def line_through(x: sp.Symbol, context: Context) -> Line | None:
    return None if isinstance(x, Vector) else context.remembered(("line", x), lambda: _line(x, context))


def _line(x: sp.Symbol, context: Context) -> Line | None:
    others = context.without(x)
    bounds: dict[int, list[Bound]] = {1: [], -1: []}
    for fact in context.facts.simple:
        line = linear_in(fact.expr, x) if fact.sign != "!=" else None
        signs = others.signs(line[0]) if line and others.is_defined(line[0] * line[1]) else None
        if line and fact.sign == "=":
            return None
        if line and signs in (SIGNS[">"], SIGNS["<"]):
            bounds[-min(signs)].append(Bound(-line[1] / line[0], fact.sign == ">"))
    for direction, found in bounds.items():
        found += [] if found else _implied(x, direction, context)
        bounds[direction] = _tightest(found, direction, others)
    gaps = [
        relation(low.value, "<" if low.is_strict or high.is_strict else "<=", high.value)
        for low in bounds[-1]
        for high in bounds[1]
        if (low.value - high.value).free_symbols
    ]
    variables = tuple(variable for variable in context.domain.variables if variable != x)
    return Line(
        x, tuple(bounds[-1]), tuple(bounds[1]), Context(Domain(variables, (*others.domain.conditions, *gaps)))
    )


def _implied(x: sp.Symbol, direction: int, context: Context) -> list[Bound]:
    """A bound that no fact states, as x < 1 where x² < 1."""
    values = context.ranges.of(direction * x)
    if not is_infinite(values.high):
        return [Bound(direction * exact(values.high), values.high_open)]
    if all(linear_in(fact.expr, x) for fact in context.facts.simple if x in fact.expr.free_symbols):
        return []
    guesses = [
        Bound(sp.Integer(direction * end), is_strict) for end in (-1, 0, 1) for is_strict in (True, False)
    ]
    shown = (
        b for b in guesses if context.shows(direction * (b.value - x), SIGNS[">" if b.is_strict else ">="])
    )
    return [*shown][:1]


def _tightest(bounds: list[Bound], direction: int, others: Context) -> list[Bound]:
    def covers(one: Bound, other: Bound) -> bool:
        sign = ">" if other.is_strict and not one.is_strict else ">="
        return others.shows(direction * (other.value - one.value), SIGNS[sign])

    kept: list[Bound] = []
    for bound in bounds:
        if not any(covers(other, bound) for other in kept):
            kept = [*(other for other in kept if not covers(bound, other)), bound]
    return kept


@dataclass(frozen=True)
class Segment:
    """The part of a line that lies beyond `start`, in a direction."""

    line: Line
    start: sp.Expr
    direction: int

    @cached_property
    def inside(self) -> Context:
        return self._context(with_start=False, with_end=False)

    @cached_property
    def at_start(self) -> Context:
        """The other variables' values, for which the segment has a point."""
        reached = (
            []
            if self.start in INFINITIES
            else self.line.within_bounds(self.start, self.direction, strictly=True)
        )
        return self.line.others.assuming(*(each for each in reached if each.free_symbols))

    def starting_value(self, function: sp.Expr) -> Rewrite | None:
        """The function's limit at the start, if it is continuous on the rest of the segment."""
        x = self.line.x
        if self.start not in INFINITIES and self._is_continuous(function, with_start=True):
            value = evaluated(plug(function, {x: self.start}))
            return Rewrite(
                value, Proof("value", (Remark("At {} it is {}.", (relation(x, "=", self.start), value)),))
            )
        if not self._is_continuous(function, with_start=False):
            return None
        node = sp.Limit(function, x, self.start, "+" if self.direction > 0 else "-")
        found = limit_of(node, self.at_start)
        return found and Rewrite(found.expr, Proof("limit", (Remark("{} is {}.", (node, found.expr)),)))

    def _is_continuous(self, function: sp.Expr, *, with_start: bool) -> bool:
        context = self._context(with_start=with_start, with_end=True)
        return context.is_defined(function) and is_continuous(function, frozenset({self.line.x}), context)

    def _context(self, *, with_start: bool, with_end: bool) -> Context:
        sign = (">" if self.direction > 0 else "<") + "=" * with_start
        ahead = self.line.within_bounds(self.line.x, self.direction, strictly=not with_end)
        return self.at_start.assuming(relation(self.line.x, sign, self.start), *ahead)


def limit_of(node: sp.Limit, context: Context) -> Rewrite | None:
    return context.remembered(
        ("closed", node), lambda: within(_SECONDS_A_LIMIT, lambda: limits.closed_form(node, context))
    )
