"""Ruin in discrete time: a premium of 1 a period, and with probability `q` a geometric claim on 1, 2, …"""

from typing import Any

import numpy as np
import scipy
from numpy.typing import ArrayLike

from numeric import _log_gamma_law as law
from numeric._arguments import Floats, Integers, positive, real, result, whole
from numeric._panels import integrate

__all__ = ["clayton_ruin", "geometric_ruin", "markov_ruin"]

# Below this G, the factor exp(-G) of the gamma density is 1 in float64.
_FLAT = 1e-17
# Past this x, the claim probability exp(-x) is 0 in float64.
_VANISHED = 800


def geometric_ruin(u: ArrayLike, q: ArrayLike, beta: ArrayLike) -> Any:
    """The probability of ruin where claims occur independently. Their mean is 1 / (1 - beta)."""
    return markov_ruin(u, q, beta, 0)


def markov_ruin(u: ArrayLike, q: ArrayLike, beta: ArrayLike, correlation: ArrayLike) -> Any:
    """The probability of ruin where claims occur by a stationary Markov chain."""
    u, q, beta = _model(u, q, beta)
    correlation = real("correlation", correlation, at_least=0, at_most=1)
    # The solution decays by beta / (beta + gap) a unit of capital, and has no growing part to cancel.
    margin = np.maximum(1 - np.maximum(q, beta) - np.minimum(q, beta), 0)
    gap = (1 - correlation) * margin
    with np.errstate(all="ignore"):
        decay = np.exp(-(u + 1) * np.log1p(gap / beta))
    first = np.where(correlation < 1, np.minimum(q / (1 - beta), 1), q)
    return result(np.where(beta > 0, first * decay, 0))


@np.errstate(over="ignore")
def clayton_ruin(u: ArrayLike, q: ArrayLike, beta: ArrayLike, alpha: ArrayLike) -> Any:
    """The probability of ruin where the occurrences of claims have Clayton's copula."""
    u, q, beta, alpha = np.broadcast_arrays(*_model(u, q, beta), positive("alpha", alpha))
    risky = beta > 0
    total = np.zeros(risky.shape)
    # Past these ends the answer is that of the limiting copula, to the last bit.
    alpha = np.clip(alpha, 1e-100, 1e100)
    total[risky] = _mix_over_frailty(u[risky], q[risky], beta[risky], alpha[risky])
    return result(np.minimum(total, 1))


def _model(u: ArrayLike, q: ArrayLike, beta: ArrayLike) -> tuple[Integers, Floats, Floats]:
    return whole("u", u, at_least=0), real("q", q, above=0, below=1), real("beta", beta, at_least=0, below=1)


def _mix_over_frailty(u: Integers, q: Floats, beta: Floats, alpha: Floats) -> Floats:
    """Given the frailty exp(t), a claim has probability exp(-x), with x = g(q) exp(t).

    Either of t and ln x may be too large to resolve the other, so both are measured from one anchor: the
    threshold up to which ruin is certain, or else the nearest t that matters.
    """
    shape, hazard, critical = 1 / alpha, -np.log(q), -np.log1p(-beta)
    log_generator = np.log(hazard) + alpha * hazard + np.log(scipy.special.exprel(-alpha * hazard))
    threshold = np.log(critical) - log_generator
    lowest, highest = law.support(shape)
    anchor = np.clip(threshold, lowest, highest)
    start = np.where(threshold < lowest, np.exp(log_generator + lowest), critical)

    def weighted_ruin(step: Floats) -> Floats:
        excess = start - critical + start * np.expm1(step)
        log_ruin = -excess - (u + 1) * np.log1p(-np.expm1(-excess) * (1 - beta) / beta)
        return np.exp(log_ruin + law.log_density(anchor + step, shape))

    length = np.clip(np.log(_VANISHED) - np.log(start), 0, highest - anchor)
    return _frailty_cdf(anchor, shape) + integrate(weighted_ruin, length, scale=law.width(shape))


def _frailty_cdf(t: Floats, shape: Floats) -> Floats:
    """SciPy's `gammainc` would need exp(t), which underflows, and it loses the tails of large shapes."""
    flat = np.minimum(t, np.log(_FLAT / shape))
    head = np.exp(law.log_density(flat, shape) - np.log(shape))
    length = t - np.maximum(flat, law.support(shape)[0])
    return head + integrate(
        lambda back: np.exp(law.log_density(t - back, shape)), length, scale=law.width(shape)
    )
