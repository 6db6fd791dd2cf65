"""Whether conditions can be met. To find no contradiction is not enough to rule out a vacuous proof."""

from collections.abc import Iterator, Sequence

import sympy as sp

from derive.budget import within
from derive.model.domain import Domain
from derive.model.variables import Point, Vector, exact
from derive.proving.context import Context
from derive.proving.elimination import eliminated
from derive.proving.reduction import reduce
from derive.proving.requirements import requirement
from derive.proving.signs import Fact, samples, smt
from derive.proving.signs.facts import negation
from derive.proving.trees import OPERATORS, relation, variables_of

_LONG_SEARCH = 600
_POINTS = 24
_SECONDS_A_CONDITION = 1.0


def can_be_met(context: Context) -> bool:
    """Whether a point is found, or Z3 shows that there is one.

    Of an equation it is enough that its sides cross. Conditions that cannot be evaluated, such as those
    on unknown functions, need only show no contradiction.
    """
    context = _with_requirements(_with_closed_forms(context))
    if context.is_empty():
        return False
    if context.points:
        return True
    context = eliminated(context)[1]
    plain = [condition for condition in context.facts.conditions if samples.is_cheap(condition)]
    if context.is_empty():
        return False
    if smt.satisfies(plain, context.ranges.of):
        return True
    equations = [fact for fact in context.facts.simple if fact.sign == "=" and fact.condition in plain]
    rest = [condition for condition in plain if all(condition != fact.condition for fact in equations)]
    wider = Context(Domain(context.domain.variables, tuple(rest)))
    points = samples.draw(
        wider.domain.variables, wider.facts, wider.ranges, _POINTS if equations else 1, _LONG_SEARCH
    )
    return any(_is_solved_from(start, points, equations, wider) for start in points)


def _with_closed_forms(context: Context) -> Context:
    """With the sums, integrals, limits and derivatives in the conditions worked out, where they can be."""
    variables, conditions = context.domain.variables, context.domain.conditions
    plain = tuple(condition for condition in conditions if not condition.has(*OPERATORS))
    if plain == conditions:
        return context
    given = Context(Domain(variables, plain))

    def closed(condition: sp.Basic) -> sp.Basic:
        def work() -> sp.Basic:
            found = reduce(condition, given).expr
            return sp.false if given.implies(negation(found)) else found

        found = within(_SECONDS_A_CONDITION, work)
        return condition if found is None else found

    return Context(Domain(variables, tuple(each if each in plain else closed(each) for each in conditions)))


def _with_requirements(context: Context) -> Context:
    """The conditions must be defined as written, though SymPy makes x > 1 of sin(arcsin x) > 1."""
    needs = [need for condition in context.domain.conditions for need in _requirements(condition)]
    missing = [need for need in needs if not context.implies(need)]
    return context.assuming(*missing) if missing else context


def _requirements(expr: sp.Basic) -> Iterator[sp.Basic]:
    needed = sp.true if isinstance(expr, sp.Rel | sp.And | sp.Not) else requirement(expr)
    if needed is not None:
        yield needed
        for arg in expr.args:
            yield from _requirements(arg)


def _is_solved_from(start: Point, points: list[Point], equations: Sequence[Fact], wider: Context) -> bool:
    """Each equation is met by moving a variable of its own, in a box on which the other conditions hold."""
    variables = [x for x in wider.domain.variables if not isinstance(x, Vector)]
    ends = dict(start)
    for fact in equations:
        others = variables_of(*(other.expr for other in equations if other != fact))
        own = [x for x in variables if x in fact.expr.free_symbols and x not in others]
        move = _crossing(fact.expr, own, start, points)
        if move is None:
            return False
        ends |= move
    box = Context(Domain(wider.domain.variables)).assuming(
        *(relation(x, ">=", exact(min(start[x.name], ends[x.name]))) for x in variables),
        *(relation(x, "<=", exact(max(start[x.name], ends[x.name]))) for x in variables),
    )
    moved = [x for x in variables if start[x.name] != ends[x.name]]
    return not moved or (
        all(map(box.holds, wider.domain.conditions))
        and all(box.is_continuous(fact.expr, x) for fact in equations for x in moved)
    )


def _crossing(expr: sp.Expr, own: list[sp.Symbol], start: Point, points: list[Point]) -> Point | None:
    """A new value of one variable, at which the expression is 0 or has changed its sign."""
    before = samples.value_at(expr, start).signs
    if len(before) > 1:
        return None
    if 0 in before:
        return {}
    for x in own:
        for point in points:
            move = {x.name: point[x.name]}
            after = samples.value_at(expr, start | move).signs
            if len(after) == 1 and after != before and (0 in after or not x.is_integer):
                return move
    return None
