"""The sign of a product, from the sign of each factor."""

import sympy as sp

from derive.proving import algebra
from derive.proving.evidence import Proof, Remark
from derive.proving.goals import Goal, argument, claim


def by_factors(goal: Goal) -> Proof | None:
    factors = algebra.factors(goal.difference, goal.context) or []
    if sum(not base.is_Rational for base, _ in factors) < 2:
        return None
    if any(base in (goal.difference, -goal.difference) for base, _ in factors):
        return None
    steps: list[Remark | Proof] = []
    product = 1
    for base, power in factors:
        signs = goal.context.signs(base, plainly=True)
        needs_nonzero = goal.relation == ">" and power > 0 and 0 in signs
        if power % 2 == 0 and not needs_nonzero:
            continue
        seen = (signs if len(signs - {0}) == 1 else goal.context.signs_seen(base, closely=True)) - {0}
        if len(seen) != 1:
            return None
        if needs_nonzero or len(signs - {0}) != 1:
            sign = (">" if 1 in seen else "<") + ("" if needs_nonzero else "=")
            proof = goal.prove_instead(*_sides(base, sign), goal.context)
            if proof is None:
                return None
            steps += [claim(base, sign), proof]
        product *= min(seen) ** (power % 2)
    whole = sp.Mul(*(base**power for base, power in factors))
    method = next((step.method for step in steps if isinstance(step, Proof)), "sign analysis")
    return (
        argument(method, Remark("The difference of the sides is {}.", (whole,)), *steps)
        if product > 0
        else None
    )


def _sides(expr: sp.Expr, sign: str) -> tuple[sp.Expr, str, sp.Expr]:
    """With the terms that are subtracted moved across, since some methods compare the sides by ratio."""
    subtracted = sp.Add(*(term for term in sp.Add.make_args(expr) if term.as_coeff_Mul()[0] < 0))
    return expr - subtracted, sign, -subtracted
