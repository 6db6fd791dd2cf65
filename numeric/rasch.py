"""The Rasch model of responses to items."""

from typing import Any

import numpy as np
import scipy
from numpy.typing import ArrayLike

from numeric._arguments import real, result

__all__ = ["probability"]


@np.errstate(over="ignore")
def probability(z: ArrayLike, difficulty: ArrayLike) -> Any:
    """The probability that a person with the trait `z` endorses an item."""
    return result(scipy.special.expit(real("z", z) - real("difficulty", difficulty)))
