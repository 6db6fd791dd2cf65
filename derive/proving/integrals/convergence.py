"""Convergence and divergence, from the expansion of the integrand at each end of each smooth piece."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

import sympy as sp

from derive.budget import within
from derive.proving.evidence import Disproof, Proof, Remark
from derive.proving.integrals.pieces import Piece, pieces
from derive.proving.integrals.span import Span, span_of
from derive.proving.integrals.waves import distributed, is_wave, linearised
from derive.proving.limits.approach import Approach
from derive.proving.limits.cases import Facts, Stuck, by_cases
from derive.proving.limits.expander import Expander
from derive.proving.limits.expansion import Expansion
from derive.proving.limits.monomials import Monomial
from derive.proving.limits.primitives import derivative, is_integrable
from derive.proving.limits.setting import Setting
from derive.proving.limits.values import SECONDS, without_cases

if TYPE_CHECKING:
    from derive.proving.context import Context


_GLANCE = 0.2


@dataclass(frozen=True)
class End:
    """How an integral or a series behaves at one end. `sign` is ±1 where it diverges to ±∞."""

    converges: bool
    sign: int
    remark: Remark


def behaviour(f: sp.Expr, path: Approach, facts: Facts, absolutely: bool = False) -> End:
    """That the integral converges is said only of a locally integrable f."""
    expander = Expander(path, facts)

    def work() -> End:
        expansion, slope = expander.expand(f), derivative(expander.expand(path.variable))
        return end_of(expansion * slope * slope.sign(), expander.describe(f, expansion), absolutely)

    return expander.refine(work)


def end_of(f: Expansion, remark: Remark, absolutely: bool = False) -> End:
    """Of the integral over t, or of the sum if t is whole."""
    setting = f.setting
    terms = [(m, c) for m, c in f.terms.items() if not is_integrable(m, setting)]
    errors = [m for m in f.errors if not is_integrable(m, setting)]
    if not absolutely:
        terms = [(m, _without_damped_waves(m, c, setting)) for m, c in terms]
    top = Expansion(setting, terms, errors).top()
    return End(True, 0, remark) if top is None else End(False, _divergence(*top[:2], setting), remark)


def _is_damped(monomial: Monomial, phase: sp.Symbol, setting: Setting) -> bool:
    """Whether the area under one wave tends to 0. It does so monotonically, as Dirichlet's test asks."""
    speed = derivative(Expansion(setting, [(setting.oscillations[phase].driver, sp.S.One)])).factored()[0]
    return setting.scale.compare(monomial, speed) < 0


def _without_damped_waves(monomial: Monomial, coefficient: sp.Expr, setting: Setting) -> sp.Expr:
    phases = [symbol for symbol, wobble in setting.oscillations.items() if wobble.is_phase and wobble.dense]
    if not setting.oscillates(coefficient):
        return coefficient

    def converges_alone(term: sp.Expr) -> bool:
        wave = term.as_independent(*setting.oscillations, as_Add=False)[1]
        present = [symbol for symbol in setting.oscillations if wave.has(symbol)]
        if not (phases and is_wave(wave, phases) and len(present) == 1):
            return False
        return wave.args[0].diff(present[0]).is_Rational and _is_damped(monomial, present[0], setting)

    terms = sp.Add.make_args(linearised(coefficient, phases) if phases else coefficient)
    return sp.Add(*(term for term in terms if not converges_alone(term)))


def _divergence(monomial: Monomial, coefficient: sp.Expr, setting: Setting) -> int:
    """For a leading term that is not integrable: ±1 if it leads to ±∞, or else 0."""
    context = setting.facts.context
    if setting.is_plain(coefficient):
        return setting.facts.known_sign(coefficient) or 0
    if not any(map(context.is_nonzero, setting.cluster_values(coefficient))):
        raise Stuck
    symbol = next(symbol for symbol in setting.oscillations if coefficient.has(symbol))
    if not setting.oscillations[symbol].is_phase:
        if (sign := setting.facts.known_sign(coefficient)) is None:
            raise Stuck
        return sign
    if not _is_damped(monomial, symbol, setting):
        return 0
    for sign in (1, -1):
        if context.is_nonnegative(sign * coefficient):
            return sign
    raise Stuck


def ends_of(piece: Piece, absolutely: bool = False) -> list[End]:
    f, span = piece.f, piece.span
    ends = []
    for path in span.ends:
        try:
            ends.append(behaviour(f, path, span.facts, absolutely))
        except Stuck:
            # As sums, waves show which frequencies cancel.
            ends.append(behaviour(linearised(distributed(f, span.x), [span.x]), path, span.facts, absolutely))
    return ends


def is_hopeless(piece: Piece) -> bool:
    """Whether the integral is quickly seen to diverge."""
    ends = (
        without_cases(partial(behaviour, piece.f, path, piece.span.facts), _GLANCE)
        for path in piece.span.ends
    )
    return any(end is not None and not end.converges for end in ends)


def require_convergence(piece: Piece, absolutely: bool = False) -> tuple[Remark, ...]:
    ends = ends_of(piece, absolutely)
    if not all(end.converges for end in ends):
        raise Stuck
    return (*(end.remark for end in ends), Remark("So {} converges.", (piece.integral,)))


def convergence(node: sp.Integral, facts: Facts, absolutely: bool = False) -> tuple[Remark, ...]:
    f, span, direction = span_of(node, facts)
    if not direction:
        return ()
    if span.is_finite and span.closed.context.is_continuous(f, span.x):
        return (Remark("{} exists, as its integrand is continuous.", (node,)),)
    return tuple(remark for piece in pieces(f, span) for remark in require_convergence(piece, absolutely))


def converges(node: sp.Integral, context: Context, absolutely: bool = False) -> bool:
    """Whether the integral is shown to have a finite value everywhere in the context."""
    return bool(
        within(SECONDS, lambda: by_cases(lambda facts: convergence(node, facts, absolutely), context))
    )


def diverges(node: sp.Integral, context: Context) -> Disproof | None:
    """An argument that the integral has no finite value. It may be ±∞: `prove_identity` tells."""
    facts = Facts(context)
    read = without_cases(lambda: span_of(node, facts))
    if read is None or not read[2]:
        return None
    f, span, _ = read
    if isinstance(f, sp.Integral) and (inner := diverges(f, span.inside.context)):
        return Disproof("the inner integral diverges", inner.proof)
    # One bad end is enough, whatever the integrand does elsewhere.
    found = without_cases(lambda: pieces(f, span)) or [Piece(f, span)]
    for piece in found:
        for path in piece.span.ends:
            end = without_cases(partial(behaviour, piece.f, path, facts))
            if end is not None and not end.converges:
                return _disproof(end, path, span)
    return None


def _disproof(end: End, path: Approach, span: Span) -> Disproof:
    if path.point.is_infinite:
        where = "at infinity"
    else:
        where = "at an end of its range" if path.point in (span.low, span.high) else "inside its range"
    why = Remark("That cannot be integrated up to {}.", (path.point,))
    return Disproof(f"the integral diverges {where}", Proof("comparison", (end.remark, why)))


def infinity(node: sp.Integral, facts: Facts) -> tuple[int, tuple[Remark, ...]]:
    """The sign of an integral that diverges to +∞ or −∞."""
    f, span, direction = span_of(node, facts)
    ends = (
        [end for piece in pieces(f, span) for end in ends_of(piece) if not end.converges] if direction else []
    )
    signs = {end.sign for end in ends}
    if len(signs) != 1 or 0 in signs:
        raise Stuck
    return direction * signs.pop(), tuple(end.remark for end in ends)
