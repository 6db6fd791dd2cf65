"""The readings that a document's sides are given."""

import pytest

from derive.reading import Notation, joint_readings, readings
from derive.writing import to_latex

OPAQUE = Notation(opaque=True)


def written(text, notation=OPAQUE):
    return list(map(to_latex, readings(text, notation)))


@pytest.mark.parametrize(
    "text",
    [
        r"\mathrm{E}[X^2] - \mathrm{Var}(X)",
        r"\mathrm{Pr}(X = x \mid Y > 0)",
        r"p(y \mid \theta)",
        r"\mathrm{Bin}(x; n, p)",
        "f'(2 x) + g^{-1}(y)",
        r"\sum_{i=1}^{n} (x_{i} - \bar{x})",
        r"\sum_{k=0}^{n} \mathrm{Pr}(X = k)",
    ],
)
def test_opaque_terms_print_back_as_written(text):
    assert written(text)[0] == text


def test_an_opaque_term_is_the_same_however_it_is_set():
    assert readings(r"\mathbb{E}\left( X \, Y \right)", OPAQUE) == readings("E[XY]", OPAQUE)


def test_an_opaque_term_depends_on_the_bound_variables_in_it():
    (total,) = readings(r"\sum_{i=1}^n \sum_{j=1}^n \mathrm{Cov}(X_i, X_j) y_{ij}", OPAQUE)
    for factor in total.function.function.args:
        assert [index.name for index in factor.args] == ["i", "j"]


def test_every_plausible_reading_is_given_and_the_usual_one_first():
    assert written("u/2v") == [r"\frac{u}{2 v}", r"\frac{u}{2} v"]
    assert [reading.is_Mul for reading in readings("c(1 - u)", OPAQUE)] == [True, False]
    assert [reading.is_Mul for reading in readings("f(1 - u)", OPAQUE)] == [False, True]


def test_names_can_be_forced():
    assert [r.is_Mul for r in readings("c(1 - u)", Notation(opaque=True, functions={"c"}))] == [False]
    assert [r.is_Mul for r in readings("f(1 - u)", Notation(opaque=True, variables={"f"}))] == [True]
    assert readings("m", Notation(integers={"m"}))[0].is_integer


def test_sides_read_together_agree_on_their_names():
    ((total, last),) = joint_readings([r"\sum_{i=1}^n x_i", "x_n"], OPAQUE)
    assert last.func == total.function.func
    assert last.args == (total.limits[0][2],)


def test_a_derivative_in_a_variance():
    (reading,) = readings(r"\frac{\partial}{\partial \sigma^2} \sigma^4", OPAQUE)
    assert to_latex(reading.doit()) == r"2 \sigma^2"
