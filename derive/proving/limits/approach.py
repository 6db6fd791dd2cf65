"""The ways in which a variable can tend to a point, each written as t → ∞."""

import math
from dataclasses import dataclass

import sympy as sp

from derive.proving.evidence import Remark
from derive.proving.limits.cases import Facts, Stuck
from derive.proving.trees import INFINITIES, evaluated

_LONGEST_PERIOD = 12


@dataclass(frozen=True)
class Approach:
    """`variable` is `position` in terms of `t`, and t is `inverse` in terms of it. `near` holds at last."""

    variable: sp.Symbol
    point: sp.Expr
    t: sp.Symbol
    position: sp.Expr
    inverse: sp.Expr
    near: tuple[sp.Basic, ...]
    manner: str = ""

    def remark(self, text: str, *math: sp.Basic) -> Remark:
        return Remark(f"As {{}} → {{}}{self.manner}, {text}.", (self.variable, self.point, *math))


def approach(x: sp.Symbol, point: sp.Expr, direction: int = 1, period: int = 1, residue: int = 0) -> Approach:
    """To a finite point from above if `direction` is 1, and else from below."""
    t = sp.Dummy("t", positive=True, integer=x.is_integer or None)
    if point.is_infinite:
        sign = 1 if point is sp.oo else -1
        manner = f" with remainder {residue} on division by {period}" if period > 1 else ""
        position, inverse = sign * period * t + residue, sign * (x - residue) / period
        return Approach(x, point, t, position, inverse, (sign * x >= 100,), manner)
    if x.is_integer:
        raise Stuck
    distance = direction * (x - point)
    near = (sp.Gt(distance, 0, evaluate=False), sp.Lt(distance, sp.Rational(1, 100), evaluate=False))
    manner = " from above" if direction > 0 else " from below"
    return Approach(x, point, t, point + direction / t, 1 / distance, near, manner)


def approaches(expr: sp.Basic, x: sp.Symbol, point: sp.Expr, side: str, facts: Facts) -> list[Approach]:
    """Approaches that between them pass through every value near the point."""
    if point.has(x):
        raise Stuck
    if evaluated(point) in INFINITIES:
        period = _period(expr, x, facts) if x.is_integer else 1
        return [approach(x, evaluated(point), 1, period, residue) for residue in range(period)]
    return [approach(x, facts.constant(point), 1 if sign == "+" else -1) for sign in side]


def _period(expr: sp.Basic, x: sp.Symbol, facts: Facts) -> int:
    """A guess at a modulus on whose residue classes signs and floors stop oscillating. Any is sound."""
    periods = [1]
    for node in sp.preorder_traversal(expr):
        if isinstance(node, sp.Sum | sp.Product) and sp.Tuple(*node.limits).has(x):
            periods.append(_period(node.function, node.variables[-1], facts))
        if not isinstance(node, sp.Pow | sp.Function) or not node.has(x):
            continue
        if node.is_Pow:
            if node.exp.has(x) and _may_be_negative(evaluated(node.base), x, facts):
                periods.append(2 * _denominator(node.exp))
        elif isinstance(node, sp.floor | sp.ceiling):
            periods.append(_denominator(node.args[0]))
        elif isinstance(node, sp.Mod) and node.args[1].is_Integer:
            periods.append(abs(int(node.args[1])) or 1)
        elif isinstance(node, sp.sin | sp.cos | sp.tan) and node.has(sp.pi):
            periods.append(2 * _denominator(node.args[0]))
        elif isinstance(node, sp.factorial2) or (isinstance(node, sp.binomial) and not node.args[0].has(x)):
            periods.append(2)
    return period if (period := math.lcm(*periods)) <= _LONGEST_PERIOD else 1


def _may_be_negative(base: sp.Expr, x: sp.Symbol, facts: Facts) -> bool:
    if base.has(x):
        return base.could_extract_minus_sign() and base.is_Mul
    return not facts.context.is_nonnegative(base)


def _denominator(expr: sp.Expr) -> int:
    terms = sp.Add.make_args(sp.expand_mul(evaluated(expr)))
    return math.lcm(*(term.as_coeff_Mul(rational=True)[0].q for term in terms))
