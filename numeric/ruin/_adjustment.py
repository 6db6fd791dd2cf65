"""The adjustment coefficient: the root R > 0 of rate · (E[exp(R X)] − 1) = premium · R."""

from collections.abc import Callable
from typing import Any

import numpy as np
import scipy
from numpy.typing import ArrayLike

from numeric._arguments import Floats, positive, require, result
from numeric._laws import Continuous, Counted, Law, Listed
from numeric.ruin._probability import with_finite_mean

_MIN_ATOMS = 2**16


def adjustment_coefficient(claims: Any, rate: ArrayLike, premium: ArrayLike) -> Any:
    """Lundberg's exponent R, for which the probability of ruin is at most exp(−R u).

    It is a plain float64 value with no error bound. Raises ValueError, with the reason, where there is none.
    """
    rate, premium = positive("rate", rate), positive("premium", premium)
    law = with_finite_mean("claims", claims)
    if law.mean == 0:
        raise ValueError("there is no adjustment coefficient: the claims are always 0")
    with np.errstate(all="ignore"):
        surplus = premium / rate - law.mean
        rule = f"premium > rate * {law.mean:g}; else ruin is certain and there is no adjustment coefficient"
        require(surplus > 0, rule, rate=rate, premium=premium)
        decay = _decay(law)
        if decay == 0:
            raise ValueError(
                "there is no adjustment coefficient: the claims have a heavy tail, so E[exp(r X)] is "
                "infinite for every r > 0. Use ruin.probability"
            )
        curve = _curve(law)
        return result(np.vectorize(lambda s: _root(curve, s, law.mean, decay), otypes=[float])(surplus))


def _decay(law: Law) -> float:
    """The exponential rate at which the density falls in the end: 0 for a heavy tail, and perhaps inf."""
    if isinstance(law, Listed) or law.high < np.inf:
        return np.inf
    distances = (law.mean - law.low) * 2.0 ** np.arange(0, 400, 0.5)
    x = law.low + (np.unique(np.ceil(distances)) if isinstance(law, Counted) else distances)
    logs = law.log_density(x)
    # Without a formula for its logarithm, a density ends in subnormal numbers, which have few digits.
    usable = np.isfinite(logs) & ((logs > -700) | (logs[np.isfinite(logs)].min(initial=0) < -750))
    x, logs = x[usable][-3:], logs[usable][-3:]
    if x.size < 3:
        return np.inf
    if -logs[-1] * law.mean < 1e-12 * x[-1]:
        return 0
    before, last = -np.diff(logs) / np.diff(x)
    # A power of x beside the exponential moves the slope by about its exponent over the logarithm.
    drift = 1e-9 + 5 / abs(logs[-1])
    return 0 if last < before * (1 - drift) else np.inf if last > before * (1 + drift) else float(last)


def _curve(law: Law) -> Callable[[float], float]:
    """r ↦ E[exp(r X) − 1 − r X]/r, which rises from 0, and is free of cancellation at small loadings."""
    if isinstance(law, Continuous):
        levels = 0.5 ** np.arange(1, 40, 2)
        edges = np.concatenate(
            [law.mean * 2.0 ** np.arange(-4, 64), law.isf(levels), law.isf(1 - levels[:5])]
        )
        edges = np.unique(np.clip(np.append(edges[np.isfinite(edges)], 0), law.low, law.high))

        def integral(r: float) -> float:
            pieces = scipy.integrate.tanhsinh(
                lambda x: np.fmin(_terms(r, x, np.nan_to_num(law.log_density(x), nan=-np.inf)), 1e290),
                edges[:-1],
                edges[1:],
                minlevel=4,
                maxlevel=6,
                atol=1e-17 * r * law.mean**2,
                rtol=1e-14,
            )
            return float(np.nansum(pieces.integral))

        return integral if law.high == np.inf else _bounded_curve(law, edges)
    values, masses, _ = law.atoms(np.inf)
    logs = np.log(masses)
    if isinstance(law, Counted) and law.high == np.inf:
        values = law.low + np.arange(max(values.size, _MIN_ATOMS), dtype=np.float64)
        logs = law.log_density(values)
    return lambda r: float(_terms(r, values, logs).sum())


def _bounded_curve(law: Continuous, edges: Floats) -> Callable[[float], float]:
    """By parts, through the survival function, since the density may jump, or be infinite at the end."""
    edges = np.unique(np.concatenate([edges, np.linspace(law.low, law.high, 65), [0]]))

    def integral(r: float) -> float:
        pieces = scipy.integrate.tanhsinh(
            lambda x: np.expm1(np.minimum(r * x, 660)) * law.sf(x),
            edges[:-1],
            edges[1:],
            maxlevel=6,
            rtol=1e-14,
        )
        return float(np.nansum(pieces.integral))

    return integral


def _terms(r: float, x: Floats, log_density: Floats) -> Floats:
    # exp(y) − 1 − y is exp(y) times the regularised lower incomplete gamma function of order 2.
    return np.exp(r * x + log_density) * scipy.special.gammainc(2, r * x) / r


def _root(curve: Callable[[float], float], surplus: float, mean: float, decay: float) -> float:
    # The curve is at least (exp(r mean) − 1 − r mean)/r, which has passed the surplus by here.
    high = min(2.01 * np.log1p(surplus / mean) / mean, decay * (1 - 2.0**-40))
    if curve(high) < surplus:
        # A curve that rises no more slowly as it nears the end is unbounded, and the root is within rounding.
        before, last = np.diff([curve(decay * (1 - 2.0**-k)) for k in (14, 22, 30)])
        if last > 0.99 * before:
            return high
        raise ValueError(
            f"there is no adjustment coefficient: E[exp(r X)] is infinite past r = {decay:.6g}, and up to "
            "there it stays too small to meet this premium. Use ruin.probability"
        )

    def miss(r: float) -> float:
        return 0.5 - 1 / (1 + curve(r) / surplus) if r else -0.5

    return float(scipy.optimize.brentq(miss, 0, high, xtol=1e-300, rtol=1e-15, maxiter=500))
