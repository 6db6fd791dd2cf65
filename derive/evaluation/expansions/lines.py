"""Linear functions of the variable of integration, whose kinks can be located and passed exactly."""

from __future__ import annotations

from dataclasses import dataclass, field
from itertools import groupby

from flint import acb, arb, ctx, fmpq

from derive.evaluation.functions.elementary import log, power
from derive.evaluation.functions.special import Special
from derive.evaluation.numbers import (
    EXACT,
    REAL,
    Expansion,
    Number,
    divide,
    floor,
    is_zero,
    rational,
    sign,
    tidy,
    whole,
)

_MOST_JUMPS = 2000


@dataclass
class Stretch:
    """An open interval, with None for an infinite end, and the `breaks` that lines have noticed in it."""

    low: Number
    high: Number
    breaks: list[Number] = field(default_factory=list)

    def variable(self, box: acb) -> Line:
        return Line(self, 1, 0, box)

    def surrounds(self, x: Number) -> bool:
        return (self.low is None or x > self.low) and (self.high is None or x < self.high)

    def cuts(self) -> list[fmpq]:
        """Exact points at which to split, in order. A break that is only a ball gets one on either side."""
        points = [x for x in self.breaks if type(x) in EXACT]
        for x in self.breaks:
            if type(x) is arb:
                margin = 16 * x.rad() + x.abs_upper() * arb(2) ** (4 - ctx.prec)
                points += [rational(x - margin), rational(x + margin)] if self.surrounds(x) else []
        return [fmpq(x) for x, _ in groupby(sorted(filter(self.surrounds, points)))]


class Line(Expansion):
    """slope·x + intercept, for x in a complex box.

    Its sign is that on the whole stretch, so |x| continues as x from (0, 1) to a box that reaches past 0.
    Anything that is not linear in it is a plain complex ball.
    """

    rank = 2

    def __init__(self, stretch: Stretch, slope: Number, intercept: Number, box: acb) -> None:
        self.stretch, self.slope, self.intercept, self.box = stretch, slope, intercept, box

    def _like(self, slope: Number, intercept: Number, box: acb) -> Number:
        return tidy(intercept) if is_zero(slope) else Line(self.stretch, slope, intercept, box)

    def __add__(self, other: Number) -> Number:
        if type(other) is Line:
            return self._like(
                self.slope + other.slope, self.intercept + other.intercept, self.box + other.box
            )
        if type(other) in REAL:
            return self._like(self.slope, self.intercept + other, self.box + other)
        return other + self if isinstance(other, Expansion) else self.box + other

    def __mul__(self, other: Number) -> Number:
        if type(other) in REAL:
            return self._like(self.slope * other, self.intercept * other, self.box * other)
        if isinstance(other, Expansion) and other.rank > self.rank:
            return other * self
        return self.box * plain(other)

    def _at(self, end: Number | None, side: int) -> Number:
        if end is None:
            return side * (sign(self.slope) or 0) * arb.pos_inf()
        return self.slope * end + self.intercept

    def _ends(self) -> tuple[Number, Number]:
        return self._at(self.stretch.low, -1), self._at(self.stretch.high, 1)

    def _note(self, level: int) -> None:
        self.stretch.breaks.append(divide(level - self.intercept, self.slope))

    def sign(self) -> int | None:
        if sign(self.slope):
            first, last = self._ends()
            for side in (1, -1):
                if side * first >= 0 and side * last >= 0:
                    return side
            self._note(0)
        return sign(self.box)

    def floor(self) -> Number:
        direction = sign(self.slope)
        if direction and self.stretch.low is not None and self.stretch.high is not None:
            least, most = self._ends()[::direction]
            below, above = whole(floor(outer_edge(least, -1))), whole(-floor(-outer_edge(most, 1)))
            if below is not None and above is not None:
                if above == below + 1:
                    return below
                for level in range(below + 1, above) if above - below < _MOST_JUMPS else ():
                    self._note(level)
        return floor(self.box)

    def power(self, exponent: Number) -> Number:
        if (count := whole(exponent)) is None or count < 0:
            self.sign()  # Its zero is a singular point.
        return power(self.box, exponent)

    def exponential(self, base: Number) -> Number:
        return power(plain(base), self.box)

    def apply(self, function: Special, args: tuple[Number, ...]) -> Number:
        if function is log:
            self.sign()
        return function(*map(plain, args))


def outer_edge(x: Number, side: int) -> Number:
    """The lower or upper end of a ball. Anything else is its own."""
    return x if type(x) is not arb else x.upper() if side > 0 else x.lower()


def plain(x: Number) -> Number:
    return x.box if type(x) is Line else x
