"""What the reader makes of one side."""

import pytest
import sympy as sp

from derive.model.functions import NormalCDF, NormalPDF, OddRoot, PositivePart
from derive.model.variables import Variable
from derive.reading import AmbiguousError, ReadError, read_expression

a, b, c, t, x, y = map(Variable, "abctxy")
j, k, n = (Variable(name, integer=True) for name in "jkn")


def evaluated(expr):
    return expr.func(*map(evaluated, expr.args)) if expr.args else expr


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (r"\frac12 x + \tfrac1{y}", x / 2 + 1 / y),
        (r"{a \choose b} + {a \over b}", sp.binomial(a, b) + a / b),
        (r"0.1 + 1{,}000 + 2\,000 + 3,000.5 + 5\%", sp.Rational("6000.65")),
        (r"\max(1,200)", 200),
        (r"a/b/c \cdot x", a * x / (b * c)),
        (r"a/b\,c", a * c / b),
        (r"e^{-x^2/2c^2}", sp.exp(-(x**2) / (2 * c**2))),
        (r"-x^2 - -y", y - x**2),
        (r"c(1-x)", c * (1 - x)),
        (r"\sin x\cos y", sp.sin(x) * sp.cos(y)),
        (r"\cos 2\pi x", sp.cos(2 * sp.pi * x)),
        (r"\sin^2 x + \sin^{-1} y", sp.sin(x) ** 2 + sp.asin(y)),
        (r"\sin x \, e^x", sp.sin(x) * sp.exp(x)),
        (r"\ln x^2 + \ln y!", sp.log(x**2) + sp.log(sp.factorial(y))),
        (r"\ln x/\ln y - \log_2 t", sp.log(x) / sp.log(y) - sp.log(t) / sp.log(2)),
        (r"\log\log x", sp.log(sp.log(x))),
        (r"sin(x) * exp(y)", sp.sin(x) * sp.exp(y)),
        (r"\Gamma{\left(x \right)}^2", sp.gamma(x) ** 2),
        (r"\Gamma(a,x) + \gamma(a,x) + B(a,b)", sp.uppergamma(a, x) + sp.lowergamma(a, x) + sp.beta(a, b)),
        (r"\psi(x) + \psi'(x) + \psi^{(3)}(x)", sum(sp.polygamma(order, x) for order in (0, 1, 3))),
        (r"\Phi(-x) + \varphi(x)", NormalCDF(-x) + NormalPDF(x)),
        (r"\phi(1 - \phi)", Variable("phi") * (1 - Variable("phi"))),
        (r"H_n + n!!", sp.harmonic(n) + sp.factorial2(n)),
        (r"(x)_+^2 + (y)^+", PositivePart(x) ** 2 + PositivePart(y)),
        (r"a + x \wedge y", a + sp.Min(x, y)),
        (r"\sqrt[3]{x} + \sqrt[4]{y}", OddRoot(x, 3) + y ** sp.Rational(1, 4)),
        (r"|x - 2|y|| + |a|b|c|", abs(x - 2 * abs(y)) + abs(a) * b * abs(c)),
        (r"\bigl||x| - 1\bigr| - 2|-y|", abs(abs(x) - 1) - 2 * abs(y)),
        (r"\mathbb{1}_{\{x > 0\}}", sp.Piecewise((1, x > 0), (0, True))),
        (r"λ² − x₁·π", Variable("lambda") ** 2 - Variable("x_1") * sp.pi),
        (r"\sum_{k\ge1} x^k + y", sp.Sum(x**k, (k, 1, sp.oo)) + y),
        (r"\sum_{0\le k<n} k", sp.Sum(k, (k, 0, n - 1))),
        (r"\sum_{1\le j<k\le n} jk", sp.Sum(j * k, (j, 1, k - 1), (k, 1, n))),
        (r"\prod_{k=1}^n k \prod_{j=1}^n j", sp.Product(k, (k, 1, n)) * sp.Product(j, (j, 1, n))),
        (r"\int_1^2\frac{dx}{x}", sp.Integral(1 / x, (x, 1, 2))),
        (r"\int_0^1 x + 1\,\mathrm{d}x + y", sp.Integral(x + 1, (x, 0, 1)) + y),
        (r"\int_0^1 dx \int_0^x dy\, xy", sp.Integral(x * y, (y, 0, x), (x, 0, 1))),
        (r"\lim_{x\downarrow0} x^x", sp.Limit(x**x, x, 0, "+")),
        (r"\lim_{n\to\infty} H_n - \ln n", sp.Limit(sp.harmonic(n) - sp.log(n), n, sp.oo)),
        (r"\frac{d^n}{dx^n} e^x", sp.Derivative(sp.exp(x), (x, n))),
        (
            r"\begin{cases} a & \text{if $x>0$} \\ b, & \text{else.} \end{cases}",
            sp.Piecewise((a, x > 0), (b, True)),
        ),
        (r"\frac{d^2}{dx^2} x^3 + x", sp.Derivative(x**3, (x, 2)) + x),
        (r"\left. t^2 + t \right|_a^b", sp.Subs(t**2 + t, t, b) - sp.Subs(t**2 + t, t, a)),
        (r"[x\ln x]_0^2", sp.Subs(x * sp.log(x), x, 2) - sp.Limit(x * sp.log(x), x, 0, "+")),
    ],
)
def test_meaning(text, expected):
    assert evaluated(read_expression(text)) == evaluated(sp.S(expected))


