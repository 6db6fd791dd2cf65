"""Whole documents."""

import shutil
import subprocess

import pytest
import sympy as sp

import derive
from derive import Step, define, integer, positive, vector
from derive.writing import export
from derive.writing.prose import escape

x, rate = positive("x"), positive("rate", latex=r"\lambda")
j, n = integer("j"), integer("n", at_least=0)
f = vector("severity", at_least=0, total=1, latex="f")
g = define(
    "g_{#1}",
    [n],
    lambda g: sp.Piecewise((1, sp.Eq(n, 0)), (rate / n * sp.Sum(j * f[j] * g(n - j), (j, 1, n)), True)),
)
long_sum = sp.expand((x + rate + 1) ** 6)
long_product = sp.prod(sp.gamma(x + count * rate) for count in range(1, 16))
paper = derive.Paper("Grübel & Wałęsa", "A title")

# The underscores keep the pytest plugin from checking these: they are there to be printed, not to hold.
_RECURRENCE = derive.Formula(
    "a.pmf", expr=g(n), parameters=[n, rate, f], symbol="P(S = n)", source=paper.equation("2")
)
_CHAIN = derive.Derivation(
    "a.chain", x, [Step(2 * x, "as x_1 > 0", relation="<"), Step(x + x**2 + x, "add λ²", relation="<=")]
)
_ERRATUM = derive.Identity("a.printed", x, 2 * x, expected="refuted", title="50% of λ̄ ≤ #1 & 漢")
_ENTRIES = [
    _RECURRENCE,
    _CHAIN,
    _ERRATUM,
    derive.Identity("long.sum", long_sum, long_product, corrects="a.printed"),
    derive.Inequality(
        "long.fraction", long_sum / (long_product + 1), "<", sp.sqrt(long_sum) * sp.exp(long_sum)
    ),
    derive.Identity("long.cases", x, sp.Piecewise((long_sum / 3, x < 1), (long_product, True))),
    derive.Derivation(
        "long.chain", long_sum, [Step(sp.Integral(long_sum, (x, 0, 1)), "a long reason, " * 12)]
    ),
    derive.Expansion("long.expansion", long_product, long_sum, variable=x, to=0, remainder=x**7),
    derive.PrintedValue("other.value", sp.pi / 1000, "3.14e-3"),
    derive.Agreement("other.agreement", g(n), "math:exp"),
    derive.Family("other.family", list, reading=r"x = y \quad \text{" + "for each of many cases " * 9 + "}"),
    derive.Observation("other.observation", list, reading=r"\left( a + b \right) \le c"),
    derive.Simulation("other.simulation", print, reading="X", law=0.0, control=1.0),
]


def test_a_formula_comes_with_its_recurrence_conditions_and_source():
    latex = export([_RECURRENCE])
    for part in ["P(S = n) = g_{n}", r"j f_j g_{n-j}", r"$\lambda > 0$", "sum to $1$", r"Gr{\"u}bel", "(2)"]:
        assert part in latex


def test_steps_are_shown_only_on_request():
    assert r"x < 2 x + x^2" in export([_CHAIN])
    assert r"x &< 2 x && \text{(as x\textsubscript{1}" in export([_CHAIN], steps=True)


def test_an_erratum_is_marked():
    assert "Erratum" in export([_ERRATUM]) and "Erratum" not in export([_CHAIN])


@pytest.mark.skipif(shutil.which("pdflatex") is None, reason="needs pdflatex")
@pytest.mark.parametrize("own_page", [True, False])
def test_it_compiles_and_keeps_within_the_margins(own_page, tmp_path):
    if own_page:
        characters = " ".join(escape(chr(code)) for code in [*range(32, 0x400), *range(0x2000, 0x2320)])
        latex = export(_ENTRIES, steps=True, standalone=True).replace(
            r"\end{document}", characters + r"\end{document}"
        )
    else:
        preamble = (
            r"\documentclass{article}\usepackage[T1]{fontenc}\usepackage{amsmath,amssymb}\begin{document}"
        )
        latex = preamble + export(_ENTRIES, steps=True) + r"\end{document}"
    (tmp_path / "out.tex").write_text(latex, encoding="ascii")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "out.tex"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace", timeout=300)
    assert run.returncode == 0, run.stdout[-800:]
    assert r"Overfull \hbox" not in run.stdout


def test_a_value_that_every_use_of_a_definition_shares_is_stated_once():
    latex = export([derive.Identity("a.shared", g(1, rate=2), g(2, rate=2))])
    assert "g_{1} = g_{2}" in latex and r"for $\lambda = 2$" in latex
    assert r"g_{2}\big|_{\lambda=3}" in export([derive.Identity("a.apart", g(1, rate=2), g(2, rate=3))])
