"""Randomized response, by listing what one respondent can be and can be asked."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import product

import mpmath

from numeric.reference._integration import guarded
from numeric.reference._numbers import Real, fraction, real

__all__ = ["crosswise_estimate", "diagonal_estimate", "warner_estimate", "warner_variance"]


def warner_estimate(share: Real, p: Real) -> mpmath.mpf:
    return real(_prevalence_with(fraction(share), fraction(p)))


def warner_variance(prevalence: Real, p: Real, n: int) -> mpmath.mpf:
    """The estimate is the mean of n independent estimates, each from one answer."""
    prevalence, p = fraction(prevalence), fraction(p)
    yes = _yes(prevalence, p)
    answers = ((Fraction(1), yes), (Fraction(0), 1 - yes))
    return real(sum(chance * (_prevalence_with(said, p) - prevalence) ** 2 for said, chance in answers) / n)


def crosswise_estimate(share: Real, p: Real) -> mpmath.mpf:
    """The prevalence in [0, 1] whose share of first answers is nearest to the observed one."""
    share, p = fraction(share), fraction(p)
    candidates = [c for c in (Fraction(0), Fraction(1), _prevalence_with(share, p)) if 0 <= c <= 1]
    return real(min(candidates, key=lambda candidate: abs(_yes(candidate, p) - share)))


def diagonal_estimate(shares: Sequence[Real], auxiliary: Sequence[Real]) -> list[mpmath.mpf]:
    k = len(auxiliary)
    with guarded(), mpmath.extraprec(mpmath.mp.prec):
        design = mpmath.zeros(k)
        for x, w in product(range(k), repeat=2):
            design[(w - x) % k, x] += real(auxiliary[w])
        kept = [max(value, 0) for value in mpmath.lu_solve(design, [real(share) for share in shares])]
        return [value / mpmath.fsum(kept) for value in kept]


def _yes(prevalence: Fraction, p: Fraction) -> Fraction:
    """A respondent says yes when asked about the group that they belong to."""
    belongs, asked = {1: prevalence, 0: 1 - prevalence}, {1: p, 0: 1 - p}
    return sum((belongs[group] * asked[group] for group in (0, 1)), Fraction(0))


def _prevalence_with(share: Fraction, p: Fraction) -> Fraction:
    nobody, everybody = _yes(Fraction(0), p), _yes(Fraction(1), p)
    return (share - nobody) / (everybody - nobody)
