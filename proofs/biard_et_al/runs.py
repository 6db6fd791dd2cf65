"""Section 3: the laws of M₊ and M₋, the numbers of runs of long and of short spacings."""

import math
from collections.abc import Callable, Iterator

from sympy import Add, Expr, Min, Sum, binomial, ceiling, floor
from sympy.utilities.iterables import partitions

from derive import Family, Formula, Identity, Inequality, define
from proofs.biard_et_al import paper
from proofs.biard_et_al.spacings import P_long, j, k, long_runs_pmf, n, short_runs_pmf, t, tau
from proofs.biard_et_al.volumes import Gauge, against_integration, earthquake, flood, y

P_plus = define(r"P[M_+(#2, #3, t, \tau) = #1]", [j, n, k], long_runs_pmf.expr)
P_minus = define(r"P[M_-(#2, #3, t, \tau) = #1]", [j, n, k], short_runs_pmf.expr)

SMALL = [n <= 8, k <= 4]
SIZES = [(3, 1), (3, 2), (4, 2), (5, 2), (5, 3), (7, 3)]
_SIZES = r"(n, k) = " + ", ".join(map(str, SIZES))
FEW_SIZES = SIZES[:4]
_FEW_SIZES = r"(n, k) = " + ", ".join(map(str, FEW_SIZES))


def _multinomial(*counts: int) -> int:
    return math.factorial(sum(counts)) // math.prod(map(math.factorial, counts))


def _arrangement(longs: int, n: int) -> Expr:
    return P_long(longs, n=n) / binomial(n, longs)


# (3.2) and (3.4) word for word: x[l] is x_l. Their bounds by ⌊t/τ⌋ only leave out terms that vanish.
def _three_two(j: int, n: int, k: int) -> Expr:
    return Add(
        *(
            _multinomial(*x.values(), j) * _arrangement(n - sum(x.values()), n)
            for i in range(min(k - 1, n - k * j) + 1)
            for x in partitions(n - i - k * j, k=k)
        )
    )


def _three_four(j: int, n: int, k: int) -> Expr:
    return Add(
        *(
            _multinomial(*x.values()) * _arrangement(sum(x.values()), n)
            for i in range(n + 1)
            for x in partitions(n - i)
            if sum(count for length, count in x.items() if length > k) + (i >= k) == j
        )
    )


def _law(
    formula: Formula, place: str, count: str, printed: Callable[[int, int, int], Expr], gauge: Gauge
) -> list[Family]:
    """The checks that both laws get."""

    def multinomials() -> Iterator[Identity]:
        for claims, length in SIZES:
            counts = range(claims + 1)
            yield Identity(
                f"n={claims}, k={length}",
                Add(*(y**j * printed(j, claims, length) for j in counts)),
                Add(*(y**j * formula(j=j, n=claims, k=length) for j in counts)),
            )

    def integrated(n: int, k: int) -> Iterator[Identity]:
        return against_integration(lambda j: formula(j=j, n=n, k=k), gauge, n, k)

    return [
        Family(
            f"{formula.id}.multinomials",
            multinomials,
            title=f"{place}, summed term by term over its multinomials, is our closed form",
            reading=rf"\text{{{place}}} = P[{count}(n, k, t, \tau) = j] \text{{ for all }} j, \quad {_SIZES}",
            source=formula.source,
        ),
        Family(
            f"{formula.id}.integration",
            lambda: (case for size in FEW_SIZES for case in integrated(*size)),
            title=f"{place} matches the recursion on the first spacing, with the gauge in its state",
            reading=rf"\sum_j y^j P[{count}(n, k, t, \tau) = j] = \frac{{n!}}{{t^n}}"
            rf"\int_{{v_1 + \dots + v_n \le t}} y^{{{count}(v)}} \, dv, \quad {_FEW_SIZES}",
            source=formula.source,
        ),
        Family(
            f"{formula.id}.total_small",
            lambda: (Identity(f"n={n}, k={k}", Sum(formula(n=n, k=k), (j, 0, n)), 1) for n, k in SIZES),
            title=f"{place} sums to 1, for all t and τ and few claims",
            reading=rf"\sum_{{j=0}}^n P[{count}(n, k, t, \tau) = j] = 1, \quad {_SIZES}",
            source=formula.source,
        ),
    ]


