"""Certified infinite sums: terms one by one, until the germ of the rest can be summed closely enough."""

from contextlib import suppress

from flint import arb, ctx

from derive.evaluation.expansions.germs import Germ
from derive.evaluation.expansions.monomials import Scale
from derive.evaluation.expansions.terms import NoExpansion
from derive.evaluation.methods import tails
from derive.evaluation.methods.long_sums import MOST_TERMS, long_sum
from derive.evaluation.numbers import Number, magnitude, tidy
from derive.evaluation.scope import Exhausted, Function, Run
from derive.evaluation.value import Imprecise, Unevaluable

_LOW_ORDER, _HIGHEST_ORDER = 3, 400
# Past this, a sum whose tail narrows only like a low power is left as wide as it is.
_PATIENCE = 30_000
_BLOCK, _LONG = 16, 2000
_FARTHEST = 1 << 50


class _Head:
    """The sum of the terms before `end`, and the greatest size that it or a term has had."""

    def __init__(self, term: Function, start: int, run: Run) -> None:
        self.term, self.end, self.run = term, start, run
        self.value: Number = 0
        self.size = arb(0)

    def extend(self, end: int) -> None:
        if end - self.end > _LONG:
            self.value = tidy(self.value + long_sum(self.term, self.end, end, self.size, self.run))
            self.size, self.end = self.size.max(magnitude(self.value)), end
        self.run.spend(end - self.end, "a sum")
        while self.end < end:
            self._add(min(self.end + _BLOCK, end))

    def _add(self, end: int) -> arb:
        """Take in a block of terms, and give the size of the last."""
        value = self.value
        for index in range(self.end, end):
            value = tidy(value + (last := self.term(index)))
        self.value, self.end = value, end
        self.size = self.size.max(magnitude(last)).max(magnitude(value))
        return magnitude(last)

    def run_ahead(self) -> None:
        """Go on while terms are cheap and still matter, as a germ costs as much as a hundred of them."""
        most_steps = self.run.steps + 10 * _BLOCK
        with suppress(Unevaluable):
            while self.run.steps < most_steps:
                self.run.spend(_BLOCK, "a sum")
                if self._add(self.end + _BLOCK) <= self.size * arb(2) ** -ctx.prec:
                    break


def infinite_sum(term: Function, start: int, run: Run) -> Number:
    """Σ term(k) for k ≥ start."""
    scale, head = Scale(whole=True), _Head(term, start, run)
    head.run_ahead()
    cut, order, best = max(head.end, _BLOCK), _LOW_ORDER, None
    while cut - start <= _FARTHEST:
        try:
            run.spend(4 * order**2, "a sum")
            germ = tails.expand(term, scale, cut, order)
            tails.refuse_divergent(germ, "the sum")
            if order == _LOW_ORDER and tails.is_slow(germ):
                # Enough terms one by one that each further term of the germ gains some ten bits.
                cut = max(cut, (8 if germ.errors or germ.is_pending else 2) * min(ctx.prec, 4096))
                order = min(ctx.prec // (cut.bit_length() - 2) + 4, _HIGHEST_ORDER)
                continue
            if cut - head.end < 200:
                head.extend(cut)
            # At high precision, more terms of a tail that falls fast cost less than summing its germ.
            is_near = ctx.prec > 400 and cut - start < 50 * ctx.prec and not tails.is_slow(germ)
            rest = tails.total(germ, arb.pos_inf() if is_near else head.size * arb(2) ** -ctx.prec)
        except Imprecise:
            if best is not None:
                break
            cut = _further(
                start, cut, 1.5 if 1000 < cut - start < MOST_TERMS else 2 if cut - start < 1000 else 16
            )
            continue
        if best is not None and tails.is_slow(germ) and cut - start > MOST_TERMS:
            break
        head.extend(cut)
        if rest.is_zero():
            return head.value
        stalled = best is not None and not rest.rad() < best.rad() / 2 and rest.rel_accuracy_bits() > 8
        best = head.value + rest
        if stalled or rest.rad() <= head.size.max(rest.abs_lower()) * arb(2) ** (12 - ctx.prec):
            return best
        if cut - start > _PATIENCE and _is_hopeless(germ, rest, head.size):
            break
        cut = _further(start, cut, 2 if cut - start < 1000 or tails.is_slow(germ) else 1.2)
    if best is None:
        raise _no_tail(term, scale, order)
    run.limited = True
    return best


def _further(start: int, cut: int, factor: float) -> int:
    origin = max(start, 0)
    return origin + int(max(cut - origin, _BLOCK) * factor)


def _is_hopeless(germ: Germ, rest: arb, size: arb) -> bool:
    """Whether the remainder, falling as it does now, is still too wide at the last term allowed."""
    decays = [germ.tail.decay(monomial) or arb(0) for monomial in germ.errors or germ.sizes()]
    gain = (arb(MOST_TERMS) / germ.tail.start) ** (min(decays, key=float) - 1)
    return tails.is_slow(germ) and rest.rad() > gain * size * arb(2) ** -ctx.prec


def _no_tail(term: Function, scale: Scale, order: int) -> Exception:
    """Why no tail was found. One that starts out of reach would mislead an estimate too."""
    try:
        germ = tails.expand(term, scale, 1 << 256, order)
        tails.refuse_divergent(germ, "the sum")
        tails.total(germ, arb(0))
    except Imprecise:
        return NoExpansion("the tail of the sum cannot be bounded")
    return Exhausted(f"the sum needs more than {MOST_TERMS:,} terms")
