"""The formulas. A window is *full* if it holds r or more successes, and a clump is a run of full windows."""

from sympy import Eq, Max, Min, Piecewise, Sum, binomial, exp, floor

from derive import Formula, define, integer, positive, real
from proofs.boutsikas_koutras import paper

k = integer("k", at_least=1)
r = integer("r", at_least=1, at_most=k)
n = integer("n", at_least=k)
x = integer("x", at_least=0)
m = integer("m", at_least=1)
p = positive("p", below=1)
rate = positive("rate", latex=r"\lambda")
u = real("u", at_least=0)
theta = positive("theta")
a = positive("a")
b, i, j, w, y = map(integer, "bijwy")

q = define("q", [], 1 - p)()

# Theorem 2. The sum is 1 at x = 0 and empty from x = k on, so F(0) = 0 and F(k) = 1 need no cases.
longer_than_x = Sum(
    binomial(x, x - r + j + 1)
    * binomial(k - x - 1, j)
    / binomial(k - 1, r - 1)
    * (
        binomial(x, x - r + j + 1) * q ** (x - r + j + 1) * p ** (r - j - 1)
        + (1 - (x + 1) * q / (x - r + j + 2))
        * Sum(binomial(x, i) * q**i * p ** (x - i - 1), (i, 0, x - r + j))
    ),
    (j, Max(0, r - x - 1), Min(k - x - 1, r - 1)),
)

clump_cdf = Formula(
    "scan.clump_cdf",
    title="The distribution function of a clump's size",
    symbol="F(x)",
    expr=1 - longer_than_x,
    parameters=[x, k, r, p],
    source=paper.at("(6)", "Theorem 2"),
    reference="numeric.reference.scan:clump_cdf",
    implementation="numeric.scan:clump_cdf",
    limits=[k <= 1000],
    sampled=[k <= 14, x <= k + 1],
    landmarks=[{"x": 3, "k": 10, "r": 3, "p": "0.05"}, {"x": 12, "k": 30, "r": 4, "p": "0.999999"}],
)

clump_sf = Formula(
    "scan.clump_sf",
    title="The chance that a clump has more than x windows",
    symbol="1 - F(x)",
    expr=longer_than_x,
    parameters=[x, k, r, p],
    source=paper.at("(6)", "Theorem 2"),
    reference="numeric.reference.scan:clump_sf",
    implementation="numeric.scan:clump_sf",
    limits=[k <= 1000],
    sampled=[k <= 14, x <= k + 1],
    landmarks=[{"x": 5, "k": 10, "r": 10, "p": "0.0001"}, {"x": 12, "k": 30, "r": 9, "p": "0.3"}],
)

starts = binomial(k - 1, r - 1) * p**r * q ** (k - r + 1)

clump_rate = Formula(
    "scan.clump_rate",
    title="The expected number of clumps",
    symbol=r"\lambda",
    expr=(n - k + 1) * starts,
    parameters=[n, k, r, p],
    source=paper.at("Theorem 2"),
    reference="numeric.reference.scan:clump_rate",
    implementation="numeric.scan:clump_rate",
    limits=[k <= 1000, n <= 2**53],
    sampled=[k <= 40],
    landmarks=[{"n": 100, "k": 10, "r": 2, "p": "0.05"}],
)

lam = define(r"\lambda", [], clump_rate.expr)()
full = Sum(binomial(k, i) * p**i * q ** (k - i), (i, r, k))
close_pairs = Sum(
    binomial(k - b, r - i - 1)
    * binomial(b - 2, i)
    * binomial(k - b, r - i - 2)
    * p ** (2 * r - i - 1)
    * q ** (2 * k - b - 2 * r + i + 3),
    (i, Max(0, r - k + b - 1), Min(r - 2, b - 2)),
    (b, 2, k - 1),
)

error_bound = Formula(
    "scan.error_bound",
    title="A bound on the Kolmogorov distance from W_n to its compound Poisson approximation",
    symbol=r"\mathit{UB}",
    expr=(lam + 1) * full + (lam * (3 * k - 1) + k - 1) * starts + (n - k) * close_pairs,
    parameters=[n, k, r, p],
    source=paper.at("(7)", "Theorem 2"),
    reference="numeric.reference.scan:error_bound",
    implementation="numeric.scan:error_bound",
    limits=[k <= 1000, n <= 2**53],
    sampled=[k <= 14],
    landmarks=[{"n": 500, "k": 20, "r": 5, "p": "0.05"}],
)

F = define("F", [x], clump_cdf.expr)
approx_pmf = define(
    "g",
    [y],
    lambda g: Piecewise(
        (exp(-lam), Eq(y, 0)),
        (lam / y * Sum(i * (F(i) - F(i - 1)) * g(y - i), (i, 1, Min(y, k))), True),
    ),
)

