"""What a tree is made of. SymPy's own `free_symbols` rebuilds every sum, and is too slow for this."""

from collections.abc import Iterator
from functools import lru_cache

import sympy as sp
from sympy.core.function import AppliedUndef

from derive.evaluation.trees import bound_by, variables
from derive.model.variables import Variable
from derive.proving.trees import RANGED, rebuilt

Symbols = frozenset[sp.Symbol]


def variables_in(*exprs: sp.Basic) -> list[sp.Symbol]:
    return sorted(frozenset().union(*map(variables, exprs)), key=lambda x: (x.name, bool(x.is_integer)))


def names_in(*exprs: sp.Basic) -> set[str]:
    return {x.name for expr in exprs for x in variables(expr)}


@lru_cache(maxsize=1 << 14)
def functions_in(expr: sp.Basic) -> frozenset[str]:
    """The names of the unknown functions."""
    own = [expr.func.__name__] if isinstance(expr, AppliedUndef) else []
    return frozenset(own).union(*map(functions_in, expr.args))


def heads_in(expr: sp.Basic) -> frozenset[str]:
    return functions_in(expr) | names_in(expr)


def nodes_in(*exprs: sp.Basic) -> Iterator[sp.Basic]:
    for expr in exprs:
        yield expr
        yield from nodes_in(*expr.args)


def uses_in(expr: sp.Basic, bound: Symbols = frozenset()) -> Iterator[tuple[sp.Expr, Symbols]]:
    """Each use of an unknown function, with the variables that are bound where it stands."""
    if isinstance(expr, AppliedUndef):
        yield expr, bound
    for arg in expr.args:
        yield from uses_in(arg, bound.union(bound_by(expr))) if functions_in(arg) else ()


def with_types(exprs: list[sp.Basic], whole: set[str], like: list[sp.Symbol] | None = None) -> list[sp.Basic]:
    """The trees with one variable for each free name, which is an integer if the name is in `whole`."""
    symbols = variables_in(*exprs)
    latex = {x.name: getattr(x, "latex", None) for x in [*symbols, *(like or [])]}
    changes = {x: new for x in symbols if (new := Variable(x.name, latex[x.name], x.name in whole)) != x}
    return [_retyped(expr, changes) for expr in exprs]


def _retyped(expr: sp.Basic, changes: dict[sp.Basic, sp.Basic]) -> sp.Basic:
    if not expr.args or variables(expr).isdisjoint(changes):
        return changes.get(expr, expr)
    if isinstance(expr, RANGED):
        variable, *ends = expr.limits[0]
        body = _retyped(expr.function, {old: new for old, new in changes.items() if old != variable})
        return rebuilt(expr, [body, sp.Tuple(variable, *(_retyped(end, changes) for end in ends))])
    return rebuilt(expr, [_retyped(arg, changes) for arg in expr.args])
