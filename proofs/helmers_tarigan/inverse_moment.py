"""The closed form of E[1/N̄], and the expansion (2.2)."""

from sympy import Derivative, Expr, Integer, Sum, diff, exp, factorial, oo

from derive import Expansion, Family, Identity, integer, limit, positive
from proofs.helmers_tarigan import paper
from proofs.helmers_tarigan.poisson import inverse_moment, inverse_moment_series, k, nu

n = integer("n")
kappa = positive("kappa")
moment = inverse_moment.expr
source = paper.equation("2.2")

closed_form = Identity(
    "poisson.inverse_moment.closed_form",
    Sum(exp(-nu) * nu**n / (n * factorial(n)), (n, 1, oo)) / (1 - exp(-nu)),
    moment,
    title="The defining sum has this closed form",
    source=source,
)

untruncated = (1 - exp(-nu)) * moment
equation = Identity(
    "poisson.inverse_moment.equation",
    untruncated,
    (1 - exp(-nu)) / nu - Derivative(untruncated, nu),
    title="Up to exponentially small terms, the moment y solves y = 1/ν − y′",
    source=source,
)


def iterated(rounds: int) -> Expr:
    """y ↦ 1/ν − y′ from y = 0: each round settles one more coefficient."""
    y = Integer(0)
    for _ in range(rounds):
        y = 1 / nu - diff(y, nu)
    return y


coefficients = Family(
    "poisson.inverse_moment_series.coefficients",
    lambda: [Identity(f"m={m}", iterated(m), inverse_moment_series(terms=m)) for m in range(1, 11)],
    reading=r"y_m = \sum_{k=1}^{m} \frac{(k-1)!}{\nu^k} "
    r"\text{ where } y_0 = 0,\ y_m = \frac{1}{\nu} - y_{m-1}',\ m \le 10",
    title="Iterating that equation gives the coefficients of the series",
    source=source,
)

as_printed = Expansion(
    "poisson.inverse_moment.expansion",
    moment,
    1 / nu + 1 / nu**2 + 2 / nu**3 + 6 / nu**4,
    variable=nu,
    to=oo,
    remainder=nu**-4,
    order="o",
    title="The expansion to four terms",
    source=source,
)

remainder = Family(
    "poisson.inverse_moment_series.remainder",
    lambda: [
        Expansion(f"m={m}", moment - iterated(m), factorial(m) / nu ** (m + 1), variable=nu, to=oo)
        for m in range(1, 7)
    ],
    reading=r"\mathrm{E}[1/\bar{N}] - s_m(\nu) \sim \frac{m!}{\nu^{m+1}} \quad (\nu \to \infty),\ m = 1, "
    r"\dots, 6",
    title="The remainder is asymptotically the first term left out",
    source=source,
)

diverges = Identity(
    "poisson.inverse_moment_series.diverges",
    limit(factorial(k - 1) / nu**k, k, oo),
    oo,
    title="The series is asymptotic only: its terms grow without bound",
    source=source,
)

mean_wait = Expansion(
    "poisson.inverse_moment.mean_wait",
    kappa * nu * moment,
    kappa,
    variable=nu,
    to=oo,
    remainder=1 / nu,
    title="The window's length over the count estimates the mean wait with a bias of order 1/ν",
    source=source,
)
