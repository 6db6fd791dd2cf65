"""Terms with cases in them: split the range where the case changes, or by the index's remainder."""

from collections.abc import Iterator

import sympy as sp

from derive.model.functions import PositivePart
from derive.proving.context import Context
from derive.proving.evidence import Rewrite
from derive.proving.sums.cases import Undecided, at_most, is_whole, is_zero
from derive.proving.sums.rational_functions import expanded, factored, linear
from derive.proving.sums.summation import Summation, Total, added
from derive.proving.trees import OPERATORS, evaluated, in_order, relation, replaced, written

_LONGEST_PERIOD = 12
Fork = tuple[sp.Rel, sp.Expr, sp.Expr]


def _fork(node: sp.Expr) -> Fork | None:
    """A relation, the node where it holds, and the node where it does not."""
    args, zero, one = node.args, sp.S.Zero, sp.S.One
    if isinstance(node, sp.Abs | PositivePart):
        return relation(args[0], ">"), args[0], -args[0] if isinstance(node, sp.Abs) else zero
    if isinstance(node, sp.Min | sp.Max):
        rest = args[1] if len(args) == 2 else written(node.func, *args[1:])
        return relation(args[0], ">" if isinstance(node, sp.Max) else "<=", rest), args[0], rest
    if isinstance(node, sp.sign):
        return (
            relation(args[0], ">"),
            one,
            written(sp.Piecewise, (-one, relation(args[0], "<")), (zero, sp.true)),
        )
    if isinstance(node, sp.KroneckerDelta):
        return relation(args[0], "=", args[1]), one, zero
    if node.is_Pow and node.base == 0:
        return relation(node.exp, "="), one, zero
    if isinstance(node, sp.Piecewise) and (tests := in_order(args[0].cond.atoms(sp.Rel))):
        return tests[0], _given(node, tests[0], sp.true), _given(node, tests[0], sp.false)
    return None


def _given(node: sp.Piecewise, test: sp.Rel, truth: sp.Basic) -> sp.Expr:
    """The cases that remain. Some case applies, since the term is defined."""
    pairs = [(value, replaced(condition, {test: truth})) for value, condition in node.args]
    pairs = [pair for pair in pairs if pair[1] is not sp.false] or [(sp.S.Zero, sp.true)]
    return pairs[0][0] if pairs[0][1] is sp.true else written(sp.Piecewise, *pairs)


def _forks(expr: sp.Expr, k: sp.Symbol | None) -> Iterator[tuple[sp.Expr, Fork]]:
    """Outermost first. Nothing inside a case is looked at, as it need not be defined on the whole range."""
    if isinstance(expr, OPERATORS) or (k is not None and not expr.has_free(k)):
        return
    if fork := _fork(expr):
        yield expr, fork
    if not isinstance(expr, sp.Piecewise):
        for arg in expr.args:
            yield from _forks(arg, k)


def plain_limits(summation: Summation, context: Context, total: Total) -> Rewrite | None:
    """A limit such as min(m, n) is one or the other."""
    for end in (summation.low, summation.high):
        for node, (test, yes, no) in _forks(end, None):
            value = yes if _truth(test, context) else no
            low, high = (evaluated(replaced(e, {node: value})) for e in (summation.low, summation.high))
            return added([summation.between(low, high)], context, total, "Here {} is {}.", node, value)
    return None


def _truth(test: sp.Rel, context: Context) -> bool:
    if (truth := context.decide(test)) is not None:
        return truth
    if test.rel_op in ("==", "!="):
        return is_zero(test.lhs - test.rhs, context) == (test.rel_op == "==")
    raise Undecided(expanded(test.lts - test.gts if test.rel_op in "<>" else test.gts - test.lts), ">=")


