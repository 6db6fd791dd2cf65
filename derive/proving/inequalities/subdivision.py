"""Interval subdivision. What lies near a zero, a pole or infinity is left to the other methods."""

import math
from collections import deque
from collections.abc import Sequence
from fractions import Fraction

import sympy as sp
from flint import arb, ctx

from derive.evaluation import enclose_box
from derive.model.domain import Domain
from derive.model.variables import Vector, exact
from derive.proving.context import Context
from derive.proving.evidence import Proof, Remark
from derive.proving.goals import Goal, argument
from derive.proving.signs import Interval, samples
from derive.proving.signs.intervals import ball, is_infinite
from derive.proving.smoothness import derivative
from derive.proving.trees import relation

Box = tuple[Interval, ...]

_BITS = 80
_MOST_BOXES = 3000
_MOST_VARIABLES = 3
# How much to leave out around a zero or an open end, and where the tails begin.
_MARGINS = ((Fraction(1, 4), 4), (Fraction(1, 64), 64), (Fraction(1, 4096), 4096))


def by_subdivision(goal: Goal) -> Proof | None:
    variables, function = goal.variables, goal.difference
    if not 0 < len(variables) <= _MOST_VARIABLES or not samples.is_cheap(function):
        return None
    if any(isinstance(x, Vector) for x in variables):
        return None
    box = tuple(goal.context.ranges.of(x) for x in variables)
    if all(side.is_bounded for side in box) and (proof := _on_box(function, variables, box, goal.context)):
        return proof
    return _with_margins(goal, variables[0], box[0]) if len(variables) == 1 and goal.depth > 2 else None


def _with_margins(goal: Goal, x: sp.Symbol, values: Interval) -> Proof | None:
    trouble = [
        end
        for end in dict.fromkeys([values.low, 0, Fraction(1, 2), 1, values.high])
        if _is_trouble(goal, x, values, end)
    ]
    for margin, far in _MARGINS if trouble else ():
        left_out = [_neighbourhood(point, margin, far, values) for point in trouble]
        edges = [values.low, *(end for part in left_out for end in part[:2]), values.high]
        between = [
            Interval(a, b, False, False) for a, b in zip(edges[::2], edges[1::2], strict=True) if a < b
        ]
        steps: list[Remark | Proof | None] = []
        for part in between:
            steps.append(_on_box(goal.difference, [x], (part,), goal.context))
        for part in left_out if all(steps) else ():
            near = [
                relation(x, sign, exact(end))
                for sign, end in zip((">=", "<="), part, strict=False)
                if not is_infinite(end)
            ]
            inner = goal.context.assuming(*near)
            is_narrower = inner.ranges.of(x) != values
            steps += [
                Remark("Where {}:", (sp.And(*near),)),
                goal.prove_where(inner) if is_narrower and all(steps) else None,
            ]
        if all(steps):
            return argument("interval subdivision", *filter(None, steps))
    return None


def _is_trouble(goal: Goal, x: sp.Symbol, values: Interval, point: Fraction | float) -> bool:
    if is_infinite(point):
        return True
    is_within = values.low <= point <= values.high
    return is_within and samples.value_at(goal.difference, {x.name: Fraction(point)}).low <= 0


def _neighbourhood(point: Fraction | float, margin: Fraction, far: int, values: Interval) -> Interval:
    finite = [abs(Fraction(end)) for end in (values.low, values.high) if not is_infinite(end)]
    far += math.ceil(max(finite, default=0))
    if is_infinite(point):
        return Interval(far, math.inf) if point > 0 else Interval(-math.inf, -far)
    return Interval(point - margin, point + margin).meet(values)


def _on_box(function: sp.Expr, variables: Sequence[sp.Symbol], box: Box, context: Context) -> Proof | None:
    def count() -> int | None:
        closed = [
            relation(x, sign, exact(end))
            for x, side in zip(variables, box, strict=True)
            for sign, end in zip((">=", "<="), side, strict=False)
        ]
        everywhere = Context(Domain()).assuming(*closed)
        slopes = [derivative(function, x, everywhere) for x in variables]
        with ctx.workprec(_BITS):
            return _pieces(function, dict(zip(variables, slopes, strict=True)), box)

    pieces = context.remembered(("box", function, box), count)
    ranges = ", ".join(f"{side.low} ≤ {{}} ≤ {side.high}" for side in box)
    text = f"For {ranges}, enclosures on {pieces} pieces show that {{}} is positive."
    return Proof("interval subdivision", (Remark(text, (*variables, function)),)) if pieces else None


def _pieces(function: sp.Expr, slopes: dict[sp.Symbol, sp.Expr | None], whole: Box) -> int | None:
    pending, done = deque([whole]), 0
    for _ in range(_MOST_BOXES):
        box = pending.popleft()
        middles = [Fraction(side.low + side.high) / 2 for side in box]
        centre = {x.name: ball(middle) for x, middle in zip(slopes, middles, strict=True)}
        balls = {x.name: ball(side.low).union(ball(side.high)) for x, side in zip(slopes, box, strict=True)}
        at_centre = enclose_box(function, centre, _BITS)
        if not at_centre > 0:
            return None
        if enclose_box(function, balls, _BITS) > 0 or at_centre + _change(slopes, balls, centre) > 0:
            done += 1
        else:
            shares = [
                (side.high - side.low) / Fraction(full.high - full.low or 1)
                for side, full in zip(box, whole, strict=True)
            ]
            i = shares.index(max(shares))
            if shares[i] < Fraction(1, 1 << 48):
                return None
            halves = box[i]._replace(high=middles[i]), box[i]._replace(low=middles[i])
            pending.extend((*box[:i], half, *box[i + 1 :]) for half in halves)
        if not pending:
            return done
    return None


def _change(slopes: dict[sp.Symbol, sp.Expr | None], balls: dict[str, arb], centre: dict[str, arb]) -> arb:
    """From the centre to any point of the box, by the mean value theorem."""
    if None in slopes.values():
        return arb.nan()
    return sum(
        enclose_box(slope, balls, _BITS) * (balls[x.name] - centre[x.name]) for x, slope in slopes.items()
    )
