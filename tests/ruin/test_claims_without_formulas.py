"""SciPy finds the missing parts of these by quadrature, which is slow and right to 1e-8 at best."""

import mpmath
import numpy as np
import pytest
from scipy import special, stats

from numeric import compound, ruin

pytestmark = pytest.mark.filterwarnings("error")


def family(low=0, high=np.inf, **methods):
    hooks = {f"_{name}": staticmethod(f) for name, f in methods.items()}
    return type("Family", (stats.rv_continuous,), hooks)(a=low, b=high)()


class Zeta(stats.rv_discrete):
    def _pmf(self, k, exponent):
        return k**-exponent / special.zeta(exponent.flat[0])


def erlangs(x):
    return np.exp(-x / 3) / 8 + x * np.exp(-x / 2) / 8 + x**2 * np.exp(-x) / 16


@pytest.mark.parametrize(
    ("claims", "mean"),
    [
        (stats.gompertz(1), np.e * special.exp1(1)),
        (stats.kstwobign(), np.sqrt(np.pi / 2) * np.log(2)),
        (stats.geninvgauss(2, 1), special.kv(3, 1) / special.kv(2, 1)),
        (family(high=2, cdf=lambda x: -np.expm1(-x)), -np.expm1(-2)),
        (family(cdf=lambda x: (1 - np.exp(-x) + (x >= 1.7)) / 2), 1.35),
        (family(cdf=lambda x: 1 - (1 + x) ** -1.5), 2),
        (family(sf=lambda x: (1 + x) ** -1.2, cdf=lambda x: 1 - (1 + x) ** -1.2), 5),
        (family(pdf=lambda x: np.where(x < 0.3, 2, 0.4 * np.exp(0.3 - x))), 0.61),
        (family(pdf=lambda x: np.exp(-x) / np.sqrt(np.pi * x)), 0.5),
        (family(low=1, pdf=lambda x: 1.5 * x**-2.5), 3),
        (Zeta(a=1)(2.5), special.zeta(1.5) / special.zeta(2.5)),
        (Zeta(a=1)(5.0), special.zeta(4) / special.zeta(5)),
    ],
)
def test_ruin_from_no_capital_is_the_load(claims, mean):
    bounds = ruin.probability([0, mean], claims, 1, 1.25 * mean)
    assert bounds.lower[0] <= 0.8 <= bounds.upper[0]
    assert np.all(bounds.upper - bounds.lower <= 1e-6)


@pytest.mark.parametrize(
    "claims", [family(cdf=lambda x: x / (1 + x)), family(pdf=lambda x: (1 + x) ** -2.0), Zeta(a=1)(2.0)]
)
def test_an_infinite_mean_is_noticed(claims):
    with pytest.raises(ValueError, match="infinite mean"):
        ruin.probability(1, claims, 1, 1000)


def test_a_mean_with_few_digits_limits_the_tolerance():
    with pytest.raises(ValueError, match="mean has no formula"):
        ruin.probability(5, family(cdf=lambda x: 1 - (1 + x) ** -1.5), 1, 4, 1e-8)


def test_a_density_is_enough():
    lower, upper = ruin.probability(10, family(pdf=erlangs), 1, 4.2, 1e-8)
    assert lower <= 0.4710165047618771 <= upper
    ours, known = (
        compound.distribution(stats.poisson(3), claims)
        for claims in (family(pdf=lambda x: x * np.exp(-x)), stats.gamma(2))
    )
    np.testing.assert_allclose(ours.pmf, known.pmf, atol=1e-13, rtol=0)
    assert ours.tvar(0.99) == pytest.approx(known.tvar(0.99), rel=1e-10)


@pytest.mark.parametrize("u", [0.4, 1.5, 4.2])
def test_shifted_claims_lie_inside(u):
    shift, rate = 1.25, 0.4375
    with mpmath.workdps(40):
        terms = (
            (-rate * y * y) ** n
            * mpmath.exp(rate * y)
            * mpmath.hyp1f1(n, 2 * n + 1, -(rate + 1) * y)
            / mpmath.factorial(2 * n)
            for n in range(4)
            if (y := mpmath.mpf(u) - n * shift) > 0
        )
        exact = 1 - (1 - rate * (shift + 1)) * sum(terms)
    lower, upper = ruin.probability(u, stats.expon(shift), rate, 1, 1e-8)
    assert lower <= exact <= upper <= lower + 1e-8


def test_an_adjustment_coefficient_within_rounding_of_the_pole():
    # (1 − r)^(−1/100) = 1 + r at about r = 1 − 2^−100.
    assert ruin.adjustment_coefficient(stats.gamma(0.01), 1, 1) == pytest.approx(1, rel=1e-11)
