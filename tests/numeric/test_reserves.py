import numpy as np
import pytest

from numeric import reference, reserves

pytestmark = pytest.mark.filterwarnings("error")


def test_any_contract_against_the_sum_over_paths():
    rng = np.random.default_rng(0)
    transitions, discounts = rng.dirichlet(np.ones(3), (4, 3)), rng.uniform(0.5, 1, (5, 5))
    benefits, premiums = rng.uniform(0, 9, (2, 4, 3))
    tables = transitions, benefits, premiums, discounts
    want = np.array(reference.reserves.prospective(*(table.tolist() for table in tables)), dtype=float)
    np.testing.assert_allclose(reserves.prospective(*tables), want, atol=1e-13)


def test_a_life_annuity_is_a_geometric_sum():
    n, times = 40, np.arange(41)
    discounts = reserves.discount(np.abs(times[:, None] - times), 0.05, 0)
    values = reserves.prospective([[[0.9, 0.1], [0, 1]]] * n, [1, 0], 0, discounts)
    ratio = 0.9 * np.exp(-0.05)
    np.testing.assert_allclose(values[:, 0], ratio * (1 - ratio ** (n - times)) / (1 - ratio))
    assert not values[:, 1].any()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([[0.9, 0.1], [0, 1]], 1, 0, 1), "one square matrix a period"),
        (([[[0.9, 0.2], [0, 1]]], 1, 0, 1), "sum to 1"),
        (([np.eye(2)], [1, 2, 3], 0, 1), r"benefits has shape \(3,\)"),
        (([np.eye(2)], 1, 0, np.eye(3)), "discounts has shape"),
    ],
)
def test_bad_input_is_named(arguments, message):
    with pytest.raises(ValueError, match=message):
        reserves.prospective(*arguments)
