"""Exact values, definedness, precision and printing."""

from fractions import Fraction

import mpmath
import pytest
import sympy as sp
from flint import arb, ctx, fmpq
from hypothesis import given, settings
from hypothesis import strategies as st

from derive import NormalCDF, Root, define, integer, real, vector
from derive.budget import within
from derive.evaluation import (
    Indistinguishable,
    Undefined,
    Unevaluable,
    Value,
    approximate,
    decimal,
    enclose,
    enclose_box,
    holds,
)
from derive.reading import read_expression

x, n, k = real("x"), integer("n"), integer("k")
seeded = settings(derandomize=True, database=None, deadline=None, max_examples=60)


def digits(expr, count=20, **point):
    expr = read_expression(expr) if isinstance(expr, str) else expr
    exact = {
        name: tuple(map(Fraction, at)) if isinstance(at, list) else Fraction(at) for name, at in point.items()
    }
    return decimal(approximate(expr, exact, count), count)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        (r"\sqrt{4} + 8^{1/3}", 4),
        (r"e^0 + \ln 1", 1),
        (r"\sin(7\pi) + \cos(\pi/3)", fmpq(1, 2)),
        (r"\Gamma(5) + \binom{1/2}{3}", fmpq(385, 16)),
        (r"\binom{3}{5} + \binom{3}{-1} + \binom{-2}{3}", -4),
        (r"0 \cdot \pi", 0),
        (r"0^0", 1),
        (r"\sum_{k=5}^{2} k", 0),
        (r"\sum_{k=0}^{0} (-1)^k \binom{0}{k}", 1),
        (r"\sum_{k=0}^{\infty} \binom{10}{k}", 1024),
        (r"\lfloor \ln 8 / \ln 2 \rfloor", 3),
        (r"\lfloor \sqrt{2}^2 \rfloor", 2),
        (r"\sqrt[3]{-8}", -2),
        (r"(3^{5000} + 1) - 3^{5000} - 1", 0),
    ],
)
def test_rational_values_are_exact(text, value):
    assert approximate(read_expression(text), {}, 10).exact == value


@pytest.mark.parametrize(
    "text",
    [
        r"\frac{x^2 - 1}{x - 1}",
        r"0 \cdot \ln(x - 1)",
        r"\sqrt{-x}",
        r"\tan(\pi x/2)",
        r"\Gamma(-x)",
        r"\arcsin(2x)",
    ],
)
def test_undefined_parts_are_not_simplified_away(text):
    with pytest.raises(Undefined):
        enclose(read_expression(text), {"x": Fraction(1)}, 64)


@pytest.mark.parametrize(
    "text", [r"(-8)^{1/3}", r"\frac{1}{\Gamma(0)}", r"\frac{1}{2!(-1)!}", r"\sum_{k=0}^{5/2} k"]
)
def test_matters_of_convention_get_no_verdict(text):
    with pytest.raises(Unevaluable, match="conventions differ"):
        enclose(read_expression(text), {}, 64)


def test_huge_cancellation_is_overcome():
    assert digits(r"e^{10^{-3000}} - 1 - 10^{-3000}", 5) == "5.0000e-6001"


def test_a_hidden_zero_ends_in_a_message():
    with pytest.raises(Indistinguishable) as failure:
        digits(r"\sin^2(1) + \cos^2(1) - 1")
    assert failure.value.ball.contains(0)


def test_a_tie_is_not_guessed():
    one = sp.sin(1) ** 2 + sp.cos(1) ** 2
    ball = enclose(sp.floor(one, evaluate=False), {}, 64).ball
    assert ball.contains(0) and ball.contains(1)
    assert holds(sp.Le(one, 1, evaluate=False), {}) is None
    with pytest.raises(Unevaluable):
        digits(sp.floor(one, evaluate=False))


def test_cases_that_agree_at_a_tie_have_a_value():
    seam = sp.Piecewise((sp.exp(x), sp.sin(x) ** 2 + sp.cos(x) ** 2 <= x), (sp.E * x, True))
    assert digits(seam, 10, x=1) == "2.718281828"


def test_huge_numbers():
    assert digits(r"10^{10^{10}}", 3) == "1.00e+10000000000"
    assert digits(sp.factorial(n), 6, n=10**9) == "9.90463e+8565705522"
    assert digits(r"\sum_{k=1}^{10^{12}} 2^{-k}", 5) == "1.0000"
    for text in (r"10^{10^{10^{10}}}", r"\sum_{k=1}^{10^{12}} \sin(k^2)"):
        with pytest.raises(Unevaluable, match="too"):
            digits(text)


