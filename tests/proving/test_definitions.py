"""Recurrences, and roots given by their equation."""

import pytest
import sympy as sp

from derive.model.definitions import define
from derive.model.domain import Domain
from derive.model.functions import Root
from derive.model.statements import Comparison
from derive.model.variables import integer, positive, real
from derive.proving import Context, prove, reduce

n, j, x = integer("n", at_least=0), integer("j"), real("x")
rate = positive("rate")
poisson = define("g", [n], lambda g: sp.Piecewise((sp.exp(-rate), sp.Eq(n, 0)), (rate / n * g(n - 1), True)))
fibonacci = define("F", [n], lambda f: sp.Piecewise((n, n <= 1), (f(n - 1) + f(n - 2), True)))
doubling = define("d", [n], lambda d: sp.Piecewise((1, sp.Eq(n, 0)), (1 + sp.Sum(d(j), (j, 0, n - 1)), True)))
pascal = define(
    "c",
    [n, j],
    lambda c: sp.Piecewise((1, sp.Eq(j, 0)), (0, sp.Eq(n, 0)), (c(n - 1, j - 1) + c(n - 1, j), True)),
)


def is_proved(left, sign, right, *given):
    statement = Comparison(sp.S(left), sign, sp.S(right))
    return prove(statement, Domain.of(statement.expressions, given)) is not None


@pytest.mark.usefixtures("slow_clock")
def test_closed_forms_by_induction():
    golden = (1 + sp.sqrt(5)) / 2
    assert is_proved(poisson(n), "=", sp.exp(-rate) * rate**n / sp.factorial(n))
    assert is_proved(fibonacci(n), "=", (golden**n - (1 - golden) ** n) / sp.sqrt(5))
    assert is_proved(doubling(n), "=", 2**n)
    assert is_proved(pascal(n, j), "=", sp.binomial(n, j), j >= 0)


def test_a_wrong_start_is_not_hidden_by_a_right_recurrence():
    assert not is_proved(poisson(n), "=", rate**n / sp.factorial(n))
    assert not is_proved(poisson(n), "=", rate**n / sp.factorial(n), n >= 3)
    assert not is_proved(fibonacci(n), ">", 0)
    assert not is_proved(fibonacci(n + 1), "=", ((1 + sp.sqrt(5)) / 2) ** n)


@pytest.mark.usefixtures("slow_clock")
def test_relations_between_values():
    assert is_proved((n + 1) * poisson(n + 1), "=", rate * poisson(n))
    assert is_proved(fibonacci(n + 2) * fibonacci(n) - fibonacci(n + 1) ** 2, "=", -((-1) ** n))
    assert is_proved(poisson(n), ">", 0)


def test_literal_indices_unroll():
    assert reduce(fibonacci(30), Context(Domain())).expr == 832040


def test_a_recurrence_that_does_not_end_has_no_value():
    endless = define("e", [n], lambda e: e(n - 1) + 1)
    assert not is_proved(endless(n), "=", endless(n - 1) + 1)
    assert not is_proved(endless(3), "=", endless(3))
    assert not is_proved(poisson(j), "=", poisson(j))


def test_a_root_satisfies_its_equation_unless_it_is_a_jump():
    root = Root(x * sp.exp(x) - rate, x, 0, sp.oo)
    assert is_proved(sp.exp(-root), "=", root / rate)
    assert is_proved(root, ">", 0)
    jump = Root(sp.floor(x) - sp.Rational(1, 2), x, 0, 2)
    assert not is_proved(sp.floor(jump), "=", sp.Rational(1, 2))


def test_a_root_that_can_be_solved_for():
    equation = 1 / (3 - x) + 1 / (7 - x) - sp.Rational(2, 3)
    assert is_proved(Root(equation, x, 0, 3), "=", 1)
    assert is_proved(Root(equation, x, 3, 7), "=", 6)
    assert not is_proved(Root((x - 1) ** 2 * (x - 2), x, 0, 3), "=", 1)
