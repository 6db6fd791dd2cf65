"""Compound distributions that state their error."""

from numeric.compound._distribution import distribution
from numeric.compound._edgeworth import edgeworth_cdf, mean_interval
from numeric.compound._enclosures import enclosures
from numeric.compound._pmf import binomial_pmf, negbinomial_pmf, poisson_pmf
from numeric.compound._total import Total

__all__ = [
    "Total",
    "binomial_pmf",
    "distribution",
    "edgeworth_cdf",
    "enclosures",
    "mean_interval",
    "negbinomial_pmf",
    "poisson_pmf",
]
