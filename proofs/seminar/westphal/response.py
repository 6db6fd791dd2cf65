"""Who answers, what they report, and what the response rates reveal about the incomes of the rest."""

import math
from collections.abc import Iterator

import numpy as np
import scipy
import sympy as sp

import numeric
from derive import (
    Family,
    Identity,
    Inequality,
    Measurement,
    NormalCDF,
    NormalPDF,
    Observation,
    Simulation,
    define,
    positive,
    real,
)
from proofs.seminar.westphal import paper
from proofs.seminar.westphal.mnar import MODERATE, class_mass, high, low, response_rate, z

u, y = real("u"), real("y")
a = positive("a")
mu, sigma = real("mu"), positive("sigma")
first = real("z_1")
second = real("z_2", above=first)
root2 = sp.sqrt(2)
findings, recovery = paper.at("§2, the findings"), paper.at("§3, recovering the parameters")

joint = define("f_{U,Z}", [u, z], NormalPDF((u - z) / root2) / root2 * NormalPDF(z))
answering = sp.Integral(joint(u, z), (u, 0, sp.oo))
reported_mean = -NormalPDF(z / root2) / (root2 * NormalCDF(z / root2))
EDGES = np.array([-8, -1, -0.3, 0.3, 1, 8])


def probit(incentive: sp.Expr) -> sp.Expr:
    """Φ⁻¹ of the response rate at one incentive, where Y has the mean μ and the deviation σ."""
    return (incentive - mu) / sp.sqrt(1 + sigma**2)


def recovered_from_two_rates() -> Iterator[Identity]:
    spread = (second - first) / (probit(second) - probit(first))
    yield Identity("mean", first - spread * probit(first), mu)
    yield Identity("variance", spread**2 - 1, sigma**2)


def recovered_from_classes() -> Iterator[Measurement]:
    for mean, sd in ((0, 1), (0.7, 2), (-1.2, 0.4)):
        # The rates come from the bivariate normal law of (-U, Z), not from the function that is fitted.
        law = scipy.stats.multivariate_normal([mean, 0], [[2 + sd**2, -1], [-1, 1]])
        rates = np.diff(law.cdf([[0, edge] for edge in EDGES])) / np.diff(scipy.special.ndtr(EDGES))
        fitted = numeric.mnar.income_parameters(EDGES[:-1], EDGES[1:], rates)
        for name, value, truth in zip(("mean", "sd"), fitted, (mean, sd), strict=True):
            yield Measurement({"mu": mean, "sigma": sd, "parameter": name}, value, "=", truth, tolerance=1e-9)


def answers(rng: np.random.Generator) -> np.ndarray:
    income, incentive, noise = rng.standard_normal((3, 300_000))
    return (incentive - income + noise > 0)[(incentive >= 0) & (incentive <= 1)].astype(float)


the_rate = [
    Identity(
        "mnar.joint_density",
        sp.Integral(NormalPDF(y) * NormalPDF(u - z + y), (y, -sp.oo, sp.oo)) * NormalPDF(z),
        joint(u, z),
        title="The joint density of the utility and the incentive, with the income integrated out",
        source=paper.equation("1"),
    ),
    Identity(
        "mnar.conditional_density",
        sp.Integral(joint(u, z), (u, -sp.oo, sp.oo)),
        NormalPDF(z),
        title="The joint density has the incentive's as its margin, so (2) is a density",
        source=paper.equation("2"),
    ),
    Identity(
        "mnar.response_rate.at_one_incentive",
        answering,
        NormalCDF(z / root2) * NormalPDF(z),
        title="At the incentive z, the share Φ(z/√2) answers; this turns (3) into a single integral",
        source=paper.equation("3"),
    ),
    Identity(
        "mnar.response_rate.label_printed",
        sp.Integral(joint(u, z), (z, low, high)) / class_mass,
        response_rate.expr,
        title="The left side of (3) is the conditional density at u, as printed in our copy",
        source=paper.equation("3"),
        expected="refuted",
        sampled=MODERATE,
    ),
    Identity(
        "mnar.response_rate.label",
        sp.Integral(answering, (z, low, high)) / class_mass,
        response_rate.expr,
        title="The left side of (3) is the conditional probability that U > 0",
        source=paper.equation("3"),
        corrects="mnar.response_rate.label_printed",
        sampled=MODERATE,
    ),
    Identity(
        "mnar.response_rate.symmetric_class",
        response_rate(low=-a, high=a),
        sp.Rational(1, 2),
        title="In a class that is symmetric about 0, half answer",
        source=paper.equation("3"),
        sampled=[a <= 12],
    ),
    Simulation(
        "mnar.response_rate.simulated",
        answers,
        law=numeric.mnar.response_rate(0, 1),
        # With no noise E, the rate would be the mean of Φ(Z) over the class.
        control=(1 + math.erf(math.sqrt(0.5)) / 2) / 2,
        title="Simulated people answer at that rate; the control leaves out the noise E",
        reading=r"P(Z - Y + E > 0 \mid 0 \le Z \le 1) \text{ is the value of (3)}",
        source=paper.at("(3)", "§2, the findings"),
    ),
]

what_is_observed = [
    Inequality(
        "mnar.findings.income_deters",
        sp.Derivative(NormalCDF(z - y), y),
        "<",
        0,
        title="The chance of an answer, Φ(z - y), falls with the income",
        source=findings,
    ),
    Identity(
        "mnar.findings.reported_income",
        sp.Integral(y * NormalPDF(y) * NormalCDF(z - y), (y, -sp.oo, sp.oo)) / NormalCDF(z / root2),
        reported_mean,
        title="The mean reported income at the incentive z, which is below the true mean 0",
        source=findings,
        sampled=[z >= -8, z <= 8],
    ),
    Inequality(
        "mnar.findings.incentive_raises_reports",
        sp.Derivative(reported_mean, z),
        ">",
        0,
        title="Reported incomes rise with the incentive, though the two are independent",
        source=findings,
    ),
    Family(
        "mnar.recovery.two_rates",
        recovered_from_two_rates,
        title="The response rates at two incentives fix the mean and variance of a normal income",
        reading=r"s = \frac{z_2 - z_1}{\Phi^{-1}(r_2) - \Phi^{-1}(r_1)},\ \mu = z_1 - s \Phi^{-1}(r_1),"
        r"\ \sigma^2 = s^2 - 1",
        source=recovery,
    ),
    Observation(
        "mnar.recovery.classes",
        recovered_from_classes,
        title="Least squares on the rates of five classes finds the income's parameters",
        reading=r"(\hat\mu, \hat\sigma) = (\mu, \sigma) \text{ for } (0, 1), (0.7, 2), (-1.2, 0.4)",
        source=recovery,
    ),
]
