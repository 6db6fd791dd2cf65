"""Reduction to the gamma, beta and other classical integrals, term by term.

Powers of ln x come from differentiating in the exponent. Where the sum converges but its terms do not, as
in the integrals of Dirichlet and Frullani, each term is continued analytically and the poles cancel.
"""

from dataclasses import replace

import sympy as sp

from derive.proving.evidence import Proof, Remark, Rewrite
from derive.proving.factoring import in_factors
from derive.proving.integrals import table
from derive.proving.integrals.convergence import require_convergence
from derive.proving.integrals.forms import Form, Reader
from derive.proving.integrals.fundamental import end_value
from derive.proving.integrals.pieces import Piece
from derive.proving.integrals.span import Span
from derive.proving.integrals.table import Entry
from derive.proving.limits.approach import approach
from derive.proving.limits.cases import Stuck
from derive.proving.trees import evaluated, plug

_SHIFT = sp.Dummy("epsilon", real=True)
_S = sp.Dummy("s", real=True)


def by_table(piece: Piece) -> Rewrite:
    standard, remarks = _standard(piece)
    reader = Reader(standard.span)
    forms = [reader.form(standard.f)]
    entries = _entries(forms, standard.span)
    if entries is None:
        entries = _entries(forms := reader.terms(standard.f), standard.span)
    if entries is None:
        raise Stuck
    facts = piece.span.facts
    needs = [in_factors(need.subs(_SHIFT, 0)) for entry in entries for need in entry.needs]
    names = [entry.name for entry in entries if entry.value != 0] or ["finite part"]
    if all(map(facts.context.is_positive, needs)):
        value = evaluated(plug(_total(entries), {_SHIFT: sp.S.Zero}))
        signs = [
            Remark("It converges, as {} > 0.", (need,)) for need in dict.fromkeys(needs) if need.free_symbols
        ]
    else:
        signs = list(require_convergence(piece))
        value = _continued(forms, standard.span)
        signs.append(Remark("Its terms are continued analytically in the exponent, and their poles cancel."))
    text = f"By the {' and the '.join(dict.fromkeys(names))}, {{}} is {{}}."
    return Rewrite(value, Proof(names[0], (*remarks, Remark(text, (standard.integral, value)), *signs)))


def _standard(piece: Piece) -> tuple[Piece, list[Remark]]:
    """Moved to (0, 1) or (0, ∞)."""
    span = piece.span
    if span.low == 0 and span.high in (1, sp.oo):
        return piece, []
    if span.low.is_infinite and span.high.is_infinite:
        raise Stuck
    new = span.renamed(sp.S.Zero, sp.S.One if span.is_finite else sp.oo)
    width = span.high - span.low if span.is_finite else sp.S.One
    position = span.high - new.x if span.low.is_infinite else span.low + width * new.x
    moved = Piece(width * evaluated(plug(piece.f, {span.x: position})), new)
    return moved, [Remark("Put {} = {}.", (span.x, position))]


def _entries(forms: list[Form], span: Span, continued: bool = False) -> list[Entry] | None:
    """The integrals of the forms, constants and logarithms included, with their exponents raised by ε."""
    powers = [p for form in forms for r, p in form.all_binomials if r == -1]
    entries = []
    for form in forms:
        if span.high is sp.oo:
            entry = next((found for row in table.HALF_LINE if (found := row(form, _S, span))), None)
        else:
            # To be continued, all terms get the same factor: a power of x(1 − xᵖ).
            own = [p for r, p in form.all_binomials if r == -1]
            p = [*(powers if continued else own), sp.S.One][0]
            entry = table.beta_integral(form, _S, p, _SHIFT) if own or continued else None
            entry = entry or table.on_unit_interval(form, _S, span)
        if entry is None:
            return None
        at = {_S: form.power + 1 + _SHIFT}
        value = form.constant * plug(entry.value.diff(_S, form.logs), at)
        entries.append(replace(entry, value=value, needs=tuple(need.xreplace(at) for need in entry.needs)))
    return entries


def _total(entries: list[Entry]) -> sp.Expr:
    return sp.Add(*(entry.value for entry in entries))


def _continued(forms: list[Form], span: Span) -> sp.Expr:
    entries = _entries(forms, span, continued=True)
    if entries is None:
        raise Stuck
    fixed = [need.subs(_SHIFT, 0) for entry in entries if not entry.continues for need in entry.needs]
    if not all(map(span.facts.context.is_positive, fixed)):
        raise Stuck
    value = end_value(_total(entries), approach(_SHIFT, sp.S.Zero), span.facts)
    if value.is_infinite:
        raise Stuck
    return value
