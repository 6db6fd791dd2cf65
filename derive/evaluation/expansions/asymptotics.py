"""Special functions of a germ that runs to infinity or into a singular point.

The series are the classical ones of Stirling and Hankel and their kin. For a real, positive argument they
envelop their function: the remainder is at most the first term left out.
"""

import math
from collections.abc import Callable
from typing import Any

import sympy as sp
from flint import arb, fmpq

from derive.evaluation.expansions.terms import NoExpansion, Terms
from derive.evaluation.functions import elementary as e
from derive.evaluation.functions import gamma as g
from derive.evaluation.functions.special import Special
from derive.evaluation.numbers import EXACT, HALF, REAL, Number, divide, magnitude, reciprocal, tidy, whole
from derive.evaluation.value import Imprecise
from derive.model.functions import NormalCDF

_HIGHEST_BESSEL_ORDER = 200


def _side(x: Terms) -> int:
    if (side := x.sign()) is None:
        raise Imprecise("the sign of a function on the tail cannot be told")
    return side


def _positive(x: Terms) -> Terms:
    if _side(x) < 0:
        raise NoExpansion("a function is not expanded at a negative argument")
    return x


def _series(x: Terms, step: Number, coefficients: list[Number]) -> Number:
    """Σ cⱼ·stepʲ, in which the last term only bounds the remainder."""
    value = x.within(coefficients[-1])
    for c in reversed(coefficients[:-1]):
        value = step * value + c
    return value


