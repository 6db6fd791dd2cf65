"""Compound probabilities by Fourier transform (Grübel & Hermesmeier). docs/error-bounds.md has the bound."""

import math
import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

import numpy as np
import scipy
from numpy.typing import ArrayLike

from numeric._arguments import Floats
from numeric._rounding import UNDERFLOW, UNIT, fft_error
from numeric.compound._counts import Complexes, Count
from numeric.compound._tails import Tails

T = TypeVar("T")

# Entries that are worked on at a time, so that they stay in a core's own cache.
_CHUNK = 2**16
_THREADS_FROM = 2**17
_MAX_THREADS = 4

# The tilt brings the aliasing down to about what rounding costs in any case.
_ROUNDING = 1e-16
_NEGLIGIBLE = 1e-30


def as_published(count: Count, severity: Floats, size: int, tilt: float) -> Floats:
    """Algorithm 5, which at tilt 0 is Algorithm 1. Only entries outside [0, 1] are changed."""
    with np.errstate(all="ignore"):
        weights = np.exp(-tilt * np.arange(size))
        spectrum = scipy.fft.rfft(severity * weights[: severity.size], size)
        values, _ = count.transform(spectrum - 1, UNIT)
        return np.clip(np.nan_to_num(scipy.fft.irfft(values, size) / weights), 0, 1)


def padded(count: Count, severity: Floats, positive: float, size: int, tails: Tails) -> tuple[Floats, float]:
    """The probabilities, with the padding and tilt that the tail calls for, and a bound on their errors."""
    low, high = tails.span(_NEGLIGIBLE)
    first, stop = int(np.clip(low + 1, 0, size)), math.ceil(np.clip(high, 1, size))
    if first >= stop:
        return np.zeros(size), _NEGLIGIBLE
    # Where much of the total lies far past the grid, more padding saves tilt, and so rounding.
    padding = 3 if tails.beyond(2 * stop) > 1e-3 and stop <= 2**22 else 2
    rows, columns = _shape(math.ceil(np.clip(high, stop, padding * stop)))
    wrapped = tails.beyond(rows * columns)
    # With 24 bits, the tilt times an index is exact.
    tilt = float(np.float32(math.log(max(wrapped / _ROUNDING, 1)) / (rows * columns + stop)))
    plan = _Plan(rows, columns, tilt)
    spectrum, mass = plan.forward(severity[:stop])
    rounding = plan.apply(count, spectrum, positive, mass)
    pmf = plan.backward(spectrum, stop, size)
    pmf[:first] = 0
    error = rounding * math.exp(tilt * stop) + wrapped * math.exp(-tilt * rows * columns)
    error = 1.01 * error + _NEGLIGIBLE + UNDERFLOW
    return pmf, error if error < 1 else 1


def _shape(length: int) -> tuple[int, int]:
    """Nearly a square, with an even number of rows."""
    rows = 2 * scipy.fft.next_fast_len(max(math.isqrt(length // 8), 1), real=True)
    return rows, scipy.fft.next_fast_len(-(-length // rows), real=True)


class _Plan:
    """A transform of length rows · columns as short ones: down the columns, then along the rows.

    The pieces fit in the cache and can go to different threads. The frequencies come out in another order,
    which a function that is applied to each does not notice.
    """

    def __init__(self, rows: int, columns: int, tilt: float) -> None:
        self.rows, self.columns, self.length = rows, columns, rows * columns
        self.row_weights = np.exp(-tilt * (columns * np.arange(rows)))[:, None]
        self.column_weights = np.exp(-tilt * np.arange(columns))
        self.error = fft_error(self.length) + 96 * UNIT

    def forward(self, severity: Floats) -> tuple[Complexes, float]:
        """The columns' transforms, for the tilted claims above 0, and at least the sum of those claims."""
        full, ragged = divmod(severity.size, self.columns)
        body, last = (
            severity[: severity.size - ragged].reshape(full, self.columns),
            severity[full * self.columns :],
        )
        spectrum = np.empty((self.rows // 2 + 1, self.columns), dtype=np.complex128)

        def transform(part: slice) -> float:
            block = np.zeros((self.rows, part.stop - part.start))
            np.multiply(body[:, part], self.row_weights[:full], out=block[:full])
            if last[part].size:
                block[full, : last[part].size] = last[part] * self.row_weights[full]
            if part.start == 0:
                block[0, 0] = 0
            spectrum[:, part] = scipy.fft.rfft(block, axis=0)
            return float(spectrum[0, part].real.sum())

        return spectrum, sum(self._map(transform, self.columns, _CHUNK // self.rows))

    def apply(self, count: Count, spectrum: Complexes, positive: float, mass: float) -> float:
        """Finish the transform, apply H and start back. Returns the rounding error of a tilted entry."""
        height = max(_CHUNK // self.columns, 4)
        turns = self._twiddles(np.arange(min(height, len(spectrum))))
        slack = self.error * mass + 8 * UNIT * (mass + positive) + UNDERFLOW

        def transform(part: slice) -> float:
            block, base = spectrum[part], self._twiddles(part.start)
            block *= turns[: len(block)]
            block *= base * self.column_weights
            shifted = scipy.fft.fft(block, overwrite_x=True)
            shifted -= positive
            values, errors = count.transform(shifted, slack)
            error = errors.sum() + self.error * np.abs(values).sum()
            values = scipy.fft.ifft(values, overwrite_x=True)
            values *= returns[: len(block)]
            np.multiply(values, base.conj() / self.column_weights, out=block)
            return float(error)

        returns = turns.conj()
        # The rows that are left out are the conjugates of these.
        return 2 * sum(self._map(transform, len(spectrum), height)) / self.length

    def backward(self, spectrum: Complexes, stop: int, size: int) -> Floats:
        """`size` probabilities, which are 0 from `stop` on."""
        used = -(-stop // self.columns)
        out = np.zeros(max(size, used * self.columns))
        body, weights = out[: used * self.columns].reshape(used, self.columns), 1 / self.row_weights[:used]

        def transform(part: slice) -> None:
            block = scipy.fft.irfft(spectrum[:, part], self.rows, axis=0)[:used]
            block *= weights
            np.clip(block, 0, 1, out=body[:, part])

        self._map(transform, self.columns, _CHUNK // self.rows)
        out[stop:] = 0
        return out[:size]

    def _twiddles(self, rows: ArrayLike) -> Complexes:
        """exp(−2πi · row · column/length) for each row, as products from two short tables."""
        coarse, fine = (
            np.exp(-2j * np.pi * (np.multiply.outer(rows, columns) / self.length))
            for columns in (np.arange(0, self.columns, 64), np.arange(64))
        )
        return (coarse[..., None] * fine[..., None, :]).reshape(*np.shape(rows), -1)[..., : self.columns]

    def _map(self, function: Callable[[slice], T], total: int, width: int) -> list[T]:
        def quietly(start: int) -> T:
            with np.errstate(all="ignore"):
                return function(slice(start, min(start + width, total)))

        starts, threads = range(0, total, width), min(_cores(), _MAX_THREADS)
        if self.length < _THREADS_FROM or threads == 1:
            return [quietly(start) for start in starts]
        with ThreadPoolExecutor(threads) as pool:
            return list(pool.map(quietly, starts))


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
