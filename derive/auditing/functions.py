"""Audits someone's own function, in a process of its own so that a hang or a crash is only a finding."""

import math
import numbers
from collections.abc import Callable, Mapping
from typing import Any

import sympy as sp

from derive.auditing.calls import Answer, caller
from derive.auditing.findings import Audit
from derive.auditing.hunt import hunt
from derive.catalogue import load_module
from derive.checking.settings import Settings
from derive.checking.workers import Lost, isolated
from derive.computing import check_names
from derive.errors import InputError, suggestion
from derive.model.formula import Formula
from derive.model.values import read_value
from derive.model.variables import Point, Vector

EXAMPLES = 1600
SECONDS = 12.0


def load_function(target: str) -> Callable[..., Any]:
    location, _, name = target.rpartition(":")
    if not location or not name:
        raise InputError(f"{target} names no function: write MODULE:FUNCTION or FILE.py:FUNCTION")
    found: Any = load_module(location)
    for part in name.split("."):
        if not hasattr(found, part):
            raise InputError(f"{location} has no {name}{suggestion(part, dir(found))}")
        found = getattr(found, part)
    if not callable(found):
        raise InputError(f"{target} is not a function")
    return found


def check_rtol(rtol: Any) -> float:
    if not isinstance(rtol, numbers.Real) or not 0 < float(rtol) < math.inf:
        raise InputError(f"rtol={rtol} is not allowed: it needs a positive number")
    return float(rtol)


def audit_function(
    formula: Formula,
    function: Callable[..., Any],
    *,
    rtol: float,
    ranges: Mapping[str, Any],
    settings: Settings,
) -> Audit:
    rtol, narrowed = check_rtol(rtol), _conditions(formula, ranges)
    with isolated(caller(function, formula), settings.timeout) as remote:

        def call(point: Point) -> Answer:
            try:
                return remote(point)
            except Lost as lost:
                return str(lost)

        audit = hunt(
            formula,
            call,
            rtol=rtol,
            seed=settings.seed,
            examples=EXAMPLES,
            narrowed=narrowed,
            seconds=SECONDS,
        )
    if not audit.findings:
        raise InputError(f"no point of the domain of {formula.id} was found within the ranges given")
    if audit.worst is None:
        raise InputError(f"no point of {formula.id} could be judged: {audit.summary}")
    return audit


def _conditions(formula: Formula, ranges: Mapping[str, Any]) -> list[sp.Basic]:
    """A range is one value, or a pair of ends of which either may be None."""
    check_names(formula, ranges)
    conditions = []
    for parameter in formula.parameters:
        if (given := ranges.get(parameter.name)) is None:
            continue
        if isinstance(parameter, Vector):
            raise InputError(f"{parameter} is a list, and only a number can be given a range")
        ends = given if isinstance(given, tuple | list) else (given, given)
        if len(ends) != 2:
            raise InputError(f"the range of {parameter} needs two ends, not {len(ends)}")
        low, high = (None if end is None else _end(parameter, end) for end in ends)
        if low is not None and high is not None and low > high:
            raise InputError(f"the range of {parameter} is empty: {ends[0]} is above {ends[1]}")
        conditions += [] if low is None else [parameter >= low]
        conditions += [] if high is None else [parameter <= high]
    return conditions


def _end(parameter: sp.Symbol, given: Any) -> sp.Expr:
    """The float64 that the function would get, since a range of one value must hold a float."""
    value = read_value(parameter.name, given)
    if isinstance(value, tuple) or abs(value) > 10**300:
        raise InputError(
            f"{parameter}={given} cannot end a range: it needs one number within float64's range"
        )
    return sp.Rational(*float(value).as_integer_ratio())
