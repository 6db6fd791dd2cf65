"""Quantities given by a recurrence: using it once, and showing that a closed form satisfies it."""

from collections.abc import Callable

import sympy as sp

from derive.model.definitions import Defined
from derive.proving import algebra
from derive.proving.cases import in_each
from derive.proving.context import Context
from derive.proving.evidence import Proof, Remark
from derive.proving.goals import Goal, argument
from derive.proving.requirements import requirement, whole
from derive.proving.signs.facts import linear_in, negation
from derive.proving.signs.intervals import is_infinite
from derive.proving.trees import (
    RANGED,
    evaluated,
    in_order,
    moving_positions,
    parts,
    plug,
    rebuilt,
    relation,
    replaced,
    unfolded,
    written,
)

_MOST_FIRST_CASES = 3


def by_unfolding(goal: Goal) -> Proof | None:
    uses = _uses(goal.difference)
    latest = [use for use in uses if not any(_precedes(use, other) for other in uses)]
    for chosen in [latest, *([use] for use in latest if len(latest) > 1)] if latest else ():
        bodies = {use: unfolded(use) for use in chosen}
        left, right = (_with_bodies(side, bodies) for side in (goal.left, goal.right))
        if proof := goal.prove(left, goal.relation, right):
            remarks = (Remark("By definition {} is {}.", pair) for pair in bodies.items())
            return argument("recurrence", *remarks, proof)
    return None


def by_closed_form(goal: Goal) -> Proof | None:
    """Strong induction: with the closed form put in for earlier values, the recurrence gives it back."""
    for use in _uses(goal.difference):
        closed, indices = _solved_for(use, goal), _indices(use, goal.context)
        if closed is not None and indices and (proof := _satisfies(use, closed, indices, goal)):
            text = "By induction, put {} for the earlier values in the recurrence of {}."
            return argument("induction", Remark(text, (closed, use)), proof)
    return None


def _satisfies(use: Defined, closed: sp.Expr, indices: dict[int, sp.Symbol], goal: Goal) -> Proof | None:
    def earlier(call: Defined, context: Context) -> sp.Expr:
        if call.func is not use.func:
            return call
        point = {n: evaluated(call.args[i]) - (use.args[i] - n) for i, n in indices.items()}
        needed = [
            *(relation(plug(mine, point), "=", its) for mine, its in zip(use.args, call.args, strict=True)),
            relation(sp.Add(*point.values()), "<", sp.Add(*point)),
            *map(whole, point.values()),
            *(plug(condition, point) for condition in goal.context.domain.conditions),
        ]
        return plug(closed, point) if all(map(context.holds, needed)) else call

    def step(context: Context) -> Proof | None:
        return goal.prove(_mapped(unfolded(use), context, earlier), "=", closed, where=context)

    n = next(iter(indices.values()))
    least = int(goal.context.ranges.of(n).low)
    for count in range(_MOST_FIRST_CASES + 1):
        later = relation(n, ">=", least + count)
        body = _mapped(unfolded(use), goal.context.assuming(later), earlier)
        if not body.has(use.func):
            return in_each(
                "cases", (*(relation(n, "=", least + i) for i in range(count)), later), goal.context, step
            )
    return step(goal.context)


def _uses(expr: sp.Expr) -> list[Defined]:
    """Those outside every binder and case, which are defined wherever the expression is."""
    if isinstance(expr, Defined) or requirement(expr) is None:
        return [expr] if isinstance(expr, Defined) else []
    return in_order({use for arg in expr.args for use in _uses(arg)})


def _with_bodies(expr: sp.Expr, bodies: dict[Defined, sp.Expr]) -> sp.Expr:
    if requirement(expr) is None:
        return bodies.get(expr, expr)
    return rebuilt(expr, [_with_bodies(arg, bodies) for arg in expr.args])


def _precedes(use: Defined, other: Defined) -> bool:
    gaps = [b - a for a, b in zip(use.args, other.args, strict=True)] if use.func is other.func else []
    return all(gap.is_Integer for gap in gaps) and sum(gaps) > 0


def _solved_for(use: Defined, goal: Goal) -> sp.Expr | None:
    hole = sp.Dummy(real=True)
    difference = replaced(goal.difference, {use: hole})
    line = linear_in(difference, hole) or linear_in(algebra.simplify(difference, goal.context), hole)
    if line is None or difference.has(use.func) or not goal.context.is_nonzero(line[0]):
        return None
    return -line[1] / line[0]


def _indices(use: Defined, context: Context) -> dict[int, sp.Symbol] | None:
    """By position, the whole variables that the recurrence moves. Each must be bounded below."""
    indices = {i: use.args[i].as_coeff_Add()[1] for i in moving_positions(use)}
    are_whole = all(n.is_Symbol and n.is_integer for n in indices.values())
    if not are_whole or len(set(indices.values())) < len(indices):
        return None
    return None if any(is_infinite(context.ranges.of(n).low) for n in indices.values()) else indices


def _mapped(expr: sp.Expr, context: Context, change: Callable[[Defined, Context], sp.Expr]) -> sp.Expr:
    """With each use of a recurrence changed, given the context in which it stands."""
    if not expr.has(Defined):
        return expr
    if isinstance(expr, Defined):
        return change(expr, context)
    if isinstance(expr, RANGED):
        body, variable, inner = context.inside(expr)
        return written(expr.func, _mapped(body, inner, change), (variable, *parts(expr)[2:]))
    if isinstance(expr, sp.Piecewise):
        branches = []
        for value, condition in expr.args:
            inner = context.assuming(condition)
            branches += [] if inner.is_empty() else [(_mapped(value, inner, change), condition)]
            context = context.assuming(negation(condition))
        return written(sp.Piecewise, *branches) if branches else expr
    if requirement(expr) is None:
        return expr
    return rebuilt(expr, [_mapped(arg, context, change) for arg in expr.args])
