"""Every function of the vocabulary, by its SymPy head. A new function is a new row."""

from collections.abc import Callable
from typing import Any

import sympy as sp
from flint import acb, arb, fmpq

from derive.evaluation.functions import elementary as e
from derive.evaluation.functions import gamma as g
from derive.evaluation.functions import kinked as k
from derive.evaluation.functions.special import Range, Special, at, real_only
from derive.evaluation.numbers import HALF, Number, divide, floor, reciprocal, tidy, whole
from derive.evaluation.value import Undefined, Unevaluable
from derive.model.functions import NormalCDF, NormalPDF, OddRoot, PositivePart

_LARGEST_BERNOULLI = 500


def _pole(name: str, where: int) -> Callable[..., None]:
    def refuse(*args: Number) -> None:
        if args[-1] == where:
            raise Undefined(f"{name} has a pole at {where}")

    return refuse


def _exact_zeta(s: Number, a: Number) -> Number | None:
    _pole("ζ", 1)(s)
    n = whole(s)
    if a == 1 and n is not None and -_LARGEST_BERNOULLI < n <= 0:
        return -fmpq.bernoulli(1 - n) / (1 - n) if n else -HALF
    return None


def _zeta(s: Any, a: Any) -> Any:
    if a == 1:
        return s.zeta()
    if a.real <= 0:
        raise Unevaluable("conventions differ on the Hurwitz zeta function at a shift ≤ 0")
    return s.zeta(a) if a.real > 0 else arb.nan()


def _exact_polylog(s: Number, x: Number) -> Number | None:
    if x == 1 and s <= 1:
        raise Undefined("the polylogarithm diverges at 1 for an order ≤ 1")
    return zeta(s, 1) if x == 1 else 0 if x == 0 else None


def _exact_expint(order: Number, x: Number) -> Number | None:
    if x == 0 and order <= 1:
        raise Undefined("the exponential integral diverges at 0 for an order ≤ 1")
    return reciprocal(order - 1) if x == 0 else None


def _ei(x: Any) -> Any:
    # Left of 0 the real function continues as -E₁(-z), which has no cut there.
    return -(-x).expint(1) if type(x) is acb and x.real < 0 else x.ei()


def _exact_lambert(branch: Number, x: Number) -> Number | None:
    if branch not in (0, -1):
        raise Undefined("only the branches 0 and -1 of Lambert's W are real")
    if x < -arb(-1).exp() or (branch == -1 and x >= 0):
        raise Undefined("Lambert's W has no real value here")
    return 0 if x == 0 else None


def _lambert(branch: Any, x: Any) -> Any:
    return x.lambertw(whole(branch.real))


def _off_lambert_cut(branch: acb, z: acb) -> bool:
    return (z.imag != 0 or z.real > -arb(-1).exp()) if branch == 0 else real_only()


def _exact_bessel(order: Number, x: Number) -> Number | None:
    return int(order == 0) if x == 0 and order >= 0 else None


def _off_bessel_cut(order: acb, z: acb) -> bool:
    return z.imag != 0 or z.real > 0 or (order.imag == 0 and order.real.is_integer())


def _erfc(x: Any) -> Any:
    if type(x) is arb and x > 1000:
        # FLINT's own bound on the effect of the radius is far too wide out here.
        return (-x * x).exp() * (x * x).hypgeom_u(0.5, 0.5) / arb.pi().sqrt()
    return x.erfc()


def _normal_cdf(x: Any) -> Any:
    return _erfc(-x / arb(2).sqrt()) / 2


def _normal_pdf(x: Number) -> Number:
    return e.exp(tidy(-e.whole_power(x, 2) * HALF)) * reciprocal(g.root_two_pi())


erf = Special(sp.erf, lambda x: x.erf(), at({0: 0}), monotone=True)
erfc = Special(sp.erfc, _erfc, at({0: 1}), monotone=True)
zeta = Special(sp.zeta, _zeta, _exact_zeta)
normal_cdf = Special(NormalCDF, _normal_cdf, at({0: HALF}), monotone=True)
_lambert_w = Special(sp.LambertW, _lambert, _exact_lambert, holomorphic=_off_lambert_cut)

