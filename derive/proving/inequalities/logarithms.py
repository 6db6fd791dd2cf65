"""Comparing products of powers by their logarithms, whose elementary bounds often settle it at once."""

import sympy as sp

from derive.proving.evidence import Proof, Remark
from derive.proving.goals import Goal
from derive.proving.inequalities.equivalents import is_exponential, log_ratio
from derive.proving.signs.facts import SIGNS
from derive.proving.trees import relation


def by_logarithms(goal: Goal) -> Proof | None:
    nodes = goal.difference.atoms(sp.Pow, sp.Function)
    if not any(is_exponential(node, x) for node in nodes for x in goal.variables):
        return None
    ratio = log_ratio(goal.left, goal.right, goal.context)
    if ratio is None or not goal.context.shows(ratio, SIGNS[goal.relation]):
        return None
    text = "The sides have one sign. In logarithms the claim is {}, which elementary bounds show."
    return Proof("logarithms", (Remark(text, (relation(ratio, goal.relation),)),))
