"""The formulas. A spacing between claims is *long* if it exceeds τ, and else *short*."""

from collections.abc import Callable

from sympy import (
    Eq,
    Expr,
    KroneckerDelta,
    Min,
    Piecewise,
    Sum,
    binomial,
    ceiling,
    exp,
    factorial,
    floor,
    lowergamma,
)

from derive import Formula, PositivePart, define, integer, positive, real
from proofs.biard_et_al import paper

j = integer("j", at_least=0)
n = integer("n", at_least=1)
k = integer("k", at_least=1)
t = positive("t")
tau = positive("tau")
rate = positive("rate", latex=r"\lambda")
alpha = positive("alpha")
p = real("p", at_least=0, at_most=1)
c, f, i, m = map(integer, "cfim")
ell = integer("l")

long_pmf = Formula(
    "spacings.long_pmf",
    title="The law of the number of long spacings, given n claims",
    symbol=r"P[M(n, t, \tau) = j]",
    expr=Sum(
        (-1) ** (i - j) * binomial(n, j) * binomial(n - j, i - j) * PositivePart(1 - i * tau / t) ** n,
        (i, j, n),
    ),
    parameters=[j, n, t, tau],
    source=paper.equation("2.3", "2.4"),
    reference="numeric.reference.spacings:long_pmf",
    implementation="numeric.spacings:long_pmf",
    limits=[n <= 10_000],
    sampled=[n <= 20, j <= n + 1],
    landmarks=[
        {"j": 76, "n": 100, "t": 365, "tau": 1},
        {"j": 2, "n": 5, "t": 10, "tau": 1},
        {"j": 0, "n": 12, "t": "6.5", "tau": 1},
    ],
)

P_long = define(r"P[M(n, t, \tau) = #1]", [j], long_pmf.expr)

# (3.2) and (3.4) sum multinomials over x₁, x₂, …. Here those with x₁ + x₂ + … = f are gathered: f spacings
# break the runs, and the sum over l counts the ways to keep the other stretches below k.
long_runs_pmf = Formula(
    "spacings.long_runs_pmf",
    title="The law of the number of runs of k long spacings, given n claims",
    symbol=r"P[M_+(n, k, t, \tau) = j]",
    expr=Sum(
        binomial(f + j, j)
        * Sum(
            (-1) ** ell * binomial(f + 1, ell) * binomial(n - k * (j + ell), f),
            (ell, 0, floor((n - f) / k) - j),
        )
        * P_long(n - f)
        / binomial(n, f),
        (f, 0, n - k * j),
    ),
    parameters=[j, n, k, t, tau],
    source=paper.at("(3.2)", "Proposition 3.1"),
    reference="numeric.reference.spacings:long_runs_pmf",
    implementation="numeric.spacings:long_runs_pmf",
    limits=[n <= 1500],
    sampled=[n <= 10, k <= 4, j <= 5],
    landmarks=[
        {"j": 1, "n": 8, "k": 2, "t": 10, "tau": 1},
        {"j": 2, "n": 11, "k": 3, "t": "9.5", "tau": 1},
        {"j": 14, "n": 60, "k": 3, "t": 365, "tau": 1},
    ],
)

short_runs_pmf = Formula(
    "spacings.short_runs_pmf",
    title="The law of the number of runs of k or more short spacings, given n claims",
    symbol=r"P[M_-(n, k, t, \tau) = j]",
    expr=Sum(
        binomial(f + 1, j)
        * Sum(
            (-1) ** ell * binomial(f + 1 - j, ell) * binomial(n - k * (j + ell), f),
            (ell, 0, floor((n - f) / k) - j),
        )
        * P_long(f)
        / binomial(n, f),
        (f, 0, n - k * j),
    ),
    parameters=[j, n, k, t, tau],
    source=paper.at("(3.4)", "Proposition 3.2"),
    reference="numeric.reference.spacings:short_runs_pmf",
    implementation="numeric.spacings:short_runs_pmf",
    limits=[n <= 1500],
    sampled=[n <= 10, k <= 4, j <= 5],
    landmarks=[
        {"j": 2, "n": 3, "k": 1, "t": 5, "tau": 4},
        {"j": 2, "n": 11, "k": 3, "t": "9.5", "tau": 1},
        {"j": 3, "n": 60, "k": 2, "t": 365, "tau": 1},
    ],
)

