"""Rates of growth as t → ∞: products such as t^a · (log t)^b · exp(c·t^p·log^r t) · exp(iω·t^q)."""

from __future__ import annotations

from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from flint import arb, fmpq

from derive.evaluation.functions.elementary import exp, power
from derive.evaluation.numbers import EXACT, Number, sign, tidy

Exponent = int | Fraction
Shape = tuple[Exponent, Exponent]
"""(p, r) is t^p·log^r t, except that (0, 0) is log log t. Shapes grow faster in the order of tuples."""
LOG_LOG: Shape = (0, 0)
LOG: Shape = (0, 1)
LINEAR: Shape = (1, 0)


@dataclass(eq=False)
class Atom:
    """A constant that keeps its identity, so that its rational multiples cancel exactly."""

    value: Number


class Factor(NamedTuple):
    """exp(atom·shape), or exp(i·atom·shape) if it oscillates."""

    shape: Shape
    atom: Atom
    oscillates: bool = False


def exponent(x: Number) -> Exponent:
    if type(x) is int:
        return x
    return int(x.numerator) if x.denominator == 1 else Fraction(int(x.numerator), int(x.denominator))


def number(x: Exponent) -> Number:
    return x if type(x) is int else fmpq(x.numerator, x.denominator)


class Scale:
    """The monomials in one variable, each made once. A `whole` variable takes only whole values."""

    def __init__(self, whole: bool) -> None:
        self.whole = whole
        self.one, self.pi = Atom(1), Atom(arb.pi())
        self._atoms: dict[object, Atom] = {}
        self._made: dict[frozenset[tuple[Factor, Exponent]], Monomial] = {}
        self.unit = self.monomial({})
        self.t = self.of_shape(LINEAR)

    def monomial(self, powers: dict[Factor, Exponent]) -> Monomial:
        half_turn = Factor(LINEAR, self.pi, True)
        if self.whole and half_turn in powers:
            powers[half_turn] %= 2
        powers = {factor: exponent(amount) for factor, amount in powers.items() if amount}
        key = frozenset(powers.items())
        if key not in self._made:
            self._made[key] = Monomial(self, powers)
        return self._made[key]

    def of_shape(self, shape: Shape) -> Monomial:
        """t^p·log^r t itself."""
        return self.monomial({Factor(LOG, self.one): shape[0], Factor(LOG_LOG, self.one): shape[1]})

    def log_atom(self, prime: int) -> Atom:
        return self._atoms.setdefault(("log", prime), Atom(arb(prime).log()))

    def factor(self, shape: Shape, amount: Number, atom: Atom, oscillates: bool = False) -> Monomial:
        """exp(amount·atom·shape). Equal balls may hold different numbers, so only the same ball cancels."""
        if type(amount) not in EXACT:
            product = amount if atom is self.one else amount * atom.value
            atom, amount = self._atoms.setdefault(id(product), Atom(product)), 1
        return self.monomial({Factor(shape, atom, oscillates): exponent(amount)})


