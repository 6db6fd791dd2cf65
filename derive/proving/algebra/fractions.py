"""Quotients of polynomials in atoms, on FLINT. Some atoms, such as roots, obey a relation."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from fractions import Fraction

import sympy as sp
from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from derive.proving.trees import applied

# FLINT cannot be interrupted, so sizes are refused beforehand.
_MOST_PRODUCTS = 30_000_000
_MOST_TERMS = 400_000
_HIGHEST_DEGREE = 20_000
_MOST_BITS = 4_000_000
_MOST_TERMS_FACTORED = 2_000
_HIGHEST_DEGREE_FACTORED = 120


class NoForm(Exception):
    """The expression is too large, or is nowhere defined."""


class Crowded(Exception):
    """More atoms are needed than the field was made for."""


class Field:
    def __init__(self, size: int) -> None:
        self.ring = fmpq_mpoly_ctx.get(("g", size), "lex")
        self._size = size
        # Later atoms come first in the term order, so that a relation rewrites an atom by earlier ones.
        self.atoms: dict[int, sp.Expr] = {}
        self.relations: dict[int, tuple[int, fmpq_mpoly]] = {}
        self._by_expr: dict[sp.Expr, Quotient] = {}
        self.zero, self.one = self.number(0), self.number(1)

    def number(self, value: Fraction | int) -> Quotient:
        return Quotient(
            self, self.ring.constant(fmpq(value.numerator, value.denominator)), self.ring.constant(1)
        )

    def polynomial(self, top: fmpq_mpoly) -> Quotient:
        return Quotient(self, top, self.one.top)

    def atom(self, expr: sp.Expr, power: tuple[int, Quotient] | None = None) -> Quotient:
        """The atom that stands for `expr`. `power` is (d, p) if its d-th power is the polynomial p."""
        if expr not in self._by_expr:
            index = self._size - 1 - len(self.atoms)
            if index < 0:
                raise Crowded
            self.atoms[index] = expr
            self._by_expr[expr] = self.polynomial(self.ring.gen(index))
            if power:
                self.relate(self._by_expr[expr], self._by_expr[expr] ** power[0] - power[1])
        return self._by_expr[expr]

    def relate(self, atom: Quotient, zero: Quotient) -> None:
        """Note that a polynomial in the atom, with numeric leading coefficient, and in earlier atoms is 0."""
        index = min(atom.indices)
        self.relations[index] = (zero.top.degrees()[index], zero.top)

    def has_atom(self, expr: sp.Expr) -> bool:
        return expr in self._by_expr

    def generator(self, index: int) -> Quotient:
        return self._by_expr[self.atoms[index]]

    def product(self, factors: Iterable[Quotient]) -> Quotient:
        return math.prod(factors, start=self.one)

    def quotient(self, top: fmpq_mpoly, bottom: fmpq_mpoly) -> Quotient:
        top, bottom = self._reduced(top), self._reduced(bottom)
        if bottom.is_zero() or len(top) > _MOST_TERMS:
            raise NoForm
        if not bottom.is_constant():
            top, bottom = self._cancelled(top, bottom)
            top, bottom = (
                self._cancelled(*self._rationalised(top, bottom)) if self.relations else (top, bottom)
            )
        lead = bottom.leading_coefficient()
        return Quotient(self, top / lead, bottom / lead) if lead != 1 else Quotient(self, top, bottom)

    def expression(self, polynomial: fmpq_mpoly) -> sp.Expr:
        return sp.Add(*(self._term(powers, number) for powers, number in polynomial.terms()))

    def _term(self, powers: tuple[int, ...], number: fmpq) -> sp.Expr:
        factors = (power_of(atom, int(powers[index])) for index, atom in self.atoms.items() if powers[index])
        return sp.Mul(sp.Rational(int(number.p), int(number.q)), *factors)

    def _reduced(self, polynomial: fmpq_mpoly) -> fmpq_mpoly:
        for index, (degree, relation) in reversed(self.relations.items()):
            if polynomial.degrees()[index] >= degree:
                polynomial %= relation
        return polynomial

    def _cancelled(self, top: fmpq_mpoly, bottom: fmpq_mpoly) -> tuple[fmpq_mpoly, fmpq_mpoly]:
        common = top.gcd(bottom)
        return (top, bottom) if common.is_one() else (top / common, bottom / common)

    def _rationalised(self, top: fmpq_mpoly, bottom: fmpq_mpoly) -> tuple[fmpq_mpoly, fmpq_mpoly]:
        """With no root as a factor of the denominator. Being one, the root is not 0."""
        for index, (degree, _) in reversed(self.relations.items()):
            if power := bottom.term_content().degrees()[index]:
                complement = self.ring.gen(index) ** (degree - power)
                top, bottom = self._reduced(top * complement), self._reduced(bottom * complement)
        if bottom.is_zero():
            raise NoForm
        return top, bottom


class Quotient:
    """top/bottom, where bottom is not 0 at any point at which the expression it came from is defined."""

    __slots__ = ("bottom", "field", "top")

    def __init__(self, field: Field, top: fmpq_mpoly, bottom: fmpq_mpoly) -> None:
        self.field, self.top, self.bottom = field, top, bottom

    def __add__(self, other: Operand) -> Quotient:
        other = self._lifted(other)
        if self.bottom == other.bottom:
            return self.field.quotient(self.top + other.top, self.bottom)
        common = self.bottom.gcd(other.bottom)
        mine, theirs = self.bottom / common, other.bottom / common
        return self.field.quotient(
            _times(self.top, theirs) + _times(other.top, mine), _times(self.bottom, theirs)
        )

    def __mul__(self, other: Operand) -> Quotient:
        other = self._lifted(other)
        return self.field.quotient(_times(self.top, other.top), _times(self.bottom, other.bottom))

    def __neg__(self) -> Quotient:
        return Quotient(self.field, -self.top, self.bottom)

    def __sub__(self, other: Operand) -> Quotient:
        return self + -other

    def __rsub__(self, other: Operand) -> Quotient:
        return -self + other

    def __truediv__(self, other: Operand) -> Quotient:
        return self * self._lifted(other) ** -1

    def __rtruediv__(self, other: Operand) -> Quotient:
        return self**-1 * other

    def __pow__(self, exponent: int) -> Quotient:
        top, bottom = (self.top, self.bottom) if exponent >= 0 else (self.bottom, self.top)
        return self.field.quotient(_power(top, abs(exponent)), _power(bottom, abs(exponent)))

    __radd__ = __add__
    __rmul__ = __mul__

    @property
    def is_zero(self) -> bool:
        return self.top.is_zero()

    @property
    def rational(self) -> Fraction | None:
        if not (self.top.is_constant() and self.bottom.is_one()):
            return None
        return Fraction(0) if self.is_zero else to_fraction(self.top.leading_coefficient())

    @property
    def constant_term(self) -> Fraction:
        """A number that changes by c when c is added."""
        whole = self.top // self.bottom
        return to_fraction(whole[(0,) * self.field.ring.nvars()])

    @property
    def leads_negative(self) -> bool:
        return not self.is_zero and self.top.leading_coefficient() < 0

    @property
    def index(self) -> int | None:
        """The atom's index, if this is a bare atom."""
        if len(self.top) != 1 or not self.bottom.is_one() or self.top.total_degree() != 1:
            return None
        return self.top.degrees().index(1) if self.top.leading_coefficient() == 1 else None

    @property
    def indices(self) -> list[int]:
        """Of the atoms that occur, the latest first."""
        degrees = zip(self.top.degrees(), self.bottom.degrees(), strict=True)
        return [index for index, pair in enumerate(degrees) if max(pair) > 0]

    @property
    def numerator(self) -> Quotient:
        return self.field.polynomial(self.top)

    def equals(self, other: Quotient) -> bool:
        if self.bottom == other.bottom:
            return self.top == other.top
        return bool(self.field.relations) and (self - other).is_zero

    def terms(self) -> Iterator[tuple[Fraction, Quotient]]:
        """As a sum of numbers times monomials, and times monomials over the denominator."""
        ring = self.field.ring
        for part, bottom in zip(
            divmod(self.top, self.bottom), (self.field.one.top, self.bottom), strict=True
        ):
            for powers, number in part.terms():
                yield to_fraction(number), self.field.quotient(ring.term(exp_vec=powers), bottom)

    def coefficients(self, index: int) -> list[Quotient]:
        """Of the numerator, by powers of one atom, the lowest first."""
        atom, rest, found = self.field.ring.gen(index), self.top, []
        while not rest.is_zero():
            rest, remainder = divmod(rest, atom)
            found.append(self.field.polynomial(remainder))
        return found

    def factors(self) -> tuple[Fraction, list[tuple[Quotient, int]]]:
        """A number, and powers of polynomials, which are irreducible unless they are very large."""
        number, found = Fraction(1), []
        for polynomial, side in ((self.top, 1), (self.bottom, -1)):
            content, powers = _factored(polynomial)
            number *= to_fraction(content) ** side
            found += [(self.field.polynomial(base), side * int(power)) for base, power in powers]
        return number, found

    def expanded(self) -> sp.Expr:
        top = self.field.expression(self.top)
        return top if self.bottom.is_one() else top / self.field.expression(self.bottom)

    def factored(self) -> sp.Expr:
        number, powers = self.factors()
        rest = sp.Mul(*(power_of(base.expanded(), power) for base, power in powers))
        return sp.Rational(number.numerator, number.denominator) * rest

    def _lifted(self, other: Operand) -> Quotient:
        return other if isinstance(other, Quotient) else self.field.number(other)


