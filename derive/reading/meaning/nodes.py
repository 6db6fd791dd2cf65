"""SymPy nodes built just as they are written.

Even with `evaluate=False`, SymPy's constructors drop, sort, fold or look into their arguments, so most
nodes are made here without them.
"""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import sympy as sp
from sympy.functions.elementary.piecewise import ExprCondPair

from derive.writing.order import AsWritten, as_written

RELATIONS = {"=": sp.Eq, "!=": sp.Ne, "<": sp.Lt, "<=": sp.Le, ">": sp.Gt, ">=": sp.Ge}


def add(*terms: sp.Expr) -> sp.Expr:
    return as_written(sp.Add, terms)


def multiply(*factors: sp.Expr) -> sp.Expr:
    return as_written(sp.Mul, factors)


def negate(expr: sp.Expr) -> sp.Expr:
    first, *rest = sp.Mul.make_args(expr)
    if first.is_Number and first.is_extended_positive and not (rest and first == 1):
        return multiply(-first, *rest)
    return multiply(sp.S.NegativeOne, expr) if first.is_Number else multiply(sp.S.NegativeOne, first, *rest)


def power(base: sp.Expr, exponent: sp.Expr) -> sp.Expr:
    if base is sp.E:
        return call(sp.exp, exponent)
    node = _power(base, exponent)
    node._args = AsWritten(node.args)
    return node


def _power(base: sp.Expr, exponent: sp.Expr) -> sp.Expr:
    node = sp.Expr.__new__(sp.Pow, base, exponent)
    node.is_commutative = True
    return node


def divide(top: sp.Expr, bottom: sp.Expr) -> sp.Expr:
    """A fraction of integers in lowest terms is a number."""
    if top.is_Integer and bottom.is_Integer and bottom > 1 and sp.igcd(top, bottom) == 1:
        return sp.Rational(top, bottom)
    inverse = _power(bottom, sp.S.NegativeOne)
    factors = sp.Mul.make_args(top)
    if factors[-1].is_Pow and factors[-1].exp == -1:
        factors = (top,)
    return inverse if top is sp.S.One else multiply(*factors, inverse)


def call(function: Any, *arguments: sp.Expr) -> sp.Expr:
    if function in (sp.Min, sp.Max):
        return _lattice(function, arguments)
    return function(*arguments, evaluate=False)


def unknown(template: str, *arguments: sp.Expr) -> sp.Expr:
    """A real function of which nothing is known. Its name is its LaTeX, with `#1`, `#2`, … for arguments."""
    return sp.Function(template, real=True)(*arguments)


def over_range(kind: Any, body: sp.Expr, variable: sp.Symbol, low: sp.Expr, high: sp.Expr) -> sp.Expr:
    """A Sum, Product or Integral."""
    node = sp.Expr.__new__(kind, body, sp.Tuple(variable, low, high))
    node.is_commutative = True
    return node


def limit(body: sp.Expr, variable: sp.Symbol, point: sp.Expr, side: str) -> sp.Expr:
    side = {sp.oo: "-", -sp.oo: "+"}.get(point, side)
    return sp.Expr.__new__(sp.Limit, body, variable, point, sp.Symbol(side))


def derivative(body: sp.Expr, *orders: tuple[sp.Symbol, sp.Expr]) -> sp.Expr:
    return sp.Expr.__new__(sp.Derivative, body, *(sp.Tuple(*order) for order in orders))


def at_point(body: sp.Expr, variable: sp.Symbol, point: sp.Expr) -> sp.Expr:
    with sp.evaluate(False):
        return sp.Subs(body, variable, point)


def cases(*branches: tuple[sp.Expr, sp.Basic]) -> sp.Expr:
    return sp.Basic.__new__(sp.Piecewise, *(sp.Basic.__new__(ExprCondPair, *branch) for branch in branches))


def indicator(condition: sp.Basic) -> sp.Expr:
    return cases((sp.S.One, condition), (sp.S.Zero, sp.true))


def relation(left: sp.Expr, sign: str, right: sp.Expr) -> sp.Basic:
    return sp.Basic.__new__(RELATIONS[sign], left, right)


def all_of(conditions: Sequence[sp.Basic]) -> sp.Basic:
    return _lattice(sp.And, conditions) if conditions else sp.true


def any_of(conditions: Sequence[sp.Basic]) -> sp.Basic:
    return _lattice(sp.Or, conditions)


def _lattice(kind: Any, arguments: Sequence[sp.Basic]) -> sp.Basic:
    if len(arguments) == 1:
        return arguments[0]
    node = sp.Basic.__new__(kind, *arguments)
    node._argset = frozenset(arguments)
    return node


def rational_value(expr: sp.Expr, at: dict[sp.Symbol, sp.Expr] | None = None) -> Fraction | None:
    """The value of plain arithmetic on small numbers, and None for anything else."""
    expr = (at or {}).get(expr, expr)
    if expr.is_Rational:
        return Fraction(expr.p, expr.q)
    if not isinstance(expr, sp.Add | sp.Mul | sp.Pow | sp.Abs):
        return None
    values = [value for argument in expr.args if (value := rational_value(argument, at)) is not None]
    if len(values) < len(expr.args) or any(max(abs(v.numerator), v.denominator) > 10**40 for v in values):
        return None
    if expr.is_Pow:
        base, exponent = values
        whole = exponent.denominator == 1 and abs(exponent) <= 40
        return base ** int(exponent) if whole and (base or exponent >= 0) else None
    result = expr.func(*(sp.Rational(value.numerator, value.denominator) for value in values))
    return Fraction(result.p, result.q)
