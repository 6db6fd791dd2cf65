"""Expansions held against certified numbers: the error must be no larger than the remainder says."""

from fractions import Fraction

import pytest
import sympy as sp
from hypothesis import HealthCheck, assume, given, settings
from hypothesis import strategies as st

from derive.evaluation import enclose
from derive.evaluation.value import Unevaluable
from derive.model.domain import Domain
from derive.model.variables import integer, positive, real
from derive.proving import Context, limits
from derive.proving.limits.approach import approach
from derive.proving.limits.cases import Facts, Stuck
from derive.proving.limits.expander import Expander
from derive.proving.limits.expansion import Imprecise
from derive.proving.trees import written

x, t, y = real("x"), real("t"), real("y")
n, k = integer("n"), integer("k")
third, half = sp.Rational(1, 3), sp.S.Half
NOTHING = Context(Domain())
pytestmark = pytest.mark.usefixtures("slow_clock")

HEADS = [
    *[
        (head,)
        for head in (sp.erfinv, sp.exp, sp.log, sp.sin, sp.cos, sp.tan, sp.atan, sp.asin, sp.Abs, sp.floor)
    ],
    *[(head,) for head in (sp.gamma, sp.loggamma, sp.erf, sp.Ei, sp.Si, sp.Ci, sp.zeta, sp.LambertW)],
    *[(head, third) for head in (sp.uppergamma, sp.lowergamma, sp.besseli, sp.besselj, sp.besselk)],
    *[(sp.polygamma, sp.S.Zero), (sp.polygamma, sp.S.One), (sp.expint, sp.Integer(2))],
]
numbers = st.sampled_from([sp.S.One, sp.S.NegativeOne, sp.Integer(2), half, -half, third])
trees = st.recursive(
    st.just(x) | numbers.map(lambda c: x + c) | numbers.map(lambda c: c / x),
    lambda smaller: st.one_of(
        st.builds(written, st.sampled_from([sp.Add, sp.Mul]), smaller, smaller),
        st.builds(written, st.just(sp.Pow), smaller, numbers),
        st.builds(lambda head, z: written(*head, z), st.sampled_from(HEADS), smaller),
    ),
    max_leaves=3,
)


def expand(expr, path, order):
    expander = Expander(path, Facts(NOTHING))
    expander.setting.order = order
    return expander.expand(expr)


def error_in_remainders(expr, path, expansion, at):
    """How many times the stated remainder the error certainly is."""
    position = path.position.subs(path.t, sp.Rational(at))
    terms, _ = expansion.shown(t, most=1000)
    gap = enclose(expr, {path.variable.name: Fraction(position.p, position.q)}, 900).ball
    gap -= enclose(terms, {"t": at}, 900).ball
    if not expansion.errors:
        assert gap.contains(0)
        return 0
    return gap.abs_lower() / enclose(sum(m.at(t) for m in expansion.errors), {"t": at}, 900).ball


