"""Two places where SymPy fails on a tree that it has not evaluated. They are mended for the whole process.

On the trees that SymPy itself builds, no answer changes.
"""

import sympy as sp
from sympy.concrete.expr_with_limits import ExprWithLimits

_sympys_free_symbols = ExprWithLimits.free_symbols.fget
_sympys_is_even = sp.Mul._eval_is_even


def mend_unevaluated() -> None:
    ExprWithLimits.free_symbols = property(_free_symbols)
    sp.Mul._prop_handler["even"] = _is_even


def _free_symbols(node: ExprWithLimits) -> set[sp.Basic]:
    """SymPy evaluates the body to find them, which is slow, and loses the x of k·x/x."""
    if not all(len(limit) == 3 and isinstance(limit[0], sp.Symbol) for limit in node.limits):
        return _sympys_free_symbols(node)
    free = node.function.free_symbols
    for variable, low, high in node.limits:
        free = (free - {variable}) | low.free_symbols | high.free_symbols
    return free


def _is_even(product: sp.Mul) -> bool | None:
    """SymPy denies that 3·0 is even, or crashes on it, as its random order of questions falls."""
    return None if product.has(sp.S.Zero) else _sympys_is_even(product)
