"""Derivatives of a symbolic order n, of sums of exponentials, powers, logarithms and waves of a·x + b."""

import sympy as sp

from derive.proving.context import Context
from derive.proving.requirements import whole
from derive.proving.signs.facts import linear_in
from derive.proving.smoothness import derivative
from derive.proving.trees import evaluated, relation, written

_HIGHEST_DEGREE = 8


def nth_derivative(expr: sp.Expr, x: sp.Symbol, n: sp.Expr, context: Context) -> sp.Expr | None:
    is_order = x not in n.free_symbols and context.holds(whole(n) & relation(n, ">="))
    if not is_order or derivative(expr, x, context) is None:
        return None
    terms = []
    for term in sp.Add.make_args(evaluated(expr)):
        scale, moving = term.as_independent(x, as_Add=False)
        found = _of_term(moving, x, n, context) or _by_leibniz(moving, x, n, context)
        if found is None:
            return None
        terms.append(written(sp.Mul, scale, found))
    return written(sp.Add, *terms)


def _by_leibniz(term: sp.Expr, x: sp.Symbol, n: sp.Expr, context: Context) -> sp.Expr | None:
    """Of a polynomial times an exponential or a wave. Their formulas stay defined where n − j is negative."""
    others = [factor for factor in sp.Mul.make_args(term) if not factor.is_polynomial(x)]
    is_known = len(others) == 1 and isinstance(others[0], sp.exp | sp.sin | sp.cos)
    line = linear_in(others[0].args[0], x) if is_known else None
    if line is None or not context.is_nonzero(line[0]):
        return None
    polynomial, terms = term / others[0], []
    for j in range(_HIGHEST_DEGREE + 1):
        rest = _of_term(others[0], x, n - j, context)
        terms.append(written(sp.Mul, written(sp.binomial, n, sp.Integer(j)), polynomial, rest))
        polynomial = polynomial.diff(x)
        if polynomial == 0:
            return written(sp.Add, *terms)
    return None


def _of_term(term: sp.Expr, x: sp.Symbol, n: sp.Expr, context: Context) -> sp.Expr | None:
    if term == 1:
        return written(sp.KroneckerDelta, n, sp.S.Zero)
    if term.is_Pow and x not in term.base.free_symbols:
        line = linear_in(term.exp, x) if context.is_positive(term.base) else None
        return line and written(sp.Mul, written(sp.Pow, line[0] * sp.log(term.base), n), term)
    is_known = term.is_Pow or isinstance(term, sp.exp | sp.log | sp.sin | sp.cos)
    line = linear_in(term.args[0], x) if is_known else None
    outer = line and _of_function(term, x, n, context)
    return None if line is None or outer is None else written(sp.Mul, written(sp.Pow, line[0], n), outer)


def _of_function(term: sp.Expr, x: sp.Symbol, n: sp.Expr, context: Context) -> sp.Expr | None:
    """With respect to the term's own first argument."""
    u = term.args[0]
    if isinstance(term, sp.exp):
        return term
    if isinstance(term, sp.sin | sp.cos):
        return written(term.func, u + n * sp.pi / 2)
    if isinstance(term, sp.log):
        return (-1) ** (n - 1) * sp.factorial(n - 1) * u**-n if context.is_positive(n) else None
    if x in term.exp.free_symbols or not context.is_nonzero(u):
        return None
    return written(sp.Mul, written(sp.FallingFactorial, term.exp, n), written(sp.Pow, u, term.exp - n))