laws = [
    *_law(long_runs_pmf, "(3.2)", "M_+", _three_two, earthquake),
    *_law(short_runs_pmf, "(3.4)", "M_-", _three_four, flood),
]

single_spacings = Family(
    "spacings.long_runs_pmf.single_spacings",
    lambda: (Identity(f"j={j}", P_plus(j, 6, 1), P_long(j, n=6)) for j in range(7)),
    title="For k = 1, M₊ is M",
    reading=r"P[M_+(n, 1, t, \tau) = j] = P[M(n, t, \tau) = j], \quad 0 \le j \le n = 6",
    source=paper.equation("3.2"),
)

_most_runs = floor((n + 1) / (k + 1))
ranges = [
    Identity(
        "spacings.long_runs_pmf.total",
        Sum(P_plus(j, n, k), (j, 0, Min(floor(n / k), floor(t / (k * tau))))),
        1,
        search_only=True,
        title="(3.2) sums to 1 over the range of j that (3.1) takes",
        source=paper.at("(3.1)", "(3.2)"),
        sampled=SMALL,
    ),
    Family(
        "spacings.long_runs_pmf.support",
        lambda: (
            Identity(f"j={j}, n={n}, k={k}", P_plus(j, n, k), 0, given=[t < j * k * tau])
            for n, k in FEW_SIZES
            for j in range(1, n // k + 1)
        ),
        title="M₊ is at most ⌊t/(kτ)⌋",
        reading=rf"P[M_+(n, k, t, \tau) = j] = 0 \text{{ for }} j > \lfloor t/(k\tau) \rfloor,"
        rf"\quad {_FEW_SIZES}",
        source=paper.at("(3.1)", "Proposition 5.1"),
    ),
    Identity(
        "spacings.short_runs_pmf.support_printed",
        short_runs_pmf.expr,
        0,
        given=[n >= k + 1, tau < t, tau > 1, j > Min(_most_runs, floor(t / (tau - 1)))],
        title="M₋ is at most ⌊t/(τ − 1)⌋, as printed in our copy",
        source=paper.at("(3.3)", "Proposition 5.2"),
        expected="refuted",
        sampled=SMALL,
        landmarks=[{"j": 2, "n": 3, "k": 1, "t": 5, "tau": 4}],
    ),
    Family(
        "spacings.short_runs_pmf.support",
        lambda: (
            Identity(f"j={j}, n={n}, k={k}", P_minus(j, n, k), 0, given=[t <= (j - 1) * tau])
            for n, k in [(3, 1), (5, 1), (5, 2), (8, 2)]
            for j in range(2, (n + 1) // (k + 1) + 1)
        ),
        title="M₋ is at most ⌈t/τ⌉, since a long spacing lies between any two runs",
        reading=r"P[M_-(n, k, t, \tau) = j] = 0 \text{ for } j > \lceil t/\tau \rceil,"
        r"\quad (n, k) = (3, 1), (5, 1), (5, 2), (8, 2)",
        source=paper.at("(3.3)", "Proposition 5.2"),
        corrects="spacings.short_runs_pmf.support_printed",
    ),
    Identity(
        "spacings.short_runs_pmf.total",
        Sum(P_minus(j, n, k), (j, 0, Min(_most_runs, ceiling(t / tau)))),
        1,
        search_only=True,
        title="(3.4) sums to 1 over the corrected range of j",
        source=paper.equation("3.3", "3.4"),
        sampled=SMALL,
    ),
    Inequality(
        "spacings.short_runs_pmf.support_is_sharp",
        short_runs_pmf(j=2, n=3, k=1),
        ">",
        0,
        given=[tau < t],
        title="Two runs have a chance as soon as t > τ, so ⌈t/τ⌉ cannot be lowered to ⌊t/τ⌋",
        source=paper.equation("3.3"),
    ),
]
