"""De Vylder's approximation and its three parameters."""

import sympy as sp

from derive import Formula, define, positive, real
from proofs.seminar.iwanicka import paper

u = real("u", at_least=0)
lam = positive("rate", latex=r"\lambda")
theta = positive("loading", latex=r"\theta")
m1, m2, m3 = (positive(f"m{k}", latex=f"m_{k}") for k in (1, 2, 3))
source = paper.at("De Vylder's approximation")

claim_rate = Formula(
    "devylder.claim_rate",
    title="The rate of the exponential claims in De Vylder's model",
    symbol=r"\bar\beta",
    expr=3 * m2 / m3,
    parameters=[m2, m3],
    source=source,
    reference="numeric.reference.devylder:claim_rate",
    implementation="numeric.devylder:claim_rate",
)

intensity = Formula(
    "devylder.intensity",
    title="The Poisson intensity in De Vylder's model",
    symbol=r"\bar\lambda",
    expr=9 * lam * m2**3 / (2 * m3**2),
    parameters=[lam, m2, m3],
    source=source,
    reference="numeric.reference.devylder:intensity",
    implementation="numeric.devylder:intensity",
)

loading = Formula(
    "devylder.loading",
    title="The safety loading in De Vylder's model",
    symbol=r"\bar\theta",
    expr=2 * m1 * m3 / (3 * m2**2) * theta,
    parameters=[theta, m1, m2, m3],
    source=source,
    reference="numeric.reference.devylder:loading",
    implementation="numeric.devylder:loading",
)

beta_bar = define(r"\bar\beta", [], claim_rate.expr)()
lambda_bar = define(r"\bar\lambda", [], intensity.expr)()
theta_bar = define(r"\bar\theta", [], loading.expr)()

ruin = Formula(
    "devylder.ruin",
    title="De Vylder's approximation to the probability of ruin",
    symbol=r"\Psi(u)",
    expr=1 / (1 + theta_bar) * sp.exp(-theta_bar * beta_bar * u / (1 + theta_bar)),
    parameters=[u, theta, m1, m2, m3],
    source=source,
    reference="numeric.reference.devylder:ruin",
    implementation="numeric.devylder:ruin",
    landmarks=[{"u": 10, "loading": "0.2", "m1": 2, "m2": 7, "m3": 40}],
)
