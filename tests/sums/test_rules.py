import pytest
import sympy as sp
from sympy import Integral, Sum, exp, factorial, oo

from derive.model.domain import Domain
from derive.model.rules import KnownSeries, Substitution, Swap
from derive.model.statements import Comparison
from derive.model.variables import integer, positive, real
from derive.proving import Context, prove
from derive.proving.rules import check_rule

x, y, t = real("x"), real("y"), real("t")
j, k, r, n = integer("j"), integer("k"), integer("r"), integer("n", at_least=1)
u, lam, beta, c = (positive(name) for name in ("u", "lam", "beta", "c"))
a = sp.Function("a", real=True)


def checked(left, right, rule, *given):
    return check_rule(left, right, rule, Context(Domain.of([left, right], given)))


rho = lam * beta / c
erlang = exp(-y / lam) * (y / lam) ** (r - 1) / (lam * factorial(r - 1))
inner = Sum((y * beta / c) ** (r - 1) / factorial(r - 1), (r, 1, oo))
RUIN = [
    (1 - rho) * Sum(rho**r * (1 - Integral(erlang, (y, 0, u))), (r, 1, oo)),
    (1 - rho) * Sum(rho**r * Integral(erlang, (y, u, oo)), (r, 1, oo)),
    (1 - rho) * Integral(Sum(rho**r * erlang, (r, 1, oo)), (y, u, oo)),
    (1 - rho) * Integral(beta / c * exp(-y / lam) * inner, (y, u, oo)),
    (1 - rho) * Integral(beta / c * exp(-y / lam) * exp(y * beta / c), (y, u, oo)),
    lam * (1 / lam - beta / c) * beta / c / (1 / lam - beta / c) * exp(-u * (1 / lam - beta / c)),
    rho * exp(-u * (1 / lam - beta / c)),
]
PROFIT = lam * beta < c


@pytest.mark.parametrize("step", range(6))
@pytest.mark.usefixtures("slow_clock")
def test_each_step_to_the_ruin_formula_needs_no_rule(step):
    left, right = RUIN[step : step + 2]
    assert prove(Comparison(left, "=", right), Domain.of([left, right], [PROFIT]))


@pytest.mark.usefixtures("slow_clock")
def test_steps_to_the_ruin_formula_by_their_rules():
    assert checked(RUIN[1], RUIN[2], Swap(), PROFIT).method == "Tonelli"
    assert checked(RUIN[3], RUIN[4], KnownSeries("exponential"), PROFIT).method == "exponential series"


def test_swap_needs_convergence():
    assert checked(*swap(u**k * x**k * exp(-x) / factorial(k), (k, 0, oo), (x, 0, oo)), Swap(), u < 1)
    assert checked(*swap(u**k * x**k * exp(-x) / factorial(k), (k, 0, oo), (x, 0, oo)), Swap()) is None


def test_a_rule_that_was_not_used_is_not_confirmed():
    assert checked(RUIN[3], RUIN[4], KnownSeries("geometric"), PROFIT) is None
    assert checked(RUIN[1], RUIN[2], Substitution(y, 2 * t), PROFIT) is None
    assert checked(RUIN[3], RUIN[4], Swap(), PROFIT) is None


def swap(term, first, second):
    heads = [Sum if limit[0].is_integer else Integral for limit in (first, second)]
    return heads[0](heads[1](term, second), first), heads[1](heads[0](term, first), second)


@pytest.mark.usefixtures("slow_clock")
def test_fubini():
    assert (
        checked(*swap((-x) ** k * exp(-2 * x) / factorial(k), (k, 0, oo), (x, 0, oo)), Swap()).method
        == "Fubini"
    )


def test_swap_is_refused_where_the_orders_differ():
    assert checked(*swap(exp(-k * x) - 2 * exp(-2 * k * x), (k, 1, oo), (x, 0, oo)), Swap()) is None
    assert checked(*swap((x**2 - y**2) / (x**2 + y**2) ** 2, (x, 0, 1), (y, 0, 1)), Swap()) is None


@pytest.mark.usefixtures("slow_clock")
def test_swap_over_a_triangle():
    rows = Sum(a(j, k), (j, 1, k), (k, 1, n))
    assert checked(rows, Sum(a(j, k), (k, j, n), (j, 1, n)), Swap())
    assert checked(rows, Sum(a(j, k), (k, j + 1, n), (j, 1, n)), Swap()) is None
    density = exp(-(y**2))
    assert checked(Integral(density, (y, x, u), (x, 0, u)), Integral(density, (x, 0, y), (y, 0, u)), Swap())


@pytest.mark.parametrize(
    ("left", "new", "right"),
    [
        (
            Integral(x**u * exp(-lam * x), (x, 0, oo)),
            t / lam,
            Integral(t**u * exp(-t), (t, 0, oo)) / lam ** (u + 1),
        ),
        (Integral(sp.sqrt(1 - x**2), (x, 0, 1)), sp.sin(t), Integral(sp.cos(t) ** 2, (t, 0, sp.pi / 2))),
        (Integral(exp(-(x**3)), (x, 0, oo)), -sp.log(t), Integral(exp(sp.log(t) ** 3) / t, (t, 0, 1))),
        (1 + 2 * Integral(exp(sp.sin(x)), (x, 0, u)), u - t, 1 + 2 * Integral(exp(sp.sin(u - t)), (t, 0, u))),
        (Integral(exp(x**2), (x, 1, 4)), t**2, Integral(2 * t * exp(t**4), (t, -1, 2))),
        (Integral(x * exp(-lam * x), (x, 0, oo)), t / lam, 1 / lam**2),
    ],
)
@pytest.mark.usefixtures("slow_clock")
def test_substitution(left, new, right):
    assert checked(left, right, Substitution(x, new))
    assert checked(right, left, Substitution(x, new))
    assert checked(left, 2 * right, Substitution(x, new)) is None


def test_substitution_across_a_pole_is_refused():
    assert (
        checked(
            Integral(1 / (1 + x**2), (x, -1, 1)),
            -Integral(1 / (1 + t**2), (t, -1, 1)),
            Substitution(x, 1 / t),
        )
        is None
    )


@pytest.mark.usefixtures("slow_clock")
def test_shift_of_an_index():
    assert checked(Sum(k * a(k), (k, 1, n)), Sum((j + 1) * a(j + 1), (j, 0, n - 1)), Substitution(k, j + 1))
    assert checked(Sum(a(k), (k, 0, n)), Sum(a(n - k), (k, 0, n)), Substitution(k, n - k))
    assert checked(Sum(a(k), (k, 0, 2 * n)), Sum(a(2 * j), (j, 0, n)), Substitution(k, 2 * j)) is None


@pytest.mark.parametrize(
    ("name", "term", "value"),
    [
        ("geometric", k * x**k, x / (1 - x) ** 2),
        ("logarithmic", x ** (k + 1) / (k + 1), -sp.log(1 - x)),
        ("binomial", sp.binomial(u, k) * x**k, (1 + x) ** u),
        ("cosine", (-1) ** k * x ** (2 * k) / factorial(2 * k), sp.cos(x)),
    ],
)
@pytest.mark.usefixtures("slow_clock")
def test_known_series(name, term, value):
    series = Sum(term, (k, 0, oo))
    assert checked(series, value, KnownSeries(name), x > -1, x < 1)
    assert checked(series, value, KnownSeries("exponential"), x > -1, x < 1) is None
    assert (checked(series, value, KnownSeries(name), x > -1) is None) == (name != "cosine")
