"""From the general formula (1.11) to (1.10)."""

from sympy import Derivative, Integral, Sum, exp, factorial, oo

from derive import (
    Derivation,
    Identity,
    Inequality,
    KnownSeries,
    PrintedValue,
    Step,
    Swap,
    integer,
    limit,
    real,
)
from proofs.helmers_tarigan import paper
from proofs.helmers_tarigan.ruin import beta, c, exponential, figure_2, lam, net_profit, psi, u

r = integer("r", at_least=1)
y = real("y")
load = lam * beta / c
decay = 1 / lam - beta / c
claim_density = exp(-y / lam) / lam
gamma_density = claim_density * (y / lam) ** (r - 1) / factorial(r - 1)

ladder_height = Identity(
    "ruin.exponential.ladder_height",
    Integral(exp(-y / lam), (y, 0, u)) / lam,
    1 - exp(-u / lam),
    title="The integrated tail G of an exponential law is that law again",
    source=paper.equation("1.11"),
)

convolution = Identity(
    "ruin.exponential.convolution",
    Integral(gamma_density * exp(-(u - y) / lam) / lam, (y, 0, u)),
    exp(-u / lam) / lam * (u / lam) ** r / factorial(r),
    title="The convolution powers of G are gamma laws: the step from r to r + 1",
    source=paper.equation("1.11"),
)

derivation = Derivation(
    "ruin.exponential.derivation",
    (1 - load) * Sum(load**r * (1 - Integral(gamma_density, (y, 0, u))), (r, 1, oo)),
    [
        Step(
            (1 - load) * Sum(load**r * Integral(gamma_density, (y, u, oo)), (r, 1, oo)),
            "a gamma density integrates to 1",
        ),
        Step(
            (1 - load) * Integral(Sum(load**r * gamma_density, (r, 1, oo)), (y, u, oo)),
            "the terms are positive, so sum and integral may be swapped",
            rule=Swap(),
        ),
        Step(
            (1 - load)
            * Integral(
                beta / c * exp(-y / lam) * Sum((y * beta / c) ** (r - 1) / factorial(r - 1), (r, 1, oo)),
                (y, u, oo),
            ),
            "take out what does not depend on r",
        ),
        Step(
            (1 - load) * Integral(beta / c * exp(-y / lam) * exp(y * beta / c), (y, u, oo)),
            "the exponential series",
            rule=KnownSeries("exponential"),
        ),
        Step((1 - load) * beta / c / decay * exp(-u * decay), "integrate; the net profit makes it converge"),
        Step(psi, "cancel"),
    ],
    symbol=r"\Psi(u)",
    given=[net_profit],
    # Under a light load the series inside the integrals end early, so the cross-check is quick.
    landmarks=[{"u": 3, "mean_claim": 2, "rate": "1/4", "premium": 5}],
    title="The general formula for exponential claims",
    source=paper.equation("1.11", "1.10"),
)

ruin_equation = Identity(
    "ruin.exponential.equation",
    c * Derivative(psi, u),
    beta
    * (psi - Integral(psi.subs(u, u - y) * claim_density, (y, 0, u)) - Integral(claim_density, (y, u, oo))),
    given=[net_profit],
    title="It solves the integro-differential equation of ruin",
    source=paper.equation("1.9", "1.10"),
)

vanishes = Identity(
    "ruin.exponential.vanishes",
    limit(psi, u, oo),
    0,
    given=[net_profit],
    title="It tends to 0 with the capital, which singles it out among the solutions",
    source=paper.equation("1.10"),
)

at_most_one = Inequality(
    "ruin.exponential.at_most_one",
    exponential.expr,
    "<=",
    1,
    title="It is a probability, on both branches",
    source=paper.equation("1.10"),
)

printed = PrintedValue(
    "ruin.exponential.printed",
    exponential(**figure_2),
    "0.00492",
    title="The probability of ruin in the simulation study",
    source=paper.at("Figure 2"),
)
