"""Certified integrals: split at kinks and poles, expand at singular or infinite ends, integrate the rest."""

from collections.abc import Callable
from itertools import groupby, pairwise

from flint import acb, arb, ctx, fmpq

from derive.evaluation.expansions.lines import Stretch, outer_edge
from derive.evaluation.expansions.monomials import Scale
from derive.evaluation.expansions.terms import NoExpansion
from derive.evaluation.functions.elementary import exp
from derive.evaluation.methods import tails
from derive.evaluation.methods.integral_estimates import estimate_integral
from derive.evaluation.methods.quadrature import Integrand, Singular
from derive.evaluation.numbers import EXACT, HALF, Number, rational, reciprocal, sign, simplest_between
from derive.evaluation.scope import Exhausted, Function, Run
from derive.evaluation.value import Divergent, Imprecise, Undefined, Unevaluable

End = Number
"""A limit of integration. None is -∞ below and ∞ above."""

_MOST_PIECES = 4000
_FARTHEST_BITS = 1 << 14
_LOW_ORDER = 4


def integrate(
    function: Function, low: End, high: End, run: Run, *, kinks: bool, moving: bool = False
) -> Number:
    """The integral, with `low` ≤ `high` if both are finite.

    `moving` says that the function is one coefficient of a derivative, so that its kinks may move.
    """
    pending, value, pieces = [(low, high)], arb(0), 0
    while pending:
        low, high = pending.pop()
        pieces += 1
        if pieces > _MOST_PIECES:
            raise Exhausted(f"an integrand has more than {_MOST_PIECES:,} kinks or singular points")
        breaks = [0] if low is None and high is None else [] if moving else _breaks(function, low, high, run)
        if not breaks:
            try:
                value += _piece(function, low, high, run, kinks and not moving)
                continue
            except Singular as singular:
                breaks = [] if moving else _exact_break(singular, low, high)
                if not breaks:
                    value += _estimate(function, low, high, run, singular)
                    continue
        pending.extend(pairwise([low, *breaks, high]))
    return value


def _stretch(low: End, high: End) -> Stretch:
    return Stretch(outer_edge(low, -1), outer_edge(high, 1))


def _breaks(function: Function, low: End, high: End, run: Run) -> list[Number]:
    """Zeros of the linear functions on whose sign the integrand depends.

    One that is known only as a ball is left to the quadrature, unless the integrand is unbounded there.
    """
    stretch = _stretch(low, high)
    middle = high - 1 if low is None else low + 1 if high is None else low + (high - low) * fmpq(4099, 9973)
    _succeeds(function, stretch.variable(acb(middle)), run)
    inside = list(filter(Stretch(low, high).surrounds, stretch.breaks))
    if exact := sorted(x for x in inside if type(x) in EXACT):
        return [x for x, _ in groupby(exact)]
    return next(([x] for x in inside if not _succeeds(function, x, run)), [])


def _succeeds(function: Function, x: Number, run: Run) -> bool:
    try:
        with run.rigorously():
            function(x)
    except (Undefined, Unevaluable):
        return False
    return True


def _exact_break(spot: Singular, low: End, high: End) -> list[Number]:
    """The simple fraction at a singular spot, if there is one."""
    margin = 4 * (spot.high - spot.low)
    guess = simplest_between(spot.low - margin, spot.high + margin)
    return [guess] if guess.q < 1 << 16 and Stretch(low, high).surrounds(guess) else []


def _piece(function: Function, low: End, high: End, run: Run, kinks: bool) -> arb:
    try:
        with run.rigorously():
            return _certified(Integrand(function, kinks, run), low, high)
    except (Singular, Divergent, tails.SeemsDivergent, Exhausted):
        raise
    except Unevaluable as obstacle:
        return _estimate(function, low, high, run, obstacle)


def _estimate(function: Function, low: End, high: End, run: Run, obstacle: Unevaluable) -> arb:
    if not run.may_estimate:
        raise (Imprecise if isinstance(obstacle, Imprecise) else Unevaluable)(str(obstacle))
    try:
        return estimate_integral(function, low, high, run)
    except Exhausted:
        raise
    except Unevaluable as error:
        hopeful = isinstance(obstacle, Imprecise | Singular) and ctx.prec < 300
        failure = Imprecise if hopeful else Unevaluable
        raise failure(f"{obstacle}, and {error}") from None


