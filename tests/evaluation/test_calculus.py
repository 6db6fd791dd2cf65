"""Infinite sums, integrals, derivatives and limits: right, certified where promised, or refused."""

from fractions import Fraction

import pytest
import sympy as sp
from flint import arb, ctx
from hypothesis import given, settings
from hypothesis import strategies as st

from derive import Root, real
from derive.evaluation import Divergent, Undefined, Unevaluable, approximate, enclose
from derive.evaluation.methods.series_estimates import _shanks
from derive.reading import read_expression

x, y = real("x"), real("y")
SUM, HALF_LINE, LINE = r"\sum_{k=1}^\infty ", r"\int_0^\infty ", r"\int_{-\infty}^\infty "

CERTIFIED = [
    (r"\sum_{k=0}^\infty e^{-200} \frac{200^k}{k!}", "1"),
    (r"\sum_{k=0}^\infty e^{-100000} \frac{100000^k}{k!}", "1"),
    (r"\sum_{k=0}^\infty e^{-(k - 10^9)^2}", r"\sum_{k=-\infty}^\infty e^{-k^2}"),
    (SUM + r"\frac{1}{k^2 + 25}", r"\frac{\pi \coth(5\pi)}{10} - \frac{1}{50}"),
    (SUM + r"\frac{\sin k}{k}", r"\frac{\pi - 1}{2}"),
    (SUM + r"\frac{(-1)^{k-1}}{k}", r"\ln 2"),
    (SUM + r"\frac{\binom{2k}{k}}{4^k (k + 1)}", "1"),
    (SUM + r"k (1 - 10^{-6})^{k-1}", "10^{12}"),
    (SUM + r"\frac{k^{k-1} e^{-k}}{k!}", "1"),
    (r"\prod_{k=1}^\infty \frac{4k^2}{4k^2 - 1}", r"\pi/2"),
    (LINE + r"e^{-(x - 1000)^2/2} dx", r"\sqrt{2\pi}"),
    (r"\int_0^1 |x - 1/3| dx", "5/18"),
    (HALF_LINE + r"\min(e^{-x}, \sqrt{1 + (x + 5)^{-2}}) dx", "1"),
    (SUM + r"\min(1, 2^{400 - k})", "401"),
    (r"\int_2^0 |x - \sqrt{2}| dx", r"2\sqrt{2} - 4"),
    (r"\int_0^{3\pi} |\sin x| dx", "6"),
    (r"\int_{20}^\infty e^{-x^2/2} dx", r"\sqrt{2\pi} \Phi(-20)"),
    (r"\int_0^1 e^{-10^{12} (x - 0.3)^2} dx", r"\sqrt{\pi}/10^6"),
    (LINE + r"\frac{\sin x}{x} dx", r"\pi"),
    (HALF_LINE + r"\sin(x^2) dx", r"\sqrt{\pi/8}"),
    (HALF_LINE + r"\frac{\ln x}{x^2 - 1} dx", r"\pi^2/4"),
    (HALF_LINE + r"\lfloor x \rfloor e^{-x} dx", r"\frac{1}{e - 1}"),
    (LINE + r"e^{-x - e^{-x}} dx", "1"),
    (r"\int_2^\infty \frac{1}{x (\ln x)^2} dx", r"\frac{1}{\ln 2}"),
]

FAMILIES = [
    (r"\sum_{k=0}^\infty |k - a| \frac{a^k}{k!}", r"\frac{2 a^{\lfloor a \rfloor + 1}}{\lfloor a \rfloor!}"),
    (r"\sum_{k=0}^\infty \frac{\Gamma(k + a)}{k!} (1 + b)^{-k}", r"\Gamma(a) (1 + 1/b)^a"),
    (SUM + r"\frac{1}{(k + a)(k + a + 1)}", r"\frac{1}{a + 1}"),
    (SUM + r"(-1)^{k-1} k^{-1-a}", r"(1 - 2^{-a}) \zeta(1 + a)"),
    (SUM + r"\frac{\cos(a k)}{k} e^{-b k}", r"-\frac{1}{2} \ln(1 - 2 e^{-b} \cos a + e^{-2b})"),
    (HALF_LINE + r"x^{a-1} e^{-b x} dx", r"\Gamma(a) b^{-a}"),
    (r"\int_0^1 x^{a-1} (1 - x)^{b-1} dx", r"\frac{\Gamma(a) \Gamma(b)}{\Gamma(a + b)}"),
    (HALF_LINE + r"\frac{x^{a-1}}{(1 + x)^{a+b}} dx", r"\frac{\Gamma(a) \Gamma(b)}{\Gamma(a + b)}"),
    (LINE + r"\frac{\cos(a x)}{b^2 + x^2} dx", r"\frac{\pi}{b} e^{-a b}"),
    (HALF_LINE + r"\min(x, a) e^{-b x} dx", r"\frac{1 - e^{-a b}}{b^2}"),
    (HALF_LINE + r"x^{-3/2} e^{-a x - b/x} dx", r"\sqrt{\pi/b} e^{-2 \sqrt{a b}}"),
]

