"""The factor model, and paired comparisons."""

import sympy as sp

from derive import Identity, NormalPDF, positive, real
from proofs.seminar.canal_ostasiewicz import paper

z, e, x, y, t = real("z"), real("epsilon", latex=r"\varepsilon"), real("x"), real("y"), real("t")
loadings = real("alpha_i"), real("alpha_j")
sigma = positive("sigma_j")
a, b = positive("a"), positive("b")
factors, pairs = paper.at("The factor model"), paper.at("Paired comparisons")


def normal_mean(value: sp.Expr, variable: sp.Symbol) -> sp.Expr:
    return sp.Integral(value * NormalPDF(variable), (variable, -sp.oo, sp.oo))


# Yᵢ and Yⱼ are independent and exponential, with the rates a and b.
density_i, tail_j = a * sp.exp(-a * x), sp.exp(-b * x)
difference_positive = sp.Integral(a * b / (a + b) * sp.exp(-a * t), (t, 0, sp.oo))

claims = [
    Identity(
        "rasch.factor.covariance",
        normal_mean(loadings[0] * z * (loadings[1] * z + sigma * e), z),
        loadings[0] * loadings[1],
        title="In the factor model, two responses covary by the product of their loadings, "
        "whatever the noise",
        source=factors,
    ),
    Identity(
        "rasch.pairs.difference_density",
        sp.Integral(a * sp.exp(-a * (y + t)) * b * sp.exp(-b * y), (y, 0, sp.oo)),
        a * b / (a + b) * sp.exp(-a * t),
        given=[t > 0],
        title="The density of Yᵢ - Yⱼ above 0, for exponential responses with the rates a and b",
        source=pairs,
    ),
    Identity(
        "rasch.pairs.predominance_printed",
        sp.Integral(density_i * tail_j, (x, 0, sp.oo)),
        difference_positive,
        title="P(Yᵢ < Yⱼ) = P(Yᵢ - Yⱼ > 0), as printed in our copy (here for exponential responses)",
        source=pairs,
        expected="refuted",
    ),
    Identity(
        "rasch.pairs.predominance",
        sp.Integral(density_i * (1 - tail_j), (x, 0, sp.oo)),
        difference_positive,
        title="P(Yᵢ > Yⱼ) = P(Yᵢ - Yⱼ > 0) (here for exponential responses)",
        source=pairs,
        corrects="rasch.pairs.predominance_printed",
    ),
]
