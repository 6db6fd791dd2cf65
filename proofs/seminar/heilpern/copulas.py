"""Indicators with an Archimedean copula, and Clayton's in particular."""

from collections.abc import Iterator, Sequence

import numpy as np
import scipy
import sympy as sp

import numeric
from derive import Family, Identity, Inequality, Measurement, Observation, limit, positive, real
from proofs.seminar.heilpern import paper
from proofs.seminar.heilpern.discrete import (
    EXAMPLE,
    MODERATE,
    alpha,
    beta,
    claim_probability,
    clayton_ruin,
    frailty_cdf,
    frailty_density,
    generator,
    m,
    q,
    theta,
    theta_0,
)

s = real("s", at_least=0)
t = positive("t", below=1)
v = [positive(f"u_{i}", at_most=1) for i in range(1, 5)]
risky = beta > 0
mixture, ends, family = (
    paper.at("§3, the mixture"),
    paper.at("§3, ψ(0) and ψ(∞)"),
    paper.at("§3, Clayton's family"),
)
moderate_alpha = MODERATE[-2:]


def printed_copula(*margins: sp.Expr) -> sp.Expr:
    return sum(margin**-alpha for margin in margins) ** (-1 / alpha)


def copula(*margins: sp.Expr) -> sp.Expr:
    return (sum(margin**-alpha for margin in margins) - len(margins) + 1) ** (-1 / alpha)


def inverse_generator(value: sp.Expr) -> sp.Expr:
    return (1 + alpha * value) ** (-1 / alpha)


def frailty_mean(value: sp.Expr, low: sp.Expr = 0, high: sp.Expr = sp.oo) -> sp.Expr:
    return sp.Integral(value * frailty_density(theta), (theta, low, high))


def generated_copulas() -> Iterator[Identity]:
    for n in (2, 3, 4):
        yield Identity(f"n={n}", inverse_generator(sum(map(generator, v[:n]))), copula(*v[:n]))


def reversed_order() -> Iterator[Inequality]:
    weak, strong = sp.Rational("0.1"), 4
    yield Inequality(
        "u=0", clayton_ruin(u=0, alpha=weak, **EXAMPLE), ">", clayton_ruin(u=0, alpha=strong, **EXAMPLE)
    )
    yield Inequality(
        "u=5", clayton_ruin(u=5, alpha=weak, **EXAMPLE), "<", clayton_ruin(u=5, alpha=strong, **EXAMPLE)
    )


def _compared(capitals: Sequence[int], alpha: float, expected: np.ndarray) -> Iterator[Measurement]:
    values = numeric.discrete.clayton_ruin(capitals, 0.3, 0.5, alpha)
    for capital, value, want in zip(capitals, values, expected, strict=True):
        # Each limit is approached at the rate α, 1/α or 1/u, which is 1e-12 here.
        yield Measurement({"u": capital, "alpha": alpha}, value, "=", want, tolerance=1e-10)


def extreme_dependence() -> Iterator[Measurement]:
    capitals = [0, 1, 5, 20]
    yield from _compared(capitals, 1e-12, numeric.discrete.geometric_ruin(capitals, 0.3, 0.5))
    yield from _compared(capitals, 1e12, numeric.discrete.markov_ruin(capitals, 0.3, 0.5, 1))


def large_capital() -> Iterator[Measurement]:
    for value in (0.1, 1, 2, 4):
        threshold = value * 0.3**value * np.log(2) / (1 - 0.3**value)
        yield from _compared([10**12], value, scipy.special.gammainc(1 / value, [threshold / value]))


