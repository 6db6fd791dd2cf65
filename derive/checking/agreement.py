"""Holds an expression to an independent reference function, at high precision."""

import itertools
import numbers
import random
from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

import mpmath
import sympy as sp
from flint import arb, ctx, fmpq

from derive.evaluation import Indistinguishable, approximate
from derive.evaluation.value import Undefined, Unevaluable, Value
from derive.model.domain import Domain
from derive.model.result import Result
from derive.model.values import show_point
from derive.model.variables import Point
from derive.search import Region, sample_points
from derive.search.shrinking import shrink
from derive.search.weighing import show_sides
from derive.text import point_count
from derive.writing import to_text

DIGITS = 35
POINTS = 20
_GUARD_DIGITS = 10
_BITS = 256


def judge_agreement(
    blank: Result,
    expr: sp.Expr,
    domain: Domain,
    reference: Callable[..., Any],
    *,
    sampled: Sequence[sp.Basic],
    landmarks: Sequence[Point],
    seed: int,
) -> Result:
    region = Region(domain.restricted(*sampled), [expr])
    drawn = itertools.islice(sample_points(region, random.Random(seed), far=False), POINTS)
    points = [*landmarks, *drawn]

    def mismatch(point: Point) -> Result | None:
        return _mismatch(blank, expr, reference, domain, point)

    for point in points:
        if (first := mismatch(point)) is not None:

            def fails_alike(other: Point, verdict: str = first.verdict) -> bool:
                found = mismatch(other) if region.contains(other) else None
                return found is not None and found.verdict == verdict and found.sides is not None

            return mismatch(shrink(point, fails_alike, attempts=40)) or first
    if not points:
        return replace(blank, reason="no point that meets the conditions was found")
    reason = f"agrees to {DIGITS} digits at {point_count(len(points))}"
    reason += f", with {', '.join(map(to_text, sampled))}" if sampled else ""
    return replace(blank, verdict="tested", method="reference", reason=reason)


def _mismatch(
    blank: Result, expr: sp.Expr, reference: Callable[..., Any], domain: Domain, point: Point
) -> Result | None:
    found = replace(blank, method="reference", witness=show_point(point))
    try:
        want = approximate(expr, point, DIGITS + 3)
    except Indistinguishable as zero:
        want = Value(zero.ball, certified=zero.certified)
    except Undefined as error:
        return replace(
            found, verdict="refuted", certified=True, reason=f"the expression is undefined: {error}"
        )
    except Unevaluable as error:
        return replace(found, reason=f"the expression cannot be evaluated: {error}")
    whole = {variable.name for variable in domain.variables if variable.is_integer}
    arguments = {
        name: int(value) if name in whole and isinstance(value, Fraction) else value
        for name, value in point.items()
    }
    with mpmath.workdps(DIGITS + _GUARD_DIGITS):
        got = _as_value(reference(**arguments))
    if _agree(want, got):
        return None
    if not got.ball.is_finite():
        return replace(found, reason="the reference gives no finite real number")
    found = replace(found, sides=list(show_sides(want, got, _BITS)))
    if got.exact is not None and want.certified:
        return replace(found, verdict="refuted", certified=True)
    return replace(
        found,
        reason="the expression and its uncertified reference disagree, and either may be wrong",
    )


def _agree(want: Value, got: Value) -> bool:
    with ctx.workprec(_BITS):
        # No number has a relative error against 0, so there the same bound is absolute.
        size = arb(1) if want.ball.contains(0) and got.exact is None else abs(want.ball.mid())
        if want.exact is not None and got.exact is not None:
            return bool(want.exact == got.exact)
        return bool((want.ball - got.ball).abs_lower() <= size / 10**DIGITS) and got.ball.is_finite()


def _as_value(number: Any) -> Value:
    with ctx.workprec(_BITS):
        if isinstance(number, numbers.Rational):
            exact = fmpq(int(number.numerator), int(number.denominator))
            return Value(arb(exact), exact)
        real = isinstance(number, mpmath.mpf | float)
        return Value(arb(number) if real and mpmath.isfinite(number) else arb("nan"), certified=False)
