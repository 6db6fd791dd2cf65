"""Ruin with claims from a mixture of exponentials: one decaying term for each root of Lundberg's equation."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from numeric._arguments import Floats, positive, probabilities, real, result

MAX_PHASES = 500


def hyperexponential(
    u: ArrayLike, weights: ArrayLike, claim_rates: ArrayLike, rate: ArrayLike, premium: ArrayLike
) -> Any:
    """The probability of ruin from capital `u`. It is 1 unless the premium exceeds the mean outgo.

    A claim is exponential with rate `claim_rates[i]` with probability `weights[i]`. Those two are lists,
    and the other arguments broadcast.
    """
    u = real("u", u, at_least=0)
    poles, means = _phases(probabilities("weights", weights), positive("claim_rates", claim_rates))
    with np.errstate(all="ignore"):
        surplus = positive("premium", premium) / positive("rate", rate) - means.sum()
        origins, offsets = _roots(poles, means, np.where(surplus > 0, surplus, 1)[..., None])
        terms = np.exp(_log_coefficients(poles, origins, offsets) - (origins + offsets) * u[..., None])
    return result(np.where(surplus > 0, np.minimum(terms.sum(axis=-1), 1), 1))


def _phases(weights: Floats, claim_rates: Floats) -> tuple[Floats, Floats]:
    """The distinct rates that have weight, in order, and what each adds to the mean claim."""
    if claim_rates.shape != weights.shape:
        raise ValueError(f"claim_rates has shape {claim_rates.shape}: it needs one rate for each weight")
    if weights.size > MAX_PHASES:
        raise ValueError(f"weights has {weights.size} entries: the limit is {MAX_PHASES}")
    poles, phase = np.unique(claim_rates[weights > 0], return_inverse=True)
    return poles, np.bincount(phase, weights[weights > 0]) / poles


def _roots(poles: Floats, means: Floats, surplus: Floats) -> tuple[Floats, Floats]:
    """The root below each pole, as the nearer end of its interval plus an offset.

    A root can lie closer to a pole than floats can tell, and its coefficient depends on that distance.
    """

    def is_past_root(origins: Floats, offsets: Floats) -> Any:
        gaps = poles - origins[..., None] - offsets[..., None]
        return (means * ((origins + offsets)[..., None] / gaps)).sum(axis=-1) > surplus

    starts = np.append(0, poles[:-1])
    half = (poles - starts) / 2
    near_start = is_past_root(starts, half)
    origins, direction = np.where(near_start, starts, poles), np.where(near_start, 1, -1)
    # Positive floats are ordered as their bit patterns are, so this bisection ends on neighbours.
    low, high = np.zeros(origins.shape, np.int64), half.view(np.int64)
    for _ in range(63):
        middle = high - (high - low) // 2
        too_far = is_past_root(origins, direction * middle.view(np.float64)) == near_start
        low, high = np.where(too_far, low, middle), np.where(too_far, middle, high)
    return origins, direction * high.view(np.float64)


def _log_coefficients(poles: Floats, origins: Floats, offsets: Floats) -> Floats:
    """For each root r, the product of 1 − r/pole over that of 1 − r/s for the other roots s."""
    roots = (origins + offsets)[..., None, :]
    to_poles = poles - origins[..., None] - offsets[..., None]
    to_roots = (origins[..., None, :] - origins[..., None]) + (offsets[..., None, :] - offsets[..., None])
    to_roots = np.where(np.eye(poles.size, dtype=bool), roots, to_roots)
    return np.log(np.abs(to_poles / to_roots * (roots / poles))).sum(axis=-1)
