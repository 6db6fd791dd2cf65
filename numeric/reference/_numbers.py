"""Arguments of the references, taken exactly."""

from fractions import Fraction
from typing import Any

import mpmath

Real = int | float | str | Fraction | Any
"""Also an `mpmath.mpf`. A string is read exactly, so "0.1" is one tenth."""


def fraction(value: Real) -> Fraction:
    if isinstance(value, mpmath.mpf):
        return Fraction(*map(int, mpmath.libmp.to_rational(value._mpf_)))
    return Fraction(value)


def real(value: Real) -> mpmath.mpf:
    """The value, rounded once to the current precision."""
    exact = fraction(value)
    return mpmath.fdiv(exact.numerator, exact.denominator)
