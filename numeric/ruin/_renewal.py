"""The renewal sequence δ + k + k * k + …, by a tilted transform, with its error found from its residual."""

import numpy as np
import scipy

from numeric._arguments import Floats
from numeric._rounding import UNIT, fft_error

# Tilt times length. With padding to twice the length, aliasing and rounding are then alike.
_TILT = 12


def renewal(kernel: Floats, wanted: float) -> tuple[Floats, float]:
    """The sequence, as long as the kernel, and a bound on the sum of its errors as a share of its sum.

    The kernel sums to at most 1. Where that share exceeds `wanted`, one step of Newton's method lowers it.
    """
    size, stay = kernel.size, 1 - kernel[0]
    length = scipy.fft.next_fast_len(2 * size, real=True)
    moves = np.append(0, kernel[1:]) / stay
    weights = np.exp(-_TILT / size * np.arange(size))
    spectrum = scipy.fft.rfft(moves * weights, length)
    spectrum /= 1 - spectrum
    later = np.maximum(scipy.fft.irfft(spectrum, length)[:size] / weights, 0)
    spectrum = scipy.fft.rfft(moves, length)

    def times(transformed: Floats, x: Floats) -> Floats:
        return scipy.fft.irfft(transformed * scipy.fft.rfft(x, length), length)[:size]

    residual = moves + times(spectrum, later) - later
    if np.abs(residual).sum() > wanted:
        later = np.maximum(later + residual + times(scipy.fft.rfft(residual, length), later), 0)
        residual = moves + times(spectrum, later) - later
    transform_error = 4 * fft_error(length) * moves.sum() * np.sqrt(size * (later * later).sum())
    defect = 1.01 * (np.abs(residual).sum() + transform_error + 8 * UNIT * (1 + later.sum()))
    later[0] += 1
    return later / stay, defect / (1 - defect) if defect < 1 else np.inf
