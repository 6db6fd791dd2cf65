"""The Rasch model in its first form: the odds are a person's ability over an item's hardness."""

import mpmath

from numeric.reference._integration import guarded
from numeric.reference._numbers import Real, real

__all__ = ["probability"]


def probability(z: Real, difficulty: Real) -> mpmath.mpf:
    with guarded(z, difficulty):
        ability, hardness = mpmath.exp(real(z)), mpmath.exp(real(difficulty))
        return ability / (ability + hardness)
