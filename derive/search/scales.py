"""When an estimated sum or integral may count against a statement.

Two methods that sample an integrand can both miss a peak that is narrow or far out. It takes a large or a
small number to put one there, so estimates refute only where there is none.
"""

from collections.abc import Iterator

import sympy as sp

from derive.evaluation import enclose
from derive.evaluation.value import Undefined, Unevaluable
from derive.model.statements import Statement
from derive.model.variables import Point

_RANGED = (sp.Sum, sp.Product, sp.Integral)
_WIDEST_RATIO = 25


def has_one_scale(statement: Statement, point: Point) -> bool:
    nodes = (node for side in statement.expressions for node in sp.preorder_traversal(side))
    ranged = (node for node in nodes if isinstance(node, _RANGED) and node.has(sp.Integral, sp.oo))
    return all(_is_middling(part, point) for node in ranged for part in _fixed_parts(node, point))


def _fixed_parts(node: sp.Basic, point: Point) -> Iterator[sp.Expr]:
    """The greatest parts that have one value all through the sum or integral."""
    is_fixed = all(symbol.name in point for symbol in node.free_symbols)
    if isinstance(node, sp.Expr) and is_fixed and not node.has(*_RANGED):
        yield node
    else:
        for arg in node.args:
            yield from _fixed_parts(arg, point)


def _is_middling(part: sp.Expr, point: Point) -> bool:
    try:
        size = abs(enclose(part, point, 64).ball)
    except (Undefined, Unevaluable):
        return True
    return size.contains(0) or (size < _WIDEST_RATIO and size * _WIDEST_RATIO > 1)
