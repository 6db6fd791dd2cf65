"""A series that is summed by name. The name has to be that of the series which was used."""

import re

import sympy as sp

from derive.proving.context import Context
from derive.proving.evidence import Rewrite
from derive.proving.sums import closed_form
from derive.proving.sums.summation import methods_of

_FILLERS = {"series", "sum", "sums", "theorem", "identity", "the", "function", "s"}
_OTHER_NAMES = {
    "exp": "exponential",
    "poisson": "exponential",
    "log": "logarithmic",
    "logarithm": "logarithmic",
    "mercator": "logarithmic",
    "negative binomial": "binomial",
    "arithmetico geometric": "geometric",
    "sin": "sine",
    "cos": "cosine",
    "sinh": "hyperbolic sine",
    "cosh": "hyperbolic cosine",
    "arctan": "arctangent",
    "ei": "exponential integral",
    "chu vandermonde": "vandermonde",
}


def _plain(name: str) -> str:
    words = " ".join(word for word in re.findall("[a-z]+", name.lower()) if word not in _FILLERS)
    return _OTHER_NAMES.get(words, words)


def summed(node: sp.Expr, context: Context, name: str) -> Rewrite | None:
    found = closed_form(node, context) if isinstance(node, sp.Sum) else None
    return found if found and _plain(name) in map(_plain, methods_of(found.proof)) else None
