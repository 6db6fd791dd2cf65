"""Closed forms, found for all values of a parameter, held against quadrature at one of them."""

from fractions import Fraction

import mpmath
import pytest
import sympy as sp
from hypothesis import HealthCheck, assume, given, settings
from hypothesis import strategies as st

from derive.evaluation import enclose
from derive.evaluation.value import Unevaluable
from derive.model.domain import Domain
from derive.model.variables import real
from derive.proving import Context, integrals
from derive.proving.integrals.fundamental import by_antiderivative
from derive.proving.integrals.pieces import Piece
from derive.proving.integrals.span import Span
from derive.proving.limits.cases import Facts, Stuck
from derive.proving.trees import plug, written

x, a = real("x"), real("a")
half = sp.S.Half
NOTHING = Context(Domain())
pytestmark = pytest.mark.usefixtures("slow_clock")

FACTORS = [
    *(sp.S.One, x, x**2, sp.Abs(x) ** a, sp.Abs(x - a), sp.Max(x, a), sp.sign(x - half), sp.log(sp.Abs(x))),
    *(sp.exp(-a * x), sp.exp(-(x**2)), sp.exp(-sp.Abs(x)), sp.sin(a * x), sp.cos(x), sp.erf(x), sp.atan(x)),
    *(1 / x, 1 / (x + a), 1 / (1 + x**2), 1 / sp.sqrt(sp.Abs(x))),
]
RANGES = [(0, 1), (-1, 2), (2, a), (0, sp.oo), (a, sp.oo), (-sp.oo, sp.oo)]
values = st.sampled_from([Fraction(value) for value in ("-1", "-1/2", "0", "1/2", "1", "2")])


def integral(f, low, high):
    return written(sp.Integral, f, (x, sp.S(low), sp.S(high)))


@settings(
    max_examples=16, derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
@given(st.sampled_from(FACTORS), st.sampled_from(FACTORS), st.sampled_from(RANGES), values)
def test_closed_forms_agree_with_quadrature(f, g, ends, value):
    node, at = integral(written(sp.Mul, f, g), *ends), sp.Rational(value)
    found = integrals.closed_form(node, Context(Domain.of([a], [a >= at, a < at + 1])))
    assume(found is not None)
    assert integrals.diverges(plug(node, {a: at}), NOTHING) is None
    try:
        quadrature = enclose(node, {"a": value}, 50).ball
    except Unevaluable:
        assume(False)
    assert not abs(enclose(found.expr, {"a": value}, 100).ball - quadrature) > 1e-9


@pytest.mark.parametrize(
    "node",
    [
        integral(sp.exp(-2 * sp.cos(x)) * sp.cos(3 * x), 0, sp.pi),
        integral(sp.exp(sp.sin(2 * x)) * sp.cos(2 * x) ** 2, 1, 1 + sp.pi),
        integral(sp.exp(-2 * x**2) * x**2 / (1 + 3 * x**2), 0, sp.oo),
        integral(sp.exp(-3 * x) * sp.besseli(2, x) / x, 0, sp.oo),
        integral(sp.exp(-x) * sp.besselj(1, 2 * x), 0, sp.oo),
    ],
    ids=str,
)
def test_special_integrals_agree_with_mpmath(node):
    body, (_, low, high) = node.function, node.limits[0]
    f = lambda at: body.evalf(subs={x: at})  # noqa: E731
    with mpmath.workdps(12):
        quadrature = mpmath.quad(
            f, [float(low), *([1, 5, 40] if high is sp.oo else [float(high)])], maxdegree=4
        )
    assert float(integrals.closed_form(node, NOTHING).expr) == pytest.approx(float(quadrature), rel=1e-7)


def test_steps_are_not_summed_where_the_integral_swings_between_them():
    assert integrals.closed_form(integral(sp.floor(x) * sp.sin(2 * sp.pi * x), 0, sp.oo), NOTHING) is None


@pytest.mark.parametrize("guess", [x**3, x**2 / 2 + sp.log(-x), None], ids=str)
def test_a_guess_that_is_wrong_or_undefined_is_refused(guess):
    with pytest.raises(Stuck):
        by_antiderivative(lambda _: guess, Piece(x, Span(x, sp.S.Zero, sp.S.One, Facts(NOTHING))))


def test_a_guess_that_jumps_is_used_between_its_jumps():
    piece = Piece(1 / (1 + x**2), Span(x, -sp.S.One, sp.S.One, Facts(NOTHING)))
    assert by_antiderivative(lambda _: -sp.atan(1 / x), piece).expr == sp.pi / 2


@pytest.mark.parametrize(
    "f",
    [written(sp.Mul, sp.S.Zero, sp.log(x)), written(sp.Pow, sp.sqrt(x), sp.Integer(2)), sp.Function("f")(x)],
    ids=str,
)
def test_an_integrand_must_be_defined_and_known_on_the_range(f):
    node = integral(f, -1, 1)
    assert integrals.closed_form(node, NOTHING) is None
    assert not integrals.converges(node, NOTHING)
    assert integrals.prove_identity(node, node, NOTHING) is None


@pytest.mark.parametrize(
    ("f", "absolutely"),
    [
        (sp.sin(x) / x, False),
        (sp.sin(x**2), False),
        (x * sp.cos(x**3), False),
        (sp.sin(x) * sp.cos(2 * x) / sp.sqrt(x), False),
        (sp.exp(sp.sin(x)) / (x * sp.log(x) ** 2), True),
        (x**100 * sp.exp(-sp.sqrt(x)), True),
    ],
    ids=str,
)
def test_convergent_tails(f, absolutely):
    node = integral(f, 2, sp.oo)
    assert integrals.converges(node, NOTHING)
    assert integrals.converges(node, NOTHING, absolutely=True) == absolutely
    assert integrals.diverges(node, NOTHING) is None


def test_equal_integrands_prove_nothing_where_the_integrals_diverge():
    node = integral(sp.exp(sp.sin(x)) / x, 0, 1)
    assert integrals.prove_identity(node, node, NOTHING) is None


def test_only_an_integral_that_keeps_one_sign_is_infinite():
    assert integrals.prove_identity(integral(1 / x**2, -1, 1), sp.oo, NOTHING) is not None
    assert integrals.prove_identity(integral(1 / x**2, 1, -1), sp.oo, NOTHING) is None
    assert integrals.prove_identity(integral(1 / x, -1, 1), sp.oo, NOTHING) is None
    assert integrals.prove_identity(integral(x * sp.sin(x), 0, sp.oo), sp.oo, NOTHING) is None


def test_a_bound_variable_is_not_the_parameter_of_the_same_name():
    context = Context(Domain.of([x], [x > 5]))
    assert integrals.closed_form(integral(sp.Abs(x), -1, 1), context).expr == 1
