"""Ruin in discrete time, from the equations for the first period."""

from fractions import Fraction

import mpmath

from numeric.reference._integration import guarded, integral
from numeric.reference._numbers import Real, fraction, real

__all__ = ["clayton_ruin", "geometric_ruin", "markov_ruin"]


def geometric_ruin(u: int, q: Real, beta: Real) -> mpmath.mpf:
    return markov_ruin(u, q, beta, 0)


def markov_ruin(u: int, q: Real, beta: Real, correlation: Real) -> mpmath.mpf:
    """The forward recursion in exact arithmetic, where its instability does no harm."""
    q, beta, correlation = fraction(q), fraction(beta), fraction(correlation)
    if beta == 0:
        return mpmath.mpf(0)
    if correlation == 1:
        return real(q)
    if q / (1 - beta) >= 1:
        return mpmath.mpf(1)
    quiet, claiming = _conditional_ruin(int(u), q, beta, correlation)
    return real((1 - q) * quiet + q * claiming)


def clayton_ruin(u: int, q: Real, beta: Real, alpha: Real) -> mpmath.mpf:
    """The independent model, averaged by quadrature over the gamma law of X = -ln q(Θ)."""
    if fraction(beta) == 0:
        return mpmath.mpf(0)
    with guarded(1 - fraction(q), 1 - fraction(beta), alpha, u + 1) as bits:
        shape, scale = 1 / real(alpha), mpmath.expm1(-real(alpha) * mpmath.log(real(q)))
        critical, ratio = -mpmath.log1p(-real(beta)), real(beta)

        def weighted_ruin(log_x: mpmath.mpf) -> mpmath.mpf:
            x = mpmath.exp(log_x)
            load = mpmath.exp(critical - x)
            return load * (ratio / -mpmath.expm1(-x)) ** (u + 1) * mpmath.exp(shape * log_x - x / scale)

        # The integrand falls steeply just past the critical x, and may peak again near shape / decay.
        decay, reach = 1 + 1 / scale, mpmath.sqrt(2 * shape * bits)
        last = max(critical, shape / decay) + (reach + bits) / decay
        inner = [critical + ratio * bits / (u + 1), (shape - reach) / decay, shape / decay]
        points = sorted([critical, last, *(point for point in inner if critical < point < last)])
        mixed = integral(weighted_ruin, [mpmath.log(point) for point in points], bits)
        certain = mpmath.gammainc(shape, 0, critical / scale, regularized=True)
        return certain + mixed / (mpmath.gamma(shape) * scale**shape)


def _conditional_ruin(
    u: int, q: Fraction, beta: Fraction, correlation: Fraction
) -> tuple[Fraction, Fraction]:
    """ψ(u | 0) and ψ(u | 1), given whether the period before had a claim."""
    p, unit = 1 - q, 1 - beta
    onset, relief = q * (1 - correlation), p * (1 - correlation)
    # The surplus climbs one level at a time, so its drift is the share of periods after which it never
    # returns: those with no claim, and then no ruin from 0.
    quiet = 1 - (1 - q / unit) / p
    larger = beta  # The chance that a claim now exceeds 1 and ruin follows, at once or later.
    for level in range(u + 1):
        # ψ(level | i) = p_i0 ψ(level + 1 | 0) + p_i1 (unit ψ(level | 1) + larger), for i = 0 and 1.
        claiming = (relief * quiet + correlation * larger) / (1 - onset - correlation * unit)
        after_claim = unit * claiming + larger
        if level < u:
            quiet, larger = (quiet - onset * after_claim) / (1 - onset), beta * after_claim
    return quiet, claiming
