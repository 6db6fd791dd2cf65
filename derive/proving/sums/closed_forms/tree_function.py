"""Σ (k + c)^(k − m)·z^k/k!, by Lagrange's inversion of z = T·e^(−T), as in the laws of Borel and Consul."""

import sympy as sp

from derive.proving.context import Context
from derive.proving.evidence import Rewrite
from derive.proving.sums.cases import known
from derive.proving.sums.rational_functions import (
    cancelled,
    coefficients,
    expanded,
    factored,
    is_polynomial_in,
    linear,
)
from derive.proving.sums.summation import Summation, argued, put
from derive.proving.sums.terms import separated, step

_T = sp.Dummy("T", real=True)
_HIGHEST_DEGREE = 8


def tree_series(series: Summation, context: Context) -> Rewrite | None:
    k, low = series.index, series.low
    if not series.is_infinite or low not in (0, 1) or not series.term.has(sp.factorial(k)):
        return None
    weight, term = separated(series.term * sp.factorial(k), lambda factor: is_polynomial_in(factor, k))
    powers, rest = separated(term, lambda factor: factor.as_base_exp()[0].has_free(k))
    scale, exponent, offsets = sp.S.One, sp.S.Zero, set()
    for base, power in (factor.as_base_exp() for factor in sp.Mul.make_args(powers)):
        line = linear(base, k)
        if not line or not known(context, line[0], ">"):
            return None
        scale, exponent = scale * line[0] ** power, exponent + power
        offsets.add(cancelled(line[1] / line[0]))
    c, m, ratio = offsets.pop(), expanded(k - exponent), step(rest * scale, k, context)
    if offsets or ratio is None or sp.Tuple(*ratio[0], *ratio[1]).has(k):
        return None
    if not (known(context, c, ">") if low == 0 else c == 0) or not m.is_Integer:
        return None
    if not -_HIGHEST_DEGREE <= m <= 1 + low:
        return None
    z, weight = sp.Mul(*ratio[0]) / sp.Mul(*ratio[1]), weight * (k + c) ** (1 + low - m)
    weights = coefficients(weight, k)
    # At T = 1 the terms fall like k^(−3/2) for m = 1.
    t = _inverse(z, "<=" if len(weights) <= 1 + low else "<", context) if known(context, z, ">") else None
    if t is None:
        return None
    total = _weighted(_T - _T**2 / 2 if low else sp.exp(c * _T) / c, weights)
    value = put(rest * scale, {k: 0}) * put(total, {_T: t})
    text = "The tree function is {} at {}, so by Lagrange's inversion {} is {}."
    return Rewrite(value, argued("tree function series", text, t, z, series.node(), value))


def _weighted(total: sp.Expr, weights: list[sp.Expr]) -> sp.Expr:
    """A factor k in the terms is z·d/dz of the sum, which is T/(1 − T)·d/dT."""
    found = sp.S.Zero
    for weight in weights:
        found, total = found + weight * total, factored(_T / (1 - _T) * total.diff(_T))
    return found


def _inverse(z: sp.Expr, sign: str, context: Context) -> sp.Expr | None:
    """The T in (0, 1] with T·e^(−T) = z, for z > 0. The sign says whether T = 1 is allowed."""
    for decay in sp.Mul.make_args(z):
        t = -decay.args[0] if isinstance(decay, sp.exp) else None
        if t is not None and known(context, t, sign, 1) and known(context, t * decay, "=", z):
            return t
    return -sp.LambertW(-z) if known(context, z, sign, sp.exp(-1)) else None
