"""An open range of integration."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import sympy as sp

from derive.model.substitution import fresh
from derive.model.variables import Variable
from derive.proving.limits.approach import Approach, approach
from derive.proving.limits.cases import Facts, Stuck
from derive.proving.trees import INFINITIES, evaluated, parts, plug, relation, written

_REAL = Variable("x").assumptions0


@dataclass(frozen=True)
class Span:
    """low < x < high, where the facts show that low < high. Either end may be infinite."""

    x: sp.Symbol
    low: sp.Expr
    high: sp.Expr
    facts: Facts

    @cached_property
    def inside(self) -> Facts:
        return self._bounded("<")

    @property
    def closed(self) -> Facts:
        return self._bounded("<=")

    def _bounded(self, sign: str) -> Facts:
        pairs = [(self.low, self.x), (self.x, self.high)]
        finite = [(a, b) for a, b in pairs if not (a.is_infinite or b.is_infinite)]
        return self.facts.assuming(*(relation(a, sign, b) for a, b in finite))

    @property
    def is_finite(self) -> bool:
        return not (self.low.is_infinite or self.high.is_infinite)

    @property
    def sample(self) -> sp.Expr:
        if self.is_finite:
            return (self.low + self.high) / 2
        if self.low.is_infinite:
            return sp.S.Zero if self.high.is_infinite else self.high - 1
        return self.low + 1

    @property
    def ends(self) -> tuple[Approach, Approach]:
        return approach(self.x, self.low, 1), approach(self.x, self.high, -1)

    def between(self, low: sp.Expr, high: sp.Expr) -> Span:
        return Span(self.x, low, high, self.facts)

    def renamed(self, low: sp.Expr, high: sp.Expr) -> Span:
        """A span of a new variable."""
        taken = {self.x, *self.facts.context.domain.variables, *self.facts.values}
        names = {symbol.name for symbol in taken}
        name = next((name for name in "uvwyz" if name not in names), "u")
        return Span(sp.Dummy(name, real=True), low, high, self.facts)

    def integral(self, f: sp.Expr) -> sp.Expr:
        return written(sp.Integral, f, (self.x, self.low, self.high))

    def contains(self, point: sp.Expr) -> bool:
        ends = [(self.low, 1), (self.high, -1)]
        gaps = [side * (point - end) for end, side in ends if not end.is_infinite]
        if any(self.facts.context.is_nonnegative(-gap) for gap in gaps):
            return False
        return all(self.facts.sign(gap) > 0 for gap in gaps)


def span_of(node: sp.Integral, facts: Facts) -> tuple[sp.Expr, Span, int]:
    """The integrand, the range, and 1 if it runs upwards, −1 if downwards and 0 if it is a point."""
    if any(len(limit) != 3 for limit in node.limits):
        raise Stuck
    f, x, *written_ends = parts(node)
    low, high = (
        evaluated(end) if evaluated(end) in INFINITIES else facts.constant(end) for end in written_ends
    )
    taken = {*facts.context.domain.variables, *node.free_symbols, *facts.values}
    if x in taken or x.assumptions0 != _REAL:
        name = fresh(x, taken | node.atoms(sp.Symbol))
        f, x = plug(f, {x: (new := Variable(name.name, name.latex))}), new
    if not (low.is_infinite or high.is_infinite):
        direction = facts.sign(high - low)
    elif low == high:
        raise Stuck
    else:
        direction = 1 if high is sp.oo or low is -sp.oo else -1
    return f, Span(x, *((low, high) if direction >= 0 else (high, low)), facts), direction


def by_core(total: sp.Expr, x: sp.Symbol) -> dict[sp.Expr, sp.Expr]:
    """The terms of a sum: for each part that holds x, or 1, the constant factor that it has in all."""
    terms: dict[sp.Expr, sp.Expr] = {}
    for term in sp.Add.make_args(total):
        factor, core = term.as_independent(x, as_Add=False) if term.has(x) else (term, sp.S.One)
        terms[core] = terms.get(core, sp.S.Zero) + factor
    return {core: factor for core, factor in terms.items() if factor != 0}
