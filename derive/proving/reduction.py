"""Removing sums, products, integrals, limits, derivatives and definitions from a tree, innermost first."""

from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import NamedTuple

import sympy as sp
from sympy.core.function import AppliedUndef

from derive.budget import within
from derive.evaluation import Undefined, Unevaluable, enclose
from derive.model.definitions import Defined
from derive.model.functions import Root
from derive.proving import integrals, limits, smoothness, sums
from derive.proving.context import Context
from derive.proving.corners import derivative_across_kink
from derive.proving.evidence import Proof, Remark, Rewrite
from derive.proving.nth_derivatives import nth_derivative
from derive.proving.requirements import requirement
from derive.proving.roots import simple_zero
from derive.proving.signs.facts import negation
from derive.proving.trees import (
    INFINITIES,
    OPERATORS,
    RANGED,
    SealedPower,
    apart_from,
    applied,
    evaluated,
    moving_positions,
    parts,
    plug,
    rebuilt,
    relation,
    subs_parts,
    unfolded,
    written,
)

_SECONDS_A_NODE = 3.0
_SHORT = 12
_LONGEST_UNROLLED = 400
_MOST_STEPS = 20_000
_HIGHEST_DERIVATIVE = 30
_INEXACT = (sp.Integral, sp.Limit, sp.Derivative, sp.exp, sp.log, AppliedUndef)


def reduce(expr: sp.Expr, context: Context) -> Rewrite:
    """The tree with as few operators as can be had. Parts that are shown to be defined are evaluated."""

    def work() -> Rewrite:
        reducer = _Reducer()
        try:
            value = reducer.reduced(expr, context).expr
        except RecursionError:  # a recurrence that is too deep, or never ends
            return Rewrite(expr, Proof("arithmetic"))
        methods = dict.fromkeys(proof.method for proof in reducer.proofs)
        remarks = dict.fromkeys(remark for proof in reducer.proofs for remark in proof.remarks)
        return Rewrite(value, Proof(", ".join(methods) or "arithmetic", tuple(remarks)))

    return context.remembered(("reduce", expr), work)


class _Reduced(NamedTuple):
    expr: sp.Basic
    is_defined: bool


