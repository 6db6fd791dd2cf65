"""Sines and cosines, as polynomials in those of independent angles; and the inverse functions."""

from collections.abc import Callable
from fractions import Fraction
from functools import reduce

import sympy as sp
from flint import fmpz_poly

from derive.model.variables import exact
from derive.proving.algebra.forms import Forms, Rule
from derive.proving.algebra.fractions import NoForm, Quotient
from derive.proving.algebra.powers import alternating, square_root
from derive.proving.signs.facts import SIGNS, is_whole
from derive.proving.trees import relation, written

Turn = tuple[Quotient, Quotient]
"""The cosine and sine of an angle."""

_HIGHEST_MULTIPLE = 200
_FINEST_DIVISION = 60


def turn(forms: Forms, angle: Quotient) -> Turn:
    result = forms.field.one, forms.field.zero
    for term, amount in forms.coordinates("angle", angle):
        result = _composed(result, _of_term(forms, term, amount))
    return result


def _composed(first: Turn, second: Turn) -> Turn:
    return first[0] * second[0] - first[1] * second[1], first[1] * second[0] + first[0] * second[1]


def _repeated(step: Turn, count: int) -> Turn:
    if abs(count) > _HIGHEST_MULTIPLE:
        raise NoForm
    result = step
    for _ in range(abs(count) - 1):
        result = _composed(result, step)
    return result[0], result[1] * (1 if count > 0 else -1)


def _of_term(forms: Forms, term: Quotient, amount: Fraction) -> Turn:
    key = forms.key(term)
    if key == sp.pi and amount.denominator in (1, 2, 3, 4, 5, 6, 8, 10, 12):
        known = sp.cos(sp.pi * exact(amount)), sp.sin(sp.pi * exact(amount))
        if not any(value.has(sp.cos, sp.sin) for value in known):
            return forms.of(known[0]), forms.of(known[1])
    if key == sp.pi and amount.denominator <= _FINEST_DIVISION:
        return _of_rational_turn(forms, amount)
    if amount.denominator == 1 and key.has(sp.pi) and is_whole(key / sp.pi):
        return alternating(forms, term * amount / forms.of(sp.pi)), forms.field.zero
    if isinstance(key, sp.atan | sp.asin) and amount.denominator <= 2:
        return _of_inverse(forms, key, amount)
    unit, count = forms.unit(("angle", key), amount)
    cosine = forms.atom(sp.cos, term * unit)
    return _repeated((cosine, forms.field.atom(forms.call(sp.sin, term * unit), (2, 1 - cosine**2))), count)


def _of_rational_turn(forms: Forms, amount: Fraction) -> Turn:
    """Both are Chebyshev polynomials in one cos(π/d), which is algebraic."""
    forms.unit("turn", Fraction(1, 2))
    unit, count = forms.unit("turn", amount % 2)
    if unit.denominator > _HIGHEST_MULTIPLE:
        raise NoForm
    node = written(sp.cos, sp.pi * exact(unit))
    is_new = not forms.field.has_atom(node)
    cosine = forms.field.atom(node)
    if is_new:
        forms.field.relate(cosine, _at(fmpz_poly.cos_minpoly(2 * unit.denominator), 2 * cosine))
    multiples = count, unit.denominator // 2 - count
    first, second = (_at(fmpz_poly.chebyshev_t(abs(multiple)), cosine) for multiple in multiples)
    return first, second


def _at(polynomial: fmpz_poly, x: Quotient) -> Quotient:
    return reduce(lambda value, number: value * x + int(number), reversed(polynomial.coeffs()), x.field.zero)


def _of_inverse(forms: Forms, angle: sp.Expr, amount: Fraction) -> Turn:
    x = forms.of(angle.args[0])
    cosine = square_root(forms, 1 - x**2 if isinstance(angle, sp.asin) else 1 / (1 + x**2))
    sine = x if isinstance(angle, sp.asin) else x * cosine
    if amount.denominator == 2:  # the angle is within ±π/2, so half of it has a positive cosine
        cosine = square_root(forms, (1 + cosine) / 2)
        sine = sine / (2 * cosine)
    return _repeated((cosine, sine), amount.numerator)


def _inverse(forms: Forms, head: type, x: Quotient) -> Quotient:
    if x.leads_negative:
        return -_inverse(forms, head, -x)
    known = head(forms.key(x)) if not forms.key(x).free_symbols else None
    if known is not None and (known / sp.pi).is_Rational:
        return forms.of(known)
    if head is sp.atan and not x.is_zero:
        twin = -1 / x if (1 / x).leads_negative else 1 / x
        if forms.field.has_atom(forms.call(head, twin)) and not twin.equals(x):
            signs = forms.signs(x)
            if signs in (SIGNS[">"], SIGNS["<"]):
                return forms.of(sp.pi) * Fraction(min(signs), 2) - _inverse(forms, head, 1 / x)
            forms.ask(relation(forms.key(x), ">"))
    return forms.atom(head, x)


def _ratio(pick: Callable[[Quotient, Quotient], Quotient]) -> Rule:
    return lambda forms, node: pick(*turn(forms, forms.of(node.args[0])))


def _arc(head: type) -> Rule:
    return lambda forms, node: _inverse(forms, head, forms.of(node.args[0]))


RULES: dict[type, Rule] = {
    sp.cos: _ratio(lambda cosine, _: cosine),
    sp.sin: _ratio(lambda _, sine: sine),
    sp.tan: _ratio(lambda cosine, sine: sine / cosine),
    sp.cot: _ratio(lambda cosine, sine: cosine / sine),
    sp.sec: _ratio(lambda cosine, _: 1 / cosine),
    sp.csc: _ratio(lambda _, sine: 1 / sine),
    sp.atan: _arc(sp.atan),
    sp.asin: _arc(sp.asin),
    sp.acos: lambda forms, node: forms.of(sp.pi) / 2 - _arc(sp.asin)(forms, node),
    sp.acot: lambda forms, node: forms.of(sp.pi) / 2 - _arc(sp.atan)(forms, node),
}
