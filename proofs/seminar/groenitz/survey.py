"""Warner's estimator, its variance, and the crosswise estimator."""

import sympy as sp

from derive import Formula, integer, real
from proofs.seminar.groenitz import paper

h = real("share", at_least=0, at_most=1, latex="h")
p = real("p", at_least=0, at_most=1)
pi = real("prevalence", at_least=0, at_most=1, latex=r"\pi")
n = integer("n", at_least=1)
informative = sp.Ne(p, sp.Rational(1, 2))

warner_estimate = Formula(
    "survey.warner_estimate",
    title="Warner's estimate of a sensitive trait's prevalence",
    symbol=r"\hat\pi",
    expr=(p - 1 + h) / (2 * p - 1),
    parameters=[h, p],
    given=[informative],
    source=paper.at("§2, Warner's model"),
    reference="numeric.reference.survey:warner_estimate",
    implementation="numeric.survey:warner_estimate",
)

warner_variance = Formula(
    "survey.warner_variance",
    title="The variance of Warner's estimate",
    symbol=r"\operatorname{Var}\hat\pi",
    expr=pi * (1 - pi) / n + p * (1 - p) / (n * (2 * p - 1) ** 2),
    parameters=[pi, p, n],
    given=[informative],
    source=paper.at("§2, Warner's model"),
    reference="numeric.reference.survey:warner_variance",
    implementation="numeric.survey:warner_variance",
    landmarks=[{"prevalence": "0.2", "p": "0.7", "n": 10}],
)

crosswise_estimate = Formula(
    "survey.crosswise_estimate",
    title="The estimate of the crosswise model, held to [0, 1]",
    symbol=r"\hat\pi",
    expr=sp.Min(1, sp.Max(0, (h - 1 + p) / (2 * p - 1), evaluate=False), evaluate=False),
    parameters=[h, p],
    given=[informative],
    source=paper.at("§2, the crosswise model"),
    reference="numeric.reference.survey:crosswise_estimate",
    implementation="numeric.survey:crosswise_estimate",
    landmarks=[{"share": share, "p": "0.7"} for share in ("0.1", "0.4", "0.9")],
)