class _Reducer:
    def __init__(self) -> None:
        self.proofs: list[Proof] = []
        self._done: dict[tuple[sp.Basic, Context], _Reduced] = {}
        self._steps = 0

    def reduced(self, expr: sp.Basic, context: Context) -> _Reduced:
        if not expr.args:
            return _Reduced(expr, context.is_defined(expr))
        if (expr, context) not in self._done:
            self._done[expr, context] = self._node(expr, context)
        return self._done[expr, context]

    def _node(self, node: sp.Basic, context: Context) -> _Reduced:
        if (number := self._exactly(node)) is not None:
            return _Reduced(number, True)
        if isinstance(node, sp.Piecewise):
            return self._cases(node, context)
        if isinstance(node, RANGED):
            return self._ranged(node, context)
        if isinstance(node, sp.Limit):
            return self._limit(node, context)
        if isinstance(node, sp.Derivative):
            return self._derivative(node, context)
        if isinstance(node, sp.Subs):
            return self._bar(node, context)
        if isinstance(node, Root):
            return self._root(node, context)
        args, defined = zip(*(self.reduced(arg, context) for arg in node.args), strict=True)
        node = rebuilt(node, args)
        if not all(defined):
            return _Reduced(node, False)
        if isinstance(node, Defined):
            return self._definition(node, context)
        if isinstance(node, sp.Rel | sp.And | sp.Or | sp.Not):
            return _Reduced(node, True)
        needed = requirement(node)
        if needed is None or not context.implies(needed):
            return _Reduced(node, False)
        value = applied(node.func, args)
        return _Reduced(node, False) if isinstance(value, SealedPower) else _Reduced(value, True)

    def _exactly(self, node: sp.Basic) -> sp.Rational | None:
        """A finite sum or product of rational numbers, which the evaluator adds up much faster."""
        if not isinstance(node, sp.Sum | sp.Product) or node.free_symbols or not _is_arithmetic(node):
            return None
        try:
            number = within(_SECONDS_A_NODE, lambda: enclose(node, {}, 64).exact)
        except (Undefined, Unevaluable):
            return None
        if number is None:
            return None
        self._note("term by term")
        return sp.Rational(int(number.p), int(number.q))

    def _note(self, method: str, text: str = "", *math: sp.Basic) -> None:
        self.proofs.append(Proof(method, (Remark(text, math),) if text else ()))

    def _cases(self, node: sp.Piecewise, context: Context) -> _Reduced:
        kept: list[tuple[sp.Expr, sp.Basic]] = []
        inner = context
        for value, written_condition in node.args:
            condition = self.reduced(written_condition, inner).expr
            truth = inner.decide(condition) if inner.is_defined(condition) else None
            if truth and not kept:
                return self.reduced(value, context)
            if truth:
                kept.append((self.reduced(value, inner).expr, sp.true))
                break
            if truth is None:
                kept.append((self.reduced(value, inner.assuming(condition)).expr, condition))
                inner = inner.assuming(negation(condition))
        result = written(sp.Piecewise, *kept) if kept else node
        return _Reduced(result, context.is_defined(result))

    def _definition(self, use: Defined, context: Context) -> _Reduced:
        moving = [use.args[i] for i in moving_positions(use)]
        self._steps += 1
        if not all(arg.is_Rational for arg in moving) or self._steps > _MOST_STEPS:
            return _Reduced(use, context.is_defined(use))
        result = self.reduced(unfolded(use), context)
        if use.recursive and result.is_defined:  # or else the tree would double at each step
            self._note("recurrence")
            return _Reduced(context.simplify(result.expr), True)
        return result

    def _root(self, node: Root, context: Context) -> _Reduced:
        if not node.free_symbols:
            function, x = apart_from(node.args[0], node.args[1], context.domain.variables)
            low, high = (self.reduced(end, context).expr for end in node.args[2:])
            between = context.assuming(relation(low, "<", x), relation(x, "<", high))
            point = simple_zero(self.reduced(function, between).expr, x, low, high, context)
            if point is not None:
                self._note(
                    "root", "{} is {}, where the function is 0 and its derivative is not.", node, point
                )
                return _Reduced(point, True)
        return _Reduced(node, context.is_defined(node))

    def _ranged(self, node: sp.Expr, context: Context) -> _Reduced:
        if any(len(limit) != 3 for limit in node.limits):
            return _Reduced(node, False)
        body, variable, *ends = parts(node)
        low, high = (self.reduced(end, context).expr for end in ends)
        node = written(node.func, body, (variable, low, high))
        is_literal = low.is_Integer and high.is_Integer and not isinstance(node, sp.Integral)
        if is_literal and (high - low < _SHORT or (high - low < _LONGEST_UNROLLED and body.has(Defined))):
            return self._unrolled(node, context)
        body, variable, inner = context.inside(node, ends=False)
        node = written(node.func, self.reduced(body, inner).expr, (variable, low, high))
        method = integrals.closed_form if isinstance(node, sp.Integral) else sums.closed_form
        if found := self._closed(method, node, context):
            return found
        if is_literal and high - low < _LONGEST_UNROLLED:
            return self._unrolled(node, context)
        return _Reduced(node, bool(within(_SECONDS_A_NODE, lambda: context.is_defined(node))))

    def _unrolled(self, node: sp.Expr, context: Context) -> _Reduced:
        body, variable, low, high = parts(node)
        terms = [plug(body, {variable: sp.Integer(index)}) for index in range(low, high + 1)]
        head = sp.Add if isinstance(node, sp.Sum) else sp.Mul
        self._note("term by term")
        return self.reduced(written(head, *terms), context)

    def _closed(
        self, method: Callable[[sp.Expr, Context], Rewrite | None], node: sp.Expr, context: Context
    ) -> _Reduced | None:
        found = context.remembered(
            ("closed", node), lambda: within(_SECONDS_A_NODE, lambda: method(node, context))
        )
        if found is None:
            return None
        self.proofs.append(found.proof)
        if found.expr.has(*OPERATORS):
            return _Reduced(found.expr, context.is_defined(found.expr))
        return self.reduced(found.expr, context)

    def _limit(self, node: sp.Limit, context: Context) -> _Reduced:
        body, variable, point, side = node.args
        point = self.reduced(point, context).expr
        body, variable = apart_from(body, variable, [*context.domain.variables, *point.free_symbols])
        sign = {"+": ">", "-": "<"}.get(str(side), "!=")
        near = relation(
            variable, *((sign, point) if point not in INFINITIES else (">" if point > 0 else "<", 0))
        )
        bodies = [body]
        if body.has(*OPERATORS, Defined) and (point in INFINITIES or context.is_defined(point)):
            bodies.insert(0, self.reduced(body, context.assuming(near)).expr)
        nodes = [sp.Limit(each, variable, point, str(side)) for each in dict.fromkeys(bodies)]
        closed = (self._closed(limits.closed_form, each, context) for each in nodes)
        return next(filter(None, closed), _Reduced(nodes[0], False))

    def _derivative(self, node: sp.Derivative, context: Context) -> _Reduced:
        counts = [(x, evaluated(count)) for x, count in node.variable_count]
        if not all(x.is_Symbol and context.is_defined(count) for x, count in node.variable_count):
            return _Reduced(node, False)
        *earlier, (x, count) = counts
        body = sp.Derivative(node.expr, *earlier, evaluate=False) if earlier else node.expr
        for each in self._bodies(body, x, context):
            value = _differentiated(each, x, count, context)
            if value is not None:
                self._note("differentiation", "Each part is smooth there, and {} is {}.", node, value)
                return self.reduced(value, context)
        return _Reduced(node, False)

    def _bodies(self, body: sp.Expr, x: sp.Symbol, context: Context) -> Iterator[sp.Expr]:
        """What to differentiate. An integral with x only in its limits needs no closed form first."""
        integrands = [node.function for node in body.atoms(sp.Integral)]
        is_direct = not body.has(sp.Sum, sp.Product) and not any(
            x in each.free_symbols for each in integrands
        )
        yield from [body] if is_direct else []
        if body.has(*OPERATORS, Defined):
            yield self.reduced(body, smoothness.around(x, context)).expr
        yield from [] if is_direct else [body]

    def _bar(self, node: sp.Subs, context: Context) -> _Reduced:
        body, variable, written_point = subs_parts(node)
        point, is_defined = self.reduced(written_point, context)
        if not is_defined:
            return _Reduced(node, False)
        body, variable = apart_from(body, variable, [*context.domain.variables, *point.free_symbols])
        if body.has(sp.Derivative):
            body = self.reduced(body, context.assuming(relation(variable, "=", point))).expr
        if body.has(sp.Derivative):
            return _Reduced(node, False)
        return self.reduced(plug(body, {variable: point}), context)


def _differentiated(expr: sp.Expr, x: sp.Symbol, times: sp.Expr, context: Context) -> sp.Expr | None:
    if not (times.is_Integer and 0 < times <= _HIGHEST_DERIVATIVE):
        return nth_derivative(expr, x, times, context)
    for remaining in reversed(range(times)):
        slope = smoothness.derivative(expr, x, context)
        if slope is None:
            return None if remaining else derivative_across_kink(expr, x, context)
        expr = slope
    return expr


@lru_cache(maxsize=1 << 12)
def _is_arithmetic(expr: sp.Basic) -> bool:
    if not expr.args:
        return not (expr.is_NumberSymbol or expr in INFINITIES)
    return not isinstance(expr, _INEXACT) and all(map(_is_arithmetic, expr.args))
