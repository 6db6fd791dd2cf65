"""Expansions of integrals whose ends move."""

from __future__ import annotations

from typing import TYPE_CHECKING

import sympy as sp

from derive import proving
from derive.proving.limits import elementary, parameters, primitives
from derive.proving.limits.accumulations import composed, constant_of, is_tame, tends_to_zero
from derive.proving.limits.approach import approach
from derive.proving.limits.cases import Stuck
from derive.proving.limits.expansion import Expansion
from derive.proving.trees import evaluated, plug, written

if TYPE_CHECKING:
    from derive.proving.limits.expander import Expander

_MOST_PARTS = 6


def expand(f: sp.Expr, y: sp.Symbol, low: sp.Expr, high: sp.Expr, expander: Expander) -> Expansion:
    node = written(sp.Integral, f, (y, low, high))
    if not proving.integrals.converges(node, expander.near):
        raise Stuck
    low, high = evaluated(low), evaluated(high)
    if expander.varies(f):
        return parameters.expand(f, y, low, high, expander)
    expander.note("{} is expanded term by term.", node)
    fixed = next((end for end in (low, high) if not expander.varies(end)), None)
    return _up_to(high, fixed, f, y, expander) - _up_to(low, fixed, f, y, expander)


def _up_to(end: sp.Expr, fixed: sp.Expr | None, f: sp.Expr, y: sp.Symbol, expander: Expander) -> Expansion:
    """The integral from `fixed` to `end`. With no fixed end, it is from some point near where `end` goes."""
    if not expander.varies(end):
        return Expansion(expander.setting)
    moving = expander.expand(end)
    if side := moving.escape():
        path = approach(y, side * sp.oo)
    else:
        target, rest = elementary.centre(moving)
        if not expander.setting.is_plain(target) or not (side := rest.sign()):
            raise Stuck
        path = approach(y, target, side)
    inner = expander.along(path)
    waves, rest = _by_parts(f, y, inner)
    primitive = primitives.integral(inner.expand(rest) * primitives.derivative(inner.expand(y)))
    total = composed(primitive, evaluated(plug(path.inverse, {y: end})), expander)
    total += expander.expand(plug(waves, {y: end}))
    fades = tends_to_zero(primitive) and tends_to_zero(inner.expand(waves))
    if fixed is None:
        return total + expander.setting.unknown(sp.Tuple(f, path.point, side))
    if fixed == path.point and fades:
        return total
    whole = written(sp.Integral, f, (y, fixed, path.point))
    return total + constant_of(whole, fades, expander)


def _by_parts(f: sp.Expr, y: sp.Symbol, inner: Expander) -> tuple[sp.Expr, sp.Expr]:
    """F and f − F′, where F takes up most of an amplitude times a wave that turns for ever."""
    waves = [factor for factor in sp.Mul.make_args(evaluated(f)) if isinstance(factor, sp.sin | sp.cos)]
    if len(waves) != 1 or not is_tame(f) or not inner.expand(angle := waves[0].args[0]).escape():
        return sp.S.Zero, f
    wave, amplitude, found = waves[0], evaluated(f) / waves[0], sp.S.Zero
    inner.expand(f)
    for _ in range(min(inner.setting.order, _MOST_PARTS)):
        wave, amplitude = -wave.fdiff(), amplitude / angle.diff(y)
        inner.expand(amplitude)
        found, amplitude = found + amplitude * wave, -amplitude.diff(y)
        sign, wave = wave.as_coeff_Mul()
        amplitude *= sign
    return found, amplitude * wave
