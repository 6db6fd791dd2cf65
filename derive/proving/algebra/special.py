"""Error functions, polygamma and zeta functions, and incomplete gamma and beta functions."""

import math
from fractions import Fraction

import sympy as sp

from derive.model.functions import NormalCDF, NormalPDF
from derive.model.variables import exact
from derive.proving.algebra.forms import Forms, Rule
from derive.proving.algebra.fractions import NoForm, Quotient
from derive.proving.algebra.gammas import HALF, beta, divisor, gamma, of_forms, root_pi
from derive.proving.algebra.powers import exponential, logarithm, power, square_root
from derive.proving.algebra.trigonometric import turn
from derive.proving.requirements import fractional
from derive.proving.signs.facts import SIGNS
from derive.proving.trees import applied

_LONGEST_SHIFT = 400


def _natural(form: Quotient) -> int | None:
    number = form.rational
    return int(number) if number is not None and number.denominator == 1 and 0 <= number <= 100 else None


def _odd(head: type, forms: Forms, x: Quotient) -> Quotient:
    if x.is_zero:
        return x
    return -forms.atom(head, -x) if x.leads_negative else forms.atom(head, x)


def _erf(forms: Forms, x: Quotient) -> Quotient:
    if x.leads_negative:
        return -_erf(forms, -x)
    key = forms.key(x)
    return forms.of(key.args[0]) if isinstance(key, sp.erfinv) else _odd(sp.erf, forms, x)


def _erfinv(forms: Forms, x: Quotient) -> Quotient:
    if x.leads_negative:
        return -_erfinv(forms, -x)
    key = forms.key(x)
    return forms.of(key.args[0]) if isinstance(key, sp.erf) else _odd(sp.erfinv, forms, x)


def _normal_cdf(forms: Forms, x: Quotient) -> Quotient:
    return (1 + _erf(forms, x / square_root(forms, forms.field.number(2)))) / 2


def _polygamma(forms: Forms, order: Quotient, z: Quotient) -> Quotient:
    m, number = _natural(order), z.rational
    if m is None:
        return forms.atom(sp.polygamma, order, z)
    if number is not None and abs(number) <= _LONGEST_SHIFT:
        steps = math.ceil(number) - 1
        base = z - steps
    else:
        base, steps = forms.shifted(("polygamma", m), z, min)
    between = sum(((base + j) ** (-m - 1) for j in range(min(steps, 0), max(steps, 0))), forms.field.zero)
    return _polygamma_at_base(forms, m, base) + between * ((-1) ** (m + (steps < 0)) * math.factorial(m))


def _polygamma_at_base(forms: Forms, m: int, z: Quotient) -> Quotient:
    order = forms.field.number(m)
    if z.rational in (1, HALF) and m:
        scale = 1 if z.rational == 1 else 2 ** (m + 1) - 1
        return _zeta(forms, order + 1) * (scale * (-1) ** (m + 1) * math.factorial(m))
    if z.rational is not None and not m and z.rational.denominator <= 6:
        known = applied(sp.polygamma, [sp.S.Zero, exact(z.rational)])
        if not known.has(sp.polygamma):
            return forms.of(known)
    if (times := divisor(forms, f"polygamma {m}", z)) and forms.signs(z) == SIGNS[">"]:
        total = sum((_polygamma(forms, order, (z + j) / times) for j in range(times)), forms.field.zero)
        return total / times ** (m + 1) + (0 if m else logarithm(forms, forms.field.number(times)))
    mine, mirror = ((("polygamma", m), forms.key(each - math.floor(each.constant_term))) for each in (z, -z))
    families = list(forms.choices.offsets)
    is_mirrored = mine in families and mirror in families[: families.index(mine)]
    if m <= 1 and is_mirrored and forms.context.implies(fractional(forms.key(z))):
        pi = forms.of(sp.pi)
        cosine, sine = turn(forms, pi * z)
        other = _polygamma(forms, order, 1 - z)
        return (pi / sine) ** 2 - other if m else other - pi * cosine / sine
    return forms.atom(sp.polygamma, order, z)


def _zeta(forms: Forms, s: Quotient, shift: Quotient | None = None) -> Quotient:
    if shift is None or shift.rational == 1:
        known = applied(sp.zeta, [exact(s.rational)]) if s.rational is not None else None
        return forms.atom(sp.zeta, s) if known is None or known.has(sp.zeta) else forms.of(known)
    if (n := _natural(s)) is not None and n >= 2:
        return _polygamma(forms, s - 1, shift) * Fraction((-1) ** n, math.factorial(n - 1))
    base, steps = forms.shifted(("zeta", forms.key(s)), shift, min)
    start = _zeta(forms, s) if base.rational == 1 else forms.atom(sp.zeta, s, base)
    return start - sum((power(forms, base + j, -s) for j in range(steps)), forms.field.zero)


def _harmonic(forms: Forms, n: Quotient, order: Quotient | None = None) -> Quotient:
    if order is None or order.rational == 1:
        return _polygamma(forms, forms.field.zero, n + 1) + forms.of(sp.EulerGamma)
    if (_natural(order) or 0) >= 2:
        return _zeta(forms, order) - _zeta(forms, order, n + 1)
    base, steps = (
        (n * 0, _natural(n))
        if _natural(n) is not None
        else forms.shifted(("harmonic", forms.key(order)), n, min)
    )
    start = base if base.is_zero else forms.atom(sp.harmonic, base, order)
    return sum((power(forms, base + j + 1, -order) for j in range(steps or 0)), start)


