"""Expansions of the special functions: the classical series of Olver et al., NIST Handbook."""

from collections.abc import Callable

import sympy as sp

from derive.proving.limits.cases import Stuck
from derive.proving.limits.elementary import centre, cos, exp, log, sin, taylor
from derive.proving.limits.expansion import Expansion

_MINUS_ONE = sp.S.NegativeOne


def _rising(a: sp.Expr, k: int) -> sp.Expr:
    return sp.expand_mul(sp.Mul(*(a + j for j in range(k))))


def _in_reciprocal(z: Expansion, coefficient: Callable[[int], sp.Expr | int]) -> Expansion:
    return z.power(_MINUS_ONE).series(coefficient)


def _tends_to_zero(z: Expansion) -> bool:
    return not z.escape() and z.setting.vanishes(centre(z)[0])


def _on_positive_axis(function: Callable[[sp.Expr], sp.Expr], z: Expansion) -> Expansion:
    if z.escape() or z.setting.sign(centre(z)[0]) <= 0:
        raise Stuck
    return taylor(function, z)


def _near_poles(z: Expansion) -> bool:
    """Whether Γ may have a pole at the constant term, so that its recurrence has to move z up."""
    constant = centre(z)[0]
    if z.setting.facts.context.is_defined(sp.gamma(constant, evaluate=False)):
        return False
    if (sign := z.setting.sign(constant)) < 0 and not z.setting.facts.context.is_positive(constant + 50):
        raise Stuck
    return sign <= 0


def loggamma(z: Expansion) -> Expansion:
    if z.escape() <= 0:
        if z.sign() <= 0:
            raise Stuck
        return log(gamma(z))
    stirling = _in_reciprocal(z, lambda k: sp.bernoulli(k + 1) / (k * (k + 1)) if k else 0)
    return (z - sp.S.Half) * log(z) - z + (sp.log(2) + sp.log(sp.pi)) / 2 + stirling


def gamma(z: Expansion) -> Expansion:
    if (side := z.escape()) > 0:
        return exp(loggamma(z))
    if side < 0:
        return z.like(sp.pi) / (sin(z * sp.pi) * gamma(-z + 1))
    return gamma(z + 1) / z if _near_poles(z) else taylor(sp.gamma, z)


def power_tail(s: sp.Expr, z: Expansion) -> Expansion:
    """Hurwitz's ζ(s, z) as z → ∞, and −ψ(z) for s = 1: it falls by z^−s from z to z + 1."""
    first = -log(z) if z.setting.vanishes(s - 1) else z.power(1 - s) * (1 / (s - 1))
    series = _in_reciprocal(z, lambda k: sp.bernoulli(k + 1, 1) * _rising(s, k) / sp.factorial(k + 1))
    return first + z.power(-s) * series


def hurwitz(s: sp.Expr, z: Expansion) -> Expansion:
    if z.escape() <= 0 or z.setting.vanishes(s - 1):
        raise Stuck
    return power_tail(s, z)


def polygamma(order: sp.Expr, z: Expansion) -> Expansion:
    if not (order.is_Integer and order >= 0) or (side := z.escape()) < 0:
        raise Stuck
    factor = (-1) ** (order + 1) * sp.factorial(order)
    if side > 0:
        return power_tail(order + 1, z) * factor
    if _near_poles(z):
        return polygamma(order, z + 1) + z.power(-order - 1) * factor
    return taylor(lambda u: sp.polygamma(order, u), z)


def harmonic(z: Expansion, s: sp.Expr = sp.S.One) -> Expansion:
    if z.setting.vanishes(s - 1):
        return polygamma(sp.S.Zero, z + 1) + sp.EulerGamma
    if z.escape() <= 0:
        raise Stuck
    return z.power(-s) - power_tail(s, z) + sp.zeta(s)


def zeta(s: Expansion) -> Expansion:
    if (side := s.escape()) < 0:
        raise Stuck
    if side > 0:
        *first, last = (
            exp(s * -s.setting.facts.logarithm(sp.Integer(k))) for k in range(2, s.setting.order + 3)
        )
        return sum(first, last.bound()) + 1
    constant, small = centre(s)
    if s.setting.vanishes(constant - 1):
        return small.power(_MINUS_ONE) + sp.EulerGamma + small.bound()
    return taylor(sp.zeta, s)


def erf(z: Expansion) -> Expansion:
    if not (side := z.escape()):
        return taylor(sp.erf, z)
    series = _in_reciprocal(z * z, lambda k: (-1) ** k * _rising(sp.S.Half, k))
    return exp(-(z * z)) * series / z * (-1 / sp.sqrt(sp.pi)) + side


def erfinv(z: Expansion) -> Expansion:
    if z.escape() or (room := z.setting.sign(1 - centre(z)[0] ** 2)) < 0:
        raise Stuck
    if room > 0:
        return taylor(sp.erfinv, z)
    side = z.sign()
    depth = -log(z * -side + 1)
    square = depth - log(depth * sp.pi) * sp.S.Half + (log(depth) / depth).bound()
    return square.power(sp.S.Half) * side


def exponential_integral(z: Expansion) -> Expansion:
    if z.escape():
        return exp(z) * _in_reciprocal(z, sp.factorial) / z
    if not _tends_to_zero(z):
        return taylor(sp.Ei, z)
    series = centre(z)[1].series(lambda k: 1 / (k * sp.factorial(k)) if k else sp.EulerGamma)
    return log(z * z.sign()) + series


