"""Sums with a sine or cosine of the index: geometric ones, and the classical Fourier series."""

import sympy as sp
from sympy.simplify.fu import TR8

from derive.proving.context import Context
from derive.proving.evidence import Rewrite
from derive.proving.sums.cases import at_most, is_zero, known
from derive.proving.sums.rational_functions import (
    coefficients,
    expanded,
    factored,
    is_polynomial_in,
    is_rational_in,
    linear,
)
from derive.proving.sums.summation import Summation, Total, added, argued, put
from derive.proving.sums.terms import hypergeometric, separated, step
from derive.proving.trees import written

_HIGHEST_POWER = 12
_MOST_TURNS = 12
_LONGEST_HEAD = 20
Complex = tuple[sp.Expr, sp.Expr]


def _waves(summation: Summation) -> tuple[sp.Expr, sp.Expr]:
    def is_wave(factor: sp.Expr) -> bool:
        base, power = factor.as_base_exp()
        is_sinusoid = isinstance(base, sp.sin | sp.cos) and base.has_free(summation.index)
        is_linear = is_sinusoid and linear(base.args[0], summation.index) is not None
        return is_linear and power.is_Integer and 0 < power <= _HIGHEST_POWER

    return separated(summation.term, is_wave)


def single_waves(summation: Summation, context: Context, total: Total) -> Rewrite | None:
    """A product of sines and cosines is a sum of them."""
    waves, rest = _waves(summation)
    if not (waves.is_Mul or waves.is_Pow):
        return None
    atoms = {node: node.func(expanded(node.args[0])) for node in waves.atoms(sp.sin, sp.cos)}
    single = expanded(TR8(waves.xreplace(atoms)))
    for _ in range(_HIGHEST_POWER):
        single = expanded(TR8(single))
    if single == waves or not known(context, single, "=", waves):
        return None
    parts = [summation.of(part * rest) for part in sp.Add.make_args(single)]
    return added(parts, context, total, "{} is {}.", waves, single)


def trigonometric(summation: Summation, context: Context) -> Rewrite | None:
    """The real or imaginary part of Σ a(k)·e^(i(kθ + φ))."""
    wave, rest = _waves(summation)
    if not isinstance(wave, sp.sin | sp.cos) or not (line := linear(wave.args[0], summation.index)):
        return None
    (angle, phase), amplitudes = line, summation.of(rest)
    phase -= sp.pi / 2 if isinstance(wave, sp.sin) else 0
    for name, method in _METHODS:
        if (value := method(amplitudes, angle, phase, context)) is not None:
            text = "As the real part of a complex " + name + ", {} is {}."
            return Rewrite(value, argued(name, text, summation.node(), value))
    return None


def _rate(amplitudes: Summation, context: Context) -> tuple[sp.Expr, sp.Expr, sp.Expr] | None:
    """A rational function, a geometric term and its ratio."""
    k = amplitudes.index
    rational, powers = separated(amplitudes.term, lambda factor: is_rational_in(factor, k))
    ratio = step(powers, k, context)
    if ratio is None or sp.Tuple(*ratio[0], *ratio[1]).has_free(k) or is_zero(sp.Mul(*ratio[1]), context):
        return None
    return rational, powers, sp.Mul(*ratio[0]) / sp.Mul(*ratio[1])


def _times(a: Complex, b: Complex) -> Complex:
    return a[0] * b[0] - a[1] * b[1], a[0] * b[1] + a[1] * b[0]


def _inside_disc(r: sp.Expr, context: Context) -> bool:
    return known(context, r, "<", 1) and known(context, r, ">", -1)


def _distance(r: sp.Expr, angle: sp.Expr, context: Context) -> sp.Expr | None:
    """|1 − r·e^(iθ)|², unless it is 0."""
    if r in (1, -1):
        half = sp.sin(angle / 2) if r == 1 else sp.cos(angle / 2)
        return None if is_zero(half, context) else 4 * half**2
    square = 1 - 2 * r * sp.cos(angle) + r**2
    return square if known(context, r**2, "!=", 1) or not is_zero(square, context) else None


def _geometric(amplitudes: Summation, angle: sp.Expr, phase: sp.Expr, context: Context) -> sp.Expr | None:
    """Σ P(k)·z^k from k on is z^k·Σ ΔᵐP(k)·z^m/(1 − z)^(m + 1)."""
    k, found = amplitudes.index, _rate(amplitudes, context)
    if found is None or not is_polynomial_in(found[0], k):
        return None
    weight, powers, r = found
    if (amplitudes.is_infinite and not _inside_disc(r, context)) or not (
        size := _distance(r, angle, context)
    ):
        return None
    z = r * sp.cos(angle), r * sp.sin(angle)
    inverse = (1 - z[0]) / size, z[1] / size
    factor, tail = inverse, sp.S.Zero
    for _ in coefficients(weight, k):
        tail += weight * _times(factor, (sp.cos(angle * k + phase), sp.sin(angle * k + phase)))[0]
        factor, weight = _times(_times(factor, z), inverse), expanded(put(weight, {k: k + 1}) - weight)
    value = put(tail * powers, {k: amplitudes.low})
    if amplitudes.is_infinite:
        return value
    return value - put(tail, {k: amplitudes.high + 1}) * put(powers, {k: amplitudes.high}) * r


