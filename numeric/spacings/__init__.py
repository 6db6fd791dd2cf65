"""Spacings of a Poisson process that are longer or shorter than τ, and ruin by the claims that follow them.

After Biard, Lefèvre, Loisel & Nagaraja, "Asymptotic finite-time ruin probabilities for a class of
path-dependent heavy-tailed claim amounts using Poisson spacings".
"""

from numeric.spacings.coefficients import (
    bll_weight,
    direct_coefficient,
    earthquake_coefficient,
    flood_coefficient,
    short_coefficient,
)
from numeric.spacings.counts import long_pmf, long_runs_pmf, short_runs_pmf

__all__ = [
    "bll_weight",
    "direct_coefficient",
    "earthquake_coefficient",
    "flood_coefficient",
    "long_pmf",
    "long_runs_pmf",
    "short_coefficient",
    "short_runs_pmf",
]
