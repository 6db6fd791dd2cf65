"""The scale of comparison as t → ∞: products of powers of t, ln t, ln ln t, … and of exponentials."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import zip_longest

import sympy as sp

from derive.proving.limits.cases import Facts, Undecided


@dataclass(frozen=True)
class Monomial:
    """t^powers[0] · (ln t)^powers[1] ⋯ exp(Σ c·m), over the pairs (m, c) of `exponent`.

    Each m tends to ∞ and is no plain iterated logarithm. A monomial is positive for large t.
    """

    powers: tuple[sp.Expr, ...] = ()
    exponent: tuple[tuple[Monomial, sp.Expr], ...] = ()

    @cached_property
    def _hash(self) -> int:
        return hash((self.powers, self.exponent))

    def __hash__(self) -> int:
        return self._hash

    def __mul__(self, other: Monomial) -> Monomial:
        return _product(self, other)

    def __truediv__(self, other: Monomial) -> Monomial:
        return _product(self, other**sp.S.NegativeOne)

    def __pow__(self, power: sp.Expr | int) -> Monomial:
        return _power(self, power)

    def logarithm(self) -> list[tuple[Monomial, sp.Expr]]:
        logs = [(iterated_log(depth + 1), power) for depth, power in enumerate(self.powers) if power != 0]
        return [*self.exponent, *logs]

    def at(self, t: sp.Expr) -> sp.Expr:
        value = sp.exp(sp.Add(*(c * monomial.at(t) for monomial, c in self.exponent)))
        for power in self.powers:
            value, t = value * t**power, sp.log(t)
        return value


ONE = Monomial()


def iterated_log(depth: int) -> Monomial:
    return Monomial((sp.S.Zero,) * depth + (sp.S.One,))


T = iterated_log(0)


def exponential(large: Monomial, coefficient: sp.Expr) -> Monomial:
    """exp(coefficient · large)."""
    depth = len(large.powers) - 1
    if depth >= 1 and large == iterated_log(depth):
        return iterated_log(depth - 1) ** coefficient
    return _normal([], {large: coefficient})


def _normal(powers: list[sp.Expr], exponent: dict[Monomial, sp.Expr]) -> Monomial:
    while powers and powers[-1] == 0:
        powers.pop()
    pairs = [(monomial, c) for monomial, c in exponent.items() if c != 0]
    return Monomial(tuple(powers), tuple(sorted(pairs, key=repr) if len(pairs) > 1 else pairs))


@lru_cache(maxsize=20_000)
def _product(left: Monomial, right: Monomial) -> Monomial:
    exponent = dict(left.exponent)
    for monomial, c in right.exponent:
        exponent[monomial] = exponent.get(monomial, sp.S.Zero) + c
    return _normal([a + b for a, b in zip_longest(left.powers, right.powers, fillvalue=sp.S.Zero)], exponent)


@lru_cache(maxsize=20_000)
def _power(base: Monomial, power: sp.Expr | int) -> Monomial:
    exponent = {monomial: sp.expand_mul(c * power) for monomial, c in base.exponent}
    return _normal([sp.expand_mul(p * power) for p in base.powers], exponent)


class Scale:
    """Compares monomials, whose exponents may hold parameters."""

    def __init__(self, facts: Facts) -> None:
        self._facts = facts
        self._growth: dict[Monomial, int | Undecided] = {}

    def growth(self, monomial: Monomial) -> int:
        """1 if it tends to ∞, −1 if to 0, and 0 if it is 1."""
        if monomial not in self._growth:
            try:
                self._growth[monomial] = self._sign_of_sum(monomial.logarithm())
            except Undecided as question:
                self._growth[monomial] = question
        answer = self._growth[monomial]
        if isinstance(answer, Undecided):
            raise Undecided(answer.expr, answer.zero_only)
        return answer

    def compare(self, left: Monomial, right: Monomial) -> int:
        if left.exponent or right.exponent:
            return self.growth(left / right)
        for a, b in zip_longest(left.powers, right.powers, fillvalue=sp.S.Zero):
            if not (a.is_Rational and b.is_Rational):
                return self.growth(left / right)
            if difference := a.p * b.q - b.p * a.q:
                return 1 if difference > 0 else -1
        return 0

    def surely_at_most(self, left: Monomial, right: Monomial) -> bool:
        try:
            return self.compare(left, right) <= 0
        except Undecided:
            return False

    def maximal(self, monomials: list[Monomial]) -> list[Monomial]:
        """Some of the monomials, such that each of the others is O of one of them."""
        kept: list[Monomial] = []
        for monomial in monomials:
            if not any(self.surely_at_most(monomial, other) for other in kept):
                kept = [other for other in kept if not self.surely_at_most(other, monomial)] + [monomial]
        return kept

    def _sign_of_sum(self, terms: list[tuple[Monomial, sp.Expr]]) -> int:
        signs = {self._facts.known_sign(c) for _, c in terms}
        if len(signs) == 1 and (common := signs.pop()) is not None:
            return common
        while terms:
            top = terms[0][0]
            for monomial, _ in terms[1:]:
                top = monomial if self.compare(monomial, top) > 0 else top
            if sign := self._facts.sign(sp.Add(*(c for m, c in terms if self.compare(m, top) == 0))):
                return sign
            terms = [(m, c) for m, c in terms if self.compare(m, top) != 0]
        return 0
