"""Putting a classical bound in place of a binomial coefficient, a gamma or zeta function, or an operator."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import sympy as sp

from derive.model.substitution import fresh
from derive.model.variables import exact
from derive.proving.context import Context
from derive.proving.evidence import Proof, Remark
from derive.proving.goals import Goal, argument, is_unlikely
from derive.proving.requirements import whole
from derive.proving.signs.facts import SIGNS
from derive.proving.signs.intervals import is_infinite
from derive.proving.smoothness import derivative
from derive.proving.trees import (
    INFINITIES,
    RANGED,
    evaluated,
    in_order,
    parts,
    plug,
    relation,
    replaced,
    written,
)


class _Bound(NamedTuple):
    sign: str
    value: sp.Expr
    source: str


def by_bounds(goal: Goal) -> Proof | None:
    for side, other, helpful in ((goal.left, goal.right, ">"), (goal.right, goal.left, "<")):
        for node, direction in _monotonic_parts(side, goal.context):
            for bound in _TABLE[node.func](node, goal.context):
                if (bound.sign[0] == helpful) != (direction > 0):
                    continue
                sides = [replaced(side, {node: bound.value}), other][:: 1 if helpful == ">" else -1]
                if is_unlikely(evaluated(sides[0]) - evaluated(sides[1]), goal.relation, goal.context):
                    continue
                if proof := goal.prove(sides[0], goal.relation, sides[1]):
                    said = Remark(f"By {bound.source}, {{}}.", (relation(node, bound.sign, bound.value),))
                    return argument("classical bound", said, proof)
    return None


def _monotonic_parts(side: sp.Expr, context: Context) -> Iterator[tuple[sp.Expr, int]]:
    """Parts that occur once, each with 1 if the side rises with it, and −1 if it falls."""
    for node in in_order(side.atoms(*_TABLE)):
        direction = _direction(side, node, context) if node.free_symbols and side.count(node) == 1 else 0
        if direction:
            yield node, direction


def _direction(expr: sp.Expr, node: sp.Expr, context: Context) -> int:
    """0 if it is not known. Powers of an operator are left out, as its bounds may be negative."""
    if expr == node:
        return 1
    if expr.is_Pow and expr.base == node and expr.exp.is_Rational and not isinstance(node, RANGED):
        return int(sp.sign(expr.exp))
    if not (expr.is_Add or expr.is_Mul or isinstance(expr, sp.log)):
        return 0
    inner = next(arg for arg in expr.args if arg.has(node))
    signs = context.signs(sp.Mul(*(arg for arg in expr.args if arg is not inner))) if expr.is_Mul else {1}
    return _direction(inner, node, context) * (
        1 if signs <= SIGNS[">="] else -1 if signs <= SIGNS["<="] else 0
    )


def _binomial(node: sp.Expr, context: Context) -> Iterator[_Bound]:
    n, k = node.args
    if context.holds(sp.And(whole(n), whole(k), relation(0, "<=", k), relation(k, "<=", n))):
        entropic = n**n / (k**k * (n - k) ** (n - k))
        yield _Bound("<=", 2**n, "the binomial theorem")
        yield _Bound("<=", entropic, "the binomial theorem")
        yield _Bound(">=", entropic / (n + 1), "the binomial theorem and its largest term")


def _gamma(node: sp.Expr, context: Context) -> Iterator[_Bound]:
    x = node.args[0]
    if context.is_positive(x):
        main = sp.sqrt(2 * sp.pi * x) * x**x * sp.exp(-x) / (x if isinstance(node, sp.gamma) else 1)
        yield _Bound(">", main, "Stirling's formula")
        yield _Bound("<", main * sp.exp(1 / (12 * x)), "Stirling's formula")


def _zeta(node: sp.Expr, context: Context) -> Iterator[_Bound]:
    s, start = (*node.args, sp.S.One)[:2]
    if context.is_positive(s - 1) and context.is_positive(start):
        tail, first = start ** (1 - s) / (s - 1), start**-s
        yield _Bound(">", tail + first / 2, "comparison with an integral")
        yield _Bound("<", tail + first, "comparison with an integral")


def _product(node: sp.Expr, context: Context) -> Iterator[_Bound]:
    factor, index, inner = context.inside(node)
    if inner.is_nonnegative(factor):
        excess = written(sp.Sum, factor - 1, (index, *parts(node)[2:]))
        yield _Bound("<=", written(sp.exp, excess), "1 + t ≤ eᵗ")
        if inner.is_nonnegative(1 - factor) or inner.is_nonnegative(factor - 1):
            yield _Bound(">=", 1 + excess, "Weierstrass's inequality")


def _by_one_factor(node: sp.Expr, context: Context) -> Iterator[_Bound]:
    """Of a sum or integral: one factor is bounded by a number, and the others are not negative."""
    body, variable, inner = context.inside(node, ends=False)
    ends = parts(node)[2:]
    if isinstance(node, sp.Integral) and not context.implies(relation(ends[0], "<=", ends[1])):
        return
    factors = sp.Mul.make_args(body)
    for position, factor in enumerate(factors):
        rest, values = sp.Mul(*factors[:position], *factors[position + 1 :]), inner.ranges.of(factor)
        if variable in factor.free_symbols and inner.is_nonnegative(rest):
            for sign, end in (("<=", values.high), (">=", values.low)):
                if end and not is_infinite(end):
                    total = written(node.func, rest, (variable, *ends))
                    yield _Bound(sign, written(sp.Mul, exact(end), total), "the range of one factor")


def _sum(node: sp.Expr, context: Context) -> Iterator[_Bound]:
    """A monotonic term lies between its integrals over the unit intervals on either side."""
    body, index, low, high = parts(node)
    if low not in INFINITIES and context.implies(relation(low - 1, "<=", high)):
        t = fresh(sp.Symbol("t"), {*context.domain.variables, *node.atoms(sp.Symbol)})
        term = plug(body, {index: t})
        for start, end, way in ((low - 1, high, 1), (low, high + 1, -1)):
            span = context.assuming(relation(start, "<=", t), relation(t, "<=", end))
            inside = context.assuming(relation(start, "<", t), relation(t, "<", end))
            slope = derivative(term, t, inside) if span.is_continuous(term, t) else None
            for sign, trend in (("<=", -way), (">=", way)):
                if slope is not None and inside.is_nonnegative(trend * slope):
                    yield _Bound(sign, written(sp.Integral, term, (t, start, end)), "the integral test")
    yield from _by_one_factor(node, context)


# Except for operators, each function and its bounds are positive under the conditions that are checked.
_TABLE: dict[Any, Callable[[sp.Expr, Context], Iterator[_Bound]]] = {
    sp.binomial: _binomial,
    sp.gamma: _gamma,
    sp.factorial: _gamma,
    sp.zeta: _zeta,
    sp.Product: _product,
    sp.Sum: _sum,
    sp.Integral: _by_one_factor,
}
