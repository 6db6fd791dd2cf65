"""A function that is not negative at a point, and does not fall as one moves away, is nowhere negative."""

from collections.abc import Iterator

import sympy as sp

from derive.proving.context import Context
from derive.proving.evidence import Proof, Remark
from derive.proving.goals import Goal, argument, claim, is_unlikely
from derive.proving.inequalities.equivalents import equivalents
from derive.proving.roots import likely_zeros
from derive.proving.segments import Line, Segment, line_through
from derive.proving.smoothness import derivative
from derive.proving.trees import INFINITIES, plug, relation, size_of, variables_of

_LARGEST = 250


def by_monotonicity(goal: Goal) -> Proof | None:
    for x, line, function in functions_of_one_variable(goal):
        for start in _starts(function, line):
            proof = _from(goal, x, function, line, start)
            if proof:
                return argument("monotonicity", claim(function, goal.relation), proof)
    return None


def functions_of_one_variable(goal: Goal) -> Iterator[tuple[sp.Symbol, Line, sp.Expr]]:
    """A variable, its line, and a function of the line's real variable with the sign of the difference."""
    exponents = set(variables_of(*(power.exp for power in goal.difference.atoms(sp.Pow))))
    for x in sorted(goal.variables, key=lambda x: (bool(x.is_integer), x in exponents)):
        line = line_through(x, goal.context)
        if line is None or size_of(goal.difference) > _LARGEST:
            continue
        for function in equivalents(goal, x):
            real = line.as_real(function.atoms(sp.Symbol))
            if x in function.free_symbols:
                yield x, real, plug(function, {x: real.x})


def _from(goal: Goal, x: sp.Symbol, function: sp.Expr, line: Line, start: sp.Expr) -> Proof | None:
    context, plans = goal.context, []
    for direction in (1, -1):
        if not context.implies(relation(x, "<=" if direction > 0 else ">=", start)):
            segment = Segment(line, start, direction)
            slope = derivative(function, line.x, segment.inside)
            if slope is None or is_unlikely(direction * slope, ">=", segment.inside):
                return None
            plans.append((segment, direction * slope))
    steps = []
    if start not in INFINITIES and not context.implies(relation(x, "!=", start)):
        at_start = context.assuming(relation(x, "=", start))
        there = goal.prove(plug(function, {line.x: start}), goal.relation, where=at_start)
        steps.append(
            there and argument("value", Remark("It holds at {}.", (relation(x, "=", start),)), there)
        )
    for segment, slope in plans:
        steps.append(_rises(goal, function, segment, slope) if all(steps) else None)
    return argument("monotonicity", *filter(None, steps)) if all(steps) else None


def _rises(goal: Goal, function: sp.Expr, segment: Segment, slope: sp.Expr) -> Proof | None:
    value = segment.starting_value(function)
    if value is None:
        return None
    for at_start, rising in [(">=", ">=")] if goal.relation == ">=" else [(">", ">="), (">=", ">")]:
        first = goal.prove(value.expr, at_start, where=segment.at_start)
        if first and (then := goal.prove(slope, rising, where=segment.inside)):
            way = "up" if segment.direction > 0 else "down"
            text = f"As {{}} goes {way} from {{}}, it changes at the rate {{}}."
            said = Remark(text, (segment.line.x, segment.start, slope))
            return argument("monotonicity", value.proof, first, said, then)
    return None


def _starts(function: sp.Expr, line: Line) -> Iterator[sp.Expr]:
    """Guesses at where the function is least."""
    x = line.x
    inside = line.context(with_ends=False)
    slope = derivative(function, x, inside)
    ends = [*line.ends(-1), *line.ends(1)]
    yield from (end for end in ends if end not in INFINITIES)
    guesses = [*([] if slope is None else likely_zeros(slope, x, inside)), sp.S.Zero, sp.S.One, sp.S.Half]
    guesses += [y for y in variables_of(function) if y != x]
    for guess in dict.fromkeys(guesses):
        is_inside = guess not in ends and line.others.is_defined(guess)
        if is_inside and {-1, 1} <= inside.signs(x - guess) and _is_level(slope, x, guess, line.others):
            yield guess
    yield from (end for end in ends if end in INFINITIES)


def _is_level(slope: sp.Expr | None, x: sp.Symbol, point: sp.Expr, others: Context) -> bool:
    """Whether the slope seems to be 0 at the point, or the function has a corner or a gap there."""
    return slope is None or not others.signs_seen(plug(slope, {x: point})) - {0}
