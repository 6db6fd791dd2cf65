"""Asymptotic expansions with a tracked remainder, and their arithmetic."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import TypeAlias

import sympy as sp

from derive.proving.factoring import in_factors
from derive.proving.limits.cases import Stuck
from derive.proving.limits.monomials import ONE, Monomial
from derive.proving.limits.setting import Setting

Term = tuple[Monomial, sp.Expr]
Operand: TypeAlias = sp.Expr | int

_MOST_TERMS = 120


class Imprecise(Exception):
    """The remainder hides what is needed. A higher order may show it."""


class Expansion:
    """A function that is defined for all large t, and is Σ c·m over `terms` + Σ O(m) over `errors`.

    With parameters in the exponents two monomials may be incomparable, hence several remainders.
    A coefficient may be 0 without looking it.
    """

    def __init__(self, setting: Setting, terms: Iterable[Term] = (), errors: Iterable[Monomial] = ()) -> None:
        self.setting = setting
        self.errors = setting.scale.maximal(list(errors))
        grouped: dict[Monomial, list[sp.Expr]] = {}
        for monomial, coefficient in terms:
            grouped.setdefault(monomial, []).append(coefficient)
        sums = ((m, sp.Add(*parts)) for m, parts in grouped.items() if not self._absorbs(m))
        self.terms = {monomial: total for monomial, total in sums if total != 0}
        if len(self.terms) > _MOST_TERMS:
            raise Stuck

    def _absorbs(self, monomial: Monomial) -> bool:
        return any(self.setting.scale.surely_at_most(monomial, error) for error in self.errors)

    def like(self, value: Expansion | Operand) -> Expansion:
        return value if isinstance(value, Expansion) else Expansion(self.setting, [(ONE, sp.S.One * value)])

    def __add__(self, other: Expansion | Operand) -> Expansion:
        other = self.like(other)
        return Expansion(
            self.setting, [*self.terms.items(), *other.terms.items()], self.errors + other.errors
        )

    def __neg__(self) -> Expansion:
        return self.times(ONE, sp.S.NegativeOne)

    def __sub__(self, other: Expansion | Operand) -> Expansion:
        return self + -other

    def __mul__(self, other: Expansion | Operand) -> Expansion:
        return self._product(self.like(other), [])

    def __truediv__(self, other: Expansion) -> Expansion:
        return self * other.power(sp.S.NegativeOne)

    def _product(self, other: Expansion, errors: list[Monomial]) -> Expansion:
        for left, right in ((self, other), (other, self)):
            if left.errors:
                errors = errors + [error * size for size in right.sizes() for error in left.errors]
        remainder = Expansion(self.setting, (), errors)
        terms = [
            (monomial, _distribute(a, b))
            for m, a in self.terms.items()
            for n, b in other.terms.items()
            if not remainder._absorbs(monomial := m * n)
        ]
        return Expansion(self.setting, terms, remainder.errors)

    def times(self, monomial: Monomial, coefficient: sp.Expr = sp.S.One) -> Expansion:
        terms = [(m * monomial, _distribute(c, coefficient)) for m, c in self.terms.items()]
        return Expansion(self.setting, terms, [error * monomial for error in self.errors])

    def sizes(self) -> list[Monomial]:
        """Monomials such that the function is O of their sum."""
        return self.setting.scale.maximal([*self.terms, *self.errors])

    def bound(self) -> Expansion:
        """An unknown function that is O of this one."""
        return Expansion(self.setting, (), self.sizes())

    def top(self) -> tuple[Monomial, sp.Expr, Expansion] | None:
        """(m, c, rest) with rest = o(m) and c not known to be 0, or None if the function is 0."""
        scale, terms = self.setting.scale, dict(self.terms)
        while terms:
            top, *others = scale.maximal(list(terms))
            for other in others:
                top = other if scale.compare(other, top) > 0 else top
            coefficient = sp.Add(*(terms.pop(m) for m in list(terms) if scale.compare(m, top) == 0))
            if self._is_zero(coefficient):
                continue
            if any(scale.compare(error, top) >= 0 for error in self.errors):
                break
            return top, coefficient, Expansion(self.setting, terms.items(), self.errors)
        if self.errors:
            raise Imprecise
        return None

    def _is_zero(self, coefficient: sp.Expr) -> bool:
        if self.setting.is_plain(coefficient):
            return self.setting.vanishes(coefficient)
        return self.setting.facts.context.is_zero(coefficient)

    def factored(self) -> tuple[Monomial, sp.Expr, Expansion]:
        """(m, c, s) such that the function is c·m·(1 + s), where s → 0 and c keeps away from 0."""
        top = self.top()
        if top is None or self.setting.vanishes(top[1]):
            raise Stuck
        monomial, coefficient, rest = top
        coefficient = in_factors(coefficient) if coefficient.is_Add else coefficient
        return monomial, coefficient, rest.times(ONE / monomial, 1 / coefficient)

    def sign(self) -> int:
        """The sign that the function has for all large t."""
        top = self.top()
        return 0 if top is None else self.setting.sign(top[1])

    def parts(self) -> tuple[Expansion, sp.Expr, Expansion]:
        """The terms with a growing monomial, the constant term, and the rest, which tends to 0."""
        scale = self.setting.scale
        if any(scale.growth(error) >= 0 for error in self.errors):
            raise Imprecise
        large, constant, small = (
            [(m, c) for m, c in self.terms.items() if scale.growth(m) == growth] for growth in (1, 0, -1)
        )
        total = sp.Add(*(c for _, c in constant))
        return Expansion(self.setting, large), total, Expansion(self.setting, small, self.errors)

    def escape(self) -> int:
        """±1 if the function tends to ±∞, and 0 if it is bounded."""
        scale = self.setting.scale
        large = [(m, c) for m, c in self.terms.items() if scale.growth(m) > 0]
        return Expansion(self.setting, large, [m for m in self.errors if scale.growth(m) > 0]).sign()

    def series(self, coefficient: Callable[[int], Operand], count: int | None = None) -> Expansion:
        """Σ coefficient(k)·sᵏ over k < count, + O(s^count), where this function s tends to 0."""
        count = count or self.setting.order
        errors = [size**count for size in self.sizes()]
        power = self.like(1)
        terms: list[Term] = []
        for k in range(count):
            power = power._product(self, errors) if k else power
            if not power.terms and not power.errors:
                break
            if (factor := coefficient(k)) != 0:
                terms.extend((m, _distribute(c, sp.S.One * factor)) for m, c in power.terms.items())
                errors = self.setting.scale.maximal(errors + power.errors)
        return Expansion(self.setting, terms, errors)

    def power(self, exponent: sp.Expr) -> Expansion:
        """The function to a constant power."""
        if exponent.is_Integer and 0 <= exponent <= max(4, self.setting.order):
            result = self.like(1)
            for _ in range(int(exponent)):
                result = result * self
            return result
        facts = self.setting.facts
        if self.top() is None:
            if (sign := facts.sign(exponent)) < 0:
                raise Stuck
            return self.like(1 - sign)
        monomial, coefficient, small = self.factored()
        if not facts.is_integer(exponent) and self.setting.sign(coefficient) < 0:
            raise Stuck
        binomial = small.series(
            lambda k: sp.expand_mul(sp.prod(exponent - j for j in range(k)) / sp.factorial(k))
        )
        return binomial.times(monomial**exponent, coefficient**exponent)

    def shown(self, t: sp.Expr, most: int = 4) -> tuple[sp.Expr, sp.Expr]:
        """The first terms and the size of the rest, with `t` put for t."""
        scale, terms = self.setting.scale, dict(self.terms)
        first: list[Term] = []
        while terms and len(first) < most:
            first.extend((m, terms.pop(m)) for m in scale.maximal(list(terms)))
        total = sp.Add(*(self.setting.shown(c).subs(self.setting.t, t) * m.at(t) for m, c in first))
        return total, sp.Add(*(m.at(t) for m in scale.maximal([*terms, *self.errors])))


def _distribute(left: sp.Expr, right: sp.Expr) -> sp.Expr:
    """The product, multiplied out so that like terms meet."""
    if not (left.is_Add or right.is_Add):
        return left * right
    return sp.Add(*(a * b for a in sp.Add.make_args(left) for b in sp.Add.make_args(right)))
