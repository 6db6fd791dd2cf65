"""Ruin probabilities: closed forms, and bounds for any claim distribution."""

from numeric.ruin._adjustment import adjustment_coefficient
from numeric.ruin._bounds import Bounds
from numeric.ruin._exponential import estimate, estimator_variance, exponential
from numeric.ruin._hyperexponential import hyperexponential
from numeric.ruin._probability import probability
from numeric.ruin._sparre_andersen import sparre_andersen_mean

__all__ = [
    "Bounds",
    "adjustment_coefficient",
    "estimate",
    "estimator_variance",
    "exponential",
    "hyperexponential",
    "probability",
    "sparre_andersen_mean",
]
