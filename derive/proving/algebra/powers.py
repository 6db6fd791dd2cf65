"""Powers, roots, exponentials and logarithms.

A logarithm is split over the irreducible factors p of its argument, as log|p|, which needs no signs.
A power of a positive base is the exponential of a multiple of that.
"""

from fractions import Fraction

import sympy as sp
from flint import fmpz

from derive.model.variables import exact
from derive.proving.algebra.forms import Forms, Rule
from derive.proving.algebra.fractions import NoForm, Quotient
from derive.proving.requirements import whole
from derive.proving.signs.facts import SIGNS, is_whole
from derive.proving.trees import applied, relation, written

_FACTORED_BITS = 80
_HIGHEST_ROOT = 1000


def power(forms: Forms, base: Quotient, exponent: Quotient) -> Quotient:
    amount = exponent.rational
    if amount is not None and amount.denominator == 1:
        return base ** int(amount)
    if base.is_zero:
        return _power_of_zero(forms, exponent)
    if amount is not None:
        return forms.field.product(_root(forms, factor, times * amount) for factor, times in _sizes(base))
    signs = forms.context.signs(base.factored(), plainly=True)
    if signs == SIGNS["="]:
        return _power_of_zero(forms, exponent)
    if -1 not in signs:
        return forms.field.product(
            _power_of_size(forms, factor, exponent * times, may_vanish=0 in signs and times > 0)
            for factor, times in _sizes(base)
        )
    if forms.context.implies(whole(forms.key(exponent))):
        return _whole_power(forms, base, exponent, may_vanish=0 in signs)
    forms.ask(relation(forms.key(base), ">="))
    return forms.atom(sp.Pow, base, exponent)


def exponential(forms: Forms, exponent: Quotient) -> Quotient:
    return forms.field.product(_exponential(forms, *pair) for pair in forms.coordinates("exp", exponent))


def logarithm(forms: Forms, argument: Quotient) -> Quotient:
    """log|argument|, of an argument that is not 0."""
    if argument.is_zero:
        raise NoForm
    return sum((_logarithm(forms, factor) * times for factor, times in _sizes(argument)), forms.field.zero)


def absolute(forms: Forms, value: Quotient) -> Quotient:
    number, factors = value.factors()
    return abs(number) * forms.field.product(
        factor**times if times % 2 == 0 else _size(forms, factor) ** times for factor, times in factors
    )


def square_root(forms: Forms, value: Quotient) -> Quotient:
    return power(forms, value, forms.field.number(Fraction(1, 2)))


def alternating(forms: Forms, exponent: Quotient) -> Quotient:
    """(−1) to a whole power."""
    if not _has_whole_terms(forms, exponent):
        return _sign_atom(forms, exponent)
    result = forms.field.one
    for number, term in exponent.terms():
        if number % 2:  # n² is odd just if n is
            atoms = forms.field.product(map(forms.field.generator, term.indices))
            result *= _sign_atom(forms, atoms) if term.indices else -1
    return result


def _sign_atom(forms: Forms, exponent: Quotient) -> Quotient:
    return forms.field.atom(written(sp.Pow, sp.S.NegativeOne, forms.key(exponent)), (2, forms.field.one))


def _has_whole_terms(forms: Forms, exponent: Quotient) -> bool:
    atoms_are_whole = all(is_whole(forms.field.atoms[index]) for index in exponent.indices)
    return (
        atoms_are_whole and exponent.bottom.is_one() and all(n.denominator == 1 for n, _ in exponent.terms())
    )


def _sizes(value: Quotient) -> list[tuple[Quotient, int]]:
    """Primes and irreducible polynomials, whose powers multiply to ±value."""
    number, factors = value.factors()
    for part, side in ((abs(number.numerator), 1), (number.denominator, -1)):
        size = fmpz(part)
        primes = size.factor() if size.bit_length() <= _FACTORED_BITS else size.factor_smooth(16)
        factors += [(value.field.number(int(prime)), side * int(times)) for prime, times in primes]
    return factors