bll_weight = Formula(
    "spacings.bll_weight",
    title="The tail of a sum of j claims over that of one, for the BLL copula",
    symbol=r"q_{j,\alpha}",
    expr=Sum(binomial(j, i) * p**i * (1 - p) ** (j - i) * (j - i + i**alpha), (i, 0, j)),
    parameters=[j, alpha, p],
    source=paper.at("Table 1"),
    reference="numeric.reference.spacings:bll_weight",
    implementation="numeric.spacings:bll_weight",
    limits=[j <= 10_000],
    sampled=[j <= 30, alpha <= 1000],
    landmarks=[{"j": 4, "alpha": 3, "p": "0.4"}],
)

# Each brace is E[q_J], where J counts the severe claims. The paper sums over the number of claims. Newton's
# series E[q_J] = Σ Δ^i q₀ E[C(J, i)] ends instead, since no more than t/τ long spacings fit.
q = define(r"q_{#1,\alpha}", [j], bll_weight.expr)
difference = define(r"\Delta^{#1} q_{0,\alpha}", [i], Sum((-1) ** (i - j) * binomial(i, j) * q(j), (j, 0, i)))
most_long = floor(t / tau)

_SMALL_MODEL = [rate * t <= 3, t <= 6 * tau, alpha <= 8]
_WORK = [rate * t <= 1000, alpha <= 50]

direct_coefficient = Formula(
    "spacings.direct_coefficient",
    title="The factor of the claims' tail in the ruin probability, if long spacings bring severe claims",
    symbol=r"\lim_{u \to \infty} \psi(u, t) / \bar F(u + ct)",
    expr=Sum(
        difference(i) * (rate * exp(-rate * tau) * (t - i * tau)) ** i / factorial(i), (i, 1, most_long)
    ),
    parameters=[rate, t, tau, alpha, p],
    source=paper.at("(2.1)", "Proposition 2.1"),
    reference="numeric.reference.spacings:direct_coefficient",
    implementation="numeric.spacings:direct_coefficient",
    limits=[*_WORK, t <= 2000 * tau],
    sampled=_SMALL_MODEL,
    reference_sampled=[rate * t <= 2],
    landmarks=[
        {"rate": "0.1", "t": 10, "tau": 1, "alpha": "0.5", "p": "0.4"},
        {"rate": "0.1", "t": 365, "tau": 1, "alpha": 1, "p": 0},
    ],
)

# Any number of short spacings fit, so here Newton's series ends only where q is a polynomial.
whole_alpha = integer("alpha", at_least=1)

short_coefficient = Formula(
    "spacings.short_coefficient",
    title="The factor of the claims' tail, of whole index, if short spacings bring severe claims",
    symbol=r"\lim_{u \to \infty} \psi(u, t) / \bar G(u + ct)",
    expr=Sum(
        difference(i, alpha=whole_alpha)
        * rate**i
        / factorial(i)
        * Sum(
            (-1) ** ell * binomial(i, ell) * exp(-ell * rate * tau) * PositivePart(t - ell * tau) ** i,
            (ell, 0, i),
        ),
        (i, 1, whole_alpha),
    ),
    parameters=[rate, t, tau, whole_alpha, p],
    source=paper.at("(2.2)", "Proposition 2.1"),
    reference="numeric.reference.spacings:short_coefficient",
    implementation="numeric.spacings:short_coefficient",
    limits=[rate * t <= 1000, whole_alpha <= 50, t <= 10**290 * tau],
    sampled=[rate * t <= 3, whole_alpha <= 6],
    reference_sampled=[rate * t <= 2, t <= 20 * tau],
    landmarks=[{"rate": "0.1", "t": 10, "tau": 1, "alpha": 3, "p": "0.4"}],
)

Blocks = Callable[[Expr, Expr, Expr], Expr]

