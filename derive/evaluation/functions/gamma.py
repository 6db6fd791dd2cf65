"""Γ and its family: factorials, binomials, ψ, and the incomplete gamma and beta functions."""

import math
from typing import Any

import sympy as sp
from flint import acb, arb, ctx, fmpq, fmpz

from derive.evaluation.functions.elementary import power, sqrt, whole_power
from derive.evaluation.functions.special import GammaPole, Range, Special, at
from derive.evaluation.numbers import (
    EXACT,
    HALF,
    REAL,
    Expansion,
    Number,
    divide,
    exact_bits,
    finite,
    is_zero,
    reciprocal,
    require_real,
    sign,
    tidy,
    whole,
)
from derive.evaluation.value import Imprecise, Undefined, Unevaluable

_LONGEST_PRODUCT = 2000


def _integer(x: fmpz) -> Number:
    return int(x) if x.bit_length() < 1024 else fmpq(x)


def _refuse_pole(x: Number) -> None:
    if x <= 0 and whole(x) is not None:
        raise GammaPole(f"the gamma function has a pole at {x}")


def _exact_gamma(x: Number) -> Number | None:
    _refuse_pole(x)
    if (n := whole(x)) is not None:
        return _integer(fmpz.fac_ui(n - 1)) if n * (n.bit_length() - 2) <= exact_bits() else None
    # FLINT is far quicker at simple fractions than at balls.
    return arb.gamma_fmpq(x) if x.q <= 6 and abs(x) < 1000 else None


def _gamma(x: Any) -> Any:
    if type(x) is arb and x.rad() > 0.125 and x > 2:
        return x.lower().gamma().union(x.upper().gamma())
    return x.gamma()


def _exact_polygamma(order: Number, x: Number) -> None:
    if whole(order) is None or order < 0:
        raise Unevaluable("conventions differ on a polygamma function whose order is not 0, 1, 2, …")
    if x <= 0 and whole(x) is not None:
        raise Undefined(f"the polygamma function has a pole at {x}")


def _polygamma(order: Any, x: Any) -> Any:
    if order == 0:
        return x.digamma()
    if not (order.is_exact() and order.real.is_integer() and order.real > 0):
        raise Unevaluable("conventions differ on a polygamma function whose order is not 0, 1, 2, …")
    value = acb(x).polygamma(acb(order))
    return value if type(x) is acb else value.real


def _lower_gamma(a: Any, x: Any) -> Any:
    if a.real <= 0:
        raise Unevaluable("conventions differ on the lower incomplete gamma function of an order ≤ 0")
    return x.gamma_lower(a) if a.real > 0 else arb.nan()


def _exact_upper_gamma(a: Number, x: Number) -> Number | None:
    if x == 0 and a <= 0:
        raise Undefined("the upper incomplete gamma function diverges at 0 for an order ≤ 0")
    return gamma(a) if x == 0 else None


def _whole_order_or_off_cut(a: acb, z: acb) -> bool:
    return z.imag != 0 or z.real > 0 or (a.imag == 0 and a.real.is_integer() and a.real > 0)


gamma = Special(sp.gamma, _gamma, _exact_gamma)
loggamma = Special(sp.loggamma, lambda x: x.lgamma(), at({1: 0, 2: 0}), Range(0))
polygamma = Special(sp.polygamma, _polygamma, _exact_polygamma)
lowergamma = Special(
    sp.lowergamma,
    _lower_gamma,
    lambda a, x: 0 if x == 0 and a > 0 else None,
    holomorphic=_whole_order_or_off_cut,
)
uppergamma = Special(
    sp.uppergamma, lambda a, x: x.gamma_upper(a), _exact_upper_gamma, holomorphic=_whole_order_or_off_cut
)


def log_gamma(x: Number) -> Number:
    if type(x) in REAL and x < 0 and gamma(x) > 0:
        return gamma(x).log()
    if type(x) in REAL and x < 0 and not gamma(x) < 0:
        raise Imprecise("the sign of Γ cannot be told")
    return loggamma(x)


def reciprocal_gamma(x: Number) -> Number:
    if type(x) is arb and x.rad() > 0.125 and x > 2:
        return finite(x.lower().rgamma().union(x.upper().rgamma()), "gamma")
    return reciprocal(gamma(x))


def factorial(x: Number) -> Number:
    return gamma(x + 1)


def double_factorial(x: Number) -> Number:
    n = whole(x)
    if isinstance(x, Expansion) and x.is_whole:
        half = x * HALF
        if half.is_whole or (half + HALF).is_whole:
            return power(2, half) * factorial(half) * (1 if half.is_whole else sqrt(2 / arb.pi()))
    if n is None or n < -1:
        raise Unevaluable("conventions differ on the double factorial of a number other than -1, 0, 1, …")
    half = (n + 1) // 2
    return tidy(whole_power(2, half) * (rising(HALF, half) if n % 2 else factorial(half)))


