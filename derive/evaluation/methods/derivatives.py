"""Derivatives at a point, only where they exist."""

import math
from itertools import pairwise

from flint import arb, ctx, fmpq

from derive.evaluation.expansions.jets import Jet, NotSmooth, taylor
from derive.evaluation.numbers import EXACT, REAL, Number, is_zero, magnitude, sign, tidy
from derive.evaluation.scope import Exhausted, Function, Run
from derive.evaluation.value import Divergent, Imprecise, Undefined, Unevaluable

_HIGHEST_ORDER = 200
_SPARE_ORDERS = 4


def differentiate(function: Function, x: Number, order: int, infinite: bool, run: Run) -> Number:
    """The derivative of this order. An `infinite` function holds an integral or an infinite sum."""
    if order > _HIGHEST_ORDER:
        raise Unevaluable(f"a derivative is of an order above {_HIGHEST_ORDER}")
    if order == 0:
        return function(x)
    try:
        with run.rigorously():
            return tidy(taylor(function, _around(x) if infinite else x, order)[order] * math.factorial(order))
    except Exhausted:
        raise
    except (Undefined, Unevaluable) as error:
        obstacle = error
    if type(x) not in REAL:
        local = isinstance(obstacle, Imprecise | Undefined | NotSmooth)
        raise (Imprecise if local else Unevaluable)(f"a derivative cannot be enclosed here: {obstacle}")
    value = function(x)
    if isinstance(obstacle, NotSmooth) and not infinite and type(value) in REAL:
        return _from_both_sides(function, x, value, order)
    if run.may_estimate and type(value) in REAL and (infinite or not isinstance(obstacle, Imprecise)):
        return _estimate(function, x, order, run)
    failure = Imprecise if isinstance(obstacle, Imprecise) else Unevaluable
    raise failure(f"a derivative cannot be had here: {obstacle}")


def _around(x: Number) -> Number:
    """A neighbourhood, so that tail bounds hold uniformly on it and allow differentiation term by term."""
    if type(x) is Jet:
        return x.like([_around(x.coefficients[0]), *x.coefficients[1:]])
    return x + arb(0, (magnitude(x) or arb(1)) * arb(2) ** -ctx.prec) if type(x) in REAL else x


def _from_both_sides(function: Function, x: Number, value: Number, order: int) -> Number:
    """At a seam, the one-sided Taylor series must agree with the value and with each other."""
    sides = []
    for side in (1, -1):
        jet = Jet.variable(x, order + _SPARE_ORDERS, side)
        try:
            image = function(jet)
        except (Undefined, Divergent):
            raise Unevaluable("a function is not smooth on both sides of the point") from None
        sides.append([jet.coefficient(image, j) * side**j for j in range(order + 1)])
    right, left = sides
    gaps = [right[0] - value, *(a - b for a, b in zip(right, left, strict=True))]
    if any(sign(gap) for gap in gaps):
        raise Undefined("the derivative does not exist at a kink or a jump")
    if not all(map(is_zero, gaps)):
        raise Unevaluable("it cannot be told whether the two sides of a seam join smoothly")
    return tidy(right[order] * math.factorial(order))


def _estimate(function: Function, x: Number, order: int, run: Run) -> arb:
    """Forward and backward differences of unequal steps, which disagree at a kink or a jump."""
    bits, points = ctx.prec // 4 + 4, order + 4
    step = (abs(x) if type(x) in EXACT else magnitude(x)) or 1
    step *= fmpq(1, 1 << bits)
    with ctx.extraprec(bits * order):
        try:
            forward, backward = (_one_sided(function, x, size * step, order, points) for size in (2, -3))
        except (Undefined, Divergent):
            raise Unevaluable("a function has no value on one side of the point") from None
    gap = (forward - backward).abs_upper()
    if not gap <= forward.abs_upper().max(magnitude(function(x))) * arb(2) ** -bits:
        raise Unevaluable("difference quotients do not settle on a derivative")
    run.estimated(corroborated=False)
    return forward + arb(0, 4 * gap + forward.abs_upper() * arb(2) ** (-3 * bits))


def _one_sided(function: Function, x: Number, step: Number, order: int, points: int) -> arb:
    """(log(1 + Δ)/step)^order, cut off after as many differences as the points give."""
    logarithm = Jet.variable(0, points - 1).like([0, *(fmpq((-1) ** (j + 1), j) for j in range(1, points))])
    differences, total = [arb(function(x + j * step)) for j in range(points)], arb(0)
    for weight in logarithm.power(order).coefficients:
        total += weight * differences[0]
        differences = [b - a for a, b in pairwise(differences)]
    return total / step**order
