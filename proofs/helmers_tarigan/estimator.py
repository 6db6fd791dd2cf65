"""The plug-in estimator (2.3) of the probability of ruin, and its limit laws."""

import math
from collections.abc import Callable, Iterator

import numpy as np
import scipy
from sympy import Derivative, oo

import numeric
from derive import Curve, Figure, Identity, Measurement, Observation, Panel, Simulation, limit, positive
from proofs.helmers_tarigan import paper
from proofs.helmers_tarigan.ruin import beta, c, estimator_variance, lam, psi, u

kappa = positive("kappa")
by_wait = psi.subs(beta, 1 / kappa)
tau_squared = estimator_variance(rate=1 / kappa)

delta_method = Identity(
    "ruin.estimator_variance.delta_method",
    (lam * Derivative(by_wait, lam)) ** 2 + (kappa * Derivative(by_wait, kappa)) ** 2,
    tau_squared,
    given=[lam < c * kappa],
    title="The delta method, for independent means with variances λ²/ν and κ²/ν",
    source=paper.at("Theorem"),
)

large_capital = Identity(
    "ruin.estimator_variance.large_capital",
    limit(tau_squared / (u * by_wait) ** 2, u, oo),
    1 / lam**2 + 1 / (c * kappa) ** 2,
    given=[lam < c * kappa],
    title="The variance of the relative error, for a large capital",
    source=paper.equation("2.4"),
)

MEAN_CLAIM, MEAN_WAIT = 9.5, 10.0


def estimates(
    rng: np.random.Generator, nu: float, draws: int, capital: float, mean_claim: float = MEAN_CLAIM
) -> np.ndarray:
    """Given n claims, their total is gamma and the last arrival is the largest of n uniform times."""
    counts = rng.poisson(nu, (draws, 1))
    claims = mean_claim * rng.gamma(counts) / counts
    waits = MEAN_WAIT * nu * rng.random((draws, 1)) ** (1 / counts) / counts
    return numeric.ruin.estimate(capital, claims, waits, 1)


def _standardised(rng: np.random.Generator, nu: float = 1e10, capital: float = 20) -> np.ndarray:
    model = {"u": capital, "mean_claim": MEAN_CLAIM, "rate": 1 / MEAN_WAIT, "premium": 1}
    error = estimates(rng, nu, 100_000, capital) - numeric.ruin.exponential(**model)
    return error * math.sqrt(nu / numeric.ruin.estimator_variance(**model))


def _relative(rng: np.random.Generator, nu: float = 1e14, capital: float = 1e4) -> np.ndarray:
    true = numeric.ruin.exponential(u=capital, mean_claim=MEAN_CLAIM, rate=1 / MEAN_WAIT, premium=1)
    return math.sqrt(nu) / capital * (estimates(rng, nu, 100_000, capital) / true - 1)


def _normal(variance: float) -> Callable[[np.ndarray], np.ndarray]:
    return lambda z: scipy.special.ndtr(z / math.sqrt(variance))


normal_law = Simulation(
    "ruin.estimator_variance.normal_law",
    _standardised,
    reading=r"\sqrt{\nu}\,(\hat{\Psi}(u) - \Psi(u)) \to N(0, \tau^2), \text{ at } \nu = 10^{10},\ u = 20",
    law=_normal(1),
    control=_normal(1.2),
    bias=1e-5,  # 1/√ν
    title="The estimator is asymptotically normal; the control's variance is a fifth larger",
    source=paper.at("Theorem", "(2.1)", "(2.3)"),
)

relative_law = Simulation(
    "ruin.estimator_variance.relative_law",
    _relative,
    reading=r"\frac{\sqrt{\nu}}{u} \left(\frac{\hat{\Psi}(u)}{\Psi(u)} - 1\right) \to "
    r"N\left(0, \frac{1}{\lambda^2} + \frac{1}{(c\kappa)^2}\right), \text{ at } \nu = 10^{14},\ u = 10^4",
    law=_normal(MEAN_CLAIM**-2 + MEAN_WAIT**-2),
    control=_normal(MEAN_CLAIM**-2),
    bias=1e-3,  # u/√ν
    title="The relative error for a large capital; the control leaves out the variance of the waits",
    source=paper.equation("2.4"),
)


def _without_profit() -> Iterator[Measurement]:
    for nu in (1e6, 1e8):
        yield Measurement({"nu": nu}, estimates(np.random.default_rng(0), nu, 5000, 1000, 10.5).min(), "=", 1)


certain_ruin = Observation(
    "ruin.estimator_variance.no_profit",
    _without_profit,
    reading=r"\hat{\Psi}(u) = 1 \text{ in 5000 samples each at } \nu = 10^6, 10^8, "
    r"\text{ with } \lambda = 1.05\, c\kappa",
    title="Without a net profit the estimate settles at 1",
    source=paper.at("Theorem", "(2.3)"),
)


def _quantile_plots() -> list[Panel]:
    normal = scipy.special.ndtri((np.arange(5000) + 0.5) / 5000)
    shown = np.unique(np.r_[0:25, 25:4975:25, 4975:5000])
    model = {"u": 1000, "mean_claim": MEAN_CLAIM, "rate": 1 / MEAN_WAIT, "premium": 1}
    panels = []
    for power in (4, 6, 8):
        sample = np.sort(estimates(np.random.default_rng(power), 10.0**power, 5000, 1000))
        line = numeric.ruin.exponential(**model) + normal * math.sqrt(
            numeric.ruin.estimator_variance(**model) / 10**power
        )
        curves = [
            Curve("5,000 estimates", normal[shown], sample[shown], "points"),
            Curve("limit law", normal[shown], line[shown], "dashed"),
        ]
        panels.append(
            Panel(
                curves, title=f"ν = {10**power:,}", x_label="normal quantile", y_label="estimate of Ψ(1000)"
            )
        )
    return panels


quantile_plots = Figure(
    "ruin.estimator_variance.quantile_plots",
    _quantile_plots,
    title="Normal Q-Q plots of the ruin estimator",
    source=paper.at("Figure 2"),
)
