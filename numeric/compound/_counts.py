"""Claim counts, each known by its generating function H.

H is always taken at 1 + d, since d is often known to more digits than 1 + d is.
"""

from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

import numpy as np
import scipy
from flint import arb, fmpq
from numpy.typing import NDArray

from numeric._arguments import Floats
from numeric._rounding import UNIT

Complexes = NDArray[np.complex128]


class Recurrence(NamedTuple):
    """b_0 = start, and n b_n = source n a_n + Σ (alpha (n − m) + beta m) a_m b_{n−m} over m = 1, …, n."""

    start: arb
    alpha: arb
    beta: arb
    source: arb


def ball(x: Fraction) -> arb:
    return arb(fmpq(x.numerator, x.denominator))


@dataclass(frozen=True)
class Poisson:
    rate: Fraction

    @property
    def mean(self) -> float:
        return float(self.rate)

    def log_pgf(self, d: Floats) -> Floats:
        """log H(1 + d) for real d ≥ −1, and inf where the series diverges."""
        return self.mean * d

    def transform(self, d: Complexes, slack: float) -> tuple[Complexes, Floats]:
        """H(1 + d), and how far each value may be from H at any point within `slack` of 1 + d."""
        values, moduli = _exp(self.mean * d.real, self.mean * d.imag)
        return values, moduli * _exp_error(self.mean * slack)

    def recurrence(self, positive: arb) -> Recurrence:
        """Panjer's recursion, where a claim exceeds 0 with probability `positive`."""
        rate = ball(self.rate)
        return Recurrence((-rate * positive).exp(), arb(0), rate, arb(0))


@dataclass(frozen=True)
class Binomial:
    trials: int
    p: Fraction

    @property
    def mean(self) -> float:
        return float(self.trials * self.p)

    def log_pgf(self, d: Floats) -> Floats:
        return scipy.special.xlog1py(self.trials, float(self.p) * d)

    def transform(self, d: Complexes, slack: float) -> tuple[Complexes, Floats]:
        logs = scipy.special.log1p(float(self.p) * d)
        logs.real = np.maximum(logs.real, -1000)
        values, moduli = _exp(self.trials * logs.real, self.trials * logs.imag)
        # The base may be 0, so the slope is taken at the largest modulus within the slack.
        log_largest = np.logaddexp(logs.real + 16 * UNIT * np.abs(logs), np.log(float(self.p) * slack))
        slopes = self.mean * np.exp(max(self.trials - 1, 0) * np.maximum(log_largest, -1000))
        return values, slopes * slack + moduli * _exp_error(16 * UNIT * self.trials * np.abs(logs))

    def recurrence(self, positive: arb) -> Recurrence:
        p, none = ball(self.p), 1 - ball(self.p) * positive
        return Recurrence(none**self.trials, -p / none, self.trials * p / none, arb(0))


@dataclass(frozen=True)
class NegativeBinomial:
    size: Fraction
    p: Fraction

    @property
    def mean(self) -> float:
        return float(self.size) * float(1 / self.p - 1)

    def log_pgf(self, d: Floats) -> Floats:
        return -float(self.size) * np.log1p(np.maximum(float(1 - 1 / self.p) * d, -1))

    def transform(self, d: Complexes, slack: float) -> tuple[Complexes, Floats]:
        logs, errors = _log1p(float(1 - 1 / self.p), d, slack)
        size = float(self.size)
        values, moduli = _exp(-size * logs.real, -size * logs.imag)
        return values, moduli * _exp_error(size * errors)

    def recurrence(self, positive: arb) -> Recurrence:
        odds, size = ball(1 / self.p - 1), ball(self.size)
        alpha = odds / (1 + odds * positive)
        return Recurrence((-size * (odds * positive).log1p()).exp(), alpha, size * alpha, arb(0))


