import time
from fractions import Fraction

import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

from derive import Formula, InputError, define, integer, limit, positive, real, vector
from derive.budget import within
from derive.model.domain import Domain
from derive.model.substitution import substitute
from derive.model.values import read_value, show_value

x, y, j, n = real("x"), positive("y"), integer("j"), integer("n", at_least=0)


def test_substitution_renames_a_bound_variable_that_would_capture():
    moved = substitute(sp.Sum(j * n, (j, 1, 3)), {n: j})
    assert moved.doit() == 6 * j


def test_substitution_leaves_a_bound_variable_alone():
    assert substitute(limit(x * y, x, 0), {x: 5, y: 2}) == limit(2 * x, x, 0)


def test_a_derivative_is_taken_before_its_variable_is_replaced():
    assert substitute(sp.Derivative(x**2, x), {x: 3}).doit() == 6


def test_a_definition_carries_its_other_variables():
    power = define("g", [n], lambda g: sp.Piecewise((1, sp.Eq(n, 0)), (y * g(n - 1), True)))
    assert power(2).free_symbols == {y}
    assert power(2, y=3).unfolded() == 3 * power(1, y=3)


def test_a_range_brings_in_the_variables_that_it_mentions():
    k = integer("k", at_least=1, at_most=n)
    assert Domain.of([k]).variables == (k, n)
    assert len(Domain.of([k]).conditions) == 3


def test_two_variables_of_one_name_are_refused():
    with pytest.raises(InputError, match="both named x"):
        Domain.of([x + positive("x")])


def test_a_formula_must_list_its_parameters():
    with pytest.raises(InputError, match="uses y"):
        Formula("a.b", expr=x * y, parameters=[x], symbol="f")


def test_a_list_can_be_written_out():
    f = vector("f")
    assert substitute(f[1] + f[7] + f.size, {f: [x, y]}) == y + 2


@pytest.mark.parametrize(
    ("given_value", "value"),
    [
        ("0.1", Fraction(1, 10)),
        (0.1, Fraction(1, 10)),
        ("-1/3", Fraction(-1, 3)),
        ("1e-15", Fraction(1, 10**15)),
        (sp.Rational(2, 3), Fraction(2, 3)),
        ("[0, 0.5,1/2]", (0, Fraction(1, 2), Fraction(1, 2))),
    ],
)
def test_values_are_exact(given_value, value):
    assert read_value("p", given_value) == value


@pytest.mark.parametrize(
    "text", ["nan", "inf", "", "1/0", "2**3", "__import__('os')", "1e999999999", "[]", "[[1]]", True, None]
)
def test_what_is_not_a_number_is_refused_by_name(text):
    with pytest.raises(InputError, match=r"^p"):
        read_value("p", text)


@settings(derandomize=True, database=None, deadline=None)
@given(st.fractions(), st.integers(-400, 400))
def test_a_shown_value_reads_back(value, decade):
    value *= Fraction(10) ** decade
    assert read_value("x", show_value(value)) == value


def spin():
    while True:
        pass


def test_an_inner_slice_ends_without_ending_the_outer():
    assert within(30, lambda: (within(0.02, spin), "went on")) == (None, "went on")


def test_an_outer_slice_ends_a_longer_inner_one():
    assert within(0.02, lambda: (within(30, spin), "went on")) is None


def test_a_slice_ends_by_the_clock_too():
    assert within(600, lambda: (within(600, spin), "went on"), by=time.monotonic()) is None


def test_a_sum_keeps_a_variable_that_evaluation_would_cancel():
    body = sp.Mul(j, x, sp.Pow(x, -1), evaluate=False)
    assert sp.Expr.__new__(sp.Sum, body, sp.Tuple(j, 1, n)).free_symbols == {x, n}
    assert sp.Sum(j * x, (j, 1, n), (n, 0, j)).free_symbols == {x, j}


def test_an_unevaluated_zero_is_even_in_whatever_order_sympy_asks():
    assert all(sp.Mul(factor, 0, evaluate=False).is_even for factor in range(-3, 30))
