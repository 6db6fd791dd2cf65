"""Compound distributions as the mixture Σ pₖ a^{*k} that defines them."""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction

import mpmath

from numeric.reference._numbers import Real, fraction, real

_GUARD_BITS = 64


def poisson_pmf(n: int, rate: Real, severity: Sequence[Real]) -> mpmath.mpf:
    """Claims of size 0 are thinned out first, which leaves a Poisson count and a finite mixture."""
    share, claims = _positive_part(severity)
    with mpmath.extraprec(_GUARD_BITS):
        mean = real(fraction(rate) * share)
        return _mixture(n, claims, n, lambda k: mpmath.exp(-mean) * mean**k / math.factorial(k))


def binomial_pmf(n: int, trials: int, p: Real, severity: Sequence[Real]) -> mpmath.mpf:
    chance = fraction(p)
    claims = [fraction(entry) for entry in severity]
    with mpmath.extraprec(_GUARD_BITS):
        return _mixture(
            n, claims, trials, lambda k: real(math.comb(trials, k) * chance**k * (1 - chance) ** (trials - k))
        )


def negbinomial_pmf(n: int, size: Real, p: Real, severity: Sequence[Real]) -> mpmath.mpf:
    """Thinning leaves a negative binomial count too."""
    share, claims = _positive_part(severity)
    stop = fraction(p) / (fraction(p) + (1 - fraction(p)) * share)
    with mpmath.extraprec(_GUARD_BITS):
        shape = real(size)
        none = real(stop) ** shape
        return _mixture(
            n, claims, n, lambda k: none * mpmath.rf(shape, k) * real(1 - stop) ** k / math.factorial(k)
        )


def edgeworth_cdf(x: Real, nu: Real, m2: Real, m3: Real) -> mpmath.mpf:
    """The general one-term expansion, with the first and third cumulants of a Studentized sum."""
    with mpmath.extraprec(4 * _GUARD_BITS):
        z, skewness = real(x), real(m3) / mpmath.sqrt(real(nu) * real(m2) ** 3)
        mean, third = -skewness / 2, -2 * skewness
        return mpmath.ncdf(z) - (mean + third * (z**2 - 1) / 6) * mpmath.npdf(z)


def _positive_part(severity: Sequence[Real]) -> tuple[Fraction, list[Fraction]]:
    share = 1 - fraction(severity[0])
    return share, [Fraction(0), *(fraction(entry) / share for entry in severity[1:] if share)]


def _mixture(
    n: int, claims: Sequence[Fraction], most: int, count_pmf: Callable[[int], mpmath.mpf]
) -> mpmath.mpf:
    severity = [real(entry) for entry in claims]
    power = [mpmath.mpf(total == 0) for total in range(n + 1)]
    total = mpmath.mpf(0)
    for k in range(most + 1):
        total += count_pmf(k) * power[n]
        power = [mpmath.fdot(zip(severity, power[s::-1], strict=False)) for s in range(n + 1)]
    return total
