"""Finite sums of many terms, of which few matter, as with Poisson probabilities, or which are smooth."""

import heapq
import math
from itertools import count

from flint import acb, arb, ctx, fmpq

from derive.evaluation.expansions.jets import taylor
from derive.evaluation.methods.quadrature import Integrand
from derive.evaluation.numbers import REAL, Number, magnitude, rough_log2, tidy, whole
from derive.evaluation.scope import Exhausted, Function, Run
from derive.evaluation.value import Undefined, Unevaluable

MOST_TERMS = 2_000_000
_BLOCK, _SMOOTH_BLOCK = 32, 2048
# Where there are too many terms to take them all, give up soon.
_MOST_CHOSEN = 60_000


def long_sum(term: Function, start: int, stop: int, size: arb, run: Run) -> Number:
    """Σ term(k) for start ≤ k < stop. Runs that are negligible beside the rest, or `size`, are bounded."""
    ticket, value, work = count(), 0, 0
    # A sum of whole numbers is kept exact, if all its terms can be taken.
    is_whole = type(sample := term(stop - 2)) in REAL and whole(sample) is not None
    may_round = stop - start > MOST_TERMS or not is_whole
    heap = [(0.0, 0, start, stop, arb.pos_inf())]
    while heap and not heap[0][4] <= size * arb(2) ** -ctx.prec:
        _, _, first, last, _ = heapq.heappop(heap)
        block = None
        if last - first <= _BLOCK:
            block, steps = sum(map(term, range(first, last))), last - first
        elif last - first >= max(_SMOOTH_BLOCK, 4 * ctx.prec) and may_round:
            block, steps = _smooth_sum(term, first, last, run), 4
        if block is not None:
            value = tidy(value + block)
            size = size.max(magnitude(block)) if type(block) in REAL else size
        else:
            middle, steps = (first + last) // 2, 4
            for low, high in ((first, middle), (middle, last)):
                bound = _bound(term, low, high, run)
                heapq.heappush(heap, (-rough_log2(bound), -next(ticket), low, high, bound))
        run.spend(steps, "a sum")
        work += steps
        if stop - start > MOST_TERMS and work > _MOST_CHOSEN:
            raise Exhausted(f"a sum has more than {MOST_TERMS:,} terms, and too many of them matter")
    left_out = sum((block[4] for block in heap), arb(0))
    return value if left_out.is_zero() else value + arb(0, left_out.upper())


def _smooth_sum(term: Function, start: int, stop: int, run: Run) -> arb | None:
    """By the Euler–Maclaurin formula, if the term is holomorphic and not much larger around the run."""
    radius = (stop - start) // 4
    try:
        with run.rigorously():
            if type(typical := term(start + 2 * radius)) not in REAL:
                return None
            around = term(acb(arb(start - radius).union(arb(stop + radius)), arb(0, radius)))
            if type(around) is not acb:
                return around * (stop - start) if type(around) in REAL else None
            tolerance = arb(typical).abs_lower() * (stop - start) * arb(2) ** -ctx.prec
            found = _order_for(around.abs_upper() * (stop - start), radius, tolerance)
            if found is None:
                return None
            order, slack = found
            low, high = (taylor(term, arb(end), order - 1) for end in (start, stop))
            ends = sum(fmpq.bernoulli(j + 1) / (j + 1) * (high[j] - low[j]) for j in range(order))
            return Integrand(term, False, run).between(start, stop, tolerance) + ends + arb(0, slack)
    except Exhausted:
        raise
    except (Undefined, Unevaluable):
        return None


def _order_for(area: arb, radius: int, tolerance: arb) -> tuple[int, arb] | None:
    """At an even order m the remainder is at most 4·∫|f⁽ᵐ⁾|/(2π)ᵐ, and Cauchy's estimate bounds f⁽ᵐ⁾."""
    for order in range(2, ctx.prec // 6 + 8, 2):
        slack = (4 * area * math.factorial(order) / (2 * arb.pi() * radius) ** order).upper()
        if slack <= tolerance:
            return order, slack
    return None


def _bound(term: Function, start: int, stop: int, run: Run) -> arb:
    try:
        with run.rigorously():
            values = term(arb(start).union(arb(stop - 1)))
    except Exhausted:
        raise
    except (Undefined, Unevaluable):
        return arb(math.inf)
    return magnitude(values) * (stop - start) if type(values) in REAL else arb(math.inf)
