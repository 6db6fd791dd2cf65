import mpmath
import numpy as np
import pytest
from scipy import stats

from numeric import reference, stoploss

pytestmark = pytest.mark.filterwarnings("error")


@pytest.mark.parametrize(
    ("name", "arguments"),
    [
        ("normal", (4e61, 0, 1e60)),
        ("normal", (-1e60, 0, 1e-60)),
        ("normal_power", (1e6, 0, 1, 1e4)),
        ("normal_power", (-5, 0, 1, 1)),
        ("normal_power", (30, 0, 1, 1e-40)),
        ("translated_gamma", (30, 0, 1, 1e-30)),
        ("translated_gamma", (6, 0, 1, 1e-3)),
        ("translated_gamma", (1e41, 0, 1, 1e40)),
        ("translated_gamma", (-0.4999999, 0, 1, 4)),
        ("haldane", (120, 100, 15, 0.45 - 1e-13)),
        ("haldane", (0, 1, 1.5, 2)),
        ("haldane", (2e-30, 1e-30, 1e-31, 0.2)),
        ("haldane", (1, 1, 1e-30, 1e-30)),
        ("haldane", (3e3, 1, 1e3, 1e-5)),
        ("gaussian_exponential", (3, 1, 1, 1e-40, 1e-42)),
        ("gaussian_exponential", (500, 1, 1, 9, 400)),
        ("compound_poisson", (60, 1e-3, [0.5, 0.25, 0, 0.25])),
        ("compound_poisson", (2.5, 1e40, [0, 1])),
        ("compound_poisson", (0.5, 1e-50, [0, 0.5, 0.5])),
    ],
)
def test_hard_points_against_the_reference(name, arguments):
    with mpmath.workdps(20):
        want = float(getattr(reference.stoploss, name)(*arguments))
    assert want > 0
    assert getattr(stoploss, name)(*arguments) == pytest.approx(want, rel=1e-11, abs=0)


@pytest.mark.parametrize("rate", [745, 746, 5000])
def test_unit_claims_where_the_recursion_cannot_start(rate):
    d = rate + np.array([-300, -1, 0, 64, 400])
    totals = np.arange(3 * rate)
    want = np.maximum(totals - d[:, None], 0) @ stats.poisson.pmf(totals, rate)
    np.testing.assert_allclose(stoploss.compound_poisson(d, rate, [0, 1]), want, rtol=1e-10)


def test_a_rare_large_claim():
    severity = np.zeros(3001)
    severity[3000] = 1
    want = 3000 * stoploss.compound_poisson(1.5, 0.01, [0, 1])
    assert stoploss.compound_poisson(4500, 0.01, severity) == pytest.approx(want, rel=1e-13)


def test_no_claims_need_no_premium():
    assert stoploss.compound_poisson([0, 3], 2, [1]).tolist() == [0, 0]
    assert stoploss.compound_poisson([0, 3], 0, [0, 1]).tolist() == [0, 0]


def test_haldane_reaches_its_lognormal_limit():
    sd, location = 0.15 * np.sqrt(1 - 0.15**2 / 2), np.log(100) - 0.15**2 / 2 + 0.15**4 / 4
    score = (location - np.log(120)) / sd
    want = np.exp(location + sd**2 / 2) * stats.norm.cdf(score + sd) - 120 * stats.norm.cdf(score)
    skews = [np.nextafter(0.45, 0), 0.45, np.nextafter(0.45, 1)]
    np.testing.assert_allclose(stoploss.haldane(120, 100, 15, skews), want, rtol=1e-12)


@pytest.mark.parametrize(
    ("name", "rest"),
    [
        ("normal", ()),
        ("normal_power", (0.3,)),
        ("translated_gamma", (0.3,)),
        ("haldane", (0.3,)),
        ("gaussian_exponential", (0.5, 110)),
    ],
)
def test_approximations_broadcast(name, rest):
    function, d, sd = getattr(stoploss, name), np.array([[0], [90], [120], [1e6]]), np.array([15, 40])
    one_by_one = [[function(at, 100, spread, *rest) for spread in sd] for at in d[:, 0]]
    assert isinstance(one_by_one[0][0], float)
    np.testing.assert_allclose(function(d, 100, sd, *rest), one_by_one, rtol=1e-13)


def test_the_exact_premium_broadcasts():
    d, rate, severity = np.array([[0], [2.5], [30]]), np.array([0.1, 9]), [0, 0.25, 0.75]
    one_by_one = [[stoploss.compound_poisson(at, count, severity) for count in rate] for at in d[:, 0]]
    np.testing.assert_allclose(stoploss.compound_poisson(d, rate, severity), one_by_one, rtol=1e-13)


@pytest.mark.parametrize(
    ("name", "arguments", "message"),
    [
        ("normal", (1, 0, 0), "sd > 0"),
        ("normal", (np.inf, 0, 1), "d=inf"),
        ("normal_power", (1, 0, 1, -1), "skew >= 0"),
        ("translated_gamma", (1, 0, 1, 0), "skew > 0"),
        ("haldane", (120, 100, 15, 0.46), r"skew \* mean <= 3 \* sd"),
        ("haldane", (1, 1, 2, 5.9), "positive variance"),
        ("gaussian_exponential", (1, 1, 2, 3, 1), "< 2"),
        ("compound_poisson", (10_001, 1, [0, 1]), "d <= 10000"),
        ("compound_poisson", (1, 1, [0.5, 0.6]), "sum to 1"),
    ],
)
def test_bad_input_is_named(name, arguments, message):
    with pytest.raises(ValueError, match=message):
        getattr(stoploss, name)(*arguments)