def _auxiliary(z: Expansion) -> tuple[Expansion, Expansion]:
    """The functions f and g in which Si and Ci are written for large arguments."""
    f = _in_reciprocal(z, lambda k: (-1) ** (k // 2) * sp.factorial(k - 1) if k % 2 else 0)
    g = _in_reciprocal(z, lambda k: (-1) ** (k // 2 + 1) * sp.factorial(k - 1) if k and k % 2 == 0 else 0)
    return f, g


def _integrated_wave(z: Expansion, parity: int) -> Expansion:
    return centre(z)[1].series(
        lambda k: (-1) ** (k // 2) / (k * sp.factorial(k)) if k and k % 2 == parity else 0
    )


def sine_integral(z: Expansion) -> Expansion:
    if side := z.escape():
        f, g = _auxiliary(z)
        return -(f * cos(z)) - g * sin(z) + side * sp.pi / 2
    return _integrated_wave(z, 1) if _tends_to_zero(z) else taylor(sp.Si, z)


def cosine_integral(z: Expansion) -> Expansion:
    if z.escape() > 0:
        f, g = _auxiliary(z)
        return f * sin(z) - g * cos(z)
    if _tends_to_zero(z):
        return log(z) + sp.EulerGamma + _integrated_wave(z, 0)
    return _on_positive_axis(sp.Ci, z)


def uppergamma(a: sp.Expr, z: Expansion) -> Expansion:
    if z.escape() > 0:
        return z.power(a - 1) * exp(-z) * _in_reciprocal(z, lambda k: (-1) ** k * _rising(1 - a, k))
    if not _tends_to_zero(z):
        return _on_positive_axis(lambda u: sp.uppergamma(a, u), z)
    if z.sign() < 0:
        raise Stuck
    if not _near_poles(z.like(a)):
        return -(
            z.power(a) * centre(z)[1].series(lambda k: (-1) ** k / (sp.factorial(k) * (a + k)))
        ) + sp.gamma(a)
    if z.setting.vanishes(a):
        return -exponential_integral(-z)
    return (uppergamma(a + 1, z) - z.power(a) * exp(-z)) * (1 / a)


def lowergamma(a: sp.Expr, z: Expansion) -> Expansion:
    if z.setting.sign(a) <= 0:
        raise Stuck
    if z.escape() or _tends_to_zero(z):
        return -uppergamma(a, z) + sp.gamma(a)
    return _on_positive_axis(lambda u: sp.lowergamma(a, u), z)


def gamma_law(shape: Expansion, z: Expansion) -> Expansion:
    """γ(shape, z)/Γ(shape) as the shape tends to ∞: a large deviation, or else by Berry and Esseen."""
    if shape.escape() <= 0 or z.sign() <= 0:
        raise Stuck
    gap = z - shape
    if (ratio := gap / shape).escape() or not _tends_to_zero(ratio):
        tail = exp(shape * log(z) - z - loggamma(shape)) / gap * ((z / (gap * gap)).bound() + 1)
        return -tail + int(gap.sign() > 0)
    spread = shape.power(-sp.S.Half)
    return (erf(gap * spread * (1 / sp.sqrt(2))) + 1) * sp.S.Half + spread.bound()


def expint(order: sp.Expr, z: Expansion) -> Expansion:
    return z.power(order - 1) * uppergamma(1 - order, z)


def lambert(z: Expansion) -> Expansion:
    if z.escape() > 0:
        first, second = log(z), log(log(z))
        ratio = second / first
        return first - second + ratio + (ratio * ratio).bound()
    if _tends_to_zero(z):
        return centre(z)[1].series(lambda k: sp.Integer(-k) ** (k - 1) / sp.factorial(k) if k else 0)
    return _on_positive_axis(sp.LambertW, z)


def polylog(s: sp.Expr, z: Expansion) -> Expansion:
    if _tends_to_zero(z):
        return centre(z)[1].series(lambda k: sp.Integer(k) ** -s if k else 0)
    if z.escape() or z.setting.sign(1 - centre(z)[0]) <= 0:
        raise Stuck
    return taylor(lambda u: sp.polylog(s, u), z)


def _hankel(order: sp.Expr, z: Expansion) -> Expansion:
    half = sp.S.Half
    return _in_reciprocal(
        z, lambda k: _rising(half - order, k) * _rising(half + order, k) / (2**k * sp.factorial(k))
    )


def _bessel_near_zero(order: sp.Expr, z: Expansion, sign: int) -> Expansion:
    if z.setting.sign(order + 1) <= 0:
        raise Stuck
    half = centre(z)[1] * sp.S.Half
    return half.power(order) * (half * half * sign).series(
        lambda k: 1 / (sp.factorial(k) * sp.gamma(order + k + 1))
    )


def besseli(order: sp.Expr, z: Expansion) -> Expansion:
    if z.escape() > 0:
        return exp(z) * _hankel(order, z) * (z * (2 * sp.pi)).power(-sp.S.Half)
    if _tends_to_zero(z):
        return _bessel_near_zero(order, z, 1)
    return _on_positive_axis(lambda u: sp.besseli(order, u), z)


def besselj(order: sp.Expr, z: Expansion) -> Expansion:
    if z.escape() > 0:
        wave = cos(z - (order / 2 + sp.Rational(1, 4)) * sp.pi) + z.power(_MINUS_ONE).bound()
        return wave * (z * (sp.pi / 2)).power(-sp.S.Half)
    if _tends_to_zero(z):
        return _bessel_near_zero(order, z, -1)
    return _on_positive_axis(lambda u: sp.besselj(order, u), z)


def besselk(order: sp.Expr, z: Expansion) -> Expansion:
    if z.escape() > 0:
        return exp(-z) * _hankel(order, -z) * (z * (2 / sp.pi)).power(-sp.S.Half)
    return _on_positive_axis(lambda u: sp.besselk(order, u), z)