def _size(forms: Forms, factor: Quotient) -> Quotient:
    if factor.index in forms.roots or factor.index in forms.exponents:
        return factor
    signs = forms.signs(factor)
    if not {-1, 1} <= signs:
        return -factor if -1 in signs else factor
    forms.ask(relation(forms.key(factor), ">="))
    atom = forms.field.atom(forms.call(sp.Abs, factor), (2, factor**2))
    forms.roots[min(atom.indices)] = (factor, 1)
    return atom


def _root(forms: Forms, factor: Quotient, amount: Fraction) -> Quotient:
    """|factor| to a rational power."""
    if factor.index in forms.exponents:
        return exponential(forms, forms.exponents[factor.index] * amount)
    if factor.index in forms.roots:
        inner, degree = forms.roots[factor.index]
        return _root(forms, inner, amount / degree)
    times, rest = divmod(amount, 1)
    if not rest:
        return factor**times if times % 2 == 0 else _size(forms, factor) ** times
    size = _size(forms, factor)
    unit, count = forms.unit(("root", forms.key(factor)), rest)
    if unit.denominator > _HIGHEST_ROOT:
        raise NoForm
    atom = forms.field.atom(written(sp.Pow, forms.key(size), exact(unit)), (unit.denominator, size))
    forms.roots[min(atom.indices)] = (factor, unit.denominator)
    return size**times * atom**count


def _logarithm(forms: Forms, factor: Quotient) -> Quotient:
    if factor.index in forms.exponents:
        return forms.exponents[factor.index]
    if factor.index in forms.roots:
        inner, degree = forms.roots[factor.index]
        return _logarithm(forms, inner) / degree
    atom = forms.field.atoms.get(factor.index, sp.S.Zero) if factor.index is not None else sp.S.Zero
    if isinstance(atom, sp.LambertW):  # W·e^W = x
        return logarithm(forms, forms.of(atom.args[0])) - factor
    if (twin := _conjugate(forms, factor)) is not None:
        return logarithm(forms, factor * twin) - logarithm(forms, twin)
    result = forms.atom(sp.log, _size(forms, factor))
    forms.logarithms[min(result.indices)] = factor
    return result


def _conjugate(forms: Forms, factor: Quotient) -> Quotient | None:
    """a − b√c, if the factor is a + b√c and the logarithm of the former is an atom already."""
    for index in factor.indices:
        if forms.roots.get(index, (None, 0))[1] == 2:
            twin = 2 * factor.coefficients(index)[0] - factor
            if any(known.equals(twin) or known.equals(-twin) for known in forms.logarithms.values()):
                return twin if index not in (factor * twin).indices else None
    return None


def _exponential(forms: Forms, term: Quotient, amount: Fraction) -> Quotient:
    if term.index in forms.logarithms:
        return _root(forms, forms.logarithms[term.index], amount)
    key = forms.key(term)
    if isinstance(key, sp.LambertW) and 0 not in forms.signs(term):
        return power(forms, forms.of(key.args[0]) / term, forms.field.number(amount))
    unit, count = forms.unit(("exp", key), amount)
    atom = forms.field.atom(_as_power(forms, term * unit))
    forms.exponents[min(atom.indices)] = term * unit
    return atom**count


def _as_power(forms: Forms, exponent: Quotient) -> sp.Expr:
    """e^(a log b) as people write it: bᵃ."""
    for index in exponent.indices:
        if index in forms.logarithms:
            rest = exponent / forms.field.generator(index)
            if index not in rest.indices:
                return written(sp.Pow, forms.field.atoms[index].args[0], rest.expanded())
    return applied(sp.exp, [exponent.expanded()])


def _power_of_zero(forms: Forms, exponent: Quotient) -> Quotient:
    signs = forms.signs(exponent) - {-1}
    if len(signs) == 1:
        return forms.field.number(int(0 in signs))
    forms.ask(relation(forms.key(exponent), "="))
    return forms.atom(sp.Pow, forms.field.zero, exponent)