the_copula = [
    Identity(
        "discrete.clayton.margin_printed",
        printed_copula(v[0], sp.S.One),
        v[0],
        title="Clayton's copula as printed in our copy has uniform margins",
        source=family,
        expected="refuted",
    ),
    Identity(
        "discrete.clayton.margin",
        copula(v[0], sp.S.One),
        v[0],
        title="With - n + 1 inside the bracket, the margins are uniform",
        source=family,
        corrects="discrete.clayton.margin_printed",
    ),
    Family(
        "discrete.clayton.generated",
        generated_copulas,
        title="The generator gives the corrected copula",
        reading=r"g^{-1}\left(\sum_{i=1}^n g(u_i)\right)"
        r" = \left(\sum_{i=1}^n u_i^{-\alpha} - n + 1\right)^{-1/\alpha},"
        r" \quad n = 2, 3, 4",
        source=family,
    ),
    Identity(
        "discrete.clayton.inverse_generator",
        generator(inverse_generator(s)),
        s,
        title="The inverse of the generator",
        source=family,
    ),
    Identity(
        "discrete.clayton.laplace_transform",
        frailty_mean(sp.exp(-s * theta)),
        inverse_generator(s),
        title="The inverse generator is the Laplace transform of the gamma law with shape 1/α and scale α",
        source=family,
        sampled=moderate_alpha,
    ),
    Identity(
        "discrete.clayton.kendall",
        1 + 4 * sp.Integral(generator(t) / sp.Derivative(generator(t), t), (t, 0, 1)),
        alpha / (alpha + 2),
        title="Kendall's τ, from the generator",
        source=family,
        sampled=moderate_alpha,
    ),
    Identity(
        "discrete.clayton.independent_limit",
        limit(copula(v[0], v[1]), alpha, 0, "+"),
        v[0] * v[1],
        title="As α tends to 0 the indicators become independent",
        source=paper.at("§3, Clayton's family", "Example"),
    ),
]

the_mixture = [
    Identity(
        "discrete.clayton_ruin.claim_probability",
        frailty_mean(claim_probability(theta)),
        q,
        title="The conditional probability of a claim averages to q",
        source=mixture,
        sampled=moderate_alpha,
    ),
    Identity(
        "discrete.clayton_ruin.threshold",
        claim_probability(theta_0) * m,
        1,
        given=[risky],
        title="At θ₀ the expected claim of a period equals its premium",
        source=paper.at("§3, the mixture", "§3, geometric claims"),
    ),
    Inequality(
        "discrete.clayton_ruin.certain_below_threshold",
        claim_probability(theta) * m,
        ">",
        1,
        given=[risky, theta < theta_0],
        title="Below θ₀ the expected claim exceeds the premium, so ruin is certain",
        source=mixture,
    ),
    Identity(
        "discrete.clayton_ruin.clayton_threshold",
        theta_0,
        alpha * q**alpha * sp.log(m) / (1 - q**alpha),
        title="The threshold for Clayton's family",
        source=family,
    ),
    Identity(
        "discrete.clayton_ruin.certain_part",
        frailty_mean(1, 0, theta),
        frailty_cdf(theta),
        title="The distribution function of Θ, which at θ₀ is the part of ψ where ruin is certain",
        source=mixture,
        sampled=moderate_alpha,
    ),
    Observation(
        "discrete.clayton_ruin.at_infinity",
        large_capital,
        title="No capital removes the ruin that is certain given Θ",
        reading=r"\psi_\alpha(10^{12}) = F_\Theta(\theta_\alpha), \quad q = 0.3,\ \beta = 0.5,\ \alpha"
        r" = 0.1, 1, 2, 4",
        source=ends,
    ),
    Observation(
        "discrete.clayton_ruin.extremes",
        extreme_dependence,
        title="The curves for α = 0 and α = ∞ are those of independence and strict dependence",
        reading=r"\psi_{10^{-12}}(u) = \psi_I(u),\ \psi_{10^{12}}(u) = \psi_c(u), \quad q = 0.3,\ \beta"
        r" = 0.5,"
        r"\ u = 0, 1, 5, 20",
        source=paper.at("Example"),
    ),
    Family(
        "discrete.clayton_ruin.no_order",
        reversed_order,
        title="More dependence lowers the probability of ruin at one capital and raises it at another",
        reading=r"\psi_{0.1}(0) > \psi_4(0) \text{ and } \psi_{0.1}(5) < \psi_4(5), \quad q"
        r" = 0.3,\ \beta = 0.5",
        source=paper.at("Example", "Fig. 1"),
    ),
]
