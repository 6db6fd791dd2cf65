"""Methods that need no smaller goals: normal forms, signs, enclosures of constants, and Z3."""

import sympy as sp

from derive.evaluation import Undefined, Unevaluable, enclose
from derive.proving import algebra
from derive.proving.evidence import Proof, Remark
from derive.proving.goals import Goal
from derive.proving.signs import smt
from derive.proving.signs.facts import SIGNS
from derive.proving.trees import OPERATORS, relation

_PRECISIONS = (64, 256, 1024, 4096, 16384)


def by_normal_form(goal: Goal) -> Proof | None:
    if goal.difference == 0:
        return Proof("arithmetic", (Remark("Both sides come to {}.", (goal.left,)),))
    return algebra.vanishes(goal.difference, goal.context)


def by_enclosure(goal: Goal) -> Proof | None:
    return None if goal.variables else by_value(goal.difference, goal.relation)


def by_value(difference: sp.Expr, sign: str) -> Proof | None:
    """The sign of a constant. It may be as written: the evaluator gives no value to what is undefined."""
    for bits in _PRECISIONS[: 2 if difference.has(*OPERATORS) else None]:
        try:
            value = enclose(difference, {}, bits)
        except (Undefined, Unevaluable):
            return None
        number = value.ball if value.exact is None else value.exact
        found = 1 if number > 0 else -1 if number < 0 else 0 if value.exact is not None else None
        if not value.certified or (found is None and sign == "="):
            return None
        if found is not None:
            text = f"The difference of the sides is {value.ball.str(10) if found else 'exactly 0'}."
            method = "enclosure" if value.exact is None else "exact"
            return Proof(method, (Remark(text),)) if found in SIGNS[sign] else None
    return None


def by_signs(goal: Goal) -> Proof | None:
    if not goal.context.shows(goal.difference, SIGNS[goal.relation]):
        return None
    text = "From the conditions, the signs of its parts, and elementary bounds on its functions, {}."
    return Proof("sign analysis", (Remark(text, (relation(goal.difference, goal.relation),)),))


def by_solver(goal: Goal) -> Proof | None:
    """Z3 at length, on what is algebraic."""
    functions = goal.difference.atoms(sp.Function, *OPERATORS)
    exponents = [power.exp for power in goal.difference.atoms(sp.Pow)]
    if not all(isinstance(each, sp.Abs) for each in functions) or not all(
        each.is_Rational for each in exponents
    ):
        return None
    condition = relation(goal.context.simplify(goal.difference), goal.relation)
    if not goal.context.solver_shows(condition, smt.THOROUGH):
        return None
    return Proof("Z3", (Remark("Z3 shows from the conditions that {}.", (condition,)),))


def by_order(goal: Goal) -> Proof | None:
    """Sides differ if one is the greater."""
    return goal.prove(goal.left, ">", goal.right) or goal.prove(goal.left, "<", goal.right)
