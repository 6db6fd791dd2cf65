"""Arguments that a statement fails where no pair of values can show it: a side has no finite value."""

from collections.abc import Iterator

import sympy as sp

from derive.budget import within
from derive.model.definitions import Defined
from derive.model.domain import Domain
from derive.model.statements import Asymptotic, Comparison, Statement
from derive.proving import identities, integrals, limits, sums
from derive.proving.context import Context
from derive.proving.evidence import Disproof
from derive.proving.reduction import reduce
from derive.proving.requirements import requirement
from derive.proving.trees import (
    INFINITIES,
    OPERATORS,
    RANGED,
    evaluated,
    parts,
    plug,
    subs_parts,
    unfolded,
    written,
)

_SECONDS = 3.0
_FIRST_TERMS = 6


def disprove(statement: Statement, domain: Domain) -> Disproof | None:
    """An argument that the statement fails at every point of the domain."""
    context = Context(domain)
    if context.is_empty():
        return None
    if isinstance(statement, Asymptotic):
        return within(2 * _SECONDS, lambda: limits.disprove_asymptotic(statement, context))
    sides = statement.expressions
    # Beside ∞, a side that diverges may be just what is claimed.
    if any(side.has(*INFINITIES) and not side.has(*OPERATORS) for side in sides):
        return within(2 * _SECONDS, lambda: _finite_beside_infinity(statement, context))
    failures = [_failure(side, context) for side in sides]
    if isinstance(statement, Comparison) and all(failures):
        return None if _both_tend_to_one_infinity(statement, context) else failures[0]
    return next(filter(None, failures), None)


def _failure(side: sp.Expr, context: Context) -> Disproof | None:
    for node in _needed(side, context):
        if found := within(_SECONDS, lambda node=node: _diverges(node, context)):  # type: ignore[misc]
            return found
    return None


def _diverges(node: sp.Expr, context: Context) -> Disproof | None:
    package = limits if isinstance(node, sp.Limit) else integrals if isinstance(node, sp.Integral) else sums
    if found := package.diverges(node, context):
        return found
    if not isinstance(node, RANGED):
        return None
    body, variable, inner = context.inside(node, ends=False)
    simpler = reduce(body, inner).expr
    # A rewritten body is known to equal the old one only where it is defined itself.
    if simpler == body or not inner.is_defined(simpler):
        return None
    return package.diverges(written(node.func, simpler, (variable, *parts(node)[2:])), context)


def _needed(expr: sp.Expr, context: Context) -> Iterator[sp.Expr]:
    """Operators without whose finite values the expression has none."""
    if not expr.has(*OPERATORS, Defined):
        return
    if isinstance(expr, sp.Piecewise):
        for value, condition in expr.args:
            truth = context.decide(condition) if context.is_defined(condition) else None
            if truth is not False:
                yield from _needed(value, context) if truth else ()
                return
    elif isinstance(expr, RANGED):
        yield from _needed_in_range(expr, context)
    elif isinstance(expr, sp.Limit):
        yield expr
    elif isinstance(expr, sp.Subs) and not expr.has(sp.Derivative):
        body, variable, point = subs_parts(expr)
        if point not in INFINITIES:
            yield from _needed(plug(body, {variable: point}), context)
    elif isinstance(expr, Defined) and not expr.recursive:
        yield from _needed(unfolded(expr), context)
    elif requirement(expr) is not None:
        for arg in expr.args:
            yield from _needed(arg, context)


def _needed_in_range(node: sp.Expr, context: Context) -> Iterator[sp.Expr]:
    """A sum needs each of its terms, but an integral can do without its integrand at a point."""
    body, variable, low, high = parts(node)
    low, high = evaluated(low), evaluated(high)
    is_integral = isinstance(node, sp.Integral)
    if is_integral or low in INFINITIES or high in INFINITIES:
        yield node
    if not is_integral and low.is_Integer and (high.is_Integer or high is sp.oo):
        for index in range(low, min(high, low + _FIRST_TERMS) + 1):
            yield from _needed(plug(body, {variable: sp.Integer(index)}), context)


def _both_tend_to_one_infinity(statement: Comparison, context: Context) -> bool:
    """Whether that might be so: writers do equate two sides that are both ∞."""
    values = {reduce(side, context).expr for side in statement.expressions}
    return statement.relation in ("=", "<=", ">=") and values != set(INFINITIES)


def _finite_beside_infinity(statement: Statement, context: Context) -> Disproof | None:
    if not isinstance(statement, Comparison):
        return None
    left, right = (evaluated(side) for side in statement.expressions)
    infinity, other = (right, statement.left) if right in INFINITIES else (left, statement.right)
    if infinity not in INFINITIES or other in INFINITIES:
        return None
    found = reduce(other, context)
    opposite = found.proof if found.expr == -infinity else None
    if isinstance(found.expr, RANGED):
        opposite = identities.of_operators(other, -infinity, context)
    if statement.relation == "=":
        if opposite:
            return Disproof("it is infinite, but with the other sign", opposite)
        if isinstance(other, sp.Limit) and isinstance(found.expr, sp.Limit):
            return limits.does_not_exist(other, context)
        return Disproof("it is finite", found.proof) if context.is_defined(found.expr) else None
    says_finite = statement.relation in ("!=", "<" if (infinity is sp.oo) == (infinity is right) else ">")
    return _failure(other, context) if says_finite and not opposite else None