def _certified(integrand: Integrand, low: End, high: End) -> arb:
    width = 1 if low is None or high is None else high - low
    if not sign(width):
        return arb(integrand.function(arb(low).union(arb(high))) * width)
    rays = []
    for side, end, other in ((-1, low, high), (1, high, low)):
        if end is None:
            rays.append(_Ray(integrand, side, _outward(other, side)))
        elif not integrand.is_regular(end, width, _stretch(low, high)):
            rays.append(_Ray(integrand, side, 2, end, rational(width) * HALF))
    for ray in rays:
        low, high = (ray.position(), high) if ray.side < 0 else (low, ray.position())
    known = sum((ray.rest.abs_lower() for ray in rays), arb(0))
    value = integrand.between(low, high, known * arb(2) ** -ctx.prec)
    size = known + value.abs_upper()
    for ray in rays:
        value += ray.finish(size)
    return value


def _outward(other: Number, side: int) -> int:
    """A whole t such that side·t lies well beyond the other end."""
    return max(int(rational(side * other).ceil()), 0) + 4


class _Ray:
    """The far part of the range, as t ≥ `reach`: x = side·t, or x = end - side·width/t at a finite end."""

    def __init__(
        self, integrand: Integrand, side: int, reach: int, end: End = None, width: Number = 1
    ) -> None:
        self.integrand, self.side, self.end, self.width = integrand, side, end, width
        self.scale, self.order, self.waves = Scale(whole=False), _LOW_ORDER, False
        self.reach, self.rest = self._search(reach, arb(0), lambda rest: True)

    def position(self) -> Number:
        return self._x(self.reach)

    def _x(self, t: Number) -> Number:
        return self.side * t if self.end is None else self.end - self.side * self.width * reciprocal(t)

    def _in_t(self, t: Number) -> Number:
        value = self.integrand.function(self._x(t))
        return value if self.end is None else value * (self.width * reciprocal(t * t))

    def _beyond(self, reach: int, tolerance: arb) -> arb:
        self.integrand.run.spend(4 * self.order**2, "an integral")
        germ = tails.expand(self._in_t, self.scale, reach, self.order)
        tails.refuse_divergent(germ, "the integral")
        self.waves = tails.oscillates(germ)
        order = min(ctx.prec // (4 if self.waves else 16) + 4, 120 if self.waves else 48)
        if self.order < order and (germ.errors or germ.is_pending) and tails.is_slow(germ):
            self.order = order
            return self._beyond(reach, tolerance)
        return tails.total(germ, tolerance)

    def _search(self, reach: int, tolerance: arb, suffices: Callable[[arb], bool]) -> tuple[int, arb]:
        """The first start, from `reach` on, at which the integral beyond it is good enough."""
        for attempt in range(40):
            try:
                if suffices(rest := self._beyond(reach, tolerance)):
                    return reach, rest
            except Imprecise:
                pass
            reach <<= 1 + attempt // 4 if self.waves else 2 if attempt < 2 else 1 << (attempt // 2 + 1)
            if reach.bit_length() > _FARTHEST_BITS:
                break
        raise NoExpansion("an end of the integral cannot be bounded")

    def finish(self, size: arb) -> arb:
        """The integral beyond the present reach, accurate beside `size`."""
        tolerance = size * arb(2) ** -ctx.prec
        previous = self.rest

        def suffices(rest: arb) -> bool:
            nonlocal previous
            settled = rest.rel_accuracy_bits() > ctx.prec // 2 and not rest.rad() < previous.rad() / 2
            previous = rest
            return settled or is_narrow(rest)

        def is_narrow(rest: arb) -> bool:
            return rest.rad() <= 1024 * tolerance or rest.rel_accuracy_bits() > ctx.prec - 14

        if is_narrow(self.rest):
            return self.rest
        reach, rest = self._search(self.reach * (2 if self.waves else 8), tolerance, suffices)
        value = rest + self._stretch_to(reach, tolerance)
        return value if value.rad() < self.rest.rad() else self.rest

    def _stretch_to(self, reach: int, tolerance: arb) -> arb:
        # Near an end other than 0, the distance from it takes up digits.
        lost = 0 if self.end is None or self.end == 0 else min(reach.bit_length(), 8 * ctx.prec)
        with ctx.extraprec(lost):
            if self.waves or reach <= self.reach << (16 if self.integrand.kinks else 6):
                return self.side * self.integrand.between(self._x(self.reach), self._x(reach), tolerance)
            in_logarithm = Integrand(lambda y: self._in_t(exp(y)) * exp(y), False, self.integrand.run)
            try:
                return in_logarithm.between(arb(self.reach).log(), arb(reach).log(), tolerance)
            except Singular:
                raise Imprecise("the integrand cannot be enclosed near an end") from None
