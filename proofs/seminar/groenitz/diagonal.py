"""The diagonal model, for a trait with k values."""

from collections.abc import Iterator, Sequence
from itertools import product

import numpy as np
import sympy as sp

import numeric
from derive import Family, Identity, Inequality, Measurement, Observation, Simulation, positive, real
from proofs.seminar.groenitz import paper
from proofs.seminar.groenitz.survey import p, warner_estimate

c = [positive(f"c_{i}", below=1) for i in range(1, 6)]
pi = [positive(f"pi_{i}", below=1) for i in range(1, 6)]
h = real("h", at_least=0, at_most=1)
matrix, estimator = paper.at("§3, the matrix C₀"), paper.at("§3, the estimator")

# Row X of Table 1 starts in the column W = X, and the columns repeat after W = 4.
TABLE_1 = {1: [1, 2, 3, 4], 2: [2, 3, 4, 1], 3: [3, 4, 1, 2], 4: [4, 1, 2, 3]}
AUXILIARY, TRUTH, SAMPLE = [0.6, 0.25, 0.1, 0.05], [0.4, 0.3, 0.2, 0.1], 100_000


def design(auxiliary: Sequence[sp.Expr]) -> sp.Matrix:
    """C₀: each row is the one above, shifted to the left."""
    return sp.Matrix([[*auxiliary[row:], *auxiliary[:row]] for row in range(len(auxiliary))])


def completed(values: Sequence[sp.Expr], k: int) -> list[sp.Expr]:
    """k probabilities, of which the last is what the others leave."""
    return [*values[: k - 1], 1 - sum(values[: k - 1])]


def answer_law(auxiliary: Sequence[sp.Expr], trait: Sequence[sp.Expr]) -> list[sp.Expr]:
    """P(A = 1), …, P(A = k), from the rule A = (W - X) mod k + 1."""
    k = len(trait)
    pairs = list(product(range(k), repeat=2))
    return [sum(trait[x] * auxiliary[w] for x, w in pairs if (w - x) % k == answer) for answer in range(k)]


def table_cells() -> Iterator[Identity]:
    for x, columns in TABLE_1.items():
        for answer, w in enumerate(columns, start=1):
            yield Identity(f"X={x}, W={w}", sp.Mod(w - x, 4, evaluate=False) + 1, answer)


def matrix_rows() -> Iterator[Identity]:
    for k in range(2, 6):
        rows = design(c[:k]) * sp.Matrix(pi[:k])
        for answer, chance in enumerate(answer_law(c[:k], pi[:k])):
            yield Identity(f"k={k}, A={answer + 1}", chance, rows[answer])


def determinants() -> Iterator[Identity]:
    c1, c2, c3, c4 = c[:4]
    factored = {
        2: (c1 + c2) * (c1 - c2),
        3: -(c1 + c2 + c3) * ((c1 - c2) ** 2 + (c2 - c3) ** 2 + (c3 - c1) ** 2) / 2,
        4: -(c1 + c2 + c3 + c4) * (c1 - c2 + c3 - c4) * ((c1 - c3) ** 2 + (c2 - c4) ** 2),
    }
    for k, value in factored.items():
        yield Identity(f"k={k}", design(c[:k]).det(method="berkowitz").expand(), value)


def three_valued_model() -> tuple[sp.Matrix, list[sp.Expr], list[sp.Expr], list[sp.Basic]]:
    """C₀⁻¹, the law of X, the law of A, and the conditions, for k = 3."""
    auxiliary, trait = completed(c, 3), completed(pi, 3)
    determinant = sp.expand(design(auxiliary).det(method="berkowitz"))
    given = [auxiliary[2] > 0, trait[2] > 0, sp.Ne(determinant, 0)]
    return design(auxiliary).adjugate() / determinant, trait, answer_law(auxiliary, trait), given


def means() -> Iterator[Identity]:
    inverse, trait, answers, given = three_valued_model()
    for i in range(3):
        yield Identity(f"i={i + 1}", sum(inverse[i, a] * answers[a] for a in range(3)), trait[i], given=given)


def variances() -> Iterator[Identity]:
    inverse, trait, answers, given = three_valued_model()
    for i in range(3):
        spread = sum((inverse[i, a] - trait[i]) ** 2 * answers[a] for a in range(3))
        formula = sum(inverse[i, a] ** 2 * answers[a] for a in range(3)) - trait[i] ** 2
        yield Identity(f"i={i + 1}", spread, formula, given=given)


def likelihood_slopes() -> Iterator[Identity]:
    """The log-likelihood is concave, so its maximum is where its slopes vanish."""
    auxiliary, fitted = completed(c, 3), completed(pi, 3)
    free = [real("x_1"), real("x_2")]
    chances, shares = answer_law(auxiliary, completed(free, 3)), list(design(auxiliary) * sp.Matrix(fitted))
    likelihood = sum(share * sp.log(chance) for share, chance in zip(shares, chances, strict=True))
    for variable in free:
        slope = sp.diff(likelihood, variable).subs(dict(zip(free, fitted, strict=False)))
        yield Identity(variable.name, slope, 0, given=[auxiliary[2] > 0, fitted[2] > 0])


