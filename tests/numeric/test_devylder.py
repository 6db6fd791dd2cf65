import numpy as np
import pytest

from numeric import devylder

pytestmark = pytest.mark.filterwarnings("error")


def test_exponential_claims_keep_their_own_parameters():
    mean = np.array([1e-40, 0.5, 3.0, 1e40])
    m1, m2, m3 = mean, 2 * mean**2, 6 * mean**3
    np.testing.assert_allclose(devylder.claim_rate(m2, m3), 1 / mean, rtol=1e-14)
    np.testing.assert_allclose(devylder.intensity(7, m2, m3), 7, rtol=1e-14)
    np.testing.assert_allclose(devylder.loading(0.25, m1, m2, m3), 0.25, rtol=1e-14)
    np.testing.assert_allclose(devylder.ruin(5 * mean, 0.25, m1, m2, m3), 0.8 * np.exp(-1), rtol=1e-14)


def test_ruin_broadcasts_and_gives_a_scalar_for_scalars():
    table = devylder.ruin(np.arange(4)[:, None], [0.1, 0.2], 2, 7, 40)
    assert table.shape == (4, 2)
    assert isinstance(devylder.ruin(3, 0.2, 2, 7, 40), float)
    assert table[3, 1] == pytest.approx(devylder.ruin(3, 0.2, 2, 7, 40), rel=1e-15)


def test_moments_whose_powers_overflow():
    assert devylder.intensity(1, 1e200, 1e300) == pytest.approx(4.5)


@pytest.mark.parametrize(
    ("name", "value"), [("u", -1), ("loading", 0), ("m1", np.nan), ("m2", 0), ("m3", "x")]
)
def test_bad_input_is_named(name, value):
    with pytest.raises(ValueError, match=f"^{name}="):
        devylder.ruin(**{"u": 1, "loading": 0.2, "m1": 2, "m2": 7, "m3": 40, name: value})
