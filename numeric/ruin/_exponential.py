"""Ruin with exponential claims, and its estimation from data (Helmers & Tarigan)."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from numeric._arguments import Floats, positive, real, require, result


def exponential(u: ArrayLike, mean_claim: ArrayLike, rate: ArrayLike, premium: ArrayLike) -> Any:
    """The probability of ruin from capital `u`, (1.10). It is 1 unless mean_claim · rate < premium."""
    u, mean_claim = real("u", u, at_least=0), positive("mean_claim", mean_claim)
    load, margin = _load(mean_claim, positive("rate", rate), positive("premium", premium))
    with np.errstate(over="ignore", under="ignore"):
        return result(load * np.exp(-u * margin / mean_claim))


def estimator_variance(u: ArrayLike, mean_claim: ArrayLike, rate: ArrayLike, premium: ArrayLike) -> Any:
    """τ², the limit of the variance of `estimate` times the expected number of claims."""
    u, mean_claim = real("u", u, at_least=0), positive("mean_claim", mean_claim)
    rate, premium = positive("rate", rate), positive("premium", premium)
    load, margin = _load(mean_claim, rate, premium)
    require(margin > 0, "mean_claim * rate < premium", mean_claim=mean_claim, rate=rate, premium=premium)
    with np.errstate(over="ignore", under="ignore"):
        capital = np.minimum(u / mean_claim, 1e300)
        return result((load * np.exp(-capital * margin) * np.hypot(1 + capital, 1 + capital * load)) ** 2)


def estimate(u: ArrayLike, claims: ArrayLike, waits: ArrayLike, premium: ArrayLike) -> Any:
    """The plug-in estimate (2.3) of the probability of ruin, for claims taken to be exponential.

    `claims` are the observed sizes and `waits` the times between their arrivals, along the last axis.
    """
    claims, waits = real("claims", claims, at_least=0), real("waits", waits, at_least=0)
    if claims.ndim == 0 or claims.shape[-1] == 0 or claims.shape[-1:] != waits.shape[-1:]:
        raise ValueError(
            f"claims has shape {claims.shape} and waits {waits.shape}: "
            "it needs at least one claim, and one wait for each"
        )
    mean_wait = positive("the mean of waits", waits.mean(axis=-1))
    return exponential(u, positive("the mean of claims", claims.mean(axis=-1)), 1 / mean_wait, premium)


def _load(mean_claim: Floats, rate: Floats, premium: Floats) -> tuple[Floats, Floats]:
    """The share of the premium that claims take, at most 1, and the rest, which does not cancel."""
    (x, x_exponent), (y, y_exponent), (z, z_exponent) = map(np.frexp, (mean_claim, rate, premium))
    shift = np.minimum(x_exponent + y_exponent - z_exponent, 3)
    # Dekker's product: x y is exactly the rounded product plus this residue.
    (x_high, x_low), (y_high, y_low) = _halves(x), _halves(y)
    residue = x_high * y_high - x * y + x_high * y_low + x_low * y_high + x_low * y_low
    with np.errstate(under="ignore"):
        outgo = np.ldexp(x * y, shift)
        return np.minimum(outgo / z, 1), np.maximum((z - outgo - np.ldexp(residue, shift)) / z, 0)


def _halves(x: Floats) -> tuple[Floats, Floats]:
    high = np.round(x * 2**26) / 2**26
    return high, x - high
