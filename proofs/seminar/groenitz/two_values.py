"""Warner's model and the crosswise model, for a trait with two values."""

import sympy as sp

from derive import Identity, Inequality, define, integer
from proofs.seminar.groenitz.survey import (
    crosswise_estimate,
    informative,
    n,
    p,
    pi,
    warner_estimate,
    warner_variance,
)

j, month = integer("j"), integer("month", latex="i")
x = integer("x")
half = sp.Rational(1, 2)
warner, crosswise = warner_estimate.source, crosswise_estimate.source
yes = define(r"P(\text{yes})", [], p * pi + (1 - p) * (1 - pi))()


def sample_mean(value: sp.Expr) -> sp.Expr:
    """The expectation over the binomial number j of those who say yes."""
    return sp.Sum(value * sp.binomial(n, j) * yes**j * (1 - yes) ** (n - j), (j, 0, n))


def two_valued(value: sp.Expr, second: sp.Expr) -> sp.Expr:
    """The probability of the value 1 or 2, where 2 has the probability `second`."""
    return second ** (value - 1) * (1 - second) ** (2 - value)


warners_model = [
    Identity(
        "survey.warner_estimate.inverts",
        warner_estimate(share=yes),
        pi,
        given=[informative],
        title="At the true probability of a yes, the estimate is the prevalence",
        source=warner,
    ),
    Identity(
        "survey.warner_estimate.unbiased",
        sample_mean(warner_estimate(share=j / n)),
        pi,
        given=[informative],
        title="Warner's estimate is unbiased for every sample size",
        source=warner,
        sampled=[n <= 30],
    ),
    Identity(
        "survey.warner_variance.definition",
        sample_mean((warner_estimate(share=j / n) - pi) ** 2),
        warner_variance.expr,
        given=[informative],
        title="The variance, as a sum over the binomial law of the answers",
        source=warner,
        sampled=[n <= 30],
    ),
    Inequality(
        "survey.warner_variance.price_of_privacy",
        warner_variance.expr,
        ">",
        pi * (1 - pi) / n,
        given=[informative, p > 0, p < 1],
        title="Any real randomization has a greater variance than asking directly",
        source=warner,
    ),
    Inequality(
        "survey.warner_estimate.leaves_range",
        warner_estimate(share=0),
        "<",
        0,
        given=[p > half, p < 1],
        title="The estimate can leave [0, 1]: it is negative if nobody says yes",
        source=warner,
    ),
    Identity(
        "survey.warner_estimate.uninformative",
        sp.Subs(sp.Derivative(yes, pi), p, half),
        0,
        title="At p = 1/2 the answers do not depend on the prevalence",
        source=warner,
    ),
]

the_crosswise_model = [
    Identity(
        "survey.crosswise_estimate.birthdays_printed",
        sp.Sum(sp.Rational(1, 12), (month, 8, 9)),
        sp.Rational(5, 12),
        title="August to September is 5/12 of the months, as printed in our copy",
        source=crosswise,
        expected="refuted",
    ),
    Identity(
        "survey.crosswise_estimate.birthdays",
        sp.Sum(sp.Rational(1, 12), (month, 8, 9)),
        sp.Rational(2, 12),
        title="August to September is 2/12 of the months; 5/12 would be August to December",
        source=crosswise,
        corrects="survey.crosswise_estimate.birthdays_printed",
    ),
    Identity(
        "survey.crosswise_estimate.answer",
        sp.Sum(two_valued(x, pi) * two_valued(x, p), (x, 1, 2)),
        p * pi + (1 - pi) * (1 - p),
        title="The first answer is given when X and W agree, with the probability of Warner's yes",
        source=crosswise,
    ),
    Inequality(
        "survey.crosswise_estimate.closer",
        (crosswise_estimate.expr - pi) ** 2,
        "<=",
        (warner_estimate.expr - pi) ** 2,
        given=[informative],
        title="Holding the estimate to [0, 1] never moves it away from the truth",
        source=crosswise,
    ),
    Inequality(
        "survey.crosswise_estimate.biased",
        yes * crosswise_estimate(share=1) + (1 - yes) * crosswise_estimate(share=0),
        ">",
        pi,
        given=[p > half, p < 1, pi < half],
        title="It does cost unbiasedness: from one answer, a rare trait is overestimated",
        source=crosswise,
    ),
]
