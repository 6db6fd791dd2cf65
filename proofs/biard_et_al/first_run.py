"""The appendix: the chances p_{l,n} and q_{l,n} that the first run of long, or of short, spacings has l."""

from typing import Any

from sympy import Expr, Integral, Sum, binomial

from derive import Family, Identity
from proofs.biard_et_al import paper
from proofs.biard_et_al.recursions import all_long, all_long_until, arrival_density, s
from proofs.biard_et_al.runs import P_minus
from proofs.biard_et_al.spacings import P_long, i, long_runs_pmf, n, t, tau

SMALL = [n <= 10]

long_run_first = [
    Identity(
        "spacings.long_runs_pmf.first_short_printed",
        Integral(arrival_density(1, n), (s, 0, tau)),
        1 - all_long(n, n),
        given=[n >= 2, tau < t],
        title="The chance that the first spacing is short is p_{0,n} = 1 − p_{n,n}, as printed in our copy",
        source=paper.at("Proposition 5.1"),
        expected="refuted",
        sampled=SMALL,
        landmarks=[{"n": 2, "t": 2, "tau": 1}],
    ),
    Identity(
        "spacings.long_runs_pmf.first_short",
        Integral(n / t * (1 - s / t) ** (n - 1), (s, 0, tau)),
        1 - (1 - tau / t) ** n,
        given=[tau < t],
        title="p_{0,n} is 1 − (1 − τ/t)ⁿ, as the proof has it",
        source=paper.at("Proposition 5.1"),
        corrects="spacings.long_runs_pmf.first_short_printed",
        sampled=SMALL,
    ),
    Family(
        "spacings.long_runs_pmf.run_then_short",
        lambda: (
            Identity(
                f"n={n}, l={run}",
                all_long_until(run, run, n, 1) - all_long_until(run + 1, run, n, 1),
                (1 - run * tau / t) ** n - (1 - (run + 1) * tau / t) ** n,
                given=[(run + 1) * tau <= t],
            )
            for n in (2, 3, 4)
            for run in range(1, n)
        ),
        title="The joint density of A_l and the arrival time integrates to the paper's p_{l,n}",
        reading=r"P(A_l) = \Big(1 - \frac{l\tau}{t}\Big)^n - \Big(1 - \frac{(l+1)\tau}{t}\Big)^n,"
        r"\quad 1 \le l < n \le 4",
        source=paper.at("Proposition 5.1"),
    ),
    Family(
        "spacings.long_runs_pmf.one_run",
        lambda: (Identity(f"k={k}", long_runs_pmf(j=1, n=k, k=k), all_long(k, k)) for k in range(1, 6)),
        title="Part (d): k claims make a run just if every spacing is long",
        reading=r"P[M_+(k, k, t, \tau) = 1] = p_{k,k}(t), \quad k \le 5",
        source=paper.at("Proposition 5.1"),
    ),
]


def _power(count: int, n: Any) -> Expr:
    return (1 - count * tau / t) ** n


def _two_short_then_long(n: int) -> Expr:
    """P(A₂), as the share of the arrangements of n spacings that begin short, short, long."""
    return Sum(binomial(n - 3, i - 1) * P_long(i, n=n) / binomial(n, i), (i, 1, n - 2))


short_run_first = [
    Identity(
        "spacings.short_runs_pmf.all_short_printed",
        P_minus(1, n, n),
        1 - Sum((-1) ** (i - 1) * binomial(n, i) * _power(i, n), (i, 1, n)),
        given=[tau < t],
        title="Part (d), with no positive parts in q_{n,n}, as printed in our copy",
        source=paper.at("Proposition 5.2"),
        expected="refuted",
        sampled=SMALL,
        landmarks=[{"n": 2, "t": 3, "tau": 2}],
    ),
    Identity(
        "spacings.short_runs_pmf.all_short",
        P_minus(1, n, n),
        1 - Sum((-1) ** (i - 1) * binomial(n, i) * all_long(i, n), (i, 1, n)),
        title="In q_{n,n}, the terms with iτ > t must be left out",
        source=paper.at("Proposition 5.2"),
        corrects="spacings.short_runs_pmf.all_short_printed",
        sampled=SMALL,
    ),
    Identity(
        "spacings.short_runs_pmf.run_then_long_printed",
        _two_short_then_long(3),
        (3 * _power(1, 3) - binomial(2, 3) * _power(2, 3) + _power(1, 3))
        - (2 * _power(1, 3) - binomial(2, 2) * _power(2, 3)),
        given=[3 * tau <= t],
        title="q_{2,3}, with C(2, l + 1) and a last term in (l − 1)τ, as printed in our copy",
        source=paper.at("Proposition 5.2"),
        expected="refuted",
        landmarks=[{"t": 3, "tau": 1}],
    ),
    Family(
        "spacings.short_runs_pmf.run_then_long",
        lambda: (
            Identity(
                f"n={n}",
                _two_short_then_long(n),
                (3 * all_long(1, n) - binomial(3, 2) * all_long(2, n) + all_long(3, n))
                - (2 * all_long(1, n) - binomial(2, 2) * all_long(2, n)),
            )
            for n in range(3, 7)
        ),
        title="q_{l,n} has C(l + 1, 2) and C(l, 2), a last term in (l + 1)τ, and positive parts",
        reading=r"q_{l,n} = \sum_{i=1}^{l+1} (-1)^{i-1} \Big[\binom{l+1}{i} - \binom{l}{i}\Big]"
        r"\Big(1 - \frac{i\tau}{t}\Big)_+^n, \quad l = 2,\ 3 \le n \le 6",
        source=paper.at("Proposition 5.2"),
        corrects="spacings.short_runs_pmf.run_then_long_printed",
    ),
]
