import subprocess
import sys
from fractions import Fraction

import numpy as np
import pytest
from scipy import special, stats

from numeric.compound import distribution

pytestmark = pytest.mark.filterwarnings("error")

METHODS = ["auto", "panjer", "fft", "tilted"]


def close(value, rel=1e-12):
    return pytest.approx(value, rel=rel, abs=0)


def test_a_large_rate_does_not_underflow():
    total = distribution(stats.poisson(1000), [0, 0.5, 0.5], method="panjer")
    assert total.pmf[1000] == close(1.245332194818311e-27)
    assert total.pmf[1500] == close(0.007978047722543751)
    assert distribution(stats.poisson(746), [0, 1]).pmf[746] == close(0.014604683, 1e-7)


@pytest.mark.parametrize("method", ["auto", "panjer", "fft"])
def test_quantile_at_a_large_rate(method):
    assert distribution(stats.poisson(745), [0, 1], method=method).quantile(0.99) == 809


def test_a_binomial_count_stays_stable():
    total = distribution(stats.binom(50, 0.9), [0, 0.5, 0.25, 0.25], size=200, method="panjer")
    assert total.pmf[150] == close(4.065611775352152e-33)
    assert not total.pmf[151:].any()
    assert total.quantile(1) == 150


def test_tvar_is_not_the_conditional_mean():
    total = distribution(stats.poisson(2), [0, 0.25, 0.75])
    assert total.quantile(0.95) == 8
    assert total.tvar(0.95) == close(9.664753137038442)
    assert 8 + total.stop_loss(8) / total.sf(8) == close(10.13733957207686)


def test_a_huge_rate_gives_no_negative_probability():
    total = distribution(stats.poisson(100_000), stats.lognorm(1), step=1, size=2**18)
    assert total.pmf.min() >= 0
    assert total.pmf.sum() == close(1, 1e-9)
    assert (total.pmf * total.points).sum() == close(total.mean(), 1e-9)
    assert total.error < 1e-11


@pytest.mark.parametrize("size", [None, 21, 30])
def test_stop_loss_far_out(size):
    assert distribution(stats.poisson(1), [0, 1], size=size).stop_loss(20) == close(7.90026e-21, 1e-6)


@pytest.mark.parametrize(
    ("options", "printed"),
    [
        ({"method": "panjer"}, [2.462e-07, 3.432e-05, 1.156e-03, 2.012e-04]),
        ({"method": "fft"}, [2.064e-04, 2.380e-04, 1.321e-03, 2.134e-04]),
        ({"method": "tilted", "tilt": 1 / 1024}, [7.346e-05, 1.067e-04, 1.215e-03, 2.056e-04]),
        ({"method": "tilted", "tilt": 5 / 1024}, [1.560e-06, 3.562e-05, 1.157e-03, 2.013e-04]),
    ],
)
def test_table_1_of_gruebel_and_hermesmeier(options, printed):
    total = distribution(stats.poisson(20), stats.levy(), step=1, size=1024, **options)
    assert total.pmf[[1, 10, 100, 1000]] == close(printed, 5e-4)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    "count",
    [
        stats.poisson(3, loc=2),
        stats.poisson(mu=0),
        stats.binom(p=0.3, n=9, loc=1),
        stats.binom(4, 1),
        stats.binom(4, 0),
        stats.binom(10**9, 2e-9),
        stats.bernoulli(0.2),
        stats.nbinom(2.5, 0.4),
        stats.nbinom(2.5, 1),
        stats.geom(0.4),
        stats.geom(0.4, -1),
        stats.geom(1),
        stats.logser(0.6),
        stats.logser(0.6, loc=-1),
        stats.hypergeom(20, 7, 12),
        stats.rv_discrete(values=([1, 4], [0.5, 0.5])),
    ],
)
def test_unit_claims_give_back_the_count(count, method):
    total = distribution(count, [0, 1], size=128, method=method)
    with np.errstate(divide="ignore"):
        expected = count.pmf(np.arange(128))
        assert total.mean() == pytest.approx(count.mean())
    np.testing.assert_allclose(total.pmf, expected, atol=total.error + 1e-15, rtol=0)
    assert total.error < (1e-6 if method == "tilted" else 1e-12)


@pytest.mark.parametrize("method", METHODS)
def test_one_point(method):
    total = distribution(stats.poisson(2), [0.25, 0.75], size=1, method=method)
    assert total.pmf == close([np.exp(-1.5)])
    assert total.beyond == close(-np.expm1(-1.5))
    assert total.stop_loss(0.5) == close(1.5 - 0.5 * total.beyond)


