"""Equal derivatives, and one equal value, on an interval."""

import sympy as sp

from derive.proving.evidence import Proof, Remark
from derive.proving.goals import Goal, argument
from derive.proving.segments import Line, Segment, line_through
from derive.proving.smoothness import derivative
from derive.proving.trees import INFINITIES, plug, relation

# Functions whose derivatives are simpler than they are.
_PRIMITIVES = (
    *(sp.log, sp.atan, sp.asin, sp.acos, sp.acot, sp.asinh, sp.acosh, sp.atanh, sp.Integral, sp.polylog),
    *(sp.Ei, sp.Si, sp.Ci, sp.lowergamma, sp.uppergamma, sp.betainc, sp.betainc_regularized, sp.expint),
)


def by_derivative(goal: Goal) -> Proof | None:
    primitives = goal.difference.atoms(*_PRIMITIVES)
    for x in goal.variables:
        is_promising = not x.is_integer and any(x in each.free_symbols for each in primitives)
        line = line_through(x, goal.context) if is_promising else None
        if line and (proof := _along(goal, line)):
            return proof
    return None


def _along(goal: Goal, line: Line) -> Proof | None:
    x, function = line.x, goal.difference
    inside = line.context(with_ends=False)
    slope = derivative(function, x, inside)
    flat = slope is not None and goal.prove(slope, "=", where=inside)
    if not flat:
        return None
    said = Remark("The difference of the sides has the derivative {} in {}, which is 0.", (slope, x))
    for start in (sp.S.Zero, sp.S.One, sp.S.Half, sp.S.NegativeOne):
        at_start = [condition for way in (1, -1) for condition in line.within_bounds(start, way)]
        if all(map(line.others.implies, at_start)) and (value := _from_point(goal, line, start)):
            return argument("equal derivatives", said, flat, value)
    for direction in (1, -1):
        for start in line.ends(-direction):
            if value := _from_end(goal, Segment(line, start, direction)):
                return argument("equal derivatives", said, flat, value)
    return None


def _from_point(goal: Goal, line: Line, start: sp.Expr) -> Proof | None:
    x, function = line.x, goal.difference
    whole = line.context(with_ends=True)
    proof = whole.is_continuous(function, x) and goal.prove(
        plug(function, {x: start}), "=", where=line.others
    )
    return (
        argument("value", Remark("The sides agree at {}.", (relation(x, "=", start),)), proof)
        if proof
        else None
    )


def _from_end(goal: Goal, segment: Segment) -> Proof | None:
    """The end must be the only bound on its side, so that the segment lies within the line."""
    line, at_start = segment.line, relation(segment.line.x, "=", segment.start)
    if len(line.ends(-segment.direction)) > 1:
        return None
    value = segment.starting_value(goal.difference)
    proof = value and goal.prove(value.expr, "=", where=segment.at_start)
    if not value or not proof:
        return None
    if segment.start not in INFINITIES and not goal.prove_where(goal.context.assuming(at_start)):
        return None
    return argument("value", value.proof, proof)
