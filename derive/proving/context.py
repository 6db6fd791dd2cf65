"""The points that an argument speaks of, and what can quickly be shown at all of them."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from functools import cached_property, reduce
from typing import Any, TypeVar

import sympy as sp

from derive.model.domain import Domain
from derive.model.variables import Point, exact
from derive.proving import algebra, definedness, smoothness
from derive.proving.requirements import whole
from derive.proving.signs import Facts, Interval, Ranges, samples, smt
from derive.proving.signs.facts import ANY, SIGNS, Signs, as_sign, is_whole, name_of, negation
from derive.proving.signs.ranges import of_signs, product_signs
from derive.proving.signs.universal import ForEach
from derive.proving.trees import (
    INFINITIES,
    RANGED,
    apart_from,
    evaluated,
    parts,
    relation,
    variables_of,
)

T = TypeVar("T")
ZERO = SIGNS["="]
_FEW, _MANY = 5, 24


class Context:
    """Each test is True only if it is proved, and defined, at every point. False means "not known"."""

    def __init__(self, domain: Domain) -> None:
        self.domain = domain
        self._answers: dict[Hashable, Any] = {}
        self._pending: set[Hashable] = set()

    def assuming(self, *conditions: sp.Basic) -> Context:
        """With more conditions. A new variable's declared range is not added, as it is a bound one."""
        added = tuple(exact(condition) for condition in conditions)

        def narrowed() -> Context:
            variables = dict.fromkeys([*self.domain.variables, *variables_of(*added)])
            return Context(Domain(tuple(variables), tuple(dict.fromkeys([*self.domain.conditions, *added]))))

        return self.remembered(("assuming", added), narrowed)

    def without(self, x: sp.Symbol) -> Context:
        """With no condition that mentions x."""
        kept = [condition for condition in self.facts.conditions if x not in condition.free_symbols]
        return Context(Domain(self.domain.variables, tuple(kept)))

    def inside(
        self, node: sp.Expr, *, ends: bool = True, apart: Iterable[sp.Symbol] = ()
    ) -> tuple[sp.Expr, sp.Symbol, Context]:
        """The body and variable of a sum, product or integral, and the context in which the body is used.

        The variable is renamed if its name is taken here, or in `apart`.
        `ends` says whether an integral's ends belong to its range.
        """
        body, variable, low, _ = parts(node)
        body, variable = apart_from(body, variable, [*self.domain.variables, *node.free_symbols, *apart])
        inner = self._over_range(node, variable, ends=ends)
        is_counted = not isinstance(node, sp.Integral) and low not in INFINITIES
        return body, variable, inner._with_instances(variable, low if is_counted else variable)

    def _with_instances(self, variable: sp.Symbol, first: sp.Expr) -> Context:
        """A condition such as aₖ ≤ 1/k must not narrow the range: it says nothing of k = 0."""
        context = self
        for rule in (each for each in self.domain.conditions if isinstance(each, ForEach)):
            scope, condition = rule.at(variable)
            if context.holds(scope) and context.is_defined(condition):
                context = context.assuming(condition)
        is_spoilt = context is not self and context.assuming(relation(variable, "=", first)).is_empty()
        return self if is_spoilt else context

    def _over_range(self, node: sp.Expr, variable: sp.Symbol, *, ends: bool) -> Context:
        low, high = parts(node)[2:]
        is_integral = isinstance(node, sp.Integral)
        sign = "<" if is_integral and not ends else "<="
        forward = relation(low, sign, variable) & relation(variable, sign, high)
        if not is_integral:
            return self.assuming(forward, *([] if variable.is_integer else [whole(variable)]))
        if self.implies(relation(low, "<=", high)):
            return self.assuming(forward)
        backward = relation(high, sign, variable) & relation(variable, sign, low)
        return self.assuming(backward if self.implies(relation(high, "<=", low)) else forward | backward)

    def holds(self, condition: sp.Basic | bool) -> bool:
        condition = exact(condition)
        return self.implies(condition) and definedness.is_defined(condition, self)

    def is_positive(self, expr: sp.Expr) -> bool:
        return self._is(expr, ">")

    def is_nonnegative(self, expr: sp.Expr) -> bool:
        return self._is(expr, ">=")

    def is_negative(self, expr: sp.Expr) -> bool:
        return self._is(expr, "<")

    def is_nonzero(self, expr: sp.Expr) -> bool:
        return self._is(expr, "!=")

    def is_zero(self, expr: sp.Expr) -> bool:
        return self._is(expr, "=")

    def is_integer(self, expr: sp.Expr) -> bool:
        return self.holds(whole(exact(expr)))

    def is_defined(self, expr: sp.Expr) -> bool:
        """Whether the tree as written has a finite value."""
        return definedness.is_defined(exact(expr), self)

    def is_continuous(self, expr: sp.Expr, x: sp.Symbol) -> bool:
        """In x, as a function on the context alone: at an edge of it, from the inside."""
        return self.is_defined(expr) and smoothness.is_continuous(exact(expr), frozenset({x}), self)

    def is_empty(self) -> bool:
        def shown() -> bool:
            if self.ranges.contradictory:
                return True
            return not self.points and smt.refutes(self.facts.conditions, self.ranges.of, 10 * smt.QUICK)

        return self.remembered("empty", shown)

    def simplify(self, expr: sp.Expr) -> sp.Expr:
        """A normal form, in factors: defined and equal to `expr` wherever that is defined."""
        return self.remembered(("simplify", expr), lambda: algebra.simplify(evaluated(exact(expr)), self))

    # The rest takes it for granted that an expression is defined: it speaks of the points where it is.

    def implies(self, condition: sp.Basic) -> bool:
        """Whether the condition holds wherever it is defined."""
        return self.remembered(condition, lambda: self._implies(condition))

    def decide(self, condition: sp.Basic) -> bool | None:
        return True if self.implies(condition) else False if self.implies(negation(condition)) else None

    def shows(self, expr: sp.Expr, allowed: Signs) -> bool:
        """Whether the sign of an evaluated expression is among those allowed."""
        if self.ranges.signs(expr) <= allowed:
            return True
        question = expr, allowed
        if question in self._pending:  # a condition that holds the same question has led back to it
            return False
        try:
            self._pending.add(question)
            return self.remembered(question, lambda: self._shows(expr, allowed))
        finally:
            self._pending.discard(question)

    def signs(self, expr: sp.Expr, *, plainly: bool = False) -> Signs:
        """The signs that an evaluated expression may have. `plainly` does without normal forms."""
        possible = self.ranges.signs(expr)
        if len(possible) == 1:
            return possible
        shows = self._plainly_shows if plainly else self.shows
        for sign in sorted(possible - self.signs_seen(expr), key=abs, reverse=True):
            if len(possible) > 1 and shows(expr, ANY - {sign}):
                possible -= {sign}
        return possible

    def signs_seen(self, expr: sp.Expr, *, closely: bool = False) -> Signs:
        """Signs that the expression has at a few sample points, or at many."""

        def seen() -> Signs:
            if not samples.is_cheap(expr) or not expr.free_symbols <= set(self.domain.variables):
                return frozenset()
            found = [
                samples.value_at(expr, at).signs for at in (self._many_points if closely else self.points)
            ]
            return frozenset().union(*(signs for signs in found if len(signs) == 1))

        return self.remembered(("seen", expr, closely), seen)

    def solver_shows(self, condition: sp.Basic, effort: int = smt.QUICK) -> bool:
        """Whether Z3 derives an evaluated condition."""
        question = [*smt.connected(condition, self.facts.conditions), negation(condition)]
        return self.remembered((condition, effort), lambda: smt.refutes(question, self._range_of, effort))

    def value_of(self, x: sp.Symbol) -> sp.Expr:
        """What the conditions fix a variable to be, or else the variable."""
        values = self.ranges.of(x)
        if values.low == values.high:
            return exact(values.low)
        return self.facts.solutions.get(x, x)

    def remembered(self, key: Hashable, work: Callable[[], T]) -> T:
        if key not in self._answers:
            self._answers[key] = work()
        return self._answers[key]

    @cached_property
    def elementary(self) -> Context:
        """Without conditions on sums or integrals, which questions about those must not lead back to."""
        kept = tuple(condition for condition in self.facts.conditions if not condition.has(*RANGED))
        return (
            self if len(kept) == len(self.facts.conditions) else Context(Domain(self.domain.variables, kept))
        )

    @cached_property
    def facts(self) -> Facts:
        return Facts(self.domain.conditions)

    @cached_property
    def ranges(self) -> Ranges:
        return Ranges(self.facts)

    @cached_property
    def points(self) -> list[Point]:
        return samples.draw(self.domain.variables, self.facts, self.ranges, _FEW)

    @cached_property
    def _many_points(self) -> list[Point]:
        return samples.draw(self.domain.variables, self.facts, self.ranges, _MANY)

    def _is(self, expr: sp.Expr, sign: str) -> bool:
        expr = exact(expr)
        return self.implies(relation(expr, sign)) and definedness.is_defined(relation(expr, sign), self)

    def _implies(self, condition: sp.Basic) -> bool:
        if isinstance(condition, sp.Rel):
            return self._is_visibly_whole(condition) or self.shows(*as_sign(condition))
        if isinstance(condition, sp.And):
            return all(map(self.implies, condition.args))
        if isinstance(condition, sp.Or):
            if any(self._at_a_glance(part) for part in condition.args) or any(
                map(self.implies, condition.args)
            ):
                return True
            return not samples.fails(condition, self.points) and self.solver_shows(evaluated(condition))
        if isinstance(condition, sp.Not) and isinstance(condition.args[0], sp.Rel | sp.And | sp.Or):
            return self.implies(negation(condition.args[0]))
        return condition is sp.true

    def _at_a_glance(self, condition: sp.Basic) -> bool:
        if isinstance(condition, sp.And | sp.Or):
            return (all if isinstance(condition, sp.And) else any)(map(self._at_a_glance, condition.args))
        if not isinstance(condition, sp.Rel):
            return False
        expr, allowed = as_sign(condition)
        return self._is_visibly_whole(condition) or self.ranges.signs(expr) <= allowed

    def _is_visibly_whole(self, condition: sp.Rel) -> bool:
        left, right = condition.args
        asks = condition.rel_op == "==" and isinstance(right, sp.floor) and right.args[0] == left
        return asks and is_whole(evaluated(left))

    def _shows(self, expr: sp.Expr, allowed: Signs) -> bool:
        if expr.has(sp.nan, sp.zoo) or expr in INFINITIES or self.signs_seen(expr) - allowed:
            return False
        if allowed == ZERO:
            return algebra.vanishes(expr, self) is not None
        if not expr.free_symbols and (found := samples.sign_of_constant(expr)) is not None:
            return found in allowed
        factors = algebra.factors(expr, self)
        if factors is not None and len(factors) != 1 and self._product_signs(factors) <= allowed:
            return True
        forms = [expr] if factors is None else [sp.Mul(*(base**power for base, power in factors)), expr]
        return any(self._plainly_shows(form, allowed) for form in dict.fromkeys(forms))

    def _plainly_shows(self, expr: sp.Expr, allowed: Signs) -> bool:
        return self.ranges.signs(expr) <= allowed or self.solver_shows(relation(expr, name_of(allowed)))

    def _product_signs(self, factors: list[tuple[sp.Expr, int]]) -> Signs:
        each = [self.signs(base, plainly=True) - ({0} if power < 0 else set()) for base, power in factors]
        squared = [
            signs if power % 2 else frozenset(map(abs, signs))
            for signs, (_, power) in zip(each, factors, strict=True)
        ]
        return reduce(product_signs, squared, SIGNS[">"])

    def _range_of(self, atom: sp.Expr) -> Interval:
        values = self.ranges.of(atom)
        if atom.is_Function and not atom.free_symbols and samples.is_cheap(atom):
            return values.meet(samples.value_at(atom, {}))
        return values.meet(of_signs(self._termwise_signs(atom))) if isinstance(atom, RANGED) else values

    def _termwise_signs(self, node: sp.Expr) -> Signs:
        def found() -> Signs:
            body, _, inner = self.elementary.inside(node, ends=False)
            _, _, low, high = parts(node)
            signs, outer = inner.signs(body), self.ranges
            if isinstance(node, sp.Product):
                return ANY if -1 in signs or high in INFINITIES or low in INFINITIES else signs | {1}
            width, _ = as_sign(relation(high, ">", low))
            if isinstance(node, sp.Integral):
                return ANY if {-1, 1} <= signs else product_signs(signs, outer.signs(width))
            return ANY if {-1, 1} <= signs else signs if outer.signs(width) <= SIGNS[">="] else signs | {0}

        return self.remembered(("termwise", node), found)
