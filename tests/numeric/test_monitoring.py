import numpy as np
import pytest
from scipy import stats

from numeric import monitoring, reference

pytestmark = pytest.mark.filterwarnings("error")


def test_the_false_alarm_rate_on_both_sides_of_its_switch():
    c = np.array([[1e-300, 0.2, 1 - 1e-16], [1, 8, 37]])
    want = [[float(reference.monitoring.cusum_false_alarm(value)) for value in row] for row in c]
    np.testing.assert_allclose(monitoring.cusum_false_alarm(c), want, rtol=1e-12)


def test_cusum_follows_its_definition_for_each_series():
    x, y = np.random.default_rng(0).normal(size=(2, 3, 12))
    detector = monitoring.cusum_detector(x, y, 5, gamma=0.25)
    assert detector.shape == (3, 7)
    slope = np.linalg.lstsq(x[1, :5, None], y[1, :5])[0][0]
    for k in range(1, 8):
        total = sum(x[1, i] * (y[1, i] - slope * x[1, i]) for i in range(5, 5 + k))
        assert detector[1, k - 1] == pytest.approx(
            abs(total) / (5**0.5 * (1 + k / 5) * (k / (5 + k)) ** 0.25)
        )


@pytest.mark.parametrize("window", [1, 3, 5])
def test_mosum_follows_its_definition_for_each_series(window):
    x = np.random.default_rng(0).normal(size=(2, 12))
    want = [np.abs(x[:, 5 + k - window : 5 + k].mean(axis=1) - x[:, :5].mean(axis=1)) for k in range(1, 8)]
    np.testing.assert_allclose(monitoring.mosum_detector(x, 5, window), np.sqrt(window) * np.transpose(want))


def test_one_look_has_a_normal_critical_value():
    # After one whole window the limit has the variance 1 + b. Five standard errors are below 3%.
    values = monitoring.mosum_critical_value([0.1, 0.3], 0.25, 0.25, lambda t: 2 * t, paths=50_100, steps=1)
    np.testing.assert_allclose(values, stats.norm.isf([0.05, 0.15]) * np.sqrt(1.25) / 2, rtol=0.03)


def test_a_critical_value_is_repeatable_and_grows_with_the_horizon():
    short, again, long = (
        monitoring.mosum_critical_value(0.1, 1, horizon, paths=500) for horizon in (1, 1, 5)
    )
    assert short == again < long


@pytest.mark.parametrize(
    ("function", "arguments", "message"),
    [
        (monitoring.cusum_false_alarm, (0,), "c > 0"),
        (monitoring.cusum_detector, ([0, 0, 1], [1, 2, 3], 2), "regressor that is not 0"),
        (monitoring.cusum_detector, (1, [1, 2, 3], 2, 0.5), "gamma < 0.5"),
        (monitoring.mosum_detector, ([1, 2, 3], 3, 1), "nothing to monitor"),
        (monitoring.mosum_detector, ([1, 2, 3], 1, 2), "window <= 1"),
        (monitoring.mosum_critical_value, (0.1, 1, 1, np.zeros_like), r"weight\(t\) > 0"),
    ],
)
def test_bad_input_is_named(function, arguments, message):
    with pytest.raises(ValueError, match=message):
        function(*arguments)
