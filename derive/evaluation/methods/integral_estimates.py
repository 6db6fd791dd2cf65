"""Uncertified integrals, by Fejér's or the tanh-sinh rule, and again by adaptive Gauss–Legendre panels.

Both must see the integrand die away at a singular end, and both must converge inside, so that a divergent
integral or a principal value gets no number.
"""

import heapq
import math
from itertools import count
from typing import NamedTuple

from flint import arb, ctx, fmpq

from derive.evaluation.methods.quadrature import legendre_rule
from derive.evaluation.methods.series_estimates import working_bits
from derive.evaluation.numbers import Number, magnitude, rational, rough_log2
from derive.evaluation.scope import Exhausted, Function, Run
from derive.evaluation.value import Undefined, Unevaluable

_MOST_SAMPLES = 4000
_LEAST_BITS = 18
_FARTHEST_LOG = 1 << 14
# Distances along an infinite range at which to look for a second hump, after the integrand has died away.
_LOOKOUTS = (*range(2, 32), *(round(32 * 1.25**j) for j in range(10)))


class _Span(NamedTuple):
    """Where the integrand matters, an estimate of what lies beyond, and the size of what lies within."""

    low: arb
    high: arb
    beyond: arb
    size: arb


class _Sampler:
    """The integrand at a distance from an end. An infinite range is measured from its finite end."""

    def __init__(self, function: Function, low: Number, high: Number, run: Run) -> None:
        self.function, self.low, self.high, self.run = function, low, high, run
        self.width: Number = None if low is None or high is None else arb(high - low)
        self.samples = 0

    def at(self, x: Number) -> arb:
        """The value at an exact point, so that an inner integral can find its kinks exactly."""
        self.samples += 1
        self.run.spend(10, "an integral")
        try:
            return arb(self.function(rational(x)))
        except Exhausted:
            raise
        except (Undefined, Unevaluable) as error:
            raise Unevaluable(f"the integrand fails near {arb(x).str(6, radius=False)}: {error}") from None

    def on_line(self, y: arb) -> arb:
        """The integrand after a change of variable to the whole line, where powers decay exponentially."""
        if self.width is None:
            distance = weight = y.exp()
            at_high = self.low is None
        else:
            share = 1 / (1 + abs(y).exp())
            distance, weight, at_high = self.width * share, self.width * share * (1 - share), y > 0
        end, inward = (self.high, -1) if at_high else (self.low, 1)
        if type(end) is arb and not distance > 1024 * end.rad():
            raise Unevaluable("an end of the range cannot be approached more closely")
        lost = rough_log2(magnitude(end) / distance)
        with ctx.extraprec(int(min(max(lost, 0), 8 * ctx.prec))):
            return self.at(rational(end) + inward * rational(distance)) * weight


def estimate_integral(function: Function, low: Number | None, high: Number | None, run: Run) -> arb:
    bits = working_bits()
    with ctx.workprec(bits):
        return _compare(_Sampler(function, low, high, run), arb(2) ** (16 - bits), run)


def _compare(sampler: _Sampler, goal: arb, run: Run) -> arb:
    if sampler.width is not None and _is_level(sampler) and (smooth := _fejer(sampler, goal)):
        first, size = smooth
        span = _Span(arb(sampler.low), arb(sampler.high), arb(0), size)
        second = _gauss_legendre(sampler, sampler.at, span, goal, first)
    else:
        span = _support(sampler, goal)
        first = _tanh_sinh(sampler, span, goal)
        second = _gauss_legendre(sampler, sampler.on_line, span, goal, first)
    best, least = first if first.rad() < second.rad() else second, span.size * arb(2) ** -_LEAST_BITS
    if not best.rad() < least or not first.overlaps(second):
        raise Unevaluable("two numerical estimates of the integral do not settle on one value")
    both = first.union(second)
    run.estimated(corroborated=both.rad() < least)
    run.limited |= sampler.samples >= _MOST_SAMPLES
    return both if both.rad() < least else best


def _fejer(sampler: _Sampler, goal: arb) -> tuple[arb, arb] | None:
    """Fejér's second rule and the size of the integrand, if the rule converges as it does on a smooth one."""
    middle, half = arb(sampler.low + sampler.high) / 2, sampler.width / 2
    values: dict[fmpq, arb] = {}
    previous = arb.nan()
    for points in (8, 16, 32, 64, 128):
        total = arb(0)
        for index in range(1, points):
            angle = fmpq(index, points)
            if angle not in values:
                values[angle] = sampler.at(middle + half * arb.cos_pi_fmpq(angle))
            series = sum(arb.sin_pi_fmpq(j * angle) / j for j in range(1, points, 2))
            total += values[angle] * arb.sin_pi_fmpq(angle) * series * half * 4 / points
        size = max(value.abs_upper() for value in values.values()) * sampler.width
        change = abs(total.mid() - previous.mid())
        if size > 0 and change <= size * goal + 4 * total.rad():
            return total + arb(0, (change + size * goal).upper()), size
        previous = total
    return None


