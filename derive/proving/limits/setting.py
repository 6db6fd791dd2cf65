"""What the expansions along one approach share: the parameters, the order and the oscillating factors."""

from dataclasses import dataclass

import sympy as sp

from derive.proving.limits.cases import Facts, Stuck
from derive.proving.limits.monomials import ONE, Monomial, Scale, T


@dataclass(frozen=True)
class Oscillation:
    """A symbol in a coefficient that stands for a function of t: a phase, or a fractional part.

    Coefficients are continuous in it, and periodic in a phase, so they are bounded. `driver` is the
    monomial that the function grows like. If `dense`, every value is approached again and again.
    """

    meaning: sp.Expr
    driver: Monomial
    is_phase: bool
    dense: bool


class Setting:
    """t tends to ∞, through whole numbers if it is an integer symbol. Series get `order` terms."""

    def __init__(self, facts: Facts, t: sp.Symbol) -> None:
        self.facts, self.t, self.scale = facts, t, Scale(facts)
        self.order = 1
        self.oscillations: dict[sp.Symbol, Oscillation] = {}
        self._unknowns: dict[sp.Basic, sp.Symbol] = {}

    def oscillation(self, new: Oscillation) -> sp.Symbol:
        for symbol, old in self.oscillations.items():
            if old == new:
                return symbol
        symbol = sp.Dummy(f"w{len(self.oscillations)}", real=True)
        self.oscillations[symbol] = new
        if not new.is_phase:
            self.facts = self.facts.assuming(symbol >= 0, symbol <= 1)
        return symbol

    def unknown(self, owner: sp.Basic) -> sp.Symbol:
        """A constant whose value is not known, such as that in the expansion of a sum."""
        return self._unknowns.setdefault(owner, sp.Dummy(f"C{len(self._unknowns)}", real=True))

    def oscillates(self, coefficient: sp.Expr) -> bool:
        return bool(self.oscillations) and coefficient.has(*self.oscillations)

    def is_plain(self, coefficient: sp.Expr) -> bool:
        """Whether it holds only parameters, so that it may be shown and split into cases."""
        return not self.oscillates(coefficient) and not coefficient.has(*self._unknowns.values())

    def sign(self, coefficient: sp.Expr) -> int:
        if self.is_plain(coefficient):
            return self.facts.sign(coefficient)
        if (sign := self.facts.known_sign(coefficient)) is None:
            raise Stuck
        return sign

    def vanishes(self, coefficient: sp.Expr) -> bool:
        """True if it is 0, and False if it keeps away from 0."""
        return self.facts.vanishes(coefficient) if self.is_plain(coefficient) else not self.sign(coefficient)

    def is_whole(self, monomial: Monomial, coefficient: sp.Expr) -> bool:
        """Whether the term takes only whole values."""
        powers = monomial.powers
        polynomial = not monomial.exponent and len(powers) == 1 and powers[0].is_Integer and powers[0] > 0
        return bool(self.t.is_integer and polynomial and self.facts.is_integer(coefficient))

    def sweeps(self, driver: Monomial) -> bool:
        """Whether a function that grows like `driver` moves in steps that tend to 0."""
        return self.scale.compare(driver, ONE) > 0 and (
            not self.t.is_integer or self.scale.compare(driver, T) < 0
        )

    def cluster_values(self, coefficient: sp.Expr) -> list[sp.Expr]:
        """Some values that the coefficient comes arbitrarily near, however large t is."""
        if self.is_plain(coefficient):
            return [coefficient]
        present = [symbol for symbol in self.oscillations if coefficient.has(symbol)]
        if len(present) != 1 or not self.oscillations[present[0]].dense:
            return []
        unit = 2 * sp.pi if self.oscillations[present[0]].is_phase else sp.S.One
        values = [coefficient.subs(present[0], unit * sp.Rational(k, 12)) for k in (0, 3, 6, 9, 1, 2, 12)]
        return [value for value in dict.fromkeys(values) if self.is_plain(value)]

    def shown(self, expr: sp.Expr) -> sp.Expr:
        return expr.xreplace({symbol: wobble.meaning for symbol, wobble in self.oscillations.items()})