@pytest.mark.parametrize(
    "claims",
    [stats.expon(scale=4), stats.lomax(1.05), stats.lognorm(1.5), stats.zipf(2.5), stats.uniform(0, 99)],
)
@pytest.mark.parametrize("rule", ["nearest", "lower", "upper"])
def test_risk_measures_count_the_mass_beyond_the_grid(claims, rule):
    short, long = (distribution(stats.poisson(2), claims, step=0.5, size=n, rule=rule) for n in (40, 50_000))
    assert short.beyond == close(long.sf(19.5), 1e-9)
    assert short.stop_loss([0, 3.3, 19.5]) == close(long.stop_loss([0, 3.3, 19.5]), 1e-9)
    assert short.tvar(0.1) == close(long.tvar(0.1), 1e-9)


@pytest.mark.parametrize(
    "claims",
    [
        stats.expon(loc=1e6),
        stats.uniform(1e5, 1e5),
        stats.pareto(1.1, scale=1e7),
        stats.lognorm(0.01, scale=1e6),
        stats.gamma(2, scale=1e5),
        stats.poisson(3, loc=50),
    ],
)
def test_claims_that_lie_far_beyond_the_grid(claims):
    assert distribution(stats.poisson(2), claims, step=1, size=5).mean() == close(2 * claims.mean(), 1e-7)


def test_the_mean_is_that_of_the_rounded_claims():
    means = [
        distribution([0, 1], stats.expon(), step=1, size=2, rule=r).mean()
        for r in ("lower", "nearest", "upper")
    ]
    assert means == close(np.exp([0, 0.5, 1]) / np.expm1(1))
    # The sum of (n + 3/2)^(−1.05) over n ≥ 0 is Hurwitz's zeta function.
    assert distribution([0, 1], stats.lomax(1.05), step=1, size=4).mean() == close(special.zeta(1.05, 1.5))


@pytest.mark.parametrize("claims", [stats.levy(), stats.pareto(1), stats.invweibull(0.4), stats.zipf(1.5)])
def test_no_mean(claims):
    total = distribution(stats.poisson(2), claims, step=1, size=64)
    assert total.tvar(0.5) == total.stop_loss(10) == total.mean() == np.inf
    assert distribution(stats.poisson(0), claims, step=1, size=64).stop_loss(0) == 0


def test_points_off_the_lattice_and_arrays():
    total = distribution([0, 1], [0.25, 0.25, 0, 0.5], step=0.1)
    assert total.cdf([[-1, 0, 0.29], [0.3, 7, np.inf]]).tolist() == [[0, 0.25, 0.5], [1, 1, 1]]
    assert total.sf([-np.inf, 0.1, 9]).tolist() == [1, 0.5, 0]
    assert total.quantile([0, 0.25, 0.26, 0.5, 0.51, 1]) == close([0, 0, 0.1, 0.1, 0.3, 0.3])
    assert total.stop_loss([-1, 0.05, 0.25, 4]) == close([1.175, 0.1375, 0.025, 0])
    assert total.tvar([0, 0.4, 0.9]) == close([0.175, 0.16 / 0.6, 0.3])
    assert isinstance(total.cdf(0), float)
    assert total.quantile([]).shape == (0,)


def test_levels_that_are_met_exactly():
    total = distribution([0, 1], [0.1] * 10)
    assert total.quantile([0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9]).tolist() == list(range(9))


def test_discrete_claims_on_decimal_points():
    claims = stats.rv_discrete(values=([0.3, 0.7], [0.5, 0.5]))
    for rule in "lower", "nearest", "upper":
        assert np.flatnonzero(distribution([0, 1], claims, step=0.1, size=9, rule=rule).pmf).tolist() == [
            3,
            7,
        ]
    assert distribution(stats.poisson(2), claims).step == 0.1
    assert distribution(stats.poisson(2), stats.poisson(4, loc=1)).step == 1


def test_the_lower_and_upper_rules_bracket_the_truth():
    x = np.array([0.1, 1, 5])
    lower, upper = (
        distribution(stats.geom(0.5), stats.expon(), step=0.01, size=999, rule=r) for r in ("lower", "upper")
    )
    assert np.all((upper.cdf(x) < stats.expon.cdf(x / 2)) & (stats.expon.cdf(x / 2) < lower.cdf(x)))


@pytest.mark.parametrize("unit", [1e-6, 1, 1e9])
@pytest.mark.parametrize("size", [None, 2**14])
def test_automatic_grid(unit, size):
    total, levels = distribution(stats.geom(0.1), stats.expon(scale=unit), size=size), [0.5, 0.99, 1 - 1e-6]
    assert total.quantile(levels) == close(stats.expon(scale=10 * unit).ppf(levels), 5e-3)


