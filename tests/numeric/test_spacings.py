import math
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from numeric import spacings
from numeric.reference import spacings as reference

pytestmark = pytest.mark.filterwarnings("error")
seeded = settings(derandomize=True, database=None, deadline=None, max_examples=40)

scales = st.floats(-60, 60).map(lambda exponent: 10.0**exponent)
lengths = st.floats(0.5, 30) | st.integers(1, 12) | scales
chances = st.floats(0, 1) | st.sampled_from([0, 1, 1e-60, 1 - 1e-16])


def assert_accurate(name, **arguments):
    with mpmath.workdps(17):
        want = float(getattr(reference, name)(**arguments))
    assert getattr(spacings, name)(**arguments) == pytest.approx(want, rel=1e-11, abs=1e-305)


@seeded
@given(st.integers(1, 12), st.integers(1, 4), lengths, scales)
def test_whole_laws_are_accurate(n, k, length, tau):
    for j in range(n + 2):
        assert_accurate("long_pmf", j=j, n=n, t=length * tau, tau=tau)
        assert_accurate("long_runs_pmf", j=j, n=n, k=k, t=length * tau, tau=tau)
        assert_accurate("short_runs_pmf", j=j, n=n, k=k, t=length * tau, tau=tau)


@seeded
@given(st.integers(0, 40), st.floats(1e-3, 100), chances)
def test_the_weight_is_accurate(j, alpha, p):
    assert_accurate("bll_weight", j=j, alpha=alpha, p=p)


@settings(seeded, max_examples=20)
@given(
    st.integers(1, 4),
    st.floats(0.1, 4) | st.floats(1e-60, 1e-3),
    lengths,
    scales,
    st.floats(0.01, 20),
    chances,
)
def test_the_coefficients_are_accurate(k, claims, length, t, alpha, p):
    model = {"rate": claims / t, "t": t, "tau": t / length, "alpha": alpha, "p": p}
    assert_accurate("direct_coefficient", **model)
    assert_accurate("short_coefficient", **model)
    assert_accurate("earthquake_coefficient", k=k, **model)
    assert_accurate("flood_coefficient", k=k, **model)


@pytest.mark.parametrize(
    ("n", "t", "counts"),
    [
        (100, 365, [0, 76, 100]),
        (2000, 365, [0, 2, 90]),
        (1500, 1500, [200, 551, 900]),
        (5000, 1000, [34, 200]),
    ],
)
def test_many_spacings_match_exact_inclusion_and_exclusion(n, t, counts):
    def exactly(j):
        terms = ((-1) ** (i - j) * math.comb(n - j, i - j) * (t - i) ** n for i in range(j, min(n, t) + 1))
        return math.comb(n, j) * sum(terms) / t**n

    np.testing.assert_allclose(spacings.long_pmf(counts, n, t, 1), list(map(exactly, counts)), rtol=1e-11)


def test_the_last_spacing_that_fits_is_judged_on_the_exact_arguments():
    # Three times the float 1/3 rounds to 1, but is less.
    want = float((1 - 3 * Fraction(1 / 3)) ** 3)
    assert spacings.long_pmf(j=3, n=3, t=1, tau=1 / 3) == pytest.approx(want, rel=1e-13, abs=0)


@pytest.mark.parametrize(("rate", "t", "tau"), [(0.1, 365, 1), (20, 10, 0.001), (100, 1, 0.9)])
def test_the_mean_number_of_long_spacings(rate, t, tau):
    want = rate * math.exp(-rate * tau) * (t - tau)
    assert spacings.direct_coefficient(rate, t, tau, alpha=1, p=0) == pytest.approx(want, rel=1e-12, abs=0)


def test_a_run_that_cannot_fit_gives_nothing():
    assert spacings.earthquake_coefficient(k=5, rate=1, t=5, tau=1, alpha=2, p=0.5) == 0
    assert spacings.short_runs_pmf(j=0, n=4, k=10**12, t=5, tau=1) == pytest.approx(1, rel=1e-15)


def test_a_shock_that_never_comes_has_no_weight():
    assert spacings.bll_weight(j=7, alpha=1e308, p=0) == 7
    assert spacings.bll_weight(j=7, alpha=1e308, p=0.5) == math.inf
