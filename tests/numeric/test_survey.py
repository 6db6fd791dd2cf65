import numpy as np
import pytest

from numeric import survey

pytestmark = pytest.mark.filterwarnings("error")


def test_only_the_crosswise_estimate_is_held_to_the_unit_interval():
    np.testing.assert_allclose(survey.warner_estimate([0, 0.5, 1], 0.75), [-0.5, 0.5, 1.5])
    np.testing.assert_allclose(survey.crosswise_estimate([0, 0.5, 1], 0.75), [0, 0.5, 1])


def test_a_tiny_term_survives_the_cancellation():
    assert survey.warner_estimate(1, 1e-40) == -1e-40
    assert survey.warner_estimate(1e-40, 1) == 1e-40


def test_variance_broadcasts():
    np.testing.assert_allclose(survey.warner_variance(0.5, [[1], [0.75]], [1, 10]), [[0.25, 0.025], [1, 0.1]])


def test_the_diagonal_estimate_recovers_each_value_from_its_own_answers():
    auxiliary = np.array([0.4, 0.3, 0.15, 0.1, 0.05])
    answers = [np.roll(auxiliary, -x) for x in range(5)]
    np.testing.assert_allclose(survey.diagonal_estimate(answers, auxiliary), np.eye(5), atol=1e-14)


def test_two_values_are_the_crosswise_model():
    share = np.linspace(0, 1, 11)
    estimate = survey.diagonal_estimate(np.stack([share, 1 - share], axis=-1), [0.3, 0.7])
    np.testing.assert_allclose(estimate[:, 1], survey.crosswise_estimate(share, 0.7), atol=1e-14)


@pytest.mark.parametrize(
    ("function", "arguments", "message"),
    [
        (survey.warner_estimate, (0.4, [0.7, 0.5]), "p != 1/2"),
        (survey.crosswise_estimate, (1.1, 0.7), "share <= 1"),
        (survey.warner_variance, (0.2, 0.7, 0), "n >= 1"),
        (survey.diagonal_estimate, ([1, 2, 3], [1 / 3] * 3), "singular"),
        (survey.diagonal_estimate, ([1, 2, 3, 4], [0.4, 0.3, 0.1, 0.2]), "singular"),
        (survey.diagonal_estimate, ([1, 2, 3], [0.3, 0.7]), "needs 2 entries"),
        (survey.diagonal_estimate, ([0, 0], [0.3, 0.7]), "at least one answer"),
    ],
)
def test_bad_input_is_named(function, arguments, message):
    with pytest.raises(ValueError, match=message):
        function(*arguments)
