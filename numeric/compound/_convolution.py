"""Convolutions of sequences ≥ 0 in which every entry, however small, has a small relative error."""

import numpy as np
import scipy
from numpy.lib.stride_tricks import sliding_window_view

from numeric._arguments import Floats
from numeric._rounding import UNDERFLOW, UNIT, fft_error

# A BLAS keeps a product of 64 × 64 matrices on one thread. Threads that wait for busy cores cost far more
# than they ever save.
_SIDE = 64
_BATCH = 16
_MATRICES_FROM = 1024
FFT_FROM = 2048
_SPLIT_ABOVE = 4096
_FFT_TOLERANCE = 2.0**-38


def convolve(x: Floats, y: Floats, start: int, stop: int) -> Floats:
    """Entries `start` to `stop` − 1 of x * y."""
    x, y = sorted((x[:stop], y[:stop]), key=len)
    out = np.zeros(stop - start)
    stop = min(stop, x.size + y.size - 1)
    if x.size == 0 or stop <= start:
        return out
    out[: stop - start] = _slide(x, _padded(y, start - x.size + 1, stop))
    return out


def convolution_error(x: Floats) -> float:
    """The relative error of an entry of `convolve`, where x is either factor."""
    return (np.count_nonzero(x) + 1) * UNIT + (_FFT_TOLERANCE if x.size >= FFT_FROM else 0)


def power(x: Floats, exponent: int, size: int) -> tuple[Floats, float]:
    """At most `size` entries of a convolution power, and their relative error to first order."""
    out, error = np.ones(1), 0.0
    for bit in f"{exponent:b}":
        error = 2 * error + convolution_error(out)
        out = convolve(out, out, 0, min(size, 2 * out.size - 1))
        if bit == "1":
            error += convolution_error(x)
            out = convolve(out, x, 0, min(size, out.size + x.size - 1))
        out = trimmed(out)
    return out, error


def trimmed(x: Floats) -> Floats:
    """Without its trailing zeros, but never empty."""
    if x[-1]:
        return x
    return x[: x.size - np.argmax(x[::-1] != 0)] if x.any() else x[:1]


def _padded(x: Floats, start: int, stop: int) -> Floats:
    """Entries `start` to `stop` − 1 of x, which is 0 outside its range."""
    if start >= 0 and stop <= x.size:
        return x[start:stop]
    out = np.zeros(stop - start)
    inside = x[max(start, 0) : max(stop, 0)]
    out[max(-start, 0) :][: inside.size] = inside
    return out


def _slide(x: Floats, window: Floats) -> Floats:
    """The entries of x * window to which all of x contributes."""
    count = window.size - x.size + 1
    if x.size < _MATRICES_FROM:
        return np.convolve(window, x, "valid")
    if not (x.any() and window.any()):
        return np.zeros(count)
    if min(x.size, count) >= FFT_FROM and (certified := _by_transform(x, window)) is not None:
        return certified
    if max(x.size, count) <= _SPLIT_ABOVE:
        return _by_matrices(x, window)
    # The terms vary less within a part, so the transform may be accurate enough there.
    if x.size > count:
        half = x.size // 2
        return _slide(x[:half], window[x.size - half :]) + _slide(x[half:], window[:-half])
    half = count // 2
    return np.concatenate([_slide(x, window[: half + x.size - 1]), _slide(x, window[half:])])


def _by_transform(x: Floats, window: Floats) -> Floats | None:
    """By FFT, if its absolute error is small beside the least entry, as it is for heavy tails."""
    length = scipy.fft.next_fast_len(window.size, real=True)
    norm = scipy.linalg.blas.dnrm2
    least = 4 * fft_error(length) * norm(x) * norm(window) / _FFT_TOLERANCE + UNDERFLOW
    if min(np.einsum("i,i", x[::-1], end) for end in (window[: x.size], window[-x.size :])) <= least:
        return None
    spectrum = scipy.fft.rfft(x, length) * scipy.fft.rfft(window, length)
    out: Floats = scipy.fft.irfft(spectrum, length)[x.size - 1 : window.size]
    return out if out.min() > least else None


def _by_matrices(x: Floats, window: Floats) -> Floats:
    """Term by term, as products of rows of the window with Toeplitz blocks of x."""
    count = window.size - x.size + 1
    rows = -(-count // _SIDE)
    blocks = -(-(x.size - 1) // _SIDE) + 1
    toeplitz = sliding_window_view(_padded(x, x.size - blocks * _SIDE, x.size + _SIDE - 1), _SIDE)[::-1]
    lines = _aligned(rows + blocks - 1, _SIDE)
    lines[:] = _padded(window, 0, lines.size).reshape(lines.shape)
    shifted = sliding_window_view(lines, rows, axis=0).transpose(0, 2, 1)
    out = np.zeros((rows, _SIDE))
    factors, products = _aligned(_BATCH, _SIDE, _SIDE), _aligned(_BATCH, min(rows, _SIDE), _SIDE)
    for block in range(0, blocks, _BATCH):
        batch = min(_BATCH, blocks - block)
        factors.reshape(-1, _SIDE)[: batch * _SIDE] = toeplitz[block * _SIDE : (block + batch) * _SIDE]
        for row in range(0, rows, _SIDE):
            tile = shifted[block : block + batch, row : row + _SIDE]
            terms = np.matmul(tile, factors[:batch], out=products[:batch, : tile.shape[1]])
            out[row : row + _SIDE] += terms.sum(axis=0)
    return out.ravel()[:count]


def _aligned(*shape: int) -> Floats:
    """Uninitialised, and starting on a cache line, which the small matrix products need for full speed."""
    size = int(np.prod(shape))
    spare = np.empty(size + 8)
    return spare[-spare.ctypes.data % 64 // 8 :][:size].reshape(shape)
