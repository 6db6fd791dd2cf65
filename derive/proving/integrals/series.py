"""Integrals of sums and of integrals, in the other order."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

import sympy as sp

from derive import proving
from derive.proving.evidence import Proof, Remark, Rewrite
from derive.proving.trees import OPERATORS, apart_from, parts, relation, written

if TYPE_CHECKING:
    from derive.proving.context import Context

    Integrator = Callable[[sp.Integral, Context], Rewrite | None]


def term_by_term(node: sp.Integral, context: Context, integrate: Integrator) -> Rewrite | None:
    """For a finite sum, or a convergent series whose terms are not negative (Tonelli)."""
    f, x, inside = context.inside(node, ends=False)
    sums = [factor for factor in sp.Mul.make_args(f) if isinstance(factor, sp.Sum)]
    if len(sums) != 1 or sum(factor is sums[0] for factor in sp.Mul.make_args(f)) != 1:
        return None
    body, k, first, last = parts(sums[0])
    body, k = apart_from(body, k, {*inside.domain.variables, *f.free_symbols})
    term = written(sp.Mul, body, *(factor for factor in sp.Mul.make_args(f) if factor is not sums[0]))
    if x in first.free_symbols | last.free_symbols or not k.is_integer or not inside.is_defined(f):
        return None
    bounds = relation(first, "<=", k), relation(k, "<=", last)
    is_finite = context.is_integer(first) and context.is_integer(last)
    if not (is_finite or inside.assuming(*bounds).is_nonnegative(term)):
        return None
    each = integrate(written(sp.Integral, term, (x, *parts(node)[2:])), context.assuming(*bounds))
    return each and summed(each, (k, first, last), Remark("The sum is integrated term by term."), context)


def in_other_order(node: sp.Integral, context: Context, integrate: Integrator) -> Rewrite | None:
    """A double integral of one sign over a rectangle or a triangle, whose inner one has no closed form."""
    if not parts(node)[0].has(sp.Integral):
        return None
    f, _, inside = context.inside(node, ends=False)
    other = proving.sums.turned(node, context) if inside.is_defined(f) else None
    if other is None:
        return None
    body, y, across = context.inside(other, ends=False)
    inner = None if parts(body)[0].has(*OPERATORS) else integrate(body, across)
    outer = inner and integrate(written(sp.Integral, inner.expr, (y, *parts(other)[2:])), context)
    if not inner or not outer:
        return None
    why = Remark("The integrand keeps one sign, so {} is {}.", (node, other))
    return Rewrite(outer.expr, Proof("Tonelli", (why, *inner.proof.remarks, *outer.proof.remarks)))


def summed(each: Rewrite, limits: tuple[sp.Expr, ...], how: Remark, context: Context) -> Rewrite:
    total = proving.reduce(written(sp.Sum, each.expr, limits), context)
    remarks = (how, *each.proof.remarks, *total.proof.remarks)
    return Rewrite(total.expr, Proof(each.proof.method, remarks))
