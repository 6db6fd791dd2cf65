import mpmath
import numpy as np
import pytest

from numeric import discrete, reference

pytestmark = pytest.mark.filterwarnings("error")


@pytest.mark.parametrize(
    ("u", "q", "beta", "alpha"),
    [
        (5, 0.3, 0.5, 1e-4),
        (39, 0.25, 0.38, 1e-20),
        (0, 1e-32, 0.07, 2e16),
        (1, 2e-48, 4e-36, 0.18),
        (10**6, 1e-4, 0.57, 5e9),
        (365_953, 0.47, 0.46, 0.012),
        (0, 3e-39, 1 - 1e-10, 0.11),
        (0, 1e-9, 1e-50, 1),
        (3, 0.9, 0.6, 1),
    ],
)
def test_clayton_at_extreme_scales(u, q, beta, alpha):
    with mpmath.workdps(20):
        want = float(reference.discrete.clayton_ruin(u, q, beta, alpha))
    assert discrete.clayton_ruin(u, q, beta, alpha) == pytest.approx(want, rel=1e-11, abs=0)


@pytest.mark.parametrize(("alpha", "correlation"), [(1e-300, 0), (1e-60, 0), (1e60, 1), (1e300, 1)])
def test_clayton_ends_in_independence_and_strict_dependence(alpha, correlation):
    u, q = np.array([[0], [7], [300]]), np.array([1e-20, 0.3, 0.9])
    want = discrete.markov_ruin(u, q, 0.5, correlation)
    np.testing.assert_allclose(discrete.clayton_ruin(u, q, 0.5, alpha), want, rtol=1e-12)


def test_clayton_broadcasts_over_all_its_cases():
    beta, alpha = np.array([[0], [1e-30], [0.5]]), np.array([1e-8, 2, 1e8])
    one_by_one = [[discrete.clayton_ruin(4, 0.3, b, a) for a in alpha] for b in beta[:, 0]]
    np.testing.assert_allclose(discrete.clayton_ruin(4, 0.3, beta, alpha), one_by_one, rtol=1e-13)
    assert discrete.clayton_ruin([], 0.3, 0.5, 1).shape == (0,)


def test_markov_stays_right_where_the_forward_recursion_turns_negative():
    values = discrete.markov_ruin([150, 1000], 0.3, 0.5, 0.2)
    want = [float(reference.discrete.markov_ruin(u, "0.3", "0.5", "0.2")) for u in (150, 1000)]
    np.testing.assert_allclose(values, want, rtol=1e-12)


def test_the_edges_of_the_model():
    assert discrete.geometric_ruin(10**15, 0.6, 0.5) == 1
    assert discrete.geometric_ruin(0, 1 - 1e-16, 0) == 0
    assert discrete.markov_ruin(9, 0.6, 0.5, [1 - 1e-16, 1]).tolist() == [1, 0.6]


@pytest.mark.parametrize(
    ("name", "value"), [("u", 1.5), ("u", -1), ("q", 0), ("q", 1), ("beta", 1), ("beta", np.nan)]
)
def test_bad_input_is_named(name, value):
    arguments = {"u": 1, "q": 0.3, "beta": 0.5, name: value}
    with pytest.raises(ValueError, match=f"^{name}="):
        discrete.geometric_ruin(**arguments)
    with pytest.raises(ValueError, match=f"^{name}="):
        discrete.clayton_ruin(**arguments, alpha=1)


def test_bad_dependence_is_named():
    with pytest.raises(ValueError, match=r"^alpha=0"):
        discrete.clayton_ruin(1, 0.3, 0.5, 0)
    with pytest.raises(ValueError, match=r"^correlation=1\.5"):
        discrete.markov_ruin(1, 0.3, 0.5, 1.5)
