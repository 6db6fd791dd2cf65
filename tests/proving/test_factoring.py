import pytest
import sympy as sp

from derive.proving.factoring import in_factors

x = sp.Symbol("x")


def test_a_low_degree_is_factored():
    assert in_factors(x**2 - 1) == (x - 1) * (x + 1)


@pytest.mark.parametrize("power", [x**1000, sp.exp(sp.Rational(1000, 1001)), sp.exp(1 + 1000 * x)])
def test_a_high_degree_is_left_alone_even_if_it_is_hidden(power):
    assert in_factors(power - 1) == power - 1
