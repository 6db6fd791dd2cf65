"""A domain seen one variable at a time, so that points can be built inside it."""

from collections.abc import Iterable, Sequence
from fractions import Fraction

import sympy as sp

from derive.evaluation import enclose, holds
from derive.evaluation.value import Undefined, Unevaluable
from derive.model.domain import Domain
from derive.model.values import as_fraction
from derive.model.variables import Number, Point, Vector
from derive.search.edges import centres, vanishing_parts, zeros

_FARTHEST = 2**1000


class Region:
    """`watched` are expressions whose poles and kinks are worth a visit."""

    def __init__(self, domain: Domain, watched: Iterable[sp.Basic] = ()) -> None:
        self.variables: Sequence[sp.Symbol] = domain.variables
        self._conditions = [(condition, _names(condition)) for condition in domain.conditions]
        self._boundaries = [(part, _names(part)) for part in vanishing_parts(domain.conditions)]
        watched = list(watched)
        parts = [*vanishing_parts(watched)[:40], *centres(watched)[:10]]
        self._features = [(part, _names(part)) for part in parts]

    def contains(self, point: Point) -> bool:
        return all(
            variable.name in point and _fits(variable, point[variable.name]) for variable in self.variables
        ) and all(holds(condition, point) for condition, _ in self._conditions)

    def among(self, points: Iterable[Point]) -> list[Point]:
        """Those of the points that lie in the region, cut down to its variables."""
        names = [variable.name for variable in self.variables]
        return [{name: point[name] for name in names} for point in points if self.contains(point)]

    def admits(self, partial: Point, variable: sp.Symbol, value: Number) -> bool:
        """Whether the value meets every condition that `partial` and it settle between them."""
        point = {**partial, variable.name: value}
        return _fits(variable, value) and all(
            holds(condition, point)
            for condition, names in self._conditions
            if variable.name in names and names <= point.keys()
        )

    def boundaries(self, partial: Point, variable: sp.Symbol) -> list[Fraction]:
        """Values of `variable` at which a condition may change, given the others in `partial`."""
        return _places(self._boundaries, partial, variable)

    def features(self, partial: Point, variable: sp.Symbol) -> list[Fraction]:
        """The same for poles and kinks."""
        return _places(self._features, partial, variable)


def _names(expr: sp.Basic) -> frozenset[str]:
    return frozenset(symbol.name for symbol in expr.free_symbols)


def _fits(variable: sp.Symbol, value: Number) -> bool:
    if isinstance(value, tuple):
        return isinstance(variable, Vector) and variable.unmet_rule(value) is None
    return not isinstance(variable, Vector) and (not variable.is_integer or value.denominator == 1)


def _places(
    parts: list[tuple[sp.Expr, frozenset[str]]], partial: Point, variable: sp.Symbol
) -> list[Fraction]:
    places = set()
    for part, names in parts:
        if variable.name in names and names - {variable.name} <= partial.keys():
            for root in zeros(part, variable):
                if (place := _nearby_fraction(root, partial)) is not None:
                    places.add(place)
    return sorted(places)


def _nearby_fraction(expr: sp.Expr, point: Point) -> Fraction | None:
    try:
        value = enclose(expr, point, 64)
    except (Undefined, Unevaluable):
        return None
    if value.exact is not None and value.exact.height_bits() < 4000:
        return as_fraction(value.exact)
    size = abs(value.ball)
    return as_fraction(value.ball) if size < _FARTHEST and size * _FARTHEST > 1 else None
