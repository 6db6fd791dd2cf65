"""Trees as written: building and substituting without letting SymPy cancel anything."""

from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from typing import Any

import sympy as sp
from sympy.functions.elementary.piecewise import ExprCondPair

from derive.model.definitions import Defined
from derive.model.functions import Root
from derive.model.substitution import fresh
from derive.proving.misjudged import may_mislead

RANGED = (sp.Sum, sp.Product, sp.Integral)
OPERATORS = (*RANGED, sp.Limit, sp.Derivative, sp.Subs)
INFINITIES = (sp.oo, -sp.oo)

_LARGEST_BITS = 2_000_000
_LARGEST_FACTORIAL = 20_000
_GROWING = (sp.factorial, sp.factorial2, sp.gamma, sp.loggamma, sp.harmonic, sp.polygamma, sp.zeta)
_GROWING_IN_LAST = (sp.binomial, sp.RisingFactorial, sp.FallingFactorial)
# SymPy's own rules for these are slow, or assume more than we do.
_ONLY_OF_NUMBERS = (sp.Min, sp.Max, sp.Mod, sp.betainc, sp.besseli, sp.besselj, sp.besselk, sp.polylog)
_NOT_REAL = (sp.nan, sp.zoo, sp.I, sp.re, sp.im, sp.arg, sp.exp_polar, sp.AccumBounds, sp.conjugate)


class SealedPower(sp.Function):
    """A power that SymPy would write out at vast length, or simplify wrongly, in any product that held it."""

    is_real = True
    is_number = False


def written(head: Any, *args: Any) -> sp.Basic:
    """The node `head(*args)`, unevaluated."""
    if head in RANGED:
        node = sp.Expr.__new__(head, args[0], *(sp.Tuple(*limit) for limit in args[1:]))
        node.is_commutative = True
        return node
    if head in (sp.And, sp.Or, sp.Not, sp.Tuple):
        return head(*args)
    if head is ExprCondPair:
        return sp.Tuple.__new__(head, *args)
    if head is sp.Piecewise:
        return sp.Basic.__new__(head, *(written(ExprCondPair, *pair) for pair in args))
    if issubclass(head, sp.Add | sp.Mul | sp.Pow | sp.Function | sp.Rel | sp.Min | sp.Max):
        return head(*args, evaluate=False)
    return head(*args)


def rebuilt(node: sp.Basic, args: Sequence[sp.Basic]) -> sp.Basic:
    """`node` with other arguments, unevaluated."""
    same = all(new is old for new, old in zip(args, node.args, strict=True))
    return node if same else written(node.func, *args)


def minus(left: sp.Expr, right: sp.Expr) -> sp.Expr:
    """left − right, unevaluated."""
    return left if right == 0 else written(sp.Add, left, written(sp.Mul, sp.S.NegativeOne, right))


def relation(left: Any, sign: str, right: Any = 0) -> sp.Rel:
    """A relation that SymPy has not tried to decide."""
    return sp.Rel(left, right, "==" if sign == "=" else sign, evaluate=False)


@lru_cache(maxsize=1 << 14)
def evaluated(expr: sp.Basic) -> sp.Basic:
    """The tree after SymPy's arithmetic, abbreviations written out. It may be defined at more points."""
    if not expr.args or isinstance(expr, sp.Derivative | sp.Subs):
        return expr
    if isinstance(expr, Defined) and not expr.recursive:
        return evaluated(unfolded(expr))
    return applied(expr.func, [evaluated(arg) for arg in expr.args])


