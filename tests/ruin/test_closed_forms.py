from fractions import Fraction

import mpmath
import numpy as np
import pytest
from scipy import stats

from numeric import ruin

pytestmark = pytest.mark.filterwarnings("error")


def close(value, rel=1e-12):
    return pytest.approx(value, rel=rel, abs=0)


def test_exponential_at_a_tiny_loading():
    margin = 1 - Fraction(0.3) * Fraction(10 / 3 - 1e-15)
    assert ruin.exponential(1e15, 0.3, 10 / 3 - 1e-15, 1) == close(np.exp(-1e15 * float(margin) / 0.3))


def test_no_net_profit():
    assert ruin.exponential([0, 1e300], 1e300, 1e300, 1).tolist() == [1, 1]
    assert ruin.hyperexponential(5, [1], [1], 1, [0.5, 1]).tolist() == [1, 1]
    with pytest.raises(ValueError, match="< premium"):
        ruin.estimator_variance(1, 1, 1, 1)


def test_repeated_and_unused_phases():
    u, premium = np.array([[0], [7]]), [1, 3, 1e30]
    mixed = ruin.hyperexponential(u, [0.25, 0, 0.75], [2, 1e-9, 2], 1, premium)
    assert mixed == close(ruin.exponential(u, 0.5, 1, premium))


@pytest.mark.parametrize(
    ("weights", "rates", "premium", "u"),
    [
        ([1e-40, 1], [1, 5], 1, 100),
        ([1e-20, 1], [4, 5], 1, 3),
        ([0.5, 0.25, 0.25], [1, 1 + 1e-15, 1e20], 1e9, 30),
        ([0.5, 0.5], [1e-30, 1e30], 1e30, 1e-30),
    ],
)
def test_roots_that_crowd_their_poles(weights, rates, premium, u):
    with mpmath.workdps(150):
        phases = mpmath.matrix([[mpmath.mpf(w) / r / premium for w, r in zip(weights, rates, strict=True)]])
        generator = mpmath.matrix(rates) * phases - mpmath.diag(rates)
        exact = float(sum(phases * mpmath.expm(generator * u)))
    assert ruin.hyperexponential(u, weights, rates, 1, premium) == close(exact)


def test_the_estimate_plugs_in_the_means():
    estimates = ruin.estimate(1000, [[9, 10], [9, 12]], [[5, 15], [5, 15]], 1)
    assert estimates == close([0.004919978152067866, 1])
    with pytest.raises(ValueError, match="at least one claim"):
        ruin.estimate(1, [], [], 1)


@pytest.mark.parametrize(
    ("claims", "premium", "exact"),
    [
        (stats.expon(), [2, 1e6], [0.5, 1 - 1e-6]),
        (stats.expon(), 1 + 2**-30, 1 / (1 + 2**30)),
        (stats.expon(scale=1e9), 2e9, 5e-10),
        (stats.gamma(0.5), 1, (5**0.5 - 1) / 2),
        (stats.gompertz(1), 2, 2),
        (stats.uniform(), np.e - 2, 1),
        (stats.poisson(2), np.expm1(2 * np.expm1(1)), 1),
        (stats.geom(0.75), 2 / np.log(2), np.log(2)),
        ([0, 1], np.e - 1, 1),
    ],
)
def test_adjustment_coefficient(claims, premium, exact):
    assert ruin.adjustment_coefficient(claims, 1, premium) == close(exact, 1e-10)


@pytest.mark.parametrize(
    ("claims", "premium", "reason"),
    [
        (stats.lognorm(0.05), 3, "heavy tail"),
        (stats.lomax(30), 3, "heavy tail"),
        (stats.weibull_min(0.99), 3, "heavy tail"),
        (stats.zipf(4), 3, "heavy tail"),
        (stats.ncf(27, 27, 0.4), 3, "heavy tail"),
        (stats.invgauss(1), 30, "infinite past r = 0.5"),
        (stats.expon(), 1, "ruin is certain"),
        (stats.levy(), 1, "infinite mean"),
    ],
)
def test_no_adjustment_coefficient(claims, premium, reason):
    with pytest.raises(ValueError, match=reason):
        ruin.adjustment_coefficient(claims, 1, premium)
