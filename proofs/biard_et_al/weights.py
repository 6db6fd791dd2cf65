"""Table 1: how much heavier the tail of a sum of j claims is than that of one."""

from collections.abc import Iterator
from itertools import product

from sympy import Add, Derivative, Expr, Integral, Mul, Rational, log, oo

from derive import Expansion, Family, Identity, Inequality, limit, real
from proofs.biard_et_al import paper
from proofs.biard_et_al.spacings import alpha, bll_weight, j, p

x = real("x", above=2)
y = real("y")
SMALL = [j <= 12, alpha <= 10]

special_cases = [
    Identity(
        "spacings.bll_weight.independent",
        bll_weight(p=0),
        j,
        title="With no common shock, the BLL weight is that of independent claims",
        source=paper.at("Table 1", "Section 4"),
        sampled=SMALL,
    ),
    Identity(
        "spacings.bll_weight.comonotonic",
        bll_weight(p=1),
        j**alpha,
        title="With only the common shock, it is that of the Fréchet upper bound",
        source=paper.at("Table 1", "Section 4"),
        sampled=SMALL,
    ),
    Identity(
        "spacings.bll_weight.index_one",
        bll_weight(alpha=1),
        j,
        title="At α = 1, where the direction of Section 4 turns, dependence makes no difference",
        source=paper.at("Table 1"),
        sampled=SMALL,
    ),
    Identity(
        "spacings.bll_weight.index_three",
        bll_weight(alpha=3),
        j + 3 * j * (j - 1) * p**2 + j * (j - 1) * (j - 2) * p**3,
        title="At α = 3 the weight is a polynomial, which rises with p and with j",
        source=paper.at("Table 1", "Section 4"),
        sampled=SMALL,
    ),
]


def _by_shocks(claims: int) -> Expr:
    """Over every I₁, …, I_j of (1.5): W₀ taken i times weighs i^α, and each other W_i weighs 1."""
    return Add(
        *(
            Mul(*(p if shared else 1 - p for shared in shocks)) * (sum(shocks) ** alpha + shocks.count(0))
            for shocks in product((0, 1), repeat=claims)
        )
    )


from_the_copula = Family(
    "spacings.bll_weight.from_the_copula",
    lambda: (Identity(f"j={j}", bll_weight(j=j), _by_shocks(j)) for j in range(1, 6)),
    title="The BLL row of Table 1, from a list of all the shocks in (1.5)",
    reading=r"q_{j,\alpha} = E\Big[\Big(\sum_i I_i\Big)^\alpha + \sum_i (1 - I_i)\Big], \quad j \le 5",
    source=paper.at("(1.5)", "Table 1"),
    sampled=SMALL,
)

# Pareto claims on [1, ∞), with the tail x^(−α). These are P(Y₁ + Y₂ > x) and P(Y + Z > x).
_two_alike = 2 / x + 2 * log(x - 1) / x**2
_two_unlike = 1 / (x - 1) + 2 * (x - 2) / (x**2 * (x - 1)) + 4 * log(x - 1) / x**3


def _convolution(second_index: int) -> Expr:
    """P(Y + Z > x), for independent Y of index 1 and Z of the given index."""
    return 1 / (x - 1) + Integral(y**-2 * (x - y) ** -second_index, (y, 1, x - 1))


tails = [
    Identity(
        "spacings.bll_weight.pareto_pair",
        _convolution(1),
        _two_alike,
        title="The exact tail of the sum of two independent Pareto claims of index 1",
        source=paper.equation("1.4"),
    ),
    Identity(
        "spacings.bll_weight.pareto_tail",
        limit((p**2 * 2 / x + (1 - p**2) * _two_alike) * x, x, oo),
        bll_weight(j=2, alpha=1),
        title="(1.4) for two such claims under the BLL copula",
        source=paper.at("(1.4)", "Table 1"),
    ),
    Identity(
        "spacings.direct_coefficient.unlike_pair",
        _convolution(2),
        _two_unlike,
        title="The exact tail of the sum of independent Pareto claims of indices 1 and 2",
        source=paper.equation("2.7"),
    ),
    Expansion(
        "spacings.direct_coefficient.heavier_tail",
        _two_unlike,
        1 / x,
        variable=x,
        to=oo,
        title="(2.7) for that pair: only the heavier tail counts",
        source=paper.equation("2.7"),
    ),
]


def _slopes() -> Iterator[Inequality]:
    yield Inequality("alpha<1", Derivative(bll_weight(j=2), p), "<", 0, given=[alpha < 1, p > 0, p < 1])
    yield Inequality("alpha>1", Derivative(bll_weight(j=2), p), ">", 0, given=[alpha > 1, p > 0, p < 1])


monotone = [
    Family(
        "spacings.bll_weight.direction",
        _slopes,
        title="For two claims, dependence lowers the weight if α < 1 and raises it if α > 1",
        reading=r"\operatorname{sign} \frac{\partial q_{2,\alpha}}{\partial p}"
        r"= \operatorname{sign}(\alpha - 1)",
        source=paper.at("Table 1", "Section 4"),
        sampled=SMALL,
    ),
    Family(
        "spacings.bll_weight.falls_with_dependence",
        lambda: (
            Inequality(
                f"j={j}", Derivative(bll_weight(j=j, alpha=Rational(1, 2)), p), "<", 0, given=[p > 0, p < 1]
            )
            for j in range(3, 6)
        ),
        title="At α = 1/2 the weight falls as p rises",
        reading=r"\frac{\partial q_{j,1/2}}{\partial p} < 0, \quad j = 3, 4, 5",
        source=paper.at("Table 1", "Section 4"),
    ),
]
