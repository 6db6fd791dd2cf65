"""The Poisson count, the normal limit of a compound sum, and intervals for its mean."""

import math

import numpy as np
import scipy
from sympy import Derivative, Integral, Rational, Sum, exp, factorial, oo, pi, sqrt

import numeric
from derive import Expansion, Identity, Simulation, integer, limit, positive, real
from proofs.helmers_tarigan import paper
from proofs.helmers_tarigan.compound import edgeworth_cdf, m2, m3, nu, x
from proofs.helmers_tarigan.ruin import beta, lam

n = integer("n")
t = positive("t")
s = real("s")
count_pmf = exp(-beta * t) * (beta * t) ** n / factorial(n)

count_total = Identity(
    "poisson.count.total",
    Sum(count_pmf, (n, 0, oo)),
    1,
    title="The Poisson probabilities sum to 1",
    source=paper.equation("1.2"),
)

count_mean = Identity(
    "poisson.count.mean",
    Sum(n * count_pmf, (n, 0, oo)),
    beta * t,
    title="The expected number of claims",
    source=paper.equation("1.2"),
)

scaled = s / sqrt(2 * nu * lam**2)
normal_limit = Identity(
    "compound.normal_limit",
    limit(nu * (1 / (1 - lam * scaled) - 1) - nu * lam * scaled, nu, oo),
    s**2 / 2,
    title="For exponential claims, the standardised sum's cumulant function tends to the normal one",
    source=paper.equation("1.4"),
)

edgeworth_mean = Identity(
    "compound.edgeworth_cdf.mean",
    Integral(x * Derivative(edgeworth_cdf.expr, x), (x, -oo, oo)),
    -m3 / (2 * sqrt(nu) * m2 ** Rational(3, 2)),
    title="The expansion has the mean of a Studentized sum: minus half the skewness",
    source=paper.equation("1.6", "1.7"),
)

# With claims of size 1 and a whole ν, the Studentized sum is 0 exactly when N = ν.
atom = exp(-n) * n**n / factorial(n)
lattice_printed = Expansion(
    "compound.edgeworth_cdf.lattice_printed",
    atom,
    0,
    variable=n,
    to=oo,
    remainder=1 / sqrt(n),
    order="o",
    expected="refuted",
    title="As printed in our copy, with no condition on the claims and read as uniform in x, it would leave "
    "unit "
    "claims no atom of order 1/√ν",
    source=paper.equation("1.7"),
)

lattice = Expansion(
    "compound.edgeworth_cdf.lattice",
    atom,
    1 / sqrt(2 * pi * n),
    variable=n,
    to=oo,
    corrects=lattice_printed.id,
    title="The atom at 0 is of just that order, so the expansion needs claims that are not on a lattice",
    source=paper.equation("1.7"),
)


def _portfolios(rng: np.random.Generator, expected: int, draws: int) -> np.ndarray:
    """Rows of exponential claims with mean 1, padded with zeros."""
    counts = rng.poisson(expected, (draws, 1))
    return rng.exponential(size=(draws, counts.max())) * (np.arange(counts.max()) < counts)


def _standardised(rng: np.random.Generator, expected: float = 1e8) -> np.ndarray:
    return (rng.gamma(rng.poisson(expected, 100_000)) - expected) / math.sqrt(2 * expected)


def _studentized(rng: np.random.Generator) -> np.ndarray:
    batches = (_portfolios(rng, 50, 20_000) for _ in range(5))
    return np.concatenate([(claims.sum(axis=1) - 50) / np.linalg.norm(claims, axis=1) for claims in batches])


def _covered(rng: np.random.Generator) -> np.ndarray:
    low, high = numeric.compound.mean_interval(_portfolios(rng, 400, 10_000))
    return (low < 400) & (high > 400)


def _falls_short(rng: np.random.Generator) -> np.ndarray:
    batches = (_portfolios(rng, 100, 20_000) for _ in range(6))
    return np.concatenate(
        [numeric.compound.mean_interval(claims, edgeworth=True)[1] < 100 for claims in batches]
    )


# Each `bias` below is the order of the first term that the approximation leaves out.
normal_law = Simulation(
    "compound.normal_law",
    _standardised,
    reading=r"\frac{S_N - \nu\mu}{\sqrt{\nu\mu_2}} \to N(0, 1), \text{ at } \nu = 10^8 "
    r"\text{ with exponential claims}",
    law=lambda z: scipy.special.ndtr(z),
    control=lambda z: scipy.special.ndtr(z * math.sqrt(2)),
    bias=1e-4,
    title="The normal limit; the control has the claims' variance in place of their second moment",
    source=paper.equation("1.4"),
)

edgeworth_law = Simulation(
    "compound.edgeworth_cdf.law",
    _studentized,
    reading=r"P\left(\frac{S_N - \nu\mu}{\sqrt{\sum_i X_i^2}} \le x\right) \approx G_\nu(x), "
    r"\text{ at } \nu = 50",
    law=lambda z: numeric.compound.edgeworth_cdf(x=z, nu=50, m2=2, m3=6),
    control=lambda z: scipy.special.ndtr(z),
    bias=1 / 50,
    title="The expansion fits exponential claims; the control is the normal law",
    source=paper.equation("1.6", "1.7"),
)

coverage = Simulation(
    "compound.mean_interval.coverage",
    _covered,
    reading=r"P\left(|S_N - \nu\mu| < u_{0.025} \sqrt{\sum_i X_i^2}\right) \approx 0.95, "
    r"\text{ at } \nu = 400",
    law=0.95,
    control=0.90,
    bias=1 / 400,
    title="The normal interval covers the mean as often as it should",
    source=paper.equation("1.5"),
)

corrected_coverage = Simulation(
    "compound.mean_interval.edgeworth",
    _falls_short,
    reading=r"P(\text{the corrected interval ends below } \nu\mu) \approx 0.025, \text{ at } \nu = 100",
    law=0.025,
    control=0.043,
    bias=1 / 100,
    title="The corrected interval has the right upper tail; the control is the normal interval's, by the "
    "expansion",
    source=paper.equation("1.5", "1.7"),
)