def _upper_gamma(forms: Forms, a: Quotient, x: Quotient) -> Quotient:
    """By Γ(a + 1, x) = a·Γ(a, x) + xᵃe⁻ˣ."""
    if x.is_zero:
        return gamma(forms, a)
    number, decay = a.rational, exponential(forms, -x)
    if number is None or number.denominator > 2:
        base, steps = forms.shifted(("uppergamma", forms.key(x)), a, min)
        value = forms.atom(sp.uppergamma, base, x)
    elif number.denominator == 2:
        base, steps = forms.field.number(HALF), int(number - HALF)
        value = root_pi(forms) * (1 - _erf(forms, square_root(forms, x)))
    elif number > 0:
        base, steps, value = forms.field.one, int(number) - 1, decay
    else:
        base, steps, value = forms.field.zero, int(number), -forms.atom(sp.Ei, -x)
    if abs(steps) > _LONGEST_SHIFT:
        raise NoForm
    for j in range(steps):
        value = (base + j) * value + power(forms, x, base + j) * decay
    for j in range(-1, steps - 1, -1):
        value = (value - power(forms, x, base + j) * decay) / (base + j)
    return value


def _expint(forms: Forms, order: Quotient, x: Quotient) -> Quotient:
    if forms.signs(x) == SIGNS[">"]:
        return power(forms, x, order - 1) * _upper_gamma(forms, 1 - order, x)
    return 1 / (order - 1) if x.is_zero else forms.atom(sp.expint, order, x)


def _incomplete_beta(forms: Forms, a: Quotient, b: Quotient, x: Quotient) -> Quotient:
    """The integral from 0 to x, for a, b > 0."""
    if x.rational in (0, 1):
        return x * beta(forms, a, b)
    ends = [("betainc", forms.key(end)) for end in (x, 1 - x)]
    if ends[1] in forms.choices.met and ends[0] not in forms.choices.met:
        return beta(forms, a, b) - _incomplete_beta(forms, b, a, 1 - x)
    forms.choices.met.add(ends[0])
    (a, a_steps), (b, b_steps) = (
        (forms.field.one, n - 1) if (n := _natural(each)) else forms.shifted((name, ends[0]), each, min)
        for name, each in (("a", a), ("b", b))
    )
    if a.rational == 1 or b.rational == 1:
        value = (1 - power(forms, 1 - x, b)) / b if a.rational == 1 else power(forms, x, a) / a
    else:
        value = forms.atom(sp.betainc, a, b, forms.field.zero, x)
    for step in range(a_steps + b_steps):
        edge = power(forms, x, a) * power(forms, 1 - x, b)
        value = (a * value - edge if step < a_steps else b * value + edge) / (a + b)
        a, b = (a + 1, b) if step < a_steps else (a, b + 1)
    return value


def _betainc(forms: Forms, a: Quotient, b: Quotient, low: Quotient, high: Quotient) -> Quotient:
    if not forms.signs(a) == forms.signs(b) == SIGNS[">"]:
        return forms.atom(sp.betainc, a, b, low, high)
    return _incomplete_beta(forms, a, b, high) - _incomplete_beta(forms, a, b, low)


def _polylog(forms: Forms, order: Quotient, x: Quotient) -> Quotient:
    if x.is_zero or x.rational == 1:
        return x if x.is_zero else _zeta(forms, order)
    if order.rational in (0, 1):
        return -logarithm(forms, 1 - x) if order.rational else x / (1 - x)
    if x.rational == -1 and (_natural(order) or 0) >= 2:
        return (power(forms, forms.field.number(2), 1 - order) - 1) * _zeta(forms, order)
    return forms.atom(sp.polylog, order, x)


def _bessel(head: type, across: int, back: int) -> Rule:
    """By f(ν + 1) = across·(2ν/x)·f(ν) + back·f(ν − 1)."""

    def at(forms: Forms, order: Quotient, x: Quotient) -> Quotient:
        base, steps = forms.shifted((head, forms.key(x)), order, min)
        if steps < 2 or 0 in forms.signs(x):
            return forms.atom(head, order, x)
        before, value = forms.atom(head, base, x), forms.atom(head, base + 1, x)
        for j in range(1, steps):
            before, value = value, value * (base + j) * (2 * across) / x + before * back
        return value

    return of_forms(at)


RULES: dict[type, Rule] = {
    sp.erf: of_forms(_erf),
    sp.erfc: of_forms(lambda forms, x: 1 - _erf(forms, x)),
    sp.erfinv: of_forms(_erfinv),
    NormalCDF: of_forms(_normal_cdf),
    NormalPDF: lambda forms, node: forms.of(node.spelled_out()),
    sp.Si: of_forms(lambda forms, x: _odd(sp.Si, forms, x)),
    sp.polygamma: of_forms(_polygamma),
    sp.zeta: of_forms(_zeta),
    sp.harmonic: of_forms(_harmonic),
    sp.polylog: of_forms(_polylog),
    sp.uppergamma: of_forms(_upper_gamma),
    sp.lowergamma: of_forms(lambda forms, a, x: gamma(forms, a) - _upper_gamma(forms, a, x)),
    sp.expint: of_forms(_expint),
    sp.betainc: of_forms(_betainc),
    sp.betainc_regularized: of_forms(lambda forms, *args: _betainc(forms, *args) / beta(forms, *args[:2])),
    sp.besseli: _bessel(sp.besseli, -1, 1),
    sp.besselj: _bessel(sp.besselj, 1, -1),
    sp.besselk: _bessel(sp.besselk, 1, 1),
}