def test_far_tail_of_the_normal_law():
    assert digits(NormalCDF(x), 5, x=-(10**9)).endswith("e-217147240951625924")


def test_recurrences_go_deep():
    f = vector("f")
    panjer = define(
        "g",
        [n],
        lambda g: sp.Piecewise(
            (sp.exp(-x), sp.Eq(n, 0)),
            (x / n * sp.Sum(k * f[k] * g(n - k), (k, 1, sp.Min(n, f.size - 1))), True),
        ),
    )
    assert digits(panjer(n), 16, n=1500, x=1000, f=[0, "1/2", "1/2"]) == "0.007978047722543751"
    count = define("c", [n], lambda c: sp.Piecewise((0, n <= 0), (c(n - 1) + n, True)))
    assert digits(count(n), n=30_000) == "450015000"


def test_a_deep_failure_belongs_to_the_case_that_needs_it():
    fall = define("f", [n], lambda f: sp.Piecewise((1 / x, n <= 0), (f(n - 1), True)))
    with pytest.raises(Undefined):
        digits(fall(n), n=500, x=0)


def test_what_is_hoisted_follows_each_loop():
    shifted = define("s", [k], (k + x) ** 2 * sp.exp(x - x + n))
    double = sp.Sum(sp.Sum(shifted(k) / sp.exp(n) * sp.floor(k / 2), (k, 0, n)), (n, 0, 4))
    want = sum((j + 3) ** 2 * (j // 2) for m in range(5) for j in range(m + 1))
    assert enclose(double, {"x": Fraction(3)}, 64).ball.contains(want)


def test_roots():
    with mpmath.workdps(1010):
        assert digits(Root(sp.exp(x) - 3, x, 0, sp.oo), 1000) == mpmath.nstr(
            mpmath.log(3), 1000, strip_zeros=False
        )
    assert digits(Root(x**2 - 2 * sp.Rational(1, 10**80), x, 0, 1), 5) == "1.4142e-40"
    assert approximate(Root(x**3 - 8, x, -sp.oo, sp.oo), {}, 30).exact == 2
    with pytest.raises(Unevaluable, match="no change of sign"):
        digits(Root(x**2 + 1, x, 0, 1))


def test_conditions():
    assert holds(sp.And(x > 3, x < sp.pi), {"x": Fraction(22, 7)}) is False
    assert holds(sp.And(sp.Ne(x, 0), 1 / x > 1), {"x": Fraction(0)}) is False
    assert holds(1 / x > 1, {"x": Fraction(0)}) is None


@pytest.mark.parametrize("expr", [1 / x, sp.log(x), sp.sqrt(x), sp.Piecewise((1, x > 0)), sp.gamma(x)])
def test_a_box_with_an_undefined_point_is_not_finite(expr):
    assert not enclose_box(expr, {"x": arb(0.5, 0.75)}, 53).is_finite()


@seeded
@given(st.fractions(-5, 5, max_denominator=50), st.integers(-8, 2), st.fractions(-1, 1, max_denominator=9))
def test_a_box_holds_its_points(middle, size, offset):
    point = {"x": middle + offset * Fraction(2) ** size}
    box = {"x": arb(fmpq(middle.numerator, middle.denominator)) + arb(0, 2.0**size)}
    kinked = sp.Abs(x - 1) * sp.floor(x) + sp.Max(x, x**2) + sp.Piecewise((sp.sign(x), x < 2), (x**3, True))
    for expr in (kinked, 1 / sp.gamma(x**2 + 3), sp.erfc(x) / (1 + x**2) ** x, sp.acos(x / 10) - sp.tanh(x)):
        ball = enclose_box(expr, box, 53)
        assert not ball.is_finite() or ball.overlaps(enclose(expr, point, 200).ball)


@pytest.mark.parametrize(
    ("value", "count", "text"),
    [
        (fmpq(1, 4), 30, "0.25"),
        (fmpq(-2, 3), 4, "-0.6667"),
        (fmpq(99999, 10000), 3, "10.0"),
        (fmpq(123456), 3, "1.23e+5"),
        (fmpq(1200), 10, "1200"),
        (fmpq(1, 10**20), 5, "1e-20"),
    ],
)
def test_decimals(value, count, text):
    assert decimal(Value(arb(value), value), count) == text


def test_precision_is_left_as_it_was_even_by_a_time_limit():
    before = ctx.prec, ctx.cap
    slow = sp.Integral(sp.Abs(sp.sin(1000 * x)), (x, 0, 1000))
    assert within(0.05, lambda: approximate(slow, {}, 300)) is None
    assert (ctx.prec, ctx.cap) == before
