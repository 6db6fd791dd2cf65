"""The detector, and why its weighted supremum tends to that of a Wiener process."""

from collections.abc import Iterator

import numpy as np
import sympy as sp

import numeric
from derive import Family, Identity, PrintedValue, Simulation, define, integer, positive, real
from proofs.seminar.schmitz import paper
from proofs.seminar.schmitz.monitoring import by_eigenfunctions, by_reflections, c, cusum_false_alarm

m, k = integer("m", at_least=1), integer("k", at_least=1)
later = integer("l", at_least=k)
i = integer("i")
d, sigma = positive("d"), positive("sigma")
gamma = real("gamma", at_least=0, below=sp.Rational(1, 2))
slope = real("beta_0")
x = [positive(f"x_{n}") for n in range(1, 6)]
errors = [real(f"epsilon_{n}", latex=rf"\varepsilon_{n}") for n in range(1, 6)]
boundary = define("g_m^*", [k], sp.sqrt(m) * (1 + k / m) * (k / (m + k)) ** gamma)
null_limit = paper.at("§4, the null limit")
TRAINING = 500


def residuals(training: int) -> list[sp.Expr]:
    y = [value * slope + error for value, error in zip(x, errors, strict=True)]
    fitted = sum(x[n] * y[n] for n in range(training)) / sum(x[n] ** 2 for n in range(training))
    return [observed - value * fitted for observed, value in zip(y, x, strict=True)]


def normal_equations() -> Iterator[Identity]:
    for training in (2, 3, 4):
        yield Identity(f"m={training}", sum(x[n] * residuals(training)[n] for n in range(training)), 0)


def decompositions() -> Iterator[Identity]:
    for training in (1, 2, 3):
        past, new = range(training), range(training, 5)
        share = sum(x[n] ** 2 for n in new) / sum(x[n] ** 2 for n in past)
        noise = sum(x[n] * errors[n] for n in new) - share * sum(x[n] * errors[n] for n in past)
        yield Identity(f"m={training}", sum(x[n] * residuals(training)[n] for n in new), noise)


def covariance(first: sp.Expr, second: sp.Expr) -> sp.Expr:
    """Of Q(first) and Q(second), for first ≤ second, with every x² equal to d and the errors as in (6)."""
    return sp.Sum(d * sigma**2, (i, m + 1, m + first)) + first * second / m**2 * sp.Sum(
        d * sigma**2, (i, 1, m)
    )


def suprema(rng: np.random.Generator) -> np.ndarray:
    """Up to k = m, which is t = 1/2; by Brownian scaling, √2 brings that to t = 1."""
    signs = rng.choice([-1.0, 1.0], size=(3000, 2 * TRAINING + 1))
    # Neighbours share a scale, so the errors are uncorrelated but 1-dependent. Their variance is 1.
    scales = np.sqrt(1 + signs[:, :-1] / 2)
    noise = signs[:, 1:] * scales
    regressor = np.sqrt(2) * np.cos(np.arange(2 * TRAINING))
    detector = numeric.monitoring.cusum_detector(regressor, 3 * regressor + noise, TRAINING)
    return np.sqrt(2) * detector.max(axis=1)


the_detector = [
    Family(
        "monitoring.cusum.least_squares",
        normal_equations,
        title="The estimator (5) solves the normal equation",
        reading=r"\sum_{i=1}^m x_i \hat\varepsilon_i = 0, \quad m = 2, 3, 4",
        source=paper.equation("5"),
    ),
    Family(
        "monitoring.cusum.decomposition",
        decompositions,
        title="With no change, the detector does not depend on the slope",
        reading=r"\hat Q_m(k) = \sum_{i>m} x_i \varepsilon_i - \frac{\sum_{i>m} x_i^2}{\sum_{i \le m} x_i^2}"
        r" \sum_{i \le m} x_i \varepsilon_i, \quad m + k = 5,\ m = 1, 2, 3",
        source=paper.equation("4"),
    ),
    Identity(
        "monitoring.cusum.time_change",
        covariance(k, later) / (d * sigma**2 * boundary(k, gamma=0) * boundary(later, gamma=0)),
        k / (m + k),
        title="Over the boundary with γ = 0, the detector has a Wiener process's covariance at t = k/(m + k)",
        source=paper.at("(4)", "(11)", "§4, the null limit"),
        sampled=[m <= 50, later <= 50],
    ),
    Identity(
        "monitoring.cusum.weighted_variance",
        covariance(k, k) / (d * sigma**2 * boundary(k) ** 2),
        (k / (m + k)) ** (1 - 2 * gamma),
        title="Over the boundary (11), it has the variance of W(t)/t^γ, which vanishes at 0 as γ < 1/2",
        source=paper.at("(11)", "§4, the null limit"),
        sampled=[m <= 50, k <= 50],
    ),
]

the_limit_law = [
    Identity(
        "monitoring.cusum_false_alarm.two_series",
        by_eigenfunctions,
        by_reflections,
        title="The series from reflections and the series from the heat equation agree",
        source=null_limit,
        sampled=[c >= sp.Rational(1, 4), c <= 6],
    ),
    PrintedValue(
        "monitoring.cusum_false_alarm.five_percent",
        cusum_false_alarm(c="2.2414"),
        "0.0500",
        title="The critical constant 2.2414 gives a level of 5%",
        source=null_limit,
    ),
    Simulation(
        "monitoring.cusum_false_alarm.simulated",
        suprema,
        law=lambda level: 1 - numeric.monitoring.cusum_false_alarm(level),
        control=lambda level: 1 - numeric.monitoring.cusum_false_alarm(level / np.sqrt(2)),
        # A maximum over steps of 1/m or less in t falls short by at most 0.583 √(2/m) = 0.037 on this scale,
        # and the law's density stays below 1.
        bias=0.037,
        title="With dependent errors and a varying regressor the supremum has this law; "
        "the control doubles the variance",
        reading=r"\sqrt{2} \sup_{k \le m} \frac{|\hat Q_m(k)|}{\sqrt{d} \sigma g_m^*(k)} \sim"
        r" \sup_{0 < t \le 1} |W(t)|,"
        r" \quad m = 500,\ \gamma = 0",
        source=null_limit,
    ),
]
