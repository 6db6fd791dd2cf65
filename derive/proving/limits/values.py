"""Limits: their values, the ways in which they fail to exist, and leading terms."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, TypeVar

import sympy as sp

from derive.budget import within
from derive.proving.evidence import Disproof, Proof, Remark, Rewrite
from derive.proving.limits.approach import Approach, approaches
from derive.proving.limits.cases import Facts, Stuck, Undecided, by_cases, joint_rewrite
from derive.proving.limits.expander import Expander

if TYPE_CHECKING:
    from derive.proving.context import Context

R = TypeVar("R")

METHOD = "expansion"
SECONDS = 3.0


@dataclass(frozen=True)
class Tendency:
    """The `limit` along an approach if there is one, and some `values` that are approached for ever."""

    limit: sp.Expr | None
    values: list[sp.Expr]
    remarks: tuple[Remark, ...]


def tendency(expr: sp.Expr, approach: Approach, facts: Facts) -> Tendency:
    expander = Expander(approach, facts)
    setting = expander.setting

    def work() -> Tendency:
        expansion = expander.expand(expr)
        remarks = (*expander.notes, expander.describe(expr, expansion))
        try:
            side = expansion.escape()
        except Stuck:
            top = expansion.top()
            values = setting.cluster_values(top[1]) if top else []
            return Tendency(None, [sp.oo * sign for sign in map(facts.known_sign, values) if sign], remarks)
        if side:
            return Tendency(side * sp.oo, [side * sp.oo], remarks)
        constant = expansion.parts()[1]
        return Tendency(
            constant if setting.is_plain(constant) else None, setting.cluster_values(constant), remarks
        )

    return expander.refine(work)


def without_cases(work: Callable[[], R], seconds: float = SECONDS) -> R | None:
    """The result of `work`, if it needs no split into cases and is done in time."""
    try:
        return within(seconds, work)
    except (Stuck, Undecided):
        return None


def _approaches(node: sp.Limit, facts: Facts) -> list[Approach]:
    expr, x, point, side = node.args
    return approaches(expr, x, point, str(side), facts)


def closed_form(node: sp.Limit, context: Context) -> Rewrite | None:
    """The value of a limit, which may be ±∞."""

    def work(facts: Facts) -> Rewrite:
        found = [tendency(node.args[0], path, facts) for path in _approaches(node, facts)]
        value = found[0].limit
        if value is None or any(t.limit is None or _differ(value, t.limit, facts) for t in found[1:]):
            raise Stuck
        return Rewrite(value, Proof(METHOD, tuple(remark for t in found for remark in t.remarks)))

    cases = within(SECONDS, lambda: by_cases(work, context))
    return joint_rewrite(cases) if cases else None


def _differ(left: sp.Expr, right: sp.Expr, facts: Facts) -> bool:
    return left != right if left.is_infinite or right.is_infinite else not facts.vanishes(left - right)


def _tendencies(node: sp.Limit, facts: Facts) -> list[Tendency]:
    """Along those approaches on which the expression can be expanded."""
    paths = without_cases(partial(_approaches, node, facts)) or []
    return [found for path in paths if (found := without_cases(partial(tendency, node.args[0], path, facts)))]


def _disagreement(node: sp.Limit, found: list[Tendency], facts: Facts) -> Disproof | None:
    values = [value for t in found for value in t.values]
    for value in values[1:]:
        if without_cases(partial(_differ, values[0], value, facts)):
            sides = not node.args[2].is_infinite and all(t.limit is not None for t in found)
            why = "the one-sided limits differ" if sides else "the expression oscillates"
            both = Remark("So it comes arbitrarily near both {} and {}.", (values[0], value))
            remarks = (*(remark for t in found for remark in t.remarks), both)
            return Disproof(f"the limit does not exist: {why}", Proof(METHOD, remarks))
    return None


def does_not_exist(node: sp.Limit, context: Context) -> Disproof | None:
    """An argument that there is no limit, not even ±∞."""
    facts = Facts(context)
    return _disagreement(node, _tendencies(node, facts), facts)


def diverges(node: sp.Limit, context: Context) -> Disproof | None:
    """An argument that there is no finite limit. It may be ±∞: `closed_form` tells."""
    facts = Facts(context)
    found = _tendencies(node, facts)
    unbounded = [Proof(METHOD, t.remarks) for t in found if any(value.is_infinite for value in t.values)]
    if (disproof := _disagreement(node, found, facts)) or not unbounded:
        return disproof
    return Disproof("there is no finite limit: the expression is unbounded", unbounded[0])


def leading_term(expr: sp.Expr, x: sp.Symbol, point: sp.Expr, side: str, context: Context) -> sp.Expr | None:
    """A term that `expr` is ∼ to: a nonzero constant times powers, logarithms and exponentials."""
    facts = Facts(context)

    def along(path: Approach) -> sp.Expr:
        expander = Expander(path, facts)
        monomial, coefficient, _ = expander.refine(lambda: expander.expand(expr).factored())
        if not expander.setting.is_plain(coefficient):
            raise Stuck
        return coefficient * monomial.at(path.inverse)

    # No residue classes: one term has to serve for them all.
    terms = without_cases(lambda: {along(path) for path in approaches(sp.S.One, x, point, side, facts)})
    return terms.pop() if terms and len(terms) == 1 else None
