"""Identities between sums or integrals that have no closed form, which their own packages prove."""

import sympy as sp

from derive.budget import within
from derive.proving import integrals, sums
from derive.proving.context import Context
from derive.proving.evidence import Proof
from derive.proving.goals import Goal

_SECONDS = 4.0
_PACKAGES = (((sp.Sum, sp.Product), sums), ((sp.Integral,), integrals))


def by_operators(goal: Goal) -> Proof | None:
    return of_operators(goal.left, goal.right, goal.context)


def of_operators(left: sp.Expr, right: sp.Expr, context: Context) -> Proof | None:
    """The sides may be as written: the methods show that they are defined."""

    def attempt() -> Proof | None:
        for heads, package in _PACKAGES:
            if left.has(*heads) or right.has(*heads):
                proof = within(_SECONDS, lambda: package.prove_identity(left, right, context))  # noqa: B023
                if proof:
                    return proof
        return None

    return context.remembered(("operators", left, right), attempt)
