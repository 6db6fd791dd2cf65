"""The appendix: recursions for M₊ and M₋, on the event A_l that the first run has l spacings.

The paper multiplies P(A_l) by the density of the arrival time U_{l+1}, but the two are not independent. The
corrected recursions use their joint density. On the right of each stands the true law for fewer claims.
"""

from collections.abc import Callable
from typing import Any

from sympy import Add, Basic, Expr, Integral, KroneckerDelta, beta, binomial

from derive import Family, Formula, Identity, PositivePart, positive
from proofs.biard_et_al import paper
from proofs.biard_et_al.spacings import P_long, long_runs_pmf, short_runs_pmf, t, tau

s = positive("s")


def _left_over(formula: Formula, j: int, n: int, k: int) -> Expr:
    """The law for the n claims after time s. Parts (d) and (e) of both propositions agree with it."""
    return formula(j=j, n=n, k=k, t=t - s) if n >= k and j >= 0 else KroneckerDelta(j, 0)


def all_long(count: Any, n: Any) -> Expr:
    return PositivePart(1 - count * tau / t) ** n


def arrival_density(place: Any, n: Any) -> Expr:
    """The density of U_place."""
    return (s / t) ** (place - 1) * (1 - s / t) ** (n - place) / (t * beta(place, n + 1 - place))


