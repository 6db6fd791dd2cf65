"""The Gaussian exponential approximation: what its parameters match."""

import sympy as sp

from derive import Identity, Inequality, NormalCDF, NormalPDF, positive, real
from proofs.seminar.nikodem import paper
from proofs.seminar.nikodem.stoploss import eta, gaussian_part, mean, mean_excess

s = real("s", at_least=0)
alpha = positive("alpha", below=1)
premium = gaussian_part(s, alpha, eta)
# Twice the integral of a stop-loss premium is E[S²], so this is 1 + v².
second_moment = 2 / mean**2 * sp.Integral(premium, (s, 0, sp.oo))
form, equation = paper.at("The Gaussian exponential approximation"), paper.at("The equation for η")

claims = [
    Identity(
        "stoploss.gaussian_exponential.no_claim",
        1 + sp.Subs(sp.Derivative(premium, s), s, 0),
        1 - alpha,
        title="Its law has the mass 1 - α at 0, which for α = 1 - exp(-λ) is the chance of no claim",
        source=form,
    ),
    Identity(
        "stoploss.gaussian_exponential.mean_excess",
        -premium / sp.Derivative(premium, s),
        mean_excess(s, alpha, eta),
        title="The mean excess m(s), with which the exponential part joins on at the same slope",
        source=form,
    ),
    Inequality(
        "stoploss.gaussian_exponential.convex",
        sp.Derivative(premium, s, 2),
        ">=",
        0,
        given=[eta >= 1],
        title="For η ≥ 1 it is convex, as the premium of a true law is",
        source=form,
    ),
    Identity(
        "stoploss.gaussian_exponential.variance_printed",
        second_moment,
        2 * eta / alpha * NormalCDF(eta) / NormalPDF(eta),
        title="The equation for η matches the variance with Φ(η), as printed in our copy",
        source=equation,
        expected="refuted",
    ),
    Identity(
        "stoploss.gaussian_exponential.variance",
        second_moment,
        2 * eta / alpha * (1 - NormalCDF(eta)) / NormalPDF(eta),
        title="The equation for η matches the variance with 1 - Φ(η)",
        source=equation,
        corrects="stoploss.gaussian_exponential.variance_printed",
    ),
]
