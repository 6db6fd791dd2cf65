"""Indicators that form a stationary Markov chain."""

import numpy as np
import sympy as sp

import numeric
from derive import Identity, Inequality, Simulation, define, integer, limit
from proofs.seminar.heilpern import paper
from proofs.seminar.heilpern.discrete import (
    beta,
    decay,
    geometric_ruin,
    m,
    markov_ruin,
    net_profit,
    p,
    pi,
    q,
    u,
)

k = integer("k", at_least=1)
p00, p01, p10, p11 = p + pi * q, q - pi * q, p - pi * p, q + pi * p
printed_p01 = printed_p10 = p - pi * q
risky, mixing = beta > 0, pi < 1
matrix, probability = paper.at("§4, the transition matrix"), paper.at("§4, the probability of ruin")
in_the_limit = paper.at("§4, the limit")

psi = define(r"\psi_\pi", [u], markov_ruin.expr)
after_quiet = define(r"\psi(#1 \mid 0)", [u], q * beta * m / p * decay**u)
after_claim = define(r"\psi(#1 \mid 1)", [u], (decay - beta) * m * decay**u)
facing_claim = sp.Sum((1 - beta) * beta ** (k - 1) * after_claim(u + 1 - k), (k, 1, u + 1)) + beta ** (u + 1)


def ruined_paths(rng: np.random.Generator) -> np.ndarray:
    """Whether each path is ruined from u = 5, with q = 0.3, β = 0.5 and π = 0.4, before it climbs to 60."""
    ruined = np.zeros(40_000)
    alive, capital, claimed = np.arange(ruined.size), np.full(ruined.size, 5), rng.random(ruined.size) < 0.3
    while alive.size:
        claimed = rng.random(alive.size) < 0.3 + 0.4 * (claimed - 0.3)
        capital += 1 - claimed * rng.geometric(0.5, alive.size)
        ruined[alive[capital < 0]] = 1
        going = (capital >= 0) & (capital < 60)
        alive, capital, claimed = alive[going], capital[going], claimed[going]
    return ruined


the_chain = [
    Identity(
        "discrete.markov.first_row_printed",
        p00 + printed_p01,
        1,
        title="With p₀₁ = p - πq as printed in our copy, the first row sums to 1",
        source=matrix,
        expected="refuted",
    ),
    Identity(
        "discrete.markov.second_row_printed",
        printed_p10 + p11,
        1,
        title="With p₁₀ = p - πq as printed in our copy, the second row sums to 1",
        source=matrix,
        expected="refuted",
    ),
    Identity(
        "discrete.markov.first_row",
        sp.Add(p00, p01, evaluate=False),
        1,
        title="With p₀₁ = q - πq, the first row sums to 1",
        source=matrix,
        corrects="discrete.markov.first_row_printed",
    ),
    Identity(
        "discrete.markov.second_row",
        sp.Add(p10, p11, evaluate=False),
        1,
        title="With p₁₀ = p - πp, the second row sums to 1",
        source=matrix,
        corrects="discrete.markov.second_row_printed",
    ),
    Identity(
        "discrete.markov.stationary",
        p * p01 + q * p11,
        q,
        title="Every period has a claim with probability q",
        source=matrix,
    ),
    Identity(
        "discrete.markov.correlation",
        (q * p11 - q**2) / (p * q),
        pi,
        title="π is the correlation of neighbouring indicators",
        source=matrix,
    ),
]

the_solution = [
    Identity(
        "discrete.markov_ruin.first_step_after_quiet",
        after_quiet(u),
        p00 * after_quiet(u + 1) + p01 * facing_claim,
        given=[risky, mixing, net_profit],
        title="ψ(u | 0) solves the recurrence",
        source=probability,
        sampled=[u <= 30],
    ),
    Identity(
        "discrete.markov_ruin.first_step_after_claim",
        after_claim(u),
        p10 * after_quiet(u + 1) + p11 * facing_claim,
        given=[risky, mixing, net_profit],
        title="ψ(u | 1) solves the recurrence",
        source=probability,
        sampled=[u <= 30],
    ),
    Identity(
        "discrete.markov_ruin.mixture",
        psi(u),
        (1 - q) * after_quiet(u) + q * after_claim(u),
        given=[risky, mixing, net_profit],
        title="The formula is the stationary mixture of the two conditional probabilities",
        source=probability,
    ),
    Inequality(
        "discrete.markov_ruin.decays",
        decay,
        "<",
        1,
        given=[mixing, net_profit],
        title="Under a net profit this solution vanishes for large capitals, as the probability of ruin must",
        source=probability,
    ),
    Identity(
        "discrete.markov_ruin.uncorrelated",
        markov_ruin(correlation=0),
        geometric_ruin.expr,
        given=[risky, net_profit],
        title="π = 0 is independence",
        source=probability,
    ),
    Simulation(
        "discrete.markov_ruin.simulated",
        ruined_paths,
        law=numeric.discrete.markov_ruin(5, 0.3, 0.5, 0.4),
        control=numeric.discrete.markov_ruin(5, 0.3, 0.5, 0.2),
        # A path that is stopped at 60 would still be ruined with a probability below r⁶⁰ = 2.5e-6.
        bias=3e-6,
        title="Simulated surplus paths are ruined as often as the formula says; the control has π = 0.2",
        reading=r"P(U(t) < 0 \text{ for some } t) = \psi_{0.4}(5), \quad q = 0.3,\ \beta = 0.5",
        source=probability,
    ),
]

the_role_of_dependence = [
    Inequality(
        "discrete.markov_ruin.increasing",
        sp.Derivative(q * m * decay ** (u + 1), pi),
        ">",
        0,
        given=[risky, mixing, net_profit],
        title="Under a net profit, more correlation makes ruin more likely at every capital",
        source=paper.at("§4, monotonicity"),
    ),
    Identity(
        "discrete.markov_ruin.limit_printed",
        limit(psi(u), pi, 1, "-"),
        q * m,
        given=[risky],
        title="As π tends to 1 the limit is qm, as printed in our copy with no condition",
        source=in_the_limit,
        expected="refuted",
    ),
    Identity(
        "discrete.markov_ruin.limit",
        limit(psi(u), pi, 1, "-"),
        sp.Min(1, q * m),
        given=[risky],
        title="As π tends to 1 the limit is min(1, qm)",
        source=in_the_limit,
        corrects="discrete.markov_ruin.limit_printed",
    ),
    Inequality(
        "discrete.markov_ruin.jump",
        sp.Min(1, q * m),
        ">",
        markov_ruin(correlation=1),
        given=[risky],
        title="That limit exceeds the value at π = 1, so ψ jumps there",
        source=in_the_limit,
    ),
]
