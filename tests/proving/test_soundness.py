"""What a context asserts of random expressions is compared with the evaluator, at its points."""

import itertools
import random
from fractions import Fraction

import pytest
import sympy as sp

from derive.budget import within
from derive.evaluation import Undefined, Unevaluable, enclose, holds
from derive.model.domain import Domain
from derive.model.functions import NormalCDF, OddRoot, PositivePart
from derive.model.statements import Comparison
from derive.model.variables import integer, real
from derive.proving import Context, algebra, prove
from derive.proving.algebra.gammas import ReciprocalGamma
from derive.proving.requirements import off_poles
from derive.proving.signs import samples
from derive.proving.smoothness import derivative
from derive.proving.trees import evaluated, minus, rebuilt, relation, written

x, y, n, k = real("x"), real("y"), integer("n"), integer("k")
HALF = sp.Rational(1, 2)
LEAVES = [x, x, x, y, y, n, n, k, *map(sp.sympify, (0, 1, 1, 2, -1, -2, 3)), HALF, sp.pi]
POWERS = [*map(sp.Integer, (2, 2, 3, -1, -1, -2)), HALF, -HALF, 3 * HALF, n, n, k, y]
UNARY = [
    *(sp.exp, sp.exp, sp.log, sp.log, sp.Abs, sp.sign, sp.floor, sp.ceiling, PositivePart, sp.sin, sp.cos),
    *(sp.tan, sp.atan, sp.asin, sp.acos, sp.tanh, sp.cosh, sp.asinh, sp.atanh, sp.gamma, sp.factorial),
    *(sp.erf, NormalCDF, sp.harmonic, sp.loggamma, sp.factorial2, sp.LambertW),
]
BINARY = [sp.Min, sp.Max, sp.binomial, sp.binomial, sp.beta, sp.Mod, sp.RisingFactorial, sp.uppergamma]
CONDITIONS = [
    *(x > 0, x > 0, x >= 0, x >= 0, x < 1, x <= 1, x < 0, x >= 1, sp.Ne(x, 0), x <= y, x > -1, x**2 <= 1),
    *(y > 0, y > 0, y >= 0, y <= 0, y < 1, n >= 0, n >= 0, n >= 1, n < 0, k >= 0, k <= n, sp.Eq(x + y, 1)),
]
REALS = [
    Fraction(value) for value in ("-3", "-1", "-2/3", "-1/2", "0", "1/7", "1/2", "1", "3/2", "2", "23/5")
]
GRID = [
    dict(zip("xynk", map(Fraction, values), strict=True))
    for values in itertools.product(REALS, REALS, (-2, -1, 0, 1, 2, 5), (-1, 0, 1, 2, 6))
]


@pytest.fixture(autouse=True)
def _no_samples(monkeypatch):
    """Sample points would hide a faulty rule, by turning most false goals away."""
    monkeypatch.setattr(samples, "draw", lambda *_: [])


def tree(chance, depth):
    if depth == 0 or chance.random() < 0.12:
        return chance.choice(LEAVES)
    first, second, kind = tree(chance, depth - 1), tree(chance, depth - 1), chance.random()
    if kind < 0.45:
        return written(chance.choice([sp.Add, sp.Mul]), first, second)
    if kind < 0.52:
        return minus(first, second)
    if kind < 0.7:
        return written(sp.Pow, first, chance.choice(POWERS))
    if kind < 0.89:
        return written(chance.choice(UNARY), first)
    if kind < 0.9:
        return written(OddRoot, first, sp.Integer(3))
    if kind < 0.92:
        return written(sp.Piecewise, (first, chance.choice(CONDITIONS)), (second, sp.true))
    return written(chance.choice(BINARY), first, second)


def setting(seed):
    chance = random.Random(seed)
    conditions = chance.sample(CONDITIONS, chance.randint(1, 4))
    candidates = chance.sample(GRID, 300)
    inside = (at for at in candidates if all(holds(condition, at) for condition in conditions))
    return chance, Domain((k, n, x, y), tuple(conditions)), list(itertools.islice(inside, 25))


def value(expr, at):
    """A ball, "undefined", or None if the evaluator cannot tell."""
    try:
        ball = enclose(expr, at, 160).ball
    except Undefined:
        return "undefined"
    except Unevaluable:
        return None
    return ball if ball.is_finite() else None


def defined_values(expr, points):
    found = [(at, value(expr, at)) for at in points]
    return [(at, ball) for at, ball in found if ball is not None and not isinstance(ball, str)]


@pytest.mark.parametrize("seed", range(50))
def test_normal_forms_signs_and_definedness(seed):
    chance, domain, points = setting(seed)
    expr, context = tree(chance, 3), Context(domain)
    assert not (points and context.is_empty())
    if context.is_defined(expr):
        assert not any(isinstance(value(expr, at), str) for at in points), expr
    simpler = context.simplify(expr)
    shown = [relation(expr, sign) for sign in (">", ">=", "<", "<=", "!=", "=")]
    shown = [condition for condition in shown if context.implies(condition)]
    for at, ball in defined_values(expr, points):
        other = value(simpler, at)
        assert other is None or (not isinstance(other, str) and other.overlaps(ball)), (expr, simpler, at)
        assert all(holds(condition, at) is not False for condition in shown), (shown, at)


@pytest.mark.parametrize("seed", range(30))
def test_derivatives_match_difference_quotients_on_both_sides(seed):
    chance, domain, points = setting(seed)
    expr, step = tree(chance, 3), Fraction(1, 2**60)
    slope = derivative(expr, x, Context(domain))
    for at, ball in defined_values(slope, points) if slope is not None else ():
        for side in (1, -1):
            here, there = value(expr, at), value(expr, at | {"x": at["x"] + side * step})
            assert not isinstance(there, str), (expr, at)
            if here is not None and there is not None and abs(here) + abs(ball) < 1e6:
                assert not abs((there - here) * side * 2**60 - ball) > 1e-5, (expr, slope, at)


