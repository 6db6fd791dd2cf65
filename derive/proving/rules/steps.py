"""Finds the part of a step to which its rule applies, and checks that the rest follows."""

from collections.abc import Callable, Iterator
from functools import partial

import sympy as sp

from derive.model.definitions import unfold
from derive.model.rules import KnownSeries, Rule, Substitution
from derive.proving.context import Context
from derive.proving.evidence import Proof, Rewrite
from derive.proving.reduction import reduce
from derive.proving.rules.known_series import summed
from derive.proving.rules.substitution import substituted
from derive.proving.sums.identities import by_structure, difference_of
from derive.proving.sums.interchange import has_value, swapped
from derive.proving.sums.sites import sites
from derive.proving.sums.summation import joined
from derive.proving.trees import RANGED, evaluated

Application = Callable[[sp.Expr, Context], Rewrite | None]
_MOST_USES = 3


def check_rule(left: sp.Expr, right: sp.Expr, rule: Rule, context: Context) -> Proof | None:
    """A proof that the sides are defined, and that the rule turns one into the other, in either direction."""
    if not has_value(left, context) or not has_value(right, context):
        return None
    left, right = (evaluated(unfold(evaluated(side))) for side in (left, right))
    for start, goal in ((left, right), (right, left)):
        for found in _rewritten(start, _application(rule, goal), context, _MOST_USES):
            for result in _worked_out(found, goal, context):
                if rest := by_structure(difference_of(result.expr, goal, context), context):
                    return joined([result.proof, Proof("", rest.remarks)])
    return None


def _application(rule: Rule, goal: sp.Expr) -> Application:
    if isinstance(rule, Substitution):
        return partial(substituted, rule=rule, goal=goal)
    return partial(summed, name=rule.name) if isinstance(rule, KnownSeries) else swapped


def _rewritten(
    expr: sp.Expr, apply: Application, context: Context, uses: int, latest: sp.Expr | None = None
) -> Iterator[Rewrite]:
    """The expression after one use of the rule, then after several. No use undoes the `latest` result."""
    once = []
    for site in sites(expr, context):
        if site.node != latest and (found := apply(site.node, site.context)):
            once.append((site.filled(found.expr), found))
            yield Rewrite(once[-1][0], found.proof)
    for changed, first in once if uses > 1 else ():
        for later in _rewritten(changed, apply, context, uses - 1, first.expr):
            yield Rewrite(later.expr, joined([first.proof, later.proof]))


def _worked_out(found: Rewrite, goal: sp.Expr, context: Context) -> Iterator[Rewrite]:
    """What the rule gave. A step may go on to work out one part of that, but may not rearrange it."""
    yield found
    for site in sites(found.expr, context) if _operators(goal) < _operators(found.expr) else ():
        value = reduce(site.node, site.context)
        if value.expr != site.node and site.context.is_defined(value.expr):
            yield Rewrite(site.filled(value.expr), joined([found.proof, value.proof]))


def _operators(expr: sp.Expr) -> int:
    return sum(len(node.limits) for node in sp.preorder_traversal(expr) if isinstance(node, RANGED))
