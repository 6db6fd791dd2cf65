"""Integrals with more cuts than can be listed, as of ⌊u(x)⌋ or |sin u(x)|, become sums over the steps."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

import sympy as sp

from derive.budget import within
from derive.model.substitution import fresh
from derive.proving.evidence import Proof, Remark, Rewrite
from derive.proving.integrals.convergence import converges
from derive.proving.integrals.fundamental import end_value, vanishes
from derive.proving.integrals.pieces import Piece, pieces, sign_on
from derive.proving.integrals.series import summed
from derive.proving.integrals.span import Span, span_of
from derive.proving.integrals.waves import with_plain_angles
from derive.proving.limits.cases import Facts, Stuck, by_cases, joint_rewrite
from derive.proving.limits.values import SECONDS, without_cases
from derive.proving.limits.vocabulary import KINKS
from derive.proving.trees import OPERATORS, evaluated, in_order, plug, relation, replaced, written

if TYPE_CHECKING:
    from derive.proving.context import Context
    from derive.proving.integrals.series import Integrator


def step_by_step(node: sp.Integral, context: Context, integrate: Integrator) -> Rewrite | None:
    if not node.has(sp.floor, sp.ceiling, sp.sin, sp.cos) or node.function.has(*OPERATORS):
        return None
    cases = within(SECONDS, lambda: by_cases(partial(_value, node, integrate), context))
    return joint_rewrite(cases) if cases else None


def _value(node: sp.Integral, integrate: Integrator, facts: Facts) -> Rewrite:
    f, span, direction = span_of(node, facts)
    if not direction:
        return Rewrite(sp.S.Zero, Proof("antiderivative", (Remark("The range is a single point."),)))
    for clock in dict.fromkeys(_clocks(facts.plain(f), span.x)):
        if found := without_cases(partial(_by_clock, plug(f, facts.values), span, clock, integrate)):
            return Rewrite(direction * found.expr, found.proof)
    raise Stuck


def _clocks(f: sp.Expr, x: sp.Symbol) -> Iterator[sp.Expr]:
    """Functions at whose whole values the range might be cut."""
    yield from (step.args[0] for step in in_order(f.atoms(sp.floor, sp.ceiling)) if step.has(x))
    waves = {wave for kink in f.atoms(*KINKS) for wave in kink.atoms(sp.sin, sp.cos) if wave.has(x)}
    for wave in in_order(waves)[:1]:
        yield from (wave.args[0] / sp.pi, wave.args[0] / (2 * sp.pi))


def _by_clock(f: sp.Expr, span: Span, clock: sp.Expr, integrate: Integrator) -> Rewrite | None:
    """With the clock as the variable, from a whole number. On each step it is k + s, with 0 < s < 1."""
    x, context, inside = span.x, span.facts.context, span.inside.context
    if not inside.is_defined(f) or [piece.f for piece in pieces(clock, span)] != [clock]:
        raise Stuck
    turn = sign_on(clock.diff(x), span)
    if not turn:
        raise Stuck
    low, high = [end_value(clock, path, span.facts) for path in span.ends][::turn]
    if low.is_infinite or not context.is_integer(low):
        raise Stuck
    # The sum sees only the whole numbers on the way to ∞, so the integral must not swing between them.
    if high is sp.oo and not (inside.is_nonnegative(f) or converges(span.integral(f), context)):
        raise Stuck
    k = fresh(sp.Symbol("k", integer=True), {*inside.domain.variables, *f.atoms(sp.Symbol)})
    s = sp.Dummy("s", real=True)
    position = _inverse(clock, span, k + s, s)
    steps = [step for step in f.atoms(sp.floor, sp.ceiling) if evaluated(step.args[0]) == clock]
    level = replaced(f, {step: k if isinstance(step, sp.floor) else k + 1 for step in steps})
    g = with_plain_angles(evaluated(plug(level, {x: position}))) * turn * position.diff(s)

    is_whole = high is sp.oo or context.is_integer(high)
    last = high if is_whole else written(sp.floor, high)
    there = context.assuming(relation(low, "<=", k), relation(k, "<=", last - 1))
    each = integrate(written(sp.Integral, g, (s, 0, 1)), there)
    rest: Rewrite | None = Rewrite(sp.S.Zero, Proof(""))
    if each and not is_whole:
        rest = integrate(written(sp.Integral, plug(g, {k: last}), (s, 0, high - last)), context)
    if not each or not rest:
        return None
    how = Remark("The range is cut where {} is a whole number {}.", (clock, k))
    total = summed(each, (k, low, last - 1), how, context)
    return Rewrite(
        total.expr + rest.expr, Proof(total.proof.method, (*total.proof.remarks, *rest.proof.remarks))
    )


def _inverse(clock: sp.Expr, span: Span, value: sp.Expr, s: sp.Symbol) -> sp.Expr:
    """The point of the span at which the clock has that value. SymPy's guess is checked."""
    try:
        guesses = sp.solve(clock - s, span.x, check=False, simplify=False)
    except NotImplementedError:
        raise Stuck from None
    for guess in guesses:
        if not guess.has(sp.I) and vanishes(Piece(plug(guess, {s: clock}) - span.x, span)):
            return evaluated(plug(guess, {s: value}))
    raise Stuck
