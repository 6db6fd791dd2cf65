"""The inverse moment of a zero-truncated Poisson count."""

import mpmath

from numeric.reference._numbers import Real, fraction, real


def inverse_moment(nu: Real) -> mpmath.mpf:
    """The weighted mean of 1/n, with weights νⁿ/n! from n = 1."""
    with mpmath.extraprec(32):
        mean = weight = weights = total = real(nu)
        n = 1
        while n < 2 * mean or weight > mpmath.eps * total:
            n += 1
            weight *= mean / n
            weights += weight
            total += weight / n
    return total / weights


def inverse_moment_series(nu: Real, terms: int) -> mpmath.mpf:
    """Up to terms of size e^(−ν) the moment y solves y = 1/ν − y′. Each round settles one more term."""
    coefficients: dict[int, int] = {}
    for _ in range(terms):
        coefficients = {1: 1} | {
            power + 1: power * coefficient for power, coefficient in coefficients.items()
        }
    return real(sum(coefficient / fraction(nu) ** power for power, coefficient in coefficients.items()))
