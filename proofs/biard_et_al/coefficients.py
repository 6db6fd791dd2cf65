"""The braces of (2.1), (2.2), (3.1) and (3.3): our finite forms are the paper's series over n.

Given n claims, Newton's series turns a brace's inner sum into binomial moments. Averaging those over the
Poisson law of n gives the finite forms.
"""

import functools
from collections.abc import Callable

from sympy import (
    Add,
    Expr,
    Max,
    Sum,
    binomial,
    exp,
    factorial,
    oo,
)

from derive import (
    Derivation,
    Family,
    Identity,
    KnownSeries,
    PositivePart,
    Step,
    Substitution,
    define,
    integer,
)
from proofs.biard_et_al import paper
from proofs.biard_et_al.runs import P_minus, P_plus
from proofs.biard_et_al.spacings import (
    P_long,
    alpha,
    blocks,
    c,
    difference,
    direct_coefficient,
    ell,
    long_runs_moment,
    m,
    n,
    q,
    rate,
    short_coefficient,
    short_runs_moment,
    t,
    tau,
)
from proofs.biard_et_al.volumes import y

i = integer("i", at_least=1)
SMALL = [rate * t <= 5, t <= 5 * tau, alpha <= 5, i <= 6]
SIZES = [(3, 1), (4, 2), (5, 2), (6, 3)]
_SIZES = "(n, k) = " + ", ".join(map(str, SIZES))

newton = Family(
    "spacings.direct_coefficient.newton",
    lambda: (Identity(f"j={j}", q(j), Sum(difference(i) * binomial(j, i), (i, 1, j))) for j in range(1, 6)),
    title="Newton's series for the weights, which needs no term for i = 0",
    reading=r"q_{j,\alpha} = \sum_{i=1}^j \binom{j}{i} \Delta^i q_{0,\alpha}, \quad j \le 5",
    source=paper.equation("2.1"),
    sampled=SMALL,
)

# What `blocks` of the closed forms is, given n claims.
_blocks_given = define(
    "b_{#1}(#2, #3)",
    [i, c, m],
    binomial(Max(n - c + i, 0), i) * PositivePart(1 - m * tau / t) ** n,
)


Moment = Callable[[int], Expr]


def _same_moments(case: str, pmf: Callable[[int], Expr], most: int, moment: Moment) -> Identity:
    """Σ_j (1 + y)^j P[J = j] = 1 + Σ_i y^i E[C(J, i)], which states every binomial moment at once."""
    return Identity(
        case,
        Add(*((1 + y) ** j * pmf(j) for j in range(most + 1))),
        1 + Add(*(y**i * moment(i) for i in range(1, most + 1))),
    )


def _long_moments(n: int) -> Identity:
    return _same_moments(f"n={n}", lambda j: P_long(j, n=n), n, lambda i: _blocks_given(i, i, i, n=n))


def _short_moments(n: int) -> Identity:
    def moment(i: int) -> Expr:
        return Sum((-1) ** ell * binomial(i, ell) * _blocks_given(i, i, ell, n=n), (ell, 0, i))

    return _same_moments(f"n={n}", lambda j: P_long(n - j, n=n), n, moment)


