"""If f(x) ≥ f(x + 1) and f tends to a limit that is not negative, then f is not negative.

This suits Γ, ψ and harmonic numbers, whose differences are elementary.
"""

import sympy as sp

from derive.proving.evidence import Proof, Remark
from derive.proving.goals import Goal, argument, claim, is_unlikely
from derive.proving.inequalities.monotonicity import functions_of_one_variable
from derive.proving.segments import limit_of
from derive.proving.trees import evaluated, plug

_STEPPING = (sp.gamma, sp.loggamma, sp.factorial, sp.binomial, sp.polygamma, sp.harmonic, sp.zeta, sp.beta)


def by_descent(goal: Goal) -> Proof | None:
    if not goal.difference.has(*_STEPPING):
        return None
    for _, line, function in functions_of_one_variable(goal):
        x = line.x
        onward = line.context(with_ends=True)
        if line.upper or not onward.is_defined(function):
            continue
        drop = onward.simplify(function - evaluated(plug(function, {x: x + 1})))
        if any(x in node.free_symbols for node in drop.atoms(*_STEPPING)) or is_unlikely(
            drop, goal.relation, onward
        ):
            continue
        node = sp.Limit(function, x, sp.oo)
        limit = limit_of(node, line.others)
        last = limit and goal.prove(limit.expr, ">=", where=line.others)
        if limit and last and (falls := goal.prove(drop, goal.relation, where=onward)):
            text = "It drops by {} as {} rises by 1, and {} is {}."
            said = Remark(text, (drop, x, node, limit.expr))
            return argument("descent to a limit", claim(function, goal.relation), said, last, falls)
    return None
