"""Compound probabilities as sums of positive terms, so that each has a small relative error."""

import math
from typing import NamedTuple

import numpy as np
import scipy
from flint import arb, ctx

from numeric._arguments import Floats
from numeric._rounding import UNDERFLOW, UNIT
from numeric.compound._convolution import FFT_FROM, convolution_error, convolve, power, trimmed
from numeric.compound._counts import Binomial, Count, Logarithmic, NegativeBinomial, Poisson, Shifted, Table
from numeric.compound._tails import Tails

_LEAF = 128
_RESCALE_ABOVE = 2.0**400
_NEGLIGIBLE = 1e-40

# Sums and products of a few floats are exact with this many bits.
_EXACT_BITS = 2400


class Terms(NamedTuple):
    """Probabilities whose logarithms are off by at most `drift`, but for an absolute error `floor`."""

    pmf: Floats
    drift: Floats | float
    floor: float = UNDERFLOW


def panjer(count: Count, severity: Floats, positive: float, size: int) -> tuple[Floats, float]:
    """P(S = 0), …, P(S = size − 1), and a bound on their absolute errors.

    `positive` is the probability of a claim above 0. It stands in for severity[0] where that exceeds 1/2.
    """
    with np.errstate(all="ignore"):
        terms = _terms(count, trimmed(severity[:size]), positive, size)
        pmf = np.zeros(size)
        pmf[: terms.pmf.size] = np.minimum(terms.pmf, 1)
        error = np.max(np.expm1(np.minimum(1.01 * terms.drift, 700)) * (pmf + terms.floor)) + 2 * terms.floor
    return pmf, min(float(error), 1)


def work(count: Count, length: int, size: int) -> float:
    """Roughly the time of `panjer`, in multiplications, for a severity of that length."""
    match count:
        case Shifted():
            return work(count.count, length, size) + size * min(size, count.shift * length) * _bits(
                count.shift
            )
        case Table():
            return count.probabilities.size * (
                min(size, count.probabilities.size * length) * (length + 30) + 2e5
            )
        case Binomial() if not has_stable_recurrence(count, size):
            return min(size, count.trials * length) ** 2 * _bits(count.trials)
    return size * (length + 2048)


def has_stable_recurrence(count: Binomial, size: int) -> bool:
    """Whether the recursion's negative terms stay below half its positive ones."""
    return count.trials > max(2 * size, 1000)


def _bits(n: int) -> float:
    return math.log2(n + 1)


def _terms(count: Count, severity: Floats, positive: float, size: int) -> Terms:
    match count:
        case Shifted():
            inner = _terms(count.count, severity, positive, size)
            certain, drift = power(severity, count.shift, size)
            pmf = convolve(inner.pmf, certain, 0, size)
            return Terms(pmf, inner.drift + drift + convolution_error(certain), inner.floor + UNDERFLOW)
        case Table():
            return _by_horner(count.probabilities, severity, size)
        case Binomial() if not has_stable_recurrence(count, size):
            trial = float(count.p) * severity
            trial[0] += float(1 - count.p)
            pmf, drift = power(trial, count.trials, size)
            return Terms(pmf, drift + 3 * UNIT * count.trials)
        case _:
            return _by_recurrence(count, severity, positive, size)


def _by_horner(probabilities: Floats, severity: Floats, size: int) -> Terms:
    pmf = np.zeros(1)
    for probability in probabilities[::-1]:
        pmf = trimmed(convolve(pmf, severity, 0, min(size, pmf.size + severity.size - 1)))
        pmf[0] += probability
    return Terms(pmf, probabilities.size * (convolution_error(severity) + 2 * UNIT))


