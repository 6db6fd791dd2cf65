import mpmath
import numpy as np
import pytest

from numeric import mnar, reference

pytestmark = pytest.mark.filterwarnings("error")


def test_narrow_wide_and_distant_classes():
    low, high = np.array(
        [(1e-50, 2e-50), (-1e60, 0), (-1e100, 1e100), (-54, -53), (-1e9, -30), (1e9, 1e10)]
    ).T
    with mpmath.workdps(16):
        want = [float(reference.mnar.response_rate(*ends)) for ends in zip(low, high, strict=True)]
    np.testing.assert_allclose(mnar.response_rate(low, high), want, rtol=1e-12)


def test_classes_past_the_range_of_float64():
    assert mnar.response_rate([-1e308, 1e300], [-1e300, 1e308]).tolist() == [0, 1]


def test_the_model_s_own_rates_give_its_parameters():
    edges = np.array([-2, -0.5, 0, 3])
    rates = mnar.response_rate(edges[:-1], edges[1:])
    assert mnar.income_parameters(edges[:-1], edges[1:], rates) == pytest.approx((0, 1), abs=1e-9)


def test_a_survey_reveals_incomes_that_its_answers_hide():
    income, incentive, noise = np.random.default_rng(1).normal(
        [[0.5], [0], [0]], [[1.5], [1], [1]], (3, 400_000)
    )
    answered, edges = incentive - income + noise > 0, np.array([-9, -1, 0, 1, 9])
    rates = np.histogram(incentive[answered], edges)[0] / np.histogram(incentive, edges)[0]
    assert income[answered].mean() < 0
    assert mnar.income_parameters(edges[:-1], edges[1:], rates) == pytest.approx((0.5, 1.5), abs=0.05)


@pytest.mark.parametrize(
    ("function", "arguments", "message"),
    [
        (mnar.response_rate, (1, [2, 1]), "low < high"),
        (mnar.response_rate, (-np.inf, 0), "finite"),
        (mnar.income_parameters, (0, 1, [0.5, 0.6]), "two different classes"),
        (mnar.income_parameters, ([0, 1], [1, 2], [0.5, 1.2]), "rates <= 1"),
    ],
)
def test_bad_input_is_named(function, arguments, message):
    with pytest.raises(ValueError, match=message):
        function(*arguments)
