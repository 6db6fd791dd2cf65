"""The multiple scan statistic, from the Bernoulli trials themselves. No sum here has a negative term."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence

import mpmath
from mpmath import mpf

from numeric.reference._numbers import Real, fraction, real

_guarded = mpmath.extraprec(80, normalize_output=True)


def _outcomes(p: Real) -> list[tuple[int, mpf]]:
    return [(0, real(1 - fraction(p))), (1, real(p))]


def _convolve(first: Sequence[mpf], second: Sequence[mpf]) -> list[mpf]:
    total = [mpf(0)] * (len(first) + len(second) - 1)
    for i, left in enumerate(first):
        for j, right in enumerate(second):
            total[i + j] += left * right
    return total


def _successes(most: int, p: Real) -> list[defaultdict[int, mpf]]:
    """The law of the number of successes in 0, 1, …, most trials."""
    laws, trial = [[mpf(1)]], [chance for _, chance in _outcomes(p)]
    for _ in range(most):
        laws.append(_convolve(laws[-1], trial))
    return [defaultdict(mpf, enumerate(law)) for law in laws]


def _clump_sizes(k: int, r: int, p: Real) -> list[mpf]:
    """P(C = 0), …, P(C = k) for a clump C that has begun, by moving the window one trial at a time.

    The first window ends in a success, and has its other r − 1 in any order. A state is the number of these
    that are still inside, and the number of successes in the window.
    """
    sizes, alive, outcomes = [mpf(0)], {(r - 1, r): mpf(1)}, _outcomes(p)
    for unseen in range(k - 1, 0, -1):
        moved: defaultdict[tuple[int, int], mpf] = defaultdict(mpf)
        for (old, inside), chance in alive.items():
            for leaves, ways in ((0, unseen - old), (1, old)):
                for enters, odds in outcomes if ways else ():
                    moved[old - leaves, inside - leaves + enters] += chance * odds * ways / unseen
        sizes.append(mpmath.fsum(chance for (_, inside), chance in moved.items() if inside < r))
        alive = {state: chance for state, chance in moved.items() if state[1] >= r}
    return [*sizes, mpmath.fsum(alive.values())]


@_guarded
def clump_cdf(x: int, k: int, r: int, p: Real) -> mpf:
    return mpmath.fsum(_clump_sizes(k, r, p)[: x + 1])


@_guarded
def clump_sf(x: int, k: int, r: int, p: Real) -> mpf:
    return mpmath.fsum(_clump_sizes(k, r, p)[x + 1 :])


def _starts(k: int, r: int, p: Real) -> mpf:
    """P(S₀ < r ≤ S₁), by the trial that leaves, the k − 1 that stay, and the one that enters."""
    return mpmath.fsum(
        leaving * staying * entering
        for stay, staying in _successes(k - 1, p)[-1].items()
        for leaves, leaving in _outcomes(p)
        for enters, entering in _outcomes(p)
        if leaves + stay < r <= stay + enters
    )


@_guarded
def clump_rate(n: int, k: int, r: int, p: Real) -> mpf:
    return (n - k + 1) * _starts(k, r, p)


@_guarded
def error_bound(n: int, k: int, r: int, p: Real) -> mpf:
    laws, ((_, failure), (_, success)) = _successes(k, p), _outcomes(p)
    full = mpmath.fsum(chance for count, chance in laws[k].items() if count >= r)
    # Two clumps start `gap` apart. The failure before the second and the success that ends the first
    # window of the first lie in the other's window, and the trials between them lie in both.
    pairs = mpmath.fsum(
        laws[gap - 1][r - 1 - shared] * laws[k - 1 - gap][shared] * laws[gap - 1][r - 2 - shared]
        for gap in range(1, k)
        for shared in range(r)
    )
    start, rate = _starts(k, r, p), clump_rate(n, k, r, p)
    return (
        (rate + 1) * full + (rate * (3 * k - 1) + k - 1) * start + (n - k) * pairs * (failure * success) ** 2
    )


def _mixture(rate: mpf, sizes: Sequence[mpf], cap: int) -> Iterator[list[mpf]]:
    """For 0, 1, …, cap − 1 clumps: the chances of that many, with 0, 1, …, cap or more windows in all."""
    law = [mpmath.exp(-rate), *[mpf(0)] * cap]
    for clumps in range(1, cap + 1):
        yield law
        total = _convolve(law, [size * rate / clumps for size in sizes])
        law = [*total[:cap], mpmath.fsum(total[cap:])]


@_guarded
def approx_tail(x: int, n: int, k: int, r: int, p: Real) -> mpf:
    if x == 0:
        return mpf(1)
    rate = clump_rate(n, k, r, p)
    many_clumps = mpmath.gammainc(x, 0, rate, regularized=True)
    return many_clumps + mpmath.fsum(law[x] for law in _mixture(rate, _clump_sizes(k, r, p), x))


def _limit_law(most: int, k: int, r: int, rate: mpf) -> list[mpf]:
    """P(0), …, P(most) when successes are so rare that a clump ends as its oldest success leaves."""
    sizes, waiting = [mpf(0)], mpf(1)
    for unseen in range(k - 1, r - 2, -1):
        leaves = mpf(r - 1) / unseen if unseen else mpf(1)
        sizes.append(waiting * leaves)
        waiting *= 1 - leaves
    return [mpmath.fsum(column) for column in zip(*_mixture(rate, sizes, most + 1), strict=True)][:-1]


def _bits_lost(exponent: mpf) -> int:
    """What exp(−x) loses to an error in the last place of x."""
    return int(max(mpmath.mag(exponent), 0))


@_guarded
def limit_pmf(x: int, k: int, r: int, rate: Real) -> mpf:
    with mpmath.extraprec(_bits_lost(real(rate))):
        return _limit_law(x, k, r, real(rate))[x]


@_guarded
def drawdown_survival(u: Real, m: int, k: int, r: int, theta: Real, a: Real) -> mpf:
    def rate() -> mpf:
        return math.comb(k - 1, r - 1) * real(fraction(theta) * fraction(u)) ** (real(a) * r)

    with mpmath.extraprec(_bits_lost(rate()) + _bits_lost(real(a))):
        return mpmath.fsum(_limit_law(m - 1, k, r, rate()))


def exact_tail(x: int, n: int, k: int, r: int, p: Real) -> mpf:
    """Counts sequences of trials, in whole numbers, by their last k − 1 and their full windows up to x."""
    success, scale = fraction(p).as_integer_ratio()
    weights = {(0, 0): 1}
    for trial in range(1, n + 1):
        extended: defaultdict[tuple[int, int], int] = defaultdict(int)
        for (last, count), weight in weights.items():
            for window, odds in ((2 * last, scale - success), (2 * last + 1, success)):
                full = trial >= k and window.bit_count() >= r
                extended[window % 2 ** (k - 1), min(count + full, x)] += weight * odds
        weights = extended
    return mpmath.fdiv(sum(weight for (_, count), weight in weights.items() if count == x), scale**n)
