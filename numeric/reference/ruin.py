"""Ruin in the classical model, from the ladder heights of the claims."""

from collections.abc import Sequence

import mpmath

from numeric.reference._numbers import Real, fraction, real

_GUARD_BITS = 200


def exponential(u: Real, mean_claim: Real, rate: Real, premium: Real) -> mpmath.mpf:
    """Ruin is more ladder heights than fit into u. Those that fit are Poisson, and their total geometric."""
    load = fraction(mean_claim) * fraction(rate) / fraction(premium)
    if load >= 1:
        return mpmath.mpf(1)
    with mpmath.extraprec(32):
        room, another = real(fraction(u) / fraction(mean_claim)), real(load)
        total = term = another * mpmath.exp(-room)
        fitted = 0
        while fitted < 2 * room or term > mpmath.eps * total:
            fitted += 1
            term *= another * room / fitted
            total += term
    return +total


def estimator_variance(u: Real, mean_claim: Real, rate: Real, premium: Real) -> mpmath.mpf:
    """The delta method: the mean claim and the mean wait are independent, with relative variance 1/ν."""
    by_claim = mpmath.diff(
        lambda scale: exponential(u, fraction(mean_claim) * fraction(scale), rate, premium), 1
    )
    by_wait = mpmath.diff(
        lambda scale: exponential(u, mean_claim, fraction(rate) / fraction(scale), premium), 1
    )
    return by_claim**2 + by_wait**2


def hyperexponential(
    u: Real, weights: Sequence[Real], claim_rates: Sequence[Real], rate: Real, premium: Real
) -> mpmath.mpf:
    """Laid end to end, the ladder heights are a Markov chain on the phases. Ruin is its living past u."""
    pairs = [(fraction(weight), fraction(beta)) for weight, beta in zip(weights, claim_rates, strict=True)]
    phases = [(fraction(rate) / fraction(premium) * weight / beta, beta) for weight, beta in pairs if weight]
    if sum(start for start, _ in phases) >= 1:
        return mpmath.mpf(1)
    with mpmath.extraprec(_GUARD_BITS):
        generator = mpmath.matrix(
            [
                [real(beta * (start - (i == j))) for j, (start, _) in enumerate(phases)]
                for i, (_, beta) in enumerate(phases)
            ]
        )
        starts = mpmath.matrix([[real(start) for start, _ in phases]])
        alive = mpmath.fsum(starts * mpmath.expm(generator * real(u)))
    return +alive
