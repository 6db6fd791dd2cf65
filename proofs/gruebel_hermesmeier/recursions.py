"""The recursions against the generating functions, and their behaviour under tilting."""

from collections.abc import Callable

from sympy import Derivative, Expr, Subs, Sum, exp, factorial, oo

from derive import Derivation, Family, Formula, Identity, Step, real, vector
from proofs.gruebel_hermesmeier import paper
from proofs.gruebel_hermesmeier.compound import (
    alpha,
    binomial_pmf,
    chance,
    k,
    m,
    n,
    negbinomial_pmf,
    p,
    poisson_pmf,
    size,
)
from proofs.gruebel_hermesmeier.sequences import transform

z, theta = real("z"), real("theta")
a_0 = real("a_0", at_least=0, at_most=1)
claims = [a_0, *(real(f"a_{index}", at_least=0) for index in (1, 2, 3))]
no_total = Sum(exp(-alpha) * alpha**k / factorial(k) * a_0**k, (k, 0, oo))

start_printed = Identity(
    "compound.poisson_pmf.start_printed",
    no_total,
    exp(-alpha * (1 - real("alpha_0", at_least=0, at_most=1))),
    expected="refuted",
    title="As printed in our copy, the recursion starts from an α₀ that is not the claims' mass at 0",
    source=paper.equation("2.1"),
)

start = Identity(
    "compound.poisson_pmf.start",
    no_total,
    poisson_pmf(n=0, severity=claims),
    corrects=start_printed.id,
    title="It starts from a₀",
    source=paper.equation("2.1", "1.2"),
)


def _coefficients(formula: Formula, generating: Callable[[Expr], Expr], latex: str, **fixed: int) -> Family:
    def members() -> list[Identity]:
        total = generating(transform(claims, z))
        return [
            Identity(
                f"n={order}",
                formula(n=order, severity=claims, **fixed),
                Subs(Derivative(total, (z, order)), z, 0) / factorial(order),
            )
            for order in range(1, 5)
        ]

    return Family(
        f"{formula.id}.generating_function",
        members,
        reading=rf"P(S = n) = [z^n]\, H(a_0 + a_1 z + a_2 z^2 + a_3 z^3),\ H(z) = {latex},\ n = 1, \dots, 4",
        title="The probabilities are the coefficients of the count's generating function of the claims'",
        source=paper.equation("2.1", "2.8") if formula is poisson_pmf else paper.equation("1.1", "2.8"),
    )


generating_functions = [
    _coefficients(poisson_pmf, lambda x: exp(alpha * (x - 1)), r"e^{\alpha(z - 1)}"),
    _coefficients(binomial_pmf, lambda x: (1 - chance + chance * x) ** 3, "(1 - p + pz)^3", trials=3),
    _coefficients(
        negbinomial_pmf, lambda x: (p / (1 - (1 - p) * x)) ** size, r"\left(\frac{p}{1 - (1 - p)z}\right)^r"
    ),
]

first, second = vector("a"), vector("b")
tilted_convolution = Derivation(
    "compound.tilting.convolution",
    Sum(exp(-m * theta) * first[m] * exp(-(n - m) * theta) * second[n - m], (m, 0, n)),
    [
        Step(
            exp(-n * theta) * Sum(first[m] * second[n - m], (m, 0, n)),
            "the two tilts multiply to one that is free of m",
        )
    ],
    symbol=r"(E_\theta a * E_\theta b)_n",
    sampled=[n <= 50],
    title="Tilting commutes with convolution",
    source=paper.at("Algorithm 5"),
)

tilted_claims = [entry * exp(-index * theta) for index, entry in enumerate(claims)]
tilted_compound = Family(
    "compound.tilting.commutes",
    lambda: [
        Identity(
            f"{formula.id}, n={order}",
            formula(n=order, severity=tilted_claims),
            exp(-order * theta) * formula(n=order, severity=claims),
        )
        for formula in (poisson_pmf, negbinomial_pmf)
        for order in range(1, 5)
    ],
    reading=r"\Psi(E_\theta a)_n = e^{-n\theta}\, \Psi(a)_n "
    r"\text{ for Poisson and negative binomial counts},\ n = 1, \dots, 4",
    title="Tilting commutes with compounding",
    source=paper.at("Algorithm 5"),
)
