"""Uncertified infinite sums. The terms must be seen to fall fast enough before anything is extrapolated."""

import math
from collections.abc import Iterator
from itertools import accumulate, pairwise

from flint import arb, ctx, fmpq

from derive.evaluation.scope import Function, Run
from derive.evaluation.value import Unevaluable

_MOST_TERMS = 2048
_MOST_STEPS = 400_000
_LEAST_BITS = 24


def working_bits() -> int:
    """Estimates nest, at great cost. A call at low precision is only a first look, so it gets a rough one."""
    return ctx.prec if ctx.prec > 110 else min(ctx.prec, 52)


def estimate_sum(term: Function, start: int, run: Run) -> arb:
    """Σ term(k) for k ≥ start."""
    bits = working_bits()
    # Most sums need no extrapolation, nor the precision that it eats.
    for precision, length in ((bits, 32), (2 * bits + 256, 128)):
        with ctx.workprec(precision):
            for terms in _growing(term, start, length, run):
                negligible = _height(terms[-len(terms) // 4 :]) < _height(terms) * arb(2) ** (8 - bits)
                if negligible and _keeps_falling(terms):
                    return _direct(terms, lambda index: arb(term(start + index)), run)
                if len(terms) >= 128 and _is_regular(terms):
                    if precision == bits:
                        break
                    if (value := _extrapolated(terms, run)) is not None:
                        return value
            else:
                break
    raise Unevaluable("its terms are not seen to settle into a pattern that converges")


def _growing(term: Function, start: int, length: int, run: Run) -> Iterator[list[arb]]:
    """Ever longer lists of the first terms, while the work allows."""
    terms: list[arb] = []
    budget = run.steps + _MOST_STEPS
    while length <= _MOST_TERMS and run.steps < budget:
        run.spend(length // 2, "a sum")
        terms += [arb(term(start + index)) for index in range(len(terms), length)]
        yield terms
        length *= 2


def _is_regular(terms: list[arb]) -> bool:
    """Whether the later terms fall steadily, and so slowly that extrapolation is the quicker way."""
    late = terms[len(terms) // 4 :]
    return all(abs(a) > abs(b) > abs(a) * 0.7 for a, b in pairwise(late))


def _height(terms: list[arb]) -> arb:
    return max(term.abs_upper() for term in terms)


def _keeps_falling(terms: list[arb]) -> bool:
    """Not so for k!/xᵏ, whose rate of decay loses as much with each doubling of k as with the one before."""
    heights = [_height(terms[len(terms) >> (j + 1) : len(terms) >> j]) for j in (3, 2, 1, 0)]
    if heights[-1].is_zero() or any(height.is_zero() for height in heights):
        return heights[-1].is_zero()
    rates = [float((a / b).log()) / 2**j for j, (a, b) in enumerate(pairwise(heights))]
    earlier, later = rates[0] - rates[1], rates[1] - rates[2]
    return rates[2] > 0 and (later <= 1e-9 * rates[2] or later < 0.8 * earlier)


def _direct(terms: list[arb], term: Function, run: Run) -> arb:
    """The plain sum. Shanks's extrapolation from early terms, and terms far out, may corroborate it."""
    length, sums = len(terms), list(accumulate(terms))
    last = _height(terms[-length // 4 :])
    farther = [last, *(term(length * factor + 1).abs_upper() for factor in (2, 4))]
    if any(later > earlier for earlier, later in pairwise(farther)):
        raise Unevaluable("its terms grow again after they have fallen")
    gap = (_shanks(sums[: length // 2]) - sums[-1]).abs_upper()
    run.estimated(corroborated=gap < _height(terms) * arb(2) ** -_LEAST_BITS)
    return sums[-1] + arb(0, last * length / 4)


def _extrapolated(terms: list[arb], run: Run) -> arb | None:
    """Levin's transformation, held against Euler's for alternating terms and Richardson's for the others."""
    late = terms[len(terms) // 4 :]
    sums = list(accumulate(terms))
    decay = _decay(terms)
    if all(a * b < 0 for a, b in pairwise(late)):
        converges, second = decay is not None and decay > 0, _euler(sums)
    elif all(a * b > 0 for a, b in pairwise(late)):
        converges = decay is not None and decay > 1
        second = _richardson(sums, decay - 1) if decay and converges else _shanks(sums)
    else:
        return None
    if not (converges or (decay is None and _is_geometric(terms) and _keeps_falling(terms))):
        return None
    first = _levin(terms, sums)
    gap = 4 * (first - second).abs_upper()
    if not gap < _height(terms) * arb(2) ** -_LEAST_BITS:
        return None
    run.estimated(corroborated=True)
    run.limited |= gap > 64 * (first.rad() + second.rad())
    return first + arb(0, gap)


def _local(terms: list[arb], values: list[arb]) -> tuple[arb, arb]:
    """The limit of a sequence that is smooth in 1/n, from two numbers of its last values."""
    n = len(terms)
    nodes = [arb(1) / (n - 1 - 3 * j) for j in range(len(values))]
    return extrapolate(nodes, values), extrapolate(nodes[:-3], values[:-3])


def _decay(terms: list[arb]) -> fmpq | None:
    """The simple fraction s for which the terms go like n^-s."""
    ends = range(len(terms) - 1, len(terms) - 49, -3)
    fine, coarse = _local(terms, [n * (abs(terms[n - 1] / terms[n]) - 1) for n in ends])
    nearest = (12 * fine + 0.5).mid().floor().unique_fmpz() if abs(fine) < 1000 else None
    if nearest is None or not abs(fine - fmpq(nearest, 12)).max(abs(fine - coarse)) < 1e-12:
        return None
    return fmpq(nearest, 12)


def _is_geometric(terms: list[arb]) -> bool:
    ends = range(len(terms) - 1, len(terms) - 49, -3)
    fine, coarse = _local(terms, [abs(terms[n] / terms[n - 1]) for n in ends])
    return abs(fine - coarse) < 1e-14 and fine < 1 - 1e-8


def extrapolate(nodes: list[arb], values: list[arb]) -> arb:
    """The value at 0 of the polynomial through the points."""
    return sum(
        value * math.prod(other / (other - node) for other in nodes if other is not node)
        for node, value in zip(nodes, values, strict=True)
    )


def _eliminate(sums: list[arb], remainders: dict[int, arb]) -> arb:
    """The limit, if sums[n] differs from it by remainders[n] times a polynomial in 1/(n + 1)."""
    weights = {
        n: 1 / (remainder * math.prod(arb(fmpq(1, n + 1) - fmpq(1, m + 1)) for m in remainders if m != n))
        for n, remainder in remainders.items()
    }
    return sum(weight * sums[n] for n, weight in weights.items()) / sum(weights.values())


def _levin(terms: list[arb], sums: list[arb]) -> arb:
    return _eliminate(sums, {n: (n + 1) * terms[n] for n in range(len(terms) - 36, len(terms))})


def _richardson(sums: list[arb], order: fmpq) -> arb:
    return _eliminate(sums, {n: arb(n + 1) ** -arb(order) for n in range(len(sums) - 1, len(sums) - 96, -3)})


def _euler(sums: list[arb]) -> arb:
    depth = len(sums) // 2
    return sum(math.comb(depth, j) * sums[-1 - j] for j in range(depth + 1)) / 2**depth


def _shanks(sums: list[arb]) -> arb:
    """Wynn's epsilon algorithm, for as long as its differences can be told from 0."""
    before, column, best = [arb(0)] * 26, sums[-25:], sums[-1]
    for depth in range(1, len(column)):
        steps = [b - a for a, b in pairwise(column)]
        if any(step.rel_accuracy_bits() < 12 for step in steps):
            break
        before, column = column, [older + 1 / step for older, step in zip(before[1:], steps, strict=False)]
        best = best if depth % 2 or column[-1].rel_accuracy_bits() < ctx.prec * 0.6 else column[-1]
    return best
