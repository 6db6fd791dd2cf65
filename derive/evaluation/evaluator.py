"""The ways in: one pass at a given precision, or as many as the digits asked for need."""

import math
from collections.abc import Mapping
from fractions import Fraction
from functools import lru_cache
from typing import Any

import sympy as sp
from flint import arb, ctx, fmpq

from derive.evaluation.compiler import compiled
from derive.evaluation.numbers import EXACT, Number
from derive.evaluation.scope import RUN, Code, Run, slot
from derive.evaluation.trees import variables
from derive.evaluation.value import Divergent, Imprecise, Indistinguishable, Undefined, Unevaluable, Value
from derive.model.variables import Point

MOST_DIGITS = 100_000

_BITS_PER_DIGIT = math.log2(10)
_MOST_LOST_BITS = 1 << 17
_CONDITION_BITS = (64, 256, 2048)
# In steps at low precision: what a further pass may cost when there is no telling whether it will help.
_BLIND_EFFORT = 1_500_000


def enclose(expr: sp.Basic, point: Point, bits: int) -> Value:
    """One pass at this working precision. The ball may be wide, or not finite."""
    run = Run()
    try:
        return _value(_run(expr, point, bits, run), bits, run)
    except Imprecise:
        return Value(arb.nan(), certified=run.certified)


def approximate(expr: sp.Basic, point: Point, digits: int) -> Value:
    """The value to `digits` certain significant digits, or exactly."""
    if not 1 <= digits <= MOST_DIGITS:
        raise Unevaluable(f"the number of digits must be from 1 to {MOST_DIGITS:,}")
    goal = math.ceil(digits * _BITS_PER_DIGIT) + 8
    bits, best, steps = goal + 24, -math.inf, 0
    while True:
        run = Run()
        outcome: Value | Imprecise
        try:
            outcome = _value(_run(expr, point, bits, run), bits, run)
        except Imprecise as error:
            outcome, accuracy = error, -math.inf
        else:
            accuracy = outcome.ball.rel_accuracy_bits()
            if outcome.exact is not None or accuracy >= goal:
                return outcome
        following = bits + goal - int(accuracy) + 32 if accuracy > max(best, 0) else 2 * bits + 64
        stalled = 0 < accuracy < best + 4 and bits > 4 * goal + 2000
        blind = accuracy <= 0 and _is_too_dear(steps, run.steps, following, bits - goal)
        if run.limited or stalled or blind or bits > goal + _MOST_LOST_BITS:
            raise _shortfall(outcome, digits, bits)
        bits, best, steps = following, max(best, accuracy), run.steps


def _is_too_dear(earlier_steps: int, steps: int, bits: int, spare_bits: int) -> bool:
    """Whether to give up a pass at this precision, when there is no telling that it would help."""
    growth = (steps + 1) / (earlier_steps + 1)
    effort = steps * growth**2 * (1 + bits / 1000) ** 1.5
    return effort > _BLIND_EFFORT and spare_bits > (400 if growth > 1.1 else 2000)


def holds(condition: sp.Basic, point: Point) -> bool | None:
    """Whether the condition is certainly true or certainly false. None if that is unknown, or undefined."""
    for bits in _CONDITION_BITS:
        run = Run()
        try:
            answer = _run(condition, point, bits, run)
        except Imprecise:
            answer = None
        except (Undefined, Unevaluable):
            return None
        if not run.certified or run.limited:
            return answer if run.certified else None
        if answer is not None:
            return answer
    return None


def enclose_box(expr: sp.Basic, box: Mapping[str, arb], bits: int) -> arb:
    """The range over a box. A finite ball shows that the expression is defined on all of it."""
    run = Run(may_estimate=False)
    try:
        return _value(_run(expr, box, bits, run), bits, run).ball
    except (Undefined, Unevaluable):
        return arb.nan()


@lru_cache(maxsize=4096)
def _program(expr: sp.Basic) -> tuple[Code, list[tuple[str, str]]]:
    return compiled(expr), sorted((variable.name, slot(variable)) for variable in variables(expr))


def _run(expr: sp.Basic, point: Mapping[str, Any], bits: int, run: Run) -> Number:
    ambient = ctx.prec
    try:
        ctx.prec = bits
        code, inputs = _program(sp.true if expr is True else sp.false if expr is False else expr)
        frame: dict[Any, Any] = {RUN: run}
        for name, key in inputs:
            if name not in point:
                raise Unevaluable(f"{name} has no value")
            frame[key] = _number(point[name])
        return code(frame)
    except (Undefined, Divergent) as error:
        if run.certified:
            raise
        raise Unevaluable(f"it seems undefined, by an uncertified estimate: {error}") from None
    except RecursionError:
        raise Unevaluable("the expression is nested too deeply") from None
    finally:
        ctx.prec = ambient


def _number(x: Any) -> Number:
    if isinstance(x, Fraction):
        return x.numerator if x.denominator == 1 else fmpq(x.numerator, x.denominator)
    if isinstance(x, tuple | list):
        return tuple(map(_number, x))
    if isinstance(x, arb) and not x.is_finite():
        raise Imprecise("a range is not finite")
    return x


def _value(x: Number, bits: int, run: Run) -> Value:
    if isinstance(x, tuple | bool) or x is None:
        raise Unevaluable("a list or a condition is not a number")
    exact = fmpq(x) if type(x) in EXACT else None
    if exact is not None:
        ambient = ctx.prec
        try:
            ctx.prec = bits
            x = arb(exact)
        finally:
            ctx.prec = ambient
    elif x.is_zero():
        exact = fmpq(0)
    if run.certified:
        return Value(x, exact)
    return Value(x, exact, certified=False, corroborated=run.corroborated)


def _shortfall(outcome: Value | Imprecise, digits: int, bits: int) -> Unevaluable:
    effort = f"with {int(bits / _BITS_PER_DIGIT):,} digits of working precision"
    if isinstance(outcome, Imprecise):
        return Unevaluable(f"{outcome}, even {effort}")
    ball = outcome.ball
    if ball.contains(0) and ball.rad() < 1e-6:
        bound = ball.abs_upper().str(2, radius=False)
        return Indistinguishable(
            f"the value cannot be told from 0: it is within {bound} of it, {effort}", ball, outcome.certified
        )
    certain = max(int(ball.rel_accuracy_bits() / _BITS_PER_DIGIT), 0)
    found = f"only {certain} of the {digits} digits could be had {effort}"
    if certain:
        return Unevaluable(f"{found}: the value is about {ball.str(min(certain, 20), radius=False)}")
    return Unevaluable(f"{found}: the value lies in {ball.str(3, more=True)}, perhaps at a jump")
