"""The stop-loss premium E[(S - d)+] at the retention `d`: exactly, and from a few moments of S."""

from numeric.stoploss.approximations import normal, normal_power, translated_gamma
from numeric.stoploss.exact import compound_poisson
from numeric.stoploss.mean_excess import gaussian_exponential
from numeric.stoploss.power_transform import haldane

__all__ = [
    "compound_poisson",
    "gaussian_exponential",
    "haldane",
    "normal",
    "normal_power",
    "translated_gamma",
]
