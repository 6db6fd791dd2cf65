import numpy as np
import pytest

from numeric import rasch

pytestmark = pytest.mark.filterwarnings("error")


def test_persons_broadcast_against_items():
    table = rasch.probability(np.log([[1], [3]]), np.log([1, 3, 9]))
    np.testing.assert_allclose(table, [[1 / 2, 1 / 4, 1 / 10], [3 / 4, 1 / 2, 1 / 4]])


def test_neither_tail_overflows():
    assert rasch.probability(1e308, -1e308) == 1
    assert rasch.probability(-700, 0) == pytest.approx(np.exp(-700), rel=1e-14, abs=0)


def test_nan_is_refused():
    with pytest.raises(ValueError, match=r"^difficulty=nan"):
        rasch.probability(0, [0, np.nan])
