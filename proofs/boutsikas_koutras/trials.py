"""Chances as polynomials in p, from a list of every outcome of the trials X₀, X₁, …."""

import itertools
from collections import Counter
from collections.abc import Callable, Iterator

from sympy import Add, Expr

from proofs.boutsikas_koutras.scan import p

Trials = tuple[int, ...]


def mean(value: Callable[[Trials], int], length: int) -> Expr:
    """The mean of a whole-number function of that many trials. For an event, it is the chance."""
    totals: Counter[int] = Counter()
    for trials in itertools.product((0, 1), repeat=length):
        totals[sum(trials)] += value(trials)
    return Add(*(total * p**ones * (1 - p) ** (length - ones) for ones, total in totals.items()))


def is_full(trials: Trials, start: int, k: int, r: int) -> bool:
    """S_start ≥ r."""
    return sum(trials[start : start + k]) >= r


def clump_reaches(trials: Trials, start: int, size: int, k: int, r: int) -> bool:
    """C_start ≥ size."""
    windows = (is_full(trials, start + later, k, r) for later in range(size))
    return not is_full(trials, start - 1, k, r) and all(windows)


def clump_tail(size: int, k: int, r: int) -> Expr:
    """P(C₁ ≥ size)."""
    return mean(lambda trials: clump_reaches(trials, 1, size, k, r), k + size)


def windows(widest: int, least_r: int = 1) -> Iterator[tuple[int, int]]:
    """Every (k, r) with 2 ≤ k ≤ widest and least_r ≤ r ≤ k."""
    return ((k, r) for k in range(2, widest + 1) for r in range(least_r, k + 1))
