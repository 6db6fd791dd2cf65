"""Every method's `error` against ball arithmetic, and what the bounds assume of NumPy and SciPy."""

import mpmath
import numpy as np
import pytest
import scipy
from hypothesis import given, settings
from hypothesis import strategies as draw
from scipy import stats

from numeric._rounding import SUM_ERROR, UNIT, fft_error, partial_sums
from numeric.compound import _convolution, _counts, _transform, distribution, enclosures
from numeric.compound._reading import as_count
from numeric.compound._tails import Tails


def scale(low, high):
    return draw.floats(low, high).map(lambda x: 10.0**x)


def normalised(weights):
    return np.array(weights) / sum(weights)


chance = draw.floats(0.001, 0.999) | scale(-8, 0) | scale(-12, -1).map(lambda x: 1 - x)
weights = draw.lists(draw.just(0.0) | draw.floats(0.01, 1) | scale(-30, 0), min_size=1, max_size=12).filter(
    any
)
loc = draw.sampled_from([0, 0, 0, 1, 3])
counts = draw.one_of(
    draw.builds(stats.poisson, draw.just(0) | scale(-8, 3), loc),
    draw.builds(stats.binom, draw.integers(0, 60) | draw.integers(900, 10**7), chance | draw.just(0), loc),
    draw.builds(stats.nbinom, scale(-4, 3), chance, loc),
    draw.builds(stats.geom, chance, draw.integers(-1, 2)),
    draw.builds(stats.logser, chance.filter(lambda p: p < 1), loc),
    weights.map(normalised),
)


@draw.composite
def problems(choose):
    size = choose(draw.integers(1, 300))
    heavy = scale(-0.7, 0.7).map(lambda a: -np.diff(np.arange(1, size + 2.0) ** -a))
    return choose(counts), choose(weights.map(normalised) | heavy), size


def worst_error(pmf, balls):
    return max(float(abs(ball - float(x)).upper()) for x, ball in zip(pmf, balls, strict=True))


@settings(max_examples=200, derandomize=True, database=None, deadline=None)
@given(problems(), draw.floats(0, 40))
def test_true_error_never_exceeds_the_stated_one(problem, tilt):
    count, severity, size = problem
    exact = enclosures(count, severity, size=size, digits=40)
    for options in {"method": "panjer"}, {"method": "fft"}, {"method": "tilted", "tilt": tilt / size}:
        total = distribution(count, severity, size=size, **options)
        assert total.pmf.min() >= 0
        assert worst_error(total.pmf, exact) <= total.error
    # At these sizes "auto" would take the recursion.
    ours, known = as_count(count), _convolution.trimmed(severity[:size])
    pmf, error = _transform.padded(
        ours, known, 1 - known[0], size, Tails.on_lattice(ours, known, 1 - known[0])
    )
    assert worst_error(pmf, exact) <= error


@settings(max_examples=100, derandomize=True, database=None, deadline=None)
@given(problems())
def test_panjer_is_right_in_every_entry(problem):
    count, severity, size = problem
    exact = [float(ball) for ball in enclosures(count, severity, size=size, digits=20)]
    total = distribution(count, severity, size=size, method="panjer")
    np.testing.assert_allclose(total.pmf, exact, rtol=1e-11, atol=1e-290)
    assert total.error < 1e-10


@pytest.mark.parametrize("count", [stats.poisson(20), stats.nbinom(0.5, 0.1), stats.binom(7, 0.9)])
@pytest.mark.parametrize("claims", [stats.levy(), stats.gamma(3, scale=30)])
def test_long_recursions_are_right_in_every_entry(count, claims):
    total = distribution(count, claims, step=1, size=5000, method="panjer")
    exact = enclosures(count, total.severity, size=5000, digits=20)
    np.testing.assert_allclose(total.pmf, [float(ball) for ball in exact], rtol=1e-12)
    assert worst_error(total.pmf, exact) <= total.error


@pytest.mark.parametrize(
    "count", [stats.binom(1000, 0.001), stats.logser(0.999), stats.poisson(300, loc=2), [0.2, 0.3, 0.5]]
)
def test_the_threaded_transform_agrees_with_the_recursion(count):
    auto, recursion = (
        distribution(count, stats.lomax(0.7), step=1, size=70_001, method=method)
        for method in ("auto", "panjer")
    )
    assert auto.method == "padded"
    assert np.abs(auto.pmf - recursion.pmf).max() <= min(auto.error + recursion.error, 1e-13)
    assert max(auto.error, recursion.error) <= 1e-10


def test_a_million_points_of_levy_claims():
    severity = -np.diff(stats.levy.sf(np.arange(2**20 + 1) - 0.5))
    total = distribution(stats.poisson(20), severity)
    recursion = distribution(stats.poisson(20), severity, method="panjer")
    assert total.method == "padded"
    assert np.abs(total.pmf - recursion.pmf).max() <= 1e-14
    assert total.error <= 1e-10


@pytest.mark.parametrize("length", [2, 6, 90, 1024, 5625, 3**9, 2**17])
def test_the_fft_is_as_accurate_as_assumed(length):
    if np.finfo(np.longdouble).eps > UNIT / 100:
        pytest.skip("needs extended precision")
    random = np.random.default_rng(length)
    for x in random.random(length), random.random(length) ** 200, np.eye(1, length, length // 3)[0]:
        exact = scipy.fft.fft(x.astype(np.longdouble))
        errors = np.abs(scipy.fft.fft(x.astype(complex)) - exact)
        assert errors.max() <= fft_error(length) * x.sum() / 4
        assert np.linalg.norm(errors) <= fft_error(length) * np.linalg.norm(exact) / 4
        half = exact[: length // 2 + 1]
        assert np.abs(scipy.fft.rfft(x) - half).max() <= fft_error(length) * x.sum() / 4
        back = scipy.fft.irfft(half.astype(complex), length)
        assert np.abs(back - x).max() <= fft_error(length) * np.abs(exact).mean() / 4


def test_the_elementary_functions_are_as_accurate_as_assumed():
    random = np.random.default_rng(1)
    circle = np.exp(1j * 10.0 ** random.uniform(-9, 0.5, 300))
    points = np.append(circle * (1 - 10.0 ** random.uniform(-16, 0, 300)) - 1, 1e5 * (1 - circle))
    values, _ = _counts._exp(-np.abs(points.real) % 700, points.imag)
    with mpmath.workdps(50):
        for z, log, value in zip(points, scipy.special.log1p(points), values, strict=True):
            assert abs(log / mpmath.log(1 + mpmath.mpc(z)) - 1) <= 12 * UNIT
            assert abs(value / mpmath.exp(mpmath.mpc(-abs(z.real) % 700, z.imag)) - 1) <= 16 * UNIT


def test_partial_sums_keep_small_terms():
    terms = np.append(1, np.full(2**20, UNIT / 2))
    assert abs(partial_sums(terms)[-1] - 1 - 2**20 * UNIT / 2) <= SUM_ERROR


@pytest.mark.parametrize(("lengths", "start", "stop"), [((1025, 3000), 0, 4100), ((2100, 9000), 700, 8001)])
@pytest.mark.parametrize("decay", [0, 0.03])
def test_convolution_keeps_relative_accuracy(lengths, start, stop, decay):
    x, y = (np.random.default_rng(n).random(n) * np.exp(-decay * np.arange(n)) for n in lengths)
    expected = np.pad(np.convolve(x, y), (0, stop))[start:stop]
    np.testing.assert_allclose(_convolution.convolve(x, y, start, stop), expected, rtol=1e-13)
