"""The normal integral: over the line, a bell times a polynomial and perhaps a wave or an error function."""

import sympy as sp

from derive.proving.evidence import Proof, Remark, Rewrite
from derive.proving.factoring import in_factors
from derive.proving.integrals.pieces import Piece
from derive.proving.integrals.span import by_core
from derive.proving.integrals.waves import distributed, linearised
from derive.proving.limits.cases import Facts, Stuck

_HIGHEST_DEGREE = 60


def by_normal_integral(piece: Piece) -> Rewrite:
    f, span, x = piece.f, piece.span, piece.span.x
    is_half = 0 in (span.low, span.high) and f.subs(x, -x) == f
    if span.is_finite or not (is_half or (span.low.is_infinite and span.high.is_infinite)):
        raise Stuck
    value = _over_line(f, x, span.facts) / (2 if is_half else 1)
    remark = Remark("Completing the square, {} is {}.", (piece.integral, value))
    return Rewrite(value, Proof("normal integral", (remark,)))


def _over_line(f: sp.Expr, x: sp.Symbol, facts: Facts) -> sp.Expr:
    terms = by_core(linearised(distributed(f, x), [x]), x)
    return sp.Add(*(factor * _of_product(core, x, facts) for core, factor in terms.items()))


def _of_product(core: sp.Expr, x: sp.Symbol, facts: Facts) -> sp.Expr:
    exponent, degree, rest = sp.S.Zero, 0, sp.S.One
    for factor in sp.Mul.make_args(core):
        base, power = factor.as_base_exp()
        if base is sp.E:
            exponent += power
        elif base == x and power.is_Integer and 0 < power <= _HIGHEST_DEGREE:
            degree += int(power)
        else:
            rest *= factor
    quadratic = exponent.as_poly(x)
    if quadratic is None or quadratic.degree() != 2 or facts.sign(quadratic.LC()) >= 0:
        raise Stuck
    a, b, c = quadratic.all_coeffs()
    mean, variance = sp.cancel(-b / (2 * a)), in_factors(-1 / (2 * a))
    mass = sp.sqrt(2 * sp.pi) * sp.sqrt(variance) * sp.exp(sp.expand(sp.cancel(c + b * mean / 2)))
    # Stein's identity: E[X·g(X)] = mean·E[g(X)] + variance·E[g′(X)].
    moments = [sp.S.Zero, mass * _expectation(rest, x, mean, variance)]
    for k in range(degree):
        slope = _over_line(x**k * rest.diff(x) * sp.exp(exponent), x, facts) if rest != 1 else 0
        moments.append(sp.expand_mul(mean * moments[-1] + variance * (k * moments[-2] + slope)))
    return moments[-1]


def _expectation(g: sp.Expr, x: sp.Symbol, mean: sp.Expr, variance: sp.Expr) -> sp.Expr:
    if g == 1:
        return g
    base, power = g.as_base_exp()
    if not isinstance(base, sp.sin | sp.cos | sp.erf) or (slope := base.args[0].diff(x)).has(x):
        raise Stuck
    level, spread = sp.expand_mul(base.args[0].subs(x, mean)), slope**2 * variance
    if power == 1 and isinstance(base, sp.erf):
        return sp.erf(level / sp.sqrt(1 + 2 * spread))
    if power == 1:
        return base.func(level) * sp.exp(-spread / 2)
    if power == 2 and level == 0 and isinstance(base, sp.erf):
        return 2 / sp.pi * sp.asin(2 * spread / (1 + 2 * spread))
    raise Stuck
