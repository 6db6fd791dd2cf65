"""The response rate within a class of incentives."""

import sympy as sp

from derive import Formula, NormalCDF, NormalPDF, real
from proofs.seminar.westphal import paper

low = real("low", latex=r"\underline{z}")
high = real("high", above=low, latex=r"\bar{z}")
z = real("z")
# Certified quadrature is quick only where the integrand has no extreme scale.
MODERATE = [low >= -60, high <= 60]
class_mass = sp.Integral(NormalPDF(z), (z, low, high))

response_rate = Formula(
    "mnar.response_rate",
    title="The expected share of respondents among those with an incentive in a given class",
    symbol=r"P(U > 0 \mid \underline{z} \le Z \le \bar{z})",
    expr=sp.Integral(NormalCDF(z / sp.sqrt(2)) * NormalPDF(z), (z, low, high)) / class_mass,
    parameters=[low, high],
    source=paper.equation("3"),
    reference="numeric.reference.mnar:response_rate",
    implementation="numeric.mnar:response_rate",
    sampled=MODERATE,
    landmarks=[{"low": 0, "high": 1}, {"low": -54, "high": -53}, {"low": 1, "high": "1.000000000001"}],
)
