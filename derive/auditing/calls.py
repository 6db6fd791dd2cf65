"""Calls the function under audit, and turns whatever it does into a number or a complaint."""

import functools
import inspect
import keyword
import numbers
import warnings
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from derive.errors import InputError
from derive.model.formula import Formula
from derive.model.variables import Point

Answer = float | str
"""The number returned, or what happened instead."""


def caller(function: Callable[..., Any], formula: Formula) -> Callable[[Point], Answer]:
    """Parameters go in by keyword, as int, float or a list of floats. `lambda` may be spelled `lambda_`."""
    names = {parameter.name: parameter.name for parameter in formula.parameters}
    try:
        signature = inspect.signature(function)
    except ValueError:  # compiled functions may not tell
        signature = None
    if len(names) == 1 and (signature is None or _takes_no_keyword(signature)):
        function = functools.partial(_by_position, function)
    elif signature is not None:
        names |= {
            name: f"{name}_"
            for name in names
            if keyword.iskeyword(name) and f"{name}_" in signature.parameters
        }
        try:
            signature.bind(**dict.fromkeys(names.values()))
        except TypeError as error:
            raise InputError(f"the function must take the keywords {', '.join(names)}: {error}") from None
    whole = frozenset(parameter.name for parameter in formula.parameters if parameter.is_integer)
    return functools.partial(_call, function, names, whole)


def _takes_no_keyword(signature: inspect.Signature) -> bool:
    """As `math.expm1` and NumPy's ufuncs. With one parameter there is no order to get wrong."""
    required = [one for one in signature.parameters.values() if one.default is one.empty]
    kinds = [one.kind for one in required if one.kind not in (one.VAR_POSITIONAL, one.VAR_KEYWORD)]
    return kinds == [inspect.Parameter.POSITIONAL_ONLY]


def _by_position(function: Callable[..., Any], /, **arguments: Any) -> Any:
    return function(*arguments.values())


def _call(function: Callable[..., Any], names: dict[str, str], whole: frozenset[str], point: Point) -> Answer:
    arguments = {
        names[name]: (int(value) if name in whole else float(value))
        if isinstance(value, Fraction)
        else list(map(float, value))
        for name, value in point.items()
    }
    try:
        with warnings.catch_warnings(action="ignore"):
            returned = function(**arguments)
    except (Exception, SystemExit) as error:
        return f"raised {type(error).__name__}: {str(error)[:200]}"
    number = returned.item() if getattr(returned, "size", None) == 1 else returned
    if isinstance(number, str | bytes) or (
        isinstance(number, numbers.Complex) and not isinstance(number, numbers.Real)
    ):
        return f"returned {str(returned)[:60]!r}, which is not a real number"
    try:
        return float(number)
    except (TypeError, ValueError, OverflowError):
        return f"returned a {type(returned).__name__} that is not one float"
