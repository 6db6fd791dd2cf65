"""The one evaluator: exact rationals where it can, else balls that make the digits certain."""

from derive.evaluation.decimals import decimal
from derive.evaluation.evaluator import MOST_DIGITS, approximate, enclose, enclose_box, holds
from derive.evaluation.value import Divergent, Indistinguishable, Undefined, Unevaluable, Value

__all__ = [
    "MOST_DIGITS",
    "Divergent",
    "Indistinguishable",
    "Undefined",
    "Unevaluable",
    "Value",
    "approximate",
    "decimal",
    "enclose",
    "enclose_box",
    "holds",
]
