"""The probabilities of a total of claims on 0, 1, 2, …, for three laws of their number."""

from sympy import Eq, Min, Piecewise, Sum, binomial, exp

from derive import Formula, define, integer, positive, real, vector
from proofs.gruebel_hermesmeier import paper

n = integer("n", at_least=0)
a = vector("severity", at_least=0, total=1, latex="a")
alpha = real("rate", at_least=0, latex=r"\alpha")
trials = integer("trials", at_least=0, latex="K")
chance = real("p", at_least=0, at_most=1)
size = positive("size", latex="r")
p = positive("p", at_most=1)
k, m = integer("k"), integer("m")

claims = (m, 1, Min(n, a.size - 1))

poisson = define(
    "b_{#1}",
    [n],
    lambda b: Piecewise(
        (exp(-alpha * (1 - a[0])), Eq(n, 0)), (alpha / n * Sum(m * a[m] * b(n - m), claims), True)
    ),
)

poisson_pmf = Formula(
    "compound.poisson_pmf",
    title="The compound Poisson probabilities, by Panjer's recursion",
    symbol="P(S = n)",
    expr=poisson(n),
    parameters=[n, alpha, a],
    source=paper.equation("2.1"),
    reference="numeric.reference.compound:poisson_pmf",
    implementation="numeric.compound:poisson_pmf",
    limits=[n <= 100_000],
    sampled=[n <= 150],
    reference_sampled=[n <= 25],
    landmarks=[
        {"n": 745, "rate": 745, "severity": [0, 1]},
        {"n": 746, "rate": 746, "severity": [0, 1]},
        {"n": 1500, "rate": 1000, "severity": [0, 0.5, 0.5]},
        {"n": 1000, "rate": 1000, "severity": [0, 0.5, 0.5]},
    ],
)

# For a binomial count Panjer's recursion cancels, and cannot start if p = 1 and a₀ = 0, so this is a sum.
positive_claims = define(
    "c_{#1,#2}",
    [n, k],
    lambda c: Piecewise(
        (1, Eq(n, 0) & Eq(k, 0)), (0, Eq(k, 0) | (n < k)), (Sum(a[m] * c(n - m, k - 1), claims), True)
    ),
)

binomial_pmf = Formula(
    "compound.binomial_pmf",
    title="The compound binomial probabilities, by the number of claims above 0",
    symbol="P(S = n)",
    expr=Sum(
        binomial(trials, k)
        * chance**k
        * (1 - chance + chance * a[0]) ** (trials - k)
        * positive_claims(n, k),
        (k, 0, Min(n, trials)),
    ),
    parameters=[n, trials, chance, a],
    source=paper.equation("1.1"),
    reference="numeric.reference.compound:binomial_pmf",
    implementation="numeric.compound:binomial_pmf",
    limits=[n <= 100_000, trials <= 2**53, n * Min(n, trials) <= 4_000_000],
    sampled=[n <= 30],
    reference_sampled=[n <= 25, trials <= 25],
    landmarks=[
        {"n": 150, "trials": 50, "p": 0.9, "severity": [0, 0.5, 0.25, 0.25]},
        # Only with this many trials is Panjer's recursion stable, and so used.
        {"n": 20, "trials": 2000, "p": 0.01, "severity": [0.25, 0.5, 0.25]},
    ],
)

damping = 1 - (1 - p) * a[0]
negbinomial = define(
    "b_{#1}",
    [n],
    lambda b: Piecewise(
        ((p / damping) ** size, Eq(n, 0)),
        ((1 - p) / (n * damping) * Sum((n - m + size * m) * a[m] * b(n - m), claims), True),
    ),
)

negbinomial_pmf = Formula(
    "compound.negbinomial_pmf",
    title="The compound negative binomial probabilities, by Panjer's recursion",
    symbol="P(S = n)",
    expr=negbinomial(n),
    parameters=[n, size, p, a],
    source=paper.equation("1.1"),
    reference="numeric.reference.compound:negbinomial_pmf",
    implementation="numeric.compound:negbinomial_pmf",
    limits=[n <= 100_000],
    sampled=[n <= 100],
    reference_sampled=[n <= 25],
    landmarks=[
        {"n": 20, "size": 2.5, "p": 0.4, "severity": [0.2, 0.5, 0.3]},
        {"n": 1800, "size": 1200, "p": 0.5, "severity": [0, 0.5, 0.5]},
    ],
)
