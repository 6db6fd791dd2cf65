"""Both sides along one variable near a witness, for the report to plot."""

import math
from fractions import Fraction
from typing import Any

import sympy as sp

from derive.evaluation import enclose
from derive.evaluation.value import Undefined, Unevaluable
from derive.model.statements import Comparison
from derive.model.variables import Point
from derive.search.hunt import Search


def profile(search: Search, witness: Point) -> dict[str, Any] | None:
    statement = search.examiner.statement
    scalars = [
        variable for variable in search.region.variables if isinstance(witness[variable.name], Fraction)
    ]
    if not isinstance(statement, Comparison) or search.examiner.approach:
        return None
    for variable in sorted(scalars, key=lambda variable: bool(variable.is_integer)):
        centre = witness[variable.name]
        assert isinstance(centre, Fraction)
        step, reach = (Fraction(1), 6) if variable.is_integer else ((abs(centre) or Fraction(1)) / 16, 15)
        places = [centre + step * offset for offset in range(-reach, reach + 1)]
        places = [
            x for x in places if abs(x) < 10**300 and search.region.contains({**witness, variable.name: x})
        ]
        left, right = (
            [_height(side, {**witness, variable.name: x}) for x in places] for side in statement.expressions
        )
        if len(places) >= 3:
            return {"variable": variable.name, "x": list(map(float, places)), "left": left, "right": right}
    return None


def _height(side: sp.Expr, point: Point) -> float | None:
    try:
        ball = enclose(side, point, 64).ball
    except (Undefined, Unevaluable):
        return None
    height = float(ball)
    return height if math.isfinite(height) and float(ball.rad()) <= 1e-4 * max(abs(height), 1e-6) else None
