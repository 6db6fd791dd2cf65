"""Polynomial algebra that leaves functions and symbolic powers alone.

SymPy's `expand` and `factor` would split x^(n−1) into x^n/x, which is undefined at 0.
"""

from collections.abc import Callable
from itertools import pairwise

import sympy as sp

_LARGEST_DEGREE = 64


class Atoms:
    """Stands a symbol in for each part that is not rational arithmetic."""

    def __init__(self) -> None:
        self._symbols: dict[sp.Expr, sp.Symbol] = {}

    def hide(self, expr: sp.Expr) -> sp.Expr:
        if expr.is_Rational or expr.is_Symbol:
            return expr
        if expr.is_Add or expr.is_Mul:
            return expr.func(*map(self.hide, expr.args))
        if is_small_power(expr):
            return self.hide(expr.base) ** expr.exp
        if isinstance(expr, sp.exp) and (split := expr.exp.as_coeff_Mul())[0].is_Integer and split[0] != 1:
            return self.hide(sp.exp(split[1])) ** split[0]
        if expr not in self._symbols:
            self._symbols[expr] = sp.Dummy(f"atom{len(self._symbols)}", real=True)
        return self._symbols[expr]

    def show(self, expr: sp.Expr) -> sp.Expr:
        return expr.xreplace({symbol: part for part, symbol in self._symbols.items()})


def is_small_power(expr: sp.Expr) -> bool:
    return bool(expr.is_Pow and expr.exp.is_Integer and abs(expr.exp) <= _LARGEST_DEGREE)


def _rationally(operation: Callable[[sp.Expr], sp.Expr], expr: sp.Expr) -> sp.Expr:
    if expr.is_Atom:
        return expr
    atoms = Atoms()
    return atoms.show(operation(atoms.hide(expr)))


def expanded(expr: sp.Expr) -> sp.Expr:
    return _rationally(sp.expand, expr)


def cancelled(expr: sp.Expr) -> sp.Expr:
    return _rationally(sp.cancel, expr)


def factored(expr: sp.Expr) -> sp.Expr:
    return _rationally(sp.factor, expr)


def is_rational_in(expr: sp.Expr, x: sp.Symbol) -> bool:
    if expr == x or not expr.has_free(x):
        return True
    if expr.is_Add or expr.is_Mul:
        return all(is_rational_in(arg, x) for arg in expr.args)
    return is_small_power(expr) and is_rational_in(expr.base, x)


def is_polynomial_in(expr: sp.Expr, x: sp.Symbol) -> bool:
    return is_rational_in(expr, x) and not any(
        power.exp.is_negative and power.base.has_free(x) for power in expr.atoms(sp.Pow)
    )


def coefficients(polynomial: sp.Expr, x: sp.Symbol) -> list[sp.Expr]:
    """From the constant term up. None at all for 0."""
    if not polynomial.has_free(x):
        return [] if polynomial == 0 else [polynomial]
    atoms = Atoms()
    poly = sp.Poly(atoms.hide(polynomial), x)
    return [] if poly.is_zero else [atoms.show(c) for c in reversed(poly.all_coeffs())]


def linear(expr: sp.Expr, x: sp.Symbol) -> tuple[sp.Expr, sp.Expr] | None:
    """The slope and the offset, if the expression is linear in x."""
    if not is_polynomial_in(expr, x):
        return None
    offset, slope, *higher = [*coefficients(expr, x), sp.S.Zero, sp.S.Zero]
    return None if any(c != 0 for c in higher) else (slope, offset)


def fraction(expr: sp.Expr, x: sp.Symbol) -> tuple[sp.Expr, sp.Expr]:
    """A rational function of x as a polynomial over a product of irreducible ones."""
    if is_polynomial_in(expr, x):
        return expr, sp.S.One
    above, below = sp.S.One, sp.S.One
    for factor in sp.Mul.make_args(factored(expr)):
        if is_polynomial_in(factor, x):
            above *= factor
        else:
            below /= factor
    return above, below


def falling_coefficients(polynomial: sp.Expr, x: sp.Symbol) -> list[sp.Expr]:
    """The cₘ in Σ cₘ x(x − 1)…(x − m + 1), by Newton's forward differences."""
    row = [polynomial.xreplace({x: sp.Integer(i)}) for i in range(len(coefficients(polynomial, x)))]
    found: list[sp.Expr] = []
    while row:
        found.append(factored(row[0] / sp.factorial(len(found))))
        row = [expanded(after - before) for before, after in pairwise(row)]
    return found


def rising(x: sp.Expr, count: int) -> sp.Expr:
    return sp.Mul(*(x + i for i in range(count)))


def falling(x: sp.Expr, count: int) -> sp.Expr:
    return sp.Mul(*(x - i for i in range(count)))
