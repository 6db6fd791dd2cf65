"""Where De Vylder's parameters come from, and what the approximation solves."""

from collections.abc import Iterator

import sympy as sp

from derive import Family, Identity, Inequality, integer, positive, real
from proofs.seminar.iwanicka.devylder import (
    beta_bar,
    claim_rate,
    intensity,
    lam,
    lambda_bar,
    loading,
    m1,
    m2,
    m3,
    ruin,
    source,
    theta,
    theta_bar,
    u,
)

x = real("x")
beta = positive("beta")
mu = positive("mu")
k = integer("k", at_least=1)


def moment(order: sp.Expr, rate: sp.Expr) -> sp.Expr:
    """Of the exponential law."""
    return sp.Integral(x**order * rate * sp.exp(-rate * x), (x, 0, sp.oo))


def solved_parameters() -> Iterator[Identity]:
    """The surplus has the drift θ λ m₁, and then the cumulants λ m₂ and -λ m₃, in a unit of time."""
    b, nu, t = sp.symbols("b nu t", positive=True)
    fitted = [nu * moment(order, b).doit() for order in (1, 2, 3)]
    equations = [t * fitted[0] - theta * lam * m1, fitted[1] - lam * m2, fitted[2] - lam * m3]
    (solution,) = sp.solve(equations, [b, nu, t], dict=True)
    for formula, unknown in ((claim_rate, b), (intensity, nu), (loading, t)):
        yield Identity(formula.id, solution[unknown], formula.expr)


moment_equations = [
    Identity(
        "devylder.claim_rate.exponential_moments",
        moment(k, beta),
        sp.factorial(k) / beta**k,
        title="The moments of exponential claims",
        source=source,
        sampled=[k <= 12],
    ),
    Identity(
        "devylder.loading.matches_drift",
        theta_bar * lambda_bar * moment(1, beta_bar),
        theta * lam * m1,
        title="The fitted surplus has the same mean",
        source=source,
    ),
    Identity(
        "devylder.intensity.matches_variance",
        lambda_bar * moment(2, beta_bar),
        lam * m2,
        title="The fitted surplus has the same variance",
        source=source,
    ),
    Identity(
        "devylder.claim_rate.matches_third_moment",
        lambda_bar * moment(3, beta_bar),
        lam * m3,
        title="The fitted surplus has the same third central moment",
        source=source,
    ),
    Family(
        "devylder.parameters.solved",
        solved_parameters,
        title="Solving the three moment equations gives the printed parameters, and no others",
        reading=r"\bar\theta \frac{\bar\lambda}{\bar\beta} = \theta \lambda m_1,\ "
        r"\frac{2 \bar\lambda}{\bar\beta^2} = \lambda m_2,\ \frac{6 \bar\lambda}{\bar\beta^3} = \lambda m_3"
        r" \text{ have the one solution } \bar\beta, \bar\lambda, \bar\theta",
        source=source,
    ),
]

premium_bar = (1 + theta_bar) * lambda_bar / beta_bar
printed_ruin = 1 / (1 + theta_bar) * sp.exp(-theta_bar * u / (m1 * (1 + theta_bar)))

properties = [
    Identity(
        "devylder.ruin.exact_for_exponential",
        ruin(m1=mu, m2=2 * mu**2, m3=6 * mu**3),
        1 / (1 + theta) * sp.exp(-theta * u / ((1 + theta) * mu)),
        title="For exponential claims the approximation is the exact probability of ruin",
        source=source,
    ),
    Identity(
        "devylder.ruin.equation",
        premium_bar * sp.Derivative(ruin.expr, u),
        lambda_bar
        * (
            ruin.expr
            - sp.Integral(ruin(u=u - x) * beta_bar * sp.exp(-beta_bar * x), (x, 0, u))
            - sp.exp(-beta_bar * u)
        ),
        title="It solves the integro-differential equation of ruin in the fitted model",
        source=source,
    ),
    Inequality(
        "devylder.ruin.decreasing",
        sp.Derivative(ruin.expr, u),
        "<",
        0,
        title="More capital makes ruin less likely",
        source=source,
    ),
    Identity(
        "devylder.ruin.exponent_printed",
        -premium_bar * sp.Derivative(printed_ruin, u) / printed_ruin,
        premium_bar * beta_bar - lambda_bar,
        title="With β in the exponent as printed in our copy, read as 1/m₁, "
        "the decay rate is the fitted model's",
        source=source,
        expected="refuted",
    ),
    Identity(
        "devylder.ruin.exponent",
        -premium_bar * sp.Derivative(ruin.expr, u) / ruin.expr,
        premium_bar * beta_bar - lambda_bar,
        title="With the fitted β in the exponent, "
        "the decay rate is the fitted model's adjustment coefficient",
        source=source,
        corrects="devylder.ruin.exponent_printed",
    ),
]
