"""The Edgeworth expansion of a Studentized compound Poisson sum."""

from sympy import Rational, sqrt

from derive import Formula, NormalCDF, NormalPDF, positive, real
from proofs.helmers_tarigan import paper

x = real("x")
nu = positive("nu")
m2 = positive("m2", latex=r"\mu_2")
m3 = real("m3", latex=r"\mu_3")

edgeworth_cdf = Formula(
    "compound.edgeworth_cdf",
    title="The Edgeworth approximation to the law of a Studentized compound sum",
    symbol=r"G_\nu(x)",
    expr=NormalCDF(x) + m3 / (6 * sqrt(nu) * m2 ** Rational(3, 2)) * (2 * x**2 + 1) * NormalPDF(x),
    parameters=[x, nu, m2, m3],
    source=paper.equation("1.7"),
    reference="numeric.reference.compound:edgeworth_cdf",
    implementation="numeric.compound:edgeworth_cdf",
    landmarks=[{"x": "-1.645", "nu": 50, "m2": 2, "m3": 6}, {"x": -37, "nu": 50, "m2": 2, "m3": 6}],
)
