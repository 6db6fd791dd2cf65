"""Monotonicity, local independence and unidimensionality, and what follows from them."""

from collections.abc import Callable, Iterator, Sequence
from itertools import combinations_with_replacement, product

import sympy as sp

from derive import Family, Identity, Inequality, define, positive, real
from proofs.seminar.canal_ostasiewicz import paper
from proofs.seminar.canal_ostasiewicz.rasch import alpha, probability, z

difficulties = [real(f"alpha_{j}") for j in range(1, 5)]
eta = positive("eta", below=1)
low = real("z_0")
high = real("z_1", above=low)
endorsed = define(r"\pi_j", [z], probability.expr)(z)
model, association = probability.source, paper.at("Consequence 3")

# The chances of endorsing two items, in the lower and the upper of two latent classes.
lower = [real(f"a_{j}", at_least=0, latex=rf"\pi_{j}(0)") for j in (1, 2)]
upper = [real(f"b_{j}", at_least=a, at_most=1, latex=rf"\pi_{j}(1)") for j, a in enumerate(lower, start=1)]

Score = Callable[[int, int], int]
NONDECREASING: dict[str, Score] = {"Y1": lambda a, b: a, "Y2": lambda a, b: b, "min": min, "max": max}


def pattern_chance(pattern: Sequence[int], chances: Sequence[sp.Expr]) -> sp.Expr:
    """(LI)."""
    return sp.prod(chance if said else 1 - chance for said, chance in zip(pattern, chances, strict=True))


def covariance(first: Score, second: Score, classes: Sequence[tuple[sp.Expr, Sequence[sp.Expr]]]) -> sp.Expr:
    """Of two functions of two items, where each latent class has a weight and its items' chances."""

    def mean(score: Score) -> sp.Expr:
        patterns = product((0, 1), repeat=2)
        return sum(
            score(*y) * weight * pattern_chance(y, chances) for y in patterns for weight, chances in classes
        )

    return mean(lambda a, b: first(a, b) * second(a, b)) - mean(first) * mean(second)


def item_covariance(*classes: tuple[sp.Expr, Sequence[sp.Expr]]) -> sp.Expr:
    return covariance(NONDECREASING["Y1"], NONDECREASING["Y2"], classes)


def rasch_items(*traits: sp.Expr) -> list[sp.Expr]:
    """The chance of each item in turn, at the trait that it depends on."""
    return [
        probability(z=trait, difficulty=level) for trait, level in zip(traits, difficulties, strict=False)
    ]


def conditional_likelihoods() -> Iterator[Identity]:
    for items in (2, 3, 4):
        chances = rasch_items(*[z] * items)
        for total in range(1, items):
            patterns = [y for y in product((1, 0), repeat=items) if sum(y) == total]
            joint = [pattern_chance(y, chances) for y in patterns]
            easiness = [
                sp.prod(sp.exp(-level) ** said for said, level in zip(y, difficulties, strict=False))
                for y in patterns
            ]
            yield Identity(f"p={items}, r={total}", joint[0] / sum(joint), easiness[0] / sum(easiness))


def associations() -> Iterator[Inequality]:
    """Every nondecreasing function of two items is a constant plus a nonnegative mixture of these four."""
    for first, second in combinations_with_replacement(NONDECREASING, 2):
        value = covariance(NONDECREASING[first], NONDECREASING[second], [(1 - eta, lower), (eta, upper)])
        yield Inequality(f"{first}, {second}", value, ">=", 0)


the_rasch_model = [
    Inequality(
        "rasch.probability.monotone",
        sp.Derivative(endorsed, z),
        ">",
        0,
        title="The Rasch model satisfies (M)",
        source=paper.at("The Rasch model", "(M)"),
    ),
    Identity(
        "rasch.probability.log_odds",
        sp.log(endorsed / (1 - endorsed)),
        z - alpha,
        title="The log-odds are the trait less the difficulty",
        source=model,
        sampled=[sp.Abs(z - alpha) <= 1000],
    ),
    Identity(
        "rasch.probability.information",
        sp.Derivative(endorsed, z),
        endorsed * (1 - endorsed),
        title="The slope is the variance of the response",
        source=model,
    ),
    Family(
        "rasch.probability.conditional_likelihood",
        conditional_likelihoods,
        title="Given the number of endorsed items, the likelihood is free of z",
        reading=r"P(Y = y \mid \textstyle\sum_j Y_j = r, Z = z) = e^{-y \cdot \alpha} / \sum_{|x|"
        r" = r} e^{-x \cdot \alpha}"
        r" \text{ for the first } r \text{ of } p = 2, 3, 4 \text{ items}",
        source=paper.at("Conditional maximum likelihood"),
    ),
]

consequences = [
    Identity(
        "rasch.association.conditional",
        item_covariance((sp.S.One, lower)),
        0,
        given=[chance <= 1 for chance in lower],
        title="Under (LI), two items are uncorrelated given the trait",
        source=paper.at("(LI)", "Consequence 4"),
    ),
    Identity(
        "rasch.association.two_classes",
        item_covariance((1 - eta, lower), (eta, upper)),
        eta * (1 - eta) * (upper[0] - lower[0]) * (upper[1] - lower[1]),
        title="With two latent classes, the covariance of two items is a product of their rises",
        source=paper.at("Consequence 3", "Two latent classes"),
    ),
    Inequality(
        "rasch.association.printed",
        item_covariance((1 - eta, [lower[0], upper[1]]), (eta, [upper[0], lower[1]])),
        ">=",
        0,
        title="(LI) and (M) alone make items covary positively, as printed in our copy (here d = 2, "
        "Z₂ = -Z₁)",
        source=association,
        expected="refuted",
    ),
    Family(
        "rasch.association.unidimensional",
        associations,
        title="With (U) as well, nondecreasing functions of the items covary positively",
        reading=r"\operatorname{Cov}(g_1(Y), g_2(Y)) \ge 0 \text{ for two items, two latent classes and all"
        r" nondecreasing } g_1, g_2",
        source=association,
        corrects="rasch.association.printed",
    ),
    Inequality(
        "rasch.association.rasch_items",
        (rasch_items(high)[0] - rasch_items(low)[0])
        * (rasch_items(high, high)[1] - rasch_items(low, low)[1]),
        ">",
        0,
        title="Two Rasch items rise together; half the mean of this product is their "
        "covariance under any law of Z",
        source=association,
    ),
]
