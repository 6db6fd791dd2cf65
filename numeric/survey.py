"""Randomized response: the share of a sensitive trait, from answers that hide each person's own."""

from typing import Any

import numpy as np
import scipy
from numpy.typing import ArrayLike

from numeric._arguments import Floats, probabilities, real, require, result, whole

__all__ = ["crosswise_estimate", "diagonal_estimate", "warner_estimate", "warner_variance"]


def warner_estimate(share: ArrayLike, p: ArrayLike) -> Any:
    """The unbiased estimate from the `share` of yes, where the direct question has probability `p`."""
    share, p = real("share", share, at_least=0, at_most=1), _design(p)
    return result((np.maximum(share, p) - 1 + np.minimum(share, p)) / (2 * p - 1))


def warner_variance(prevalence: ArrayLike, p: ArrayLike, n: ArrayLike) -> Any:
    """The variance of Warner's estimate from `n` respondents."""
    prevalence, p = real("prevalence", prevalence, at_least=0, at_most=1), _design(p)
    return result(
        (prevalence * (1 - prevalence) + p * (1 - p) / (2 * p - 1) ** 2) / whole("n", n, at_least=1)
    )


def crosswise_estimate(share: ArrayLike, p: ArrayLike) -> Any:
    """The estimate of the crosswise model, held to [0, 1]. `p` is the auxiliary trait's probability."""
    return result(np.clip(warner_estimate(share, p), 0, 1))


def diagonal_estimate(shares: ArrayLike, auxiliary: ArrayLike) -> Floats:
    """The distribution of X from the `shares` of the answers (W - X) mod k + 1, along the last axis.

    `auxiliary` is the distribution of W. Counts may stand for shares. Negative estimates become 0, and the
    rest are rescaled.
    """
    shares, auxiliary = real("shares", shares, at_least=0), probabilities("auxiliary", auxiliary)
    size = auxiliary.size
    if shares.shape[-1:] != (size,):
        raise ValueError(
            f"shares has shape {shares.shape}: its last axis needs {size} entries, as auxiliary has"
        )
    require(shares.sum(axis=-1) > 0, "at least one answer", shares=shares.sum(axis=-1))
    design = scipy.linalg.hankel(auxiliary, np.roll(auxiliary, 1))
    if np.linalg.matrix_rank(design) < size:
        raise ValueError(
            f"auxiliary={auxiliary.tolist()} gives a singular design: the answers do not identify X"
        )
    kept = np.maximum(np.linalg.solve(design, shares[..., None])[..., 0], 0)
    return kept / kept.sum(axis=-1, keepdims=True)


def _design(p: ArrayLike) -> Floats:
    p = real("p", p, at_least=0, at_most=1)
    require(p != 0.5, "p != 1/2", p=p)
    return p
