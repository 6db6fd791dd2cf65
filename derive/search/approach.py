"""Watches a limit or an order of growth along a sequence of ever closer points.

Numbers cannot settle a limit, so this never refutes: it supports a statement, or casts doubt on it.
"""

import math
from fractions import Fraction

import sympy as sp
from flint import arb, ctx

from derive.budget import within
from derive.evaluation import enclose
from derive.evaluation.value import Undefined, Unevaluable
from derive.model.statements import Asymptotic, Comparison, Statement
from derive.model.substitution import substitute
from derive.model.variables import Point
from derive.search.outcome import Outcome

_DECADES = (1, 2, 3, 4, 8, 16, 32, 64, 128)
_FAR_DECADES = (*_DECADES, 512, 1024, 2048, 10**6, 10**12, 10**24, 10**48)
_MOST_EXACT_DECADES = 2048
_BALL_BITS = 512
_SECONDS_A_DECADE = 0.3
_NEGLIGIBLE = -math.inf


def as_approach(statement: Statement) -> Asymptotic | None:
    """The statement as an order of growth, if it is one or equates a limit to something."""
    if isinstance(statement, Asymptotic):
        return statement
    if isinstance(statement, Comparison) and statement.relation == "=":
        for side, other in (statement.expressions, statement.expressions[::-1]):
            if (
                isinstance(side, sp.Limit)
                and side.args[1] not in other.free_symbols
                and not other.has(sp.Limit)
            ):
                body, variable, point, direction = side.args
                if other in (sp.oo, -sp.oo):
                    # e^(-asinh y) tends to 0 just when y tends to +∞, and like 1/y.
                    steep = sp.Mul(-sp.sign(other), sp.asinh(body, evaluate=False), evaluate=False)
                    body, other = sp.exp(steep, evaluate=False), sp.S.Zero
                return Asymptotic(body, other, "o", sp.S.One, variable, point, direction.name)
    return None


def watch(statement: Asymptotic, point: Point, *, far: bool = False) -> Outcome:
    """ "doubtful" is `settled` where the numbers have plainly come to rest on something else.

    `far` goes on for many more decades and is harder to please, for when an argument says otherwise.
    """
    infinite = statement.point in (sp.oo, -sp.oo)
    sides = ("+" if statement.point == sp.oo else "-") if infinite else statement.side
    outcomes = [_trend(statement, point, 1 if side == "+" else -1, far) for side in sides]
    return next((outcome for outcome in outcomes if outcome.status != "holds"), outcomes[0])


def _trend(statement: Asymptotic, point: Point, direction: int, far: bool) -> Outcome:
    sizes: list[tuple[int, float]] = []
    for decade in _FAR_DECADES if far else _DECADES:
        size = within(_SECONDS_A_DECADE, lambda: _size(statement, point, direction, decade))  # noqa: B023
        if size is not None:
            sizes.append((decade, size))
        elif sizes:
            break
    if len(sizes) < 3:
        return Outcome(point, "unknown", reason="the expression cannot be evaluated near the limit")
    (first_decade, first), (middle_decade, middle), (last_decade, last) = sizes[-3:]
    if statement.order == "O":
        agrees = last <= max(first, middle) + (1e-4 if far else 0.1)
        slopes = (
            (middle - first) / (middle_decade - first_decade),
            (last - middle) / (last_decade - middle_decade),
        )
        steady = abs(slopes[0] - slopes[1]) < 1e-4 and slopes[1] > 0.1
    else:
        agrees = last == _NEGLIGIBLE or (last < middle - 0.25 and middle < first - 0.25)
        steady = abs(last - middle) < 1e-6 and abs(middle - first) < 1e-6
    if agrees:
        return Outcome(point, "holds", "approach", reason=f"followed over {last_decade} decades")
    if steady and not far and last_decade == _DECADES[-1]:
        return _trend(statement, point, direction, True)
    reason = f"the remainder does not shrink as claimed over {last_decade} decades"
    return Outcome(point, "doubtful", settled=steady and last_decade >= 32, reason=reason)


def _size(statement: Asymptotic, point: Point, direction: int, decade: int) -> float | None:
    """log₁₀ of the remainder over its scale: the largest of three neighbours, in case it oscillates."""
    if decade > _MOST_EXACT_DECADES:
        with ctx.workprec(_BALL_BITS):
            distant = direction * arb(10) ** decade
        return _size_at(statement, point, distant, _BALL_BITS)
    sizes = []
    for factor in (10, 13, 17):
        far = Fraction(factor * 10 ** (decade - 1) + (factor == 13))
        far += Fraction(1, 7) if factor == 17 and decade > 4 and not statement.variable.is_integer else 0
        size = _size_at(statement, point, direction * far, 64 + 16 * decade)
        if size is None:
            return None
        sizes.append(size)
    return max(sizes)


def _size_at(statement: Asymptotic, point: Point, far: Fraction | arb, bits: int) -> float | None:
    name = statement.variable.name
    parts = [statement.left, statement.right, statement.right if statement.order == "~" else statement.scale]
    infinite = statement.point in (sp.oo, -sp.oo)
    if not infinite and statement.point != 0:
        parts = [
            substitute(part, {statement.variable: statement.point + statement.variable}) for part in parts
        ]
    with ctx.workprec(bits):
        at = {**point, name: far if infinite else 1 / far}
    ratio = arb(math.nan)
    for precision in (bits, 4 * bits):
        try:
            left, right, scale = (enclose(part, at, precision).ball for part in parts)
        except (Undefined, Unevaluable):
            return None
        with ctx.workprec(precision):
            ratio = abs((left - right) / scale)
        if ratio.is_finite() and ratio.rel_accuracy_bits() > 24:
            return (
                _NEGLIGIBLE if ratio.is_zero() else max(min(float(ratio.log()), 1e300), -1e300) / math.log(10)
            )
    return _NEGLIGIBLE if ratio < arb(2) ** -bits else None
