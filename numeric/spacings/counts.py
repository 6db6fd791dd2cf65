"""Counts of long spacings and of runs, given that n claims arrive by time t."""

import itertools
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from numeric._arguments import Floats, Integers, result, whole
from numeric._counting import distinct
from numeric.spacings._lengths import horizon, long_law
from numeric.spacings._runs import Tables, long_runs, short_runs

_MOST_CLAIMS = 10_000
_MOST_CLAIMS_FOR_RUNS = 1500


def long_pmf(j: ArrayLike, n: ArrayLike, t: ArrayLike, tau: ArrayLike) -> Any:
    """P[M = j]: just j of the n spacings exceed tau."""
    return _pmf(long_law, j, [whole("n", n, at_least=1, at_most=_MOST_CLAIMS)], t, tau)


def long_runs_pmf(j: ArrayLike, n: ArrayLike, k: ArrayLike, t: ArrayLike, tau: ArrayLike) -> Any:
    """P[M₊ = j]: there are just j runs of k spacings above tau, counted without overlap."""
    return _runs_pmf(long_runs, j, n, k, t, tau)


def short_runs_pmf(j: ArrayLike, n: ArrayLike, k: ArrayLike, t: ArrayLike, tau: ArrayLike) -> Any:
    """P[M₋ = j]: there are just j runs of k or more spacings below tau."""
    return _runs_pmf(short_runs, j, n, k, t, tau)


def _runs_pmf(tables: Tables, j: ArrayLike, n: ArrayLike, k: ArrayLike, t: ArrayLike, tau: ArrayLike) -> Any:
    def law(n: int, k: int, t: Floats, tau: Floats) -> Floats:
        longs = long_law(n, t, tau)
        table = next(itertools.islice(tables(k, longs.shape[-1] - 1), n - 1, None))
        return np.minimum(np.einsum("jl,...l->...j", table, longs), 1)

    n = whole("n", n, at_least=1, at_most=_MOST_CLAIMS_FOR_RUNS)
    return _pmf(law, j, [n, np.minimum(whole("k", k, at_least=1), n + 1)], t, tau)


def _pmf(
    law: Callable[..., Floats], j: ArrayLike, sizes: list[Integers], t: ArrayLike, tau: ArrayLike
) -> Any:
    """Entry j of `law(*sizes, t, tau)`, which runs once for each choice of the sizes."""
    j, t, tau, *sizes = np.broadcast_arrays(whole("j", j, at_least=0), *horizon(t, tau), *sizes)
    chances = np.empty(j.shape)
    for size, where in distinct(*sizes):
        horizons, row = np.unique([t[where], tau[where]], axis=1, return_inverse=True)
        laws = np.pad(law(*size, *horizons), ((0, 0), (0, 1)))
        chances[where] = laws[row.ravel(), np.minimum(j[where], laws.shape[1] - 1)]
    return result(chances)
