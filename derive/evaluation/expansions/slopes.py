"""The first derivative of each row of the table. Higher ones follow by applying these to jets."""

from collections.abc import Callable
from typing import Any

import sympy as sp
from flint import acb, acb_series, arb, ctx

from derive.evaluation.functions import elementary as e
from derive.evaluation.functions import gamma as g
from derive.evaluation.functions.special import Special
from derive.evaluation.functions.table import FUNCTIONS, zeta
from derive.evaluation.numbers import HALF, Number, divide, reciprocal, whole
from derive.model.functions import NormalCDF, NormalPDF


class ZetaDerivative:
    """The head of the n-th derivative of ζ(s, a) in s."""


def _zeta_derivative(order: Any, s: Any, a: Any) -> Any:
    n = int(order.real.unique_fmpz())
    ambient = ctx.cap
    try:
        ctx.cap = n + 1
        value = acb_series([s, 1], prec=n + 1).zeta(acb(a))[n] * arb.fac_ui(n)
    finally:
        ctx.cap = ambient
    return value if type(s) is acb else value.real


_zeta_in_s = Special(ZetaDerivative, _zeta_derivative)


def _square(x: Number) -> Number:
    return e.whole_power(x, 2)


def _gaussian(x: Number, side: int) -> Number:
    return e.exp(side * _square(x)) * (2 / arb.pi().sqrt())


def _gamma_density(a: Number, x: Number) -> Number:
    return e.power(x, a - 1) * e.exp(-x)


def _lambert(branch: Number, x: Number) -> Number:
    w = FUNCTIONS[sp.LambertW](x, whole(branch))
    return divide(e.exp(-w), 1 + w)


def _bessel(head: Any, below: int, above: int) -> Callable[[Number, Number], Number]:
    return lambda n, x: (below * FUNCTIONS[head](n - 1, x) + above * FUNCTIONS[head](n + 1, x)) * HALF


SLOPES: dict[Any, tuple[Callable[..., Number] | None, ...]] = {
    sp.exp: (e.exp,),
    sp.log: (reciprocal,),
    sp.sin: (e.cos,),
    sp.cos: (lambda x: -e.sin(x),),
    sp.tan: (lambda x: e.whole_power(e.cos(x), -2),),
    e.SinPi: (lambda x: e.cos_pi(x) * arb.pi(),),
    sp.sinh: (e.cosh,),
    sp.cosh: (e.sinh,),
    sp.tanh: (lambda x: e.whole_power(e.cosh(x), -2),),
    sp.asin: (lambda x: e.power(1 - _square(x), -HALF),),
    sp.acos: (lambda x: -e.power(1 - _square(x), -HALF),),
    sp.atan: (lambda x: reciprocal(1 + _square(x)),),
    sp.asinh: (lambda x: e.power(1 + _square(x), -HALF),),
    sp.acosh: (lambda x: e.power(x - 1, -HALF) * e.power(x + 1, -HALF),),
    sp.atanh: (lambda x: reciprocal(1 - _square(x)),),
    sp.gamma: (lambda x: g.gamma(x) * g.polygamma(0, x),),
    sp.loggamma: (lambda x: g.polygamma(0, x),),
    sp.polygamma: (None, lambda n, x: g.polygamma(n + 1, x)),
    sp.lowergamma: (None, _gamma_density),
    sp.uppergamma: (None, lambda a, x: -_gamma_density(a, x)),
    sp.betainc: (None, None, lambda a, b, x: e.power(x, a - 1) * e.power(1 - x, b - 1)),
    sp.erf: (lambda x: _gaussian(x, -1),),
    sp.erfc: (lambda x: -_gaussian(x, -1),),
    sp.erfi: (lambda x: _gaussian(x, 1),),
    sp.erfinv: (lambda x: reciprocal(_gaussian(FUNCTIONS[sp.erfinv](x), -1)),),
    sp.erfcinv: (lambda x: -reciprocal(_gaussian(FUNCTIONS[sp.erfcinv](x), -1)),),
    NormalCDF: (FUNCTIONS[NormalPDF],),
    sp.Ei: (lambda x: divide(e.exp(x), x),),
    sp.expint: (None, lambda n, x: -FUNCTIONS[sp.expint](n - 1, x)),
    sp.Si: (lambda x: divide(e.sin(x), x),),
    sp.Ci: (lambda x: divide(e.cos(x), x),),
    sp.zeta: (lambda s, a: _zeta_in_s(1, s, a), lambda s, a: -s * zeta(s + 1, a)),
    ZetaDerivative: (None, lambda n, s, a: _zeta_in_s(n + 1, s, a), None),
    sp.polylog: (None, lambda s, x: divide(FUNCTIONS[sp.polylog](s - 1, x), x)),
    sp.LambertW: (None, _lambert),
    sp.besseli: (None, _bessel(sp.besseli, 1, 1)),
    sp.besselj: (None, _bessel(sp.besselj, 1, -1)),
    sp.besselk: (None, _bessel(sp.besselk, -1, -1)),
    sp.bessely: (None, _bessel(sp.bessely, 1, -1)),
}
"""For each head, its partial derivative in each argument, where one is known."""
