"""Whether a tree, as written, has a finite value at every point of a context."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import sympy as sp

from derive.model.definitions import Defined
from derive.model.functions import Root
from derive.model.substitution import fresh
from derive.proving.requirements import requirement, whole
from derive.proving.signs.facts import negation
from derive.proving.trees import (
    INFINITIES,
    OPERATORS,
    evaluated,
    moving_positions,
    parts,
    relation,
    unfolded,
    written,
)

if TYPE_CHECKING:
    from derive.proving.context import Context

Prover = Callable[[sp.Basic, "Context"], bool]
_CONSTANTS = (sp.pi, sp.E, sp.EulerGamma, sp.Catalan, sp.GoldenRatio, sp.true, sp.false)


def is_defined(expr: sp.Basic, context: Context, prover: Prover | None = None) -> bool:
    """`prover` is asked for the conditions that the context cannot show by itself."""
    return _Walk(prover).defined(expr, context)


@dataclass(frozen=True)
class _Walk:
    prover: Prover | None
    # For each recurrence being checked: the condition under which a use of it counts as defined already.
    hypotheses: tuple[tuple[type[Defined], Callable[[Defined], sp.Basic]], ...] = ()

    def defined(self, expr: sp.Basic, context: Context) -> bool:
        if not expr.args:
            return bool(expr.is_Symbol or expr.is_Rational or expr in _CONSTANTS)
        return context.remembered((self, expr), lambda: self._node(expr, context))

    def _shown(self, condition: sp.Basic, context: Context) -> bool:
        return context.implies(condition) or (self.prover is not None and self.prover(condition, context))

    def _all(self, exprs: tuple[sp.Basic, ...], context: Context) -> bool:
        return all(self.defined(expr, context) for expr in exprs if expr not in INFINITIES)

    def _node(self, node: sp.Basic, context: Context) -> bool:
        if isinstance(node, sp.Rel | sp.And | sp.Or | sp.Not):
            return self._all(node.args, context)
        if isinstance(node, sp.Piecewise):
            return self._cases(node, context)
        if isinstance(node, Root):  # to write it is to assert that it exists
            return self._all(node.args[2:], context)
        if isinstance(node, OPERATORS):
            return self._operator(node, context)
        if not all(self.defined(arg, context) for arg in node.args):
            return False
        if isinstance(node, Defined):
            return (
                self._recurrence(node, context) if node.recursive else self.defined(unfolded(node), context)
            )
        needed = requirement(node)
        return needed is not None and self._shown(needed, context)

    def _cases(self, node: sp.Piecewise, context: Context) -> bool:
        for value, condition in node.args:
            if not self.defined(condition, context):
                return context.is_empty()
            truth = context.decide(condition)
            if truth:
                return self.defined(value, context)
            if truth is None:
                inner = context.assuming(condition)
                if not (self.defined(value, inner) or inner.is_empty()):
                    return False
                context = context.assuming(negation(condition))
        return context.is_empty()

    def _operator(self, node: sp.Expr, context: Context) -> bool:
        # These methods are built on contexts, so they cannot be imported before one is.
        from derive.proving import integrals, sums
        from derive.proving.reduction import reduce

        if not isinstance(node, sp.Sum | sp.Product | sp.Integral):
            value = reduce(node, context).expr
            return not isinstance(value, type(node)) and self.defined(value, context)
        if any(len(limit) != 3 for limit in node.limits):
            return False
        ends = parts(node)[2:]
        if not self._all(ends, context):
            return False
        is_finite = not any(end in INFINITIES for end in ends)
        body, variable, inner = context.inside(node)
        if isinstance(node, sp.Integral):
            is_proper = is_finite and self.defined(body, inner) and inner.is_continuous(body, variable)
            return is_proper or integrals.converges(node, context)
        if not is_finite:
            return sums.converges(node, context)
        if not all(context.implies(whole(end)) for end in ends):
            return False
        return self.defined(body, inner) or inner.is_empty()

    def _recurrence(self, use: Defined, context: Context) -> bool:
        """By induction on the sum of the whole arguments that the recurrence changes."""
        for head, is_earlier in self.hypotheses:
            if head is use.func:
                return context.implies(is_earlier(use))
        moving = moving_positions(use)
        if not all(context.implies(whole(use.args[i])) for i in moving):
            return False
        return any(self._descends(use, moving, least, context) for least in (0, 1, -1, 2))

    def _descends(self, use: Defined, moving: list[int], least: int, context: Context) -> bool:
        if not all(context.implies(relation(use.args[i], ">=", least)) for i in moving):
            return False
        args, taken = (
            list(use.args),
            {*context.domain.variables, *use.body.atoms(sp.Symbol), *use.free_symbols},
        )
        for i in moving:
            args[i] = fresh(sp.Symbol(use.variables[i].name, integer=True), taken)
            taken.add(args[i])

        def in_range(values: list[sp.Expr] | tuple[sp.Expr, ...]) -> list[sp.Basic]:
            total, most = (sp.Add(*(evaluated(each[i]) for i in moving)) for each in (values, use.args))
            return [relation(total, "<=", most), *(relation(values[i], ">=", least) for i in moving)]

        def is_earlier(call: Defined) -> sp.Basic:
            drop = sp.Add(*(args[i] - evaluated(call.args[i]) for i in moving))
            return sp.And(relation(drop, ">"), *in_range(call.args), *(whole(call.args[i]) for i in moving))

        walk = replace(self, hypotheses=(*self.hypotheses, (use.func, is_earlier)))
        return walk.defined(unfolded(written(use.func, *args)), context.assuming(*in_range(args)))