def _gamma_ratio(top: Number, *bottom: Number) -> Number:
    try:
        value = gamma(top)
        for x in bottom:
            value = tidy(value * reciprocal_gamma(x))
    except GammaPole:
        raise Unevaluable("conventions differ on a ratio of gamma functions at a pole") from None
    return value


def rising(x: Number, count: Number) -> Number:
    n = whole(count)
    if n is None:
        start = whole(x)
        if start is not None and start <= 0 and isinstance(count, Expansion) and count.is_whole:
            return _tail_binomial(-start, count)
        return _gamma_ratio(x + count, x)
    if n < 0:
        return reciprocal(rising(x + n, -n))
    if type(x) in EXACT:
        if (start := whole(x)) is not None and -n < start <= 0:
            return 0
        if n * (fmpq(x).height_bits() + n.bit_length()) > exact_bits():
            return _long_rising(x, n)
        if start is not None:
            return _integer(fmpz(start).rising(n))
    elif n > _LONGEST_PRODUCT:
        return _long_rising(x, n) if type(x) is arb else _gamma_ratio(x + n, x)
    return tidy(math.prod(x + i for i in range(n)))


def _long_rising(x: Number, n: int) -> Number:
    if x + n <= 1:
        return (-1) ** (n % 2) * _long_rising(1 - x - n, n)
    with ctx.extraprec(n.bit_length() + 8):
        return finite(arb(x).rising(arb(n)), "a rising factorial")


def falling(x: Number, count: Number) -> Number:
    return rising(x - count + 1, count)


def binomial(x: Number, count: Number) -> Number:
    n, k = whole(x), whole(count)
    if k is None and type(x) in REAL and isinstance(count, Expansion) and count.is_whole:
        return _tail_binomial(x, count)
    if k is None:
        return _gamma_ratio(x + 1, count + 1, x - count + 1)
    if k < 0:
        return 0
    if n is not None and n >= 0:
        k = min(k, n - k)
        if k < 0:
            return 0
        if min(n, k * n.bit_length()) <= exact_bits():
            return _integer(fmpz.bin_uiui(n, k)) if n < 1 << 60 else tidy(math.comb(n, k))
    return divide(falling(x, k), factorial(k))


def _tail_binomial(x: Number, count: Number) -> Number:
    """A constant over a whole number that grows without end: reflect, to keep Γ away from its poles."""
    if sign(count - x - 1) != 1:
        raise Imprecise("a binomial coefficient has not yet reached its tail")
    n = whole(x)
    if n is not None and n >= 0:
        return 0
    return power(-1, count) * _gamma_ratio(count - x, -x, count + 1)


def harmonic(x: Number, order: Number = 1) -> Number:
    n, m = whole(x), whole(order)
    if n is not None and n < 0:
        raise Unevaluable("conventions differ on a harmonic number of negative index")
    if n is not None and m is not None and n * (abs(m) + 1) <= exact_bits():
        return fmpq.harmonic(n) if m == 1 else tidy(sum(whole_power(k, -m) for k in range(1, n + 1)))
    if m == 1:
        return polygamma(0, x + 1) + arb.const_euler()
    if m is not None and m > 1:
        return divide((-1) ** m * (polygamma(m - 1, 1) - polygamma(m - 1, x + 1)), factorial(m - 1))
    s, start = arb(require_real(order, "a harmonic order")), arb(require_real(x + 1, "a harmonic index"))
    return finite(s.zeta() - s.zeta(start), "a harmonic number")


def beta(a: Number, b: Number | None = None) -> Number:
    b = a if b is None else b
    for x, y in ((a, b), (b, a)):
        n = whole(y)
        if n is not None and 0 < n < 50 and sign(x) == 1:
            return divide(factorial(n - 1), rising(x, n))
    return tidy(gamma(b) * _gamma_ratio(a, a + b))


def _lower_beta(a: Any, b: Any, x: Any) -> Any:
    if not a.real > 0:
        raise Unevaluable("the incomplete beta function needs a first parameter above 0")
    return x.beta_lower(a, b)


_beta_inside = Special(sp.betainc, _lower_beta, domain=Range(0, 1))


def incomplete_beta(a: Number, b: Number, low: Number, high: Number) -> Number:
    def from_zero(x: Number) -> Number:
        if is_zero(x) and sign(a) == 1:
            return 0
        if is_zero(x - 1) and sign(a) == sign(b) == 1:
            return beta(a, b)
        try:
            return _beta_inside(a, b, x)
        except Undefined:
            raise Unevaluable("the incomplete beta function needs limits between 0 and 1") from None

    return tidy(from_zero(high) - from_zero(low))


def root_two_pi() -> Number:
    return sqrt(2 * arb.pi())
