"""Intervals with rational or infinite ends, each open or closed. Open ends are what tell > 0 from ≥ 0."""

from __future__ import annotations

import math
from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

from flint import arb, ctx, fmpq

End = Fraction | int | float
"""The only floats are ±∞."""

_BITS = 96
_LARGE = 1 << 512


class Interval(NamedTuple):
    low: End = -math.inf
    high: End = math.inf
    low_open: bool = True
    high_open: bool = True

    @classmethod
    def point(cls, value: End) -> Interval:
        return cls(value, value, False, False)

    @classmethod
    def of_ball(cls, ball: arb) -> Interval:
        if not ball.is_finite():
            return REALS
        with ctx.workprec(_BITS):
            low, high = _below(ball.lower()), -_below(-ball.upper())
        return cls(low, high, is_infinite(low), is_infinite(high))

    @property
    def is_empty(self) -> bool:
        return self.low > self.high or (self.low == self.high and (self.low_open or self.high_open))

    @property
    def is_bounded(self) -> bool:
        return not (is_infinite(self.low) or is_infinite(self.high))

    @property
    def signs(self) -> frozenset[int]:
        has_zero = not self.meet(ZERO).is_empty
        return frozenset(sign for sign, met in ((-1, self.low < 0), (0, has_zero), (1, self.high > 0)) if met)

    def meet(self, other: Interval) -> Interval:
        low, low_open = max((self.low, self.low_open), (other.low, other.low_open))
        high, high_closed = min((self.high, not self.high_open), (other.high, not other.high_open))
        return Interval(low, high, low_open, not high_closed)

    def hull(self, other: Interval) -> Interval:
        return _spanning([*self._ends(), *other._ends()])

    def whole(self) -> Interval:
        """The smallest interval with the same whole numbers in it."""
        low, high = self.low, self.high
        if not is_infinite(low):
            low = math.floor(low) + 1 if self.low_open else math.ceil(low)
        if not is_infinite(high):
            high = math.ceil(high) - 1 if self.high_open else math.floor(high)
        return Interval(low, high, is_infinite(low), is_infinite(high))

    def negated(self) -> Interval:
        return Interval(-self.high, -self.low, self.high_open, self.low_open)

    def plus(self, other: Interval) -> Interval:
        low = -math.inf if is_infinite(self.low) or is_infinite(other.low) else self.low + other.low
        high = math.inf if is_infinite(self.high) or is_infinite(other.high) else self.high + other.high
        return Interval(low, high, self.low_open or other.low_open, self.high_open or other.high_open)

    def times(self, other: Interval) -> Interval:
        return _spanning([_product(*mine, *theirs) for mine in self._ends() for theirs in other._ends()])

    def absolute(self) -> Interval:
        return self.hull(self.negated()).meet(NONNEGATIVE) if self.low < 0 < self.high else self._folded()

    def inverse(self) -> Interval:
        """The reciprocals of the nonzero members."""
        if self.low < 0 < self.high or self.low == self.high == 0:
            return REALS
        if self.low < 0:
            return self.negated().inverse().negated()
        low = 0 if is_infinite(self.high) else 1 / Fraction(self.high)
        high = math.inf if self.low == 0 else 1 / Fraction(self.low)
        return Interval(low, high, self.high_open, self.low_open or self.low == 0)

    def power(self, exponent: int) -> Interval:
        if exponent <= 0:
            return self.power(-exponent).inverse() if exponent else ONE
        if exponent > 64:
            half = self.power(exponent // 2).rounded().power(2)
            return half.times(self) if exponent % 2 else half
        base = self if exponent % 2 else self.absolute()
        return Interval(base.low**exponent, base.high**exponent, base.low_open, base.high_open)

    def rounded(self) -> Interval:
        """Widened if need be, so that its ends stay short."""
        low, high = _shortened(self.low), -_shortened(-self.high)
        return Interval(low, high, self.low_open or low < self.low, self.high_open or high > self.high)

    def image(self, function: Callable[[arb], arb], domain: Interval, values: Interval) -> Interval:
        """Under a strictly increasing function from `domain` onto `values`."""
        inside = self.meet(domain)
        if inside.is_empty:
            return values
        with ctx.workprec(_BITS):
            low = values.low if inside.low == domain.low else Interval.of_ball(function(ball(inside.low))).low
            high = (
                values.high
                if inside.high == domain.high
                else Interval.of_ball(function(ball(inside.high))).high
            )
        return Interval(low, high, inside.low_open, inside.high_open).meet(values)

    def _folded(self) -> Interval:
        return self.negated() if self.low < 0 else self

    def _ends(self) -> list[tuple[End, bool]]:
        return [(self.low, self.low_open), (self.high, self.high_open)]


REALS = Interval()
ZERO = Interval.point(0)
ONE = Interval.point(1)
POSITIVE = Interval(0, math.inf)
NONNEGATIVE = Interval(0, math.inf, False)


def is_infinite(end: End) -> bool:
    return isinstance(end, float)


def ball(end: End) -> arb:
    value = Fraction(end)
    return arb(fmpq(value.numerator, value.denominator))


def _product(a: End, a_open: bool, b: End, b_open: bool) -> tuple[End, bool]:
    if a == 0 or b == 0:
        return 0, not ((a == 0 and not a_open) or (b == 0 and not b_open))
    if is_infinite(a) or is_infinite(b):
        return (math.inf if (a > 0) == (b > 0) else -math.inf), True
    return a * b, a_open or b_open


def _spanning(ends: list[tuple[End, bool]]) -> Interval:
    low, low_open = min(ends)
    high, high_closed = max((end, not is_open) for end, is_open in ends)
    return Interval(low, high, low_open, not high_closed)


def _below(exact: arb) -> End:
    """A short number that is not above an exact ball."""
    mantissa, exponent = map(int, exact.man_exp())
    size = mantissa.bit_length() + exponent
    if size > 512:
        return _LARGE if mantissa > 0 else -math.inf
    if size < -512:
        return 0 if mantissa > 0 else Fraction(-1, _LARGE)
    return mantissa * Fraction(2) ** exponent


def _shortened(end: End) -> End:
    if isinstance(end, float) or (abs(end.numerator) < _LARGE and end.denominator < _LARGE):
        return end
    with ctx.workprec(_BITS):
        return _below(ball(end).lower())
