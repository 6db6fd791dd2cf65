"""The inverse moment of a zero-truncated Poisson count (Helmers & Tarigan, (2.2))."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from numeric._arguments import Floats, positive, result, whole

__all__ = ["inverse_moment", "inverse_moment_series"]

MAX_TERMS = 100_000

# From this mean on, the divergent series is right to rounding when it stops at its least term.
_ASYMPTOTIC_FROM = 50


def inverse_moment(nu: ArrayLike) -> Any:
    """E[1/N given N ≥ 1] for a Poisson count N with mean `nu`."""
    nu = positive("nu", nu)
    near = _convergent(np.minimum(nu, _ASYMPTOTIC_FROM))
    far = inverse_moment_series(np.maximum(nu, _ASYMPTOTIC_FROM), _ASYMPTOTIC_FROM)
    return result(np.where(nu < _ASYMPTOTIC_FROM, near, far))


def inverse_moment_series(nu: ArrayLike, terms: ArrayLike) -> Any:
    """The sum of (k − 1)!/nu^k for k = 1, …, `terms`. It is asymptotic only, and may overflow to inf."""
    nu = positive("nu", nu)
    terms = whole("terms", terms, at_least=1, at_most=MAX_TERMS)
    # The terms can fall below the least float and rise again, so their exponents are kept apart.
    base, shift = np.frexp(nu)
    mantissa, exponent = 1 / base, -shift
    total = np.zeros(np.broadcast_shapes(nu.shape, terms.shape))
    with np.errstate(over="ignore", under="ignore"):
        for k in range(1, terms.max(initial=0) + 1):
            total += np.where(k <= terms, np.ldexp(mantissa, exponent), 0)
            mantissa, carry = np.frexp(mantissa * k / base)
            exponent = exponent + carry - shift
    return result(total)


def _convergent(nu: Floats) -> Floats:
    """The defining sum, whose terms are all positive."""
    term, total = np.ones_like(nu), np.ones_like(nu)
    with np.errstate(under="ignore"):
        for k in range(2, 3 * _ASYMPTOTIC_FROM):
            term *= nu / k
            total += term / k
        return total * (nu / np.expm1(nu))
