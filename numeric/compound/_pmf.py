"""Single probabilities P(S = n), right in the far tails. `severity` is P(X = 0), P(X = 1), …."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from numeric._arguments import probabilities, real, result, whole
from numeric.compound._counts import Binomial, Count, NegativeBinomial, Poisson
from numeric.compound._panjer import panjer

MAX_TOTAL = 100_000


def poisson_pmf(n: ArrayLike, rate: ArrayLike, severity: ArrayLike) -> Any:
    """P(S = n) for a Poisson count with mean `rate`."""
    return _pmf(n, severity, lambda rate: Poisson(Fraction(rate)), real("rate", rate, at_least=0))


def binomial_pmf(n: ArrayLike, trials: ArrayLike, p: ArrayLike, severity: ArrayLike) -> Any:
    """P(S = n) for a binomial count."""
    parameters = whole("trials", trials, at_least=0), real("p", p, at_least=0, at_most=1)
    return _pmf(n, severity, lambda trials, p: Binomial(int(trials), Fraction(p)), *parameters)


def negbinomial_pmf(n: ArrayLike, size: ArrayLike, p: ArrayLike, severity: ArrayLike) -> Any:
    """P(S = n) for a count distributed as `scipy.stats.nbinom(size, p)`."""
    parameters = real("size", size, above=0), real("p", p, above=0, at_most=1)
    return _pmf(n, severity, lambda size, p: NegativeBinomial(Fraction(size), Fraction(p)), *parameters)


def _pmf(n: ArrayLike, severity: ArrayLike, count: Callable[..., Count], *parameters: NDArray[Any]) -> Any:
    """One recursion for each count serves all the n that go with it."""
    n, claims = whole("n", n, at_least=0, at_most=MAX_TOTAL), probabilities("severity", severity)
    parameters = np.broadcast_arrays(*parameters)
    owners = np.arange(parameters[0].size).reshape(parameters[0].shape)
    distinct, owner = np.unique(
        np.stack(parameters, axis=-1).reshape(owners.size, len(parameters)), axis=0, return_inverse=True
    )
    totals, owner = np.broadcast_arrays(n, owner.ravel()[owners])
    out = np.empty(totals.size)
    order = np.argsort(owner, axis=None, kind="stable")
    groups = np.split(order, np.flatnonzero(np.diff(owner.ravel()[order])) + 1)
    for row, group in zip(distinct, groups, strict=False):
        wanted = totals.flat[group]
        out[group] = panjer(count(*row), claims, claims[1:].sum(), int(wanted.max(initial=0)) + 1)[0][wanted]
    return result(out.reshape(totals.shape))
