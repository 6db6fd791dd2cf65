"""The real domain of each function, as a condition on its arguments."""

from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef

from derive.model.functions import NormalCDF, NormalPDF, OddRoot, PositivePart
from derive.model.variables import Entry, Length, Values
from derive.proving.trees import evaluated, relation, written

# Defined, and with derivatives of every order, on the whole line.
ENTIRE = (
    *(sp.Add, sp.Mul, sp.exp, sp.sin, sp.cos, sp.atan, sp.sinh, sp.cosh, sp.tanh, sp.sech, sp.asinh),
    *(sp.erf, sp.erfc, sp.erfi, sp.Si, NormalCDF, NormalPDF),
)
KINKED = (sp.Abs, sp.Min, sp.Max, PositivePart)
STEPPED = (sp.sign, sp.floor, sp.ceiling, sp.KroneckerDelta)


def whole(x: sp.Expr) -> sp.Basic:
    """The condition that x is a whole number."""
    return sp.true if x.is_Integer else relation(x, "=", written(sp.floor, x))


def fractional(x: sp.Expr) -> sp.Basic:
    return relation(x, "!=", written(sp.floor, x))


def off_poles(x: sp.Expr) -> sp.Basic:
    """The condition that x is none of 0, −1, −2, …"""
    return relation(x, ">") | fractional(x)


def _power(base: sp.Expr, exponent: sp.Expr) -> sp.Basic:
    if exponent.is_Integer:
        return sp.true if exponent >= 0 else relation(base, "!=")
    if exponent.is_Rational:
        return relation(base, ">=" if exponent > 0 else ">")
    at_zero = relation(exponent, ">=")
    return sp.Or(
        relation(base, ">"),
        relation(base, ">=") & at_zero,
        whole(exponent) & (relation(base, "!=") | at_zero),
    )


def _binomial(x: sp.Expr, k: sp.Expr) -> sp.Basic:
    return whole(k) | sp.And(off_poles(x + 1), off_poles(k + 1), off_poles(x - k + 1))


def _betainc(a: sp.Expr, b: sp.Expr, low: sp.Expr, high: sp.Expr) -> sp.Basic:
    ends = [condition for end in (low, high) for condition in (relation(end, ">="), relation(end, "<=", 1))]
    return sp.And(relation(a, ">"), relation(b, ">"), *ends)


def _between(x: sp.Expr, sign: str) -> sp.Basic:
    return relation(-1, sign, x) & relation(x, sign, 1)


def _natural(n: sp.Expr) -> sp.Basic:
    return whole(n) & relation(n, ">=")


def _bessel(order: sp.Expr, x: sp.Expr) -> sp.Basic:
    return relation(x, ">") | whole(order) | (relation(x, ">=") & relation(order, ">"))


# Each condition is enough for a value. Where conventions differ, it asks for more than some would.
_DOMAINS: dict[Any, Callable[..., sp.Basic]] = {
    sp.Pow: _power,
    sp.log: lambda x: relation(x, ">"),
    sp.tan: lambda x: relation(written(sp.cos, x), "!="),
    sp.sec: lambda x: relation(written(sp.cos, x), "!="),
    sp.cot: lambda x: relation(written(sp.sin, x), "!="),
    sp.csc: lambda x: relation(written(sp.sin, x), "!="),
    sp.coth: lambda x: relation(x, "!="),
    sp.csch: lambda x: relation(x, "!="),
    sp.asin: lambda x: _between(x, "<="),
    sp.acos: lambda x: _between(x, "<="),
    sp.acot: lambda x: relation(x, ">"),
    sp.acosh: lambda x: relation(x, ">=", 1),
    sp.atanh: lambda x: _between(x, "<"),
    sp.acoth: lambda x: relation(x**2, ">", 1),
    sp.erfinv: lambda x: _between(x, "<"),
    sp.Mod: lambda _, modulus: relation(modulus, "!="),
    sp.factorial: lambda x: off_poles(x + 1),
    sp.factorial2: lambda n: _natural(n + 1),
    sp.binomial: _binomial,
    sp.RisingFactorial: lambda x, k: _natural(k) | (relation(x, ">") & relation(x + k, ">")),
    sp.FallingFactorial: lambda x, k: _natural(k) | (relation(x + 1, ">") & relation(x - k + 1, ">")),
    sp.harmonic: lambda n, order=sp.S.One: _natural(n) | (relation(n, ">", -1) & _natural(order - 1)),
    sp.gamma: off_poles,
    sp.loggamma: lambda x: relation(x, ">"),
    sp.beta: lambda a, b: sp.And(off_poles(a), off_poles(b), off_poles(a + b)),
    sp.polygamma: lambda order, x: _natural(order) & off_poles(x),
    sp.lowergamma: lambda a, x: relation(a, ">") & relation(x, ">="),
    sp.uppergamma: lambda a, x: relation(x, ">") | (relation(a, ">") & relation(x, ">=")),
    sp.betainc: _betainc,
    sp.betainc_regularized: _betainc,
    sp.Ei: lambda x: relation(x, "!="),
    sp.expint: lambda order, x: relation(x, ">") | (relation(order, ">", 1) & relation(x, ">=")),
    sp.Ci: lambda x: relation(x, ">"),
    sp.zeta: lambda s, shift=sp.S.One: relation(s, "!=", 1) & relation(shift, ">"),
    sp.polylog: lambda s, x: _between(x, "<") | (relation(s, ">", 1) & _between(x, "<=")),
    sp.LambertW: lambda x, branch=sp.S.Zero: relation(x, ">=", -sp.exp(-1)) & relation(branch, "="),
    sp.besseli: _bessel,
    sp.besselj: _bessel,
    sp.besselk: lambda _, x: relation(x, ">"),
    OddRoot: lambda _, degree: _natural((degree - 1) / 2),
    Entry: lambda _, index: whole(index),
}
_TOTAL = (*ENTIRE, *KINKED, *STEPPED, Length, Values, AppliedUndef)


@lru_cache(maxsize=1 << 14)
def requirement(node: sp.Basic) -> sp.Basic | None:
    """A condition under which the node has a value, if its arguments have. None if it is not a function."""
    if isinstance(node, _TOTAL):
        return sp.true
    domain = _DOMAINS.get(node.func)
    return domain(*map(evaluated, node.args)) if domain else None


def plain_requirements(expr: sp.Basic, *, as_written: bool = False) -> Iterator[sp.Rel]:
    """Relations that must hold wherever the expression is defined.

    SymPy makes |x|√y of √(x²y), which y < 0 allows at x = 0. So unless the tree is known to be
    `as_written`, nothing is learnt from a root beside a factor that may be 0.
    """
    if not (isinstance(expr, sp.Rel) or requirement(expr) is not None):
        return
    if isinstance(expr, sp.log) or (expr.is_Pow and evaluated(expr.exp).is_Integer) or _is_even_root(expr):
        yield requirement(expr)
    for arg in expr.args:
        may_be_split = expr.is_Mul and _is_even_root(arg) and not as_written
        is_masked = may_be_split and any(
            each is not arg and not _is_plainly_nonzero(each) for each in expr.args
        )
        yield from plain_requirements(arg.base if is_masked else arg, as_written=as_written)


def _is_plainly_nonzero(expr: sp.Basic) -> bool:
    return bool(expr.is_NumberSymbol or (expr.is_Rational and expr != 0))


def _is_even_root(expr: sp.Basic) -> bool:
    return bool(expr.is_Pow and evaluated(expr.exp).is_Rational and evaluated(expr.exp).q % 2 == 0)
