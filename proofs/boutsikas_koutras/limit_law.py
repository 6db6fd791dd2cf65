"""Theorem 3: the law of W_n as n grows and p shrinks, with λ held fixed."""

from collections.abc import Iterator

from sympy import Add, Expr, Integer, Mul, Sum, binomial, exp, factorial
from sympy.utilities.iterables import partitions

import numeric
from derive import Expansion, Family, Identity, Measurement, Observation, define, limit
from proofs.boutsikas_koutras import paper
from proofs.boutsikas_koutras.scan import (
    approx_tail,
    b,
    error_bound,
    f_W,
    i,
    k,
    limit_pmf,
    p,
    r,
    rate,
    starts,
    x,
)
from proofs.boutsikas_koutras.trials import windows

SMALL = [k <= 12]


def _trials(width: int, needed: int) -> Expr:
    """The n at which λ is `rate`. It need not be whole: (7) and the approximation depend on n only by λ."""
    return (rate / starts + k - 1).subs({k: width, r: needed})


def _bound(width: int, needed: int) -> Expr:
    return error_bound(n=_trials(width, needed), k=width, r=needed)


_slope = Sum((k - b) * binomial(b - 2, r - 2) / binomial(k - 1, r - 1), (b, r, k - 1))


def _first_order(least_r: int) -> Iterator[Identity]:
    for width, needed in windows(5, least_r):
        if needed < width:
            slope = rate * _slope.subs({k: width, r: needed})
            yield Identity(f"k={width}, r={needed}", limit(_bound(width, needed) / p, p, 0, "+"), slope)


_FIRST_ORDER = r"\mathit{UB} \sim \lambda p \sum_{b=r}^{k-1} (k - b) \binom{b-2}{r-2} \Big/ \binom{k-1}{r-1}"

order_of_the_bound = [
    Family(
        "scan.error_bound.order_printed",
        lambda: _first_order(least_r=1),
        title="The order of UB for all r < k, as printed in our copy",
        reading=_FIRST_ORDER + r", \quad 1 \le r < k \le 5",
        source=paper.at("Theorem 3"),
        expected="refuted",
    ),
    Family(
        "scan.error_bound.order",
        lambda: _first_order(least_r=2),
        title="The order of UB for r < k needs r ≥ 2",
        reading=_FIRST_ORDER + r", \quad 2 \le r < k \le 5",
        source=paper.at("Theorem 3"),
        corrects="scan.error_bound.order_printed",
    ),
    Identity(
        "scan.error_bound.slope",
        _slope,
        (k - r) / r,
        given=[r >= 2],
        title="So UB ∼ λp(k − r)/r",
        source=paper.at("Theorem 3"),
        sampled=SMALL,
    ),
    Family(
        "scan.error_bound.order_single_success",
        lambda: (
            Expansion(
                f"k={k}", _bound(k, 1), ((4 * k - 1) * rate + 2 * k - 1) * p, variable=p, to=0, side="+"
            )
            for k in range(1, 6)
        ),
        title="For r = 1 the first two terms of (7) lead, and UB still tends to 0",
        reading=r"\mathit{UB} \sim ((4k - 1) \lambda + 2k - 1) p, \quad r = 1,\ k \le 5",
        source=paper.at("Theorem 3"),
    ),
    Family(
        "scan.error_bound.order_runs",
        lambda: (
            Expansion(f"k={k}", _bound(k, k), (3 * rate + 1) * k * p**k, variable=p, to=0, side="+")
            for k in range(2, 6)
        ),
        title="The order of UB for r = k",
        reading=r"\mathit{UB} \sim (3\lambda + 1) k p^k, \quad 2 \le r = k \le 5",
        source=paper.at("Theorem 3"),
    ),
]


f = define("f", [x], binomial(k - x - 1, r - 2) / binomial(k - 1, r - 1))  # (12)


def _beyond(size: Expr) -> Expr:
    """1 − F(size) of Theorem 3."""
    return binomial(k - 1 - size, r - 1) / binomial(k - 1, r - 1)


_sizes = (i, 1, k - r + 1)
twelve = [
    Identity(
        "scan.limit_pmf.sizes_pascal",
        _beyond(x - 1) - _beyond(x),
        f(x),
        given=[r >= 2, x >= 1, x <= k - r + 1],
        title="(12) from the F of Theorem 3, by Pascal's rule",
        source=paper.equation("12"),
        sampled=SMALL,
    ),
    Identity(
        "scan.limit_pmf.sizes_total_printed",
        Sum(f(i), _sizes),
        1,
        given=[k >= 2],
        title="(12) is a probability law for every r, as printed in our copy",
        source=paper.equation("12"),
        expected="refuted",
        sampled=SMALL,
        landmarks=[{"k": 3, "r": 1}],
    ),
    Identity(
        "scan.limit_pmf.sizes_total",
        Sum(f(i), _sizes),
        1,
        given=[r >= 2],
        title="(12) is a probability law for r ≥ 2",
        source=paper.equation("12"),
        corrects="scan.limit_pmf.sizes_total_printed",
        sampled=SMALL,
    ),
    Identity(
        "scan.limit_pmf.sizes_mean",
        Sum(i * f(i), _sizes),
        k / r,
        given=[r >= 2],
        title="A clump has k/r windows on average, so the limit has the mean of W_n",
        source=paper.equation("12"),
        sampled=SMALL,
    ),
    Identity(
        "scan.limit_pmf.sizes_uniform",
        f(x, r=2),
        1 / (k - 1),
        given=[x >= 1, x <= k - 1],
        title="For r = 2, (12) is uniform",
        source=paper.equation("12"),
        sampled=SMALL,
    ),
]


