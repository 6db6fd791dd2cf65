import json
import math
from pathlib import Path

import mpmath
import numpy as np
import pytest
from scipy import stats

import numeric
from numeric import compound, poisson

pytestmark = pytest.mark.filterwarnings("error")

ROWS = map(json.loads, (Path(__file__).parents[1] / "data/values.jsonl").read_text().splitlines())


@pytest.mark.parametrize(
    "row", [row for row in ROWS if row["id"].startswith(("compound.", "poisson.", "ruin."))]
)
def test_reference_values(row):
    group, name = row["id"].split(".")
    value = getattr(getattr(numeric, group), name)(**{key: json.loads(x) for key, x in row["at"].items()})
    assert value == pytest.approx(float(row["value"]), rel=1e-13, abs=0)


def test_probabilities_broadcast():
    n, rate = np.arange(5)[:, None], np.array([2, 0, 0.5, 2])
    np.testing.assert_allclose(compound.poisson_pmf(n, rate, [0.5, 0.5]), stats.poisson.pmf(n, rate / 2))
    np.testing.assert_allclose(
        compound.binomial_pmf(n, [3, 4], [1, 0.2], [0, 1]), stats.binom.pmf(n, [3, 4], [1, 0.2])
    )
    np.testing.assert_allclose(
        compound.negbinomial_pmf(n, 2, [1, 0.2], [0, 1]), stats.nbinom.pmf(n, 2, [1, 0.2])
    )
    assert compound.poisson_pmf([], 1, [1]).shape == compound.poisson_pmf(1, [], [1]).shape == (0,)


def test_extreme_counts():
    limit = pytest.approx(math.exp(-1) / 6, rel=1e-13)
    assert compound.poisson_pmf(3, 1e60, [1, 1e-60]) == limit
    assert compound.binomial_pmf(3, 2**52, 2.0**-52, [0, 1]) == limit
    assert compound.negbinomial_pmf(3, 1e60, 0.5, [1, 1e-60]) == limit
    assert compound.poisson_pmf(3, 1e60, [0, 1]) == compound.binomial_pmf(3, 10**9, 1, [0, 1]) == 0
    assert compound.binomial_pmf(0, 2, 1, [1e-60, 1]) == pytest.approx(1e-120, rel=1e-14, abs=0)


def test_inverse_moment_across_its_branches():
    nu = np.append(np.geomspace(1e-20, 1e5, 40), [49.999, 50])
    with mpmath.workdps(80):
        exact = [float((mpmath.ei(x) - mpmath.euler - mpmath.log(x)) / mpmath.expm1(x)) for x in nu]
    np.testing.assert_allclose(poisson.inverse_moment(nu), exact, rtol=1e-14)


def test_series_whose_terms_underflow_and_return():
    exact = sum(math.factorial(k - 1) * 1000 ** (2750 - k) for k in range(1, 2751)) / 1000**2750
    assert poisson.inverse_moment_series([1000, 1e-9], 2750).tolist() == [
        pytest.approx(exact, rel=1e-13),
        np.inf,
    ]


def test_edgeworth_at_extremes():
    assert compound.edgeworth_cdf([-1e300, 0, 1e300], 1, 1, 0).tolist() == [0, 0.5, 1]
    exact = float(mpmath.npdf(40) * 3201 * mpmath.mpf(10) ** 180 / 6)
    assert compound.edgeworth_cdf(-40, 1e-60, 1e-60, 1e60) == pytest.approx(exact, rel=1e-12, abs=0)


def test_the_normal_interval():
    assert compound.mean_interval([3, 4], 0.95) == pytest.approx((7 - 5 * 1.959963985, 7 + 5 * 1.959963985))
    with pytest.raises(ValueError, match="at least one claim"):
        compound.mean_interval([])


def test_the_edgeworth_interval_balances_its_misses():
    random = np.random.default_rng(0)
    claims = random.exponential(size=(20_000, 100)) * (np.arange(100) < random.poisson(50, (20_000, 1)))
    (_, plain), (low, high) = (compound.mean_interval(claims, 0.9, edgeworth=flag) for flag in (False, True))
    assert np.mean(plain < 50) > 0.075
    assert [np.mean(low > 50), np.mean(high < 50)] == pytest.approx([0.05, 0.05], abs=0.012)