def _by_recurrence(
    count: Poisson | Binomial | NegativeBinomial | Logarithmic, severity: Floats, positive: float, size: int
) -> Terms:
    with ctx.workprec(_EXACT_BITS):
        above_zero = arb(positive) if severity[0] > 0.5 else 1 - arb(float(severity[0]))
        start, alpha, beta, source = count.recurrence(above_zero)
        growth = 1 + (abs(alpha) + beta) * above_zero
        if start == 0 == source or (start + source * above_zero) * growth**size < arb(2) ** -1100:
            return Terms(np.zeros(1), 0)
        # The recursion is linear, so it starts from a number near 1 and keeps the exponent apart.
        exponent = int(((start + source * above_zero).log() / arb(2).log()).mid().floor().unique_fmpz())
        first, feed = float(start / arb(2) ** exponent), float(source / arb(2) ** exponent)
    moments = severity * np.arange(severity.size)
    values = np.zeros(size)
    values[: severity.size] = feed * moments
    values[0] = first
    exponent += _solve(values, float(alpha) * np.append(0, severity[1:]), float(beta) * moments)
    drift = _drift(count, severity, positive, size)
    return Terms(np.ldexp(values, max(exponent, -3000)), drift, _NEGLIGIBLE)


def _drift(count: Count, severity: Floats, positive: float, size: int) -> Floats:
    """The error of one step is compounded once for each claim above 0, and their number has a thin tail."""
    n, one = np.arange(size), np.ones(1)
    each = np.minimum(convolution_error(severity), np.where(n < FFT_FROM, n * UNIT, 1)) + 40 * UNIT
    each *= 3 if isinstance(count, Binomial) else 1
    claims = Tails(count, one, one, one * severity[1:].sum() * (1 + 2 * each[-1]), positive)
    return (np.minimum(n, max(claims.span(_NEGLIGIBLE)[1], 0)) + 1) * each


def _solve(values: Floats, by_total: Floats, by_claim: Floats) -> int:
    """Solve n b_n = values_n + Σ (by_total_m (n − m) + by_claim_m) b_{n−m} in place, from b_0 = values_0.

    Each finished run of leaves is added to the run that follows it. Returns the k of the factor 2^k that was
    taken out of b.
    """
    reach, exponent, alive = by_claim.size, 0, 0
    leaf = min(_LEAF, values.size)
    total_block, claim_block = _block(by_total, leaf), _block(by_claim, leaf)
    uses_total, uses_claim = by_total.any(), by_claim.any()
    for first in range(0, values.size, leaf):
        end = min(first + leaf, values.size)
        n = np.arange(first, first + leaf, dtype=np.float64)
        matrix = claim_block + total_block * n if uses_total else claim_block
        np.fill_diagonal(matrix, np.maximum(n, 1))
        done = first
        while done < end:
            done += _substitute(
                matrix[done - first : end - first, done - first : end - first], values[done:end]
            )
            if values[done - 1] > _RESCALE_ABOVE:
                shift = math.frexp(values[done - 1])[1]
                values[alive : end + reach] *= 2.0**-shift
                alive += int(np.argmax(values[alive:done] != 0))
                exponent += shift
        run = min(end & -end, reach)
        finished, following = values[end - run : end], values[end : end + run]
        if following.size and uses_claim:
            following += convolve(finished, by_claim, run, run + following.size)
        if following.size and uses_total:
            following += convolve(finished * np.arange(end - run, end), by_total, run, run + following.size)
    return exponent


def _block(kernel: Floats, side: int) -> Floats:
    """The lower triangular Toeplitz matrix of −kernel."""
    column = np.zeros(2 * side)
    column[: min(side, kernel.size)] = -kernel[:side]
    return np.asfortranarray(column[np.arange(side)[:, None] - np.arange(side)])


def _substitute(matrix: Floats, values: Floats) -> int:
    """Solve in place, as far as the first entry that calls for rescaling. Returns how many are solved."""
    solution = scipy.linalg.blas.dtrsv(matrix, values, lower=True)
    large = solution > _RESCALE_ABOVE
    solved = int(large.argmax()) + 1 if large.any() else values.size
    values[:solved] = solution[:solved]
    if solved < values.size:
        values[solved:] -= matrix[solved:, :solved] @ solution[:solved]
    return solved
