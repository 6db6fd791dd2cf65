"""Solving the conditions' equations, such as q = 1 − p or 1/p + 1/q = 1, so that fewer variables are left."""

import sympy as sp

from derive.model.domain import Domain
from derive.model.variables import Vector
from derive.proving import algebra
from derive.proving.context import Context
from derive.proving.signs.facts import Fact, linear_in
from derive.proving.trees import OPERATORS, evaluated, plug, variables_of

Values = dict[sp.Symbol, sp.Expr]


def eliminated(context: Context) -> tuple[Values, Context]:
    """Values of some variables, and a context in the others that holds at each point of this one."""
    return context.remembered("eliminated", lambda: _eliminated(context))


def substituted(context: Context, values: Values, spent: Fact | None = None) -> Context:
    """The points at which variables have these values, described by the other variables alone."""
    kept = [x for x in context.domain.variables if x not in values]
    variables = dict.fromkeys([*kept, *variables_of(*values.values())])
    conditions = [each for each in context.facts.conditions if spent is None or each != spent.condition]
    return Context(Domain(tuple(variables), tuple(dict.fromkeys(plug(each, values) for each in conditions))))


def _eliminated(context: Context) -> tuple[Values, Context]:
    fixed = {x: value for x in context.domain.variables if (value := context.value_of(x)) != x}
    values, spent = (_composed(fixed, fixed), None) if fixed else _solved(context)
    if not values:
        return {}, context
    later, rest = eliminated(substituted(context, values, spent))
    return _composed(values, later) | later, rest


def _composed(values: Values, later: Values) -> Values:
    return {x: evaluated(plug(value, later)) for x, value in values.items()}


def _solved(context: Context) -> tuple[Values, Fact | None]:
    for fact in context.facts.simple:
        factors = (
            algebra.factors(fact.expr, context)
            if fact.sign == "=" and not fact.expr.has(*OPERATORS, sp.floor)
            else None
        )
        vanishing = [base for base, power in factors or () if power > 0 and 0 in context.signs(base)]
        for x in variables_of(*vanishing)[::-1] if len(vanishing) == 1 else ():
            line = None if x.is_integer or isinstance(x, Vector) else linear_in(vanishing[0], x)
            if line and context.is_nonzero(line[0]) and context.is_defined(line[1]):
                return {x: -line[1] / line[0]}, fact
    return {}, None
