"""Powers, logarithms, and the trigonometric and hyperbolic functions."""

from typing import Any

import sympy as sp
from flint import acb, arb, ctx, fmpq, fmpz

from derive.evaluation.functions.special import Range, Special, at
from derive.evaluation.numbers import (
    EXACT,
    HALF,
    REAL,
    Number,
    divide,
    exact_bits,
    finite,
    is_wide,
    is_zero,
    outermost,
    reciprocal,
    sign,
    tidy,
    whole,
)
from derive.evaluation.value import Imprecise, Undefined, Unevaluable

_LARGEST_EXPONENT = arb(2) ** 300_000
_LARGEST_ROOT = 1 << 20
# Twice the sine of k·30°, where that is rational.
_DOUBLE_SINES = {0: 0, 1: 1, 3: 2, 5: 1, 6: 0, 7: -1, 9: -2, 11: -1}


def _exp(x: Any) -> Any:
    value = x.exp()
    if not value.is_finite() and x.real > _LARGEST_EXPONENT:
        raise Unevaluable("a number is too large: even its exponent has over 90,000 digits")
    return value


def _off_imaginary_cuts(z: acb) -> bool:
    return z.real != 0 or abs(z.imag) < 1


exp = Special(sp.exp, _exp, at({0: 1}), monotone=True)
log = Special(sp.log, lambda x: x.log(), at({1: 0}), Range(0), monotone=True)
sin = Special(sp.sin, lambda x: x.sin(), at({0: 0}))
cos = Special(sp.cos, lambda x: x.cos(), at({0: 1}))
tan = Special(sp.tan, lambda x: x.tan(), at({0: 0}))
sinh = Special(sp.sinh, lambda x: x.sinh(), at({0: 0}), monotone=True)
cosh = Special(sp.cosh, lambda x: x.cosh(), at({0: 1}))
tanh = Special(sp.tanh, lambda x: x.tanh(), at({0: 0}), monotone=True)
asin = Special(sp.asin, lambda x: x.asin(), at({0: 0}), Range(-1, 1, closed=True), monotone=True)
acos = Special(sp.acos, lambda x: x.acos(), at({1: 0}), Range(-1, 1, closed=True), monotone=True)
atan = Special(sp.atan, lambda x: x.atan(), at({0: 0}), monotone=True, holomorphic=_off_imaginary_cuts)
asinh = Special(sp.asinh, lambda x: x.asinh(), at({0: 0}), monotone=True, holomorphic=_off_imaginary_cuts)
acosh = Special(sp.acosh, lambda x: x.acosh(), at({1: 0}), Range(1, closed=True), monotone=True)
atanh = Special(sp.atanh, lambda x: x.atanh(), at({0: 0}), Range(-1, 1), monotone=True)


def acot(x: Number) -> Number:
    side = sign(x)
    if side == -1:
        raise Unevaluable("conventions differ on the arccotangent of a negative number")
    if side is None:
        raise Imprecise("the argument of acot cannot be told from 0")
    return atan(reciprocal(x)) if side else arb.pi() / 2


class SinPi:
    """The head of sin(πx), which SymPy lacks."""


def _exact_sin_pi(x: Number) -> Number:
    twelfth = whole(6 * x)
    if twelfth is not None and twelfth % 12 in _DOUBLE_SINES:
        return fmpq(_DOUBLE_SINES[twelfth % 12], 2)
    return arb.sin_pi_fmpq(fmpq(x))


sin_pi = Special(SinPi, lambda x: x.sin_pi(), _exact_sin_pi)


def cos_pi(x: Number) -> Number:
    return sin_pi(x + HALF)


def tan_pi(x: Number) -> Number:
    quarter = whole(4 * x)
    if quarter is not None and quarter % 2:
        return 2 - quarter % 4
    return divide(sin_pi(x), cos_pi(x))


def log_ratio(x: Number, base: Number) -> Number:
    """log x / log base, exact where it is a simple fraction, as ⌊log₂ 8⌋ needs."""
    ratio = divide(log(x), log(base))
    if type(x) in EXACT and type(base) in EXACT and type(ratio) is arb:
        twelfths = (12 * ratio).unique_fmpz()
        if twelfths is not None:
            guess = fmpq(twelfths, 12)
            if type(value := power(base, guess)) in EXACT and value == x:
                return guess
    return ratio