def _by_clumps(total: int, k: int, r: int) -> Expr:
    """P(CP = total): clumps of each size arrive in independent Poisson numbers."""
    ways = (
        Mul(*((rate * f(size, k=k, r=r)) ** count / factorial(count) for size, count in sizes.items()))
        for sizes in partitions(total, k=k - r + 1)
    )
    return exp(-rate) * Add(*ways)


_panjer_sum = Sum(i * binomial(k - i - 1, r - 2) * f_W(x - i), (i, 1, x))
_within_a_clump = [r >= 2, x >= 1, x <= k - r + 1]
thirteen = [
    Identity(
        "scan.limit_pmf.recursion_printed",
        f_W(x),
        rate * k / (r * x) * binomial(k, r) * _panjer_sum,
        given=_within_a_clump,
        title="The recursion (13), as printed in our copy",
        source=paper.equation("13"),
        expected="refuted",
        sampled=SMALL,
        landmarks=[{"x": 1, "k": 3, "r": 2, "rate": 1}],
    ),
    Identity(
        "scan.limit_pmf.recursion",
        rate / x * Sum(i * f(i) * f_W(x - i), (i, 1, x)),
        rate * k / (r * x) / binomial(k, r) * _panjer_sum,
        given=_within_a_clump,
        title="Panjer's recursion with (12) puts C(k, r) in the denominator of (13)",
        source=paper.equation("13"),
        corrects="scan.limit_pmf.recursion_printed",
        sampled=SMALL,
    ),
    Family(
        "scan.limit_pmf.compound_poisson",
        lambda: (
            Identity(f"k={k}, r={r}, x={x}", limit_pmf(x=x, k=k, r=r), _by_clumps(x, k, r))
            for k, r in windows(4, least_r=2)
            for x in range(1, 5)
        ),
        title="The corrected (13) gives the compound Poisson law with sizes (12)",
        reading=r"f_W(x) = e^{-\lambda} \sum_{\beta_1 + 2\beta_2 + \dots = x} \prod_i"
        r"\frac{(\lambda f(i))^{\beta_i}}{\beta_i!}, \quad 1 \le x \le 4,\ 2 \le r \le k \le 4",
        source=paper.equation("12", "13"),
    ),
    Identity(
        "scan.limit_pmf.poisson",
        limit_pmf(r=k),
        exp(-rate) * rate**x / factorial(x),
        title="For r = k the limit is a Poisson law",
        source=paper.at("(13)", "Theorem 3"),
        sampled=[*SMALL, x <= 20],
    ),
]

approximation_converges = Family(
    "scan.approx_tail.limit",
    lambda: (
        Identity(
            f"k={k}, r={r}, x={x}",
            limit(approx_tail(x=x, n=_trials(k, r), k=k, r=r), p, 0, "+"),
            Integer(1) - sum(_by_clumps(total, k, r) for total in range(x)),
        )
        for k, r in windows(3, least_r=2)
        for x in (2, 3)
    ),
    title="The approximation of Theorem 2 tends to the law of Theorem 3",
    reading=r"\lim_{p \to 0} P(\mathit{CP}(\lambda, F) \ge x) = 1 - \sum_{y < x} f_W(y),"
    r"\quad x = 2, 3,\ 2 \le r \le k \le 3",
    source=paper.at("Theorem 3"),
)


def _distance_to_the_limit(k: int, r: int, p: float) -> float:
    counts = range(1, 25)
    n = round(1 / numeric.scan.clump_rate(k, k, r, p)) + k - 1
    in_the_limit = 1 - numeric.scan.limit_pmf(range(24), k, r, rate=1).cumsum()
    return abs(numeric.scan.exact_tail(counts, n, k, r, p) - in_the_limit).max()


def _distances() -> Iterator[Measurement]:
    for width, needed, chance in [(3, 1, 0.01), (4, 2, 0.04), (8, 3, 0.08), (2, 2, 0.08)]:
        before, after = (_distance_to_the_limit(width, needed, chance / shrink) for shrink in (1, 4))
        yield Measurement({"k": width, "r": needed, "p": chance}, after, "<", before / 3)


exact_law_converges = Observation(
    "scan.exact_tail.limit",
    _distances,
    title="At λ = 1, the distance from the exact law to its limit shrinks about as fast as p",
    reading=r"d(p/4) < \tfrac13 d(p), \quad d(p) = \max_{x < 25}"
    r"\Big| P(W_n \ge x) - \sum_{y \ge x} f_W(y) \Big|,"
    r"\quad (k, r) = (3, 1), (4, 2), (8, 3), (2, 2)",
    source=paper.at("Theorem 3"),
)
