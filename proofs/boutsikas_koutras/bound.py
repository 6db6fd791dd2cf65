"""Theorem 2, second half: the bound (7), piece by piece and against the exact law."""

from collections.abc import Iterator
from typing import Any

from sympy import Expr

import numeric
from derive import Derivation, Family, Identity, Inequality, Measurement, Observation, Step, real
from proofs.boutsikas_koutras import paper
from proofs.boutsikas_koutras.scan import close_pairs, error_bound, exact_tail, full, k, n, p, q, r, starts
from proofs.boutsikas_koutras.tables import TABLE_1
from proofs.boutsikas_koutras.trials import Trials, clump_reaches, is_full, mean, windows

# The proof's three ingredients, as free quantities.
S = real("full", at_least=0, latex=r"P(S_1 \ge r)")
C = real("starts", at_least=0, latex=r"P(C_1 > 0)")
pairs = real("pairs", at_least=0, latex=r"\Big[\sum_{b=k}^{2k-2} P(C_b > 0, C_{2k} > 0)\Big]")
lam = (n - k + 1) * C


def _eight(n: Any, k: Any, full: Expr, starts: Expr) -> Expr:
    return ((n - 2 * k + 1) * full + k - 1) * starts + full


def _exact_tail(x: int, n: int, k: int, r: int) -> Expr:
    return mean(lambda trials: sum(is_full(trials, i, k, r) for i in range(n - k + 1)) >= x, n)


embedding = Family(
    "scan.exact_tail.enumeration",
    lambda: (
        Identity(f"n={n}, k={k}, r={r}, x={x}", exact_tail(x=x, n=n, k=k, r=r), _exact_tail(x, n, k, r))
        for n, k, r in [(4, 2, 1), (5, 3, 2), (5, 3, 3)]
        for x in (1, 2, 3)
    ),
    title="The Markov chain matches a list of all outcomes, as a polynomial in p",
    reading=r"G_0(2^r - 1, x) = P(W_n \ge x), \quad x \le 3,\ (n, k, r) = (4, 2, 1), (5, 3, 2), (5, 3, 3)",
    source=paper.equation("5"),
)


def _miscounted(n: int, k: int, r: int) -> Expr:
    """P(W_n ≠ C₁ + … + C_{n−k+1})."""

    def event(trials: Trials) -> bool:
        places = range(1, n - k + 2)
        clumped = sum(clump_reaches(trials, a, size, k, r) for a in places for size in range(1, k + 1))
        return clumped != sum(is_full(trials, a, k, r) for a in places)

    return mean(event, n + k)


declumping = Family(
    "scan.error_bound.declumping",
    lambda: (
        Inequality(
            f"k={width}, r={needed}",
            _miscounted(2 * width + 1, width, needed),
            "<=",
            _eight(2 * k + 1, k, full, starts).subs({k: width, r: needed}),
        )
        for width, needed in windows(3)
    ),
    title="(8) bounds the chance that the clumps miscount W_n, for all p",
    reading=r"P\Big(W_n \ne \sum_a C_a\Big) \le ((n - 2k + 1) P(S_1 \ge r) + k - 1) {P(C_1 > 0)}"
    r"+ P(S_1 \ge r), \quad n = 2k + 1,\ k = 2, 3,\ 1 \le r \le k",
    source=paper.equation("8"),
)


def _pairs(first: int, last: int, k: int, r: int) -> Expr:
    """The sum of P(C_b > 0, C_2k > 0) over first ≤ b ≤ last. Only trials from first − 1 on matter."""

    def count(trials: Trials) -> int:
        if not clump_reaches(trials, 2 * k - first + 1, 1, k, r):
            return 0
        return sum(clump_reaches(trials, b - first + 1, 1, k, r) for b in range(first, last + 1))

    return mean(count, 3 * k - first + 1)


pair_sums = [
    Family(
        "scan.error_bound.close_pairs",
        lambda: (
            Identity(
                f"k={width}, r={needed}",
                close_pairs.subs({k: width, r: needed}),
                _pairs(width, 2 * width - 1, width, needed),
            )
            for width, needed in windows(6)
        ),
        title="The double sum of (7) matches a list of all outcomes, as a polynomial in p",
        reading=r"\sum_{b=k}^{2k-1} P(C_b > 0, C_{2k} > 0) = \sum_{b=2}^{k-1} \sum_i \binom{k-b}{r-i-1}"
        r"\binom{b-2}{i} \binom{k-b}{r-i-2} p^{2r-i-1} q^{2k-b-2r+i+3}, \quad 1 \le r \le k,\ 2 \le k \le 6",
        source=paper.equation("7", "10"),
    ),
    Family(
        "scan.error_bound.far_pairs",
        lambda: (
            Identity(
                f"k={width}, r={needed}",
                _pairs(1, width - 1, width, needed),
                ((k - 1) * starts**2).subs({k: width, r: needed}),
            )
            for width, needed in windows(4)
        ),
        title="Clumps that share no trial start independently",
        reading=r"\sum_{b=1}^{k-1} P(C_b > 0, C_{2k} > 0) = (k - 1) P(C_1 > 0)^2,"
        r"\quad 1 \le r \le k,\ 2 \le k \le 4",
        source=paper.equation("10"),
    ),
]

