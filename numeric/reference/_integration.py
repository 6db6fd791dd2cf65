"""Working precision and quadrature for references that must hold a relative error."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from itertools import pairwise
from typing import Any

import mpmath

from numeric.reference._numbers import Real, fraction


@contextmanager
def guarded(*values: Real, times: int = 1) -> Iterator[int]:
    """Adds `times` the binary orders by which the values are from 1. Yields the precision asked for."""
    exact, asked = [fraction(value) for value in values], mpmath.mp.prec
    orders = sum(abs(value.numerator.bit_length() - value.denominator.bit_length()) for value in exact)
    with mpmath.workprec(asked + times * orders + 48):
        yield asked


def integral(function: Callable[[Any], Any], points: Sequence[Any], bits: int) -> mpmath.mpf:
    """The integral to `bits` of a positive function, over finite pieces on each of which it has one scale.

    The function runs at the current precision. As mpmath's tolerance is absolute, it is scaled to about 1.
    """
    pieces = [(low, high - low) for low, high in pairwise(points) if low < high]
    size = max(length * function(low + length / part) for low, length in pieces for part in (2, 64, 2**20))
    return size * mpmath.fsum(_piece(function, low, length, size, bits) for low, length in pieces)


def normal_reach(bits: int) -> mpmath.mpf:
    """The x at which exp(-x² / 2) is well below 2^-bits."""
    return mpmath.sqrt(1.5 * bits + 60)


def _piece(function: Callable[[Any], Any], low: Any, length: Any, size: Any, bits: int) -> mpmath.mpf:
    @mpmath.workprec(mpmath.mp.prec)
    def scaled(share: mpmath.mpf) -> mpmath.mpf:
        return function(low + share * length) * length / size

    with mpmath.workprec(bits + 4):
        value, error = mpmath.quad(scaled, [0, 1], error=True, maxdegree=4 + bits.bit_length())
    if error > mpmath.ldexp(1, -bits):
        raise ArithmeticError(f"the quadrature did not converge: its error is about {mpmath.nstr(error, 3)}")
    return value
