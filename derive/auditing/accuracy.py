"""Judges one float64 answer. It is excused by the problem's conditioning and float64's range, and no more."""

import itertools
import math
import sys
from collections.abc import Iterator
from fractions import Fraction

import sympy as sp
from flint import arb, ctx

from derive.auditing.calls import Answer
from derive.auditing.findings import Finding, Status
from derive.budget import within
from derive.evaluation import Indistinguishable, approximate, decimal
from derive.evaluation.value import Undefined, Unevaluable, Value
from derive.model.formula import Formula
from derive.model.variables import Number, Point

NUDGE = Fraction(1, 2**47)
"""An error is excused if moving the inputs by this share, 32 ulps, would explain it."""

_DIGITS = 22
_BITS = 128
_SECONDS_A_VALUE = 10.0
_BEYOND_DOUBT = 10**6


def true_value(expr: sp.Expr, point: Point, digits: int = _DIGITS) -> Value | None:
    """The certified value, if one can be had."""
    try:
        value = within(_SECONDS_A_VALUE, lambda: approximate(expr, point, digits))
    except Indistinguishable as zero:
        return Value(zero.ball) if zero.certified and abs(zero.ball) < sys.float_info.min else None
    except (Undefined, Unevaluable):
        return None
    return value if value is not None and value.certified else None


def assess(formula: Formula, point: Point, want: Value, got: Answer, rtol: float) -> Finding:
    shown = "0" if want.ball.contains(0) else decimal(want, 17)

    def finding(status: Status, cause: str | None = None, error: float | None = None) -> Finding:
        return Finding(
            show_floats(formula, point),
            got if isinstance(got, str) else repr(got),
            shown,
            error,
            status,
            cause,
        )

    size = abs(want.ball)
    if not size <= sys.float_info.max:
        return finding("out of range", "the true value overflows float64")
    if isinstance(got, str):
        if 0 < size < sys.float_info.min:
            return finding("out of range", "the true value underflows float64")
        return finding("wrong", f"the function {got}")
    if not math.isfinite(got):
        return finding("wrong", f"the function returned {got}")
    with ctx.workprec(_BITS):
        error = abs(arb(got) - want.ball.mid())
        relative = min(float(error / size), sys.float_info.max) if size > 0 else None if got else 0.0
        if relative is not None and relative <= rtol:
            return finding("accurate", error=relative)
        if size < sys.float_info.min and error <= sys.float_info.min:
            return finding("out of range", "the true value underflows float64", relative)
        sway = _joint_sway(formula, point, want)
        if sway is None or not error > rtol * size + _BEYOND_DOUBT * sway:
            sway = within(_SECONDS_A_VALUE, lambda: _sway(formula, point, want))
        if sway is None:
            return finding("uncertified", "the problem's conditioning could not be certified", relative)
        if error <= rtol * size + sway:
            number = f", with a condition number of {float(sway / size) / NUDGE:.1e}" if size > 0 else ""
            return finding("ill-conditioned", f"the problem itself is ill-conditioned here{number}", relative)
    return finding(
        "wrong", f"the relative error is {relative:.2g}" if relative else "the true value is 0", relative
    )


def _sway(formula: Formula, point: Point, want: Value) -> arb | None:
    """How far the true value moves as each real input is nudged in turn, added up."""
    total = arb(0)
    for parameter in formula.parameters:
        for pair in () if parameter.is_integer else _nudged(point[parameter.name]):
            changes = _changes(formula, [{**point, parameter.name: value} for value in pair], want)
            if not changes:
                return None
            total += max(changes)
    return total


def _joint_sway(formula: Formula, point: Point, want: Value) -> arb | None:
    """A quick look, for gross errors: all inputs move at once, by unrelated shares so that none cancel."""

    def moved(direction: int) -> Point:
        factors = (1 + direction * NUDGE * Fraction(place**1.7) for place in itertools.count(1))
        real = {name: point[name] for name in (x.name for x in formula.parameters if not x.is_integer)}
        return point | {
            name: tuple(x * next(factors) for x in value)
            if isinstance(value, tuple)
            else value * next(factors)
            for name, value in real.items()
        }

    changes = _changes(formula, [moved(1), moved(-1)], want)
    return max(changes) if len(changes) == 2 else None


def _changes(formula: Formula, points: list[Point], want: Value) -> list[arb]:
    values = (true_value(formula.expr, point) for point in points)
    return [abs(value.ball.mid() - want.ball.mid()).upper() for value in values if value is not None]


def _nudged(value: Number) -> Iterator[list[Number]]:
    factors = (1 - NUDGE, 1 + NUDGE)
    if isinstance(value, tuple):
        for index, entry in enumerate(value):
            if entry:
                yield [(*value[:index], entry * factor, *value[index + 1 :]) for factor in factors]
    elif value:
        yield [value * factor for factor in factors]


def show_floats(formula: Formula, point: Point) -> dict[str, str]:
    """The arguments as Python prints them."""
    shown = {}
    for parameter in formula.parameters:
        value = point[parameter.name]
        if isinstance(value, tuple):
            shown[parameter.name] = f"[{','.join(repr(float(entry)) for entry in value)}]"
        else:
            shown[parameter.name] = str(value) if parameter.is_integer else repr(float(value))
    return shown
