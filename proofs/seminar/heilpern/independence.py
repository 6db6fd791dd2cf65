"""Independent indicators, and how they compare with strictly dependent ones."""

import sympy as sp

from derive import Identity, Inequality, define, integer, limit, positive
from proofs.seminar.heilpern import paper
from proofs.seminar.heilpern.discrete import beta, geometric_ruin, m, markov_ruin, net_profit, p, q, u

k = integer("k", at_least=1)
two = positive("f_2", at_most=1, latex="f(2)")
claim_pmf = (1 - beta) * beta ** (k - 1)
risky = beta > 0
psi = define(r"\psi_I", [u], geometric_ruin.expr)
strict = define(r"\psi_c", [], markov_ruin(correlation=1))()
model, comparison = paper.at("§1, independent indicators"), paper.at("§2, the comparison")


def two_point(capital: sp.Expr) -> sp.Expr:
    """ψ for claims of 1 or 2. At a capital of -1 it is 1, as ruin has happened."""
    return (q * two / p) ** (capital + 1)


independent_indicators = [
    Identity(
        "discrete.geometric_ruin.mean_claim",
        sp.Sum(k * claim_pmf, (k, 1, sp.oo)),
        m,
        given=[risky],
        title="Geometric claims on 1, 2, … have the mean 1/(1 - β)",
        source=paper.at("§3, geometric claims"),
    ),
    Identity(
        "discrete.geometric_ruin.label_printed",
        psi(0),
        beta ** (u + 1) / (1 - beta) * q / (1 - q) ** (u + 1),
        given=[risky, net_profit],
        title="The formula for geometric claims gives ψ(0), as printed in our copy (here for a fixed θ)",
        source=paper.at("§3, geometric claims"),
        expected="refuted",
    ),
    Identity(
        "discrete.geometric_ruin.first_step",
        psi(u),
        p * psi(u + 1) + q * (sp.Sum(claim_pmf * psi(u + 1 - k), (k, 1, u + 1)) + beta ** (u + 1)),
        given=[risky, net_profit],
        title="The formula gives ψ(u): it solves the equation for the first period at every capital",
        source=paper.at("§1, independent indicators", "§3, geometric claims"),
        corrects="discrete.geometric_ruin.label_printed",
        sampled=[u <= 30],
    ),
    Identity(
        "discrete.geometric_ruin.at_zero",
        psi(0),
        q / (1 - q) * (m - 1),
        given=[net_profit],
        title="At u = 0 the formula for geometric claims is the one for any claims (here for a fixed θ)",
        source=paper.at("§3, ψ(0) and ψ(∞)"),
    ),
    Identity(
        "discrete.geometric_ruin.at_infinity",
        limit(psi(u), u, sp.oo),
        0,
        given=[risky, net_profit],
        title="Under a net profit ψ(∞) = 0, which is below the strictly dependent value q",
        source=paper.at("§1, independent indicators", "§2, the comparison"),
    ),
    Identity(
        "discrete.two_point.first_step",
        two_point(u),
        p * two_point(u + 1) + q * ((1 - two) * two_point(u) + two * two_point(u - 1)),
        given=[q * (1 + two) < 1],
        title="For claims of 1 or 2, the probability of ruin is a power of q f(2)/p",
        source=model,
    ),
]

against_strict_dependence = [
    Inequality(
        "discrete.strict.safer_at_zero",
        psi(0),
        ">",
        strict,
        given=[m + q > 2],
        title="If m + q > 2, independence is the riskier at u = 0",
        source=comparison,
    ),
    Identity(
        "discrete.strict.equal_at_zero",
        psi(0, beta=1 - 1 / (2 - q)),
        q,
        title="If m + q = 2, independence and strict dependence are equally risky at u = 0",
        source=comparison,
    ),
    Inequality(
        "discrete.strict.riskier_at_zero_printed",
        psi(0),
        "<",
        strict,
        given=[m + q < 2],
        title="In every other case, m = 1 included, strict dependence is the riskier, as printed in our copy",
        source=comparison,
        expected="refuted",
    ),
    Inequality(
        "discrete.strict.riskier_at_zero",
        psi(0),
        "<",
        strict,
        given=[m + q < 2, risky],
        title="If m + q < 2 and m > 1, strict dependence is the riskier at u = 0",
        source=comparison,
        corrects="discrete.strict.riskier_at_zero_printed",
    ),
]
