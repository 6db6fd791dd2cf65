import mpmath
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as draw
from scipy import stats

from numeric import ruin

pytestmark = pytest.mark.filterwarnings("error")

seeded = settings(max_examples=40, derandomize=True, database=None, deadline=None)
Gamma = stats.make_distribution(stats.gamma)


def scale(low, high):
    return draw.floats(low, high).map(lambda x: 10.0**x)


def assert_inside(bounds, exact, tolerance):
    assert np.all(
        (bounds.lower >= 0) & (bounds.lower <= exact) & (exact <= bounds.upper) & (bounds.upper <= 1)
    )
    assert np.all(bounds.upper - bounds.lower <= tolerance)


class Hyperexponential(stats.rv_continuous):
    def _sf(self, x, weight, rate):
        return weight * np.exp(-x) + (1 - weight) * np.exp(-rate * x)

    def _cdf(self, x, weight, rate):
        return 1 - self._sf(x, weight, rate)

    def _stats(self, weight, rate):
        return weight + (1 - weight) / rate, None, None, None


@seeded
@given(
    draw.lists(scale(-3, 2), max_size=4), draw.floats(0.01, 0.99), scale(-2, 2), scale(-2, 1), scale(-7, -1)
)
def test_mixed_exponential_claims_lie_inside(capital, weight, rate, loading, tolerance):
    claims = Hyperexponential(a=0)(weight, rate)
    u, premium = np.array([0, *capital]) * claims.mean(), (1 + loading) * claims.mean()
    exact = ruin.hyperexponential(u, [weight, 1 - weight], [1, rate], 1, premium)
    assert_inside(ruin.probability(u, claims, 1, premium, tolerance), exact, tolerance)


@seeded
@given(draw.floats(0, 20), draw.floats(0.05, 0.99), scale(-8, -1), draw.sampled_from([0.3, 1, 700]))
def test_constant_claims_lie_inside(u, load, tolerance, claim):
    with mpmath.workdps(60):
        terms = ((mpmath.mpf(load) * (k - mpmath.mpf(u)), k) for k in range(int(u) + 1))
        exact = float(
            1 - (1 - mpmath.mpf(load)) * sum(x**k * mpmath.exp(-x) / mpmath.factorial(k) for x, k in terms)
        )
    claims = stats.rv_discrete(values=([claim], [1]))
    assert_inside(ruin.probability(u * claim, claims, load, claim, tolerance), exact, tolerance)


def by_laplace(u, transform, mean, premium):
    """The probability of ruin at rate 1, from the Laplace transform of a claim."""
    with mpmath.workdps(25):
        return float(
            mpmath.invertlaplace(lambda s: 1 / s - (premium - mean) / (premium * s - 1 + transform(s)), u)
        )


@pytest.mark.parametrize("u", [0.01, 3, 1e3, 1e7])
def test_heavy_tailed_claims_lie_inside(u):
    exact = by_laplace(u, lambda s: 1.5 * mpmath.exp(s) * mpmath.expint(2.5, s), 2, 2.5)
    assert_inside(ruin.probability(u, stats.lomax(1.5), 1, 2.5, 1e-7), exact, 1e-7)


def test_claims_with_an_infinite_density_lie_inside():
    exact = [by_laplace(u, lambda s: (1 + s) ** -0.125, 0.125, 0.25) for u in (1e-4, 2)]
    assert_inside(ruin.probability([1e-4, 2], stats.gamma(0.125), 1, 0.25, 1e-7), exact, 1e-7)


def test_mixed_erlang_claims():
    claims = stats.Mixture([3 * Gamma(a=1), 2 * Gamma(a=2), Gamma(a=3)], weights=[3 / 8, 4 / 8, 1 / 8])
    assert_inside(ruin.probability(10, claims, rate=1, premium=4.2, tolerance=1e-8), 0.4710165047618771, 1e-8)


@pytest.mark.parametrize(
    ("u", "premium", "tolerance"),
    [
        (np.linspace(0, 1000, 101), 1.05, 1e-6),
        ([1e-300, 1e6, 1e300], 1.1, 1e-6),
        (2, 2, 1e-10),
        (3e5, 1.0001, 1e-6),
        (2e4, 1 + 1e-15, 1e-6),
        (3, 1 + 1e-15, 1e-6),
    ],
)
def test_extreme_capitals_and_tolerances(u, premium, tolerance):
    exact = ruin.exponential(u, 1, 1, premium)
    assert_inside(ruin.probability(u, stats.expon(), 1, premium, tolerance), exact, tolerance)


def test_no_loading_means_certain_ruin():
    bounds = ruin.probability([[0], [50]], stats.expon(), rate=1, premium=[0.5, 1, 2])
    assert bounds.lower[:, :2].tolist() == bounds.upper[:, :2].tolist() == [[1, 1], [1, 1]]
    assert bounds.upper[:, 2] == pytest.approx([0.5, 0], abs=1e-6)


def test_no_claims_mean_no_ruin():
    assert ruin.probability(0, [1], 1, 1) == ruin.probability(0, [0, 1], 0, 1) == (0, 0)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"claims": stats.levy()}, "infinite mean"),
        ({"claims": stats.fisk(0.8)}, "infinite mean"),
        ({"claims": stats.norm(5)}, "negative"),
        ({"claims": [0.5, 0.4]}, "sum to 1"),
        ({"u": -1}, "u >= 0"),
        ({"u": np.nan}, "finite"),
        ({"tolerance": 0}, "tolerance"),
        ({"u": 1e6, "premium": 1 + 1e-6, "tolerance": 1e-9}, "larger tolerance"),
    ],
)
def test_bad_input(change, message):
    with pytest.raises(ValueError, match=message):
        ruin.probability(**{"u": 1, "claims": stats.expon(), "rate": 1, "premium": 2} | change)


@pytest.mark.parametrize(
    ("waits", "t", "arrivals"),
    [
        (stats.expon(scale=0.5), [0, 0.1, 5, 1e4, 1e9], lambda t: 2 * t),
        (stats.gamma(2), [0.5, 10], lambda t: t / 2 - 1 / 4 + np.exp(-2 * t) / 4),
        (stats.uniform(), [0.3, 1], np.expm1),
        (
            stats.levy(),
            [1, 1e4],
            lambda t: stats.levy.cdf(t[:, None], scale=np.arange(1, 2000) ** 2).sum(axis=1),
        ),
        ([0, 1], [0, 2.5, 3], np.floor),
        (stats.bernoulli(0.5), [0, 3], lambda t: 2 * t + 1),
    ],
)
def test_sparre_andersen_mean(waits, t, arrivals):
    exact, bounds = 3 * arrivals(np.array(t)), ruin.sparre_andersen_mean(t, waits, stats.expon(scale=3))
    assert np.all((bounds.lower <= exact) & (exact <= bounds.upper))
    assert np.all(bounds.upper - bounds.lower <= 1e-3 * np.maximum(exact, 3))


def test_sparre_andersen_refuses_waits_of_0():
    with pytest.raises(ValueError, match="always 0"):
        ruin.sparre_andersen_mean(1, [1], [0, 1])
