"""A function that rises and then falls is least at an end of its interval."""

import sympy as sp

from derive.proving import algebra
from derive.proving.context import Context
from derive.proving.evidence import Proof, Remark
from derive.proving.goals import Goal, argument, claim, is_unlikely
from derive.proving.inequalities.monotonicity import functions_of_one_variable
from derive.proving.segments import Line, Segment
from derive.proving.signs.facts import SIGNS
from derive.proving.smoothness import derivative
from derive.proving.trees import INFINITIES, relation


def by_concavity(goal: Goal) -> Proof | None:
    for x, line, function in functions_of_one_variable(goal):
        if len(line.ends(1)) == len(line.ends(-1)) == 1 and (proof := _on(goal, x, line, function)):
            return argument("concavity", claim(function, goal.relation), proof)
    return None


def _on(goal: Goal, x: sp.Symbol, line: Line, function: sp.Expr) -> Proof | None:
    segments = [Segment(line, line.ends(-direction)[0], direction) for direction in (1, -1)]
    inside = segments[0].inside
    slope = derivative(function, line.x, inside)
    for trend in (
        dict.fromkeys([slope, _without_positive_factors(slope, inside)]) if slope is not None else ()
    ):
        bend = derivative(trend, line.x, inside)
        if bend is None or is_unlikely(bend, "<=", inside):
            continue
        ends = [_at_end(goal, x, function, segment) for segment in segments]
        falls = all(ends) and goal.prove(bend, "<" if goal.relation == ">" else "<=", where=inside)
        if falls:
            text = "Its derivative in {} has the sign of {}, which falls; so it is least at an end."
            return argument("concavity", Remark(text, (line.x, trend)), falls, *filter(None, ends))
    return None


def _at_end(goal: Goal, x: sp.Symbol, function: sp.Expr, segment: Segment) -> Proof | None:
    value = segment.starting_value(function)
    if value is None:
        return None
    proof = value.proof if value.expr is sp.oo else goal.prove(value.expr, ">=", where=segment.at_start)
    if proof and segment.start not in INFINITIES:
        proof = proof if goal.prove_where(goal.context.assuming(relation(x, "=", segment.start))) else None
    return proof and argument("value", value.proof, proof)


def _without_positive_factors(expr: sp.Expr, context: Context) -> sp.Expr:
    factors = algebra.factors(expr, context)
    if factors is None:
        return expr
    return sp.Mul(
        *(base**power for base, power in factors if context.signs(base, plainly=True) != SIGNS[">"])
    )
