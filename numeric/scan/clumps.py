"""Clumps of full windows: their size, their rate, and the error of treating them as independent."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from numeric._arguments import Floats, Integers, result, whole
from numeric._counting import log_binomial_pmf, log_choose, up_to, with_last_axis
from numeric.scan._domain import chance, trials, window


def clump_cdf(x: ArrayLike, k: ArrayLike, r: ArrayLike, p: ArrayLike) -> Any:
    """F(x): the chance that a clump, cut off at k windows, has at most x."""
    return result(_ends_and_lasts(x, k, r, p)[0])


def clump_sf(x: ArrayLike, k: ArrayLike, r: ArrayLike, p: ArrayLike) -> Any:
    """1 − F(x), accurate where it is tiny."""
    return result(_ends_and_lasts(x, k, r, p)[1])


def _ends_and_lasts(x: ArrayLike, k: ArrayLike, r: ArrayLike, p: ArrayLike) -> tuple[Floats, Floats]:
    """F(x) and 1 − F(x), each as a sum of positive terms.

    In x moves of the window, a successes leave it and b enter. For b ≥ a, the reflection principle gives
    a(x − b)/((x − a + 1)(b + 1)) as the chance that the window fell short of r on the way.
    """
    x, (k, r), p = whole("x", x, at_least=0), window(k, r), chance(p)
    cut_off = x >= k
    x, k, r, p = with_last_axis(np.minimum(x, k - 1), k, r, p)
    a = b = up_to(x)
    leave = np.exp(log_choose(x, a) + log_choose(k - 1 - x, r - 1 - a) - log_choose(k - 1, r - 1))
    enter = np.exp(log_binomial_pmf(b, x, p))
    fewer_enter = np.cumsum(np.exp(log_binomial_pmf(b[:-1], x, p)), axis=-1)
    scaled = leave / np.maximum(x - a + 1, 1)
    dips = scaled * a * _sums_from(enter * (x - b) / (b + 1))
    ends = (leave[..., 1:] * fewer_enter).sum(axis=-1) + dips.sum(axis=-1)
    lasts = (scaled * (x + 1) * _sums_from(_sums_from(enter / (b + 1)))).sum(axis=-1)
    total = ends + lasts  # 1 but for rounding, which must not carry either past it
    return np.where(cut_off, 1, ends / total), np.where(cut_off, 0, lasts / total)


def _sums_from(terms: Floats) -> Floats:
    return np.cumsum(terms[..., ::-1], axis=-1)[..., ::-1]


def clump_rate(n: ArrayLike, k: ArrayLike, r: ArrayLike, p: ArrayLike) -> Any:
    """λ: the expected number of clumps in n trials."""
    k, r = window(k, r)
    return result(np.exp(np.log(trials(n, k) - k + 1) + _log_start(k, r, chance(p))))


def _log_start(k: Integers, r: Integers, p: Floats) -> Floats:
    """The logarithm of the chance that a clump starts at a given window."""
    return log_binomial_pmf(r - 1, k - 1, p) + np.log(p) + np.log1p(-p)


def error_bound(n: ArrayLike, k: ArrayLike, r: ArrayLike, p: ArrayLike) -> Any:
    """UB: a bound on the Kolmogorov distance between W_n and its compound Poisson approximation."""
    (k, r), p = window(k, r), chance(p)
    n = trials(n, k)
    rate = clump_rate(n, k, r, p)
    starts = (rate * (3 * k - 1) + k - 1) * np.exp(_log_start(k, r, p))
    return result((rate + 1) * _full_window(k, r, p) + starts + _close_pairs(n - k, k, r, p))


def _full_window(k: Integers, r: Integers, p: Floats) -> Floats:
    k, r, p = with_last_axis(k, r, p)
    return np.exp(log_binomial_pmf(r + up_to(k - r), k, p)).sum(axis=-1)


def _close_pairs(places: Integers, k: Integers, r: Integers, p: Floats) -> Floats:
    """The expected number of pairs of clumps whose first windows share b − 1 trials, over all b."""
    total = np.zeros(np.broadcast(places, k, r, p).shape)
    places, k, r, p = with_last_axis(places, k, r, p)
    shared = up_to(r - 2)
    with np.errstate(divide="ignore"):
        log_ends = np.log(places) + 2 * (np.log(p) + np.log1p(-p))
    for b in range(2, k.max(initial=0)):
        before, after = (log_binomial_pmf(r - shared - fixed, k - b, p) for fixed in (1, 2))
        total += np.exp(log_ends + before + log_binomial_pmf(shared, b - 2, p) + after).sum(axis=-1)
    return total
