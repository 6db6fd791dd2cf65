"""What shows that a failing step was meant as an identity. Without it, a mismatch is never `refuted`.

There is no end to the reasons why two formulas may be equal in some text, so they cannot all be listed
as excuses. But a slip leaves most of a step intact, and that can be seen.
"""

import itertools
import math
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

import sympy as sp

from derive.documents.judging.inquiry import Inquiry, has_kinks
from derive.documents.judging.trials import Trial, value_at
from derive.documents.judging.versions import sides_read
from derive.model.variables import Point, Variable
from derive.proving.trees import evaluated, minus, rebuilt, written
from derive.reading import ReadError

_UNKNOWN = Variable("the number", "t")
_MOST_PLACES, _SECANTS, _DENOMINATOR = 120, 12, 24


def is_a_slip(inquiry: Inquiry, trial: Trial) -> bool:
    """For a step that none of the usual small changes mends."""
    version = trial.ground.version
    return (
        has_kinks(version)
        or _has_one_wrong_number(inquiry, trial)
        or is_bridged(inquiry)
        or _agree_in_most_terms(*version.statement.expressions)
    )


def is_bridged(inquiry: Inquiry) -> bool:
    """Whether the chain holds once one side of the step is left out."""
    step = inquiry.step
    pairs = ((step.before, step.right), (step.left, step.after))
    return any(all(pair) and inquiry.is_identity(*pair) for pair in pairs)


def is_pinned(inquiry: Inquiry, trial: Trial) -> bool:
    """Whether the chain equals a number that neither side does, so that its letters have special values."""
    step = inquiry.step
    try:
        number = (
            value_at(sides_read(replace(step, left=step.number, right="0"))[0][0], {})
            if step.number
            else None
        )
    except ReadError:
        return False
    values = (value_at(side, trial.failed[0].point) for side in trial.ground.statement.expressions)
    return number is not None and not any(
        value is None or math.isclose(value, number, rel_tol=1e-3, abs_tol=1e-12) for value in values
    )


def _agree_in_most_terms(left: sp.Expr, right: sp.Expr) -> bool:
    one, other = ({*sp.Add.make_args(sp.expand(evaluated(side)))} for side in (left, right))
    common = [term for term in one & other if not term.is_number]
    return bool(common) and 2 * len(one & other) > max(len(one), len(other))


def _has_one_wrong_number(inquiry: Inquiry, trial: Trial) -> bool:
    """Whether some other coefficient, exponent or constant, in one place, makes the step hold."""
    left, right = trial.ground.statement.expressions
    first, *others = [
        trial.failed[0].point,
        *itertools.islice(trial.ground.points(inquiry.effort.seed + 1), 3),
    ]
    gaps = (
        minus(opened, other)
        for side, other in ((right, left), (left, right))
        for opened in (written(sp.Mul, _UNKNOWN, side), *_opened(side))
    )
    for gap in itertools.islice(gaps, _MOST_PLACES) if others else ():
        # A term is never left out: it may be 0 for a reason that is not seen.
        if number := _root(gap, first):
            rests = (value_at(gap, {**point, _UNKNOWN.name: number}) for point in others)
            sizes = (abs(value_at(left, point) or 0) for point in others)
            if all(
                rest is not None and abs(rest) <= 1e-11 * size
                for rest, size in zip(rests, sizes, strict=True)
            ):
                return True
    return False


def _opened(expr: sp.Basic) -> Iterator[sp.Basic]:
    """The formula with an unknown for one of its numbers, which may be a 1 that is not written."""
    if expr.is_Rational:
        yield _UNKNOWN
    elif expr.is_Symbol:
        yield written(sp.Pow, expr, _UNKNOWN)
    for place, arg in enumerate(
        expr.args if isinstance(expr, sp.Add | sp.Mul | sp.Pow | sp.Function) else ()
    ):
        is_scaled = not (expr.is_Mul or arg.is_Rational) and isinstance(arg, sp.Expr)
        for part in (
            (*[written(sp.Mul, _UNKNOWN, arg)] * is_scaled, *_opened(arg)) if isinstance(arg, sp.Expr) else ()
        ):
            yield rebuilt(expr, [*expr.args[:place], part, *expr.args[place + 1 :]])


def _root(gap: sp.Expr, point: Point) -> Fraction | None:
    """The simple fraction nearest to where the secant method ends."""

    def at(number: float) -> float | None:
        return value_at(gap, {**point, _UNKNOWN.name: Fraction(number)})

    old, new = 2.0, 3.0
    was = at(old)
    for _ in range(_SECANTS):
        now = at(new)
        if was is None or now is None or now == was:
            return None
        old, new, was = new, new - now * (new - old) / (now - was), now
        if abs(new) > 1e6:
            return None
        if abs(new - old) < 1e-6:
            break
    return Fraction(new).limit_denominator(_DENOMINATOR)
