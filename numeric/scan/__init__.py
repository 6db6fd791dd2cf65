"""The multiple scan statistic W_n: how many windows of k in n Bernoulli trials hold r or more successes.

After Boutsikas & Koutras, "Modelling claim exceedances over thresholds".
"""

from numeric.scan.approximation import approx_tail, drawdown_survival, limit_pmf
from numeric.scan.clumps import clump_cdf, clump_rate, clump_sf, error_bound
from numeric.scan.embedding import exact_tail

__all__ = [
    "approx_tail",
    "clump_cdf",
    "clump_rate",
    "clump_sf",
    "drawdown_survival",
    "error_bound",
    "exact_tail",
    "limit_pmf",
]