_all_pairs = (n - k) * ((k - 1) * C**2 + pairs)
assembly = Derivation(
    "scan.error_bound.assembly",
    _eight(n, k, S, C) + _all_pairs + (n - k) * (2 * k - 1) * C**2 + (n - k + 1) * C**2 / 2,
    [
        Step(
            _eight(n, k, S, C) + _all_pairs + 2 * k * (n - k + 1) * C**2,
            "(8) plus (10), in which each clump has at most 2k − 1 left neighbours",
            relation="<=",
        ),
        Step(
            (lam + 1) * S + (lam * (3 * k - 1) + k - 1) * C + (n - k) * pairs,
            "n − 2k + 1 and n − k are at most n − k + 1, which gives (7)",
            relation="<=",
        ),
    ],
    title="(7) from (8) and (10)",
    source=paper.equation("7", "8", "10"),
)

runs = Identity(
    "scan.error_bound.runs",
    error_bound(r=k),
    ((n - k + 1) * p**k * q + 1) * p**k + ((n - k + 1) * p**k * q * (3 * k - 1) + k - 1) * p**k * q,
    title="For r = k the double sum of (7) is empty",
    source=paper.equation("7"),
    sampled=[k <= 12],
)


def distance(tails: Any, approximations: Any) -> float:
    """A bound on the Kolmogorov distance, from two tails at 1, 2, …. Later gaps are below the last tails."""
    return max(abs(tails - approximations).max(), tails[-1], approximations[-1])


def _against_the_exact_law() -> Iterator[Measurement]:
    for block in TABLE_1:
        at = block.setting
        bound = numeric.scan.error_bound(**at)
        approximations = numeric.scan.approx_tail(range(1, at["n"]), **at)
        needed = range(1, (approximations > bound / 1.2).sum() + 2)
        tails = numeric.scan.exact_tail(needed, **at)
        yield Measurement(at, distance(tails, approximations[: len(needed)]), "<=", bound)


def _sharper_for_runs() -> Iterator[Measurement]:
    for width in range(2, 6):
        for trials in (width, 3 * width, 60):
            for chance in (0.01, 0.1, 0.3):
                at: dict[str, Any] = {"n": trials, "k": width, "r": width, "p": chance}
                counts = range(1, trials + 20)
                bound = numeric.scan.error_bound(**at) - chance**width * (1 - chance)
                found = distance(
                    numeric.scan.exact_tail(counts, **at), numeric.scan.approx_tail(counts, **at)
                )
                yield Measurement(at, found, "<=", bound)


def _theorem_one() -> Iterator[Measurement]:
    """Z_a = X_a X_{a+1} depends on Z_{a−1} alone, and its sum is W_n for k = r = 2."""
    for terms in (1, 5, 50):
        for chance in (0.01, 0.1, 0.3):
            counts = range(1, terms + 20)
            tails = numeric.scan.exact_tail(counts, terms + 1, 2, 2, chance)
            poisson = 1 - numeric.scan.limit_pmf([0, *counts], 1, 1, terms * chance**2).cumsum()[:-1]
            bound = (terms - 1) * (chance**3 + chance**4) + terms * chance**4 / 2
            yield Measurement({"nu": terms, "p": chance}, distance(tails, poisson), "<=", bound)


measured = [
    Observation(
        "scan.error_bound.holds",
        _against_the_exact_law,
        title="(7) bounds the distance to the exact law in each setting of Table 1",
        reading=r"d(W_n, \mathit{CP}(\lambda, F)) \le \mathit{UB}",
        source=paper.at("(7)", "Theorem 2"),
    ),
    Observation(
        "scan.error_bound.sharper_for_runs",
        _sharper_for_runs,
        title="The bound stated for r = k, which has k − 2 where (7) gives k − 1, holds too",
        reading=r"d(W_n, \mathit{CP}(\lambda, F)) \le (\lambda + 1) p^k + (\lambda (3k - 1) + k - 2) p^k q,"
        r"\quad 2 \le r = k \le 5,\ n \le 60",
        source=paper.at("Theorem 2"),
    ),
    Observation(
        "scan.error_bound.theorem_one",
        _theorem_one,
        title="(4) holds for the products of neighbouring trials",
        reading=r"d\Big(\sum_{a=1}^{\nu} X_a X_{a+1}, \mathrm{Poisson}(\nu p^2)\Big)"
        r"\le (\nu - 1)(p^3 + p^4) + \tfrac12 \nu p^4, \quad \nu \le 50",
        source=paper.at("(4)", "Theorem 1"),
    ),
]
