"""Three classes of business under five sources of claims, reduced to one classical model."""

from collections.abc import Iterator, Sequence

import sympy as sp

from derive import Derivation, Family, Identity, KnownSeries, Step, integer, positive, real
from proofs.seminar.iwanicka import paper

t = positive("t")
s = real("s")
n = integer("n")
rates = [positive(f"lambda_{j}") for j in range(1, 6)]
z = [real(f"z_{i}") for i in range(1, 4)]

# The classes, counted from 0, in which each of M₁, …, M₅ causes a claim.
HITS = [(0,), (1,), (2,), (0, 1), (1, 2)]
PRINTED_HITS = [(), (0, 1), (2,), (0, 1), (1, 2)]

Moments = Sequence[sp.Expr]
"""E[X⁰], E[X¹], E[X²], E[X³]."""


def event_transform(marks: Sequence[sp.Expr], hits: Sequence[Sequence[int]] = HITS) -> sp.Expr:
    """The transform of the new claim X′, where `marks` are those of the three classes' claims."""
    return sum(rate * sp.prod(marks[i] for i in hit) for rate, hit in zip(rates, hits, strict=True)) / sum(
        rates
    )


def event_moment(order: int, intensities: Sequence[sp.Expr], classes: Sequence[Moments]) -> sp.Expr:
    """E[X′^order]."""
    first, second, third = classes

    def of_sum(one: Moments, other: Moments) -> sp.Expr:
        return sum(sp.binomial(order, j) * one[j] * other[order - j] for j in range(order + 1))

    by_source = [first[order], second[order], third[order], of_sum(first, second), of_sum(second, third)]
    return sum(rate * value for rate, value in zip(intensities, by_source, strict=True)) / sum(intensities)


def shared_claims(hits: Sequence[Sequence[int]]) -> sp.Expr:
    """Cov(N₁(t), N₂(t)), from the logarithm of the claim numbers' generating function."""
    return sp.Derivative(sum(rates) * t * (event_transform(z, hits) - 1), z[0], z[1])


def moments_of_the_new_claim() -> Iterator[Identity]:
    classes = [[sp.S.One, *(positive(f"mu_{i}{k}") for k in (1, 2, 3))] for i in (1, 2, 3)]
    transforms = [sum(value * s**k / sp.factorial(k) for k, value in enumerate(row)) for row in classes]
    for order in (1, 2, 3):
        derivative = sp.diff(event_transform(transforms), s, order).subs(s, 0)
        yield Identity(f"k={order}", derivative, event_moment(order, rates, classes))


by_source = [(rate * t, sp.prod(z[i] for i in hit)) for rate, hit in zip(rates, HITS, strict=True)]
means = [positive(f"mu_{i}") for i in (1, 2, 3)]

reduction = Derivation(
    "devylder.common_shock.reduction",
    sp.prod(
        sp.exp(-mean) * sp.Sum((mean * mark) ** n / sp.factorial(n), (n, 0, sp.oo))
        for mean, mark in by_source
    ),
    [
        Step(
            sp.prod(sp.exp(mean * (mark - 1)) for mean, mark in by_source),
            "each source is an independent Poisson count of the claims that it causes",
            rule=KnownSeries("exponential"),
        ),
        Step(
            sp.exp(sum(rates) * t * (event_transform(z) - 1)),
            "this is one Poisson process with the total intensity, and the mixture as its claim",
        ),
    ],
    symbol=r"E\left[z_1^{N_1(t)} z_2^{N_2(t)} z_3^{N_3(t)}\right]",
    title="The common-shock model is a classical one: put each class's claim transform for its z",
    source=paper.at("(1)", "The classical model"),
)

claims = [
    Family(
        "devylder.common_shock.moments",
        moments_of_the_new_claim,
        title="The first three moments of the new claim, from its transform",
        reading=r"\lambda E[X'^k] = \sum_{i=1}^3 \lambda_i E[X_i^k] + \lambda_4 E[(X_1 + X_2)^k]"
        r" + \lambda_5 E[(X_2 + X_3)^k], \quad k = 1, 2, 3",
        source=paper.at("The classical model"),
    ),
    Identity(
        "devylder.common_shock.mean",
        sum(rates) * event_moment(1, rates, [[1, mean] for mean in means]),
        (rates[0] + rates[3]) * means[0]
        + (rates[1] + rates[3] + rates[4]) * means[1]
        + (rates[2] + rates[4]) * means[2],
        title="The classical model has the expected claims of the three classes together",
        source=paper.at("(1)", "The classical model"),
    ),
    Identity(
        "devylder.common_shock.counts_printed",
        shared_claims(PRINTED_HITS),
        rates[3] * t,
        title="With N₁ = M₂ + M₄ as printed in our copy, classes 1 and 2 covary through M₄ alone",
        source=paper.at("The claim numbers"),
        expected="refuted",
    ),
    Identity(
        "devylder.common_shock.counts",
        shared_claims(HITS),
        rates[3] * t,
        title="With N₁ = M₁ + M₄, classes 1 and 2 covary through M₄ alone",
        source=paper.at("The claim numbers"),
        corrects="devylder.common_shock.counts_printed",
    ),
]
