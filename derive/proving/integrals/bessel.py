"""Bessel's integral: exp(a·cos θ)·cos nθ over half turns of θ. The law of von Mises has this density."""

import sympy as sp

from derive.proving.evidence import Proof, Remark, Rewrite
from derive.proving.integrals.pieces import Piece
from derive.proving.integrals.span import by_core
from derive.proving.integrals.waves import distributed, linearised, with_plain_angles
from derive.proving.limits.cases import Stuck
from derive.proving.trees import written


def by_bessel_integral(piece: Piece) -> Rewrite:
    span, x, facts = piece.span, piece.span.x, piece.span.facts
    bells = [factor for factor in sp.Mul.make_args(piece.f) if isinstance(factor, sp.exp) and factor.has(x)]
    if len(bells) != 1:
        raise Stuck
    a, wave = bells[0].args[0].as_independent(x, as_Add=False)
    if (
        not isinstance(wave, sp.sin | sp.cos)
        or (speed := wave.args[0].diff(x)).has(x)
        or facts.vanishes(speed)
    ):
        raise Stuck
    angle = wave.args[0] - (sp.pi / 2 if isinstance(wave, sp.sin) else 0)
    first, last = (sp.expand(angle.subs(x, end) / sp.pi) for end in (span.low, span.high))
    is_periodic = facts.is_integer((last - first) / 2)
    if not (is_periodic or (facts.is_integer(first) and facts.is_integer(last))):
        raise Stuck
    theta = sp.Dummy("theta", real=True)
    weight = (piece.f / bells[0]).subs(x, (theta - angle.subs(x, 0)) / speed)
    weight = with_plain_angles(weight)
    mean = sp.S.Zero
    for core, factor in by_core(linearised(distributed(weight, theta), [theta]), theta).items():
        n = core.args[0] / theta if isinstance(core, sp.sin | sp.cos) else sp.S.Zero
        if n.has(theta) or not facts.is_integer(n) or (n == 0 and core != 1):
            raise Stuck
        if not isinstance(core, sp.sin):
            mean += factor * written(sp.besseli, abs(n), a)
        elif not is_periodic:
            raise Stuck
    value = (span.high - span.low) * mean
    return Rewrite(value, Proof("Bessel integral", (Remark("{} is {}.", (piece.integral, value)),)))