def test_nothing_is_evaluated():
    assert read_expression("x/x").args == (x, 1 / x)
    assert read_expression(r"\sqrt{x}^2").args == (sp.sqrt(x), 2)
    assert read_expression(r"0 \cdot \sum_{k=1}^\infty k").args == (0, sp.Sum(k, (k, 1, sp.oo)))
    assert read_expression(r"\frac{1}{0}").args == (0, -1)
    assert read_expression(r"\max(10^{10^{10}}, 1)").args[0].exp.args == (10, 10)


def test_names():
    names = read_expression(r"\lambda \sigma^2_1 \hat\beta_0 x' \bar{x}").free_symbols
    assert {symbol.name for symbol in names} == {"lambda", "sigma_1", "beta_hat_0", "x_prime", "x_bar"}
    assert read_expression(r"\hat{\beta_0}") == read_expression(r"\hat\beta_0")


@pytest.mark.parametrize(
    "text",
    [
        "a/2b",
        r"\sin x/x",
        r"\ln(1+x)^2",
        r"\ln x(1-x)",
        r"\sin\frac{\pi}{2}x",
        r"2\frac12",
        "(x)_n",
        "W(1+r)",
        r"\sum_{j=1}^n u_j - v_j",
        r"\prod_{k=1}^n k \cdot c",
        r"\frac{d}{dx}(1+x)e^x",
        r"x + x^2\big|_0^1",
    ],
)
def test_both_readings_of_an_ambiguity_are_listed(text):
    with pytest.raises(AmbiguousError) as refusal:
        read_expression(text)
    one, other = refusal.value.readings
    assert one != other


@pytest.mark.parametrize(
    ("text", "cause", "position"),
    [
        ("", "nothing to read", 0),
        (r"\frac{1}{x", "never closed", 8),
        ("(x))", "closes nothing", 3),
        (r"1 + \alpah", r"unknown command \alpah", 4),
        ("x^10", "write {10}", 2),
        ("x^-1", "x^{-1}", 1),
        ("x^(2)", "in braces", 2),
        ("1e-3", "power of ten", 0),
        ("2 pi", r"write \pi", 2),
        ("x +", "missing", 2),
        ("x^2^3", "second ^", 3),
        (r"\Psi(u)", "not a function that is known", 0),
        (r"\int x\,dx", "both limits", 0),
        (r"\int_0^1 x", "no differential", 0),
        (r"1 + \dots + n", "dots", 4),
        (r"\sum_{k=1}^n F_k", "Fibonacci", 13),
        ("__import__('os')", "cannot start", 0),
        ("(" * 50 + "x" + ")" * 50, "more than 40 deep", 40),
        (r"\sin" * 50 + " x", "more than 40 deep", 164),
        ("[" * 9 + "x" + "]_0^1" * 9, "more than 3 deep", 3),
        ("x+" * 10_001, "longer than 20,000", 20_000),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_refusal_gives_the_cause_and_the_place(text, cause, position):
    with pytest.raises(ReadError) as refusal:
        read_expression(text)
    assert cause in str(refusal.value)
    assert refusal.value.position == position
