"""The matrix formula for reserves, against the expected loss over every path.

We read C as having a row for each time and a column for each state, with premiums negative, and Λ as having
E[ν(t, k)] in row k and column t. The states and the interest are independent.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import product

import sympy as sp

from derive import Family, Identity, NormalPDF, positive, real
from proofs.seminar.debicka import paper
from proofs.seminar.debicka.reserves import delta, discount, sigma, years

v, up, down = positive("v"), positive("v_1"), positive("v_2")
stay = positive("r", below=1)
w = real("w")
theorem = paper.at("The prospective reserve", "Theorem")

Scenarios = Sequence[tuple[sp.Expr, Sequence[sp.Expr]]]
"""Each has a probability, and a discount factor for each period."""


@dataclass(frozen=True)
class Contract:
    """Q(0), …, Q(n - 1), and the cash flows by time and state."""

    transitions: Sequence[sp.Matrix]
    benefits: sp.Matrix
    premiums: sp.Matrix


def any_contract(states: int, n: int) -> Contract:
    """Every entry is a variable. No benefit is due at time 0, and no premium at time n."""

    def row(k: int, i: int) -> list[sp.Expr]:
        free = [real(f"q_{k}{i + 1}{j + 1}") for j in range(states - 1)]
        return [*free, 1 - sum(free)]

    return Contract(
        [sp.Matrix([row(k, i) for i in range(states)]) for k in range(n)],
        sp.Matrix(n + 1, states, lambda k, j: real(f"b_{k}{j + 1}") if k > 0 else 0),
        sp.Matrix(n + 1, states, lambda k, j: real(f"p_{k}{j + 1}") if k < n else 0),
    )


def matrix_reserves(contract: Contract, scenarios: Scenarios, t: int) -> sp.Matrix:
    """V(t), as the theorem prints it."""
    n = len(contract.transitions)
    unit = sp.eye(n + 1)
    discounts = sp.Matrix(
        n + 1, n + 1, lambda k, s: sum(chance * sp.prod(path[s:k]) for chance, path in scenarios)
    )
    outgo, flows = -contract.premiums, contract.benefits - contract.premiums
    total = outgo.T
    for k in range(t + 1, n + 1):
        total += sp.prod(contract.transitions[t:k]) * flows.T * unit[:, k] * unit[:, k].T * discounts
    return total * unit[:, t]


def expected_loss(
    contract: Contract, scenarios: Scenarios, t: int, state: int, lump_sum: Callable[[int, int, int], sp.Expr]
) -> sp.Expr:
    """E[L | X(t) = state], over every path of the policy and of the interest."""
    n, total = len(contract.transitions), sp.S.Zero
    for (weight, factors), rest in product(scenarios, product(range(contract.benefits.cols), repeat=n - t)):
        x = dict(enumerate((state, *rest), start=t))
        chance = weight * sp.prod(contract.transitions[k][x[k], x[k + 1]] for k in range(t, n))
        paid = {k: contract.benefits[k, x[k]] + lump_sum(k, x[k - 1], x[k]) for k in range(t + 1, n + 1)}
        benefits = sum(sp.prod(factors[t:k]) * amount for k, amount in paid.items())
        premiums = sum(sp.prod(factors[t:k]) * contract.premiums[k, x[k]] for k in range(t, n))
        total += chance * (benefits - premiums)
    return total


def fixed_interest(n: int) -> Scenarios:
    return [(sp.S.One, [v] * n)]


def random_interest(n: int) -> Scenarios:
    """Two rates, equally likely at first. Each period keeps the last one's rate with the probability r."""
    return [
        (sp.prod(stay if path[k] == path[k + 1] else 1 - stay for k in range(n - 1)) / sp.Integer(2), path)
        for path in product((up, down), repeat=n)
    ]


def agreements(sizes: Sequence[tuple[int, int]], interest: Callable[[int], Scenarios]) -> Iterator[Identity]:
    for states, n in sizes:
        contract, scenarios = any_contract(states, n), interest(n)
        for t in range(n):
            # The entries are arbitrary, so the first state stands for all.
            by_paths = expected_loss(contract, scenarios, t, 0, lambda k, i, j: sp.S.Zero)
            yield Identity(f"N={states}, n={n}, t={t}", matrix_reserves(contract, scenarios, t)[0], by_paths)


def with_lump_sums() -> Iterator[Identity]:
    """The extended model has a third state, "just arrived in state 2", which carries the lump sum."""
    n = 3
    plain, lump = any_contract(2, n), [real(f"c_{k}") for k in range(n + 1)]
    extended = Contract(
        [
            sp.Matrix([[q[0, 0], 0, q[0, 1]], [q[1, 0], q[1, 1], 0], [q[1, 0], q[1, 1], 0]])
            for q in plain.transitions
        ],
        plain.benefits.row_join(plain.benefits[:, 1] + sp.Matrix(lump)),
        plain.premiums.row_join(plain.premiums[:, 1]),
    )
    for t, state in product(range(n), range(2)):
        by_paths = expected_loss(plain, fixed_interest(n), t, state, lambda k, i, j: lump[k] * int(i < j))
        yield Identity(
            f"t={t}, i={state + 1}", matrix_reserves(extended, fixed_interest(n), t)[state], by_paths
        )


def backward_steps() -> Iterator[Identity]:
    n = 3
    contract = any_contract(2, n)
    reserves = [matrix_reserves(contract, fixed_interest(n), t) for t in range(n + 1)]
    for t in range(n):
        ahead = contract.transitions[t] * (contract.benefits[t + 1, :].T + reserves[t + 1])
        yield Identity(f"t={t}", reserves[t][0] + contract.premiums[t, 0], v * ahead[0])


AGREEMENT = r"V_i(t) = E({}_tL \mid X(t) = i) \text{ for all transition matrices and cash flows, }"

claims = [
    Identity(
        "reserves.discount.mean",
        sp.Integral(sp.exp(-delta * years - sigma * sp.sqrt(years) * w) * NormalPDF(w), (w, -sp.oo, sp.oo)),
        discount.expr,
        title="The formula is the mean of exp(-(Y(k) - Y(t))) under Wiener interest",
        source=discount.source,
    ),
    Family(
        "reserves.theorem.fixed_interest",
        lambda: agreements([(2, 3), (3, 2)], fixed_interest),
        title="With a fixed rate, the matrix formula is the expected loss over all paths",
        reading=AGREEMENT + r"\ (N, n) = (2, 3), (3, 2)",
        source=theorem,
    ),
    Family(
        "reserves.theorem.random_interest",
        lambda: agreements([(2, 3)], random_interest),
        title="The same where the rate is a Markov chain, and Λ holds the expected discount factors",
        reading=AGREEMENT + r"\ N = 2,\ n = 3",
        source=theorem,
    ),
    Family(
        "reserves.theorem.lump_sums",
        with_lump_sums,
        title="A lump sum on a transition is covered by one more state in the extended model",
        reading=AGREEMENT + r" \text{ with } c_{12}(k),\ N = 2,\ n = 3",
        source=paper.at("The cash values", "Theorem"),
    ),
    Family(
        "reserves.theorem.thiele",
        backward_steps,
        title="With a fixed rate, the matrix formula obeys Thiele's recursion",
        reading=r"V(t) + p(t) = v\, Q(t) [b(t + 1) + V(t + 1)], \quad N = 2,\ n = 3",
        source=paper.at("Theorem"),
    ),
]
