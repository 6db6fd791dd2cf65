"""(4.1) for a mixture of exponential claims, summed by the roots of Lundberg's equation."""

from sympy import Eq, Max, Piecewise, Sum, exp

from derive import Formula, Root, define, integer, positive, real, vector
from proofs.gruebel_hermesmeier import paper

u = real("u", at_least=0)
w = vector("weights", at_least=0, total=1, latex="w")
beta = vector("claim_rates", above=0, latex=r"\beta")
lam = positive("rate", latex=r"\lambda")
c = positive("premium", latex="c")
i, j = integer("i"), integer("j")
s = real("s")

last = w.size - 1
moment = define(
    "M_{#1}(#2)", [i, s], Sum(Piecewise((w[j] / (beta[j] - s) ** i, w[j] > 0), (0, True)), (j, 0, last))
)
mean = define("m_C", [], Sum(w[j] / beta[j], (j, 0, last)))()

# One root lies between each rate that has weight and the next below it, or 0. Equal rates share theirs.
rate_below = define(
    r"\beta^{-}_{#1,#2}",
    [i, j],
    lambda below: Piecewise(
        (0, j < 0), (Max(beta[j], below(i, j - 1)), (w[j] > 0) & (beta[j] < beta[i])), (below(i, j - 1), True)
    ),
)
root = define("R_{#1}", [i], Root(lam * moment(1, s) - c, s, rate_below(i, last), beta[i]))
share = define("v_{#1}", [i], w[i] / Sum(Piecewise((w[j], Eq(beta[j], beta[i])), (0, True)), (j, 0, last)))
residue = share(i) * (c - lam * mean) / (lam * root(i) * moment(2, root(i))) * exp(-root(i) * u)

hyperexponential = Formula(
    "ruin.hyperexponential",
    title="The probability of ruin with a mixture of exponential claims",
    symbol=r"\psi(u)",
    expr=Piecewise((Sum(Piecewise((residue, w[i] > 0), (0, True)), (i, 0, last)), lam * mean < c), (1, True)),
    parameters=[u, w, beta, lam, c],
    given=[Eq(w.size, beta.size)],
    source=paper.equation("4.1"),
    reference="numeric.reference.ruin:hyperexponential",
    implementation="numeric.ruin:hyperexponential",
    limits=[w.size <= 500],
    sampled=[w.size <= 4],
    landmarks=[
        {"u": 2, "weights": [0.5, 0.5], "claim_rates": [3, 7], "rate": 3, "premium": 1},
        {"u": 9, "weights": [0.25, 0, 0.5, 0.25], "claim_rates": [2, 1, 5, 2], "rate": 1, "premium": 0.5},
        {"u": 0.125, "weights": [0.25, 0.75], "claim_rates": [1, 1.015625], "rate": 0.5, "premium": 1},
    ],
)