def _run_moments(pmf: Callable[..., Expr], moment: Callable[..., Expr], n: int, k: int) -> Identity:
    given_n = functools.partial(_blocks_given, n=n)
    return _same_moments(f"n={n}, k={k}", lambda j: pmf(j, n, k), n // k, lambda i: moment(i, k, given_n, n))


moments = [
    Family(
        "spacings.direct_coefficient.moments",
        lambda: map(_long_moments, range(1, 6)),
        title="The binomial moments of M, given n claims",
        reading=r"\sum_j \binom{j}{i} P[M(n, t, \tau) = j] = \binom{n}{i} \Big(1 - \frac{i\tau}{t}\Big)_+^n,"
        r"\quad 1 \le i \le n \le 5",
        source=paper.equation("2.1"),
    ),
    Family(
        "spacings.short_coefficient.moments",
        lambda: map(_short_moments, range(1, 6)),
        title="The binomial moments of the number of short spacings, given n claims",
        reading=r"\sum_j \binom{j}{i} P[M(n, t, \tau) = n - j] = \binom{n}{i} \sum_l (-1)^l \binom{i}{l}"
        r"\Big(1 - \frac{l\tau}{t}\Big)_+^n, \quad 1 \le i \le n \le 5",
        source=paper.equation("2.2"),
    ),
    Family(
        "spacings.earthquake_coefficient.moments",
        lambda: (_run_moments(P_plus, long_runs_moment, *size) for size in SIZES),
        title="The binomial moments of (3.2) are those in our form of (3.1), given n claims",
        reading=r"\sum_j \binom{j}{i} P[M_+(n, k, t, \tau) = j] = \sum_{m=ki}^n \binom{n - m + i}{i}"
        r"\Big(1 - \frac{m\tau}{t}\Big)_+^n [z^m] \Big(\frac{z^k (1 - z)}{1 - z^k}\Big)^i, \quad " + _SIZES,
        source=paper.equation("3.1", "3.2"),
    ),
    Family(
        "spacings.flood_coefficient.moments",
        lambda: (_run_moments(P_minus, short_runs_moment, *size) for size in SIZES),
        title="The binomial moments of (3.4) are those in our form of (3.3), given n claims",
        reading=r"\sum_j \binom{j}{i} P[M_-(n, k, t, \tau) = j] = \sum_{c=ki}^{ki+1} \sum_l (-1)^{c - ki + l}"
        r"\binom{c}{l} \binom{(n - c + 1)_+}{i} \Big(1 - \frac{(i - 1 + l)\tau}{t}\Big)_+^n, \quad " + _SIZES,
        source=paper.equation("3.3", "3.4"),
    ),
]

_room = rate * (t - i * tau)
poisson_average = Derivation(
    "spacings.direct_coefficient.poisson_average",
    Sum(
        exp(-rate * t) * (rate * t) ** n / factorial(n) * binomial(n, i) * (1 - i * tau / t) ** n, (n, i, oo)
    ),
    [
        Step(
            exp(-rate * t) * _room**i / factorial(i) * Sum(_room**m / factorial(m), (m, 0, oo)),
            "put n = i + m",
            rule=Substitution(n, i + m),
        ),
        Step(
            (rate * exp(-rate * tau) * (t - i * tau)) ** i / factorial(i),
            "the exponential series",
            rule=KnownSeries("exponential"),
        ),
    ],
    symbol=r"E \binom{M(t, \tau)}{i}",
    given=[i * tau < t],
    title="A binomial moment of M, averaged over the number of claims",
    source=paper.equation("2.1"),
    sampled=SMALL,
)

_term = (rate * t) ** n / factorial(n) * binomial(n - c + i, i) * (1 - m * tau / t) ** n
blocks_average = Family(
    "spacings.earthquake_coefficient.poisson_average",
    lambda: (
        Identity(
            f"i={order}, c={covered}",
            exp(-rate * t) * Sum(_term.subs({i: order, c: covered}), (n, covered, oo)),
            blocks(order, covered, m),
            given=[m >= 0, m * tau < t],
        )
        for order, covered in [(1, 1), (1, 3), (2, 4)]
    ),
    title="The terms of those moments, averaged over the number of claims",
    reading=r"\sum_{n=c}^\infty P[N(t) = n] \binom{n - c + i}{i} \Big(1 - \frac{m\tau}{t}\Big)^n = B_i(c, m),"
    r"\quad (i, c) = (1, 1), (1, 3), (2, 4)",
    source=paper.equation("3.1", "3.3"),
    sampled=SMALL,
)

consequences = [
    Identity(
        "spacings.short_coefficient.all_claims",
        short_coefficient(alpha=1) + rate * exp(-rate * tau) * (t - tau),
        rate * t,
        given=[tau < t],
        title="With q_j = j, the braces of (2.1) and (2.2) together count all claims",
        source=paper.equation("2.1", "2.2"),
        sampled=SMALL,
    ),
    Identity(
        "spacings.direct_coefficient.independent",
        direct_coefficient(p=0),
        rate * exp(-rate * tau) * (t - tau),
        given=[tau < t],
        title="For independent claims, the braces of (2.1) are the mean number of long spacings",
        source=paper.at("(2.1)", "Table 1"),
        sampled=SMALL,
    ),
]
