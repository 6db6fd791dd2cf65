"""An entry of the discount matrix Λ."""

import sympy as sp

from derive import Formula, real
from proofs.seminar.debicka import paper

years = real("years", at_least=0, latex=r"\tau")
delta = real("force", latex=r"\delta")
sigma = real("volatility", at_least=0, latex=r"\sigma")

discount = Formula(
    "reserves.discount",
    title="The expected discount factor, where interest accumulates as Y(t) = δt + σW(t)",
    symbol=r"E[\nu(t, t + \tau)]",
    expr=sp.exp(-(delta - sigma**2 / 2) * years),
    parameters=[years, delta, sigma],
    source=paper.at("The discount function"),
    reference="numeric.reference.reserves:discount",
    implementation="numeric.reserves:discount",
    landmarks=[{"years": 10, "force": "0.03", "volatility": "0.1"}],
)
