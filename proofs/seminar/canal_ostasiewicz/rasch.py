"""The Rasch model."""

import sympy as sp

from derive import Formula, real
from proofs.seminar.canal_ostasiewicz import paper

z = real("z")
alpha = real("difficulty", latex=r"\alpha_j")

probability = Formula(
    "rasch.probability",
    title="The probability that a respondent with the trait z endorses an item",
    symbol=r"\pi_j(z)",
    expr=sp.exp(z - alpha) / (1 + sp.exp(z - alpha)),
    parameters=[z, alpha],
    source=paper.at("The Rasch model"),
    reference="numeric.reference.rasch:probability",
    implementation="numeric.rasch:probability",
    landmarks=[{"z": 1, "difficulty": "0.25"}, {"z": 800, "difficulty": 0}, {"z": -700, "difficulty": 0}],
)
