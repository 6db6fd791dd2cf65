"""A quick numerical look, so that no time goes into proving what is false. No proof rests on it."""

import sympy as sp
from sympy.core.function import AppliedUndef

from derive.evaluation import holds
from derive.proving.context import Context
from derive.proving.trees import in_order, rebuilt, relation

_SMALL = range(-30, 31)
_POINTS = 4


def is_seen_to_fail(difference: sp.Expr, context: Context) -> bool:
    """Whether a difference of finite sums is not 0 at a small point, for some choice of unknown functions."""
    if difference.has(sp.oo, -sp.oo, sp.Integral) or sp.Tuple(*context.domain.conditions).has(AppliedUndef):
        return False
    if not difference.free_symbols <= set(context.domain.variables):
        return False
    names = sorted({use.name for use in in_order(difference.atoms(AppliedUndef))})

    def concrete(node: sp.Basic) -> sp.Basic:
        args = [concrete(arg) for arg in node.args]
        if not isinstance(node, AppliedUndef):
            return rebuilt(node, args) if args else node
        seed = names.index(node.name) + 2
        return seed + sp.Mod(
            sum((i + seed) * (arg + i) ** 3 for i, arg in enumerate(args)), 11, evaluate=False
        )

    counts = [x.name for x in context.domain.variables if x.is_integer]
    small = [point for point in context.points if all(point[name] in _SMALL for name in counts)]
    unequal = relation(concrete(difference), "!=")
    return any(holds(unequal, point) for point in small[:_POINTS])
