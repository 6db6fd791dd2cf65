"""Binomial coefficients and probabilities on arrays, accurate where `gammaln` would cancel."""

import functools
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from numeric._arguments import Floats

LARGEST = 10_000


@functools.cache
def _log_factorials() -> tuple[Floats, Floats]:
    """log n! in two parts. The first lies on a coarse grid, so that its sums and differences are exact."""
    logs = np.log(np.maximum(np.arange(LARGEST + 1), 1))
    coarse = logs.astype(np.float32).astype(np.float64)
    return np.cumsum(coarse), np.cumsum(logs - coarse)


def log_choose(n: ArrayLike, i: ArrayLike) -> Floats:
    """log C(n, i) for n up to `LARGEST`, and −∞ unless 0 ≤ i ≤ n."""
    n, i = np.asarray(n), np.asarray(i)
    inside = (i >= 0) & (i <= n)
    n, i = n * inside, i * inside
    coarse, fine = (part[n] - part[i] - part[n - i] for part in _log_factorials())
    return np.where(inside, coarse + fine, -np.inf)


def log_binomial_pmf(i: ArrayLike, n: ArrayLike, p: Floats) -> Floats:
    """The logarithm of the chance of i successes in n trials."""
    failures = np.subtract(n, i)
    with np.errstate(divide="ignore"):  # at p = 0 and p = 1
        log_success, log_failure = np.log(p), np.log1p(-p)
    return log_choose(n, i) + _times(i, log_success) + _times(failures, log_failure)


def _times(count: ArrayLike, log_chance: Floats) -> Floats:
    return np.where(np.greater(count, 0), log_chance, 0) * np.asarray(count)


def up_to(limits: ArrayLike) -> NDArray[np.int64]:
    """0, 1, …, the greatest of `limits`: a summation index that serves every point."""
    return np.arange(np.max(limits, initial=0) + 1)


def with_last_axis(*arrays: ArrayLike) -> list[NDArray[Any]]:
    """The arrays with an axis added, along which a summation index can run."""
    return [np.expand_dims(array, -1) for array in arrays]


def distinct(*arrays: NDArray[Any]) -> Iterator[tuple[tuple[Any, ...], NDArray[np.bool_]]]:
    """Each combination of values that arrays of one shape take, and where they take it."""
    for values in sorted(set(zip(*(array.ravel().tolist() for array in arrays), strict=True))):
        yield values, np.all([array == value for array, value in zip(arrays, values, strict=True)], axis=0)
