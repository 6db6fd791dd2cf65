"""The four asymptotic ruin probabilities, against a simulation of the reserves themselves."""

import functools
from collections.abc import Callable
from typing import Any

import numpy as np

import numeric
from derive import Simulation
from proofs.biard_et_al import paper
from proofs.biard_et_al.volumes import Gauge, earthquake, flood

# The paper's reserves and premium. The claims are Pareto on [1, ∞), and more frequent than in Section 4, so
# that dependence shows.
RESERVES, PREMIUM = 1e6, 10
RATE, HORIZON, TAU = 0.75, 16, 1
HEAVY, LIGHT, SHARED = 2, 4, 0.8
PATHS = 6000


def _each_short(k: int, level: int, long: bool) -> tuple[int, bool]:
    return level, not long


def _severe(gauge: Gauge, k: int, long: Any) -> Any:
    """Which claims are severe, from which spacings are long. Paths run down, and claims across."""
    rule = np.array([[gauge(k, level, kind) for kind in (False, True)] for level in range(k + 1)])
    level, severe = np.zeros(len(long), dtype=int), np.empty_like(long)
    for claim, kinds in enumerate(long.T):
        level, severe[:, claim] = rule[level, kinds.astype(int)].T
    return severe


def _ruin_over_tail(gauge: Gauge, k: int, rng: Any) -> Any:
    """Unbiased draws of ψ(u, t)/F̄(u + ct), but for ruin with no severe claim, which is of lower order.

    Ruin is too rare to wait for. So for each of W₀, W₁, … in (1.5) in turn, the chance that it is the
    largest and causes ruin is worked out exactly, given all else (the estimator of Asmussen and Kroese).
    """
    gaps = rng.exponential(1 / RATE, (PATHS, 40))  # a 41st claim by the horizon has a chance below 1e-9
    times = gaps.cumsum(axis=1)
    in_time = times <= HORIZON
    severe = _severe(gauge, k, gaps > TAU) & in_time
    source = np.where(rng.random(gaps.shape) < SHARED, 0, 1 + np.arange(gaps.shape[1]))
    shocks = 1 + rng.pareto(HEAVY, (PATHS, 1 + gaps.shape[1]))
    claims = np.where(severe, np.take_along_axis(shocks, source, 1), 1 + rng.pareto(LIGHT, gaps.shape))
    total = np.zeros(PATHS)
    for shock in np.unique(source[severe]):
        own = severe & (source == shock)
        paths = own.any(axis=1)
        own, others = own[paths], np.where(own, 0, claims)[paths]
        left, copies = RESERVES + PREMIUM * times[paths] - others.cumsum(axis=1), own.cumsum(axis=1)
        needed = np.where(in_time[paths] & (copies > 0), left / np.maximum(copies, 1), np.inf).min(axis=1)
        rival = np.where(severe[paths], others, 1).max(axis=1)
        total[paths] += ((RESERVES + PREMIUM * HORIZON) / np.maximum(needed, rival)) ** HEAVY
    return total


def _simulation(name: str, gauge: Gauge, k: int, brace: Callable[..., Any], *places: str) -> Simulation:
    law, independent = brace(rate=RATE, t=HORIZON, tau=TAU, alpha=HEAVY, p=[SHARED, 0])
    return Simulation(
        f"spacings.{name}.ruin",
        functools.partial(_ruin_over_tail, gauge, k),
        law=law,
        control=independent,
        bias=law * HEAVY * PREMIUM * HORIZON / RESERVES,  # ruin may come before all the premium is in
        title=f"{places[0]} matches simulated ruin; the control takes the claims to be independent",
        reading=rf"\frac{{\psi(u, t)}}{{(u + ct)^{{-{HEAVY}}}}} \approx \text{{the braces of {places[0]}}},"
        rf"\quad u = 10^6,\ c = {PREMIUM},\ \lambda = {RATE},\ t = {HORIZON},\ \tau = {TAU},\ p = {SHARED}"
        + (rf",\ k = {k}" if k > 1 else ""),
        source=paper.at(*places),
    )


simulations = [
    _simulation(
        "direct_coefficient",
        earthquake,
        1,
        numeric.spacings.direct_coefficient,
        "(2.1)",
        "(2.5)",
        "Proposition 2.1",
    ),
    _simulation(
        "short_coefficient", _each_short, 1, numeric.spacings.short_coefficient, "(2.2)", "Proposition 2.1"
    ),
    _simulation(
        "earthquake_coefficient",
        earthquake,
        2,
        functools.partial(numeric.spacings.earthquake_coefficient, k=2),
        "(3.1)",
        "Proposition 3.1",
    ),
    _simulation(
        "flood_coefficient",
        flood,
        2,
        functools.partial(numeric.spacings.flood_coefficient, k=2),
        "(3.3)",
        "Proposition 3.2",
    ),
]
