"""The sums and integrals in a tree, each with the context that holds where it stands."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import sympy as sp

from derive.proving.context import Context
from derive.proving.signs.facts import negation
from derive.proving.trees import OPERATORS, RANGED, parts, rebuilt, written


@dataclass(frozen=True)
class Site:
    """`filled` gives the whole tree, with something else in the node's place."""

    node: sp.Expr
    context: Context
    filled: Callable[[sp.Expr], sp.Expr]

    def within(self, outer: Callable[[sp.Expr], sp.Expr]) -> "Site":
        return Site(self.node, self.context, lambda new: outer(self.filled(new)))


def sites(expr: sp.Expr, context: Context) -> Iterator[Site]:
    """Outermost first. Limits and derivatives are not entered, as they look at points outside the context."""
    if isinstance(expr, RANGED) and all(len(limit) == 3 for limit in expr.limits):
        yield Site(expr, context, lambda new: new)
        body, variable, inner = context.inside(expr, ends=False)
        limit = (variable, *parts(expr)[2:])
        yield from (site.within(lambda new: written(expr.func, new, limit)) for site in sites(body, inner))
    elif expr.has(*RANGED) and not isinstance(expr, OPERATORS):
        for position, arg in enumerate(expr.args):
            if isinstance(expr, sp.Piecewise):
                found = [
                    site.within(_argument(arg, 0)) for site in sites(arg.expr, context.assuming(arg.cond))
                ]
                context = context.assuming(negation(arg.cond))
            else:
                found = list(sites(arg, context))
            yield from (site.within(_argument(expr, position)) for site in found)


def _argument(node: sp.Basic, position: int) -> Callable[[sp.Expr], sp.Expr]:
    return lambda new: rebuilt(node, [*node.args[:position], new, *node.args[position + 1 :]])
