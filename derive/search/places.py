"""Ends, poles and ties, exactly. No fraction can stand for one such as π, so it is put into the statement."""

from collections.abc import Iterator

import sympy as sp

from derive.evaluation import enclose, holds
from derive.evaluation.value import Undefined, Unevaluable
from derive.model.domain import Domain
from derive.model.statements import Comparison, Statement, map_sides, sides_of
from derive.model.substitution import substitute
from derive.model.variables import Point, exact
from derive.proving.trees import plug, rebuilt
from derive.search.edges import difference, is_tame, vanishing_parts, zeros

_PERIODIC = (sp.sin, sp.cos, sp.tan, sp.cot, sp.sec, sp.csc)
_QUARTER_TURNS = (2, 1, 4, -2, -1, 3)
_ARITHMETIC = (sp.Add, sp.Mul, sp.Pow, sp.Abs, sp.exp, sp.log, sp.atan, *_PERIODIC)


def exact_places(statement: Statement, domain: Domain, x: sp.Symbol, rest: Point) -> Iterator[sp.Expr]:
    """Such values of `x` as meet the conditions, with the other variables at `rest`."""
    values = {other: exact(rest[other.name]) for other in domain.variables if other != x}
    roots = (root for part in _telling_parts(statement, domain, x) for root in zeros(part, x))
    # The index of a sum is tried at 1, as the zeros of sin x are zeros of every sin kx.
    places = (substitute(root, dict.fromkeys(root.free_symbols, 1) | values) for root in roots)
    for place in dict.fromkeys(places):
        if (
            (place.is_Integer or not x.is_integer)
            and _has_value(place)
            and all(holds(_folded(plug(condition, {x: place})), rest) for condition in domain.conditions)
        ):
            yield place


def _telling_parts(statement: Statement, domain: Domain, x: sp.Symbol) -> Iterator[sp.Expr]:
    sides = list(sides_of(statement).values())
    yield from vanishing_parts(domain.conditions)
    yield from vanishing_parts(sides)[:20]
    if isinstance(statement, Comparison) and statement.relation != "=":
        for gap in difference(*sides):
            yield from (gap, gap.diff(x)) if gap.is_rational_function(x) else (gap,)
    if x.is_integer:
        return
    nodes = (node for side in sides for node in sp.preorder_traversal(side))
    for angle in filter(
        is_tame, dict.fromkeys(node.args[0] for node in nodes if isinstance(node, _PERIODIC))
    ):
        yield from (angle - turns * sp.pi / 2 for turns in _QUARTER_TURNS)
    if any(side.has(sp.E, sp.exp, sp.log) for side in sides):
        yield from (x - sp.E, x - 1 / sp.E)


def pinned(statement: Statement, x: sp.Symbol, place: sp.Expr) -> Statement:
    """The statement at x = place. It is defined just where it was."""
    return map_sides(statement, lambda side: _folded(plug(side, {x: place})))


def _folded(node: sp.Basic) -> sp.Basic:
    """With its constants simplified, as only algebra shows that sin π or √2² − 2 is exactly 0."""
    if not node.args or isinstance(node, sp.Derivative | sp.Subs):
        return node
    if isinstance(node, sp.Rel) and not node.free_symbols:
        gap = sp.Add(node.lhs, sp.Mul(-1, node.rhs, evaluate=False), evaluate=False)
        return node.func(0, 0) if _folded(gap) == 0 else node
    node = rebuilt(node, [_folded(arg) for arg in node.args])
    if not isinstance(node, _ARITHMETIC) or node.free_symbols or not _has_value(node):
        return node
    if not all(map(is_tame, (node,) if node.is_Pow else node.args)):
        return node
    simpler = node.doit()
    return simpler if _has_value(simpler) else node


def _has_value(constant: sp.Basic) -> bool:
    try:
        value = enclose(constant, {}, 64)
    except (Undefined, Unevaluable):
        return False
    return value.certified and value.ball.is_finite()
