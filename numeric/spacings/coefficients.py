"""The factor by which ruin is likelier than one severe claim above u + ct, for large reserves u.

It is E[q_J], where J counts the severe claims up to time t. Each is summed over the number of claims, with
positive terms only, until a bound shows the rest to be negligible.
"""

import functools
import math
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from numeric._arguments import Floats, positive, real, require, result, whole
from numeric._counting import LARGEST, distinct, log_binomial_pmf, up_to, with_last_axis
from numeric.spacings._lengths import horizon, long_law
from numeric.spacings._runs import Tables, long_runs, short_runs

_MOST_EXPECTED_CLAIMS = 1000
_LONGEST_RUN = 1000
_LIGHTEST_TAIL = 50
_FLOAT = np.finfo(np.float64)

Laws = Callable[[Floats, Floats], Iterator[Floats]]
"""Takes t and tau. Yields the law of J on the last axis, given 1, 2, … claims."""

Rarity = Callable[[Floats, Floats], Floats]
"""Takes t and tau. Given n claims, P(J > 0) is at most n² times its value, so a sum can stop early."""


def bll_weight(j: ArrayLike, alpha: ArrayLike, p: ArrayLike) -> Any:
    """q_{j,α}: the tail of a sum of j claims over that of one, if each is a common shock with chance p."""
    j = whole("j", j, at_least=0, at_most=LARGEST)
    j, alpha, p = with_last_axis(j, positive("alpha", alpha), real("p", p, at_least=0, at_most=1))
    shocks = up_to(j)[1:]
    log_chances = log_binomial_pmf(shocks, j, p)
    with np.errstate(over="ignore"):  # only where the weight itself is out of range
        shared = np.exp(log_chances + np.where(log_chances > -np.inf, alpha * np.log(shocks), 0))
        return result((j * (1 - p))[..., 0] + shared.sum(axis=-1))


def direct_coefficient(rate: ArrayLike, t: ArrayLike, tau: ArrayLike, alpha: ArrayLike, p: ArrayLike) -> Any:
    """A claim is severe if the spacing before it exceeds tau."""
    return result(_coefficient(_long_laws, _room_for(1), *_model(rate, t, tau, alpha, p)))


def short_coefficient(rate: ArrayLike, t: ArrayLike, tau: ArrayLike, alpha: ArrayLike, p: ArrayLike) -> Any:
    """A claim is severe if the spacing before it is below tau."""
    return result(_coefficient(_short_laws, _shortness, *_model(rate, t, tau, alpha, p)))


def earthquake_coefficient(
    k: ArrayLike, rate: ArrayLike, t: ArrayLike, tau: ArrayLike, alpha: ArrayLike, p: ArrayLike
) -> Any:
    """Each run of k spacings above tau brings a severe claim."""
    return _runs_coefficient(long_runs, _room_for, k, _model(rate, t, tau, alpha, p))


def flood_coefficient(
    k: ArrayLike, rate: ArrayLike, t: ArrayLike, tau: ArrayLike, alpha: ArrayLike, p: ArrayLike
) -> Any:
    """Each run of k or more spacings below tau brings a severe claim."""
    return _runs_coefficient(short_runs, lambda _: _shortness, k, _model(rate, t, tau, alpha, p))


def _model(rate: ArrayLike, t: ArrayLike, tau: ArrayLike, alpha: ArrayLike, p: ArrayLike) -> list[Floats]:
    rate, (t, tau) = positive("rate", rate), horizon(t, tau)
    with np.errstate(over="ignore"):
        require(rate * t <= _MOST_EXPECTED_CLAIMS, f"rate t <= {_MOST_EXPECTED_CLAIMS}", rate=rate, t=t)
    alpha = real("alpha", alpha, above=0, at_most=_LIGHTEST_TAIL)
    return [rate, t, tau, alpha, real("p", p, at_least=0, at_most=1)]


def _room_for(longs: int) -> Rarity:
    return lambda t, tau: np.where(tau <= t / longs, 1.0, 0)


def _shortness(t: Floats, tau: Floats) -> Floats:
    return np.minimum(tau, t) / t


def _long_laws(t: Floats, tau: Floats) -> Iterator[Floats]:
    for n in range(1, LARGEST):
        yield long_law(n, t, tau)


def _short_laws(t: Floats, tau: Floats) -> Iterator[Floats]:
    for n, longs in enumerate(_long_laws(t, tau), start=1):
        impossible = np.zeros((*longs.shape[:-1], n + 1 - longs.shape[-1]))
        yield np.concatenate([impossible, longs[..., ::-1]], axis=-1)


def _runs_laws(tables: Tables, k: int, t: Floats, tau: Floats) -> Iterator[Floats]:
    most_long = int(min(np.max(t / tau, initial=0), LARGEST))
    for table, longs in zip(tables(k, most_long), _long_laws(t, tau), strict=False):
        yield np.einsum("jl,...l->...j", table, longs)


def _runs_coefficient(
    tables: Tables, rarity: Callable[[int], Rarity], k: ArrayLike, model: list[Floats]
) -> Any:
    k = whole("k", k, at_least=1, at_most=_LONGEST_RUN)
    coefficients = np.empty(np.broadcast(k, *model).shape)
    for (length,), where in distinct(np.broadcast_to(k, coefficients.shape)):
        # An argument that has one value stays a scalar, so that its work is shared.
        chosen = [np.broadcast_to(x, where.shape)[where] if x.ndim else x for x in model]
        laws = functools.partial(_runs_laws, tables, length)
        coefficients[where] = _coefficient(laws, rarity(length), *chosen)
    return result(coefficients)


def _coefficient(
    laws: Laws, rarity: Rarity, rate: Floats, t: Floats, tau: Floats, alpha: Floats, p: Floats
) -> Floats:
    mean = rate * t
    log_mean = np.log(np.maximum(mean, _FLOAT.smallest_subnormal))
    total = np.zeros(np.broadcast(mean, tau, alpha, p).shape)
    weights = np.zeros((*np.broadcast(alpha, p).shape, 1))
    factor, power = rarity(t, tau), np.maximum(alpha, 1) + 2
    for n, law in enumerate(laws(t, tau), start=1):
        if weights.shape[-1] < law.shape[-1]:
            weights = np.append(weights, np.expand_dims(bll_weight(weights.shape[-1], alpha, p), -1), axis=-1)
        chance = np.exp(n * log_mean - mean - math.lgamma(n + 1))
        total += chance * (law * weights[..., : law.shape[-1]]).sum(axis=-1)
        # As q_j ≤ j^max(α, 1), no term exceeds its `bound`. From here on those shrink by `ratio` or more.
        bound, ratio = chance * factor * n**power, mean / (n + 1) * (1 + 1 / n) ** power
        if np.all(bound * ratio <= _FLOAT.eps * total * (1 - ratio)) and np.all(ratio < 1):
            break
    return total
