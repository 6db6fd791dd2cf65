"""The law of the number of long spacings, free of the cancellation in inclusion and exclusion."""

from fractions import Fraction

import numpy as np
from numpy.typing import ArrayLike

from numeric._arguments import Floats, positive, require
from numeric._counting import with_last_axis


def horizon(t: ArrayLike, tau: ArrayLike) -> tuple[Floats, Floats]:
    t, tau = positive("t", t), positive("tau", tau)
    inside = t * 1e-290 <= tau
    if not np.all(inside):
        # That product is rounded twice, which can put a point on the edge outside.
        inside = inside | np.vectorize(lambda t, tau: Fraction(t) <= 10**290 * Fraction(tau))(t, tau)
    require(inside, "t/tau <= 1e290", t=t, tau=tau)
    return t, tau


def long_law(n: int, t: Floats, tau: Floats) -> Floats:
    """P(j of the first n spacings exceed tau), for j = 0, 1, … on the last axis. Final zeros are left off.

    A given j of them are long, and the others short, with a chance proportional to A(n − j, n, t/τ − j),
    where A(m, s, y) = ∇^m y₊^s. As for B-splines, there are recurrences with positive terms:

        A(m, s, y) = y A(m, s − 1, y) + m A(m − 1, s − 1, y − 1)                  for m < s,
        A(s, s, y) = y A(s − 1, s − 1, y) + (s − y) A(s − 1, s − 1, y − 1)        for 0 ≤ y ≤ s.

    The values leave float64's range, so only the ratios of those at y − 1 and y are kept.
    """
    y = _room(n, t, tau)
    ratios = np.where(y[..., 1:] > 0, 1.0, 0)
    y, short = y[..., :-1], n - np.arange(ratios.shape[-1])
    for s in range(1, n + 1):
        square = short >= s  # the entries at which m = s
        own = np.where(square, np.minimum(y, s), y)
        next_one = np.where(square, s - own, short)
        growth = own + next_one * ratios
        ratios[..., :-1] *= growth[..., 1:] / np.where(ratios[..., :-1] > 0, growth[..., :-1], 1)
    return _from_ratios((ratios * short / (n - short + 1))[..., :-1])


def _room(n: int, t: Floats, tau: Floats) -> Floats:
    """(t/τ − j)₊ on the last axis, from j = 0 to one past the most long spacings that fit."""
    fraction, exponent = np.frexp(tau)  # a power of 2 is taken out of both, which is exact
    t, fraction = with_last_axis(np.ldexp(t, -exponent), fraction)
    j = np.arange(int(min(n, np.max(t / fraction, initial=0))) + 2)
    # j times either part of τ is exact, so t − jτ is accurate even where it cancels.
    leading = fraction.astype(np.float32).astype(np.float64)
    return np.maximum((t - j * leading - j * (fraction - leading)) / fraction, 0)


def _from_ratios(ratios: Floats) -> Floats:
    """The unimodal law in which neighbours have these ratios, multiplied outwards from its mode."""
    weights = np.ones((*ratios.shape[:-1], ratios.shape[-1] + 1))
    weights[..., 1:] = np.cumprod(np.minimum(ratios, 1), axis=-1)
    weights[..., :-1] *= np.cumprod(1 / np.maximum(ratios[..., ::-1], 1), axis=-1)[..., ::-1]
    return weights / weights.sum(axis=-1, keepdims=True)
