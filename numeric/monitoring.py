"""Sequential detection of a change after a stable training period: MOSUM and CUSUM."""

from collections.abc import Callable
from typing import Any

import numpy as np
import scipy
from numpy.typing import ArrayLike

from numeric._arguments import Floats, positive, real, require, result, whole

__all__ = ["cusum_detector", "cusum_false_alarm", "mosum_critical_value", "mosum_detector"]

_ODD = 2 * np.arange(6) + 1
_SIGNS = (-1.0) ** np.arange(6)
_PATHS_AT_ONCE = 200


@np.errstate(over="ignore")
def cusum_false_alarm(c: ArrayLike) -> Any:
    """P(sup |W(t)| > c) on [0, 1], for a Wiener process W."""
    c = positive("c", c)
    # Each series has reached float64's precision after six terms, on its own side of c = 1.
    reflections = 4 * np.sum(_SIGNS * scipy.special.ndtr(-_ODD * c[..., None]), axis=-1)
    staying = 4 / np.pi * np.sum(_SIGNS / _ODD * np.exp(-((np.pi * _ODD / c[..., None]) ** 2) / 8), axis=-1)
    return result(np.where(c < 1, 1 - staying, reflections))


def cusum_detector(x: ArrayLike, y: ArrayLike, training: int, gamma: float = 0.0) -> Floats:
    """|Q(k)| / g(k) for k = 1, 2, …, in the model y = x β + ε, with time along the last axis.

    β is fitted to the first `training` observations. The alarm level is √d σ c, where d is the mean of x².
    """
    x, y = np.broadcast_arrays(real("x", x), real("y", y))
    m, exponent = _training_size(training, y), real("gamma", gamma, at_least=0, below=0.5)
    energy = np.sum(x[..., :m] ** 2, axis=-1, keepdims=True)
    require(energy > 0, "a regressor that is not 0 throughout the training period", x=energy)
    slope = np.sum(x[..., :m] * y[..., :m], axis=-1, keepdims=True) / energy
    sums = np.cumsum(x[..., m:] * (y[..., m:] - slope * x[..., m:]), axis=-1)
    k = np.arange(1, sums.shape[-1] + 1)
    return np.abs(sums) / (np.sqrt(m) * (1 + k / m) * (k / (m + k)) ** exponent)


def mosum_detector(x: ArrayLike, training: int, window: int) -> Floats:
    """√h |mean of the last h observations - training mean| for k = 1, 2, …, with time along the last axis.

    The alarm level is γ c g(k / h), where h is the `window` and γ² the errors' long-run variance.
    """
    x = real("x", x)
    m = _training_size(training, x)
    h = int(whole("window", window, at_least=1, at_most=m))
    sums = np.cumsum(x - x[..., :m].mean(axis=-1, keepdims=True), axis=-1)
    return np.abs(sums[..., m:] - sums[..., m - h : -h]) / np.sqrt(h)


def mosum_critical_value(
    level: ArrayLike,
    ratio: float,
    horizon: float,
    weight: Callable[[Floats], Floats] = np.ones_like,
    *,
    paths: int = 10_000,
    steps: int = 100,
    rng: np.random.Generator | int = 0,
) -> Any:
    """The c at which MOSUM's limiting false alarm rate is `level`, by simulating its Gaussian limit.

    `ratio` is h / m, and monitoring lasts `horizon` times m. The limit is seen at `steps` points a window:
    set that to h to match a detector, as the supremum over a grid falls short by about 0.8 / √steps.
    """
    level, b = real("level", level, above=0, below=1), float(real("ratio", ratio, above=0, at_most=1))
    paths, steps = int(whole("paths", paths, at_least=1)), int(whole("steps", steps, at_least=1))
    times = np.arange(1, max(round(float(positive("horizon", horizon)) / b * steps), 1) + 1) / steps
    boundary, generator = positive("weight(t)", weight(times)), np.random.default_rng(rng)
    suprema = [
        np.max(
            np.abs(_mosum_limit(generator, b, min(_PATHS_AT_ONCE, paths - done), steps, times.size))
            / boundary,
            axis=1,
        )
        for done in range(0, paths, _PATHS_AT_ONCE)
    ]
    return result(np.quantile(np.concatenate(suprema), 1 - level))


def _mosum_limit(generator: np.random.Generator, b: float, paths: int, steps: int, length: int) -> Floats:
    """W(1/b + t) - W(1/b + t - 1) - b W(1/b), at t = 1/steps, …, length/steps."""
    since_last_window = np.cumsum(generator.standard_normal((paths, steps + length)), axis=1) / np.sqrt(steps)
    before = np.sqrt(1 / b - 1) * generator.standard_normal((paths, 1))
    trained = before + since_last_window[:, steps - 1 : steps]
    return since_last_window[:, steps:] - since_last_window[:, :length] - b * trained


def _training_size(training: int, data: Floats) -> int:
    size = int(whole("training", training, at_least=1))
    if data.ndim == 0 or data.shape[-1] <= size:
        raise ValueError(f"training={size} leaves nothing to monitor in data of shape {data.shape}")
    return size
