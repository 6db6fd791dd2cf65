"""Statements with O, o and ∼, proved or disproved by comparing expansions."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

import sympy as sp

from derive.budget import within
from derive.model.statements import Asymptotic
from derive.proving.evidence import Disproof, Proof, Remark
from derive.proving.limits.approach import Approach, approaches
from derive.proving.limits.cases import Facts, Stuck, by_cases, joint_proof
from derive.proving.limits.expander import Expander
from derive.proving.limits.expansion import Expansion
from derive.proving.limits.values import METHOD, SECONDS, without_cases

if TYPE_CHECKING:
    from derive.proving.context import Context


def _approaches(statement: Asymptotic, facts: Facts) -> list[Approach]:
    parts = sp.Tuple(statement.left, statement.right, statement.scale)
    return approaches(parts, statement.variable, statement.point, statement.side, facts)


def _compare(statement: Asymptotic, path: Approach, facts: Facts) -> tuple[bool, list[Remark]]:
    """Whether the statement holds along one approach, and why."""
    expander = Expander(path, facts)
    yardstick = statement.right if statement.order == "~" else statement.scale

    def work() -> tuple[bool, list[Remark]]:
        # Both sides are shown to be defined before what they share is cancelled.
        for side in (statement.left, statement.right):
            expander.expand(side)
        gap = facts.plain(statement.left) - facts.plain(statement.right)
        # No number of terms would show that two infinite series are the same.
        is_zero = expander.setting.order > 2 and expander.near.is_zero(gap)
        error, scale = expander.expand(sp.S.Zero if is_zero else gap), expander.expand(yardstick)
        holds = _is_within(error, scale, strictly=statement.order != "O")
        monomial, coefficient, _ = scale.factored()
        size = expander.setting.shown(coefficient).subs(path.t, path.inverse) * monomial.at(path.inverse)
        order = "O" if statement.order == "O" else "o"
        verdict = Remark(f"That is {'' if holds else 'not '}{order}({{}}).", (size,))
        leading = [Remark("{} ∼ {}.", (yardstick, size))] if size != facts.plain(yardstick) else []
        return holds, [*expander.notes, expander.describe(gap, error), verdict, *leading]

    return expander.refine(work)


def _is_within(error: Expansion, scale: Expansion, strictly: bool) -> bool:
    setting, size = error.setting, scale.factored()[0]
    most = -1 if strictly else 0
    terms = [(m, c) for m, c in error.terms.items() if setting.scale.compare(m, size) > most]
    errors = [m for m in error.errors if setting.scale.compare(m, size) > most]
    top = Expansion(setting, terms, errors).top()
    if top is None:
        return True
    if any(map(setting.facts.context.is_nonzero, setting.cluster_values(top[1]))) or not setting.vanishes(
        top[1]
    ):
        return False
    raise Stuck


def prove_asymptotic(statement: Asymptotic, context: Context) -> Proof | None:
    def work(facts: Facts) -> Proof:
        remarks = []
        for path in _approaches(statement, facts):
            holds, argument = _compare(statement, path, facts)
            if not holds:
                raise Stuck
            remarks.extend(argument)
        return Proof(METHOD, tuple(remarks))

    cases = within(SECONDS, lambda: by_cases(work, context))
    return joint_proof(cases, [case.result for case in cases]) if cases else None


def disprove_asymptotic(statement: Asymptotic, context: Context) -> Disproof | None:
    facts = Facts(context)
    for path in without_cases(lambda: _approaches(statement, facts)) or []:
        outcome = without_cases(partial(_compare, statement, path, facts))
        if outcome is not None and not outcome[0]:
            reason = (
                "the ratio of the sides does not tend to 1"
                if statement.order == "~"
                else "the sides differ by more than the stated order"
            )
            return Disproof(reason, Proof(METHOD, tuple(outcome[1])))
    return None
