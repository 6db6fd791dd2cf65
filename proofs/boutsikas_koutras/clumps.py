"""Theorem 2, first half: the rate λ and the size F of clumps."""

from collections.abc import Iterator

from sympy import Basic, Expr, Max, Min, Sum, binomial

from derive import Derivation, Family, Identity, Inequality, Step, define, integer, limit
from proofs.boutsikas_koutras import paper
from proofs.boutsikas_koutras.scan import (
    F,
    clump_cdf,
    clump_rate,
    clump_sf,
    full,
    i,
    j,
    k,
    n,
    p,
    q,
    r,
    starts,
    x,
)
from proofs.boutsikas_koutras.trials import Trials, clump_tail, mean, windows

c = integer("c", at_least=1, at_most=k)
s = integer("s", at_least=1, at_most=c)
SMALL = [k <= 12]

# Glaz and Naus: the chance that c consecutive trials first hold s failures at trial 2c.
glaz_naus = define(
    "f_{#1, #2, q}(2 #2)",
    [s, c],
    (q / s * binomial(c - 1, s - 1) * q ** (s - 1) * p ** (c - s))
    * (
        s * p * binomial(c - 1, s - 1) * q ** (s - 1) * p ** (c - s)
        + (s - c * q) * Sum(binomial(c - 1, i) * q**i * p ** (c - 1 - i), (i, 0, s - 2))
    ),
)

# (11), with j for the paper's x.
_factor = p ** (r - 1) * q ** (k - r + 1)
_term = (binomial(c - 1, c - r + j) * binomial(k - c, j)) * (
    binomial(c - 1, c - r + j) * q ** (c - r + j) * p ** (r - j)
    + (1 - c * q / (c - r + j + 1)) * Sum(binomial(c - 1, i) * q**i * p ** (c - 1 - i), (i, 0, c - r + j - 1))
)
at_least = define(r"P(C_1 \ge #1)", [c], _factor * Sum(_term, (j, Max(0, r - c), Min(k - c, r - 1))))
_in_range: list[Basic] = [j >= 0, j >= r - c, j <= k - c, j <= r - 1]


def _first_at_the_end(s: int, c: int) -> Expr:
    def event(trials: Trials) -> bool:
        reached = [trials[start : start + c].count(0) >= s for start in range(c + 1)]
        return reached[-1] and not any(reached[:-1])

    return mean(event, 2 * c)


waiting_time = Family(
    "scan.clump_sf.glaz_naus",
    lambda: (
        Identity(f"s={s}, c={c}", glaz_naus(s, c), _first_at_the_end(s, c))
        for c in range(1, 5)
        for s in range(1, c + 1)
    ),
    title="The waiting-time formula of Glaz and Naus matches a list of all outcomes",
    reading=r"f_{s,c,q}(2c) = P(c \text{ trials first hold } s \text{ failures at trial } 2c),"
    r"\quad 1 \le s \le c \le 4",
    source=paper.equation("11"),
)

eleven = Identity(
    "scan.clump_sf.from_glaz_naus",
    glaz_naus(c - r + j + 1, c) * binomial(k - c, j) * p**j * q ** (k - c - j),
    _factor * _term,
    given=_in_range,
    title="Conditioning on j successes among the trials that all c + 1 windows share gives each term of (11)",
    source=paper.equation("11"),
    sampled=SMALL,
)

eleven_by_enumeration = Family(
    "scan.clump_sf.enumeration",
    lambda: (
        Identity(f"k={k}, r={r}, c={c}", at_least(c, k=k, r=r), clump_tail(c, k, r))
        for k, r in windows(4)
        for c in range(1, k + 1)
    ),
    title="(11) matches a list of all outcomes, as a polynomial in p",
    reading=r"P(C_1 \ge c) = P(S_0 < r,\ S_1 \ge r, \dots, S_c \ge r),"
    r"\quad 1 \le c, r \le k,\ 2 \le k \le 4",
    source=paper.equation("11"),
)

rate = Derivation(
    "scan.clump_rate.from_eleven",
    (n - k + 1) * at_least(1),
    [
        Step(
            (n - k + 1) * p ** (r - 1) * q ** (k - r + 1) * binomial(k - 1, r - 1) * (1 - q),
            "at c = 1 the sum of (11) has one term",
        ),
        Step(clump_rate.expr, "1 − q = p"),
    ],
    symbol=r"\lambda",
    title="λ from (9) and (11)",
    source=paper.at("(9)", "Theorem 2"),
    sampled=SMALL,
)