Operand = Quotient | Fraction | int


def to_fraction(number: fmpq) -> Fraction:
    return Fraction(int(number.p), int(number.q))


def power_of(base: sp.Expr, exponent: int) -> sp.Expr:
    return base if exponent == 1 else applied(sp.Pow, [base, sp.Integer(exponent)])


def _times(first: fmpq_mpoly, second: fmpq_mpoly) -> fmpq_mpoly:
    if len(first) * len(second) > _MOST_PRODUCTS:
        raise NoForm
    return first * second


def _power(base: fmpq_mpoly, exponent: int) -> fmpq_mpoly:
    if exponent == 1 or base.is_one():
        return base
    degree = exponent * max(int(base.total_degree()), 0)
    bits = exponent * (max((number.height_bits() for number in base.coeffs()), default=0) + len(base) - 2)
    if degree > _HIGHEST_DEGREE or bits > _MOST_BITS:
        raise NoForm
    if len(base) > 1:
        atoms = sum(power > 0 for power in base.degrees())
        terms = min(math.comb(exponent + len(base) - 1, exponent), math.comb(degree + atoms, atoms))
        if terms > _MOST_TERMS or terms * bits > 100 * _MOST_BITS:
            raise NoForm
    return base**exponent


def _factored(polynomial: fmpq_mpoly) -> tuple[fmpq, list[tuple[fmpq_mpoly, int]]]:
    if polynomial.is_zero():
        return fmpq(0), []
    monomial = polynomial.term_content()
    rest = polynomial / monomial
    if len(rest) <= _MOST_TERMS_FACTORED and max(rest.degrees()) <= _HIGHEST_DEGREE_FACTORED:
        return polynomial.factor()
    content, powers = monomial.factor()
    return content * rest.leading_coefficient(), [*powers, (rest / rest.leading_coefficient(), 1)]
