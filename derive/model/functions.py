"""The functions and operators that SymPy lacks, or gives another meaning."""

from typing import Any

import sympy as sp

from derive.model.variables import exact


class NormalPDF(sp.Function):
    """φ, the standard normal density."""

    nargs = 1
    is_positive = True

    def fdiff(self, argindex: int = 1) -> sp.Expr:
        return -self.args[0] * self

    def spelled_out(self) -> sp.Expr:
        return sp.exp(-(self.args[0] ** 2) / 2) / sp.sqrt(2 * sp.pi)


class NormalCDF(sp.Function):
    """Φ, the standard normal distribution function."""

    nargs = 1
    is_real = True

    def fdiff(self, argindex: int = 1) -> sp.Expr:
        return NormalPDF(self.args[0])

    def spelled_out(self) -> sp.Expr:
        return (1 + sp.erf(self.args[0] / sp.sqrt(2))) / 2


class PositivePart(sp.Function):
    """(x)₊ = max(x, 0). As everywhere 0⁰ = 1, so write cases where a paper means (x)₊⁰ = 0 for x ≤ 0."""

    nargs = 1
    is_nonnegative = True

    @classmethod
    def eval(cls, x: sp.Expr) -> sp.Expr | None:
        return max(x, sp.S.Zero) if x.is_Rational else None

    def spelled_out(self) -> sp.Expr:
        return sp.Piecewise((self.args[0], self.args[0] > 0), (0, True))


class OddRoot(sp.Function):
    """`OddRoot(x, n)`: the real root of odd degree n, which a negative x has too."""

    nargs = 2
    is_real = True

    def spelled_out(self) -> sp.Expr:
        x, degree = self.args
        return sp.Piecewise((x ** (1 / degree), x >= 0), (-((-x) ** (1 / degree)), True))


class Root(sp.Expr):
    """`Root(f, x, low, high)`: the x strictly between the ends at which f changes sign.

    Writing it asserts that there is just one. The ends may be infinite, or poles of f.
    """

    is_real = True
    is_commutative = True
    is_number = False

    def __new__(cls, function: sp.Expr, variable: sp.Symbol, low: Any, high: Any) -> "Root":
        return super().__new__(cls, function, variable, exact(low), exact(high))

    @property
    def free_symbols(self) -> set[sp.Symbol]:
        function, variable, low, high = self.args
        return (function.free_symbols - {variable}) | low.free_symbols | high.free_symbols


def limit(expr: sp.Expr, variable: sp.Symbol, to: Any, side: str = "+-") -> sp.Limit:
    """An unevaluated limit: two-sided, unless `side` is "+" or "-". A whole-number variable stays whole."""
    return sp.Limit(exact(expr), variable, exact(to), side)
