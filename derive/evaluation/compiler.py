"""From a tree to a closure, once. The tree is read as it stands, evaluated or not."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef
from sympy.logic.boolalg import BooleanAtom

from derive.evaluation.functions.table import CONSTANTS, FUNCTIONS
from derive.evaluation.nodes import arithmetic, calculus, cases, definitions, sums
from derive.evaluation.numbers import Number
from derive.evaluation.scope import Code, Frame, Scope
from derive.evaluation.trees import infinity
from derive.evaluation.value import Unevaluable
from derive.model.definitions import Defined
from derive.model.functions import Root
from derive.model.variables import Entry, Length, Values

_NODES: dict[type, Callable[[Any, Scope], Code]] = {
    **dict.fromkeys(FUNCTIONS, arithmetic.function),
    sp.Rational: arithmetic.rational,
    sp.Symbol: arithmetic.variable,
    sp.Add: arithmetic.add,
    sp.Mul: arithmetic.multiply,
    sp.Pow: arithmetic.raise_to,
    sp.log: arithmetic.logarithm,
    sp.UnevaluatedExpr: lambda node, scope: scope.compile(node.args[0]),
    Values: arithmetic.values,
    Entry: arithmetic.entry,
    Length: arithmetic.length,
    BooleanAtom: cases.truth,
    sp.Rel: cases.relation,
    sp.And: cases.connective,
    sp.Or: cases.connective,
    sp.Not: cases.negation,
    sp.ITE: cases.choice,
    sp.Piecewise: cases.cases,
    Defined: definitions.use,
    sp.Sum: sums.sum_or_product,
    sp.Product: sums.sum_or_product,
    sp.Integral: calculus.integral,
    sp.Derivative: calculus.derivative,
    sp.Subs: calculus.substitution,
    sp.Limit: calculus.limit,
    Root: calculus.root,
}


@lru_cache(maxsize=4096)
def compiled(node: sp.Basic) -> Code:
    return Scope(_translate).compile(node)


def _translate(node: sp.Basic, scope: Scope) -> Code:
    if node.is_NumberSymbol and node in CONSTANTS:
        constant = CONSTANTS[node]
        return lambda frame: constant()
    build = next((_NODES[kind] for kind in type(node).__mro__ if kind in _NODES), None)
    try:
        return build(node, scope) if build else _refusal(_why_not(node))
    except Unevaluable as error:
        return _refusal(str(error))


def _why_not(node: sp.Basic) -> str:
    if infinity(node):
        return "∞ is not a real number"
    if isinstance(node, AppliedUndef):
        return f"the function {node.func} is unknown"
    return f"{node if node.is_Atom else type(node).__name__} cannot be evaluated as a real number"


def _refusal(reason: str) -> Code:
    """Code that fails only when it is reached, as it may stand in a case that does not apply."""

    def refuse(frame: Frame) -> Number:
        raise Unevaluable(reason)

    return refuse
