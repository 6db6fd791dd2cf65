"""The false alarm rate, from the Laplace transform of the time at which a Wiener process leaves a band."""

import mpmath

from numeric.reference._integration import guarded, normal_reach
from numeric.reference._numbers import Real, fraction, real

__all__ = ["cusum_false_alarm"]


def cusum_false_alarm(c: Real) -> mpmath.mpf:
    """Inverts E[exp(-z² τ / 2)] = 1 / cosh(c z) at time 1, along a line near the saddle point z = c.

    The integrand has no pole within 2 of that line, so the trapezoid rule converges geometrically.
    """
    with guarded(max(fraction(c), 1), times=2) as bits:
        band, step = real(c), mpmath.mpf(15) / (bits + 40)

        def transform(y: mpmath.mpf) -> mpmath.mpf:
            z = mpmath.mpc(band + 2, y)
            return (mpmath.exp(z**2 / 2) / (z * mpmath.cosh(band * z))).real

        beyond = mpmath.fsum(transform(k * step) for k in range(1, int(normal_reach(bits) / step)))
        return step * (transform(0) + 2 * beyond) / mpmath.pi
