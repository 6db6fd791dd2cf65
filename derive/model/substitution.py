"""Substitution that respects bound variables, which SymPy's `subs` and `xreplace` do not always do."""

from collections.abc import Mapping
from typing import Any

import sympy as sp

from derive.model.functions import Root
from derive.model.variables import Variable, exact


def substitute(expr: sp.Basic, values: Mapping[sp.Symbol, Any]) -> sp.Basic:
    """Replace free variables all at once, renaming a bound one that would capture a replacement.

    SymPy evaluates each node that changes, so the result may be defined where the original was not.
    """
    return _replace(expr, {symbol: exact(value) for symbol, value in values.items() if symbol != value})


def fresh(variable: sp.Symbol, taken: set[sp.Symbol]) -> Variable:
    """A primed copy of `variable` whose name none of `taken` has."""
    names = {symbol.name for symbol in taken}
    name, latex = variable.name, sp.latex(variable)
    while name in names:
        name, latex = name + "_prime", latex + "'"
    return Variable(name, latex, bool(variable.is_integer))


def _replace(expr: sp.Basic, values: dict[sp.Symbol, sp.Expr]) -> sp.Basic:
    if expr.is_Symbol:
        return values.get(expr, expr)
    if not expr.args or not values:
        return expr
    if isinstance(expr, sp.Sum | sp.Product | sp.Integral) and len(expr.limits[-1]) == 3:
        *inner, (variable, low, high) = expr.limits
        body = expr.func(expr.function, *inner) if inner else expr.function
        body, variable = _under_binder(body, variable, values)
        return expr.func(body, (variable, _replace(low, values), _replace(high, values)))
    if isinstance(expr, sp.Limit | Root):
        body, variable, *rest = expr.args
        return expr.func(*_under_binder(body, variable, values), *(_replace(arg, values) for arg in rest))
    if isinstance(expr, sp.Subs):
        body, variables = expr.expr, list(expr.variables)
        for position, variable in enumerate(variables):
            variables[position] = fresh(variable, _symbols(expr, values) | set(variables))
            body = _rename(body, variable, variables[position])
        return sp.Subs(_replace(body, values), variables, [_replace(at, values) for at in expr.point])
    if isinstance(expr, sp.Derivative):
        moved = set(values).union(*(value.free_symbols for value in values.values()))
        tied = [variable for variable, _ in expr.variable_count if variable in moved]
        if tied:
            tied = list(dict.fromkeys(tied))
            return _replace(sp.Subs(expr, tied, tied), values)
    args = [_replace(arg, values) for arg in expr.args]
    return expr if all(new is old for new, old in zip(args, expr.args, strict=True)) else expr.func(*args)


def _under_binder(
    body: sp.Expr, variable: sp.Symbol, values: dict[sp.Symbol, sp.Expr]
) -> tuple[sp.Expr, sp.Symbol]:
    free = body.free_symbols
    values = {symbol: value for symbol, value in values.items() if symbol != variable and symbol in free}
    if any(symbol.name == variable.name for value in values.values() for symbol in value.free_symbols):
        renamed = fresh(variable, _symbols(body, values) | {variable})
        body, variable = _rename(body, variable, renamed), renamed
    return _replace(body, values), variable


def _rename(body: sp.Expr, old: sp.Symbol, new: sp.Symbol) -> sp.Expr:
    # `new` occurs nowhere in `body`, so renaming bound occurrences of `old` as well does no harm.
    return body.xreplace({old: new})


def _symbols(expr: sp.Basic, values: dict[sp.Symbol, sp.Expr]) -> set[sp.Symbol]:
    return expr.atoms(sp.Symbol).union(values, *(value.free_symbols for value in values.values()))