def applied(head: Any, args: Sequence[sp.Basic]) -> sp.Basic:
    """`head(*args)`, evaluated unless that would be huge or would leave the reals."""
    if head in (sp.Add, sp.Mul):
        value = head(*args)
        return written(head, *args) if value is sp.nan else value
    if head is sp.Pow and (_is_huge_power(*args) or (not args[1].is_Integer and any(map(may_mislead, args)))):
        return SealedPower(*args)
    if head is sp.Pow and args[0] == 0 and args[1].free_symbols and args[1].as_coeff_Mul()[0].is_negative:
        return written(sp.KroneckerDelta, args[1], sp.S.Zero)  # any product would turn 0⁻ʸ into ∞ʸ
    if head is sp.Product and args[0].is_zero:  # SymPy takes it for 0, even if it has no factor
        _, low, high = args[1]
        first = _cases([(sp.S.One, relation(high, "<", low)), (sp.S.Zero, sp.true)])
        return written(head, first, *args[2:]) if args[2:] else first
    if head is sp.Piecewise:
        return _cases(args)
    if _stays_written(head, args):
        return written(head, *args)
    try:
        value = head(*args)
    except (ArithmeticError, AttributeError, TypeError, ValueError):
        return written(head, *args)
    gained_infinity = value.has(*INFINITIES) and not any(arg.has(*INFINITIES) for arg in args)
    return written(head, *args) if gained_infinity or value.has(*_NOT_REAL) else value


def _cases(pairs: Sequence[Any]) -> sp.Basic:
    """With no number compared with another: where SymPy rebuilds cases, it takes 0 ≠ 0 to hold."""
    kept: list[tuple[sp.Expr, sp.Basic]] = []
    for value, test in pairs:
        condition = replaced(test, {each: _settled(each) for each in test.atoms(sp.Rel)})
        if condition is sp.true:
            return written(sp.Piecewise, *kept, (value, condition)) if kept else value
        kept += [] if condition is sp.false else [(value, condition)]
    return written(sp.Piecewise, *(kept or pairs))


def _settled(test: sp.Rel) -> sp.Basic:
    if all(side.is_Number for side in test.args):
        return test.func(*test.args)
    is_constant = test.lhs.is_Rational and test.rhs.is_number
    return relation(test.lhs - test.rhs, test.rel_op) if is_constant else test


def _stays_written(head: Any, args: Sequence[sp.Basic]) -> bool:
    if head in (*RANGED, ExprCondPair) or issubclass(head, sp.Rel):
        return True
    if head in _ONLY_OF_NUMBERS:
        return not all(arg.is_Rational for arg in args)
    if issubclass(head, sp.Function) and any(map(may_mislead, args)):
        return True
    if head in (sp.floor, sp.ceiling, sp.sign, sp.Abs, sp.KroneckerDelta):  # SymPy would go by floating point
        terms = [term for arg in args for term in sp.Add.make_args(arg)]
        is_rounded = any(term.has(*RANGED) or (term.is_number and not term.is_Rational) for term in terms)
        return is_rounded or (head is sp.Abs and _has_vanishing_power(args[0]))
    if head in (sp.lowergamma, sp.uppergamma, sp.expint):
        return True
    if head in (sp.acot, sp.polygamma) and args[0].free_symbols:  # SymPy's rules fail where that is 0
        return True
    sized = args if head in _GROWING else args[-1:] if head in _GROWING_IN_LAST else ()
    return any(arg.is_Rational and abs(arg) > _LARGEST_FACTORIAL for arg in sized)


def _has_vanishing_power(expr: sp.Expr) -> bool:
    """SymPy turns |x⁻ʸ| into 1/|xʸ|, which has no value where the former is 0."""
    return any(not (power.exp.is_Rational or power.base.is_positive) for power in expr.atoms(sp.Pow))


def _is_huge_power(base: sp.Expr, exponent: sp.Expr) -> bool:
    number = base.as_coeff_Mul()[0] if base.free_symbols or base.is_Rational else sp.Integer(2)
    if not (exponent.is_Rational and number.is_Rational):
        return False
    bits = max(abs(number.p), number.q).bit_length() - 1
    return bool(bits * abs(exponent.p) > _LARGEST_BITS * exponent.q)


def parts(node: sp.Expr) -> tuple[sp.Expr, sp.Symbol, sp.Expr, sp.Expr]:
    """The body, variable and ends of the outermost range of a sum, product or integral."""
    *inner, (variable, low, high) = node.limits
    return written(node.func, node.function, *inner) if inner else node.function, variable, low, high