def _printed_5_1(j: int, n: int, k: int) -> Expr:
    first_short = (1 - all_long(n, n)) / (t * beta(1, n))
    total = all_long(n, n) * KroneckerDelta(j, n // k)
    total += first_short * Integral(_left_over(long_runs_pmf, j, n - 1, k) * (1 - s / t) ** n, (s, 0, tau))
    for run in range(1, n):
        rest = arrival_density(run + 1, n) * _left_over(long_runs_pmf, j - run // k, n - 1 - run, k)
        total += (all_long(run, n) - all_long(run + 1, n)) * Integral(rest, (s, run * tau, t))
    return total


def _printed_5_2(j: int, n: int, k: int) -> Expr:
    """With the true chances of A_l and B for the q's, whose own faults are separate entries."""
    total = KroneckerDelta(j, 1) * P_long(0, n=n)
    for run in range(n if j else k):
        chance = Add(*((-1) ** m * binomial(run, m) * all_long(m + 1, n) for m in range(run + 1)))
        claims_left = n - 1 if j and run < k else n - 1 - run
        rest = arrival_density(run + 1, n) * _left_over(short_runs_pmf, j - (run >= k), claims_left, k)
        total += chance * Integral(rest, (s, tau if j else run * tau, t))
    return total


def all_long_until(longs: int, run: int, n: int, rest: Expr) -> Expr:
    """The mean of `rest` at s = U_{run+1}, where a given `longs` of the spacings up to s are long."""
    density = ((s - longs * tau) / t) ** run * (1 - s / t) ** (n - run - 1) / (t * beta(run + 1, n - run))
    return Integral(density * rest, (s, longs * tau, t))


def _corrected_5_1(j: int, n: int, k: int) -> Expr:
    total = all_long(n, n) * KroneckerDelta(j, n // k)
    for run in range(n):
        rest = _left_over(long_runs_pmf, j - run // k, n - 1 - run, k)
        total += all_long_until(run, run, n, rest) - all_long_until(run + 1, run, n, rest)
    return total


def _corrected_5_2(j: int, n: int, k: int) -> Expr:
    total = KroneckerDelta(j, 1) * P_long(0, n=n)
    for run in range(n):
        rest = _left_over(short_runs_pmf, j - (run >= k), n - 1 - run, k)
        for m in range(run + 1):
            total += (-1) ** m * binomial(run, m) * all_long_until(m + 1, run, n, rest)
    return total


Recursion = Callable[[int, int, int], Expr]


def _erratum(
    formula: Formula, part: str, printed: Recursion, corrected: Recursion, readings: tuple[str, str]
) -> list[Family]:
    """Part (a), for j = 1, or part (b), for j = 0: as printed, and corrected."""
    j = int(part == "a")
    name, count = f"{formula.id}.recursion_{part}", "M₊" if formula is long_runs_pmf else "M₋"
    source = paper.at("Proposition 5.1" if formula is long_runs_pmf else "Proposition 5.2")
    sizes = [(2, 1), (3, 2)] if j else [(2, 1)]

    def case(recursion: Recursion, n: int, k: int, *given: Basic) -> Identity:
        return Identity(
            f"j={j}, n={n}, k={k}",
            formula(j=j, n=n, k=k),
            recursion(j, n, k),
            given=[n * tau <= t, *given],
            landmarks=[{"t": 6, "tau": 2}],
        )

    return [
        Family(
            f"{name}_printed",
            lambda: [case(printed, 2, 1, tau > 1)],  # where ⌊t/(τ − 1)⌋ has a meaning, and admits j
            title=f"Part ({part}) of the recursion for {count}, as printed in our copy",
            reading=rf"{readings[0]}, \quad j = {j},\ (n, k) = (2, 1)",
            source=source,
            expected="refuted",
        ),
        Family(
            name,
            lambda: (case(corrected, *size) for size in sizes),
            title=f"Part ({part}) for {count}, with the joint density of A_l and the arrival time",
            reading=rf"{readings[1]}, \quad j = {j},\ (n, k) = " + ", ".join(map(str, sizes)),
            source=source,
            corrects=f"{name}_printed",
        ),
    ]


def _chance(sign: str, claims: str, count: str) -> str:
    return f"{{P[M_{sign}({claims}, k, t - s, \\tau) = {count}]}}"


_ARRIVAL = r"f_{U_{l+1}}(s)"
_JOINT = r"\int_{m\tau}^t \frac{(s - m\tau)^l (t - s)^{n-l-1}}{t^n B(l + 1, n - l)}"
_PLUS, _MINUS = r"P[M_+(n, k, t, \tau) = j]", r"P[M_-(n, k, t, \tau) = j]"
_AFTER_LONG_RUN = _chance("+", "n - 1 - l", r"j - \lfloor l/k \rfloor")
_READINGS_5_1 = (
    rf"{_PLUS} = p_{{n,n}} \delta_{{j, \lfloor n/k \rfloor}} + \frac{{p_{{0,n}}}}{{t B(1, n)}}"
    rf"\int_0^\tau {_chance('+', 'n - 1', 'j')} {{(1 - s/t)}}^n \, ds"
    rf"+ \sum_{{l=1}}^{{n-1}} p_{{l,n}} \int_{{l\tau}}^t {_ARRIVAL} {_AFTER_LONG_RUN} \, ds",
    rf"{_PLUS} = p_{{n,n}} \delta_{{j, \lfloor n/k \rfloor}}"
    rf"+ \sum_{{l=0}}^{{n-1}} \sum_{{m=l}}^{{l+1}} (-1)^{{m-l}} {_JOINT} {_AFTER_LONG_RUN} \, ds",
)
_PRINTED_5_2 = {
    "a": rf"{_MINUS} = \delta_{{j,1}} q_{{n,n}}"
    rf"+ \sum_{{l=0}}^{{k-1}} q_{{l,n}} \int_\tau^t {_ARRIVAL} {_chance('-', 'n - 1', 'j')} \, ds"
    rf"+ \sum_{{l=k}}^{{n-1}} q_{{l,n}} \int_\tau^t {_ARRIVAL} {_chance('-', 'n - 1 - l', 'j - 1')} \, ds",
    "b": rf"{_MINUS} = \sum_{{l=0}}^{{k-1}} q_{{l,n}}"
    rf"\int_{{l\tau}}^t {_ARRIVAL} {_chance('-', 'n - 1 - l', 'j')} \, ds",
}
_CORRECTED_5_2 = (
    rf"{_MINUS} = \delta_{{j,1}} q_{{n,n}} + \sum_{{l=0}}^{{n-1}} \sum_{{m=1}}^{{l+1}} (-1)^{{m-1}}"
    rf"\binom{{l}}{{m-1}} {_JOINT}" + _chance("-", "n - 1 - l", r"j - \mathbf{1}_{l \ge k}") + r"\, ds"
)

proposition_5_1 = [
    *_erratum(long_runs_pmf, "a", _printed_5_1, _corrected_5_1, _READINGS_5_1),
    *_erratum(long_runs_pmf, "b", _printed_5_1, _corrected_5_1, _READINGS_5_1),
]
proposition_5_2 = [
    *_erratum(short_runs_pmf, "a", _printed_5_2, _corrected_5_2, (_PRINTED_5_2["a"], _CORRECTED_5_2)),
    *_erratum(short_runs_pmf, "b", _printed_5_2, _corrected_5_2, (_PRINTED_5_2["b"], _CORRECTED_5_2)),
]