@dataclass(eq=False)
class Monomial:
    scale: Scale
    powers: dict[Factor, Exponent]
    _products: dict[Monomial, Monomial] = field(default_factory=dict)

    def __mul__(self, other: Monomial) -> Monomial:
        if (product := self._products.get(other)) is None:
            powers = dict(self.powers)
            for factor, amount in other.powers.items():
                powers[factor] = powers.get(factor, 0) + amount
            product = self._products[other] = self.scale.monomial(powers)
        return product

    def __truediv__(self, other: Monomial) -> Monomial:
        return self * other.inverse

    def __pow__(self, amount: Number) -> Monomial:
        if type(amount) in EXACT:
            times = exponent(amount)
            return self.scale.monomial({factor: times * own for factor, own in self.powers.items()})
        result = self.scale.unit
        for (shape, atom, oscillates), own in self.powers.items():
            result *= self.scale.factor(shape, amount, atom, oscillates) ** number(own)
        return result

    @cached_property
    def inverse(self) -> Monomial:
        return self**-1

    @cached_property
    def modulus(self) -> Monomial:
        return self.scale.monomial(
            {factor: own for factor, own in self.powers.items() if not factor.oscillates}
        )

    @cached_property
    def phase(self) -> Monomial:
        return self / self.modulus

    def _amounts(self, oscillating: bool) -> dict[Shape, Number]:
        amounts: dict[Shape, Number] = {}
        for (shape, atom, oscillates), own in self.powers.items():
            if oscillates == oscillating:
                amounts[shape] = amounts.get(shape, 0) + number(own) * atom.value
        return {shape: amounts[shape] for shape in sorted(amounts, reverse=True) if sign(amounts[shape]) != 0}

    @cached_property
    def rates(self) -> dict[Shape, Number]:
        """The logarithm of the modulus, by shape, fastest first."""
        return self._amounts(False)

    @cached_property
    def frequencies(self) -> dict[Shape, Number]:
        return self._amounts(True)

    @cached_property
    def trend(self) -> int | None:
        """1 if the modulus certainly tends to ∞, -1 if to 0, and 0 if it is 1."""
        return next((sign(rate) for rate in self.rates.values()), 0)

    @cached_property
    def level(self) -> tuple[tuple[float, ...], ...]:
        """A key that sorts by growth. It only guides choices: no bound rests on it."""
        steps = []
        for (p, r), rate in self.rates.items():
            middle = arb(rate).mid()
            side = 1 if middle > 0 else -1
            steps.append((side, side * float(p), side * float(r), float(middle)))
        return (*steps, (0,))

    @cached_property
    def shape(self) -> Shape | None:
        """(p, r), if it is exactly t^p·log^r t."""
        if self.frequencies or not self.rates.keys() <= {LOG, LOG_LOG}:
            return None
        p, r = self.rates.get(LOG, 0), self.rates.get(LOG_LOG, 0)
        return (exponent(p), exponent(r)) if type(p) in EXACT and type(r) in EXACT else None

    @cached_property
    def elasticity(self) -> dict[Shape, Number]:
        """t·M'/M for the modulus M, as coefficients of t^p·log^r t, fastest first. Here (0, 0) is 1."""
        parts: dict[Shape, Number] = {}
        for (p, r), rate in self.rates.items():
            for shape, weight in [((0, -1), 1)] if (p, r) == LOG_LOG else [((p, r), p), ((p, r - 1), r)]:
                parts[shape] = tidy(parts.get(shape, 0) + rate * number(weight))
        return {shape: parts[shape] for shape in sorted(parts, reverse=True) if sign(parts[shape]) != 0}


class Tail:
    """The range t ≥ `start` > 1, on which germs keep about `order` terms."""

    def __init__(self, scale: Scale, start: int, order: int) -> None:
        self.scale, self.start, self.order = scale, start, order
        self.log = arb(start).log()
        self._values: dict[Monomial, arb] = {}
        self._decays: dict[Monomial, arb | None] = {}

    def at_start(self, shape: Shape) -> arb:
        """t^p·log^r t at the start."""
        return arb(power(self.start, number(shape[0])) * power(self.log, number(shape[1])))

    def value(self, monomial: Monomial) -> arb:
        """The modulus at the start."""
        if monomial not in self._values:
            logs = (
                rate * (self.log.log() if shape == LOG_LOG else self.at_start(shape))
                for shape, rate in monomial.rates.items()
            )
            self._values[monomial] = arb(exp(sum(logs)))
        return self._values[monomial]

    def decay(self, monomial: Monomial) -> arb | None:
        """An s ≥ 0 such that t^s times the modulus never increases on the tail."""
        if monomial not in self._decays:
            self._decays[monomial] = self._decay(monomial.elasticity)
        return self._decays[monomial]

    def _decay(self, elasticity: dict[Shape, Number]) -> arb | None:
        if not elasticity:
            return arb(0)
        ((p, r), lead), *rest = elasticity.items()
        margin = -arb(lead)
        for (q, s), coefficient in rest:
            if not coefficient < 0:
                margin -= arb(coefficient).upper() * self._greatest(q - p, s - r)
        if not margin > 0:
            return None
        return (margin * self.at_start((p, r))).lower() if r >= 0 else arb(0)

    def _greatest(self, p: Exponent, r: Exponent) -> arb:
        """The greatest value of t^p·log^r t, which tends to 0."""
        if r <= 0 or self.log * number(-p) > number(r):
            return self.at_start((p, r))
        return arb(power(arb(number(r)) / number(-p) / arb.const_e(), number(r)))

    def peak(self, monomial: Monomial) -> arb | None:
        """A bound on the modulus over the tail, if it never increases there."""
        return None if self.decay(monomial) is None else self.value(monomial).upper()
