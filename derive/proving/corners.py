"""Derivatives of expressions such as x|x| and (x − d)₊², whose two smooth pieces meet without a corner."""

import sympy as sp

from derive.model.functions import PositivePart
from derive.proving.context import Context
from derive.proving.requirements import KINKED
from derive.proving.smoothness import derivative
from derive.proving.trees import in_order, minus, relation, replaced, written


def derivative_across_kink(expr: sp.Expr, x: sp.Symbol, context: Context) -> sp.Expr | None:
    """Nearby, the expression equals one of two smooth ones. At the kink these agree, as do their slopes."""
    kinks = [node for node in in_order(expr.atoms(*KINKED)) if x in node.free_symbols]
    if len(kinks) != 1 or len(kinks[0].args) > 2 or not _is_plain(expr) or not context.is_defined(expr):
        return None
    gap, choices = _choices(kinks[0])
    pieces = [replaced(expr, {kinks[0]: choice}) for choice in choices]
    above, below = (
        derivative(piece, x, context.assuming(relation(gap, sign)))
        for piece, sign in zip(pieces, (">=", "<="), strict=True)
    )
    if above is None or below is None or derivative(gap, x, context) is None:
        return None
    seam = context.assuming(relation(gap, "="))
    if not (seam.is_empty() or seam.is_zero(above - below)):
        return None
    return written(sp.Piecewise, (above, relation(gap, ">=")), (below, sp.true))


def _is_plain(expr: sp.Expr) -> bool:
    """With no bound variable, and no part that may go unused."""
    return all(
        node.is_Atom or node.is_Add or node.is_Mul or node.is_Pow or isinstance(node, (sp.Function, *KINKED))
        for node in sp.preorder_traversal(expr)
    )


def _choices(kink: sp.Expr) -> tuple[sp.Expr, tuple[sp.Expr, sp.Expr]]:
    """An expression, and the kink's values where that is positive and where it is negative."""
    first = kink.args[0]
    if isinstance(kink, sp.Abs):
        return first, (first, minus(sp.S.Zero, first))
    second = sp.S.Zero if isinstance(kink, PositivePart) else kink.args[1]
    return minus(first, second), (second, first) if isinstance(kink, sp.Min) else (first, second)
