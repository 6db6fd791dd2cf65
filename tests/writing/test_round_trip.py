"""What is written reads back as the same expression."""

import json
from pathlib import Path

import pytest
import sympy as sp
from hypothesis import HealthCheck, assume, given, settings
from hypothesis import strategies as st

from derive.model.functions import NormalCDF, NormalPDF, OddRoot, PositivePart
from derive.model.variables import Variable
from derive.reading import Notation, read_claim, read_expression
from derive.writing import to_latex
from derive.writing.lines import stacked
from derive.writing.mathematics import printer_for

pytestmark = pytest.mark.filterwarnings("ignore:Generating overly large repr")

CLAIMS = [json.loads(line) for line in (Path(__file__).parents[1] / "data/claims.jsonl").open()]
SEEDED = settings(derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck))

REALS = [Variable(name) for name in ("x", "p", "d", "f", "lambda", "sigma_1", "Phi_0", "mean_claim")]
k, n, t = Variable("k", integer=True), Variable("n", integer=True), Variable("t")
UNARY = [sp.exp, sp.log, sp.sin, sp.cosh, sp.atan, sp.sqrt, sp.Abs, sp.floor, sp.factorial, sp.gamma, sp.erf]
UNARY += [
    sp.Ei,
    sp.zeta,
    NormalCDF,
    NormalPDF,
    PositivePart,
    lambda x: OddRoot(x, 3),
    lambda x: sp.polygamma(1, x),
]
BINARY = [sp.binomial, sp.beta, sp.uppergamma, sp.lowergamma, sp.rf, sp.besseli, sp.polylog]
BINDERS = [
    lambda body, end: sp.Sum(body * (k + 1), (k, 0, n)),
    lambda body, end: sp.Product(body + k, (k, 1, n - 1)),
    lambda body, end: sp.Integral(body * sp.sin(t), (t, end, sp.oo)),
    lambda body, end: sp.Limit(body / t, t, 0, "+"),
    lambda body, end: sp.Derivative(body * REALS[0] ** 2 + sp.cos(REALS[0]), REALS[0]),
    lambda body, end: sp.Piecewise((body, REALS[1] < 1), (end, True)),
]


def _apply(function, *arguments):
    """The function's value, or its first argument where SymPy refuses or leaves the reals."""
    try:
        value = function(*arguments)
    except (ValueError, TypeError, ZeroDivisionError, NotImplementedError):
        return arguments[0]
    return arguments[0] if value.has(sp.nan, sp.zoo, sp.I, sp.re, sp.im, sp.arg, sp.exp_polar) else value


def _grow(parts):
    symbolic = parts.filter(lambda part: part.free_symbols)
    arithmetic = [sp.Add, sp.Mul, lambda a, b: a - b, lambda a, b: a / b]
    return st.one_of(
        st.builds(_apply, st.sampled_from(arithmetic), parts, parts),
        st.builds(_apply, st.sampled_from([*arithmetic, sp.Pow]), symbolic, parts),
        st.builds(_apply, st.sampled_from(UNARY), symbolic),
        st.builds(_apply, st.sampled_from(BINARY + BINDERS), symbolic, symbolic),
    )


NUMBERS = st.sampled_from([1, 2, 3, -1, -2, 10, "1/2", "-3/2", "2/3", "21/20"]).map(sp.Rational)
EXPRESSIONS = st.recursive(st.sampled_from([*REALS, n, sp.pi, sp.E]) | NUMBERS, _grow, max_leaves=9)


def normal(expr):
    """The tree with SymPy's own evaluation, and with no choice left in where a factor or sign stands."""
    if not expr.args:
        return expr
    args = [normal(arg) for arg in expr.args]
    if isinstance(expr, sp.Sum | sp.Product | sp.Integral | sp.Limit | sp.Derivative):
        if isinstance(expr, sp.Sum | sp.Product | sp.Integral) and len(args) > 2:
            args = [normal(expr.func(*expr.args[:-1])), args[-1]]
        return sp.Function(type(expr).__name__, real=True)(*sp.flatten(args))
    rebuilt = expr.func(*args)
    return sp.expand_mul(rebuilt, deep=False) if isinstance(rebuilt, sp.Mul) else rebuilt


def same(one, other):
    one, other = normal(one), normal(other)
    return one == other or sp.expand(normal(one) - normal(other)) == 0


@settings(SEEDED, max_examples=250)
@given(EXPRESSIONS, st.sampled_from([12, 1000]))
def test_an_expression_reads_back_on_one_line_or_several(expr, room):
    assume(not expr.has(sp.ITE))
    latex = (
        stacked(printer_for(expr, room=room).text(expr), room)
        if not expr.has(sp.Piecewise)
        else to_latex(expr)
    )
    assert same(read_expression(latex, Notation(integers=["n"])), expr), latex


@pytest.mark.parametrize("claim", CLAIMS, ids=lambda claim: claim["id"])
def test_a_reading_reads_back_as_itself(claim):
    reading = read_claim(claim["claim"], claim["assume"])
    assert read_claim(to_latex(reading.statements[0]), claim["assume"]) == reading
