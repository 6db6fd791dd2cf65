"""Continuity, and derivatives that are taken only where they are shown to exist."""

from __future__ import annotations

from fractions import Fraction
from itertools import combinations
from typing import TYPE_CHECKING

import sympy as sp
from sympy.core.function import AppliedUndef, ArgumentIndexError

from derive.model.definitions import Defined
from derive.model.functions import OddRoot, PositivePart
from derive.model.variables import Entry, exact
from derive.proving.requirements import ENTIRE, KINKED, STEPPED, fractional, requirement
from derive.proving.signs.facts import negation
from derive.proving.signs.intervals import is_infinite
from derive.proving.trees import INFINITIES, RANGED, evaluated, parts, plug, relation, unfolded, written

if TYPE_CHECKING:
    from derive.proving.context import Context

_MARGIN = Fraction(1, 1 << 20)
_IRREGULAR = (AppliedUndef, Entry, sp.factorial2)
# Arguments in which a function's domain has isolated points, at which it need not be continuous.
_ORDERS = {
    **dict.fromkeys((sp.besseli, sp.besselj, sp.polygamma), 0),
    **dict.fromkeys((sp.binomial, sp.RisingFactorial, sp.FallingFactorial, sp.harmonic, OddRoot), 1),
}


def is_continuous(expr: sp.Expr, moving: frozenset[sp.Symbol], context: Context) -> bool:
    """Whether an expression that is defined on the context is jointly continuous on it in these variables."""
    if not expr.args or not expr.free_symbols & moving:
        return True
    if isinstance(expr, sp.Piecewise):
        return _cases_join(expr, moving, context)
    if isinstance(expr, RANGED):
        return _continuous_over_range(expr, moving, context)
    if isinstance(expr, Defined):
        return not expr.recursive and is_continuous(unfolded(expr), moving, context)
    if isinstance(expr, _IRREGULAR) or requirement(expr) is None:
        return False
    if not all(is_continuous(arg, moving, context) for arg in expr.args):
        return False
    if isinstance(expr, (*STEPPED, sp.Mod)):
        is_constant = not context.simplify(_step(expr)).free_symbols & moving
        return is_constant or context.implies(_between_steps(expr))
    if expr.is_Pow and expr.exp.free_symbols & moving:
        base, exponent = expr.args
        return context.implies(relation(base, ">") | (relation(base, ">=") & relation(exponent, ">")))
    order = expr.args[_ORDERS[expr.func] :][:1] if expr.func in _ORDERS else ()
    return not any(arg.free_symbols & moving for arg in order)


def _step(node: sp.Expr) -> sp.Expr:
    return written(sp.floor, node.args[0] / node.args[1]) if isinstance(node, sp.Mod) else node


def _between_steps(node: sp.Expr) -> sp.Basic:
    if isinstance(node, sp.sign | sp.KroneckerDelta):
        return relation(node.args[0], "!=", *node.args[1:2])
    return fractional(_step(node).args[0])


def _continuous_over_range(node: sp.Expr, moving: frozenset[sp.Symbol], context: Context) -> bool:
    ends = parts(node)[2:]
    if any(end in INFINITIES for end in ends):
        return False
    body, variable, inner = context.inside(node)
    if isinstance(node, sp.Integral):
        jointly = inner.is_defined(body) and is_continuous(body, moving | {variable}, inner)
        return jointly and all(is_continuous(end, moving, context) for end in ends)
    return not any(end.free_symbols & moving for end in ends) and is_continuous(body, moving, inner)


