"""Induction on a whole variable, upward from its least value."""

from collections.abc import Iterator

import sympy as sp

from derive.model.definitions import Defined
from derive.proving.context import Context
from derive.proving.evidence import Proof, Remark
from derive.proving.goals import Goal, argument, claim, is_unlikely
from derive.proving.segments import Line, line_through
from derive.proving.signs.facts import is_whole
from derive.proving.trees import RANGED, evaluated, plug, relation

_STARTS = (0, 1, 2, 4, 8, 16, 32)


def by_induction(goal: Goal) -> Proof | None:
    is_recursive = goal.difference.has(Defined)
    if goal.relation in ("=", "!=") and not is_recursive:  # equations of sums have their own induction
        return None
    for n in goal.variables:
        line = line_through(n, goal.context) if n.is_integer and _has_steps(goal.difference, n) else None
        if line and len(line.lower) == 1 and is_whole(line.lower[0].value):
            proof = _on_recurrence(goal, line) if is_recursive else _on_closed_form(goal, line)
            if proof:
                return proof
    return None


def _has_steps(expr: sp.Expr, n: sp.Symbol) -> bool:
    parts = [power.exp for power in expr.atoms(sp.Pow)] + list(expr.atoms(sp.Function, *RANGED))
    return any(n in part.free_symbols for part in parts)


def _on_closed_form(goal: Goal, line: Line) -> Proof | None:
    """The step may hold only from some point on; the cases before it are then shown one by one."""
    for left, right, reason in _steps(goal, line):
        for skipped in _STARTS if len(goal.variables) == 1 else _STARTS[:2]:
            onward = _onward(line, skipped, 1)
            if not is_unlikely(evaluated(left) - evaluated(right), ">=", onward):
                first = _first_cases(goal, line, skipped + 1)
                step = first and goal.prove(left, ">=", right, where=onward)
                if first and step:
                    return argument("induction", first, reason, claim(left, ">=", right), step)
                break
    return None


def _steps(goal: Goal, line: Line) -> Iterator[tuple[sp.Expr, sp.Expr, Remark]]:
    """Inequalities, each of which carries the goal from n to n + 1."""
    n, onward = line.x, _onward(line, 0, 1)
    sides = goal.left, goal.right
    left, right = (plug(side, {n: n + 1}) for side in sides)
    if not all(onward.is_defined(side) for side in (*sides, left, right)):
        return
    left, right = evaluated(left), evaluated(right)
    grows = (
        left - right,
        goal.difference,
        Remark("The difference of the sides does not fall as {} rises.", (n,)),
    )
    is_additive = goal.difference.has(sp.Sum, sp.harmonic, sp.log) or not goal.right.free_symbols
    yield from [grows] if is_additive else []
    ratios = [
        onward.simplify(later / before) if onward.is_positive(before) and onward.is_positive(later) else None
        for before, later in zip(sides, (left, right), strict=True)
    ]
    text = "From {} to the next, the difference is at least multiplied by {}."
    if None not in ratios:
        yield ratios[0], ratios[1], Remark("The ratio of the sides does not fall as {} rises.", (n,))
    elif ratios[0] is not None and n in goal.left.free_symbols:
        yield ratios[0] * goal.right, right, Remark(text, (n, ratios[0]))
    elif ratios[1] is not None and n in goal.right.free_symbols:
        yield left, ratios[1] * goal.left, Remark(text, (n, ratios[1]))
    yield from [] if is_additive else [grows]


def _on_recurrence(goal: Goal, line: Line) -> Proof | None:
    n = line.x
    for order in (1, 2):
        first = _first_cases(goal, line, order)
        if first is None:
            return None
        earlier = [
            plug(relation(goal.left, goal.relation, goal.right), {n: n + shift}) for shift in range(order)
        ]
        left, right = (plug(side, {n: n + order}) for side in (goal.left, goal.right))
        step = goal.prove(left, goal.relation, right, where=_onward(line, 0, order).assuming(*earlier))
        if step:
            return argument("induction", first, Remark("Now suppose that {}.", (sp.And(*earlier),)), step)
    return None


def _least(line: Line) -> sp.Expr:
    return line.lower[0].value + int(line.lower[0].is_strict)


def _onward(line: Line, skipped: int, reach: int) -> Context:
    start = relation(line.x, ">=", _least(line) + skipped)
    return line.others.assuming(start, *line.within_bounds(line.x + reach, 1))


def _first_cases(goal: Goal, line: Line, count: int) -> Proof | None:
    steps: list[Remark | Proof] = []
    for value in (_least(line) + offset for offset in range(count)):
        left, right = (plug(side, {line.x: value}) for side in (goal.left, goal.right))
        proof = goal.prove(
            left, goal.relation, right, where=line.others.assuming(*line.within_bounds(value, 1))
        )
        if proof is None:
            return None
        steps += [Remark("The case {}:", (relation(line.x, "=", value),)), proof]
    return argument("cases", *steps)