ESTIMATED = [
    (r"\int_0^{\pi/2} \sqrt{\tan x} dx", r"\pi/\sqrt{2}"),
    (r"\int_0^1 \int_0^1 (\min(s, t) - s t) ds dt", "1/12"),
    (SUM + r"2^{-k} \sum_{j=1}^k \frac{1}{j}", r"2 \ln 2"),
    (SUM + r"k^{-4} \sum_{j=1}^k j", r"\frac{\zeta(2) + \zeta(3)}{2}"),
    (SUM + r"(-1)^{k-1} k^{-3} \sum_{j=1}^k j", r"\frac{\ln 2}{2} + \frac{\pi^2}{24}"),
]

DIVERGENT = [
    SUM + "2^k",
    SUM + "(-1)^k",
    SUM + r"\frac{1}{k}",
    SUM + r"\frac{1}{k^{1 + 1/k}}",
    SUM + r"\frac{(-1)^k k!}{1000000^k}",
    r"\int_1^\infty \frac{1}{x} dx",
    r"\int_{-1}^2 \frac{1}{x} dx",
    LINE + r"\frac{x}{1 + x^2} dx",
    r"\int_{-1}^1 \frac{e^{-1/x}}{x^2} dx",
]

WITHOUT_A_VALUE = [
    SUM + r"\sin k",
    SUM + r"\frac{\sin(\ln k)}{k}",
    SUM + r"\frac{(-1)^k}{\sqrt{k + 1} + (-1)^k}",
    SUM + r"\frac{(-1)^k}{k^2} \sum_{j=1}^k j",
    SUM + r"k^{-3} \sum_{j=1}^k j",
    SUM + r"\prod_{j=1}^k \frac{j}{10^6}",
    r"\sum_{k=3}^\infty \frac{1}{k \ln(k) \ln(\ln k)}",
    r"\prod_{k=2}^\infty (1 - 1/k)",
    HALF_LINE + r"\sin x dx",
    HALF_LINE + r"\frac{|\sin x|}{x} dx",
    r"\int_0^{\pi} \tan x dx",
    r"\int_0^2 \frac{1}{x^2 - 2} dx",
    r"\int_0^1 \int_0^1 \frac{y}{x - 1/2} dy dx",
    r"\lim_{x \to 0} \frac{|x|}{x}",
    r"\lim_{x \to \infty} x^{-20} e^{x^{1/10}}",
]


def agree(value, other, bits):
    with ctx.workprec(400):
        return value.ball.overlaps(other.ball) and value.ball.rad() < abs(other.ball) * arb(2) ** -bits


@pytest.mark.parametrize(("left", "right"), CERTIFIED)
def test_certified(left, right):
    value = approximate(read_expression(left), {}, 30)
    assert value.certified
    assert agree(value, enclose(read_expression(right), {}, 300), 100)


@pytest.mark.parametrize(("left", "right"), FAMILIES)
@settings(derandomize=True, database=None, deadline=None, max_examples=10)
@given(*[st.fractions(Fraction(1, 50), 6, max_denominator=100)] * 2, st.integers(24, 130))
def test_enclosures_hold_at_any_precision(left, right, a, b, bits):
    value = enclose(read_expression(left), {"a": a, "b": b}, bits)
    assert value.certified and value.ball.is_finite()
    assert value.ball.overlaps(enclose(read_expression(right), {"a": a, "b": b}, 300).ball)


@pytest.mark.parametrize(("left", "right"), ESTIMATED)
def test_estimates_say_what_they_are(left, right):
    value = approximate(read_expression(left), {}, 20)
    assert value.corroborated and not value.certified
    assert agree(value, enclose(read_expression(right), {}, 300), 66)


@pytest.mark.parametrize("text", DIVERGENT)
def test_divergence_is_shown(text):
    with pytest.raises(Divergent):
        enclose(read_expression(text), {}, 64)


@pytest.mark.parametrize("text", WITHOUT_A_VALUE)
def test_no_number_for_what_has_no_value(text):
    with pytest.raises(Unevaluable):
        approximate(read_expression(text), {}, 10)


@pytest.mark.parametrize("text", [r"\sum_{k=0}^\infty \frac{1}{(k - 500)^2}", r"\int_{-1}^1 \ln x dx"])
def test_an_undefined_term_or_stretch_is_found(text):
    with pytest.raises(Undefined):
        enclose(read_expression(text), {}, 64)


def test_a_limit_is_never_more_than_an_estimate():
    value = approximate(read_expression(r"\lim_{n \to \infty} (1 + 1/n)^n"), {}, 15)
    assert not value.certified and not value.corroborated
    assert value.ball.overlaps(arb.const_e())