def _cases_join(node: sp.Piecewise, moving: frozenset[sp.Symbol], context: Context) -> bool:
    """Each branch is continuous on a closed set around its region, and they agree where those meet."""
    branches: list[tuple[sp.Expr, sp.Basic]] = []
    earlier: list[sp.Basic] = []
    for value, condition in node.args:
        sides = [side for test in condition.atoms(sp.Rel) for side in test.args if side not in INFINITIES]
        if not all(context.is_defined(side) and is_continuous(side, moving, context) for side in sides):
            return False
        if not context.assuming(condition, *earlier).is_empty():
            branches.append((value, _loosened(sp.And(condition, *earlier), moving)))
        earlier.append(negation(condition))
    for value, region in branches:
        inner = context.assuming(region)
        if not (inner.is_defined(value) and is_continuous(value, moving, inner)):
            return False
    seams = [(a - b, context.assuming(one, other)) for (a, one), (b, other) in combinations(branches, 2)]
    return all(seam.is_empty() or seam.implies(relation(jump, "=")) for jump, seam in seams)


def _loosened(condition: sp.Basic, moving: frozenset[sp.Symbol]) -> sp.Basic:
    return negation(interior(negation(condition), moving))


def interior(condition: sp.Basic, moving: frozenset[sp.Symbol]) -> sp.Basic:
    """A stronger condition that stays true as the variables move a little, if its sides are continuous."""
    if not condition.free_symbols & moving:
        return condition
    if isinstance(condition, sp.And | sp.Or):
        return condition.func(*(interior(part, moving) for part in condition.args))
    if not isinstance(condition, sp.Rel) or condition.rel_op == "==":
        return sp.false
    return (
        condition if condition.rel_op == "!=" else relation(condition.lhs, condition.rel_op[0], condition.rhs)
    )


def around(x: sp.Symbol, context: Context) -> Context:
    """A wider context, in which x can move a little either way from each point of this one."""
    wider, values = context.without(x), context.ranges.of(x)
    kept = [
        fact.condition
        for fact in context.facts.simple
        if fact.sign in (">", "!=")
        and x in fact.expr.free_symbols
        and derivative(fact.expr, x, context) is not None
    ]
    for end, sign, outward in ((values.low, ">", -1), (values.high, "<", 1)):
        if not is_infinite(end):
            is_open = values.low_open if outward < 0 else values.high_open
            kept.append(relation(x, sign, exact(end if is_open else end + outward * _MARGIN)))
    return wider.assuming(*kept)


def derivative(expr: sp.Expr, x: sp.Symbol, context: Context) -> sp.Expr | None:
    """The derivative, if near each point of the context `expr` is shown to be smooth in x, on both sides.

    The result is evaluated, is defined on the context, and is the derivative near each point too.
    """
    if x.is_integer or not context.is_defined(expr):
        return None
    try:
        return _derivative(expr, x, context)
    except _NotSmooth:
        return None


class _NotSmooth(Exception):
    pass


def _need(is_shown: bool) -> None:
    if not is_shown:
        raise _NotSmooth


def _derivative(expr: sp.Expr, x: sp.Symbol, context: Context) -> sp.Expr:
    if x not in expr.free_symbols:
        return sp.S.Zero
    if expr == x:
        return sp.S.One
    return context.remembered(("derivative", expr, x), lambda: _of_node(expr, x, context))


def _of_node(node: sp.Expr, x: sp.Symbol, context: Context) -> sp.Expr:
    if isinstance(node, sp.Piecewise):
        return _of_cases(node, x, context)
    if isinstance(node, sp.Sum):
        return _of_sum(node, x, context)
    if isinstance(node, sp.Integral):
        return _of_integral(node, x, context)
    if isinstance(node, Defined) and not node.recursive:
        _need(all(derivative(arg, x, context) is not None for arg in node.args))
        return _derivative(unfolded(node), x, context)
    needed = requirement(node)
    _need(needed is not None and not isinstance(node, (*_IRREGULAR, sp.Mod)))
    slopes = [_derivative(arg, x, context) for arg in node.args]
    args = [evaluated(arg) for arg in node.args]
    if node.is_Add:
        return sp.Add(*slopes)
    if node.is_Mul:
        return sp.Add(*(sp.Mul(*args[:i], slope, *args[i + 1 :]) for i, slope in enumerate(slopes) if slope))
    if isinstance(node, STEPPED):
        _need(context.implies(_between_steps(node)))
        return sp.S.Zero
    if isinstance(node, KINKED):
        return _of_kink(node, args, slopes, context)
    _need(isinstance(node, ENTIRE) or context.implies(interior(needed, frozenset({x}))))
    return sp.Add(*(_partial(node.func, args, i, context) * slope for i, slope in enumerate(slopes) if slope))


