"""Section 2: the law of M, the number of long spacings among n."""

from collections.abc import Iterator, Sequence

from sympy import Add, Expr, Integral, Piecewise, Sum, binomial, factorial

from derive import (
    Derivation,
    Family,
    Identity,
    PositivePart,
    Step,
    Substitution,
    Swap,
    define,
    integer,
    positive,
    real,
)
from proofs.biard_et_al import paper
from proofs.biard_et_al.spacings import ell, j, long_pmf, n, t, tau
from proofs.biard_et_al.volumes import against_integration, earthquake

i = integer("i", at_least=1, at_most=n)
v = positive("v", below=1)
SMALL = [n <= 12]

bounds = [real(f"v_{index}", at_least=0) for index in (1, 2)]
spacings = [real(f"w_{index}") for index in (1, 2)]


def _beyond(density: Expr, lows: Sequence[Expr]) -> Expr:
    """The integral of `density` over the first spacings, each above its bound and together below 1."""
    ranges = [
        (spacings[place], low, 1 - Add(*spacings[:place]) - Add(*lows[place + 1 :]))
        for place, low in enumerate(lows)
    ]
    return Integral(density, *reversed(ranges))


def _density(n: Expr | int, i: int, variables: int) -> Expr:
    return factorial(n) / factorial(n - i) * (1 - Add(*spacings[:variables])) ** (n - i)


room = real("a", at_least=0, at_most=1)
_last, _low = spacings[0], real("v", at_least=0, at_most=room)

density = [
    Identity(
        "spacings.long_pmf.density_printed",
        _beyond(_density(2, 1, variables=2), [0, 0]),
        1,
        title="The density before (2.8) integrates to 1 for n = 2 and i = 1, as printed in our copy",
        source=paper.equation("2.8"),
        expected="refuted",
    ),
    Identity(
        "spacings.long_pmf.density",
        Integral(factorial(n) / factorial(n - i) * (room - _last) ** (n - i), (_last, _low, room)),
        factorial(n) / factorial(n - i + 1) * (room - _low) ** (n - i + 1),
        title="It is the density of i spacings: at v = 0 this step gives that of i − 1; n steps give (2.8)",
        source=paper.equation("2.8"),
        corrects="spacings.long_pmf.density_printed",
        sampled=SMALL,
    ),
]

joint_tail = Identity(
    "spacings.long_pmf.joint_tail",
    _beyond(factorial(2), bounds),
    (1 - Add(*bounds)) ** 2,
    given=[Add(*bounds) <= 1],
    title="(2.8) for two spacings, by integrating the uniform density over the simplex",
    source=paper.equation("2.8"),
)

equal_bounds = Family(
    "spacings.long_pmf.equal_bounds",
    lambda: (
        Identity(f"i={i}", _beyond(_density(n, i, i), [v] * i), (1 - i * v) ** n, given=[n >= i, i * v < 1])
        for i in (1, 2)
    ),
    title="(2.4) for every n, by integrating the density of one and of two spacings",
    reading=r"P(V_1^* > v, \dots, V_i^* > v) = (1 - iv)^n, \quad i = 1, 2",
    source=paper.equation("2.4"),
    sampled=SMALL,
)

cases = Identity(
    "spacings.long_pmf.cases",
    Piecewise(((1 - i * v) ** n, v < 1 / i), (0, True)),
    PositivePart(1 - i * v) ** n,
    title="The cases of (2.4) are the power of a positive part, as our formulas write it",
    source=paper.equation("2.4"),
    sampled=SMALL,
)

all_long = define(r"P(V_1^* > v, \dots, V_{#1}^* > v)", [i], PositivePart(1 - i * tau / t) ** n)
_multinomial = factorial(n) / (factorial(j) * factorial(i - j) * factorial(n - i))

inclusion_exclusion = Derivation(
    "spacings.long_pmf.inclusion_exclusion",
    Sum(
        (-1) ** ell / factorial(ell) * factorial(j + ell) * binomial(n, j + ell) * all_long(j + ell),
        (ell, 0, n - j),
    )
    / factorial(j),
    [
        Step(
            Sum((-1) ** (i - j) * _multinomial * all_long(i), (i, j, n)),
            "put i = j + l",
            rule=Substitution(ell, i - j),
        ),
        Step(long_pmf.expr, "the multinomial is a product of binomials, and (2.4) gives the chance"),
    ],
    symbol=long_pmf.symbol,
    given=[j <= n],
    title="(2.3) from (2.9)",
    source=paper.equation("2.9", "2.3"),
    sampled=SMALL,
)


def _integrated(n: int) -> Iterator[Identity]:
    return against_integration(lambda j: long_pmf(j=j, n=n), earthquake, n, k=1)


law = [
    Family(
        "spacings.long_pmf.integration",
        lambda: (case for n in range(1, 5) for case in _integrated(n)),
        title="(2.3) matches direct integration over the spacings, for all t and τ",
        reading=r"\sum_j y^j P[M(n, t, \tau) = j] = \frac{n!}{t^n} \int_{v_1 + \dots + v_n \le t}"
        r"y^{\#\{i : v_i > \tau\}} \, dv, \quad n \le 4",
        source=paper.equation("2.3"),
    ),
    Identity(
        "spacings.long_pmf.total_printed",
        Sum(long_pmf.expr, (j, 1, n)),
        1,
        given=[tau < t],
        title="The inner sum of (2.6) starts at j = 1, as printed in our copy; at x = 0 it must give 1",
        source=paper.equation("2.6"),
        expected="refuted",
        sampled=SMALL,
        landmarks=[{"n": 1, "t": 2, "tau": 1}],
    ),
    Derivation(
        "spacings.long_pmf.total",
        Sum(long_pmf.expr, (j, 0, n)),
        [
            Step(
                Sum(
                    (-1) ** (i - j) * binomial(n, j) * binomial(n - j, i - j) * all_long(i),
                    (j, 0, i),
                    (i, 0, n),
                ),
                "swap the sums",
                rule=Swap(),
            ),
            Step(
                Sum((-1) ** (i - j) * binomial(n, i) * binomial(i, j) * all_long(i), (j, 0, i), (i, 0, n)),
                "choose the i spacings first, and then j of them",
            ),
            Step(1, "the inner sum is a multiple of (1 − 1)^i, so only i = 0 is left"),
        ],
        title="(2.3) sums to 1 from j = 0, where the sum in (2.6) must start",
        source=paper.equation("2.6", "2.3"),
        corrects="spacings.long_pmf.total_printed",
        sampled=SMALL,
    ),
    Identity(
        "spacings.long_pmf.support",
        long_pmf.expr,
        0,
        given=[j * tau >= t],
        title="Fewer than t/τ spacings can be long",
        source=paper.at("(2.3)", "Proposition 2.1"),
        sampled=SMALL,
    ),
]
