"""Certified quadrature over a bounded range: Petras's adaptive Gauss–Legendre method, as in Arb.

FLINT's own `acb.integral` is not used, as a time limit or Ctrl-C that arrives in its callback is lost, with
the value that the callback owed.
"""

import heapq
import math
from functools import lru_cache
from itertools import count, pairwise

from flint import acb, arb, ctx, fmpq

from derive.evaluation.expansions.lines import Stretch, plain
from derive.evaluation.numbers import EXACT, Number, rational, rough_log2
from derive.evaluation.scope import Function, Run
from derive.evaluation.value import Imprecise, Undefined, Unevaluable

_STEPS_A_CALL = 3
_ELLIPSES = (3, 6, 16, 64, 256, 4096, 1 << 20)
_SMALLEST_SCALE = fmpq(2) ** -400


class Singular(Unevaluable):
    """The integrand cannot be enclosed between `low` and `high`, close as they are."""

    def __init__(self, low: fmpq, high: fmpq) -> None:
        super().__init__(f"the integrand cannot be enclosed near {arb(low).str(6, radius=False)}")
        self.low, self.high = low, high


@lru_cache(maxsize=128)
def legendre_rule(degree: int, bits: int) -> list[tuple[arb, arb]]:
    """The nodes and weights of an even degree."""
    with ctx.workprec(bits):
        half = [arb.legendre_p_root(degree, index, weight=True) for index in range(degree // 2)]
        return [*half, *((-node, weight) for node, weight in half)]


class Integrand:
    """A real function, and its holomorphic continuation from a stretch of the line.

    If it has `kinks`, the continuation follows the branch that holds on that stretch.
    """

    def __init__(self, function: Function, kinks: bool, run: Run) -> None:
        self.function, self.kinks, self.run = function, kinks, run
        self.calls = 0

    def continued(self, box: acb, stretch: Stretch) -> acb:
        self.calls += 1
        try:
            return acb(plain(self.function(stretch.variable(box) if self.kinks else box)))
        except (Imprecise, Undefined):
            return acb(arb.nan())

    def is_regular(self, x: Number, scale: Number, stretch: Stretch) -> bool:
        """Whether it is holomorphic in a neighbourhood of `x` that is small, but not vanishingly so."""
        reach = arb(0, (arb(scale) * arb(2) ** -30).abs_upper())
        return self.continued(acb(x + reach, reach), stretch).is_finite()

    def between(self, low: Number, high: Number, tolerance: arb) -> arb:
        """The integral, to the working precision or to the absolute tolerance, whichever is less work."""
        first, last = rational(low), rational(high)
        value = self._adaptive(min(first, last), max(first, last), tolerance) * (1 if first < last else -1)
        for side, end, middle in ((-1, low, first), (1, high, last)):
            if type(end) not in EXACT:
                value += side * (end - middle) * self.function(end)
        return value

    def _adaptive(self, low: fmpq, high: fmpq, tolerance: arb) -> arb:
        """Always work on the panel whose enclosure is widest, which is how a narrow peak is found."""
        most_calls, before = 30_000 + 100 * ctx.prec + ctx.prec**2 // 30, self.calls
        ticket, value, floor = count(), arb(0), min(high - low, 1) * _SMALLEST_SCALE
        heap = [(0.0, 0, low, high, arb.nan())] if low < high else []
        while heap and not heap[0][4].rad() <= tolerance and self.calls - before < most_calls:
            _, _, a, b, _ = heapq.heappop(heap)
            stretch = Stretch(a, b)
            if (area := self._gauss(stretch, tolerance)) is not None:
                value += area
                tolerance = tolerance.max(area.abs_lower() * arb(2) ** -ctx.prec)
                continue
            if b - a <= (abs(a) + floor) * fmpq(2) ** (2 - ctx.prec):
                value += self._crude(a, b, floor)
                continue
            for first, last in pairwise([a, *(stretch.cuts() or [_halfway(a, b)]), b]):
                crude = self._crude(first, last, floor)
                heapq.heappush(heap, (-rough_log2(crude.rad()), -next(ticket), first, last, crude))
                if crude.is_finite():
                    tolerance = tolerance.max(crude.abs_lower() * arb(2) ** -ctx.prec)
        self.run.spend(_STEPS_A_CALL * (self.calls - before), "an integral")
        value += sum(panel[4] for panel in heap)
        if not value.is_finite():
            raise Unevaluable("the integrand cannot be enclosed in the work allowed")
        self.run.limited |= self.calls - before >= most_calls
        return value

    def _crude(self, low: fmpq, high: fmpq, floor: fmpq) -> arb:
        """The width times the range. If all of the range is undefined, so is the integral."""
        self.calls += 1
        try:
            return arb(self.function(arb(low).union(arb(high))) * (high - low))
        except Imprecise:
            if high - low <= (abs(low) + floor) * fmpq(2) ** (-3 * ctx.prec // 5):
                raise Singular(low, high) from None
            return arb.nan()

    def _gauss(self, stretch: Stretch, tolerance: arb) -> arb | None:
        """With |f| ≤ M on the Bernstein ellipse ρ, n nodes err by at most 64·M/(15·(ρ - 1)·ρ^(2n-1))."""
        middle, half = arb((stretch.low + stretch.high) / 2), arb((stretch.high - stretch.low) / 2)
        best: tuple[float, int, arb] | None = None
        most = min(0.45 * ctx.prec + 12, max(256, ctx.prec / 12))
        for rho in _ELLIPSES:
            box = acb(middle + half * arb(0, (rho + 0.34) / 2), half * arb(0, rho / 2))
            size = self.continued(box, stretch).abs_upper()
            if size.is_zero():
                return size
            if not size.is_finite():
                break
            if best is None:
                tolerance = tolerance.max(self._noise(middle) * half)
            size *= half * 64 * rho / (15 * (rho - 1))
            needed = max(rough_log2(size / tolerance) / (2 * math.log2(rho)), 1)
            if best is not None and needed >= best[0]:
                break
            best = needed, rho, size
        if best is None or best[0] > most:
            return None
        degree, rho, size = _rounded_degree(best[0]), *best[1:]
        self.calls += degree
        self.run.spend(degree**2 // 16, "an integral")  # for the nodes
        try:
            total = sum(w * self.function(middle + half * x) for x, w in legendre_rule(degree, ctx.prec | 31))
        except Imprecise:
            return None
        return total * half + arb(0, (size / arb(rho) ** (2 * degree)).upper())

    def _noise(self, x: arb) -> arb:
        """The rounding error of one value, below which it is no use to push the error of the rule."""
        try:
            value = arb(self.function(x))
        except Imprecise:
            return arb(0)
        return (value.rad() + value.abs_lower() * arb(2) ** -ctx.prec).upper()


def _halfway(low: fmpq, high: fmpq) -> fmpq:
    """The middle, by orders of magnitude where the panel spans many."""
    if high <= 0:
        return -_halfway(-high, -low)
    near, far = (x.p.bit_length() - x.q.bit_length() for x in (low or fmpq(1), high))
    return fmpq(2) ** ((near + far) // 2) if low >= 0 and far - near > 8 else (low + high) / 2


def _rounded_degree(needed: float) -> int:
    """An even degree from a short list, so that few rules are ever computed."""
    degree = math.ceil(needed)
    grain = max(2, 1 << max(degree.bit_length() - (3 if degree < 64 else 2), 0))
    return -(-degree // grain) * grain
