"""The law of T = ln(G / a), for G gamma with shape a. In T, float64 can hold any shape."""

import math

import numpy as np
import scipy

from numeric._arguments import Floats

# A probability of exp(-1500) is 0 in float64, even when multiplied by the largest float.
_NEGLIGIBLE = 1500
_EXPONENTIAL_REMAINDER = [1 / math.factorial(k) for k in range(17, 1, -1)]
_STIRLING = [1 / 1188, -1 / 1680, 1 / 1260, -1 / 360, 1 / 12]


def log_density(t: Floats, shape: Floats) -> Floats:
    return _log_density_at_zero(shape) - shape * _exponential_remainder(t)


def support(shape: Floats) -> tuple[Floats, Floats]:
    """The range outside which the probability is negligible, by Chernoff's bound."""
    level = _NEGLIGIBLE / shape
    reach = level + np.sqrt(2 * level)
    return -reach, np.log1p(reach)


def width(shape: Floats) -> Floats:
    """A distance over which the density is smooth."""
    return 1 / np.sqrt(np.maximum(shape, 1))


def _exponential_remainder(t: Floats) -> Floats:
    """exp(t) - 1 - t."""
    near = np.clip(t, -0.5, 0.5)
    return np.where(t == near, near**2 * np.polyval(_EXPONENTIAL_REMAINDER, near), np.expm1(t) - t)


def _log_density_at_zero(shape: Floats) -> Floats:
    small, large = np.minimum(shape, 20), np.maximum(shape, 20)
    direct = small * np.log(small) - small - scipy.special.gammaln(small)
    stirling = np.log(large / (2 * np.pi)) / 2 - np.polyval(_STIRLING, large**-2) / large
    return np.where(shape < 20, direct, stirling)
