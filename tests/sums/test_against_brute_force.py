"""Random sums and products: each closed form must agree with the terms themselves, boundaries included."""

import itertools
from fractions import Fraction

import pytest
import sympy as sp
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from derive.evaluation import enclose, holds
from derive.model.domain import Domain
from derive.model.functions import PositivePart
from derive.model.variables import integer, real
from derive.proving import Context, sums
from derive.proving.trees import plug, relation, written

k, n, m, x = integer("k"), integer("n"), integer("m"), real("x")
HALF = sp.Rational(1, 2)
C, F = sp.binomial, sp.factorial

WEIGHTS = [
    1,
    1,
    k,
    k**2,
    k - n,
    k * (k - 1),
    1 / (k + 1),
    1 / (k + 2),
    1 / (2 * k + 1),
    1 / ((k + 1) * (k + 3)),
]
KINKS = [sp.Abs(k - m), PositivePart(k - x), sp.Min(k, m), sp.KroneckerDelta(k, m), sp.floor(k / 2)]
POWERS = [1, 1, (-1) ** k, x**k, HALF**k, (-x) ** k, x ** (2 * k)]
FINITE = [1, C(n, k), C(n, k - 1), C(k, m), C(n, k) * C(m, k), C(n, k) * C(m, n - k), C(m + k, k), C(x, k)]
FINITE += [C(n, k) * (1 - x) ** (n - k), C(n, 2 * k), C(n, k) * C(k, m), sp.harmonic(k), C(n, k) * k**m]
INFINITE = [
    1,
    1 / F(k),
    1 / F(2 * k),
    1 / F(2 * k + 1),
    1 / F(k + m),
    C(m + k, k),
    C(k, m),
    C(n, k),
    1 / F(k) ** 2,
]
INFINITE += [C(2 * k, k) / 4**k, C(HALF, k), sp.harmonic(k), sp.cos(k), sp.sin(k * x)]
RANGES = [(0, n), (0, n), (1, n), (0, n - 1), (2, n + 1), (m, n), (0, m), (0, 2 * n)]
FACTORS = [k + x, x - k, 2 * k + 1, k / (k + 1), x**k, (k + 2) / (k + 1), n - k, 1 - 1 / (k + 2) ** 2, x]
REALS = [Fraction(value) for value in ("-2", "-1", "-1/2", "0", "1/3", "1", "2")]
CONDITIONS = [[], [], [x > 0], [x > -1, x < 1], [x > 0, x < 1], [x >= -1, x < 1], [x >= 0, x <= 1]]

seeded = settings(
    derandomize=True, database=None, deadline=None, max_examples=14, suppress_health_check=list(HealthCheck)
)
one_of = st.sampled_from


def points(domain):
    values = [range(5) if variable.is_integer else REALS for variable in domain.variables]
    for choice in itertools.product(*values):
        point = {variable.name: Fraction(v) for variable, v in zip(domain.variables, choice, strict=True)}
        if all(holds(condition, point) for condition in domain.conditions):
            yield point


def closed(head, factors, low, high, conditions):
    """The node, its closed form if one is found, and the points at which to compare them."""
    node = written(head, written(sp.Mul, *map(sp.S, factors)), (k, sp.S(low), sp.S(high)))
    stated = [each for each in (n >= 0, m >= 0, *conditions) if each.free_symbols <= node.free_symbols]
    domain = Domain.of([node], stated)
    found = sums.closed_form(node, Context(domain))
    return node, found and found.expr, list(points(domain)) if found else []


def first_terms(node, point, count=None):
    ((_, low, high),) = node.limits
    values = {variable: sp.Rational(point[variable.name]) for variable in node.free_symbols}
    low = low.subs(values)
    indices = range(low, low + count if count else high.subs(values) + 1)
    return [plug(node.function, {k: sp.Integer(index)}) for index in indices]


def assert_near(value, reference, point, tolerance):
    gap = written(sp.Abs, written(sp.Add, value, written(sp.Mul, -1, reference)))
    assert holds(relation(gap, "<", tolerance), point), (value, point, enclose(value, point, 80))


def check_finite(head, factors, ends, conditions):
    node, value, where = closed(head, factors, *ends, conditions)
    for point in where:
        terms = written(sp.Add if head is sp.Sum else sp.Mul, *first_terms(node, point))
        assert_near(value, terms, point, sp.Rational(1, 10**20))
    return bool(where)


def check_series(factors, low, conditions):
    node, value, where = closed(sp.Sum, factors, low, sp.oo, conditions)
    for point in where[:: max(len(where) // 7, 1)]:
        terms = first_terms(node, point, 90)
        last = written(sp.Add, *(written(sp.Abs, term) for term in terms[-2:]))
        # The rest of a slow series may be some hundreds of its last terms.
        assert_near(
            value, written(sp.Add, *terms), point, written(sp.Add, 400 * last, sp.Rational(1, 10**12))
        )
    return bool(where)


@seeded
@given(st.tuples(one_of(WEIGHTS + KINKS), one_of(POWERS), one_of(FINITE)), one_of(RANGES), one_of(CONDITIONS))
def test_finite_sums(factors, ends, conditions):
    check_finite(sp.Sum, factors, ends, conditions)


@seeded
@given(st.tuples(one_of(FACTORS), one_of(FACTORS)), one_of(RANGES), one_of(CONDITIONS))
def test_finite_products(factors, ends, conditions):
    check_finite(sp.Product, factors, ends, conditions)


@seeded
@given(
    st.tuples(one_of(WEIGHTS + KINKS), one_of(POWERS), one_of(INFINITE)),
    one_of([0, 1, 3, m]),
    one_of(CONDITIONS),
)
def test_series(factors, low, conditions):
    check_series(factors, low, conditions)


@pytest.mark.usefixtures("slow_clock")
def test_the_comparison_is_not_idle():
    assert check_finite(sp.Sum, (k**2, (-x) ** k, C(n, k)), (0, n), [])
    assert check_finite(sp.Product, (x - k, 2 * k + 1), (m, n), [])
    assert check_series((1 / (k + 2), x**k, 1 / F(k)), 1, [])
