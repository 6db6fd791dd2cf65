"""The response rate, as the normal mass of a wedge in the plane."""

import mpmath

from numeric.reference._integration import guarded, integral
from numeric.reference._numbers import Real, fraction, real

__all__ = ["response_rate"]


def response_rate(low: Real, high: Real) -> mpmath.mpf:
    """P(Y - E < Z, low ≤ Z ≤ high) / P(low ≤ Z ≤ high), in polar coordinates for the plane of Z and Y - E."""
    low, high = fraction(low), fraction(high)
    if low + high > 0:
        # Reversing every sign swaps those who answer with those who do not, and keeps the tails small.
        return 1 - response_rate(-high, -low)
    # The difference of two masses loses as many bits as the class is narrow. They come in whole words,
    # since mpmath works out its quadrature nodes anew for each precision.
    lost = int(1 / (high - low)).bit_length()
    with mpmath.extraprec(32 * (lost // 32 + 1)), guarded(max(-high, 1), times=2) as bits:
        mass = mpmath.ncdf(real(high)) - mpmath.ncdf(real(low))
        return (_answering_below(real(high), bits) - _answering_below(real(low), bits)) / mass


def _answering_below(z: mpmath.mpf, bits: int) -> mpmath.mpf:
    """P(Y - E < Z ≤ z). On each ray, a standard normal pair is past r with chance exp(-r²/2)."""
    if z == 0:
        return mpmath.atan(mpmath.sqrt(2)) / (2 * mpmath.pi)
    if z > 0:
        return mpmath.ncdf(z) - 0.5 + _answering_below(-z, bits)
    # With W = (Y - E) / √2, the rays are W / Z = s for s > 1/√2, and each meets Z = z at r² = z² (1 + s²).
    edge = 1 / mpmath.sqrt(2)

    def rays(log_slope: mpmath.mpf) -> mpmath.mpf:
        beyond = edge * mpmath.expm1(log_slope)
        slope = edge + beyond
        return mpmath.exp(-(z**2) * beyond * (edge + beyond / 2)) * slope / (1 + slope**2)

    last = mpmath.log1p(4 * bits / z**2) / 2
    points = [0, max(last - 6, 0), last]
    return mpmath.exp(-3 * z**2 / 4) * integral(rays, points, bits) / (2 * mpmath.pi)
