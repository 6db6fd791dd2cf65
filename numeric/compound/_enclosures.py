"""Whole compound distributions in ball arithmetic. No term cancels, so tiny entries keep all their digits."""

import math
import numbers
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np
from flint import arb, arb_poly, ctx

from numeric._arguments import whole
from numeric._laws import is_distribution, lattice_array, scalar
from numeric.compound._counts import Binomial, Count, Recurrence, Shifted, Table, ball
from numeric.compound._lattice import from_array
from numeric.compound._panjer import has_stable_recurrence
from numeric.compound._reading import as_count

MAX_SIZE = 2**17
MAX_DIGITS = 10_000
MAX_WORK = 2**25

_LEAF = 8


def enclosures(count: Any, severity: Any, *, size: int, digits: int = 50) -> list[arb]:
    """Balls that contain P(S = 0), …, P(S = size − 1), each 0 or right to `digits` significant digits.

    `count` is as for `distribution`, and `severity` lists P(X = 0), P(X = 1), …. Numbers are taken exactly: a
    float is its binary value, so write one tenth as "0.1" or as a Fraction. Entries may be `flint.arb` balls.
    """
    size = int(scalar("size", whole("size", size, at_least=1, at_most=MAX_SIZE)))
    digits = int(scalar("digits", whole("digits", digits, at_least=1, at_most=MAX_DIGITS)))
    if is_distribution(severity):
        raise ValueError("severity must list lattice probabilities, such as distribution(...).severity")
    claims = as_count(count)
    from_array(*lattice_array("severity", severity), size)
    passes = claims.probabilities.size if isinstance(claims, Table) else 16
    if size * max(digits, 50) * passes > 16 * MAX_WORK:
        raise ValueError(f"size={size} at digits={digits} is past the limit on work for this count")
    wanted = math.ceil(digits * math.log2(10)) + 1
    guard = 24 + 2 * size.bit_length() + int(claims.mean).bit_length()
    for bits in wanted + guard, wanted + guard + 2400:
        with ctx.workprec(bits):
            table = claims.probabilities if isinstance(claims, Table) and is_distribution(count) else count
            pmf = _compound(claims, table, [_ball(x) for x in severity[:size]], size)
        if all(x.rel_accuracy_bits() >= wanted for x in pmf):
            return pmf + [arb(0)] * (size - len(pmf))
    raise ValueError(f"the balls in severity are too wide for digits={digits}: compute them to more digits")


def _ball(x: Any) -> arb:
    if isinstance(x, str | Decimal | numbers.Rational):
        exact = Fraction(x)
        return ball(Fraction(int(exact.numerator), int(exact.denominator)))
    return arb(float(x)) if isinstance(x, np.floating) else arb(x)


def _compound(count: Count, table: Any, severity: list[arb], size: int) -> list[arb]:
    """`table` holds a tabulated count's probabilities as they were given."""
    claims = arb_poly(severity)
    match count:
        case Shifted():
            inner = arb_poly(_compound(count.count, table, severity, size))
            total = (inner * _power(claims, count.shift, size)).truncate(size)
        case Table():
            total = arb_poly([])
            for probability in reversed(table):
                total = (total * claims).truncate(size) + _ball(probability)
        case Binomial() if not has_stable_recurrence(count, size):
            total = _power(claims * ball(count.p) + ball(1 - count.p), count.trials, size)
        case Binomial() if count.p == 1 and severity[0] == 0:
            return []
        case _:
            return _solve(count.recurrence(1 - severity[0]), severity, size)
    return list(total.coeffs())


def _power(base: arb_poly, exponent: int, size: int) -> arb_poly:
    out = arb_poly([1])
    for bit in f"{exponent:b}":
        out = (out * out).truncate(size)
        if bit == "1":
            out = (out * base).truncate(size)
    return out


def _solve(recurrence: Recurrence, severity: list[arb], size: int) -> list[arb]:
    """Panjer's recursion by halves: the first half acts on the second through one product of polynomials."""
    start, alpha, beta, source = recurrence
    by_claim = [beta * m * x for m, x in enumerate(severity)]
    by_total = [] if alpha == 0 else [arb(0), *(alpha * x for x in severity[1:])]
    claim_kernel, total_kernel = arb_poly(by_claim), arb_poly(by_total)
    values: list[arb] = []

    def leaf(first: int, end: int, pending: arb_poly) -> None:
        for n in range(first, end):
            total = pending[n - first]
            for m in range(1, min(n - first + 1, len(by_claim))):
                total += (by_claim[m] + by_total[m] * (n - m) if by_total else by_claim[m]) * values[n - m]
            values.append(total / n if n else start)

    def solve(first: int, end: int, pending: arb_poly) -> None:
        if end - first <= _LEAF:
            return leaf(first, end, pending)
        middle = (first + end) // 2
        solve(first, middle, pending.truncate(middle - first))
        since = max(first, middle - len(severity))
        finished = arb_poly(values[since:middle])
        added = finished * claim_kernel.truncate(end - since)
        if by_total:
            weighted = finished * since + finished.derivative().left_shift(1)
            added += weighted * total_kernel.truncate(end - since)
        following = pending.right_shift(middle - first) + added.right_shift(middle - since)
        return solve(middle, end, following.truncate(end - middle))

    solve(0, size, arb_poly([] if source == 0 else [source * m * x for m, x in enumerate(severity)]))
    return values