approx_tail = Formula(
    "scan.approx_tail",
    title="The tail of the compound Poisson approximation",
    symbol=r"P(\mathit{CP}(\lambda, F) \ge x)",
    expr=1 - Sum(approx_pmf(y), (y, 0, x - 1)),
    parameters=[x, n, k, r, p],
    source=paper.at("Theorem 2"),
    reference="numeric.reference.scan:approx_tail",
    implementation="numeric.scan:approx_tail",
    limits=[k <= 1000, n <= 2**53, x <= 10_000],
    sampled=[k <= 6, x <= 8],
    reference_sampled=[x <= 100],
    landmarks=[
        {"x": 3, "n": 100, "k": 10, "r": 3, "p": "0.05"},
        {"x": 60, "n": 100, "k": 4, "r": 3, "p": "0.05"},
        {"x": 1100, "n": 100_000, "k": 2, "r": 2, "p": "0.1"},
    ],
)

# The Markov chain's state w lists the last r successes (1) and the last k − r + 1 failures (0) as k + 1 bits,
# the newest in the lowest. A trial drops the oldest of its kind, and the window is full just if w < 2^k.
leading_bit = define("h", [w], lambda h: Piecewise((1, w <= 1), (2 * h(floor(w / 2)), True)))
on_success = define("w^{+}", [w], 2 * (w - leading_bit(w)) + 1)
on_failure = define("w^{-}", [w], 2 ** (k + 1) - 1 - on_success(2 ** (k + 1) - 1 - w))
_fills = Piecewise((1, (i >= k) & (w < 2**k)), (0, True))
reaches = define(
    "G_{#1}(#2, #3)",  # the chance of y or more full windows that end at trial i or later, from state w
    [i, w, y],
    lambda G: Piecewise(
        (1, y <= 0),
        (0, i > n),
        (p * G(i + 1, on_success(w), y - _fills) + q * G(i + 1, on_failure(w), y - _fills), True),
    ),
)

exact_tail = Formula(
    "scan.exact_tail",
    title="The exact tail of W_n, by a Markov chain embedding",
    symbol=r"P(W_n \ge x)",
    expr=reaches(0, 2**r - 1, x),
    parameters=[x, n, k, r, p],
    source=paper.equation("5"),
    reference="numeric.reference.scan:exact_tail",
    implementation="numeric.scan:exact_tail",
    limits=[k <= 1000, n <= 50_000, n * Min(x, n) * binomial(k + 1, r) <= 3_000_000],
    sampled=[k <= 5, n <= 10, x <= n - k + 2],
    landmarks=[{"x": 1, "n": 10, "k": 7, "r": 5, "p": "1/2"}, {"x": 3, "n": 40, "k": 6, "r": 3, "p": "0.05"}],
)

# (13), corrected. The paper's C(k − i − 1, r − 2) is written as its mirror image, which serves r = 1 too.
f_W = define(
    "f_W",
    [y],
    lambda f: Piecewise(
        (exp(-rate), Eq(y, 0)),
        (
            rate
            * k
            / (r * y * binomial(k, r))
            * Sum(i * binomial(k - i - 1, k - r - i + 1) * f(y - i), (i, 1, Min(y, k - r + 1))),
            True,
        ),
    ),
)

limit_pmf = Formula(
    "scan.limit_pmf",
    title="The limit law of W_n for rare successes",
    symbol=r"\lim_{n \to \infty} P(W_n = x)",
    expr=f_W(x),
    parameters=[x, k, r, rate],
    source=paper.at("(13)", "Theorem 3"),
    reference="numeric.reference.scan:limit_pmf",
    implementation="numeric.scan:limit_pmf",
    limits=[k <= 1000, x <= 10_000],
    sampled=[k <= 10, x <= 12],
    reference_sampled=[x <= 100],
    landmarks=[
        {"x": 1, "k": 3, "r": 2, "rate": 1},
        {"x": 6, "k": 3, "r": 1, "rate": 2},
        {"x": 1200, "k": 3, "r": 2, "rate": 800},
    ],
)

drawdown_rate = binomial(k - 1, r - 1) * (theta * u) ** (a * r)

drawdown_survival = Formula(
    "scan.drawdown_survival",
    title="The limit law of the lowest threshold at which m windows are full",
    symbol=r"\lim_{n \to \infty} P(Y^{(n)} > n^{-1/(ra)} u)",
    expr=Sum(f_W(y, rate=drawdown_rate), (y, 0, m - 1)),
    parameters=[u, m, k, r, theta, a],
    source=paper.at("(19)", "Theorem 4"),
    reference="numeric.reference.scan:drawdown_survival",
    implementation="numeric.scan:drawdown_survival",
    limits=[k <= 1000, m <= 10_000],
    sampled=[k <= 8, m <= 10, a <= 10],
    reference_sampled=[theta * u <= 10],
    landmarks=[
        {"u": "0.5", "m": 2, "k": 5, "r": 2, "theta": 1, "a": 1},
        {"u": "0.3", "m": 5, "k": 7, "r": 3, "theta": 2, "a": "0.7"},
        {"u": "1e-200", "m": 2, "k": 3, "r": 2, "theta": "1e-200", "a": "0.001"},
    ],
)
