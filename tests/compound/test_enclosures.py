import math
from fractions import Fraction

import mpmath
import pytest
from flint import arb, ctx, fmpq, fmpq_poly
from scipy import stats

from numeric.compound import enclosures


def test_a_probability_below_the_least_float():
    pmf = enclosures(stats.poisson(1000), [0, 0.5, 0.5], size=1501)
    with ctx.workprec(300):
        assert pmf[0].overlaps(arb(-1000).exp())
        assert pmf[0].str(16, radius=False) == "5.075958897549457e-435"
        assert pmf[1000].overlaps(arb("1.245332194818310866556036851430377894632e-27 +/- 1e-66"))
        assert pmf[1500].overlaps(arb("0.007978047722543750794183075193130186725211 +/- 1e-42"))
    assert min(ball.rel_accuracy_bits() for ball in pmf) >= 50 * math.log2(10)


@pytest.mark.parametrize(
    ("count", "probability"),
    [
        (stats.binom(9, Fraction(3, 10)), lambda k: math.comb(9, k) * fmpq(3, 7) ** k * fmpq(7, 10) ** 9),
        (stats.binom(1200, 0.5), lambda k: fmpq(math.comb(1200, k), 2**1200)),
        (stats.nbinom(3, 0.25), lambda k: math.comb(k + 2, k) * fmpq(3, 4) ** k / 64),
        (stats.geom(Fraction(1, 3), loc=1), lambda k: fmpq(2, 3) ** (k - 2) / 3 if k >= 2 else 0),
        (["0.1", 0, "0.9", 0], lambda k: {0: fmpq(1, 10), 2: fmpq(9, 10)}.get(k, 0)),
    ],
)
@pytest.mark.parametrize("digits", [5, 200])
def test_against_the_definition_in_exact_arithmetic(count, probability, digits):
    claims = fmpq_poly([0, 0, fmpq(1, 3), 0, 0, fmpq(2, 3)])
    exact = sum(probability(k) * claims**k for k in range(40))
    pmf = enclosures(count, [0, 0, "1/3", 0, 0, Fraction(2, 3)], size=70, digits=digits)
    assert len(pmf) == 70
    for n, ball in enumerate(pmf):
        with ctx.workprec(3000):
            assert ball.contains(exact[n])
        assert ball.rel_accuracy_bits() >= digits * math.log2(10)


def test_a_logarithmic_count_with_claims_of_0():
    pmf = enclosures(stats.logser(0.5), [0.5, 0.5], size=30)
    with ctx.workprec(400):
        assert pmf[0].overlaps(arb(0.75).log() / arb(0.5).log())
        assert pmf[29].overlaps(arb(3) ** -29 / 29 / arb(2).log())


def test_global_precision_is_left_alone():
    before = ctx.prec, mpmath.mp.prec
    enclosures(stats.poisson(1), [mpmath.mpf(0.5), arb(0.5)], size=3, digits=300)
    assert (ctx.prec, mpmath.mp.prec) == before


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"severity": [0.5, 0.25]}, "too large"),
        ({"severity": [0.5, -0.5]}, "negative"),
        ({"severity": stats.expon()}, "lattice"),
        ({"severity": [0.5, arb("0.5 +/- 1e-20")]}, "too wide"),
        ({"size": 10**9}, "size"),
        ({"digits": 0}, "digits"),
        ({"size": 10**5, "digits": 10**4}, "limit"),
    ],
)
def test_bad_input(change, message):
    with pytest.raises(ValueError, match=message):
        enclosures(**{"count": stats.poisson(1), "severity": [0, 1], "size": 8} | change)
