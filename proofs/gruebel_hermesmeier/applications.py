"""Section 4: ruin as a compound geometric tail, and the mean function of the Sparre Andersen model."""

import math
from collections.abc import Iterator

import scipy
from sympy import Expr, Integral, Rational, Sum, exp, factorial, oo

import numeric
from derive import Identity, Measurement, Observation, integer, positive, real
from proofs.gruebel_hermesmeier import paper
from proofs.gruebel_hermesmeier.ruin import hyperexponential, u

theta, mean, beta = positive("theta"), positive("m_C"), positive("beta")
s = positive("s", below=1)
t = real("t", at_least=0)
j, k = integer("j"), integer("k")
y = real("y")
rho = theta / (1 + theta)

no_capital = Identity(
    "ruin.compound_geometric.no_capital",
    Sum((1 - rho) ** k * rho, (k, 1, oo)),
    1 / (1 + theta),
    title="With no capital, ruin depends on the loading alone",
    source=paper.equation("4.1"),
)

# k exponential ladder heights exceed u if a Poisson count is j < k, so the weights are summed over k > j.
exponential_claims = Identity(
    "ruin.compound_geometric.exponential",
    Sum(
        exp(-u / mean) * (u / mean) ** j / factorial(j) * Sum((1 - rho) ** k * rho, (k, j + 1, oo)),
        (j, 0, oo),
    ),
    exp(-rho * u / mean) / (1 + theta),
    title="For exponential claims the series sums to the known formula",
    source=paper.equation("4.1"),
)


def two_phases(capital: Expr) -> Expr:
    return (24 * exp(-capital) + exp(-6 * capital)) / 35


half = Rational(1, 2)
claim_tail = (exp(-3 * y) + exp(-7 * y)) / 2

example = Identity(
    "ruin.hyperexponential.two_phases",
    hyperexponential(weights=[half, half], claim_rates=[3, 7], rate=3, premium=1),
    two_phases(u),
    title="Claim rates 3 and 7, evenly mixed, give the roots 1 and 6",
    source=paper.equation("4.1"),
)

renewal_equation = Identity(
    "ruin.hyperexponential.renewal_equation",
    two_phases(u),
    3 * Integral(claim_tail, (y, u, oo)) + 3 * Integral(two_phases(u - y) * claim_tail, (y, 0, u)),
    title="That solves the renewal equation whose solution the series is",
    source=paper.equation("4.1"),
)


def renewals(time: Expr) -> Expr:
    """The expected number of claims, for waits that are Erlang with two phases."""
    return beta * time / 2 - (1 - exp(-2 * beta * time)) / 4


renewal_mean = Identity(
    "ruin.renewal.mean",
    renewals(t),
    Integral((1 + renewals(t - y)) * beta**2 * y * exp(-beta * y), (y, 0, t)),
    title="The mean number of claims with Erlang waits solves the renewal equation",
    source=paper.at("Section 4"),
)

tilted_wait = (1 - s) * exp(-theta) / (1 - s * exp(-theta))
tilted_renewal = Identity(
    "ruin.renewal.tilted",
    Sum(tilted_wait**k, (k, 0, oo)),
    1 + Sum((1 - s) * exp(-theta * j), (j, 1, oo)),
    title="For geometric waits the tilted renewal sequence is summable, though the sequence itself is not",
    source=paper.at("Section 4"),
)


def _bracketed(at: float, lower: float, true: float, upper: float) -> Iterator[Measurement]:
    yield Measurement({"at": at}, lower, "<=", true)
    yield Measurement({"at": at}, true, "<=", upper)


def _ruin_bounds() -> Iterator[Measurement]:
    for capital in (1, 5, 20):
        bounds = numeric.ruin.probability(capital, scipy.stats.expon(), rate=1, premium=1.25, tolerance=1e-4)
        yield from _bracketed(capital, bounds.lower, 0.8 * math.exp(-capital / 5), bounds.upper)


def _mean_bounds() -> Iterator[Measurement]:
    for time in (1, 5):
        waits, claims = scipy.stats.gamma(2), scipy.stats.expon(scale=3)
        bounds = numeric.ruin.sparre_andersen_mean(time, waits, claims, tolerance=1e-3)
        yield from _bracketed(time, bounds.lower, 3 * float(renewals(time).subs(beta, 1)), bounds.upper)


by_transform = [
    Observation(
        "ruin.compound_geometric.by_transform",
        _ruin_bounds,
        reading=r"\psi_{-}(u) \le 0.8\, e^{-u/5} \le \psi_{+}(u) "
        r"\text{ for exponential claims and } \theta = 1/4",
        title="Rounding the ladder heights down and up brackets the probability of ruin",
        source=paper.equation("4.1"),
    ),
    Observation(
        "ruin.renewal.by_transform",
        _mean_bounds,
        reading=r"m_{-}(t) \le \mathrm{E} S_t \le m_{+}(t) \text{ for Erlang waits}",
        title="The tilted renewal sequence brackets the Sparre Andersen mean function",
        source=paper.at("Section 4"),
    ),
]