def _exponential(amplitudes: Summation, angle: sp.Expr, phase: sp.Expr, context: Context) -> sp.Expr | None:
    form, k = hypergeometric(amplitudes, context), amplitudes.index
    if form is None or not amplitudes.is_infinite or form.weight.has_free(k) or form.above.factors:
        return None
    if [put(f, {k: amplitudes.low}) for f in form.below.factors] != [1] or is_zero(
        form.below.constant, context
    ):
        return None
    r, turned = form.above.constant / form.below.constant, angle * amplitudes.low + phase
    return amplitudes.at(amplitudes.low) * sp.exp(r * sp.cos(angle)) * sp.cos(turned + r * sp.sin(angle))


def _binomial(amplitudes: Summation, angle: sp.Expr, phase: sp.Expr, context: Context) -> sp.Expr | None:
    """1 + e^(iθ) is 2·cos(θ/2)·e^(iθ/2)."""
    k, n = amplitudes.index, amplitudes.high
    if amplitudes.is_infinite or amplitudes.low != 0:
        return None
    found = _rate(amplitudes.of(amplitudes.term / sp.binomial(n, k)), context)
    if found is None or found[0].has_free(k) or found[2] not in (1, -1):
        return None
    angle += 0 if found[2] == 1 else sp.pi
    return amplitudes.at(0) * (2 * sp.cos(angle / 2)) ** n * sp.cos(n * angle / 2 + phase)


def _fourier(amplitudes: Summation, angle: sp.Expr, phase: sp.Expr, context: Context) -> sp.Expr | None:
    """Amplitudes c·r^k/(k + d)^m, where 2d is whole."""
    k, found = amplitudes.index, _rate(amplitudes, context)
    if found is None or not amplitudes.is_infinite:
        return None
    (constant, reciprocal), r = separated(factored(found[0]), lambda f: not f.has_free(k)), found[2]
    base, power = reciprocal.as_base_exp()
    line = linear(base, k)
    if not line or not line[0].is_Rational or line[0] == 0 or not -_HIGHEST_POWER <= power < 0:
        return None
    start = amplitudes.low + line[1] / line[0]
    if not (2 * start).is_Integer or not 0 < start <= _LONGEST_HEAD:
        return None
    constant *= line[0] ** power * put(found[1], {k: amplitudes.low})
    phase += angle * (amplitudes.low - start)
    if r == -1:
        r, angle, phase = sp.S.One, angle + sp.pi, phase - sp.pi * start
    first = sp.S.One if start.is_Integer else sp.S.Half
    if r == 1:
        value = _on_circle(-power, angle, phase, context)
        if first != 1 and value is not None:
            doubled = _on_circle(-power, angle / 2, phase, context)
            value = None if doubled is None else 2**-power * doubled - value
    elif power == -1 and start == 1 and _inside_disc(r, context) and not is_zero(r, context):
        logarithm = -sp.log(1 - 2 * r * sp.cos(angle) + r**2) / 2
        argument = sp.atan(r * sp.sin(angle) / (1 - r * sp.cos(angle)))
        value = (sp.cos(phase) * logarithm - sp.sin(phase) * argument) / r
    else:
        return None
    head = sp.Add(*(sp.cos((first + i) * angle + phase) * (first + i) ** power for i in range(start - first)))
    return None if value is None else constant * (value - head)


def _on_circle(m: sp.Integer, angle: sp.Expr, phase: sp.Expr, context: Context) -> sp.Expr | None:
    """Σ cos(kθ + φ)/k^m over k ≥ 1: a Bernoulli polynomial on [0, 2π], and for m = 1 a logarithm."""
    angle, phase = expanded(angle), expanded(phase)
    cosines, sines = sp.cos(phase), -sp.sin(phase)
    polynomial, other = (sines, cosines) if m % 2 else (cosines, sines)
    if other != 0 and (m > 1 or is_zero(sp.sin(angle / 2), context)):
        return None
    value = -other * sp.log(2 * sp.Abs(sp.sin(angle / 2))) if other != 0 else sp.S.Zero
    if polynomial == 0:
        return value
    turn = _fraction_of_turn(angle, context)
    if m == 1 and (at_most(turn, 0, context) or at_most(1, turn, context)):
        return value
    x = sp.Dummy()
    bernoulli = sp.bernoulli(m, x).xreplace({x: turn})
    return value + polynomial * (-1) ** (m // 2 + 1) * (2 * sp.pi) ** m * bernoulli / (2 * sp.factorial(m))


def _fraction_of_turn(angle: sp.Expr, context: Context) -> sp.Expr:
    """A t in [0, 1] such that the angle is 2πt, give or take whole turns."""
    turns = expanded(angle / (2 * sp.pi))
    for full in sorted(range(-_MOST_TURNS, _MOST_TURNS), key=abs):
        if known(context, angle, ">=", 2 * sp.pi * full) and known(
            context, angle, "<=", 2 * sp.pi * (full + 1)
        ):
            return turns - full
    if known(context, turns, ">=", -1) and known(context, turns, "<=", 1):
        return turns if at_most(0, angle, context) else turns + 1
    return turns - written(sp.floor, turns)


_METHODS = (
    ("geometric series", _geometric),
    ("binomial theorem", _binomial),
    ("Fourier series", _fourier),
    ("exponential series", _exponential),
)
