"""Thresholds that keep λ finite: for large claims, and in Sections 4 and 5 for small values."""

import math
from typing import Any

from sympy import Sum, binomial, exp, factorial, gamma, log, lowergamma, oo, sqrt

import numeric
from derive import Expansion, Family, Identity, Simulation, limit, positive
from proofs.boutsikas_koutras import paper
from proofs.boutsikas_koutras.scan import (
    a,
    clump_rate,
    drawdown_rate,
    drawdown_survival,
    k,
    m,
    r,
    theta,
    u,
    x,
)

n = positive("n")
y = positive("y")
c = positive("c")
beta = positive("beta")
SMALL = [k <= 5, a <= 5]

_pareto_threshold = c * beta ** (-1 / (a * r)) * n ** (1 / (a * r))
pareto = Identity(
    "scan.clump_rate.pareto",
    limit(clump_rate(n=n, p=(c / _pareto_threshold) ** a), n, oo),
    binomial(k - 1, r - 1) * beta,
    title="The thresholds for Pareto claims give λ a positive limit",
    source=paper.at("Section 3"),
    sampled=SMALL,
)

_weibull_threshold = (log(n / beta + sqrt(n)) / r) ** (1 / a) / theta
weibull = Identity(
    "scan.clump_rate.weibull",
    limit(clump_rate(n=n, p=exp(-((theta * _weibull_threshold) ** a))), n, oo),
    binomial(k - 1, r - 1) * beta,
    title="So do the thresholds for Weibull claims, here with √n for the o(n)",
    source=paper.at("Section 3"),
    sampled=SMALL,
)


def _weibull_cdf(y: Any) -> Any:
    return 1 - exp(-((theta * y) ** a))


# Each law's distribution function, and its (θy)^a.
_NEAR_ZERO = {
    "exponential": (1 - exp(-theta * y), theta * y),
    "Weibull": (_weibull_cdf(y), (theta * y) ** a),
    "gamma of shape 3": (lowergamma(3, c * y) / gamma(3), (c * y) ** 3 / 6),
}
sixteen = Family(
    "scan.drawdown_survival.examples",
    lambda: (Expansion(law, *sides, variable=y, to=0, side="+") for law, sides in _NEAR_ZERO.items()),
    title="The exponential, Weibull and gamma laws behave as (16) asks",
    reading=r"P(Y \le y) \sim (\theta y)^a \text{ as } y \to 0:"
    r"\quad \text{exponential, Weibull, and gamma of shape 3}",
    source=paper.equation("16"),
    sampled=SMALL,
)

drawdown = [
    Identity(
        "scan.drawdown_survival.rate",
        limit(clump_rate(n=n, p=(theta * u) ** a * n ** (-1 / r) + c * n ** (-2 / r)), n, oo),
        drawdown_rate,
        given=[u > 0],
        title="The λ of Theorem 4, here with c/n^(2/r) for the remainder in E(X_j)",
        source=paper.at("Theorem 4"),
        sampled=SMALL,
    ),
    Identity(
        "scan.drawdown_survival.weibull",
        drawdown_survival(m=1),
        exp(-drawdown_rate),
        title="For m = 1 the limit is a Weibull law",
        source=paper.equation("21"),
        sampled=SMALL,
    ),
    Family(
        "scan.drawdown_survival.runs",
        lambda: (
            Identity(
                f"m={m}",
                drawdown_survival(m=m, r=k),
                exp(-((theta * u) ** (a * k)))
                * Sum(((theta * u) ** (a * k)) ** x / factorial(x), (x, 0, m - 1)),
            )
            for m in range(2, 5)
        ),
        title="For r = k the limit is a Poisson sum",
        reading=r"H(m - 1; k, k, \theta, a, u) = e^{-(\theta u)^{ak}} \sum_{x=0}^{m-1}"
        r"\frac{((\theta u)^{ak})^x}{x!}, \quad m = 2, 3, 4",
        source=paper.at("(19)", "Section 4"),
        sampled=SMALL,
    ),
    Identity(
        "scan.drawdown_survival.erlang",
        exp(-y) * Sum(y**x / factorial(x), (x, 0, m - 1)),
        1 - lowergamma(m, y) / factorial(m - 1),
        title="That Poisson sum is the tail of an Erlang law, at y = (θu)^(ar)",
        source=paper.at("Section 4"),
        sampled=[m <= 20, y <= 100],
    ),
]

normalisation = [
    Identity(
        "scan.drawdown_survival.normalisation_printed",
        limit(n * _weibull_cdf(n ** (1 / (r * a)) * u) ** r, n, oo),
        (theta * u) ** (a * r),
        given=[u > 0],
        title="a_n = n^(1/(ra)) keeps n pʳ finite for Weibull lifetimes, as printed in our copy",
        source=paper.at("Section 5"),
        expected="refuted",
        sampled=SMALL,
    ),
    Identity(
        "scan.drawdown_survival.normalisation",
        limit(n * _weibull_cdf(n ** (-1 / (r * a)) * u) ** r, n, oo),
        (theta * u) ** (a * r),
        given=[u > 0],
        title="The scale is a_n = n^(−1/(ra))",
        source=paper.at("Section 5"),
        corrects="scan.drawdown_survival.normalisation_printed",
        sampled=SMALL,
    ),
]


def _lowest_thresholds(rng: Any) -> Any:
    """√n Y⁽ⁿ⁾ for uniform values, k = 3, r = 2 and m = 2. A window of three fills at its median."""
    days = 2000
    values = rng.random((2500, days), dtype="float32")
    first, second, third = values[:, :-2], values[:, 1:-1], values[:, 2:]
    medians = first.clip(second.clip(max=third), second.clip(min=third))
    medians.partition(1)
    return medians[:, 1] * math.sqrt(days)


theorem_four = Simulation(
    "scan.drawdown_survival.simulation",
    _lowest_thresholds,
    law=lambda u: 1 - numeric.scan.drawdown_survival(u, m=2, k=3, r=2, theta=1, a=1),
    control=lambda u: 1 - numeric.scan.drawdown_survival(u, m=2, k=3, r=2, theta=math.sqrt(1 / 2), a=1),
    bias=0.02,
    title="Theorem 4 for 2,000 uniform values; the control leaves C(k − 1, r − 1) out of λ",
    reading=r"P(Y^{(n)} > n^{-1/(ra)} u) \to H(m - 1; k, r, \theta, a, u),"
    r"\quad k = 3,\ r = m = 2,\ \theta = a = 1",
    source=paper.at("(19)", "(20)", "Theorem 4"),
)