@settings(
    max_examples=150, derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
@given(
    trees, st.sampled_from([sp.oo, -sp.oo, sp.S.Zero, sp.S.One]), st.sampled_from([1, -1]), st.integers(1, 3)
)
def test_the_remainder_bounds_the_error(expr, point, direction, order):
    path = approach(x, point, direction)
    try:
        ratio = error_in_remainders(expr, path, expand(expr, path, order), Fraction(3 * 10**12 + 1, 3))
    except (Stuck, Imprecise, Unevaluable):
        assume(False)
    # A wrong coefficient would make it near 10¹² or its cube root.
    assert not ratio > 2000


@pytest.mark.parametrize(
    "expr",
    [
        sp.Sum(1 / sp.sqrt(k), (k, 1, n)),
        sp.Sum(sp.log(k) / k, (k, n, 2 * n)),
        sp.Sum(1 / (k**3 + 1), (k, n, 3 * n)),
        sp.Sum((-1) ** k / (k + sp.sqrt(k)), (k, n, 2 * n)),
        sp.Sum(2**k / k, (k, n, 2 * n)),
        sp.Sum(k**k, (k, n, 2 * n)),
        sp.Sum(1 / (k * sp.factorial(k)), (k, n, 2 * n)),
        sp.Sum(sp.sqrt(1 + (k / n) ** 2), (k, 1, n)),
        sp.Sum(1 / sp.sqrt(n**2 + k), (k, 1, n)),
        sp.Integral(1 / sp.log(y), (y, n, 2 * n)),
        sp.Integral(sp.exp(sp.sin(y)), (y, 0, 1 / n)),
        sp.Integral(sp.exp(-n * y) / (1 + y**2), (y, 0, 1)),
        sp.Integral(sp.exp(-n * (y**2 + y**3 / 4)) * sp.cos(y), (y, -1, 1)),
        sp.Integral((1 - y**2) ** n * sp.exp(y), (y, half, -half)),
        sp.Integral(sp.exp(n * sp.sin(y)) / (1 + y**2), (y, 0, 1)),
        sp.Integral(sp.cos(n * y + 1) / (1 + y**2), (y, 0, 1)),
        sp.Integral(sp.exp(y**2 / n) / (1 + y), (y, 0, 1)),
        sp.Integral(sp.sin(y) / sp.sqrt(1 + y**2), (y, n, 2 * n)),
        *[written(sp.lowergamma, n, z) for z in (sp.Integer(3), n / 2, n + sp.sqrt(n))],
        written(sp.uppergamma, n, 2 * n),
        sp.factorial2(n),
        sp.erfinv(1 - sp.exp(-n)),
        sp.Sum(1 / (n**k * k**3), (k, 1, sp.oo)),
        sp.binomial(half, n),
    ],
    ids=str,
)
def test_the_error_of_a_sum_or_integral_does_not_outgrow_its_remainder(expr):
    path = approach(n, sp.oo, period=2, residue=1)
    expansion = expand(expr, path, 4)
    near, far = (error_in_remainders(expr, path, expansion, Fraction(at)) for at in (20, 160))
    assert far < 2 * near + 0.01


@pytest.mark.parametrize(
    "body",
    [
        written(sp.Mul, sp.S.Zero, sp.log(-x)),
        written(sp.Mul, sp.sin(1 / x), written(sp.Pow, sp.sin(1 / x), sp.S.NegativeOne)),
        written(sp.Pow, written(sp.Add, x, -x), sp.S.NegativeOne),
        sp.sqrt(x),
        sp.Function("f", real=True)(x),
    ],
    ids=str,
)
def test_no_limit_is_given_where_the_body_may_be_undefined_or_unknown_near_the_point(body):
    assert limits.closed_form(sp.Limit(body, x, 0, "+-"), NOTHING) is None


@pytest.mark.parametrize(
    "f", [n / (1 + n**2 * y**2), sp.exp(y) / (1 + n * y) ** 2 * n, n * y * sp.exp(-n * y**2)], ids=str
)
def test_a_limit_does_not_pass_under_the_integral_where_mass_escapes(f):
    found = limits.closed_form(sp.Limit(sp.Integral(f, (y, 0, 1)), n, sp.oo), NOTHING)
    assert found is None or found.expr != 0


def test_a_condition_that_fails_near_the_point_is_not_used():
    limit = sp.Limit(sp.Integral(sp.Min(y, 1000), (y, 0, x)) / x**2, x, sp.oo)
    assert limits.closed_form(limit, Context(Domain.of([x], [x < 500]))).expr == 0


def test_a_limit_has_cases_where_the_parameter_decides():
    a = positive("a")
    value = limits.closed_form(sp.Limit(a**x, x, sp.oo), Context(Domain.of([a]))).expr
    assert [value.subs(a, at) for at in (half, 1, 2)] == [0, 1, sp.oo]


def test_whole_numbers_are_told_from_real_ones():
    assert limits.closed_form(sp.Limit(written(sp.sin, sp.pi * n), n, sp.oo), NOTHING).expr == 0
    assert limits.diverges(sp.Limit(written(sp.sin, sp.pi * n), n, sp.oo), NOTHING) is None
    assert limits.diverges(sp.Limit(sp.sin(sp.pi * x), x, sp.oo), NOTHING) is not None


def test_a_leading_term_needs_a_coefficient_that_is_not_zero():
    a = real("a")
    expr, context = a / x + 1 / x**2, Context(Domain.of([a]))
    assert limits.leading_term(expr, x, sp.oo, "+-", context) is None
    assert limits.leading_term(expr, x, sp.oo, "+-", context.assuming(a > 0)) == a / x
    assert limits.leading_term(sp.Abs(x), x, sp.S.Zero, "+-", NOTHING) is None


def test_an_infinite_limit_is_told_from_none():
    assert limits.does_not_exist(sp.Limit(1 / x, x, 0, "+-"), NOTHING) is not None
    assert limits.does_not_exist(sp.Limit(1 / x**2, x, 0, "+-"), NOTHING) is None
    assert limits.diverges(sp.Limit(1 / x**2, x, 0, "+-"), NOTHING) is not None
