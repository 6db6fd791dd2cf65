"""De Vylder's model from its definition: the surplus keeps its first three cumulants."""

import mpmath

from numeric.reference._integration import guarded
from numeric.reference._numbers import Real, real

__all__ = ["claim_rate", "intensity", "loading", "ruin"]


def claim_rate(m2: Real, m3: Real) -> mpmath.mpf:
    with guarded(m2, m3):
        return _matched(1, 1, 1, m2, m3)[1]


def intensity(rate: Real, m2: Real, m3: Real) -> mpmath.mpf:
    with guarded(rate, m2, m3):
        return _matched(rate, 1, 1, m2, m3)[0]


def loading(loading: Real, m1: Real, m2: Real, m3: Real) -> mpmath.mpf:
    with guarded(loading, m1, m2, m3):
        return _matched(1, loading, m1, m2, m3)[2]


def ruin(u: Real, loading: Real, m1: Real, m2: Real, m3: Real) -> mpmath.mpf:
    """Ruin needs the maximal loss, a geometric sum of exponential ladder heights, to exceed u."""
    with guarded(u, loading, m1, m2, m3, times=3):
        _, beta, theta = _matched(1, loading, m1, m2, m3)
        another = 1 / (1 + theta)
        # The number of whole ladder heights within u is Poisson; average another^(number + 1) over it.
        return another * mpmath.exp(beta * real(u) * (another - 1))


def _matched(rate: Real, loading: Real, m1: Real, m2: Real, m3: Real) -> list[mpmath.mpf]:
    """λ, β and θ with θ λ / β, 2 λ / β² and 6 λ / β³ as given. The equations are linear in logarithms."""
    exponents = mpmath.matrix([[1, -1, 1], [1, -2, 0], [1, -3, 0]])
    cumulants = [real(loading) * real(m1), real(m2) / 2, real(m3) / 6]
    logarithms = mpmath.lu_solve(exponents, [mpmath.log(real(rate) * value) for value in cumulants])
    return [mpmath.exp(value) for value in logarithms]
