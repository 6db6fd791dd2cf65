"""Ruin with geometric claims, for independent, Clayton and Markov indicators."""

import sympy as sp

from derive import Formula, define, integer, positive, real
from proofs.seminar.heilpern import paper

R = sp.Rational
u = integer("u", at_least=0)
q = positive("q", below=1)
beta = real("beta", at_least=0, below=1)
alpha = positive("alpha")
pi = real("correlation", at_least=0, at_most=1, latex=r"\pi")
theta = positive("theta")
p = 1 - q
m = 1 / (1 - beta)
net_profit = q + beta < 1
EXAMPLE = {"q": R("0.3"), "beta": R("0.5")}

independent = beta ** (u + 1) / (1 - beta) * q / (1 - q) ** (u + 1)

geometric_ruin = Formula(
    "discrete.geometric_ruin",
    title="The probability of ruin with independent indicators and geometric claims",
    symbol=r"\psi_I(u)",
    expr=sp.Piecewise((independent, net_profit), (1, True)),
    parameters=[u, q, beta],
    source=paper.at("§1, independent indicators", "§3, geometric claims"),
    reference="numeric.reference.discrete:geometric_ruin",
    implementation="numeric.discrete:geometric_ruin",
    reference_sampled=[u <= 40],
    landmarks=[{"u": 5, **EXAMPLE}, {"u": 3, "q": "0.6", "beta": "0.5"}],
)

generator = define("g", [q], (q**-alpha - 1) / alpha)
claim_probability = define("q_\\alpha", [theta], sp.exp(-theta * generator(q)))
frailty_density = define(
    r"f_\Theta",
    [theta],
    theta ** (1 / alpha - 1) * sp.exp(-theta / alpha) / (sp.gamma(1 / alpha) * alpha ** (1 / alpha)),
)
frailty_cdf = define(r"F_\Theta", [theta], sp.lowergamma(1 / alpha, theta / alpha) / sp.gamma(1 / alpha))
theta_0 = define(r"\theta_0", [], -sp.log(1 - beta) / generator(q))()

mixed = (
    beta ** (u + 1)
    / (1 - beta)
    * sp.Integral(
        claim_probability(theta) / (1 - claim_probability(theta)) ** (u + 1) * frailty_density(theta),
        (theta, theta_0, sp.oo),
    )
)
# Certified quadrature is quick only where the integrand has no extreme scale.
MODERATE = [u <= 30, q >= R(1, 20), q <= R(19, 20), beta >= R(1, 20), alpha >= R(1, 10), alpha <= 5]

clayton_ruin = Formula(
    "discrete.clayton_ruin",
    title="The probability of ruin with Clayton indicators and geometric claims",
    symbol=r"\psi_\alpha(u)",
    expr=sp.Piecewise((mixed + frailty_cdf(theta_0), beta > 0), (0, True)),
    parameters=[u, q, beta, alpha],
    source=paper.at("§3, the mixture", "§3, geometric claims"),
    reference="numeric.reference.discrete:clayton_ruin",
    implementation="numeric.discrete:clayton_ruin",
    sampled=MODERATE,
    landmarks=[
        {"u": 5, "alpha": 2, **EXAMPLE},
        {"u": 2, "q": "0.3", "beta": 0, "alpha": 1},
        {"u": 1000, "alpha": 100, **EXAMPLE},
        {"u": 5, "alpha": "0.04", **EXAMPLE},
    ],
)

# The summary leaves the Markov case to a recursion. This is its bounded solution, proved in markov.py.
decay = define("r", [], beta / ((1 - pi) * p + pi * beta))()

markov_ruin = Formula(
    "discrete.markov_ruin",
    title="The probability of ruin with Markov indicators and geometric claims",
    symbol=r"\psi_\pi(u)",
    expr=sp.Piecewise(
        (0, sp.Eq(beta, 0)), (q, sp.Eq(pi, 1)), (q * m * decay ** (u + 1), net_profit), (1, True)
    ),
    parameters=[u, q, beta, pi],
    source=paper.at("§4, the probability of ruin", "§2, strict dependence"),
    reference="numeric.reference.discrete:markov_ruin",
    implementation="numeric.discrete:markov_ruin",
    reference_sampled=[u <= 40],
    landmarks=[
        {"u": 5, "correlation": "0.4", **EXAMPLE},
        {"u": 150, "correlation": "0.2", **EXAMPLE},
        {"u": 5, "correlation": 1, **EXAMPLE},
        {"u": 3, "q": "0.6", "beta": "0.5", "correlation": "0.4"},
    ],
)
