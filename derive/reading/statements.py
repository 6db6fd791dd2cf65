"""The links of a chain as statements: comparisons, asymptotics and printed decimals."""

import re
from dataclasses import replace
from typing import Any

import sympy as sp

from derive.model.statements import Asymptotic, Comparison, Rounding, Statement
from derive.reading.errors import ReadError
from derive.reading.meaning import nodes
from derive.reading.meaning.approach import Approach
from derive.reading.meaning.calls import BigO, LittleO
from derive.reading.meaning.conditions import COMPARISONS
from derive.reading.meaning.scope import Scope
from derive.reading.syntax.layout import Clause, Side, listing_of, spell

_DECIMAL = re.compile(r"\+?(-?[0-9.]+)(?:\\cdot ?10\^\{?\+?(-?[0-9]{1,6})\}?)?(\\%)?")


def read_chain(clause: Clause, approach: Approach | None, scope: Scope) -> list[Statement]:
    if not clause.relations:
        raise ReadError("a claim needs a relation, such as = or <", clause.position)
    inner = scope.binding(approach.variable) if approach else scope
    links = zip(clause.sides, clause.relations, clause.sides[1:], strict=False)
    return [_link(left, relation, right, approach, inner) for left, relation, right in links]


def _link(left: Side, relation: str, right: Side, approach: Approach | None, scope: Scope) -> Statement:
    position = right[0].position
    if relation == r"\approx" or (relation == "=" and right[-1].text == r"\dots"):
        return _rounding(left, right, relation, scope)
    one, other = scope.expression(left), scope.expression(right)
    remainder = one.has(BigO, LittleO) or other.has(BigO, LittleO)
    if relation in COMPARISONS and not remainder:
        sign: Any = COMPARISONS[relation]
        return Comparison(one, sign, other)
    if relation not in (("=",) if remainder else (r"\sim", r"\to")):
        raise ReadError(f"{relation} cannot join these sides of a claim", position)
    if approach is None:
        raise ReadError(r"this needs its limit: add one such as \quad (x \to \infty)", position)
    variable, point, side = approach.variable, approach.point, approach.side
    if side == "+-":
        side = scope.facts.sides.get((variable.name, point), side)
    if relation == r"\to":
        return Comparison(nodes.limit(one, variable, point, side), "=", other)
    order: Any = "~"
    scale = sp.S.One
    if remainder:
        one, other = (other, one) if one.has(BigO, LittleO) else (one, other)
        order = "O" if other.has(BigO) else "o"
        other, scale = _split(other, position)
        if one.has(BigO, LittleO):
            raise ReadError("only one side may have a remainder", position)
    direction: Any = side
    return Asymptotic(one, other, order, scale, variable, point, direction)


def _split(expr: sp.Expr, position: int) -> tuple[sp.Expr, sp.Expr]:
    """The main part and the scale of a + O(g), or of a (1 + O(g))."""
    marked = [argument for argument in expr.args if argument.has(BigO, LittleO)]
    if expr.func in (BigO, LittleO) and not marked:
        return sp.S.Zero, expr.args[0]
    if len(marked) != 1 or not (expr.is_Add or expr.is_Mul):
        raise ReadError("a remainder is read only once, as in a + O(g) or a(1 + O(g))", position)
    main, scale = _split(marked[0], position)
    others = [argument for argument in expr.args if argument is not marked[0]]
    if expr.is_Add:
        return nodes.add(*others, *([] if main == 0 else [main])), scale
    sizes = [factor for factor in (*others, scale) if factor not in (1, -1)]
    return main if main == 0 else nodes.multiply(*others, *([] if main == 1 else [main])), nodes.multiply(
        *sizes
    )


def _rounding(left: Side, right: Side, relation: str, scope: Scope) -> Statement:
    dotted = right[-1].text == r"\dots" and len(right) > 1
    for value, decimal in ((left, right[:-1] if dotted else right), (right, left)):
        if (printed := _printed(decimal)) is not None:
            rounding = Rounding(scope.expression(value), printed)
            return replace(rounding, mode="truncated") if dotted and relation == "=" else rounding
    if relation == "=":
        raise ReadError(r"dots are not read; write the terms with \sum or \prod", right[-1].position)
    raise ReadError(
        r"\approx needs a decimal on one side, which is then checked to the digits shown", right[0].position
    )


def _printed(side: Side) -> str | None:
    found = _DECIMAL.fullmatch(spell(listing_of(*side)))
    if found is None:
        return None
    digits = re.sub(r"^(-?)\.", r"\g<1>0.", found[1])
    exponent = int(found[2] or 0) - 2 * bool(found[3])
    return f"{digits}e{exponent}" if exponent else digits
