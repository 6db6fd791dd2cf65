"""Holds given values to a formula's parameters, domain and limits."""

from collections.abc import Collection, Mapping
from fractions import Fraction
from typing import Any

import sympy as sp

from derive.errors import InputError, suggestion
from derive.evaluation import holds
from derive.model.formula import Formula
from derive.model.values import read_point, show_value
from derive.model.variables import Point, Vector


def bind(formula: Formula, values: Mapping[str, Any]) -> Point:
    """The point that `values` name, or an error with the name, the value and the rule."""
    check_names(formula, values)
    if missing := [parameter.name for parameter in formula.parameters if parameter.name not in values]:
        raise InputError(f"{formula.id} needs a value for {', '.join(missing)}, as in {missing[0]}=…")
    point = read_point(values)
    if found := complaint(formula, point):
        names, problem = found
        shown = ", ".join(f"{name}={_as_given(values[name], point, name)}" for name in names)
        raise InputError(f"{shown} is {problem}")
    return point


def check_names(formula: Formula, given: Collection[str]) -> None:
    names = [parameter.name for parameter in formula.parameters]
    for name in given:
        if name not in names:
            advice = suggestion(name, names) or f"; it has {', '.join(names) or 'none'}"
            raise InputError(f"{formula.id} has no parameter {name}{advice}")


def complaint(formula: Formula, point: Point) -> tuple[list[str], str] | None:
    """The parameters at fault and what is wrong with them, or None if the point is allowed."""
    outside = f"outside the domain of {formula.id}: it needs "
    for parameter in formula.parameters:
        if rule := _unmet_kind(parameter, point):
            return [parameter.name], outside + rule
    for parameter in formula.parameters:
        if not all(holds(condition, point) for condition in getattr(parameter, "conditions", ())):
            return [parameter.name], outside + range_text(parameter)
    too_large = f"past the limit on work for {formula.id}: it needs "
    for problem, conditions in ((too_large, formula.limits), (outside, formula.given)):
        for condition in conditions:
            if not holds(condition, point):
                return sorted(symbol.name for symbol in condition.free_symbols), problem + _text(condition)
    return None


def _unmet_kind(parameter: sp.Symbol, point: Point) -> str | None:
    value = point[parameter.name]
    if isinstance(value, Fraction):
        if isinstance(parameter, Vector):
            return "a list, such as [0.25,0.75]"
        return "a whole number" if parameter.is_integer and value.denominator != 1 else None
    return parameter.unmet_rule(value) if isinstance(parameter, Vector) else "one number, not a list"


def _as_given(given: Any, point: Point, name: str) -> str:
    text = str(given) if isinstance(given, str | float) else show_value(point[name])
    return text if len(text) <= 60 else text[:60] + "…"


def range_text(parameter: sp.Symbol) -> str:
    """A parameter's range in one piece, as in "0 < p < 1"."""
    parts = [_text(condition) for condition in getattr(parameter, "conditions", ())]
    if len(parts) == 2 and parts[0].endswith(f" {parameter}") and parts[1].startswith(f"{parameter} "):
        return parts[0] + parts[1].removeprefix(parameter.name)
    return " and ".join(parts)


def _text(condition: sp.Basic) -> str:
    from derive.writing import to_text  # only errors need the writer, which is slow to load

    return to_text(condition)
