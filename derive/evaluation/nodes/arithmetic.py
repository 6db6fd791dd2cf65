"""Numbers, variables, sums, products, powers, functions and lists."""

from typing import Any

import sympy as sp
from flint import arb, fmpq

from derive.evaluation.functions.elementary import exp, log_ratio, power, reciprocal_power, whole_power
from derive.evaluation.functions.gamma import reciprocal_gamma
from derive.evaluation.functions.special import GammaPole
from derive.evaluation.functions.table import FUNCTIONS, OF_HALF_TURNS
from derive.evaluation.numbers import EXACT, REAL, Number, reciprocal, sign, tidy, whole
from derive.evaluation.scope import Code, Frame, Scope, slot
from derive.evaluation.trees import contains, infinity, over_pi
from derive.evaluation.value import Imprecise, Unevaluable


def rational(node: sp.Rational, scope: Scope) -> Code:
    value = int(node.p) if node.q == 1 else fmpq(node.p, node.q)
    return lambda frame: value


def variable(node: sp.Symbol, scope: Scope) -> Code:
    key = slot(node)
    return lambda frame: frame[key]


def _operands(node: sp.Expr, scope: Scope) -> list[Code]:
    """Code for the operands, with those that the innermost loop does not change as one."""
    steady = [arg for arg in node.args if scope.is_steady(arg)]
    if not 1 < len(steady) < len(node.args):
        return [scope.compile(arg) for arg in node.args]
    moving = [arg for arg in node.args if not scope.is_steady(arg)]
    return [scope.compile(arg) for arg in (*moving, node.func(*steady, evaluate=False))]


def add(node: sp.Add, scope: Scope) -> Code:
    if len(node.args) == 2:
        for number, symbol in (node.args, node.args[::-1]):
            if number.is_Integer and symbol.is_Symbol:
                key, shift = slot(symbol), int(number)
                return lambda frame: frame[key] + shift
    first, *rest = _operands(node, scope)

    def total(frame: Frame) -> Number:
        value = first(frame)
        for term in rest:
            value = value + term(frame)
        return tidy(value) if type(value) is fmpq or (type(value) is arb and value.is_zero()) else value

    return total


def multiply(node: sp.Mul, scope: Scope) -> Code:
    if len(node.args) == 2:
        left, right = node.args
        if left is sp.S.NegativeOne:
            negated = scope.compile(right)
            return lambda frame: -negated(frame)
        for top, bottom in ((left, right), (right, left)):
            if isinstance(top, sp.log) and _is_reciprocal(bottom) and isinstance(bottom.base, sp.log):
                x, base = scope.compile(top.args[0]), scope.compile(bottom.base.args[0])
                return lambda frame: log_ratio(x(frame), base(frame))
    first, *rest = _operands(node, scope)

    def product(frame: Frame) -> Number:
        value = first(frame)
        for factor in rest:
            value = value * factor(frame)
        return tidy(value)

    return product


def _is_reciprocal(node: sp.Expr) -> bool:
    return node.is_Pow and node.exp is sp.S.NegativeOne


def raise_to(node: sp.Pow, scope: Scope) -> Code:
    if _is_reciprocal(node):
        return _as_divisor(_reciprocal(node.base, scope), node.base)
    exponent = scope.compile(node.exp)
    if node.base is sp.E:
        return lambda frame: exp(exponent(frame))
    base = scope.compile(node.base)
    if not (node.exp.is_Rational and node.exp > 0):
        base = _as_divisor(base, node.base)
    if node.exp.is_Integer and node.base.is_Pow and node.base.exp.is_Rational and node.base.exp.q > 1:
        return _power_of_root(base, scope.compile(node.base.base), scope.compile(node.base.exp * node.exp))
    if node.exp.is_Integer:
        count = int(node.exp)
        return lambda frame: whole_power(base(frame), count)
    return lambda frame: power(base(frame), exponent(frame))


def _power_of_root(root: Code, radicand: Code, exponent: Code) -> Code:
    """So that √2² is exactly 2."""

    def combined(frame: Frame) -> Number:
        root(frame)  # It must be defined.
        return power(radicand(frame), exponent(frame))

    return combined


def _is_steep(node: sp.Expr) -> bool:
    return isinstance(node, sp.exp | sp.gamma | sp.factorial) or (node.is_Pow and not node.exp.is_Rational)


def _reciprocal(node: sp.Expr, scope: Scope) -> Code:
    """A ball around values of very different sizes holds 0, so steep functions are inverted from within."""
    if node.is_Mul and scope.loops and any(map(_is_steep, node.args)):
        return scope.compile(sp.Mul(*(sp.Pow(arg, -1, evaluate=False) for arg in node.args), evaluate=False))
    if isinstance(node, sp.exp) or (node.is_Pow and node.base is sp.E):
        exponent = scope.compile(node.exp)
        return lambda frame: exp(-exponent(frame))
    if node.is_Pow:
        base, exponent = map(scope.compile, node.args)
        return lambda frame: reciprocal_power(base(frame), exponent(frame))
    if isinstance(node, sp.gamma | sp.factorial):
        argument, shift = scope.compile(node.args[0]), int(isinstance(node, sp.factorial))
        return lambda frame: reciprocal_gamma(argument(frame) + shift)
    divisor = scope.compile(node)
    return lambda frame: reciprocal(divisor(frame))


def _as_divisor(code: Code, node: sp.Expr) -> Code:
    if not contains(node, (sp.gamma, sp.factorial)):
        return code

    def divisor(frame: Frame) -> Number:
        try:
            return code(frame)
        except GammaPole:
            raise Unevaluable("conventions differ on dividing by the gamma function at a pole") from None

    return divisor


def logarithm(node: sp.log, scope: Scope) -> Code:
    inner = node.args[0]
    if len(node.args) == 2:
        x, base = map(scope.compile, node.args)
        return lambda frame: log_ratio(x(frame), base(frame))
    if inner is sp.E:
        return lambda frame: 1
    if isinstance(inner, sp.exp) or (inner.is_Pow and inner.base is sp.E):
        return scope.compile(inner.exp)
    return function(node, scope)


def function(node: Any, scope: Scope) -> Code:
    args, apply = node.args, FUNCTIONS[node.func]
    if node.func in OF_HALF_TURNS and (half_turns := over_pi(args[0])) is not None:
        args, apply = (half_turns,), OF_HALF_TURNS[node.func]
    if isinstance(node, sp.Min | sp.Max):
        idle = 1 if isinstance(node, sp.Min) else -1
        args = [arg for arg in args if infinity(arg) != idle] or args
    codes = [scope.compile(arg) for arg in args]
    if len(codes) == 1:
        (only,) = codes
        return lambda frame: apply(only(frame))
    return lambda frame: apply(*[code(frame) for code in codes])


def values(node: sp.Expr, scope: Scope) -> Code:
    codes = [scope.compile(arg) for arg in node.args]
    return lambda frame: tuple(code(frame) for code in codes)


def length(node: sp.Expr, scope: Scope) -> Code:
    entries = scope.compile(node.args[0])
    return lambda frame: len(entries(frame))


def entry(node: sp.Expr, scope: Scope) -> Code:
    entries, index = map(scope.compile, node.args)

    def look_up(frame: Frame) -> Number:
        listed, at = entries(frame), index(frame)
        if (position := whole(at)) is not None:
            return listed[position] if 0 <= position < len(listed) else 0
        if type(at) not in REAL and (sign(at - len(listed)) == 1 or sign(at) == -1):
            return 0
        failure = Unevaluable if type(at) in EXACT else Imprecise
        raise failure("the index of a list is not a whole number")

    return look_up