def _support(sampler: _Sampler, goal: arb) -> _Span:
    size = sampler.on_line(arb(0.1)).abs_upper()
    ends, beyond = [], arb(0)
    for side in (-1, 1):
        trail: list[tuple[float, arb]] = []
        y = 1.1
        while y < _FARTHEST_LOG:
            try:
                value = sampler.on_line(arb(side * y))
            except Exhausted:
                raise
            except Unevaluable:
                break
            if value.rad() > size.max(value.abs_lower()) / 1024:
                break
            trail.append((y, value.abs_upper()))
            size = size.max(value.abs_upper())
            if len(trail) <= 3 or not (all(height <= size * goal for _, height in trail[-2:]) and size > 0):
                y += _stride(trail, size * goal)
            elif side > 0 and sampler.width is None and (hump := _next_hump(sampler, y, size * goal)):
                y = hump
            else:
                break
        ends.append(arb(side * trail[-1][0]) if trail else arb(0))
        beyond += _beyond(trail, size)
    if not size > 0:
        raise Unevaluable("the integrand is 0 wherever it was sampled")
    return _Span(ends[0], ends[1], beyond, size)


def _next_hump(sampler: _Sampler, y: float, negligible: arb) -> float | None:
    for place in map(math.log, _LOOKOUTS):
        try:
            if place > y and sampler.on_line(arb(place)).abs_lower() > negligible:
                return place
        except Exhausted:
            raise
        except Unevaluable:
            break
    return None


def _stride(trail: list[tuple[float, arb]], negligible: arb) -> float:
    """Half as far again, but not far past where the integrand stops mattering: it may be costly out there."""
    last, low = trail[-1]
    if len(trail) < 2 or not 0 < low < trail[-2][1]:
        return last / 2
    slope = rough_log2(trail[-2][1] / low) / (last - trail[-2][0])
    return min(last / 2, max(max(rough_log2(low / negligible) / 2, 4) / max(slope, 1e-9), 0.01))


def _beyond(trail: list[tuple[float, arb]], size: arb) -> arb:
    if len(trail) < 3 or not trail[-1][1] <= size * arb(2) ** -_LEAST_BITS:
        raise Unevaluable("the integrand is not seen to die away at an end")
    (before, high), (last, low) = trail[-2:]
    if low.is_zero():
        return low
    if not low < high / 4:
        raise Unevaluable("the integrand is not seen to die away at an end")
    return 4 * low * max(last - before, 1)


def _tanh_sinh(sampler: _Sampler, span: _Span, goal: arb) -> arb:
    """The trapezoidal rule in s, where y = 3·sinh s."""
    low, high, beyond, size = span
    first, last = (low / 3).asinh().mid(), (high / 3).asinh().mid()
    history: list[arb] = []
    total, points = arb(0), 4
    while points < _MOST_SAMPLES:
        points *= 2
        step = (last - first) / points
        for index in range(1, points, 2 if history else 1):
            s = (first + index * step).mid()
            total += sampler.on_line((3 * s.sinh()).mid()) * 3 * s.cosh()
        history.append(total * step)
        if len(history) > 2:
            change = abs(history[-1].mid() - history[-2].mid()).upper()
            if change <= size * goal + 4 * (beyond + history[-1].rad()):
                break
    else:
        change = 4 * change.max(abs(history[-2].mid() - history[-3].mid()).upper())
    return history[-1] + arb(0, (change + 2 * beyond + size * goal).upper())


def _gauss_legendre(sampler: _Sampler, function: Function, span: _Span, goal: arb, other: arb) -> arb:
    """Split the panel with the worst error, off its middle, so that no symmetry hides a pole.

    Once the panels have nearly settled, to meet the `other` method's value in full is enough.
    """
    nodes = legendre_rule(2 * (ctx.prec // 12) + 4, ctx.prec)
    low, high, beyond, size = span
    sampler.samples = 0

    def rule(a: arb, b: arb) -> arb:
        middle, half = (a + b) / 2, (b - a) / 2
        return half * sum(weight * function(middle + half * node) for node, weight in nodes)

    ticket = count()
    heap = [(0.0, next(ticket), low, high, rule(low, high), arb.pos_inf())]
    while sampler.samples < _MOST_SAMPLES and not heap[0][5] <= size * goal + beyond + 4 * heap[0][4].rad():
        _, _, a, b, whole, _ = heapq.heappop(heap)
        cut = (a + (b - a) * 0.484375).mid()
        left, right = rule(a, cut), rule(cut, b)
        error = abs((left + right - whole).mid()).upper()
        for part in ((a, cut, left), (cut, b, right)):
            heapq.heappush(heap, (-float((error / size + goal * goal).log()), next(ticket), *part, error))
        total = arb(sum(panel[4] for panel in heap))
        if heap[0][5] <= size * goal**0.4 and abs(total.mid() - other.mid()) <= size * goal:
            return total + arb(0, (2 * beyond + size * goal).upper())
    slack = 2 * sum(panel[5] for panel in heap) + 2 * beyond + size * goal
    return sum(panel[4] for panel in heap) + arb(0, slack.upper())


def _is_level(sampler: _Sampler) -> bool:
    """Whether the integrand looks smooth at both ends: its differences there shrink like a whole power."""
    for end, side in ((sampler.low, 1), (sampler.high, -1)):
        steps = (side * sampler.width * arb(2) ** -j for j in (14, 15, 16))
        near, nearer, nearest = (sampler.at(end + step) for step in steps)
        if (near - nearer).contains(0) or (nearer - nearest).contains(0):
            continue
        order = float(abs((near - nearer) / (nearer - nearest)).log_base(2))
        if order < 0.5 or abs(order - round(order)) > 1e-2:
            return False
    return True
