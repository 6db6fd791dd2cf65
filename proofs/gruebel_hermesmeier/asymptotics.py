"""The aliasing error as N grows.

Every term of Lemma 3's remainder is positive when a(N) is a truncation, so its norm is its sum. With τ the
claims' mass from N on, that is H(1 − τ) − 1 + H′(1) τ, and the aliasing error is H(1 − τ) − P(S < N).
"""

from collections.abc import Iterator

from sympy import Derivative, Expr, Subs, Sum, exp, oo

from derive import Expansion, Family, Identity, Inequality, integer, limit, positive, real
from derive.model.claims import Claim
from proofs.gruebel_hermesmeier import paper

x, y = real("x", at_least=0, at_most=1), real("y", at_least=0, at_most=1)
z, tau = real("z"), real("tau")
j, k, size = integer("j"), integer("k", at_least=1), integer("N")
alpha, rho, s = positive("alpha"), positive("rho", below=1), positive("s", below=1)
kappa = real("kappa", above=1)

poisson = exp(alpha * (z - 1))
geometric: Expr = rho / (1 - (1 - rho) * z)


def slope(generating: Expr, at: Expr | int) -> Expr:
    return Subs(Derivative(generating, z), z, at)


difference_of_powers = Identity(
    "compound.aliasing.difference_of_powers",
    x**k - y**k,
    (x - y) * Sum(x ** (k - 1 - j) * y**j, (j, 0, k - 1)),
    sampled=[k <= 200],
    title="The factorisation behind the lemma, which holds in any commutative algebra",
    source=paper.at("Lemma 3"),
)


def _second_order() -> Iterator[Claim]:
    for power in range(2, 7):
        remainder = x**power - y**power - power * y ** (power - 1) * (x - y)
        yield Inequality(f"k={power}", remainder, "<=", power * (power - 1) * (x - y) ** 2 / 2)


second_order = Family(
    "compound.aliasing.second_order",
    _second_order,
    reading=r"x^k - y^k - k y^{k-1} (x - y) \le \binom{k}{2} (x - y)^2,\ k = 2, \dots, 6",
    title="Each count adds at most k²/2 times the squared distance, which is why a second moment is assumed",
    source=paper.at("Lemma 3", "(2.10)"),
)

remainders = [
    Expansion(
        f"compound.aliasing.{name}_remainder",
        generating.subs(z, 1 - tau) - 1,
        -slope(generating, 1) * tau,
        variable=tau,
        to=0,
        side="+",
        remainder=tau**2,
        title=f"For a {label} count, the aliasing error less the compound tail is −H′(1) τ + O(τ²)",
        source=paper.at("Theorem 4", "(2.12)"),
    )
    for name, label, generating in [("poisson", "Poisson", poisson), ("geometric", "geometric", geometric)]
]

# Geometric claims on 1, 2, … and a geometric count: the total's tail is geometric too, and heavier.
claim_tail = s ** (size - 1)
total_tail = (1 - rho) * (1 - rho * (1 - s)) ** (size - 1)
light_tail = Identity(
    "compound.aliasing.light_tail",
    limit((geometric.subs(z, 1 - claim_tail) - 1 + total_tail) / total_tail, size, oo),
    1,
    title="For geometric claims and counts, the bound of Theorem 2 is asymptotically sharp",
    source=paper.equation("2.13"),
)

share = 1 - slope(poisson, 1) / slope(poisson, kappa)
intermediate = Family(
    "compound.aliasing.intermediate",
    lambda: [Inequality("above 0", share, ">", 0), Inequality("below 1", share, "<", 1)],
    reading=r"0 < \frac{H'(\kappa) - H'(1)}{H'(\kappa)} < 1 \text{ for a Poisson count}",
    title="In the classes S(γ) the limit lies strictly between those of (2.13) and (2.15)",
    source=paper.equation("2.13", "2.15"),
)
