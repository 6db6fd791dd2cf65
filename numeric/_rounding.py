"""What the error bounds assume of floating point and of the FFT (docs/error-bounds.md)."""

import math

import numpy as np

from numeric._arguments import Floats

UNIT = 2.0**-53
"""The largest relative error of one operation."""

SUM_ERROR = 2.0**-44
"""The relative error of `partial_sums`."""

SCIPY_ERROR = 2.0**-44
"""The relative error that is allowed to a SciPy distribution's formulas."""

UNDERFLOW = 1e-290
"""More than all that one result can lose to underflow."""


def fft_error(length: int) -> float:
    """A transform's error: of one entry against the input's 1-norm, and of all against their 2-norm."""
    return 8 * UNIT * (math.log2(length) + 1)


def power_of_two_below(x: float) -> float:
    """A step whose multiples and quotients are exact."""
    return math.ldexp(0.5, math.frexp(max(x, 1e-300))[1])


def partial_sums(terms: Floats) -> Floats:
    """Cumulative sums in rounds, so that for up to 2^30 terms ≥ 0 each is within `SUM_ERROR` of itself."""
    sums = np.pad(terms, (0, -terms.size % 64)).reshape(-1, 64).cumsum(axis=1)
    if len(sums) > 1:
        sums[1:] += partial_sums(sums[:-1, -1])[:, None]
    return np.maximum.accumulate(sums.ravel()[: terms.size])