# The expected number of ways to place i blocks of c spacings in all, with a given m of these spacings long.
# Given n ≥ c claims it is C(n − c + i, i)(1 − mτ/t)ⁿ. Its mean over the Poisson law of n is a confluent
# hypergeometric series, and this is Kummer's recurrence for it.
_z = rate * (t - m * tau)
blocks = define(
    "B_{#1}(#2, #3)",
    [i, c, m],
    lambda B: Piecewise(
        (exp(-rate * t) * _z**c / factorial(c), i < 0),
        (exp(-m * rate * tau) * lowergamma(c, _z) / factorial(c - 1), Eq(i, 0)),
        (((2 * i - c - 1 + _z) * B(i - 1, c, m) + (c + 1 - i) * B(i - 2, c, m)) / i, True),
    ),
)

# The coefficient of z^m in (z^k (1 − z)/(1 − z^k))^i.
_ways = define(
    "a_{#1, #2}",
    [i, m],
    lambda a: Piecewise(
        (0, m < k * i),
        (KroneckerDelta(m, 0), Eq(i, 0)),
        (a(i, m - k) + a(i - 1, m - k) - a(i - 1, m - k - 1), True),
    ),
)


def long_runs_moment(i: Expr, k: Expr, blocks: Blocks, most_long: Expr) -> Expr:
    """E[C(M₊, i)]."""
    return Sum(_ways(i, m, k=k) * blocks(i, m, m), (m, k * i, most_long))


def short_runs_moment(i: Expr, k: Expr, blocks: Blocks, most_long: Expr) -> Expr:
    """E[C(M₋, i)]. Each run after the first follows a long spacing, and the first follows no short one."""

    def with_short(count: Expr) -> Expr:
        term = (-1) ** ell * binomial(count, ell) * blocks(i, i - 1 + count, i - 1 + ell)
        return Sum(term, (ell, 0, Min(count, most_long - i + 1)))

    return with_short(k * i) - with_short(k * i + 1)


earthquake_coefficient = Formula(
    "spacings.earthquake_coefficient",
    title="The factor of the claims' tail, if runs of long spacings bring severe claims",
    symbol=r"\lim_{u \to \infty} \psi(u, t) / \bar F(u + ct)",
    expr=Sum(difference(i) * long_runs_moment(i, k, blocks, most_long), (i, 1, floor(t / (k * tau)))),
    parameters=[k, rate, t, tau, alpha, p],
    source=paper.at("(3.1)", "Proposition 3.1"),
    reference="numeric.reference.spacings:earthquake_coefficient",
    implementation="numeric.spacings:earthquake_coefficient",
    limits=[*_WORK, k <= 1000, t <= 500 * tau],
    sampled=[*_SMALL_MODEL, k <= 3],
    reference_sampled=[rate * t <= 2],
    landmarks=[
        {"k": 3, "rate": "0.1", "t": 20, "tau": 1, "alpha": 3, "p": "0.4"},
        # Two claims are rare, but weigh too much to be left out.
        {"k": 1, "rate": "3e-13", "t": 1, "tau": "0.125", "alpha": 8, "p": 1},
    ],
)

flood_coefficient = Formula(
    "spacings.flood_coefficient",
    title="The factor of the claims' tail, if runs of short spacings bring severe claims",
    symbol=r"\lim_{u \to \infty} \psi(u, t) / \bar G(u + ct)",
    expr=Sum(difference(i) * short_runs_moment(i, k, blocks, most_long), (i, 1, ceiling(t / tau))),
    parameters=[k, rate, t, tau, alpha, p],
    source=paper.at("(3.3)", "Proposition 3.2"),
    reference="numeric.reference.spacings:flood_coefficient",
    implementation="numeric.spacings:flood_coefficient",
    limits=[*_WORK, k <= 1000, t <= 200 * tau],
    sampled=[*_SMALL_MODEL, k <= 3],
    reference_sampled=[rate * t <= 2],
    landmarks=[{"k": 2, "rate": "0.1", "t": 20, "tau": 2, "alpha": 3, "p": "0.4"}],
)
