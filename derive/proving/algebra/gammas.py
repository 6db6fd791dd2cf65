"""Gamma functions, factorials and binomial coefficients, all in terms of 1/Γ.

As 1/Γ is entire, 1/Γ(z) = z/Γ(z + 1) holds with no exception: also at the edges of Pascal's triangle.
"""

import math
from fractions import Fraction

import sympy as sp

from derive.proving.algebra.forms import Forms, Revised, Rule
from derive.proving.algebra.fractions import NoForm, Quotient
from derive.proving.algebra.powers import alternating, logarithm, power, square_root
from derive.proving.algebra.trigonometric import turn
from derive.proving.requirements import fractional, whole
from derive.proving.signs.facts import SIGNS, is_whole
from derive.proving.trees import relation

_LONGEST_PRODUCT = 400
_LARGEST_FACTORIAL = 20_000
_MULTIPLES = (2, 3, 4)
HALF = Fraction(1, 2)


class ReciprocalGamma(sp.Function):
    """1/Γ, which is 0 at the poles of Γ. It stays inside normal forms."""

    is_real = True


def reciprocal_gamma(forms: Forms, z: Quotient) -> Quotient:
    number = z.rational
    if number is not None and number.denominator == 1 and number <= _LARGEST_FACTORIAL:
        return forms.field.number(Fraction(1, math.factorial(int(number) - 1)) if number > 0 else 0)
    if number is not None and number.denominator == 2 and abs(number) < _LONGEST_PRODUCT:
        return 1 / (rising(forms.field.number(HALF), int(number - HALF)) * root_pi(forms))
    if number is not None and number.denominator in (6, 10):  # by duplication, to odd denominators
        scale = root_pi(forms) * power(forms, forms.field.number(2), 1 - 2 * z)
        return reciprocal_gamma(forms, 2 * z) / (scale * reciprocal_gamma(forms, z + HALF))
    if is_whole(forms.key(z)) and 1 not in forms.signs(z):
        return forms.field.zero
    top, steps = forms.shifted("gamma", z, max)
    return rising(z, -steps) * _at_top(forms, top)


def gamma(forms: Forms, z: Quotient) -> Quotient:
    return 1 / reciprocal_gamma(forms, z)


def root_pi(forms: Forms) -> Quotient:
    return square_root(forms, forms.of(sp.pi))


def rising(x: Quotient, count: int) -> Quotient:
    if abs(count) > _LONGEST_PRODUCT:
        raise NoForm
    return x.field.product(x + step for step in range(count)) if count >= 0 else 1 / rising(x + count, -count)


def divisor(forms: Forms, name: str, z: Quotient) -> int | None:
    """m, if the function is also used near z/m, so that its multiplication formula would help."""
    core = z - z.constant_term
    if core.is_zero:
        return None
    if (name, forms.key(core)) not in forms.choices.met:
        forms.choices.met.add((name, forms.key(core)))
        if any((name, forms.key(core * m)) in forms.choices.met for m in _MULTIPLES):
            raise Revised
    return next((m for m in _MULTIPLES if (name, forms.key(core / m)) in forms.choices.met), None)


def _at_top(forms: Forms, z: Quotient) -> Quotient:
    pi = forms.of(sp.pi)
    if m := divisor(forms, "gamma", z):
        scale = power(forms, 2 * pi, forms.field.number(Fraction(m - 1, 2)))
        scale *= power(forms, forms.field.number(m), HALF - z)
        return scale * forms.field.product(reciprocal_gamma(forms, (z + j) / m) for j in range(m))
    mine, mirror = (forms.key(each - math.floor(each.constant_term)) for each in (z, -z))
    families = list(forms.choices.offsets)
    if ("gamma", mirror) in families[: families.index(("gamma", mine))] and _is_off_poles(forms, 1 - z):
        return turn(forms, pi * z)[1] / (pi * reciprocal_gamma(forms, 1 - z))
    if _is_off_poles(forms, z):
        return forms.field.atom(1 / forms.call(sp.gamma, z))
    if is_whole(forms.key(z)):
        forms.ask(relation(forms.key(z), ">"))
    return forms.atom(ReciprocalGamma, z)


def _is_off_poles(forms: Forms, z: Quotient) -> bool:
    key = forms.key(z)
    return forms.signs(z) == SIGNS[">"] or (not is_whole(key) and forms.context.implies(fractional(key)))


def binomial(forms: Forms, x: Quotient, k: Quotient) -> Quotient:
    count = k.rational
    if count is not None and count.denominator == 1 and count <= _LONGEST_PRODUCT:
        return rising(x - count + 1, int(count)) / math.factorial(int(count)) if count >= 0 else k.field.zero
    if _is_off_poles(forms, x + 1):
        return reciprocal_gamma(forms, k + 1) * reciprocal_gamma(forms, x - k + 1) * gamma(forms, x + 1)
    if forms.context.implies(whole(forms.key(k))):
        if forms.signs(k) == SIGNS["<"]:
            return forms.field.zero
        if forms.signs(k - x) == SIGNS[">"]:
            return alternating(forms, k) * binomial(forms, k - x - 1, k)
        if -1 in forms.signs(k):
            forms.ask(relation(forms.key(k), ">="))
    forms.ask(relation(forms.key(x), ">", -1))
    return forms.atom(sp.binomial, x, k)


def _rising_factorial(forms: Forms, x: Quotient, k: Quotient) -> Quotient:
    count = k.rational
    if count is not None and count.denominator == 1 and abs(count) <= _LONGEST_PRODUCT:
        return rising(x, int(count))
    if _is_off_poles(forms, x + k):
        return reciprocal_gamma(forms, x) * gamma(forms, x + k)
    if forms.context.implies(whole(forms.key(k))) and -1 not in forms.signs(k):
        return alternating(forms, k) * gamma(forms, k + 1) * binomial(forms, -x, k)
    return forms.atom(sp.RisingFactorial, x, k)


def _double_factorial(forms: Forms, n: Quotient) -> Quotient:
    even = power(forms, forms.field.number(2), n / 2) * gamma(forms, n / 2 + 1)
    if forms.context.implies(whole(forms.key(n / 2))):
        return even
    if forms.context.implies(whole(forms.key((n + 1) / 2))):
        return even * square_root(forms, 2 / forms.of(sp.pi))
    return forms.atom(sp.factorial2, n)


def beta(forms: Forms, a: Quotient, b: Quotient) -> Quotient:
    return gamma(forms, a) * gamma(forms, b) * reciprocal_gamma(forms, a + b)


def of_forms(function: Rule) -> Rule:
    """The rule that hands `function` the forms of a node's arguments."""
    return lambda forms, node: function(forms, *map(forms.of, node.args))


RULES: dict[type, Rule] = {
    ReciprocalGamma: of_forms(reciprocal_gamma),
    sp.gamma: of_forms(gamma),
    sp.factorial: of_forms(lambda forms, n: gamma(forms, n + 1)),
    sp.factorial2: of_forms(_double_factorial),
    sp.loggamma: of_forms(lambda forms, z: logarithm(forms, gamma(forms, z))),
    sp.beta: of_forms(beta),
    sp.binomial: of_forms(binomial),
    sp.RisingFactorial: of_forms(_rising_factorial),
    sp.FallingFactorial: of_forms(lambda forms, x, k: _rising_factorial(forms, x - k + 1, k)),
}
