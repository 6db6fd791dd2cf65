"""Poisson spacings, by counting: no inclusion and exclusion, and no negative term.

In units of τ, a spacing is a whole number, which is 0 just if it is short, plus a part in [0, 1). So the
volume that n spacings of given kinds take up within t is a sum over the whole parts, each weighted by the
volume of the fractional parts that fit in what is left.
"""

import functools
import itertools
import math
import operator
from collections import Counter
from collections.abc import Callable, Iterator
from fractions import Fraction

import mpmath
from mpmath import mpf

from numeric.reference._numbers import Real, fraction, real

Rule = Callable[[int, bool], tuple[int, bool]]
"""From the gauge and whether the next spacing is long, to the new gauge and whether that spacing counts."""

_guarded = mpmath.extraprec(80, normalize_output=True)


def _long_runs(k: int) -> Rule:
    return lambda gauge, long: ((gauge + 1) % k, gauge + 1 == k) if long else (0, False)


def _short_runs(k: int) -> Rule:
    return lambda gauge, long: (0, False) if long else (min(gauge + 1, k), gauge + 1 == k)


def _each_short(gauge: int, long: bool) -> tuple[int, bool]:
    return gauge, not long


def _patterns(rule: Rule, most_long: int) -> Iterator[Counter[tuple[int, int, int]]]:
    """For n = 1, 2, …: how many words of long and short end at each (gauge, count, number of long)."""
    words = Counter({(0, 0, 0): 1})
    while True:
        longer: Counter[tuple[int, int, int]] = Counter()
        for (gauge, count, longs), number in words.items():
            for long in (False, True) if longs < most_long else (False,):
                level, counts = rule(gauge, long)
                longer[level, count + counts, longs + long] += number
        yield (words := longer)


def _fractional_volumes(part: Fraction) -> Iterator[list[int]]:
    """For n = 1, 2, …: the unit cube's volume below each sum `part` + 0, …, n, times n! denominator^n."""
    top, scale = part.as_integer_ratio()
    volumes = [1]
    for n in itertools.count(1):
        volumes = [
            (top + i * scale) * upper + ((n - i) * scale - top) * lower
            for i, (lower, upper) in enumerate(itertools.pairwise([0, *volumes, volumes[-1]]))
        ]
        yield volumes


def _laws(rule: Rule, t: Real, tau: Real) -> Iterator[Callable[[], dict[int, mpf]]]:
    """For n = 1, 2, … claims, a function that gives the law of the count."""
    length = fraction(t) / fraction(tau)
    units = math.floor(length)

    @functools.cache
    def ways(total: int, longs: int) -> int:
        """How many ways there are for `longs` whole parts, none of them 0, to add up to `total`."""
        return math.comb(total - 1, longs - 1) if 0 < longs <= total else int(total == longs == 0)

    def law(n: int, words: Counter[tuple[int, int, int]], volumes: list[int]) -> dict[int, mpf]:
        @functools.cache
        def volume(longs: int) -> int:
            with_room = math.comb(units - n, longs) * volumes[n] if units >= n else 0
            return with_room + sum(map(operator.mul, (ways(units - i, longs) for i in range(n)), volumes))

        totals: Counter[int] = Counter()
        for (_, count, longs), number in words.items():
            totals[count] += number * volume(longs)
        simplex = mpf(length.numerator) ** n
        return {count: total / simplex for count, total in totals.items()}

    for stage in zip(itertools.count(1), _patterns(rule, units), _fractional_volumes(length - units)):
        yield functools.partial(law, *stage)


@_guarded
def _pmf(rule: Rule, j: int, n: int, t: Real, tau: Real) -> mpf:
    law = next(itertools.islice(_laws(rule, t, tau), n - 1, None))
    return law().get(j, mpf(0))


def long_pmf(j: int, n: int, t: Real, tau: Real) -> mpf:
    return _pmf(_long_runs(1), j, n, t, tau)


def long_runs_pmf(j: int, n: int, k: int, t: Real, tau: Real) -> mpf:
    return _pmf(_long_runs(k), j, n, t, tau)


def short_runs_pmf(j: int, n: int, k: int, t: Real, tau: Real) -> mpf:
    return _pmf(_short_runs(k), j, n, t, tau)


def _weights(alpha: Real, p: Real) -> Iterator[mpf]:
    """q₀, q₁, …, as claims join one at a time. A shock taken i times has i^α times the tail of one claim."""
    shared, own = real(p), real(1 - fraction(p))
    shocks, tails = [mpf(1)], [mpf(0)]
    for j in itertools.count():
        yield j * own + mpmath.fdot(shocks, tails)
        shocks = [shared * fewer + own * same for fewer, same in itertools.pairwise([0, *shocks, 0])]
        tails.append(mpf(j + 1) ** real(alpha))


@_guarded
def bll_weight(j: int, alpha: Real, p: Real) -> mpf:
    with mpmath.extraprec(math.ceil(fraction(alpha)).bit_length()):
        return next(itertools.islice(_weights(alpha, p), j, None))


def _coefficient(rule: Rule, rate: Real, t: Real, tau: Real, alpha: Real, p: Real) -> mpf:
    """E[q_J], which must not be 0, summed over the number of claims until the rest is negligible."""
    tolerance = mpmath.eps / 1024
    with mpmath.extraprec(80):
        mean, power = real(fraction(rate) * fraction(t)), max(real(alpha), 1)
        more_weights = _weights(alpha, p)
        total, chance, weights = mpf(0), mpmath.exp(-mean), [next(more_weights)]
        for n, law in enumerate(_laws(rule, t, tau), start=1):
            chance *= mean / n
            weights.append(next(more_weights))
            total += chance * mpmath.fdot((share, weights[count]) for count, share in law().items())
            # q_j ≤ n^power for j ≤ n, and once such bounds halve from term to term they go on halving.
            bound, following = chance * mpf(n) ** power, chance * mean * mpf(n + 1) ** (power - 1)
            if 2 * following <= bound <= tolerance * total:
                break
    return +total


def direct_coefficient(rate: Real, t: Real, tau: Real, alpha: Real, p: Real) -> mpf:
    return earthquake_coefficient(1, rate, t, tau, alpha, p)


def short_coefficient(rate: Real, t: Real, tau: Real, alpha: Real, p: Real) -> mpf:
    return _coefficient(_each_short, rate, t, tau, alpha, p)


def earthquake_coefficient(k: int, rate: Real, t: Real, tau: Real, alpha: Real, p: Real) -> mpf:
    if k * fraction(tau) >= fraction(t):
        return mpf(0)
    return _coefficient(_long_runs(k), rate, t, tau, alpha, p)


def flood_coefficient(k: int, rate: Real, t: Real, tau: Real, alpha: Real, p: Real) -> mpf:
    return _coefficient(_short_runs(k), rate, t, tau, alpha, p)
