"""After a refutation: a small change under which the statement is proved."""

import decimal
import operator
from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction

import sympy as sp
from flint import arb

from derive.evaluation import enclose, holds
from derive.evaluation.value import Undefined, Unevaluable
from derive.model.domain import Domain
from derive.model.statements import Comparison, Relation, Rounding, Statement, map_sides
from derive.model.values import as_fraction
from derive.model.variables import Point, Vector, exact
from derive.proving import prove
from derive.search.edges import vanishing_parts
from derive.search.examiner import evaluate_at
from derive.search.hunt import Search
from derive.search.outcome import Outcome
from derive.writing import to_latex, to_text

_MIRRORED: dict[Relation, Relation] = {"<": ">", "<=": ">=", ">": "<", ">=": "<="}


@dataclass(frozen=True)
class _Repair:
    hint: str
    statement: Statement
    domain: Domain


def find_hint(statement: Statement, domain: Domain, search: Search, witness: Outcome) -> str | None:
    if isinstance(statement, Rounding):
        return _rounding_hint(statement, witness)
    for repair in _repairs(statement, domain, search, witness):
        check = Search(repair.statement, repair.domain)
        check.quick(0.5)
        plausible = check.failure is None and len(check.with_status("holds")) >= (
            3 if domain.variables else 1
        )
        if (
            plausible
            and not isinstance(repair.statement, Rounding)
            and prove(repair.statement, repair.domain) is not None
        ):
            return repair.hint
    return None


def _repairs(statement: Statement, domain: Domain, search: Search, witness: Outcome) -> Iterator[_Repair]:
    if isinstance(statement, Comparison) and witness.status == "fails" and not search.examples:
        for hint, changed in (
            *_reindexed(statement),
            *_rescaled(statement, witness.point),
            *_turned(statement),
        ):
            if evaluate_at(changed, witness.point, 15, 0.2).status == "holds":
                yield _Repair(hint, changed, domain)
    failures = search.with_status("fails") + search.with_status("undefined")
    for condition in _conditions(statement, domain, witness.point):
        if all(holds(condition, failure.point) is False for failure in failures):
            yield _Repair(f"holds if {to_text(condition)}", statement, domain.restricted(condition))


def _rescaled(statement: Comparison, point: Point) -> Iterator[tuple[str, Comparison]]:
    if statement.relation != "=":
        return
    try:
        left, right = (enclose(side, point, 80).ball for side in statement.expressions)
    except (Undefined, Unevaluable):
        return
    factors = [number for number in [_small_fraction(left / right)] if number]
    for variable in sorted(statement.right.free_symbols, key=str):
        factors += [] if isinstance(variable, Vector) else [variable, 1 / variable]
    for factor in factors:
        hint = (
            "the sides differ in sign" if factor == -1 else f"the sides differ by a factor of {_math(factor)}"
        )
        hint += "" if factor == -1 else ": it holds with the right side multiplied by that"
        yield hint, replace(statement, right=sp.Mul(factor, statement.right, evaluate=False))
    if offset := _small_fraction(left - right):
        changed = replace(statement, right=sp.Add(statement.right, offset, evaluate=False))
        yield f"holds with {offset} added to the right side", changed


def _math(expr: sp.Expr) -> str:
    return str(expr) if expr.is_Rational else rf"\({to_latex(expr)}\)"


def _small_fraction(ball: arb) -> sp.Expr | None:
    if not (abs(ball) < 1000 and abs(ball) > 0.001):
        return None
    value = as_fraction(ball)
    near = value.limit_denominator(100)
    return exact(near) if abs(near - value) < Fraction(1, 10**9) else None


def _reindexed(statement: Comparison) -> Iterator[tuple[str, Statement]]:
    nodes = [node for side in statement.expressions for node in sp.preorder_traversal(side)]
    for node in dict.fromkeys(node for node in nodes if isinstance(node, sp.Sum | sp.Product)):
        index, low, high = node.limits[-1]
        what = "sum" if isinstance(node, sp.Sum) else "product"
        changes = [("starts", low + step, (index, low + step, high)) for step in (1, -1)]
        changes += [("ends", high + step, (index, low, high + step)) for step in (1, -1) if high != sp.oo]
        for verb, end, limits in changes:
            swap = {node: node.func(node.function, *node.limits[:-1], limits)}
            changed = map_sides(statement, operator.methodcaller("xreplace", swap))
            yield f"holds if the {what} over {_math(index)} {verb} at {_math(end)}", changed


def _turned(statement: Comparison) -> Iterator[tuple[str, Comparison]]:
    if statement.relation in ("<", ">"):
        weak: Relation = "<=" if statement.relation == "<" else ">="
        yield f"holds with {weak} for {statement.relation}", replace(statement, relation=weak)
    if statement.relation in _MIRRORED:
        yield "holds with the inequality reversed", replace(statement, relation=_MIRRORED[statement.relation])


def _conditions(statement: Statement, domain: Domain, witness: Point) -> Iterator[sp.Basic]:
    """The weakest first."""
    scalars = [variable for variable in domain.variables if not isinstance(variable, Vector)]
    for part in vanishing_parts(statement.expressions)[:6]:
        if part.free_symbols <= set(scalars) and len(part.free_symbols) > 1:
            yield sp.Ne(part, 0, evaluate=False)
    for x in scalars:
        at = exact(witness[x.name])
        yield from (sp.Gt(x, at), sp.Ne(x, at)) if x.is_integer else (sp.Ne(x, at),)
    for x in scalars:
        yield from (x >= 0, x > 0, x < 1, sp.Abs(x) <= 1, sp.Abs(x) < 1, x >= 1, x > 1, x <= 1, x > 2)
    if len(scalars) > 1:
        yield sp.And(*(x > 0 for x in scalars))


def _rounding_hint(statement: Rounding, witness: Outcome) -> str | None:
    if witness.point or witness.sides is None or not witness.certified:
        return None
    printed = decimal.Decimal(statement.printed)
    context = decimal.Context(prec=len(statement.printed) + 50)
    try:
        rounded = str(decimal.Decimal(witness.sides[0]).quantize(printed, context=context)).lower()
    except decimal.InvalidOperation:
        return None
    if not evaluate_at(Rounding(statement.value, rounded), {}, 15, 0.5).settled:
        return None
    truncated = evaluate_at(replace(statement, mode="truncated"), {}, 15, 0.5).settled
    return f"correctly rounded it is {rounded}" + ("; the printed value is truncated" if truncated else "")
