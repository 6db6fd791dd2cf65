"""Stop-loss premiums from the definition: the mean of (S - d)+ under each law of S."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from math import floor, lcm
from typing import Any

import mpmath

from numeric.reference._integration import guarded, integral, normal_reach
from numeric.reference._numbers import Real, fraction, real

__all__ = [
    "compound_poisson",
    "gaussian_exponential",
    "haldane",
    "normal",
    "normal_power",
    "translated_gamma",
]


def compound_poisson(d: Real, rate: Real, severity: Sequence[Real]) -> mpmath.mpf:
    """Conditions on the number of positive claims, and convolves their sizes exactly."""
    d, masses = fraction(d), [Fraction(0), *map(fraction, severity[1:])]
    share, top = sum(masses), floor(d)
    if share * fraction(rate) == 0:
        return mpmath.mpf(0)
    sizes = [mass / share for mass in masses]
    mean_size, count = sum(size * mass for size, mass in enumerate(sizes)), fraction(rate) * share
    with guarded(count, top + 1 - d):
        nu = real(count)
        few = mpmath.fsum(
            mpmath.exp(-nu) * nu**n / mpmath.factorial(n) * real(n * mean_size - d + shortfall)
            for n, shortfall in enumerate(_shortfalls(d, sizes))
        )
        # More than d claims always exceed d.
        at_least = [mpmath.gammainc(n, 0, nu, regularized=True) if n else 1 for n in (top, top + 1)]
        return few + nu * real(mean_size) * at_least[0] - real(d) * at_least[1]


def normal(d: Real, mean: Real, sd: Real) -> mpmath.mpf:
    z = (fraction(d) - fraction(mean)) / fraction(sd)
    with guarded(max(z, 1), times=2) as bits:
        return real(sd) * _normal_mean_above(real(z), lambda step: step, bits)


def normal_power(d: Real, mean: Real, sd: Real, skew: Real) -> mpmath.mpf:
    z, curvature = (fraction(d) - fraction(mean)) / fraction(sd), fraction(skew) / 6
    # The standardised total is U + curvature (U² - 1), whose slope at the retention is √discriminant.
    discriminant = 1 + 4 * curvature * (z + curvature)
    with guarded(max(z, 1), times=2) as bits:
        if discriminant < 0:
            w, slope, certain = real(-1 / (2 * curvature)), 0, real(-discriminant / (4 * curvature))
        else:
            slope, certain = mpmath.sqrt(real(discriminant)), 0
            w = 2 * real(z + curvature) / (1 + slope)
        bend = real(curvature)
        return real(sd) * (certain + _normal_mean_above(w, lambda step: step * (slope + bend * step), bits))


def translated_gamma(d: Real, mean: Real, sd: Real, skew: Real) -> mpmath.mpf:
    exact_shape, unit = 4 / fraction(skew) ** 2, fraction(sd) * fraction(skew) / 2
    level = exact_shape + (fraction(d) - fraction(mean)) / unit
    if level <= 0:
        return real(fraction(mean) - fraction(d))
    with guarded(max(exact_shape, level, 1), exact_shape) as bits:
        shape, x = real(exact_shape), real(level)
        reach = mpmath.sqrt(2 * bits * shape)
        # Past the mode, the density falls at least at the rate 1 - shape / x.
        falling = 2 * bits * x / (x - shape) if x > shape else mpmath.inf
        last = max(x, shape) + min(reach + 2 * bits, falling)
        points = [max(x, shape - reach), max(x, shape), max(x, shape, 1), last]

        def weighted_excess(log_ratio: mpmath.mpf) -> mpmath.mpf:
            excess = x * mpmath.expm1(log_ratio)
            return excess * mpmath.exp(shape * log_ratio - excess)

        total = integral(weighted_excess, [mpmath.log(point / x) for point in points], bits)
        return real(unit) * total * mpmath.exp(shape * mpmath.log(x) - x - mpmath.loggamma(shape))


def haldane(d: Real, mean: Real, sd: Real, skew: Real) -> mpmath.mpf:
    """Averages over S = mean Y^(1/h), with the normal Y written as 1 + h y so that h may be 0."""
    v = fraction(sd) / fraction(mean)
    h = 1 - fraction(skew) / (3 * v)
    centre = -(1 - h) * (1 - (2 - h) * (1 - 3 * h) * v**2 / 4) * v**2 / 2
    with guarded(v, max(fraction(d) / fraction(mean), 1), times=3) as bits, guarded(h or 1):
        spread = real(v) * mpmath.sqrt(real(1 - (1 - h) * (1 - 3 * h) * v**2 / 2))
        power, retention = real(h), real(fraction(d) / fraction(mean))
        level = (retention**power - 1) / power if h else mpmath.log(retention)
        w, first = (level - real(centre)) / spread, -normal_reach(bits)

        def excess(step: mpmath.mpf) -> mpmath.mpf:
            y = real(centre) + spread * (max(w, first) + step)
            return (max(1 + power * y, 0) ** (1 / power) if h else mpmath.exp(y)) - retention

        return real(mean) * _normal_mean_above(max(w, first), excess, bits)


def gaussian_exponential(d: Real, mean: Real, sd: Real, rate: Real, threshold: Real) -> mpmath.mpf:
    """The premium falls at the relative rate 1 / (mean excess), and twice its integral is E[S²]."""
    second_moment = 1 + (fraction(sd) / fraction(mean)) ** 2
    with guarded(max(fraction(d) / fraction(mean), 1), times=2):
        alpha = -mpmath.expm1(-real(rate))
        target = alpha * real(second_moment) / 2

        def mismatch(log_eta: mpmath.mpf) -> mpmath.mpf:
            square = mpmath.exp(2 * log_eta) / 2
            return mpmath.log(
                mpmath.sqrt(square) * mpmath.exp(square) * mpmath.gammainc(0.5, square) / target
            )

        bracket = mpmath.log(target / 2), mpmath.log(target / (1 - target)) / 2
        slope = (alpha / mpmath.exp(mpmath.findroot(mismatch, bracket, solver="anderson", maxsteps=200))) ** 2
        end, kink = (real(fraction(value) / fraction(mean)) for value in (d, min(d, threshold, key=fraction)))
        at_kink = alpha + slope * kink
        return real(mean) * mpmath.exp(-kink * (alpha + at_kink) / 2 - (end - kink) * at_kink)


def _shortfalls(d: Fraction, sizes: Sequence[Fraction]) -> list[Fraction]:
    """E[(d - X1 - … - Xn)+] for each n up to d."""
    scale = lcm(*(mass.denominator for mass in sizes))
    steps = [(size, int(mass * scale)) for size, mass in enumerate(sizes) if mass]
    ways, shortfalls = [1] + [0] * floor(d), []
    for n in range(len(ways)):
        shortfalls.append((d * sum(ways) - sum(total * way for total, way in enumerate(ways))) / scale**n)
        ways = [sum(weight * ways[s - size] for size, weight in steps if size <= s) for s in range(len(ways))]
    return shortfalls


def _normal_mean_above(w: mpmath.mpf, payoff: Callable[[Any], Any], bits: int) -> mpmath.mpf:
    """E[payoff(U - w); U > w] for a standard normal U, and a payoff of at most exponential growth."""
    reach, densest = normal_reach(bits) + 2, max(w, 0)
    points = [max(w - densest, -reach), 0, reach**2 / (mpmath.hypot(densest, reach) + densest)]
    area = integral(lambda x: payoff(densest - w + x) * mpmath.exp(-x * (densest + x / 2)), points, bits)
    return area * mpmath.npdf(densest)