six = Identity(
    "scan.clump_sf.from_eleven",
    (_factor * _term / starts).subs(c, x + 1),
    clump_sf.expr.function,
    given=[condition.subs(c, x + 1) for condition in _in_range],
    title="By (9), each term of (11) at c = x + 1 gives that of (6), over the same range of j",
    source=paper.equation("6", "9", "11"),
    sampled=SMALL,
)

six_by_enumeration = Family(
    "scan.clump_cdf.enumeration",
    lambda: (
        Identity(
            f"k={k}, r={r}, x={x}",
            clump_cdf(x=x, k=k, r=r),
            1 - clump_tail(x + 1, k, r) / clump_tail(1, k, r),
        )
        for k, r in windows(5)
        for x in range(1, k)
    ),
    title="F matches a list of all outcomes, as an identity in p",
    reading=r"F(x) = P(C_1 \le x \mid C_1 > 0), \quad 1 \le x < k \le 5,\ 1 \le r \le k",
    source=paper.at("(6)", "(9)", "Theorem 2"),
)


def _ends() -> Iterator[Identity]:
    yield Identity("x=0", clump_cdf(x=0), 0)
    yield Identity("x>=k", clump_cdf.expr, 1, given=[x >= k])


distribution_function = [
    Family(
        "scan.clump_cdf.ends",
        _ends,
        title="(6) itself gives F(0) = 0 and F(k) = 1",
        reading=r"F(0) = 0, \qquad F(x) = 1 \text{ for } x \ge k",
        source=paper.equation("6"),
        sampled=SMALL,
    ),
    Family(
        "scan.clump_cdf.increasing_small",
        lambda: (
            Inequality(f"k={k}, r={r}, x={x}", clump_cdf(x=x, k=k, r=r), "<", clump_cdf(x=x + 1, k=k, r=r))
            for k, r in [(2, 2), (3, 2), (3, 3), (4, 3)]
            for x in range(k)
        ),
        title="F rises at every step from 0 to k, for all p and small windows",
        reading=r"F(x) < F(x + 1), \quad 0 \le x < k,\ (k, r) = (2, 2), (3, 2), (3, 3), (4, 3)",
        source=paper.equation("6"),
    ),
    Inequality(
        "scan.clump_cdf.increasing",
        F(x),
        "<=",
        F(x + 1),
        title="F never falls, so it is a distribution function",
        source=paper.equation("6"),
        sampled=[*SMALL, x <= k],
        search_only=True,
    ),
]

runs = Identity(
    "scan.clump_cdf.runs",
    clump_cdf(r=k),
    1 - p**x,
    given=[x <= k - 1],
    title="For r = k, F is geometric below k",
    source=paper.at("(6)", "Theorem 2"),
    sampled=SMALL,
)

single_success = Identity(
    "scan.clump_sf.single_success",
    clump_sf(r=1),
    1,
    given=[x <= k - 1],
    title="For r = 1, every clump has k windows",
    source=paper.equation("6"),
    sampled=SMALL,
)

_rare = 1 - binomial(k - 1 - x, r - 1) / binomial(k - 1, r - 1)
rare_successes = [
    Family(
        "scan.clump_cdf.limit_small",
        lambda: (
            Identity(
                f"k={width}, r={needed}, x={size}",
                limit(clump_cdf(x=size, k=width, r=needed), p, 0, "+"),
                _rare.subs({x: size, k: width, r: needed}),
            )
            for width, needed in windows(5, least_r=2)
            for size in range(1, width - needed + 2)
        ),
        title="As p → 0, F tends to the law of Theorem 3, for small windows",
        reading=r"\lim_{p \to 0} F(x) = 1 - \binom{k-1-x}{r-1} \Big/ \binom{k-1}{r-1},"
        r"\quad 2 \le r \le k \le 5,\ 1 \le x \le k - r + 1",
        source=paper.at("Theorem 3"),
    ),
    Identity(
        "scan.clump_cdf.limit",
        clump_cdf(p=0),
        _rare,
        given=[x <= k - 1],
        title="F is a polynomial in p, and its value at p = 0 is the law of Theorem 3, for every window",
        source=paper.at("Theorem 3"),
        sampled=[k <= 8],
    ),
]

example = Identity(
    "scan.exact_tail.three_of_four",
    full.subs({k: 4, r: 3}),
    4 * p**3 - 3 * p**4,
    title="The chance of three successes in a window of four",
    source=paper.at("Section 3"),
)
