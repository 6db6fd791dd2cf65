"""Closed forms: the range is cut into smooth pieces, and the methods are tried on each in turn."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING

import sympy as sp

from derive.budget import within
from derive.proving.evidence import Proof, Remark, Rewrite
from derive.proving.integrals import antiderivatives
from derive.proving.integrals.bessel import by_bessel_integral
from derive.proving.integrals.classical import by_table
from derive.proving.integrals.convergence import is_hopeless, require_convergence
from derive.proving.integrals.fundamental import by_antiderivative
from derive.proving.integrals.gaussian import by_normal_integral
from derive.proving.integrals.pieces import Piece, pieces
from derive.proving.integrals.series import in_other_order, term_by_term
from derive.proving.integrals.span import Span, by_core, span_of
from derive.proving.integrals.steps import step_by_step
from derive.proving.integrals.transformations import TRANSFORMATIONS, Transformed
from derive.proving.limits.cases import Facts, Stuck, Undecided, by_cases, joint_rewrite
from derive.proving.limits.values import SECONDS
from derive.proving.trees import evaluated, plug

if TYPE_CHECKING:
    from derive.proving.context import Context

Method = Callable[[Piece], Rewrite]

_DEEPEST = 2
_by_rules: Method = partial(by_antiderivative, antiderivatives.by_rules)
_ON_INTERVALS = (by_bessel_integral, _by_rules, by_table)
_TO_INFINITY = (by_normal_integral, by_table, _by_rules)


def closed_form(node: sp.Integral, context: Context) -> Rewrite | None:
    """The finite value of a definite integral."""
    if any(len(limit) != 3 for limit in node.limits):
        return None
    if found := _directly(node, context) or step_by_step(node, context, _directly):
        return found
    return term_by_term(node, context, closed_form) or in_other_order(node, context, closed_form)


def _directly(node: sp.Integral, context: Context) -> Rewrite | None:
    cases = within(SECONDS, lambda: by_cases(partial(_value, node), context))
    return joint_rewrite(cases) if cases else None


def _value(node: sp.Integral, facts: Facts) -> Rewrite:
    f, span, direction = span_of(node, facts)
    if not direction:
        return Rewrite(sp.S.Zero, Proof("antiderivative", (Remark("The range is a single point."),)))
    notes: list[Remark] = []
    found = pieces(f, span, notes)
    if len(found) > 1:
        cuts = tuple(piece.span.low for piece in found[1:])
        notes.append(Remark(f"The range is cut at {', '.join(['{}'] * len(cuts))}.", cuts))
    total = _as_odd(found, span) or total_of(found, notes)
    return Rewrite(direction * total.expr, total.proof)


def total_of(found: Sequence[Piece], notes: Sequence[Remark] = (), depth: int = _DEEPEST) -> Rewrite:
    values = [_of_piece(piece, depth) for piece in found]
    remarks = (*notes, *(remark for value in values for remark in value.proof.remarks))
    return Rewrite(sp.Add(*(value.expr for value in values)), Proof(values[-1].proof.method, remarks))


def _of_piece(piece: Piece, depth: int) -> Rewrite:
    if piece.f == 0:
        remark = Remark("On ({}, {}) the integrand is 0.", (piece.span.low, piece.span.high))
        return Rewrite(sp.S.Zero, Proof("antiderivative", (remark,)))
    direct = _ON_INTERVALS if piece.span.is_finite else _TO_INFINITY
    if found := first_of(direct, piece):
        return found
    if depth == _DEEPEST and is_hopeless(piece):
        raise Stuck
    found = first_of([partial(_transformed, change, depth) for change in TRANSFORMATIONS if depth], piece)
    if not found and depth == _DEEPEST:
        found = first_of([_termwise, partial(by_antiderivative, antiderivatives.by_sympy)], piece)
    if not found:
        raise Stuck
    return found


def first_of(methods: Sequence[Method], piece: Piece) -> Rewrite | None:
    """A split into cases is asked for only if no method can do without."""
    question = None
    for method in methods:
        try:
            return method(piece)
        except Stuck:
            continue
        except Undecided as undecided:
            question = question or undecided
    if question:
        raise question
    return None


def _transformed(change: Callable[[Piece], Transformed], depth: int, piece: Piece) -> Rewrite:
    step = change(piece)
    total = total_of(step.pieces, step.remarks, depth - 1)
    return Rewrite(step.known + total.expr, total.proof)


def _termwise(piece: Piece) -> Rewrite:
    """For terms that need different methods."""
    factor, core = piece.f.as_independent(piece.span.x, as_Add=False)
    if not core.is_Add:
        raise Stuck
    terms = by_core(core, piece.span.x).items()
    return total_of([Piece(factor * c * term, piece.span) for term, c in terms], depth=_DEEPEST - 1)


def _as_odd(found: list[Piece], span: Span) -> Rewrite | None:
    """0, if the integral converges and its integrand is odd about the middle of the range."""
    if span.low.is_infinite != span.high.is_infinite or not (span.low.is_infinite or span.low == -span.high):
        return None
    for piece, mirror in zip(found, reversed(found), strict=True):
        image = evaluated(plug(mirror.f, {span.x: -span.x}))
        if piece.span.low != -mirror.span.high or piece.f + image != 0:
            return None
    remarks = [remark for piece in found for remark in require_convergence(piece)]
    return Rewrite(sp.S.Zero, Proof("symmetry", (*remarks, Remark("The integrand is odd."))))
