"""The table of hypergeometric series with known sums (Abramowitz and Stegun, chapters 4 to 6, 9 and 15)."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass

import sympy as sp

from derive.proving.context import Context
from derive.proving.sums.cases import at_most, is_natural, is_whole, is_zero, known
from derive.proving.sums.growth import Growth
from derive.proving.sums.rational_functions import expanded, factored
from derive.proving.trees import written

ONE, HALF = sp.S.One, sp.S.Half


@dataclass(frozen=True)
class Series:
    """Σ z^j Π(a)ⱼ / Π(b)ⱼ over j ≥ 0, for a in `upper` and b in `lower`. A factor 1/j! is a lower 1."""

    upper: tuple[sp.Expr, ...]
    lower: tuple[sp.Expr, ...]
    z: sp.Expr

    def has(self, upper: list[sp.Expr | int], lower: list[sp.Expr | int]) -> bool:
        return Counter(self.upper) == Counter(upper) and Counter(self.lower) == Counter(lower)

    def besides_factorial(self, uppers: int) -> sp.Expr | None:
        """The c of a series with that many upper parameters, and the lower ones 1 and c."""
        if len(self.upper) != uppers or len(self.lower) != 2 or ONE not in self.lower:
            return None
        return self.lower[0] + self.lower[1] - 1

    def converges(self, context: Context) -> bool:
        order = sp.Integer(len(self.upper) - len(self.lower))
        return Growth(order, self.z, expanded(sp.Add(*self.upper) - sp.Add(*self.lower))).is_summable(context)


Found = tuple[str, sp.Expr] | None


def power(base: sp.Expr, exponent: sp.Expr) -> sp.Expr:
    return factored(base) ** expanded(exponent)


def signed_root(z: sp.Expr, context: Context) -> tuple[int, sp.Expr]:
    """A sign and a w with z = sign·w². Only even functions of w may use it."""
    square, rest = ONE, ONE
    for factor in sp.Mul.make_args(factored(z)):
        base, exponent = factor.as_base_exp()
        if exponent.is_Integer and exponent % 2 == 0:
            square *= base ** (exponent / 2)
        else:
            rest *= factor
    sign = 1 if at_most(0, rest, context) else -1
    return sign, square * sp.sqrt(sign * rest)


def _terminating(series: Series, context: Context) -> Found:
    if series.lower == (ONE,) and len(series.upper) == 1 and is_natural(-series.upper[0], context):
        return "binomial theorem", power(1 - series.z, -series.upper[0])
    c = series.besides_factorial(2)
    if c is None or not known(context, series.z, "=", 1):
        return None
    for a, b in (series.upper, series.upper[::-1]):
        if is_natural(-a, context) and (known(context, c, ">") or known(context, c - a, "<", 1)):
            return "Vandermonde's identity", sp.RisingFactorial(c - b, -a) / sp.RisingFactorial(c, -a)
    return None


def _exponential(series: Series, context: Context) -> Found:
    z = series.z
    if series.has([], [1]):
        return "exponential series", sp.exp(z)
    if series.has([1], [2, 2]) and not is_zero(z, context):
        size = z if known(context, z, ">") else -z if known(context, z, "<") else sp.Abs(z)
        return "exponential integral series", (sp.Ei(z) - sp.EulerGamma - sp.log(size)) / z
    return None


def _binomial(series: Series, context: Context) -> Found:
    if series.has([], []):
        return "geometric series", 1 / factored(1 - series.z)
    if series.lower == (ONE,) and len(series.upper) == 1:
        return "binomial series", power(1 - series.z, -series.upper[0])
    return None


def _logarithmic(series: Series, context: Context) -> Found:
    z, weight = series.z, len(series.upper)
    if weight == 0 or not series.has([1] * weight, [2] * weight) or is_zero(z, context):
        return None
    if weight == 1:
        return "logarithmic series", -sp.log(factored(1 - z)) / z
    return "polylogarithm series", sp.polylog(weight, z) / z


# Upper and lower parameters; then the name and the sum for z = w², and for z = −w².
_Even = tuple[str, Callable[[sp.Expr], sp.Expr]]
_EVEN: list[tuple[list[sp.Expr], list[sp.Expr], _Even | None, _Even | None]] = [
    (
        [HALF],
        [3 * HALF],
        ("logarithmic series", lambda w: sp.log((1 + w) / (1 - w)) / (2 * w)),
        ("arctangent series", lambda w: sp.atan(w) / w),
    ),
    (
        [HALF, HALF],
        [ONE, 3 * HALF],
        ("arcsine series", lambda w: sp.asin(w) / w),
        ("arcsine series", lambda w: sp.asinh(w) / w),
    ),
    (
        [ONE],
        [3 * HALF],
        ("arcsine series", lambda w: sp.asin(w) / (w * sp.sqrt(1 - w**2))),
        ("arcsine series", lambda w: sp.asinh(w) / (w * sp.sqrt(1 + w**2))),
    ),
    (
        [ONE, ONE],
        [3 * HALF, 2 * ONE],
        ("arcsine series", lambda w: (sp.asin(w) / w) ** 2),
        ("arcsine series", lambda w: (sp.asinh(w) / w) ** 2),
    ),
    (
        [HALF],
        [ONE, 3 * HALF],
        None,
        ("error function series", lambda w: sp.sqrt(sp.pi) * sp.erf(w) / (2 * w)),
    ),
    (
        [],
        [3 * HALF],
        ("error function series", lambda w: sp.sqrt(sp.pi) * sp.exp(w**2) * sp.erf(w) / (2 * w)),
        None,
    ),
    ([HALF], [ONE, 3 * HALF, 3 * HALF], None, ("sine integral series", lambda w: sp.Si(2 * w) / (2 * w))),
]


def _even(series: Series, context: Context) -> Found:
    for upper, lower, positive, negative in _EVEN:
        if series.has(upper, lower) and not is_zero(series.z, context):
            sign, w = signed_root(series.z, context)
            row = positive if sign > 0 else negative
            return row and (row[0], row[1](w))
    return None


def _bessel(series: Series, context: Context) -> Found:
    b = series.besides_factorial(0)
    if b is None or not known(context, b, ">") or (b not in (HALF, ONE) and is_zero(series.z, context)):
        return None
    sign, w = signed_root(series.z, context)
    if b.is_Rational and b.q == 2:
        even, odd = (sp.cosh, sp.sinh) if sign > 0 else (sp.cos, sp.sin)
        value, following = even(2 * w), odd(2 * w) / (2 * w)
        for c in (HALF + i for i in range(int(b))):  # the contiguous relation
            value, following = following, (value - following) * c * (c + 1) / series.z
        return f"{'hyperbolic ' * (sign > 0)}{'cosine' if b == HALF else 'sine'} series", value
    if not is_whole(b, context) and not known(context, w, ">"):
        w = sp.Abs(w)
    function = sp.besseli if sign > 0 else sp.besselj
    return "Bessel series", sp.gamma(b) * w ** (1 - b) * written(function, b - 1, 2 * w)


def _gauss(series: Series, context: Context) -> Found:
    c = series.besides_factorial(2)
    if c is None or not known(context, c, ">"):
        return None
    (a, b), z = series.upper, series.z
    if known(context, z, "=", 1) and known(context, c, ">", a) and known(context, c, ">", b):
        return "Gauss's sum", sp.gamma(c) * sp.gamma(c - a - b) / (sp.gamma(c - a) * sp.gamma(c - b))
    if expanded((a - b) ** 2) != HALF**2:
        return None
    root, twice = sp.sqrt(factored(1 - z)), expanded(a + b - HALF)
    if expanded(c - twice) == 1:
        return "Catalan series", (2 / (1 + root)) ** twice
    if expanded(c - twice) == 0:
        return "Catalan series", (2 / (1 + root)) ** (twice - 1) / root
    return None


def _incomplete_gamma(series: Series, context: Context) -> Found:
    z, name = series.z, "incomplete gamma series"
    if not series.upper and len(series.lower) == 1:
        (b,) = series.lower
        if not b.is_Integer and known(context, b, ">") and not at_most(z, 0, context):
            return name, 1 + z ** (1 - b) * sp.exp(z) * written(sp.lowergamma, b, z)
    c = series.besides_factorial(1)
    if c is not None and expanded(c - series.upper[0]) == 1 and known(context, c, ">", 1):
        return None if at_most(0, z, context) else (name, (c - 1) * (-z) ** (1 - c) * _lower(c - 1, -z))
    return None


def _lower(order: sp.Expr, x: sp.Expr) -> sp.Expr:
    return written(sp.lowergamma, order, x)


def _incomplete_beta(series: Series, context: Context) -> Found:
    if len(series.upper) != 1 or len(series.lower) != 1:
        return None
    (a,), (b,), z = series.upper, series.lower, series.z
    if b.is_Rational or not known(context, b, ">", 1):
        return None
    if known(context, z, "<") and known(context, a, "<", 1):
        x, second, extra = factored(z / (z - 1)), 1 - a, 1
    elif known(context, z, ">") and known(context, z, "<", 1) and known(context, a - b, ">", -1):
        x, second, extra = z, expanded(a - b + 1), 0
    else:
        return None
    integral = written(sp.betainc, b - 1, second, sp.S.Zero, x)
    return "incomplete beta series", (b - 1) * power(x, 1 - b) * power(1 - x, extra - second) * integral


_CONVERGENT = (_exponential, _binomial, _logarithmic, _even, _bessel, _gauss)


def look_up(series: Series, context: Context) -> Found:
    """The name and sum of a series that stops, or is proved to converge, if it is in the table."""
    if found := _terminating(series, context):
        return found
    if not series.converges(context):
        return None
    return next(filter(None, (row(series, context) for row in _CONVERGENT)), None)


def look_up_tail(series: Series, context: Context) -> Found:
    """The same for a series that starts in the middle of a known one, and needs an incomplete function."""
    stops = any(is_natural(-a, context) for a in series.upper)
    if stops or series.converges(context):
        return _incomplete_gamma(series, context) or _incomplete_beta(series, context)
    return None
