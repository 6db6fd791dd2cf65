import itertools
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from numeric import scan
from numeric.reference import scan as reference

pytestmark = pytest.mark.filterwarnings("error")
seeded = settings(derandomize=True, database=None, deadline=None, max_examples=40)

scales = st.floats(-60, 60).map(lambda exponent: 10.0**exponent)
chances = st.one_of(
    st.floats(0.01, 0.99),
    st.floats(-60, -1).map(lambda exponent: 10.0**exponent),
    st.floats(-16, -1).map(lambda exponent: 1 - 10.0**exponent),
)


def windows(widest):
    return st.integers(1, widest).flatmap(lambda k: st.tuples(st.just(k), st.integers(1, k)))


def assert_accurate(name, **arguments):
    with mpmath.workdps(25):
        want = float(getattr(reference, name)(**arguments))
    assert getattr(scan, name)(**arguments) == pytest.approx(want, rel=1e-11, abs=1e-305)


@seeded
@given(st.integers(0, 14), windows(14), chances)
def test_both_tails_of_the_clump_size_are_accurate(x, window, p):
    k, r = window
    assert_accurate("clump_cdf", x=x, k=k, r=r, p=p)
    assert_accurate("clump_sf", x=x, k=k, r=r, p=p)


@seeded
@given(st.integers(0, 10**15), windows(25), chances)
def test_rate_and_bound_are_accurate(more, window, p):
    k, r = window
    assert_accurate("clump_rate", n=k + more, k=k, r=r, p=p)
    assert_accurate("error_bound", n=k + more, k=k, r=r, p=p)


@seeded
@given(st.integers(0, 30), st.integers(0, 1000) | st.integers(0, 10**15), windows(8), chances)
def test_the_approximate_tail_is_accurate(x, more, window, p):
    k, r = window
    assert_accurate("approx_tail", x=x, n=k + more, k=k, r=r, p=p)


@seeded
@given(st.integers(0, 12), st.integers(0, 12), windows(7), chances)
def test_the_exact_tail_is_accurate(x, more, window, p):
    k, r = window
    assert_accurate("exact_tail", x=x, n=k + more, k=k, r=r, p=p)


@seeded
@given(st.integers(0, 25), windows(10), scales | st.floats(0.1, 900))
def test_the_limit_law_is_accurate(x, window, rate):
    k, r = window
    assert_accurate("limit_pmf", x=x, k=k, r=r, rate=rate)


@seeded
@given(st.just(0.0) | scales, st.integers(1, 12), windows(8), scales, st.floats(1e-3, 2))
def test_the_drawdown_law_is_accurate(u, m, window, theta, a):
    k, r = window
    assert_accurate("drawdown_survival", u=u, m=m, k=k, r=r, theta=theta, a=a)


def test_the_reference_and_the_chain_agree_with_a_list_of_all_outcomes():
    n, k, r, p = 9, 4, 2, Fraction(1, 3)
    tails = [Fraction(0)] * (n - k + 3)
    for trials in itertools.product((0, 1), repeat=n):
        for x in range(1 + sum(sum(trials[i : i + k]) >= r for i in range(n - k + 1))):
            tails[x] += p ** sum(trials) * (1 - p) ** (n - sum(trials))
    want = list(map(float, tails))
    assert [float(reference.exact_tail(x, n, k, r, p)) for x in range(len(tails))] == want
    np.testing.assert_allclose(scan.exact_tail(range(len(tails)), n, k, r, 1 / 3), want, rtol=1e-14)


def test_five_heads_within_seven_of_ten_tosses():
    assert scan.exact_tail(x=1, n=10, k=7, r=5, p=0.5) == 387 / 1024


def test_the_chain_has_the_right_mean_for_windows_of_twenty():
    n, k, r, p = 60, 20, 3, Fraction(1, 20)
    full = 1 - sum(mpmath.binomial(k, i) * float(p**i * (1 - p) ** (k - i)) for i in range(r))
    assert scan.exact_tail(range(1, n), n, k, r, float(p)).sum() == pytest.approx(
        (n - k + 1) * full, rel=1e-12
    )


def test_a_tiny_clump_tail_keeps_its_digits():
    assert scan.clump_sf(x=5, k=10, r=10, p=1e-4) == pytest.approx(1e-20, rel=1e-13, abs=0)


def test_the_widest_window_matches_the_geometric_case():
    x = np.array([1, 500, 999])
    np.testing.assert_allclose(scan.clump_sf(x, k=1000, r=1000, p=0.6), 0.6**x, rtol=1e-11)


def test_the_recursion_starts_where_its_first_term_underflows():
    want = mpmath.exp(-2000) * mpmath.mpf(2000) ** 2100 / mpmath.factorial(2100)
    assert scan.limit_pmf(x=2100, k=4, r=4, rate=2000) == pytest.approx(float(want), rel=1e-11)


def test_a_level_past_the_range_of_float64_is_not_lost():
    assert_accurate("drawdown_survival", u=1e-200, m=2, k=3, r=2, theta=1e-200, a=1e-3)
    assert scan.drawdown_survival(u=1e200, m=2, k=3, r=2, theta=1e200, a=1e300) == 0