_ROWS = [
    *(e.exp, e.log, e.sin, e.cos, e.tan, e.sinh, e.cosh, e.tanh),
    *(e.asin, e.acos, e.atan, e.asinh, e.acosh, e.atanh),
    *(g.gamma, g.polygamma, g.lowergamma, g.uppergamma, erf, erfc, normal_cdf),
    Special(sp.erfi, lambda x: x.erfi(), at({0: 0}), monotone=True),
    Special(sp.erfinv, lambda x: x.erfinv(), at({0: 0}), Range(-1, 1), True, real_only),
    Special(sp.erfcinv, lambda x: x.erfcinv(), at({1: 0}), Range(0, 2), True, real_only),
    Special(sp.Ei, _ei, _pole("Ei", 0), holomorphic=lambda z: z.real != 0),
    Special(sp.expint, lambda order, x: x.expint(order), _exact_expint, Range(0, closed=True)),
    Special(sp.Si, lambda x: x.si(), at({0: 0})),
    Special(sp.Ci, lambda x: x.ci(), domain=Range(0)),
    Special(sp.polylog, lambda s, x: x.polylog(s), _exact_polylog, Range(high=1, closed=True)),
    Special(sp.besseli, lambda order, x: x.bessel_i(order), _exact_bessel, holomorphic=_off_bessel_cut),
    Special(sp.besselj, lambda order, x: x.bessel_j(order), _exact_bessel, holomorphic=_off_bessel_cut),
    Special(sp.besselk, lambda order, x: x.bessel_k(order), domain=Range(0)),
    Special(sp.bessely, lambda order, x: x.bessel_y(order), domain=Range(0)),
]

FUNCTIONS: dict[Any, Callable[..., Number]] = {
    **{row.head: row for row in _ROWS},
    sp.cot: lambda x: divide(e.cos(x), e.sin(x)),
    sp.sec: lambda x: reciprocal(e.cos(x)),
    sp.csc: lambda x: reciprocal(e.sin(x)),
    sp.coth: lambda x: reciprocal(e.tanh(x)),
    sp.sech: lambda x: reciprocal(e.cosh(x)),
    sp.csch: lambda x: reciprocal(e.sinh(x)),
    sp.acot: e.acot,
    sp.asec: lambda x: e.acos(reciprocal(x)),
    sp.acsc: lambda x: e.asin(reciprocal(x)),
    sp.acoth: lambda x: e.atanh(reciprocal(x)),
    sp.asech: lambda x: e.acosh(reciprocal(x)),
    sp.acsch: lambda x: e.asinh(reciprocal(x)),
    sp.Abs: k.absolute,
    sp.sign: k.signum,
    sp.floor: floor,
    sp.ceiling: k.ceiling,
    sp.frac: lambda x: k.modulo(x, 1),
    sp.Mod: k.modulo,
    sp.Min: k.minimum,
    sp.Max: k.maximum,
    sp.KroneckerDelta: k.kronecker_delta,
    sp.factorial: g.factorial,
    sp.factorial2: g.double_factorial,
    sp.binomial: g.binomial,
    sp.RisingFactorial: g.rising,
    sp.FallingFactorial: g.falling,
    sp.harmonic: g.harmonic,
    sp.loggamma: g.log_gamma,
    sp.digamma: lambda x: g.polygamma(0, x),
    sp.trigamma: lambda x: g.polygamma(1, x),
    sp.beta: g.beta,
    sp.betainc: g.incomplete_beta,
    sp.betainc_regularized: lambda a, b, low, high: divide(g.incomplete_beta(a, b, low, high), g.beta(a, b)),
    sp.zeta: lambda s, a=1: zeta(s, a),
    sp.LambertW: lambda x, branch=0: _lambert_w(branch, x),
    NormalPDF: _normal_pdf,
    PositivePart: k.positive_part,
    OddRoot: e.odd_root,
}

OF_HALF_TURNS: dict[Any, Callable[[Number], Number]] = {
    sp.sin: e.sin_pi,
    sp.cos: e.cos_pi,
    sp.tan: e.tan_pi,
    sp.cot: lambda x: e.tan_pi(HALF - x),
    sp.sec: lambda x: reciprocal(e.cos_pi(x)),
    sp.csc: lambda x: reciprocal(e.sin_pi(x)),
}
"""f(πx) as a function of x, which has exact zeros and poles."""

CONSTANTS: dict[sp.Basic, Callable[[], arb]] = {
    sp.pi: arb.pi,
    sp.E: arb.const_e,
    sp.EulerGamma: arb.const_euler,
    sp.Catalan: arb.const_catalan,
    sp.GoldenRatio: lambda: (1 + arb(5).sqrt()) / 2,
}