@dataclass(frozen=True)
class Logarithmic:
    p: Fraction

    @property
    def _odds(self) -> float:
        return float(self.p / (1 - self.p))

    @property
    def mean(self) -> float:
        return float(self._odds / np.log1p(self._odds))

    def log_pgf(self, d: Floats) -> Floats:
        lost = np.log1p(np.maximum(-self._odds * d, -1)) / np.log1p(self._odds)
        return np.log1p(-np.minimum(lost, 1 - 16 * UNIT))

    def transform(self, d: Complexes, slack: float) -> tuple[Complexes, Floats]:
        logs, errors = _log1p(-self._odds, d, slack)
        scale = np.log1p(self._odds)
        return 1 - logs / scale, 2 * errors / scale + 2 * UNIT

    def recurrence(self, positive: arb) -> Recurrence:
        p = ball(self.p)
        alpha, scale = p / (1 - p * (1 - positive)), (-p).log1p()
        return Recurrence((p * (positive - 1)).log1p() / scale, alpha, arb(0), -alpha / scale)


@dataclass(frozen=True)
class Table:
    """P(N = 0), P(N = 1), …."""

    probabilities: Floats

    @property
    def mean(self) -> float:
        return float((self.probabilities * np.arange(self.probabilities.size)).sum())

    def log_pgf(self, d: Floats) -> Floats:
        counts = np.flatnonzero(self.probabilities)
        terms = scipy.special.xlog1py(counts, np.minimum(d, 1e300)[..., None])
        logs = np.logaddexp.reduce(terms + np.log(self.probabilities[counts]), axis=-1)
        return np.where(d < 1e300, logs, np.inf)

    def transform(self, d: Complexes, slack: float) -> tuple[Complexes, Floats]:
        z = 1 + d
        slack += 8 * UNIT  # Horner's rule moves z by less than this.
        radii = np.abs(z) + slack
        values, majorant, slopes = np.zeros_like(z), np.zeros(z.shape), np.zeros(z.shape)
        for probability in self.probabilities[::-1]:
            values *= z
            values += probability
            slopes *= radii
            slopes += majorant
            majorant *= radii
            majorant += probability
        return values, slopes * slack + 4 * UNIT * majorant


@dataclass(frozen=True)
class Shifted:
    """A count plus a whole number ≥ 1."""

    count: "Count"
    shift: int

    @property
    def _certain(self) -> Binomial:
        return Binomial(self.shift, Fraction(1))

    @property
    def mean(self) -> float:
        return self.count.mean + self.shift

    def log_pgf(self, d: Floats) -> Floats:
        return self.count.log_pgf(d) + self._certain.log_pgf(d)

    def transform(self, d: Complexes, slack: float) -> tuple[Complexes, Floats]:
        (x, x_error), (y, y_error) = self.count.transform(d, slack), self._certain.transform(d, slack)
        return x * y, (x_error + 3 * UNIT * np.abs(x)) * (np.abs(y) + y_error) + y_error * np.abs(x)


Count = Poisson | Binomial | NegativeBinomial | Logarithmic | Table | Shifted


def largest(count: Count) -> float:
    """The largest value that the count can take, perhaps inf."""
    match count:
        case Shifted():
            return largest(count.count) + count.shift
        case Table():
            return count.probabilities.size - 1
        case Binomial() if count.p:
            return count.trials
    return np.inf if count.mean else 0


def _exp(real: Floats, angle: Floats) -> tuple[Complexes, Floats]:
    """The exponential and its modulus. NumPy's tangent is ten times faster than its sine and cosine."""
    moduli, tangent = np.exp(real), np.tan(angle / 2)
    square = tangent * tangent
    scale = moduli / (1 + square)
    values = np.empty(real.shape, dtype=np.complex128)
    np.multiply(1 - square, scale, out=values.real)
    np.multiply(2 * tangent, scale, out=values.imag)
    return values, moduli


def _exp_error(exponent_error: Floats | float) -> Floats:
    return np.expm1(exponent_error + 32 * UNIT)


def _log1p(factor: float, d: Complexes, slack: float) -> tuple[Complexes, Floats]:
    """log(1 + factor · d), and its absolute error."""
    logs = scipy.special.log1p(factor * d)
    moved = np.minimum(abs(factor) * slack * np.exp(-logs.real), 1)
    return logs, 16 * UNIT * np.abs(logs) - np.log1p(-moved)