def test_automatic_grid_for_a_heavy_tail():
    assert distribution(stats.poisson(20), stats.levy()).quantile(0.95) == close(101_705, 1e-3)


def test_automatic_grid_for_a_narrow_total():
    total = distribution(stats.binom(10, 1), stats.uniform(100, 1))
    assert total.quantile(0.5) == close(1005, 1e-4)
    assert total.stop_loss(0) == close(1005, 1e-9)


def test_claims_whose_survival_function_fails_far_out():
    assert distribution(stats.poisson(3), stats.wald(), size=4096).beyond < 1e-12


def test_a_defective_array():
    total = distribution(stats.poisson(1), [0, 0.5, 0.25])
    assert total.pmf == close(np.exp(-1) * np.array([1, 0.5, 0.375]))
    assert total.beyond == close(1 - 1.875 / np.e)
    for call in total.mean, lambda: total.tvar(0.1), lambda: total.stop_loss(1):
        with pytest.raises(ValueError, match="mean is unknown"):
            call()
    with pytest.raises(ValueError, match="size=4 is too large"):
        distribution(stats.poisson(1), [0, 0.5, 0.25], size=4)


def test_beyond_the_grid_says_how_to_enlarge_it():
    total = distribution(stats.poisson(20), stats.expon(), step=1, size=16)
    for method, at in (total.quantile, [0.1, 0.9]), (total.tvar, 0.9), (total.cdf, 16), (total.stop_loss, 99):
        with pytest.raises(ValueError, match="larger size than 16"):
            method(at)
    with pytest.raises(ValueError, match="beyond the grid"):
        distribution(stats.poisson(1), [0, 1], size=4096).quantile(1)


def test_the_result_does_not_change_with_its_input():
    severity = np.array([0.5, 0.5])
    total = distribution([0, 1], severity)
    severity[:] = 0
    assert total.mean() == 0.5


def test_exact_numbers_are_accepted():
    total = distribution(stats.binom(2, Fraction(1, 2)), [Fraction(1, 2), Fraction(1, 2)])
    assert total.pmf[:3] == close([9 / 16, 6 / 16, 1 / 16])


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"severity": [0.5, -0.1, 0.6]}, "negative"),
        ({"severity": [0.5, np.nan]}, "NaN"),
        ({"severity": [0.5, 0.6]}, "more than 1"),
        ({"severity": [[0.5, 0.5]]}, "one list"),
        ({"severity": []}, "one list"),
        ({"severity": "gamma"}, "frozen"),
        ({"severity": [0.5j]}, "frozen"),
        ({"severity": stats.norm(10)}, "negative"),
        ({"severity": stats.gamma}, "freeze"),
        ({"severity": stats.gamma(np.nan)}, "NaN"),
        ({"severity": stats.expon(scale=[1, 2])}, "one distribution"),
        ({"count": stats.poisson(-1)}, "range"),
        ({"count": stats.poisson(np.inf)}, "infinite"),
        ({"count": stats.poisson(1, loc=-1)}, "negative"),
        ({"count": stats.poisson(1, loc=0.5)}, "whole"),
        ({"count": stats.expon()}, "continuous"),
        ({"count": stats.zipf(2)}, "limit"),
        ({"count": [0.5, 0.4]}, "sum to 1"),
        ({"count": stats.poisson(1e12)}, "limit"),
        ({"size": 0}, "size"),
        ({"size": 2.5}, "whole"),
        ({"size": 2**40}, "size <= 16777216"),
        ({"severity": stats.levy(), "step": 1, "size": 2**21, "method": "panjer"}, "limit"),
        ({"step": 0}, "step"),
        ({"step": np.nan}, "step"),
        ({"method": "exact"}, "one of"),
        ({"rule": "up"}, "one of"),
        ({"tilt": -1}, "tilt"),
        ({"tilt": 20, "size": 1024}, "per point"),
        ({"tilt": 0.1, "method": "panjer"}, "tilted"),
    ],
)
def test_bad_input(change, message):
    with pytest.raises(ValueError, match=message):
        distribution(**{"count": stats.poisson(1), "severity": [0, 1]} | change)


def test_importing_leaves_scipys_heavy_parts_alone():
    script = "import sys, numeric; numeric.compound, numeric.ruin, numeric.poisson; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout
    assert "numeric.ruin" in loaded.split()
    assert not {"scipy.stats", "scipy.fft", "scipy.linalg", "scipy.special", "sympy"} & set(loaded.split())