@pytest.mark.parametrize("seed", range(20))
def test_no_point_contradicts_a_proof(seed):
    chance, domain, points = setting(seed)
    left, sign, right = tree(chance, 2), chance.choice(["<", "<=", "<=", "=", "!="]), tree(chance, 2)
    if within(0.2, lambda: prove(Comparison(left, sign, right), domain)):
        for at in points:
            assert not isinstance(value(minus(left, right), at), str), (left, right, at)
            assert holds(relation(left, sign, right), at) is not False, (left, sign, right, at)


ARGUMENTS = [
    x,
    x + 1,
    2 * x,
    1 - x,
    -x,
    x + HALF,
    x - 2,
    1 / x,
    x**2,
    x * y,
    n,
    n - k,
    k + 1,
    2 * n,
    n - 1,
    3 * HALF,
]
FAMILIES = [
    [sp.gamma, sp.factorial, sp.loggamma, (sp.binomial, 2), (sp.beta, 2), (sp.FallingFactorial, 2)],
    [(sp.Pow, 2), (sp.Pow, 2), sp.exp, sp.log, sp.sqrt, sp.Abs, sp.acosh, sp.asinh, sp.LambertW],
    [sp.harmonic, sp.digamma, sp.trigamma, lambda z: sp.zeta(3, z), lambda z: sp.harmonic(z, 2)],
    [
        (sp.uppergamma, 2),
        (sp.lowergamma, 2),
        (sp.expint, 2),
        (sp.besseli, 2),
        (sp.besselj, 2),
        (sp.besselk, 2),
    ],
    [
        lambda z: sp.sin(sp.pi * z / 7),
        lambda z: sp.cos(sp.pi * z),
        sp.atan,
        sp.tan,
        lambda z: sp.sin(sp.asin(z) / 2),
    ],
    [sp.floor, sp.ceiling, (sp.Mod, 2), lambda z: sp.floor(z / 2), lambda z: (-1) ** z],
    [(lambda a, b: sp.betainc(a, b, 0, y), 2), (lambda a, b: sp.betainc(a, b, 0, 1 - y), 2)],
]


def with_zeros_at_poles(expr):
    args = [with_zeros_at_poles(arg) for arg in expr.args]
    if isinstance(expr, ReciprocalGamma):
        inverse = written(sp.Pow, written(sp.gamma, *args), sp.S.NegativeOne)
        return written(sp.Piecewise, (inverse, off_poles(*args)), (sp.S.Zero, sp.true))
    return rebuilt(expr, args)


@pytest.mark.parametrize("seed", range(70))
def test_relations_between_members_of_one_family(seed):
    chance, domain, points = setting(seed)
    members = [
        each if isinstance(each, tuple) else (each, 1) for each in chance.choices(FAMILIES[seed % 7], k=3)
    ]
    z, other = chance.sample(ARGUMENTS, 2)
    arguments = [z, z + 1, chance.choice([2 * z, 1 - z, z + 2, z + HALF]), other]
    expr = written(sp.Add, *(head(*chance.choices(arguments, k=count)) for head, count in members))
    form = algebra.normalised(evaluated(expr), Context(domain), lambda _, form: form.expanded())
    simpler = expr if form is None else with_zeros_at_poles(form)
    for at, ball in defined_values(expr, points):
        other = value(simpler, at)
        assert other is None or (not isinstance(other, str) and other.overlaps(ball)), (expr, simpler, at)


@pytest.mark.parametrize("seed", range(12))
def test_a_taylor_polynomial_is_proved_a_bound_only_where_it_is_one(seed):
    chance, domain, points = setting(seed)
    function = chance.choice(
        [sp.exp(x), sp.log(1 + x), sp.sin(x), sp.atan(x), (1 + x) ** y, (1 + x) ** n, 1 / (1 - x)]
    )
    polynomial = sum(
        function.diff(x, j).subs(x, 0) * x**j / sp.factorial(j) for j in range(chance.randint(1, 4))
    )
    sign = chance.choice(["<", "<=", "<=", ">=", ">=", ">"])
    if within(0.3, lambda: prove(Comparison(function, sign, polynomial), domain)):
        assert all(holds(relation(function, sign, polynomial), at) is not False for at in points)
        assert not any(isinstance(value(function, at), str) for at in points)


def cases(left, sign, right):
    return written(sp.Piecewise, (n, relation(left, sign, right)), (y, sp.true))


@pytest.mark.parametrize(
    "part",
    [
        cases(0, "!=", 0),
        cases(2, "=", 2),
        cases(3, "!=", sp.pi),
        cases(1, "<", 0),
        cases(0, "<", sp.oo),
        written(sp.binomial, n, 2 * k + 1),
        written(sp.gamma, 2 * k + 3 * HALF),
        written(sp.atan, n**2),
        written(sp.Pow, x, -y),
        written(sp.Min, k, written(sp.Product, sp.Abs(x), (n, 3, 2))),
        written(sp.KroneckerDelta, written(sp.RisingFactorial, HALF, k), sp.S.One),
    ],
    ids=range(11),
)
def test_sympy_keeps_values_where_it_simplifies_on_a_sign(part):
    square = written(sp.Pow, part, sp.Integer(2))
    for expr in (written(sp.Abs, part), written(sp.sign, part), written(sp.Pow, square, HALF)):
        for at, ball in defined_values(expr, GRID[::37]):
            other = value(evaluated(expr), at)
            assert other is None or (not isinstance(other, str) and other.overlaps(ball)), (expr, at)