def plug(expr: sp.Basic, values: Mapping[sp.Symbol, sp.Expr]) -> sp.Basic:
    """Replace free variables and evaluate nothing, so that what is undefined stays so."""
    if expr.is_Symbol:
        return values.get(expr, expr)
    if not expr.args or not values:
        return expr
    if isinstance(expr, RANGED):
        body, variable, low, high = parts(expr)
        body, variable = _plug_under(body, variable, values)
        return written(expr.func, body, (variable, plug(low, values), plug(high, values)))
    if isinstance(expr, sp.Limit | Root):
        body, variable, *rest = expr.args
        return expr.func(*_plug_under(body, variable, values), *(plug(arg, values) for arg in rest))
    if isinstance(expr, sp.Subs):
        body, variable, point = subs_parts(expr)
        return sp.Subs(*_plug_under(body, variable, values), plug(point, values))
    if isinstance(expr, sp.Derivative):
        return _plug_derivative(expr, values)
    return rebuilt(expr, [plug(arg, values) for arg in expr.args])


def subs_parts(node: sp.Subs) -> tuple[sp.Expr, sp.Symbol, sp.Expr]:
    """The body, variable and point of an evaluation bar, one variable at a time."""
    (variable, *others), (point, *points) = node.variables, node.point
    if not others:
        return node.expr, variable, point
    renamed = fresh(variable, node.atoms(sp.Symbol))
    return sp.Subs(plug(node.expr, {variable: renamed}), others, points), renamed, point


def apart_from(body: sp.Expr, variable: sp.Symbol, taken: Iterable[sp.Symbol]) -> tuple[sp.Expr, sp.Symbol]:
    """A binder's body and variable, renamed if one of `taken` has the variable's name."""
    taken = set(taken)
    if all(symbol.name != variable.name for symbol in taken):
        return body, variable
    renamed = fresh(variable, taken | body.atoms(sp.Symbol))
    return replaced(body, {variable: renamed}), renamed


def replaced(expr: sp.Basic, nodes: Mapping[sp.Basic, sp.Basic]) -> sp.Basic:
    """Swap whole nodes, bound or not, and evaluate nothing."""
    if expr in nodes:
        return nodes[expr]
    return rebuilt(expr, [replaced(arg, nodes) for arg in expr.args]) if expr.args else expr


def _plug_under(
    body: sp.Expr, variable: sp.Symbol, values: Mapping[sp.Symbol, sp.Expr]
) -> tuple[sp.Expr, sp.Symbol]:
    values = {symbol: value for symbol, value in values.items() if symbol != variable}
    body, variable = apart_from(body, variable, set(values).union(*(v.free_symbols for v in values.values())))
    return plug(body, values), variable


def _plug_derivative(node: sp.Derivative, values: Mapping[sp.Symbol, sp.Expr]) -> sp.Expr:
    moved = set(values).union(*(value.free_symbols for value in values.values()))
    for variable, _ in node.variable_count:
        if variable in moved:
            body, renamed = apart_from(node, variable, moved)
            return sp.Subs(plug(body, values), renamed, values.get(variable, variable))
    counts = [(variable, plug(count, values)) for variable, count in node.variable_count]
    return sp.Derivative(plug(node.expr, values), *counts, evaluate=False)


def in_order(exprs: Iterable[sp.Basic]) -> list[sp.Basic]:
    """An order that no hash seed changes."""
    return sorted(exprs, key=sp.default_sort_key)


def variables_of(*exprs: sp.Basic) -> list[sp.Symbol]:
    found = set().union(*(expr.free_symbols for expr in exprs))
    return sorted(found, key=lambda variable: variable.name)


def unfolded(use: Defined) -> sp.Expr:
    """The body of a definition at these arguments, one level deep, with nothing evaluated."""
    return plug(use.body, {x: arg for x, arg in zip(use.variables, use.args, strict=True) if x != arg})


def moving_positions(use: Defined) -> list[int]:
    """The arguments that a recurrence changes as it calls itself."""
    calls = [call for call in use.body.atoms(Defined) if call.func is use.func]
    return [i for i, x in enumerate(use.variables) if any(call.args[i] != x for call in calls)]


@lru_cache(maxsize=1 << 14)
def size_of(expr: sp.Basic) -> int:
    return 1 + sum(map(size_of, expr.args))
