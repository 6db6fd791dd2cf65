from fractions import Fraction
from itertools import accumulate

import numpy as np
import pytest
from scipy import stats

from numeric.compound import distribution

pytestmark = pytest.mark.filterwarnings("error")

METHODS = ["auto", "panjer", "fft", "tilted"]


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("count", [stats.poisson(7), stats.nbinom(2.5, 0.3, loc=1), stats.logser(0.9)])
def test_the_quantile_inverts_the_distribution_function(count, method):
    total = distribution(count, [0.1, 0.3, 0.2, 0.4], step=0.1, method=method)
    points = total.points[total.pmf > 1e-7]
    assert total.quantile(total.cdf(points)).tolist() == points.tolist()


@pytest.mark.parametrize("method", METHODS)
def test_exact_ties_are_met_and_near_ties_are_not(method):
    trial = np.array([Fraction(5, 8), Fraction(1, 4), Fraction(1, 8)])
    levels = np.array(list(accumulate(np.convolve(np.convolve(trial, trial), trial))), dtype=float)
    total = distribution(stats.binom(3, 0.5), [0.25, 0.5, 0.25], size=64, method=method)
    assert total.quantile(levels).tolist() == list(range(7))
    assert total.quantile(levels[:-1] + 1e-12).tolist() == list(range(1, 7))


def test_the_noise_of_a_tilt_stays_out_of_the_risk_measures():
    exact, tilted = (
        distribution(stats.poisson(3), stats.lomax(2.5), step=0.1, size=2**13, method=method)
        for method in ("panjer", "tilted")
    )
    levels = [0.5, 0.99, 0.9999]
    assert tilted.quantile(levels).tolist() == exact.quantile(levels).tolist()
    assert tilted.tvar(levels) == pytest.approx(exact.tvar(levels), rel=1e-8)
    assert tilted.stop_loss([0, 12.34]) == pytest.approx(exact.stop_loss([0, 12.34]), rel=1e-8)


def test_aliasing_does_not_hide_what_lies_beyond_the_grid():
    total = distribution(stats.poisson(20), [0, 1], size=16, method="fft", tilt=0)
    assert total.beyond == pytest.approx(stats.poisson.sf(15, 20))
    for method, at in (total.quantile, 0.5), (total.cdf, 16), (total.stop_loss, 16):
        with pytest.raises(ValueError, match="larger size"):
            method(at)


def test_a_point_must_be_real():
    with pytest.raises(ValueError, match="not a real number"):
        distribution(stats.poisson(1), [0, 1]).cdf(1j)


@pytest.mark.parametrize("claims", [stats.geom(1e-7), stats.randint(0, 10**8), stats.poisson(1e8)])
def test_discrete_claims_with_too_many_values_to_list(claims):
    total = distribution([0, 1], claims)
    assert total.quantile(0.9) == pytest.approx(claims.ppf(0.9), abs=total.step)


@pytest.mark.parametrize(("rule", "first"), [("lower", 10**6 - 1), ("nearest", 500_000), ("upper", 0)])
def test_the_rules_place_such_values_exactly(rule, first):
    total = distribution([0, 1], stats.randint(0, 10**8), step=10**6, size=128, rule=rule)
    assert total.pmf[0] == pytest.approx((first + 1) / 1e8, rel=1e-12)


def test_a_small_size_gives_up_some_of_a_heavy_tail():
    total = distribution(stats.poisson(20), stats.levy(), size=1024)
    assert total.quantile(0.5) == pytest.approx(859, rel=0.15)


def test_the_automatic_grid_suits_panjer():
    total = distribution(stats.poisson(20), stats.levy(), method="panjer")
    assert total.quantile(0.95) == pytest.approx(101_705, rel=1e-3)


@pytest.mark.parametrize("severity", [[0.1, 0.2, 0.7], [0.1, 0.3, 0.6]])
def test_single_precision_probabilities(severity):
    total = distribution(stats.poisson(3), np.float32(severity))
    assert total.mean() == pytest.approx(3 * (severity[1] + 2 * severity[2]))


def test_a_grid_that_overflows_is_refused():
    with pytest.raises(ValueError, match="limit"):
        distribution(stats.poisson(3), stats.expon(), step=1e308, size=9)