def _partial(head: type, args: list[sp.Expr], position: int, context: Context) -> sp.Expr:
    if head is sp.Pow:
        base, exponent = args
        if position == 1:
            _need(context.implies(relation(base, ">")))
            return evaluated(written(head, *args)) * sp.log(base)
        slope = exponent * evaluated(written(head, base, exponent - 1))
        if context.implies(relation(base, "!=") | relation(exponent, ">=", 1)):
            return slope
        return written(sp.Piecewise, (sp.S.Zero, relation(exponent, "=")), (slope, sp.true))
    holes = [sp.Dummy(real=True) for _ in args]
    general = written(head, *holes)
    if head is OddRoot:
        formula = general / (holes[0] * holes[1])
    else:
        try:
            formula = (general.rewrite(sp.polygamma) if head is sp.harmonic else general).diff(
                holes[position]
            )
        except ArgumentIndexError:
            raise _NotSmooth from None
    _need(not formula.has(sp.Derivative))
    slope = plug(formula, dict(zip(holes, args, strict=True)))
    _need(context.is_defined(slope))
    return evaluated(slope)


def _of_kink(node: sp.Expr, args: list[sp.Expr], slopes: list[sp.Expr], context: Context) -> sp.Expr:
    if isinstance(node, sp.Abs):
        _need(context.implies(relation(args[0], "!=")))
        return written(sp.sign, args[0]) * slopes[0]
    if isinstance(node, PositivePart):
        args, slopes = [*args, sp.S.Zero], [*slopes, sp.S.Zero]
    sign = "<" if isinstance(node, sp.Min) else ">"
    wins = [sp.And(*(relation(a, sign, b) for j, b in enumerate(args) if j != i)) for i, a in enumerate(args)]
    _need(context.implies(sp.Or(*wins)))
    return written(sp.Piecewise, *zip(slopes, wins, strict=True))


def _of_cases(node: sp.Piecewise, x: sp.Symbol, context: Context) -> sp.Expr:
    """Each point must lie well inside one case."""
    branches = []
    for value, condition in node.args:
        for test in condition.atoms(sp.Rel):
            _need(all(side in INFINITIES or derivative(side, x, context) is not None for side in test.args))
        inside, outside = (interior(each, frozenset({x})) for each in (condition, negation(condition)))
        _need(context.implies(inside | outside))
        truth = context.decide(condition)
        if truth is not False:
            branches.append((_derivative(value, x, context.assuming(condition)), condition))
        if truth:
            break
        context = context.assuming(negation(condition))
    _need(bool(branches))
    return branches[0][0] if len(branches) == 1 else written(sp.Piecewise, *branches)


def _of_sum(node: sp.Sum, x: sp.Symbol, context: Context) -> sp.Expr:
    ends = parts(node)[2:]
    _need(not any(end in INFINITIES or x in end.free_symbols for end in ends))
    body, index, inner = context.inside(node)
    return written(sp.Sum, _derivative(body, x, inner), (index, *ends))


def _of_integral(node: sp.Integral, x: sp.Symbol, context: Context) -> sp.Expr:
    """Leibniz's rule. Smoothness on the closed range carries over to a neighbourhood, as that is compact."""
    low, high = parts(node)[2:]
    body, t, inner = context.inside(node)
    total = sp.S.Zero
    if x in body.free_symbols:
        _need(low not in INFINITIES and high not in INFINITIES and derivative(body, t, inner) is not None)
        total = written(sp.Integral, _derivative(body, x, inner), (t, low, high))
    for end, sign in ((low, -1), (high, 1)):
        if x in end.free_symbols:
            _need(derivative(body, t, context.assuming(relation(t, "=", end))) is not None)
            total += sign * _derivative(end, x, context) * evaluated(plug(body, {t: end}))
    return total