@pytest.mark.parametrize(
    ("expr", "order", "at", "want"),
    [
        (x * sp.Abs(x), 1, 0, 0),
        (sp.Piecewise((x**2, x < 1), (2 * x - 1, True)), 1, 1, 2),
        (x**x, 2, 1, 2),
        (sp.Integral(sp.exp(-(y**2)), (y, 0, x**2)), 1, 1, 2 / sp.E),
        (sp.Integral(x * y, (y, x, 2 * x)), 2, 1, 9),
        (sp.Integral(sp.exp(-x * y), (y, 0, sp.oo)), 1, 2, sp.Rational(-1, 4)),
        (sp.Sum(x**y / sp.factorial(y), (y, 0, sp.oo)), 2, 0, 1),
        (Root(y**3 + y - x, y, -sp.oo, sp.oo), 2, 2, sp.Rational(-3, 32)),
    ],
)
def test_derivatives(expr, order, at, want):
    value = enclose(sp.Derivative(expr, (x, order)), {"x": Fraction(at)}, 100)
    assert value.ball.overlaps(enclose(sp.sympify(want), {}, 200).ball) and value.ball.rad() < 1e-15


def test_a_moving_jump_counts_in_a_derivative():
    step = sp.Integral(sp.Piecewise((1, y < x), (0, True)), (y, 0, 1))
    assert enclose(sp.Derivative(step, x), {"x": Fraction(1, 3)}, 100).ball.contains(1)


@pytest.mark.parametrize(
    ("expr", "order"), [(sp.Abs(x), 1), (x * sp.Abs(x), 2), (sp.floor(x), 1), (x / sp.sin(x), 1)]
)
def test_no_derivative_at_a_kink_jump_or_hole(expr, order):
    with pytest.raises(Undefined):
        enclose(sp.Derivative(expr, (x, order)), {"x": Fraction(0)}, 64)


@pytest.mark.parametrize(
    "expr",
    [
        sp.Integral(sp.sin(x * y) / y, (y, 0, sp.oo)),
        sp.Sum(sp.sin(x * y) / y**2, (y, 1, sp.oo)),
        sp.sqrt(x**2 + x**4),
    ],
)
def test_no_derivative_where_a_limit_spoils_it(expr):
    with pytest.raises((Undefined, Unevaluable)):
        approximate(sp.Derivative(expr, x), {"x": Fraction(0)}, 5)


@pytest.mark.parametrize("bits", [60, 300])
@pytest.mark.parametrize(
    ("left", "right"),
    [
        (r"\sum_{k=1}^{10^{12}} \frac{1}{k}", r"\psi(10^{12}+1) - \psi(1)"),
        (r"\sum_{k=1}^{10^{12}} \ln k", r"\ln\Gamma(10^{12}+1)"),
        (r"\sum_{k=1}^{10^9} \frac{1}{k(10^9+1-k)}", r"\frac{2(\psi(10^9+1) - \psi(1))}{10^9+1}"),
        (r"\sum_{k=1}^{10^7} \frac{|k - 10^6|}{3}", r"\frac{10^6(10^6-1) + 9\cdot10^6(9\cdot10^6+1)}{6}"),
        (r"\sum_{k=1}^{30000} \frac{(-1)^k}{3} k", "5000"),
    ],
)
def test_long_smooth_sums(left, right, bits):
    value, wanted = (enclose(read_expression(side), {}, bits) for side in (left, right))
    assert value.certified
    assert value.ball.overlaps(wanted.ball)
    assert value.ball.rel_accuracy_bits() > bits - 30


def test_a_derivative_of_a_series_with_a_long_head():
    series = read_expression(r"\frac{d}{dx}\sum_{k=0}^\infty \frac{x^k}{k!}")
    value = enclose(series, {"x": Fraction(50000)}, 120)
    with ctx.workprec(120):
        assert value.ball.overlaps(arb(50000).exp())
    assert value.ball.rel_accuracy_bits() > 40


def test_a_fast_tail_at_high_precision():
    theta = read_expression(r"\sum_{n=-\infty}^\infty e^{-n^2/100} - 10\sqrt\pi")
    first_correction = read_expression(r"20\sqrt\pi e^{-100\pi^2}")
    assert approximate(theta, {}, 20).ball.overlaps(approximate(first_correction, {}, 20).ball)


def test_an_estimate_looks_past_the_first_hump():
    humps = read_expression(r"\int_0^\infty\int_0^1 (e^{-x^3} + 2y e^{-(x-9)^4})\,dy\,dx")
    wanted = read_expression(r"\Gamma(4/3) + 2\Gamma(5/4)")
    assert enclose(humps, {}, 80).ball.overlaps(enclose(wanted, {}, 80).ball)


def test_shanks_extrapolation_ends_with_a_short_list():
    with ctx.workprec(600):
        sums = [sum(arb(-1) ** k / (k + 1) for k in range(n + 1)) for n in range(16)]
        assert abs(_shanks(sums) - arb(2).log()) < 1e-10