def _power_of_size(forms: Forms, factor: Quotient, exponent: Quotient, *, may_vanish: bool) -> Quotient:
    if may_vanish and 0 in forms.signs(factor):
        return _vanishing_power(forms, _size(forms, factor), exponent)
    return exponential(forms, exponent * _logarithm(forms, factor))


def _vanishing_power(forms: Forms, base: Quotient, exponent: Quotient) -> Quotient:
    """Where the base may be 0, only whole steps up from an exponent that occurs are safe."""
    forms.ask(relation(forms.key(base), "="))
    lowest, steps = forms.shifted(("power", forms.key(base)), exponent, min)
    return forms.atom(sp.Pow, base, lowest) * base**steps


def _whole_power(forms: Forms, base: Quotient, exponent: Quotient, *, may_vanish: bool) -> Quotient:
    number, factors = base.factors()
    result = power(forms, forms.field.number(abs(number)), exponent)
    flips = int(number < 0)
    for factor, times in factors:
        signs = forms.signs(factor) - (set() if may_vanish and times > 0 else {0})
        if {-1, 1} <= signs and (times % 2 or 0 in signs):
            result *= _signed_power(forms, factor, exponent * times, may_vanish=0 in signs)
        else:
            flips += times * (-1 in signs)
            result *= _power_of_size(forms, factor, exponent * times, may_vanish=0 in signs)
    return result * alternating(forms, exponent) if flips % 2 else result


def _signed_power(forms: Forms, base: Quotient, exponent: Quotient, *, may_vanish: bool) -> Quotient:
    if may_vanish:
        return _vanishing_power(forms, base, exponent)
    forms.ask(relation(forms.key(base), ">"))
    if not _has_whole_terms(forms, exponent):
        return forms.atom(sp.Pow, base, exponent)
    return forms.field.product(
        (forms.atom(sp.Pow, base, term) if term.indices else base) ** int(number)
        for number, term in exponent.terms()
    )


def _hyperbolic(top: tuple[int, int, int], bottom: tuple[int, int, int]) -> Rule:
    """A quotient of combinations of eˣ, e⁻ˣ and 1."""

    def rule(forms: Forms, node: sp.Expr) -> Quotient:
        e = exponential(forms, forms.of(node.args[0]))
        above, below = (e * up + down / e + level for up, down, level in (top, bottom))
        return above / below

    return rule


def _area(argument: Rule, scale: Fraction) -> Rule:
    return lambda forms, node: logarithm(forms, argument(forms, forms.of(node.args[0]))) * scale


_SINH, _COSH, _TWO = (1, -1, 0), (1, 1, 0), (0, 0, 2)
RULES: dict[type, Rule] = {
    sp.Pow: lambda forms, node: power(forms, forms.of(node.base), forms.of(node.exp)),
    sp.exp: lambda forms, node: exponential(forms, forms.of(node.args[0])),
    type(sp.E): lambda forms, _: exponential(forms, forms.field.one),
    sp.log: lambda forms, node: logarithm(forms, forms.of(node.args[0])),
    sp.sinh: _hyperbolic(_SINH, _TWO),
    sp.cosh: _hyperbolic(_COSH, _TWO),
    sp.tanh: _hyperbolic(_SINH, _COSH),
    sp.coth: _hyperbolic(_COSH, _SINH),
    sp.sech: _hyperbolic(_TWO, _COSH),
    sp.csch: _hyperbolic(_TWO, _SINH),
    sp.asinh: _area(lambda forms, x: x + square_root(forms, x**2 + 1), Fraction(1)),
    sp.acosh: _area(lambda forms, x: x + square_root(forms, x**2 - 1), Fraction(1)),
    sp.atanh: _area(lambda _, x: (1 + x) / (1 - x), Fraction(1, 2)),
    sp.acoth: _area(lambda _, x: (x + 1) / (x - 1), Fraction(1, 2)),
}