def by_cases(summation: Summation, context: Context, total: Total) -> Rewrite | None:
    k, inside = summation.index, summation.inside(context)
    for node, (test, *values) in _forks(summation.term, k):
        yes, no = (summation.of(evaluated(replaced(summation.term, {node: value}))) for value in values)
        truth = inside.decide(test) if test.has_free(k) else _truth(test, context)
        if truth is not None:
            chosen = yes if truth else no
            return added([chosen], context, total, "On the range, {} is {}.", node, values[not truth])
        if line := linear(evaluated(test.lhs - test.rhs), k):
            parts = _ranges(test.rel_op, *line, yes, no, context)
            return added(parts, context, total, "Split the range where {} changes.", test) if parts else None
    return None


def _ranges(
    sign: str, slope: sp.Expr, offset: sp.Expr, yes: Summation, no: Summation, context: Context
) -> list[Summation] | None:
    """The stretches on which slope·k + offset has, or has not, that sign."""
    if is_zero(slope, context):
        return None
    edge = factored(-offset / slope)
    if sign in ("==", "!="):
        equal, unequal = (yes, no) if sign == "==" else (no, yes)
        if not is_whole(edge, context):
            return None
        return _cut([unequal, equal, unequal], [edge - 1, edge], context)
    is_above = (">" in sign) == at_most(0, slope, context)
    # The edge itself goes with the lower stretch if the relation there is as it is below.
    with_lower = is_above != ("=" in sign)
    rounded = edge if is_whole(edge, context) else written(sp.floor if with_lower else sp.ceiling, edge)
    last = evaluated(rounded) - int(not with_lower)
    return _cut([no, yes] if is_above else [yes, no], [last], context)


def _cut(stretches: list[Summation], lasts: list[sp.Expr], context: Context) -> list[Summation]:
    low, high = stretches[0].low, stretches[0].high
    found: list[Summation] = []
    for stretch, last in zip(stretches, lasts, strict=False):
        if not stretch.is_infinite and not at_most(last, high, context):
            return [*found, stretch.between(low, high)]
        if at_most(low - 1, last, context):
            found, low = [*found, stretch.between(low, last)], last + 1
    return [*found, stretches[-1].between(low, high)]


def _period(node: sp.Expr, k: sp.Symbol) -> int:
    if isinstance(node, sp.floor | sp.ceiling | sp.Mod | sp.sin | sp.cos) and (
        line := linear(node.args[0], k)
    ):
        scale = (
            node.args[1] if isinstance(node, sp.Mod) else 2 * sp.pi if node.func in (sp.sin, sp.cos) else 1
        )
        slope = line[0] / scale
        return slope.q if slope.is_Rational else 1
    if _is_alternating(node, k):
        return 1 if linear(node.exp, k) else 2
    return 2 if _fork(node) and any(_is_alternating(power, k) for power in node.atoms(sp.Pow)) else 1


def _is_alternating(node: sp.Expr, k: sp.Symbol) -> bool:
    return bool(node.is_Pow and node.base == -1 and node.exp.has_free(k))


def by_remainders(summation: Summation, context: Context, total: Total) -> Rewrite | None:
    """⌊k/m⌋, k mod m and cos(2πk/m) are simple along each class of k modulo m."""
    k, low = summation.index, summation.low
    period = sp.ilcm(1, 1, *(_period(node, k) for node in sp.preorder_traversal(summation.term) if node.args))
    if not 1 < period <= _LONGEST_PERIOD or not low.is_Integer:
        return None
    classes = []
    for first in range(low, low + period):
        last = sp.oo if summation.is_infinite else sp.floor((summation.high - first) / period)
        term = _simplified_steps(summation.at(period * k + first), k)
        classes.append(Summation(term, k, sp.S.Zero, last))
    return added(classes, context, total, "Take each remainder of {} modulo {} by itself.", k, period)


def _simplified_steps(term: sp.Expr, k: sp.Symbol) -> sp.Expr:
    stepped = [node for node in term.atoms(sp.floor, sp.ceiling, sp.Mod, sp.sin, sp.cos) if node.has_free(k)]
    stepped += [node for node in term.atoms(sp.Pow) if node.base == -1]
    simpler = {
        node: node.func(*(expanded(_simplified_steps(arg, k)) for arg in node.args)) for node in stepped
    }
    return evaluated(replaced(term, simpler))
