"""E[1/N̄] for a Poisson count N̄ that is known to be positive."""

from sympy import Ei, EulerGamma, Sum, exp, factorial, log

from derive import Formula, integer, positive
from proofs.helmers_tarigan import paper

nu = positive("nu")
terms = integer("terms", at_least=1, latex="m")
k = integer("k")

inverse_moment = Formula(
    "poisson.inverse_moment",
    title="The inverse moment of a zero-truncated Poisson count",
    symbol=r"\mathrm{E}[1/\bar{N}]",
    expr=(Ei(nu) - EulerGamma - log(nu)) / (exp(nu) - 1),
    parameters=[nu],
    source=paper.equation("2.2"),
    reference="numeric.reference.poisson:inverse_moment",
    implementation="numeric.poisson:inverse_moment",
    reference_sampled=[nu <= 1000],
    landmarks=[{"nu": "1e-15"}, {"nu": 710}, *({"nu": value} for value in range(20, 70, 5))],
)

inverse_moment_series = Formula(
    "poisson.inverse_moment_series",
    title="The first terms of its asymptotic series",
    symbol=r"s_m(\nu)",
    expr=Sum(factorial(k - 1) / nu**k, (k, 1, terms)),
    parameters=[nu, terms],
    source=paper.equation("2.2"),
    reference="numeric.reference.poisson:inverse_moment_series",
    implementation="numeric.poisson:inverse_moment_series",
    limits=[terms <= 100_000],
    sampled=[terms <= 200],
    landmarks=[{"nu": 10, "terms": 4}, {"nu": 150, "terms": 400}],
)
