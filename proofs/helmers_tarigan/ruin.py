"""The probability of ruin with exponential claims, and the variance of its estimator."""

from sympy import Piecewise, exp

from derive import Formula, positive, real
from proofs.helmers_tarigan import paper

u = real("u", at_least=0)
lam = positive("mean_claim", latex=r"\lambda")
beta = positive("rate", latex=r"\beta")
c = positive("premium", latex="c")

net_profit = lam * beta < c
psi = lam * beta / c * exp(-u * (1 / lam - beta / c))
figure_2 = {"u": 1000, "mean_claim": "9.5", "rate": "0.1", "premium": 1}

exponential = Formula(
    "ruin.exponential",
    title="The probability of ruin with exponential claims",
    symbol=r"\Psi(u)",
    expr=Piecewise((psi, net_profit), (1, True)),
    parameters=[u, lam, beta, c],
    source=paper.equation("1.10"),
    reference="numeric.reference.ruin:exponential",
    implementation="numeric.ruin:exponential",
    reference_sampled=[u <= 1000 * lam],
    landmarks=[figure_2],
)

estimator_variance = Formula(
    "ruin.estimator_variance",
    title="The asymptotic variance of the estimated probability of ruin",
    symbol=r"\tau^2",
    expr=psi**2 * ((1 + u / lam) ** 2 + (1 + u * beta / c) ** 2),
    parameters=[u, lam, beta, c],
    given=[net_profit],
    source=paper.at("Theorem"),
    reference="numeric.reference.ruin:estimator_variance",
    implementation="numeric.ruin:estimator_variance",
    reference_sampled=[u <= 200 * lam],
    landmarks=[figure_2],
)
