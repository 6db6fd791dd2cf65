"""The compound Poisson approximation to W_n, and its limit for rare successes."""

import itertools
from collections import deque
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from numeric._arguments import Floats, Integers, positive, real, result, whole
from numeric._counting import log_choose, up_to, with_last_axis
from numeric.scan._domain import LARGEST_COUNT, chance, window
from numeric.scan.clumps import clump_rate, clump_sf

_FLOAT = np.finfo(np.float64)
# At this rate every count up to LARGEST_COUNT has probability 0 in float64, and nothing overflows yet.
_VAST_RATE = 1e100


def approx_tail(x: ArrayLike, n: ArrayLike, k: ArrayLike, r: ArrayLike, p: ArrayLike) -> Any:
    """P(CP(λ, F) ≥ x), accurate where it is tiny."""
    x, (k, r), p = whole("x", x, at_least=0, at_most=LARGEST_COUNT), window(k, r), chance(p)
    longer = clump_sf(up_to(k), *with_last_axis(k, r, p))
    return result(_tail(x, np.asarray(clump_rate(n, k, r, p)), -np.diff(longer), longer.sum(axis=-1)))


def limit_pmf(x: ArrayLike, k: ArrayLike, r: ArrayLike, rate: ArrayLike) -> Any:
    """The limit of P(W_n = x), as n grows and p shrinks so that λ tends to `rate`."""
    x = whole("x", x, at_least=0, at_most=LARGEST_COUNT)
    masses = _compound_poisson(positive("rate", rate), _limit_sizes(*window(k, r)))
    return result(sum(mass * (y == x) for y, mass in zip(up_to(x), masses, strict=False)))


def drawdown_survival(
    u: ArrayLike, m: ArrayLike, k: ArrayLike, r: ArrayLike, theta: ArrayLike, a: ArrayLike
) -> Any:
    """The limit of P(Y⁽ⁿ⁾ > n^(−1/(ra)) u), where Y⁽ⁿ⁾ is the lowest threshold that fills m windows."""
    u, theta, a = real("u", u, at_least=0), positive("theta", theta), positive("a", a)
    m, (k, r) = whole("m", m, at_least=1, at_most=LARGEST_COUNT), window(k, r)
    with np.errstate(over="ignore", divide="ignore"):
        level = theta * u
        in_range = (level >= _FLOAT.tiny) & (level <= _FLOAT.max)
        log_level = np.where(in_range, np.log(level), np.log(theta) + np.log(u))
        rate = np.exp(log_choose(k - 1, r - 1) + log_level * a * r)
    masses = _compound_poisson(rate, _limit_sizes(k, r))
    total = sum(mass * (y < m) for y, mass in zip(up_to(m - 1), masses, strict=False))
    return result(np.minimum(total, 1))


def _limit_sizes(k: Integers, r: Integers) -> Floats:
    """The chances that a clump of rare successes has 1, 2, … windows, on the last axis."""
    size = 1 + up_to(k - r)
    k, r = with_last_axis(k, r)
    return np.where(r == 1, size == k, np.exp(log_choose(k - size - 1, r - 2) - log_choose(k - 1, r - 1)))


def _compound_poisson(rate: Floats, sizes: Floats) -> Iterator[Floats]:
    """P(0), P(1), … by Panjer's recursion, rescaled by powers of 2 since exp(−rate) may underflow."""
    rate = np.minimum(rate, _VAST_RATE)
    weights = rate[..., None] * sizes * np.arange(1, sizes.shape[-1] + 1)
    recent = np.zeros_like(weights)
    recent[..., :1] = 1
    exponent = np.zeros(weights.shape[:-1])
    for y in itertools.count(1):
        yield recent[..., 0] * np.exp(exponent * np.log(2) - rate)
        newest = (weights * recent).sum(axis=-1, keepdims=True) / y
        recent = np.concatenate([newest, recent[..., :-1]], axis=-1)
        shift = np.frexp(recent.max(axis=-1))[1]
        recent, exponent = np.ldexp(recent, -shift[..., None]), exponent + shift


def _tail(x: Integers, rate: Floats, sizes: Floats, mean_size: Floats) -> Floats:
    """1 − P(below x) where that loses nothing, and elsewhere the sum of the masses from x on."""
    below, above = np.zeros((2, *np.broadcast(x, rate).shape))
    if below.size == 0:
        return below
    mean, longest, last = rate * mean_size, sizes.shape[-1], x.max()
    recent: deque[Floats] = deque(maxlen=longest)
    for y, mass in enumerate(_compound_poisson(rate, sizes)):
        below, above = below + mass * (y < x), above + mass * (y >= x)
        recent.append(mass)
        if y >= last and y % longest == 0:
            # Summing the recursion over all later y bounds the rest by mean · recent / (y − mean).
            negligible = mean * sum(recent) <= _FLOAT.eps * above * (y - mean)
            if np.all((below <= 0.5) | negligible):
                break
    return np.where(below <= 0.5, 1 - below, above)
