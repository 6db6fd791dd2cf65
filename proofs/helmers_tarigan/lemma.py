"""The Lemma: a sample wrongly suggests that there is no net profit with exponentially small probability."""

import itertools
import math
from collections.abc import Iterator

import numpy as np
import scipy
from sympy import Integral, Sum, ceiling, exp, factorial, floor, gamma, lowergamma, oo, sqrt

from derive import (
    Derivation,
    Expansion,
    Identity,
    Inequality,
    Measurement,
    Observation,
    Simulation,
    Step,
    define,
    integer,
    positive,
    real,
)
from proofs.helmers_tarigan import paper
from proofs.helmers_tarigan.poisson import nu
from proofs.helmers_tarigan.ruin import lam

m = integer("m", at_least=2)
n = integer("n")
x = real("x")
a = positive("a")
epsilon = positive("epsilon")
density = exp(-x / lam) / lam
above_mean = Integral((x - lam) ** m * density, (x, lam, oo))

bernstein = Derivation(
    "ruin.exponential.bernstein",
    Integral((lam - x) ** m * density, (x, 0, lam)) + above_mean,
    [
        Step(
            Integral((lam - x) ** m / lam, (x, 0, lam)) + above_mean,
            "the density is at most 1/λ",
            relation="<=",
        ),
        Step(lam**m * (1 / (m + 1) + factorial(m) * exp(-1)), "integrate"),
        Step(factorial(m) * lam**m, "the bound with K = λ and R² = 2λ²", relation="<="),
    ],
    symbol=r"\mathrm{E}|X - \lambda|^m",
    sampled=[m <= 40],
    title="Exponential claims meet Bernstein's condition",
    source=paper.at("(2.5)", "Lemma"),
)

pareto = [
    Identity(
        f"ruin.pareto.{name}",
        Integral(2 * x**power / (1 + x) ** 3, (x, 0, oo)),
        value,
        title=title,
        source=paper.equation("2.5"),
    )
    for name, power, value, title in [
        ("mean", 1, 1, "The Pareto law of the example has a mean"),
        ("second_moment", 2, oo, "It has no second moment, so it fails Bernstein's condition"),
    ]
]

truncation = 1 - exp(-nu)
mean = define(r"\bar{\nu}", [], nu / truncation)()
first_above = define("n_{+}", [], ceiling(mean + epsilon * sqrt(mean)))()
few = Sum(exp(-nu) * nu**n / factorial(n), (n, 1, floor(mean - epsilon * sqrt(mean))))
many = lowergamma(first_above, nu) / gamma(first_above)
bound = 2 / truncation * exp(-(epsilon**2) / (2 + epsilon / sqrt(nu)))

tail_bound = Inequality(
    "poisson.tail_bound",
    (few + many) / truncation,
    "<=",
    bound,
    sampled=[nu <= 500, epsilon <= 1000],
    search_only=True,
    title="The exponential bound on both tails of a zero-truncated Poisson count",
    source=paper.equation("2.9"),
)

tail_rate = Expansion(
    "poisson.tail_rate",
    bound.subs(epsilon, a * sqrt(nu)),
    0,
    variable=nu,
    to=oo,
    remainder=exp(-(a**2) / (2 + a) * nu),
    title="With ε = a√ν that bound falls at the rate d = a²/(2 + a)",
    source=paper.equation("2.10"),
)

LOAD = 0.7
"""λ/(cκ) in the checks below."""


def _by_count(expected: float) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """n, P(N̄ = n), and the chance that n claims exceed the income up to the last of n uniform times."""
    counts, income = np.arange(1.0, 3 * expected + 40), expected / LOAD
    special = scipy.special
    log_moment = special.gammaln(2 * counts) - special.gammaln(counts) - counts * math.log(income)
    exceeds = special.gammaincc(counts, income) + np.exp(log_moment) * special.gammainc(2 * counts, income)
    return counts, scipy.stats.poisson.pmf(counts, expected) / -math.expm1(-expected), exceeds


def _no_profit_chance(expected: float) -> float:
    _, weights, exceeds = _by_count(expected)
    return float(weights @ exceeds)


def _no_profit_seen(rng: np.random.Generator) -> np.ndarray:
    """From the process itself: waits with mean 1, in a window of length 10."""
    arrivals = rng.exponential(size=(100_000, 40)).cumsum(axis=1)
    seen = arrivals <= 10
    claims = LOAD * (rng.exponential(size=seen.shape) * seen).sum(axis=1)
    return (claims >= (arrivals * seen).max(axis=1))[seen[:, 0]] - _no_profit_chance(10)


conditioning = Simulation(
    "ruin.estimator_variance.conditioning",
    _no_profit_seen,
    reading=r"P(\hat{\lambda} \ge c\hat{\kappa}) - \sum_{n \ge 1} P\left(\sum_{i=1}^n X_i \ge "
    r"cTU_{n:n}\right) P(\bar{N} = n) = 0, \text{ at } \nu = 10",
    law=0.0,
    control=0.02,
    title="Conditioning on the number of claims; the control is off by 0.02",
    source=paper.equation("2.7"),
)


def _splits() -> Iterator[Measurement]:
    for expected, width in itertools.product((2, 10, 50), (0.1, 1, 3)):
        counts, weights, exceeds = _by_count(expected)
        centre = weights @ counts
        near = np.abs(counts - centre) < width * math.sqrt(centre)
        split = exceeds[near].sum() + weights[~near].sum()
        yield Measurement({"nu": expected, "epsilon": width}, weights @ exceeds, "<=", split)


split_sum = Observation(
    "ruin.estimator_variance.split_sum",
    _splits,
    reading=r"P(\hat{\lambda} \ge c\hat{\kappa}) \le \sum_{n \in I} P\left(\sum_{i=1}^n X_i \ge "
    r"cTU_{n:n}\right) + \sum_{n \notin I} P(\bar{N} = n)",
    title="The sum split at counts far from their mean",
    source=paper.equation("2.8"),
)


def _decay() -> Iterator[Measurement]:
    # Chernoff's bound on P(total claims ≥ cT) has this rate.
    rate = (1 / math.sqrt(LOAD) - 1) ** 2
    for expected in (5, 10, 20, 40, 80):
        yield Measurement({"nu": expected}, _no_profit_chance(expected), "<=", math.exp(-rate * expected))


exponential_decay = Observation(
    "ruin.estimator_variance.exponential_decay",
    _decay,
    reading=r"P(\hat{\lambda} \ge c\hat{\kappa}) \le e^{-d_1 \nu},\ d_1 = (\sqrt{c\kappa/\lambda} - 1)^2, "
    r"\text{ for } \lambda = 0.7\, c\kappa,\ 5 \le \nu \le 80",
    title="For exponential claims the chance falls exponentially",
    source=paper.at("(2.6)", "Lemma"),
)