def sqrt(x: Number) -> Number:
    return power(x, HALF)


def power(base: Number, exponent: Number) -> Number:
    if (count := whole(exponent)) is not None:
        return whole_power(base, count)
    if type(base) in REAL and type(exponent) in REAL:
        return _real_power(base, exponent)
    if expansion := outermost(exponent, base):
        return exponent.exponential(base) if expansion is exponent else base.power(exponent)
    if is_zero(base) and sign(exponent) == 1:
        return 0
    if type(base) is acb and type(exponent) is fmpq and exponent.q == 2:
        return whole_power(finite(base.sqrt(analytic=True), "a root"), int(exponent.p))
    return exp(exponent * log(base if type(base) is acb else acb(base)))


def reciprocal_power(base: Number, exponent: Number) -> Number:
    return power(base, -exponent) if _is_positive(base) else reciprocal(power(base, exponent))


def _is_positive(x: Number) -> bool:
    return (type(x) in REAL or type(x) is acb) and sign(x) == 1


def whole_power(base: Number, count: int) -> Number:
    if count < 0:
        return whole_power(reciprocal(base), -count)
    if count < 2:
        return base if count else 1
    kind = type(base)
    if kind in EXACT:
        size = count * (base.bit_length() if kind is int else base.height_bits())
        if size < 1024:
            return base**count
        if size <= exact_bits():
            return fmpq(base) ** count
        if base == 0 or abs(base) == 1:
            return base ** (2 - count % 2)
        with ctx.extraprec(min(count.bit_length(), 4 * ctx.prec)):
            return _ball_power(arb(base), count)
    if kind is arb and is_wide(base):
        low, high = (base.lower(), base.upper()) if count % 2 else (base.abs_lower(), base.abs_upper())
        return _ball_power(low, count).union(_ball_power(high, count))
    return _ball_power(base, count) if kind is arb or kind is acb else base.power(count)


def _ball_power(base: Any, count: int) -> Any:
    if type(base) is arb and count.bit_length() > 60 and base < 0:
        return (-1) ** (count % 2) * _ball_power(-base, count)
    return finite(base**count, "a power")


def _real_power(base: Number, exponent: Number) -> Number:
    if base > 0:
        return _positive_power(base, exponent)
    if base < 0:
        if type(exponent) is fmpq and exponent.q % 2 == 0:
            raise Undefined("an even root of a negative number")
        if type(exponent) is arb and exponent.contains_integer():
            raise Imprecise("the power of a negative number cannot be told from a whole number")
        raise Unevaluable("conventions differ on a fractional power of a negative number")
    if base == 0 and exponent < 0:
        raise Undefined("division by zero")
    if base >= 0 and exponent > 0:
        return 0 if base == 0 else _positive_power(base.upper(), exponent).union(arb(0))
    raise Imprecise("the base of a power cannot be told from 0")


def _positive_power(base: Number, exponent: Number) -> Number:
    if type(base) in EXACT:
        if base == 1:
            return 1
        if type(exponent) is fmpq and (root := _exact_root(fmpq(base), exponent.q)) is not None:
            return whole_power(root, int(exponent.p))
        base = arb(base)
    if is_wide(base) and (low := base.lower()) > 0:
        return _positive_power(low, exponent).union(_positive_power(base.upper(), exponent))
    if type(exponent) is fmpq and exponent.q == 2:
        return whole_power(base.sqrt(), int(exponent.p))
    return arb(exp(tidy(exponent * log(base))))


def _exact_root(x: fmpq, degree: fmpz) -> fmpq | None:
    if degree > min(x.height_bits(), _LARGEST_ROOT):
        return None
    root = fmpq(x.p.root(int(degree)), x.q.root(int(degree)))
    return root if root ** int(degree) == x else None


def odd_root(x: Number, degree: Number) -> Number:
    side = sign(x)
    if side is not None:
        return tidy(side * power(side * x, reciprocal(degree))) if side else 0
    if type(x) is not arb:
        raise Imprecise("an odd root is not smooth at 0")
    return arb(odd_root(x.lower(), degree)).union(arb(odd_root(x.upper(), degree)))
