"""Functions written in terms of fewer ones, and kinks resolved where their signs are known."""

from collections.abc import Callable

import sympy as sp

from derive.model.definitions import Defined
from derive.model.functions import NormalCDF, NormalPDF, OddRoot, PositivePart
from derive.proving.limits.cases import Stuck
from derive.proving.trees import minus

KINKS = (sp.Abs, sp.sign, sp.Min, sp.Max, sp.Piecewise, PositivePart, OddRoot, sp.KroneckerDelta)

Sign = Callable[[sp.Expr], int]


def _binomial(top: sp.Expr, k: sp.Expr) -> sp.Expr:
    if k.is_Integer and k <= 30:
        return sp.prod(top - j for j in range(k)) / sp.factorial(k) if k >= 0 else sp.S.Zero
    return _gammas([top + 1], [k + 1, top - k + 1])


def _gammas(above: list[sp.Expr], below: list[sp.Expr]) -> sp.Expr:
    # Unevaluated, so that a pole neither cancels nor turns into a 0.
    factors = [sp.gamma(z, evaluate=False) for z in above]
    factors += [sp.Pow(sp.gamma(z, evaluate=False), -1, evaluate=False) for z in below]
    return sp.Mul(*factors, evaluate=False)


# Wherever the arguments and the replacement are defined, so is the function, and they are equal.
_SPELLINGS: dict[type, Callable[..., sp.Expr]] = {
    sp.tan: lambda z: sp.sin(z) / sp.cos(z),
    sp.cot: lambda z: sp.cos(z) / sp.sin(z),
    sp.sec: lambda z: 1 / sp.cos(z),
    sp.csc: lambda z: 1 / sp.sin(z),
    sp.sinh: lambda z: (sp.exp(z) - sp.exp(-z)) / 2,
    sp.cosh: lambda z: (sp.exp(z) + sp.exp(-z)) / 2,
    sp.tanh: lambda z: 1 - 2 / (sp.exp(2 * z) + 1),
    sp.coth: lambda z: 1 + 2 / (sp.exp(2 * z) - 1),
    sp.sech: lambda z: 2 / (sp.exp(z) + sp.exp(-z)),
    sp.csch: lambda z: 2 / (sp.exp(z) - sp.exp(-z)),
    sp.asinh: lambda z: sp.log(z + sp.sqrt(z**2 + 1)),
    sp.acosh: lambda z: sp.Piecewise((sp.log(z + sp.sqrt(z**2 - 1)), z >= 1)),
    sp.atanh: lambda z: (sp.log(1 + z) - sp.log(1 - z)) / 2,
    sp.acos: lambda z: sp.pi / 2 - sp.asin(z),
    sp.erfc: lambda z: 1 - sp.erf(z),
    NormalCDF: lambda z: NormalCDF(z).spelled_out(),
    NormalPDF: lambda z: NormalPDF(z).spelled_out(),
    sp.ceiling: lambda z: -sp.floor(-z),
    sp.Mod: lambda a, b: a - b * sp.floor(sp.Mul(a, sp.Pow(b, -1, evaluate=False), evaluate=False)),
    sp.factorial: lambda z: _gammas([z + 1], []),
    sp.binomial: _binomial,
    sp.beta: lambda a, b: _gammas([a, b], [a + b]),
    sp.RisingFactorial: lambda z, k: _gammas([z + k], [z]),
    sp.FallingFactorial: lambda z, k: _gammas([z + 1], [z - k + 1]),
}


def can_be_spelled(node: sp.Expr) -> bool:
    return node.func in _SPELLINGS or (isinstance(node, Defined) and not node.recursive)


def spelled(node: sp.Expr, arguments: list[sp.Expr]) -> sp.Expr:
    """The function of `node` at arguments that are known to be defined, in terms of other functions."""
    if isinstance(node, Defined):
        return node.func(*arguments).unfolded()
    return _SPELLINGS[node.func](*arguments)


def branch(node: sp.Expr, sign: Sign) -> sp.Expr:
    """What one of the `KINKS` comes to. `sign` fails on an expression that it cannot show to be defined."""
    first = node.args[0]
    if isinstance(node, sp.Piecewise):
        for value, condition in node.args:
            if _is_true(condition, sign):
                return value
        raise Stuck
    if isinstance(node, sp.Min | sp.Max):
        better = 1 if isinstance(node, sp.Max) else -1
        for other in node.args[1:]:
            first = other if sign(minus(other, first)) == better else first
        return first
    if isinstance(node, sp.KroneckerDelta):
        return sp.Integer(int(sign(minus(first, node.args[1])) == 0))
    side = sp.Integer(sign(first))
    if isinstance(node, OddRoot):
        if not (node.args[1].is_odd and node.args[1].is_positive):
            raise Stuck
        return side * (side * first) ** (1 / node.args[1])
    if isinstance(node, PositivePart):
        return first if side > 0 else sp.S.Zero
    return side if isinstance(node, sp.sign) else side * first


def _is_true(condition: sp.Basic, sign: Sign) -> bool:
    if condition in (sp.true, sp.false):
        return bool(condition)
    if isinstance(condition, sp.And | sp.Or | sp.Not):
        return bool(condition.func(*(_is_true(part, sign) for part in condition.args)))
    if not condition.is_Relational:
        raise Stuck
    return bool(condition.func(sign(minus(condition.lhs, condition.rhs)), 0))
