"""How single expressions are written."""

import pytest
import sympy as sp
from latex2mathml.converter import convert

from derive import define, integer, positive, real, vector
from derive.reading import read_expression
from derive.writing import to_latex, to_text

p, x, rate = real("p"), real("x"), positive("rate", latex=r"\lambda")
k, n = integer("k"), integer("n")
f = vector("severity", latex="f")
b = define("b_{#1}", [k], p**k)

EXAMPLES = [
    (1 - p, "1 - p"),
    (n - k + 1, "n - k + 1"),
    (1 + x + x**2 / 2, r"1 + x + \frac{x^2}{2}"),
    (sp.binomial(n, k) * p**k * (1 - p) ** (n - k), r"\binom{n}{k} p^k (1 - p)^{n-k}"),
    (rate * sp.exp(-rate * x), r"\lambda e^{-\lambda x}"),
    (sp.exp(-(x**2) / 2) / sp.sqrt(x), r"\frac{e^{-x^2/2}}{\sqrt{x}}"),
    (sp.Sum(k * f[k], (k, 1, n)) / n, r"\frac{1}{n} \sum_{k=1}^{n} k f_k"),
    (real("s", latex=r"\sigma^2") ** 2, r"(\sigma^2)^2"),
    (real("e") * sp.exp(x), r"e \mathrm{e}^x"),
    (b(n + 1), "b_{n+1}"),
    (b(n, p=x), r"b_{n}\big|_{p=x}"),
    (
        sp.Piecewise((x, x > 0), (p / 2, True)),
        r"\begin{cases} x & \text{if } x > 0 \\ \frac{p}{2} & \text{otherwise} \end{cases}",
    ),
    (sp.And(p > 0, p < 1), "0 < p < 1"),
]


@pytest.mark.parametrize(("expr", "latex"), EXAMPLES)
def test_written_as_a_person_would(expr, latex):
    assert to_latex(expr) == latex
    assert "\\" not in convert(latex)


@pytest.mark.parametrize(
    "latex", [r"\frac{x}{x}", "-p + 1", r"\frac{2}{4}", "10^{10^{10}}", "x^{-1}", "1.05^{-20}", r"0 \cdot 1"]
)
def test_an_unevaluated_tree_is_written_as_it_stands(latex):
    assert to_latex(read_expression(latex)) == latex


def test_plain_text():
    assert to_text(sp.Or(sp.Eq(n, 0), abs(x) + x**3 < 1 - p)) == "n = 0 or |x| + x^3 < 1 - p"
    assert to_text(sp.Contains(x, sp.S.Integers)) == "x is a whole number"
