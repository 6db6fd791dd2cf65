"""The ring of asymptotic expansions with rigorous remainders."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from flint import acb, arb

from derive.evaluation.expansions.jets import taylor
from derive.evaluation.expansions.monomials import Monomial, Tail
from derive.evaluation.functions.elementary import exp
from derive.evaluation.numbers import (
    HALF,
    REAL,
    Expansion,
    Number,
    magnitude,
    reciprocal,
    sign,
    tidy,
    whole,
)
from derive.evaluation.value import Imprecise, Unevaluable

_MOST_TERMS = 1200


class NoExpansion(Unevaluable):
    """The function has no expansion of the kind that germs hold, however far out the tail starts."""


class Terms(Expansion):
    """A real function on a tail: (Σ cᵢ·Mᵢ(t) + R(t))·exp(P(t)), with |R| ≤ Σ bⱼ·Mⱼ throughout.

    Each cᵢ is a constant, though perhaps known only as a ball. Oscillating terms come in conjugate pairs.
    P, the `pending` exponent, is bounded, and is kept apart so that it can cancel in a ratio of gammas.
    """

    rank = 1

    def __init__(
        self, tail: Tail, terms: dict[Monomial, Number], errors: dict[Monomial, arb], pending: Number = 0
    ) -> None:
        self.tail, self.terms, self.errors, self.pending = tail, terms, errors, pending

    def make(self, terms: dict[Monomial, Number], errors: dict[Monomial, arb], pending: Number = 0) -> Number:
        """A germ on the same tail, cut to its order; or a plain number, if it is constant."""
        terms = {m: tidy(c.real if type(c) is acb and not m.frequencies else c) for m, c in terms.items()}
        terms = {m: c for m, c in terms.items() if not c == 0}  # noqa: SIM201 (!= means "certainly not")
        errors = {m: bound for m, bound in errors.items() if not bound.is_zero()}
        for monomial in self._surplus(terms, errors):
            errors[monomial.modulus] = errors.get(monomial.modulus, 0) + magnitude(terms.pop(monomial))
        unit = self.tail.scale.unit
        if not errors and (not terms or (terms.keys() == {unit} and type(pending) in REAL)):
            return tidy(terms[unit] * exp(pending)) if terms else 0
        return type(self)(self.tail, terms, self._merged(errors), pending)

    def _surplus(self, terms: dict[Monomial, Number], errors: dict[Monomial, arb]) -> list[Monomial]:
        if not errors and len(terms) <= self.tail.order:
            return []
        levels = sorted({m.level for m in terms}, reverse=True)
        floors = [m.level for m in errors]
        if len(levels) > self.tail.order:
            floors.append(min(levels[self.tail.order - 1], self.tail.scale.unit.level))
        lowest = max(floors, default=())
        if len(terms) > _MOST_TERMS:
            crowded = sorted((m.level for m in terms), reverse=True)[_MOST_TERMS]
            return [m for m in terms if m.level < lowest or m.level <= crowded]
        return [m for m in terms if m.level < lowest]

    def _merged(self, errors: dict[Monomial, arb]) -> dict[Monomial, arb]:
        if len(errors) < 2:
            return errors
        top = max(errors, key=lambda m: m.level)
        merged = {top: arb(0)}
        for monomial, bound in errors.items():
            if (ratio := self.tail.peak(monomial / top)) is None:
                merged[monomial] = bound
            else:
                merged[top] += bound * ratio
        return merged

    def lift(self, x: Number) -> Any:
        """`x` as a germ on this tail."""
        if type(x) in REAL:
            return type(self)(self.tail, {self.tail.scale.unit: x}, {})
        if isinstance(x, Terms) and x.tail is self.tail:
            return x
        raise NoExpansion("two variables run to infinity at once")

    def __add__(self, other: Number) -> Number:
        if isinstance(other, Expansion) and other.rank > self.rank:
            return other + self
        if type(other) is int and other == 0:
            return self
        x, y = self, self.lift(other)
        if x.pending is not y.pending:
            x, y = x.resolved(), y.resolved()
        terms, errors = dict(x.terms), dict(x.errors)
        for total, parts in ((terms, y.terms), (errors, y.errors)):
            for monomial, c in parts.items():
                total[monomial] = total.get(monomial, 0) + c
        return self.make(terms, errors, x.pending)

    def __mul__(self, other: Number) -> Number:
        if isinstance(other, Expansion) and other.rank > self.rank:
            return other * self
        other = self.lift(other)
        terms: dict[Monomial, Number] = {}
        errors: dict[Monomial, arb] = {}
        _convolve(terms, self.terms, other.terms)
        if self.errors:
            _convolve(errors, self.errors, other.sizes())
        if other.errors:
            _convolve(errors, other.errors, self.sizes(with_errors=False))
        return self.make(terms, errors, self.pending + other.pending)

    def sizes(self, with_errors: bool = True) -> dict[Monomial, arb]:
        """A majorant, apart from the pending factor."""
        sizes = dict(self.errors) if with_errors else {}
        for monomial, c in self.terms.items():
            sizes[monomial.modulus] = sizes.get(monomial.modulus, 0) + magnitude(c)
        return sizes

    def within(self, x: Number) -> Number:
        """An unknown function that is nowhere larger than |x|."""
        germ = self.lift(x)
        return self.make({}, germ.sizes(), germ.pending)

    def cover(self, x: Number, y: Number) -> Number:
        return (x + y) * HALF + self.within((x - y) * HALF)

    def resolved(self) -> Any:
        """The same germ with nothing pending."""
        if type(self.pending) is int and self.pending == 0:
            return self
        bare = type(self)(self.tail, self.terms, self.errors)
        return self.lift(bare * self.lift(self.pending).composed(exp))

    def bound(self) -> arb:
        """A bound on the absolute value over the tail."""
        total = arb(0)
        for monomial, size in self.sizes().items():
            if (peak := self.tail.peak(monomial)) is None:
                failure = NoExpansion if monomial.trend != -1 else Imprecise
                raise failure("a function cannot be bounded on the tail")
            total += size * peak
        return (total * exp(self.lift(self.pending).bound()) if self.is_pending else total).upper()

    @property
    def is_pending(self) -> bool:
        return not (type(self.pending) is int and self.pending == 0)

    @property
    def is_bounded(self) -> bool:
        """Whether every part is certainly bounded, far enough out."""
        return all(m.trend in (0, -1) for m in (*self.terms, *self.errors))

    @property
    def is_small(self) -> bool:
        """Whether it certainly tends to 0."""
        return all(m.trend == -1 for m in (*self.terms, *self.errors))

    @property
    def is_whole(self) -> bool:
        if self.errors or self.is_pending or not self.tail.scale.whole:
            return False
        polynomial = [(m.shape[0], c) for m, c in self.terms.items() if m.shape and not m.shape[1]]
        if len(polynomial) < len(self.terms) or any(degree not in range(20) for degree, _ in polynomial):
            return False
        # A polynomial that is whole at enough consecutive integers is whole at all of them.
        return all(whole(sum(c * t**degree for degree, c in polynomial)) is not None for t in range(20))

    def centred(self) -> tuple[Number, Any]:
        """The constant term and the rest."""
        germ, unit = self.resolved(), self.tail.scale.unit
        rest = {m: c for m, c in germ.terms.items() if m is not unit}
        return germ.terms.get(unit, 0), type(self)(self.tail, rest, germ.errors)

    def composed(self, function: Callable[[Number], Number]) -> Number:
        """A smooth function of a bounded germ, by Taylor's theorem with Lagrange's remainder."""
        centre, rest = self.centred()
        if not rest.terms and not rest.errors:
            return function(centre)
        span = centre + arb(0, rest.bound())
        if not rest.is_small:
            image = arb(function(span))
            return image.mid() + self.within(image.rad())
        order = self.tail.order
        value = self.within(taylor(function, span, order)[order])
        for c in reversed(taylor(function, centre, order - 1)):
            value = rest * value + c
        return value

    def factored(self) -> tuple[Number, Monomial, Any]:
        """c, M and u, where the germ is c·M·(1 + u)·exp(pending) and |u| < 1 on the tail."""
        steady = [m for m in self.terms if not m.frequencies]
        top = max(steady, key=lambda m: m.level, default=None)
        if top is None or not sign(self.terms[top]):
            raise Imprecise("the sign of a function on the tail cannot be told")
        scaling = reciprocal(self.terms[top])
        terms = {m / top: c * scaling for m, c in self.terms.items() if m is not top}
        errors = {m / top: bound * magnitude(scaling) for m, bound in self.errors.items()}
        rest = type(self)(self.tail, terms, errors)
        if not (rest.is_bounded and rest.bound() < 1):
            raise Imprecise("the sign of a function on the tail cannot be told")
        return self.terms[top], top, rest

    def sign(self) -> int | None:
        try:
            return sign(self.factored()[0])
        except Imprecise:
            return None


def _convolve(total: dict[Monomial, Number], x: dict[Monomial, Number], y: dict[Monomial, Number]) -> None:
    for first, a in x.items():
        for second, b in y.items():
            product = first * second
            total[product] = total.get(product, 0) + a * b