def against_the_reference() -> Iterator[Measurement]:
    for counts in ([3, 3, 2, 2], [10, 0, 0, 0], [0, 1, 9, 5], [40, 23, 17, 20]):
        exact = numeric.reference.survey.diagonal_estimate(counts, AUXILIARY)
        for i, value in enumerate(numeric.survey.diagonal_estimate(counts, AUXILIARY)):
            yield Measurement({"counts": counts, "i": i + 1}, value, "=", float(exact[i]), tolerance=1e-14)


def scaled_squared_errors(rng: np.random.Generator) -> np.ndarray:
    counts = rng.multinomial(SAMPLE, np.array(answer_law(AUXILIARY, TRUTH)), size=20_000)
    return SAMPLE * (numeric.survey.diagonal_estimate(counts, AUXILIARY)[:, 0] - TRUTH[0]) ** 2


def first_variance() -> float:
    inverse = np.linalg.inv(np.array(design(AUXILIARY), dtype=float))
    return float(inverse[0] ** 2 @ answer_law(AUXILIARY, TRUTH) - TRUTH[0] ** 2)


a, b = real("h_ij", at_least=0, latex="h_{ij}"), real("g_ij", at_least=0, latex=r"\hat h_{ij}")

claims = [
    Family(
        "survey.diagonal.table",
        table_cells,
        title="Table 1 follows the rule for the answer",
        reading=r"A = [(W - X) \bmod 4] + 1 \text{ in all 16 cells}",
        source=paper.at("Table 1"),
    ),
    Family(
        "survey.diagonal.matrix",
        matrix_rows,
        title="The law of the answers is C₀π, with each row of C₀ shifted left from the one above",
        reading=r"P(A = j) = (C_0 \pi)_j, \quad k = 2, \ldots, 5",
        source=matrix,
    ),
    Family(
        "survey.diagonal.invertible",
        determinants,
        title="When C₀ is invertible: for k = 2 or 3 unless W is uniform; "
        "for k = 4 unless c₁ + c₃ = c₂ + c₄, "
        "or c₁ = c₃ and c₂ = c₄",
        reading=r"\det C_0 \text{ factors into } \textstyle\sum_i c_i \text{ and } c_1 - c_2;"
        r"\ -\frac12 \sum_{i<j} (c_i - c_j)^2;\ -(c_1 - c_2 + c_3 - c_4)[(c_1 - c_3)^2 + (c_2 - c_4)^2]",
        source=matrix,
    ),
    Identity(
        "survey.diagonal.extends_crosswise",
        ((1 - p) * (1 - h) - p * h) / ((1 - p) ** 2 - p**2),
        warner_estimate(share=h),
        given=warner_estimate.given,
        title="For k = 2, the second entry of C₀⁻¹h is the crosswise estimate",
        source=estimator,
    ),
    Family(
        "survey.diagonal.unbiased",
        means,
        title="Before negative entries are cut off, the estimate is unbiased",
        reading=r"E[C_0^{-1} h] = \pi, \quad k = 3",
        source=estimator,
    ),
    Family(
        "survey.diagonal.variance",
        variances,
        title="Its variance falls as 1/n, which gives consistency",
        reading=r"n \operatorname{Var} x_i = \sum_j (C_0^{-1})_{ij}^2 P(A = j) - \pi_i^2, \quad k = 3",
        source=estimator,
    ),
    Family(
        "survey.diagonal.maximum_likelihood",
        likelihood_slopes,
        title="Where C₀⁻¹h is positive, it solves the likelihood equations",
        reading=r"\frac{\partial}{\partial x_i} \sum_j h_j \ln (C_0 x)_j = 0 \text{ at } x"
        r" = C_0^{-1} h, \quad k = 3",
        source=estimator,
    ),
    Observation(
        "survey.diagonal.float64",
        against_the_reference,
        title="The float64 estimator agrees with one built from the rule for the answer, "
        "cutting off included",
        reading=r"\hat\pi = \max(0, x) / \textstyle\sum_i \max(0, x_i), \quad c = (0.6, 0.25, 0.1, 0.05)",
        source=estimator,
    ),
    Simulation(
        "survey.diagonal.simulated",
        scaled_squared_errors,
        law=first_variance(),
        control=TRUTH[0] * (1 - TRUTH[0]),
        title="Simulated surveys have that variance for k = 4; "
        "the control is the variance of asking directly",
        reading=r"n E[(\hat\pi_1 - \pi_1)^2] = \sum_j (C_0^{-1})_{1j}^2 P(A = j) - \pi_1^2, \quad n = 10^5",
        source=estimator,
    ),
    Inequality(
        "survey.reconstruction.bound",
        sp.Abs(a - b),
        "<=",
        a + b,
        title="Each term is at most its two frequencies, so the reconstruction measure is at most 2",
        source=paper.at("§4.2, the reconstruction measure"),
    ),
]
