"""Sides are equal if a function that is one-to-one on their range has the same value at both."""

import math

import sympy as sp

from derive.proving import algebra
from derive.proving.evidence import Proof, Remark
from derive.proving.goals import Goal, argument, claim
from derive.proving.trees import OPERATORS, written

_ARCS = (sp.atan, sp.asin, sp.acos, sp.acot)
_HIGHEST_POWER = 6


def by_powers(goal: Goal) -> Proof | None:
    """For nested roots, and logarithms of them."""
    roots = [power for power in goal.difference.atoms(sp.Pow) if power.exp.is_Rational and power.exp.q > 1]
    if not roots:
        return None
    if goal.difference.has(sp.log, sp.asinh, sp.acosh, sp.atanh):
        proof = algebra.vanishes(written(sp.exp, goal.difference) - 1, goal.context)
        return proof and argument("normal form", Remark("The sides have equal exponentials."), proof)
    signs = goal.context.signs(goal.left) | goal.context.signs(goal.right)
    for degree in sorted({int(root.exp.q) for root in roots if root.exp.q <= _HIGHEST_POWER}):
        if degree % 2 or not {-1, 1} <= signs:
            left, right = goal.left**degree, goal.right**degree
            if proof := algebra.vanishes(left - right, goal.context):
                why = Remark("Odd powers, and even ones of numbers of one sign, are one-to-one.")
                return argument("equal powers", why, claim(left, "=", right), proof)
    return None


def by_angles(goal: Goal) -> Proof | None:
    """An angle is 0 if it has sine 0 and lies between ±π, or cosine 1 and lies between ±2π."""
    if not goal.difference.has(*_ARCS) or goal.difference.has(*OPERATORS):
        return None
    terms = sp.Add.make_args(sp.expand_mul(goal.difference))
    angle = goal.difference * math.lcm(*(int(term.as_coeff_Mul()[0].q) for term in terms if term.has(*_ARCS)))
    for test, reach in ((written(sp.sin, angle), sp.pi), (written(sp.cos, angle) - 1, 2 * sp.pi)):
        zero = algebra.vanishes(test, goal.context)
        above = zero and goal.prove(angle, ">", -reach)
        if zero and above and (below := goal.prove(angle, "<", reach)):
            text = "{} is 0, and the angle lies strictly between {} and {}."
            return argument("angles", Remark(text, (test, -reach, reach)), zero, above, below)
    return None
