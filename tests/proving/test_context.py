import pytest
import sympy as sp

from derive.model.domain import Domain
from derive.model.functions import PositivePart
from derive.model.variables import integer, positive, real, vector
from derive.proving import Context
from derive.proving.trees import written

x, t = real("x"), real("t")
a, p = positive("a"), positive("p", below=1)
n = integer("n", at_least=0)
k = integer("k", at_least=0, at_most=n)
weights = vector("weights", above=0)
CONTEXT = Context(Domain.of([x, t, a, p, k, weights]))


@pytest.mark.parametrize(
    "expr",
    [
        1 - p ** (k + 1),
        sp.exp(a) - 1,
        -sp.log(p),
        sp.binomial(n, k),
        x**2 - x + 1,
        weights[0],
        sp.floor(x) + 1 - x,
    ],
)
def test_positive(expr):
    assert CONTEXT.is_positive(expr)


@pytest.mark.parametrize("expr", [1 - p**k, x**2, 1 / x**2, n - k, weights[1], sp.Sum(a**k, (k, 1, n))])
def test_not_positive_everywhere(expr):
    assert not CONTEXT.is_positive(expr)


def test_whole_numbers():
    assert CONTEXT.assuming(k < n).holds(k + 1 <= n)
    assert not CONTEXT.assuming(x < n).holds(x + 1 <= n)
    assert CONTEXT.is_integer(n * (n + 1) / 2)
    assert not CONTEXT.is_integer(n * (n + 1) / 4)


def test_a_condition_in_logarithms_bounds_an_exponential():
    assert CONTEXT.assuming(t < -sp.log(1 - p)).is_positive(1 - (1 - p) * sp.exp(t))
    assert not CONTEXT.assuming(t <= -sp.log(1 - p)).is_positive(1 - (1 - p) * sp.exp(t))


def test_a_bound_variable_does_not_inherit_the_conditions_of_its_namesake():
    context = CONTEXT.assuming(k >= 1)
    assert context.is_defined(sp.Sum(1 / k, (k, 1, n)))
    assert not context.is_defined(sp.Sum(1 / k, (k, 0, n)))


def test_only_the_case_that_applies_needs_a_value():
    assert CONTEXT.is_defined(written(sp.Piecewise, (sp.log(x), x > 0), (sp.S.Zero, sp.true)))
    assert not CONTEXT.is_defined(written(sp.Piecewise, (sp.log(x), x >= 0), (sp.S.Zero, sp.true)))
    assert not CONTEXT.is_defined(written(sp.Piecewise, (x, x > 0), (-x, x < 0)))


@pytest.mark.parametrize(
    ("expr", "expected"),
    [
        (sp.Abs(x) + PositivePart(x - a), True),
        (sp.Piecewise((x**2, x > 0), (x, True)), True),
        (sp.Piecewise((x + 1, x > 0), (x, True)), False),
        (sp.floor(x), False),
        (sp.sign(x), False),
        (0 ** (x**2), False),
        (sp.Function("f", real=True)(x), False),
        (sp.Integral(sp.exp(x * t**3), (t, 0, x)), True),
    ],
)
def test_continuity(expr, expected):
    assert CONTEXT.is_continuous(expr, x) is expected


def test_simplify_resolves_what_the_context_decides():
    assert CONTEXT.simplify(sp.Abs(p - 1) * sp.Max(k, n)) == -n * (p - 1)
    assert CONTEXT.simplify(sp.gamma(a + 2) / sp.gamma(a)) == a * (a + 1)


def test_simplify_never_writes_gamma_at_a_pole():
    assert not CONTEXT.simplify(sp.binomial(k, n)).has(sp.gamma)


def test_a_condition_on_a_sum_does_not_lead_back_to_itself():
    total = sp.Sum(sp.Function("f", real=True)(k), (k, 1, n))
    context = CONTEXT.assuming(sp.Eq(total**2, a))
    assert context.is_zero(total**4 - a**2)
    assert not context.is_zero(total - sp.sqrt(a))


def test_a_product_whose_factors_the_conditions_make_zero():
    product = written(sp.Product, x, (k, 1, n))
    assert CONTEXT.assuming(sp.Eq(x, 0), n >= 1).simplify(product) == 0
