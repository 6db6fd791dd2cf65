"""Germs at infinity: powers, exponentials, logarithms and sines of asymptotic expansions."""

from __future__ import annotations

from typing import Any

import sympy as sp
from flint import acb, arb, fmpq

from derive.evaluation.expansions.asymptotics import AT_INFINITY, AT_SINGULAR_POINT, in_parameter
from derive.evaluation.expansions.monomials import LINEAR, LOG_LOG, Atom, Monomial, Shape, Tail
from derive.evaluation.expansions.terms import NoExpansion, Terms
from derive.evaluation.functions.elementary import SinPi, cos, cos_pi, exp, log, power, sin, sin_pi
from derive.evaluation.functions.special import Special
from derive.evaluation.numbers import EXACT, HALF, REAL, Number, floor, is_zero, magnitude, sign, whole
from derive.evaluation.value import Imprecise, Undefined

_LARGEST_DIRECT_POWER = 16
_LARGEST_WAVE_POWER = 40


class Germ(Terms):
    """What compiled code gives when its variable is the whole of a tail. Success shows it defined there."""

    @classmethod
    def variable(cls, tail: Tail) -> Germ:
        return cls(tail, {tail.scale.t: 1}, {})

    def _single(self, monomial: Monomial, c: Number = 1, pending: Number = 0) -> Number:
        return self.make({monomial: c}, {}, pending)

    def power(self, exponent: Number) -> Number:
        count = whole(exponent)
        if count is not None and count > 0 and (count <= _LARGEST_DIRECT_POWER or not self._has_lead()):
            return self._repeated(count)
        c, monomial, rest = self.factored()
        lead = power(c, exponent)
        if abs(exponent) <= _LARGEST_DIRECT_POWER:
            correction = rest.composed(lambda u: power(1 + u, exponent))
            return self._single(monomial**exponent, lead, self.pending * exponent) * correction
        pending = self.pending + rest.composed(lambda u: log(1 + u))
        return self._single(monomial**exponent, lead, pending * exponent)

    def _has_lead(self) -> bool:
        """Whether one term that does not oscillate outgrows the rest, far enough out."""
        top = max(self.terms, key=lambda m: m.level, default=None)
        if top is None or top.frequencies or not sign(self.terms[top]):
            return False
        return (
            all(m is top or m.level < top.level for m in (*self.terms, *self.errors))
            and top not in self.errors
        )

    def _repeated(self, count: int) -> Number:
        # A high power of a wave has too many terms to keep.
        value: Number = self if count <= _LARGEST_WAVE_POWER else self.within(self)
        base = value
        for bit in bin(count)[3:]:
            value = value * value * base if bit == "1" else value * value
        return value

    def _log(self) -> Number:
        c, monomial, rest = self.factored()
        if c < 0:
            raise Undefined("log of a number at or below 0")
        if LOG_LOG in monomial.rates:
            raise NoExpansion("iterated logarithms are not expanded")
        growth = self.make(
            {self.tail.scale.of_shape(shape): rate for shape, rate in monomial.rates.items()}, {}
        )
        return growth + log(c) + self.pending + rest.composed(lambda u: log(1 + u))

    def _split(self) -> tuple[dict[Shape, Number], Any]:
        """The terms t^p·log^r t that grow, by shape, and the rest."""
        germ = self.resolved()
        large: dict[Shape, Number] = {}
        rest = {}
        for monomial, c in germ.terms.items():
            if (shape := monomial.shape) and shape > (0, 0) and shape[1] >= 0:
                large[shape] = large[shape] + c if shape in large else c
            else:
                rest[monomial] = c
        return large, Germ(self.tail, rest, germ.errors)

    def _exp(self, logs: list[tuple[Atom, int]], base: Number | None = None) -> Number:
        """exp(self·Σ count·atom), which is base^self if there is a base."""
        scale, rate = self.tail.scale, sum(count * atom.value for atom, count in logs)
        large, rest = self._split()
        if not rest.is_bounded:
            return self.lift(self * rate)._crushed()
        monomial = scale.unit
        for shape, c in large.items():
            for atom, count in logs:
                monomial *= scale.factor(shape, c, atom) ** count
        centre, small = rest.centred()
        return self._single(monomial, exp(centre) if base is None else power(base, centre), small * rate)

    def _crushed(self) -> Number:
        """A bound on the exponential of a germ that falls too fast, or too roughly, to be expanded."""
        c, monomial, rest = self.resolved().factored()
        rate, scale = (c * (1 - rest.bound())).upper(), self.tail.scale
        if not rate < 0:
            raise NoExpansion("a function grows too fast to be expanded")
        if monomial.shape and monomial.shape > (0, 0) and monomial.shape[1] >= 0:
            return self.within(self._single(scale.factor(monomial.shape, rate, scale.one)))
        if (ratio := self.tail.peak(scale.t / monomial)) is None:
            raise Imprecise("an exponent cannot be bounded on the tail")
        return self.within(self._single(scale.factor(LINEAR, (rate / ratio).upper(), scale.one)))

    def exponential(self, base: Number) -> Number:
        if type(base) not in REAL:
            return exp(self * self.lift(base)._as_base()._log())
        if base > 0:
            return 1 if base == 1 else self._exp(self._logs_of(base), base)
        if is_zero(base) and self.sign() == 1:
            return 0
        if self.is_whole and base < 0:
            return cos_pi(self) * self.exponential(-base)
        if self.is_whole and self.sign() == 1:
            return self.within(self.exponential(magnitude(base)))
        raise Imprecise("a power of a number that is not positive cannot be expanded")

    def _as_base(self) -> Germ:
        if self.sign() != 1:
            raise Imprecise("a power of a number that is not positive cannot be expanded")
        return self

    def _logs_of(self, base: Number) -> list[tuple[Atom, int]]:
        """log(base) over the logarithms of small primes, so that 4^t cancels against 2^(2t)."""
        if type(base) not in EXACT or fmpq(base).height_bits() > 20:
            return [(Atom(log(base)), 1)]
        return [
            (self.tail.scale.log_atom(int(prime)), side * int(count))
            for side, part in ((1, fmpq(base).p), (-1, fmpq(base).q))
            for prime, count in part.factor()
        ]

    def _wave(self, function: Special) -> Number:
        scale = self.tail.scale
        large, rest = self._split()
        if not rest.is_bounded or any(logs for _, logs in large):
            return self.within(1)
        if not large:
            return rest.composed(function)
        turn = scale.unit
        for shape, c in large.items():
            turn *= scale.factor(shape, c, scale.pi if function is sin_pi else scale.one, True)
        cosine = self._single(turn, HALF) + self._single(turn.inverse, HALF)
        sine: Number = 0
        if turn is not turn.inverse:
            sine = self.make({turn: acb(0, -0.5), turn.inverse: acb(0, 0.5)}, {})
        slope = {sin: cos, cos: lambda x: -sin(x), sin_pi: cos_pi}[function]
        return cosine * rest.composed(function) + sine * rest.composed(slope)

    def apply(self, function: Special, args: tuple[Number, ...]) -> Number:
        parameters = args[:-1]
        if not all(type(parameter) in REAL for parameter in parameters):
            return in_parameter(function, *args)
        if function.head is sp.exp:
            return self._exp([(self.tail.scale.one, 1)])
        if function.head is sp.log:
            return self._log()
        if function.head in (sp.sin, sp.cos, SinPi):
            return self._wave(function)
        if not self.is_bounded:
            if function.head not in AT_INFINITY:
                raise NoExpansion(f"{function.name} is not expanded at infinity")
            return AT_INFINITY[function.head](*args)
        centre, rest = self.centred()
        points, rule = AT_SINGULAR_POINT.get(function.head, ((), None))
        if rule and rest.is_small and any(centre == point for point in points):
            return rule(*args)
        return self.composed(lambda u: function(*parameters, u))

    def floor(self) -> Number:
        if self.is_whole:
            return self
        if self.is_bounded:
            centre, rest = self.centred()
            if (below := whole(floor(centre + arb(0, rest.bound())))) is not None:
                return below
            if (edge := whole(centre)) is not None and rest.bound() < 1 and (side := rest.sign()):
                return edge if side > 0 else edge - 1
        return self - HALF + self.within(HALF)
