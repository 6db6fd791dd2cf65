"""Every function, at a random precision and argument: against mpmath, its own slope, and its germ."""

from fractions import Fraction

import mpmath
import pytest
import sympy as sp
from flint import acb, arb, ctx
from hypothesis import given, settings
from hypothesis import strategies as st

from derive import NormalCDF, NormalPDF, real
from derive.evaluation import enclose
from derive.evaluation.compiler import compiled
from derive.evaluation.expansions.monomials import Scale, Tail
from derive.evaluation.methods.tails import expand
from derive.evaluation.scope import RUN, Run, slot
from derive.evaluation.value import Imprecise

x = real("x")
third = sp.Rational(1, 3)
seeded = settings(derandomize=True, database=None, deadline=None, max_examples=4)
precisions = st.integers(30, 200)

ON_THE_UNIT_INTERVAL = [
    *(f(x) for f in (sp.exp, sp.log, sp.sin, sp.cos, sp.tan, sp.cot, sp.sec, sp.csc, sp.sinh, sp.cosh)),
    *(f(x) for f in (sp.tanh, sp.coth, sp.asin, sp.acos, sp.atan, sp.acot, sp.asinh, sp.atanh, sp.asech)),
    *(f(x) for f in (sp.gamma, sp.loggamma, sp.factorial, sp.harmonic, sp.erf, sp.erfc, sp.erfi, sp.erfinv)),
    *(f(x) for f in (sp.Ei, sp.Si, sp.Ci, sp.zeta, sp.LambertW)),
    *(f(third, x) for f in (sp.lowergamma, sp.uppergamma, sp.expint, sp.besseli, sp.besselj, sp.besselk)),
    *(f(third, x) for f in (sp.bessely, sp.beta, sp.binomial, sp.RisingFactorial, sp.FallingFactorial)),
    *(sp.acosh(1 + x), sp.Ei(-x), sp.polygamma(2, x), sp.polylog(3, x), sp.zeta(3, x), sp.binomial(x, 4)),
    *(sp.betainc(third, 2, 0, x), sp.LambertW(-x / 3, -1), sp.sin(sp.pi * x), x**x, x**-third),
]

TOWARD_INFINITY = [
    *(
        f(x)
        for f in (sp.gamma, sp.loggamma, sp.harmonic, sp.erfc, sp.erf, sp.atan, sp.tanh, sp.asinh, sp.acosh)
    ),
    *(f(x) for f in (sp.Si, sp.Ci, sp.zeta, sp.cosh, NormalCDF, NormalPDF)),
    *(f(7 * third, x) for f in (sp.lowergamma, sp.uppergamma, sp.expint, sp.besselj, sp.besselk, sp.besseli)),
    *(f(1 / x) for f in (sp.gamma, sp.loggamma, sp.Ei, sp.tan, sp.erf, sp.cos)),
    *(
        sp.uppergamma(20, x),
        sp.uppergamma(-5 * third, x),
        sp.lowergamma(x, 3),
        sp.uppergamma(x, 3),
        sp.Ei(-x),
    ),
    *(
        sp.lowergamma(third, 1 / x),
        sp.asin(1 - 1 / x),
        sp.acos(1 / x - 1),
        sp.atanh(1 - 1 / x),
        NormalCDF(-x),
    ),
    *(
        sp.polygamma(2, x),
        sp.binomial(2 * x, x),
        sp.binomial(third, x),
        sp.factorial2(2 * x + 1),
        sp.atan(-x),
    ),
    *(
        (1 + 1 / x) ** x,
        (x + 3) ** (-50 * third),
        1 / (2 + sp.sin(x)),
        sp.sin(x + 1 / x) ** 3,
        (-third) ** x / x,
    ),
    *(sp.exp(-sp.exp(x / 9)), sp.log(x + sp.sqrt(x)) / sp.log(x), sp.floor(x / 3), sp.Abs(sp.cos(x)) / x),
    *(sp.cos(sp.pi * x / 3 + 1), x ** sp.sqrt(2) / (x + sp.pi), sp.exp(-(sp.log(x) ** 2)), sp.Min(x, 20) / x),
]


def by_mpmath(expr, at):
    value = expr.subs(x, sp.Rational(at)).evalf(80)
    with ctx.workprec(300):
        return arb(mpmath.nstr(mpmath.mpmathify(sp.re(value)), 75)) * (1 + arb(0, 1e-70)) + arb(0, 1e-70)


def holds_closely(value, other, bits):
    with ctx.workprec(300):
        return value.overlaps(other) and value.rad() < (1 + abs(other)) * arb(2) ** (22 - bits)


@pytest.mark.parametrize("expr", ON_THE_UNIT_INTERVAL, ids=str)
@seeded
@given(st.fractions(Fraction(1, 10), Fraction(9, 10), max_denominator=1000), precisions)
def test_values_agree_with_mpmath(expr, at, bits):
    with mpmath.workdps(80):
        assert holds_closely(enclose(expr, {"x": at}, bits).ball, by_mpmath(expr, at), bits)


@pytest.mark.parametrize("expr", [*ON_THE_UNIT_INTERVAL, NormalCDF(x)], ids=str)
def test_the_integral_of_the_derivative_is_the_difference(expr):
    low, high = Fraction(1, 3), Fraction(2, 5)
    slope = sp.Derivative(expr, x)
    area = enclose(sp.Integral(slope, (x, low, high)), {}, 50).ball
    first, last = (enclose(expr, {"x": at}, 100).ball for at in (low, high))
    assert holds_closely(area, last - first, 46)


@pytest.mark.parametrize("expr", TOWARD_INFINITY, ids=str)
@seeded
@given(st.integers(24, 60), st.integers(0, 30), st.integers(3, 9))
def test_a_germ_holds_its_function(expr, start, beyond, order):
    code, scale = compiled(expr), Scale(whole=True)
    with ctx.workprec(150):
        try:
            germ = expand(lambda t: code({RUN: Run(), slot(x): t}), scale, start, order).resolved()
        except Imprecise:
            start *= 16
            germ = expand(lambda t: code({RUN: Run(), slot(x): t}), scale, start, order).resolved()
        there = Tail(scale, start + beyond, order)
        total = arb(0, sum((bound * there.value(m) for m, bound in germ.errors.items()), arb(0)).upper())
        for monomial, c in germ.terms.items():
            angle = arb(sum(rate * there.at_start(shape) for shape, rate in monomial.frequencies.items()))
            total += (acb(0, angle).exp() * c).real * there.value(monomial)
    assert total.is_finite()
    assert total.overlaps(enclose(expr, {"x": Fraction(start + beyond)}, 1000).ball)