def _stirling(x: Terms, derivatives: int) -> Number:
    """Σ B₂ⱼ·x^(1-2j) / (2j(2j - 1)), differentiated so many times."""
    coefficients = [
        fmpq.bernoulli(2 * j) / (2 * j * (2 * j - 1)) * g.falling(1 - 2 * j, derivatives)
        for j in range(1, x.tail.order // 2 + 3)
    ]
    inverse = reciprocal(x)
    return e.whole_power(inverse, derivatives + 1) * _series(x, inverse * inverse, coefficients)


def _log_gamma(x: Terms, without: Number = 1) -> Number:
    """log Γ(x), less (x - ½)·log(without)."""
    return (
        (x - HALF) * e.log(_positive(x) * reciprocal(without)) - x + _stirling(x, 0) + g.root_two_pi().log()
    )


def _gamma(x: Terms) -> Number:
    lead = _positive(x).factored()[0]
    lead = lead if type(lead) in EXACT else 1
    return e.power(lead, x - HALF) * e.exp(_log_gamma(x, lead))


def _polygamma(order: Number, x: Terms) -> Number:
    n, inverse = whole(order), reciprocal(_positive(x))
    if n is None or n < 0:
        raise NoExpansion("a polygamma function of this order is not expanded")
    if n == 0:
        return e.log(x) - inverse * HALF + _stirling(x, 1)
    lead = e.whole_power(inverse, n) * (1 + inverse * fmpq(n, 2)) * ((-1) ** (n + 1) * g.factorial(n - 1))
    return lead + _stirling(x, n + 1)


def _upper_gamma(a: Number, x: Terms) -> Number:
    inverse, n = reciprocal(_positive(x)), x.tail.order
    # What is left is a multiple of Γ(a - n, x), which is at most x^(a-n-1)·e^-x / (1 - (a - n - 1)₊/x).
    room = 1 - arb(a - n - 1).max(arb(0)) * x.lift(inverse).bound()
    if not room > 0:
        raise Imprecise("the incomplete gamma function has not yet reached its tail")
    coefficients = [g.falling(a - 1, j) for j in range(n + 1)]
    coefficients[n] = tidy(coefficients[n] / room)
    return e.power(x, a - 1) * e.exp(-x) * _series(x, inverse, coefficients)


def _lower_gamma_near_zero(a: Number, x: Terms) -> Number:
    _require_positive_order(a)
    coefficients = [reciprocal(math.factorial(j) * (a + j)) for j in range(x.tail.order + 1)]
    return e.power(_positive(x), a) * _series(x, -x, coefficients)


def _require_positive_order(a: Number) -> Number:
    if not a > 0:
        raise NoExpansion("an incomplete gamma function of an order ≤ 0 is not expanded here")
    return a


def _lower_gamma_in_order(a: Terms, x: Number) -> Number:
    """x^a·e^-x·Σ xʲ/(a)ⱼ₊₁, whose terms fall at least as fast as (x/a)ʲ."""
    if type(x) not in REAL or not x >= 0 or a.is_bounded:
        raise NoExpansion("an incomplete gamma function is not expanded here")
    ratio = a.lift(x * reciprocal(_positive(a)))
    if not ratio.bound() < 1:
        raise Imprecise("the incomplete gamma function has not yet reached its tail")
    return e.power(x, a) * e.exp(-x) * reciprocal(a) * (1 + a.within(ratio * (1 / (1 - ratio.bound()))))


def _normal_cdf(x: Terms) -> Number:
    tail = _upper_gamma(HALF, x * x * HALF) * (arb.pi().rsqrt() / 2)
    return 1 - tail if _side(x) > 0 else tail


def _erfc(x: Terms) -> Number:
    tail = _upper_gamma(HALF, x * x) * arb.pi().rsqrt()
    return tail if _side(x) > 0 else 2 - tail


def _ei_near_zero(x: Terms) -> Number:
    n = x.tail.order
    coefficients = [0, *(fmpq(1, j * math.factorial(j)) for j in range(1, n + 1))]
    coefficients[n] *= x.bound().exp()
    return arb.const_euler() + e.log(_side(x) * x) + _series(x, x, coefficients)


def _upper_gamma_near_zero(a: Number, x: Terms) -> Number:
    return (
        -_ei_near_zero(-_positive(x)) if a == 0 else g.gamma(_require_positive_order(a)) - g.lowergamma(a, x)
    )


def _tanh(x: Terms) -> Number:
    side = _side(x)
    return side * (1 - 2 * e.exp(-2 * side * x) * reciprocal(1 + e.exp(-2 * side * x)))


def _asin_near_end(x: Terms) -> Number:
    side = _side(x)
    return side * (arb.pi() / 2 - 2 * e.asin(e.sqrt((1 - side * x) * HALF)))


def _acos_near_end(x: Terms) -> Number:
    side = _side(x)
    angle = 2 * e.asin(e.sqrt((1 - side * x) * HALF))
    return angle if side > 0 else arb.pi() - angle


def _acosh(x: Terms) -> Number:
    return e.log(x + e.sqrt(x * x - 1))


def _waves(x: Terms, even: list[Number], odd: list[Number]) -> tuple[Number, Number]:
    """Σ (-1)ʲ·evenⱼ/x²ʲ and Σ (-1)ʲ·oddⱼ/x²ʲ⁺¹."""
    inverse = reciprocal(_positive(x))
    step = -inverse * inverse
    return _series(x, step, even), inverse * _series(x, step, odd)


def _sine_and_cosine_integrals(x: Terms) -> tuple[Number, Number]:
    factorials = [math.factorial(j) for j in range(x.tail.order + 4)]
    f, h = (divide(part, x) for part in _waves(x, factorials[::2], factorials[1::2]))
    return arb.pi() / 2 - f * e.cos(x) - h * e.sin(x), f * e.sin(x) - h * e.cos(x)


def _hankel(order: Number, x: Terms) -> list[Number]:
    if not abs(order) < _HIGHEST_BESSEL_ORDER:
        raise NoExpansion("a Bessel function of so high an order is not expanded")
    coefficients: list[Number] = [1]
    for j in range(1, x.tail.order + 4 + int(magnitude(order).ceil().unique_fmpz())):
        coefficients.append(coefficients[-1] * (4 * order * order - (2 * j - 1) ** 2) * fmpq(1, 8 * j))
    return coefficients


def _bessel_j(order: Number, x: Terms) -> Number:
    coefficients = _hankel(order, x)
    p, q = _waves(x, coefficients[::2], coefficients[1::2])
    angle = x - arb.pi() * (order + HALF) / 2
    return e.power(x, -HALF) * (2 / arb.pi()).sqrt() * (p * e.cos(angle) - q * e.sin(angle))


def _bessel_k(order: Number, x: Terms) -> Number:
    series = _series(x, reciprocal(_positive(x)), _hankel(order, x))
    return e.power(x, -HALF) * (arb.pi() / 2).sqrt() * e.exp(-x) * series


def _bessel_i(order: Number, x: Terms) -> Number:
    if not order >= 0:
        raise NoExpansion("a Bessel function of negative order is not expanded")
    return x.within(e.exp(_positive(x)))


def _zeta(s: Terms) -> Number:
    if s.is_bounded:
        raise NoExpansion("ζ is not expanded here")
    _positive(s - 4)
    return 1 + e.power(2, -s) + s.within(2 * e.power(3, -s))


def in_parameter(function: Special, first: Any, *rest: Number) -> Number:
    """A function whose first argument is a germ."""
    if isinstance(first, Terms):
        if function is g.lowergamma:
            return _lower_gamma_in_order(first, *rest)
        if function is g.uppergamma:
            return g.gamma(first) - _lower_gamma_in_order(first, *rest)
        if function.head is sp.zeta and rest[0] == 1:
            return _zeta(first)
    raise NoExpansion(f"{function.name} is not expanded in its parameter")


AT_INFINITY: dict[Any, Callable[..., Number]] = {
    sp.sinh: lambda x: (e.exp(x) - e.exp(-x)) * HALF,
    sp.cosh: lambda x: (e.exp(x) + e.exp(-x)) * HALF,
    sp.tanh: _tanh,
    sp.atan: lambda x: _side(x) * arb.pi() / 2 - e.atan(reciprocal(x)),
    sp.asinh: lambda x: _side(x) * e.log(_side(x) * x + e.sqrt(x * x + 1)),
    sp.acosh: _acosh,
    sp.gamma: _gamma,
    sp.loggamma: _log_gamma,
    sp.polygamma: _polygamma,
    sp.uppergamma: _upper_gamma,
    sp.lowergamma: lambda a, x: g.gamma(_require_positive_order(a)) - _upper_gamma(a, x),
    sp.erf: lambda x: 1 - _erfc(x),
    sp.erfc: _erfc,
    NormalCDF: _normal_cdf,
    sp.Ei: lambda x: -_upper_gamma(0, -x),
    sp.expint: lambda order, x: _upper_gamma(1 - order, x) * e.power(x, order - 1),
    sp.Si: lambda x: _side(x) * _sine_and_cosine_integrals(_side(x) * x)[0],
    sp.Ci: lambda x: _sine_and_cosine_integrals(x)[1],
    sp.besselj: _bessel_j,
    sp.besselk: _bessel_k,
    sp.besseli: _bessel_i,
}

AT_SINGULAR_POINT: dict[Any, tuple[tuple[int, ...], Callable[..., Number]]] = {
    sp.asin: ((-1, 1), _asin_near_end),
    sp.acos: ((-1, 1), _acos_near_end),
    sp.acosh: ((1,), _acosh),
    sp.atanh: ((-1, 1), lambda x: (e.log(1 + x) - e.log(1 - x)) * HALF),
    sp.gamma: ((0,), lambda x: divide(g.gamma(x + 1), x)),
    sp.loggamma: ((0,), lambda x: g.loggamma(x + 1) - e.log(x)),
    sp.lowergamma: ((0,), _lower_gamma_near_zero),
    sp.uppergamma: ((0,), _upper_gamma_near_zero),
    sp.Ei: ((0,), _ei_near_zero),
    sp.expint: ((0,), lambda order, x: _upper_gamma_near_zero(1 - order, x) * e.power(x, order - 1)),
}
