"""Liberties that authors take with the equals sign, and that show in the values of the sides."""

import itertools
import math
import re
from fractions import Fraction

import sympy as sp
from sympy.core.function import AppliedUndef

from derive.documents.judging.inquiry import Inquiry
from derive.documents.judging.trees import names_in, nodes_in
from derive.documents.judging.trials import Trial, examiner_for, value_at
from derive.model.functions import PositivePart
from derive.model.variables import Point
from derive.proving.trees import OPERATORS, evaluated, minus

# Letters for small quantities, with the least factor by which a neglected term shrinks when they do by 100.
_SMALL = {"epsilon": 2, "varepsilon": 2, "h": 5000, "Delta": 5000, "delta": 5000}
_OF_REALS = (sp.Piecewise, sp.Min, sp.Max, sp.Mod, PositivePart)


def differs_by_a_constant(inquiry: Inquiry, trial: Trial) -> bool:
    points = itertools.islice(trial.ground.points(inquiry.effort.seed), 3)
    gaps = [value_at(_gap(trial), point) or math.nan for point in points]
    return len(gaps) > 1 and all(math.isclose(gap, gaps[0]) for gap in gaps)


def differs_by_a_factor(inquiry: Inquiry, trial: Trial) -> bool:
    ratios = _ratios(inquiry, trial)
    return len(ratios) > 1 and all(math.isclose(ratio, ratios[0]) for ratio in ratios)


def is_nearly_equal(inquiry: Inquiry, trial: Trial) -> bool:
    """As 500x/3 and 167x are. An exact product of whole numbers is not rounded."""
    is_inexact = re.search(r"/|frac|sqrt|\.\d", inquiry.step.left)
    return bool(is_inexact) and all(abs(ratio - 1) < 0.005 for ratio in _ratios(inquiry, trial) or [0])


def _ratios(inquiry: Inquiry, trial: Trial) -> list[float]:
    left, right = examiner_for(trial.ground.version.statement).statement.expressions
    points = itertools.islice(trial.ground.points(inquiry.effort.seed), 3)
    return [(value_at(left, point) or math.nan) / (value_at(right, point) or math.nan) for point in points]


def absorbs_a_constant(inquiry: Inquiry, trial: Trial) -> bool:
    """Whether both sides end in + C, which need not be the same on each."""
    sides = trial.ground.version.written.expressions
    ends = {side.args[-1] if side.is_Add else None for side in sides}
    end = ends.pop()
    is_constant = not ends and end is not None and end.is_Symbol and end.name in ("C", "c", "K")
    return (
        is_constant
        and not any(term.has(end) for side in sides for term in side.args[:-1])
        and differs_by_a_constant(inquiry, trial)
    )


def neglected_letter(trial: Trial) -> str | None:
    """A letter such as ε, if the sides differ only by terms that are small with it."""
    point = trial.failed[0].point
    small = {name: _SMALL.get("Delta" if name.startswith("Delta_") else name, 0) for name in point}
    for name in sorted(filter(small.get, small)) if not trial.ground.version.has(*OPERATORS) else ():
        wide, narrow = (value_at(_gap(trial), {**point, name: Fraction(1, 10**k)}) for k in (2, 4))
        if wide and narrow is not None and abs(wide) > small[name] * abs(narrow):
            return name
    return None


def is_cut_series(trial: Trial) -> bool:
    """Whether the right side is the start of a series for the left, as in sin x = x − x³/6."""
    version, point = trial.ground.version, trial.failed[0].point
    if version.has(*OPERATORS, AppliedUndef, *_OF_REALS):
        return False
    left, right = map(evaluated, trial.ground.statement.expressions)
    for x in trial.ground.variables:
        if not x.is_integer and right.has(x) and right.is_polynomial(x) and not left.is_polynomial(x):
            wide, narrow = (value_at(_gap(trial), {**point, x.name: Fraction(1, k)}) for k in (50, 500))
            if wide and narrow and abs(wide / narrow) > 10 ** (int(sp.degree(right, x)) + 0.7):
                return True
    return False


def reflected_letter(inquiry: Inquiry, trial: Trial) -> str | None:
    """A letter u, if the step holds with 1 − u for it on one side. Both are uniform if one is."""
    left, right = examiner_for(trial.ground.version.statement).statement.expressions
    points = list(itertools.islice(trial.ground.points(inquiry.effort.seed), 3))

    def agree(point: Point, name: str) -> bool:
        u = Fraction(str(point[name])) % 1
        one, other = value_at(left, {**point, name: u}), value_at(right, {**point, name: 1 - u})
        return one is not None and other is not None and math.isclose(one, other)

    names = [x.name for x in trial.ground.variables if not x.is_integer] if points else []
    return next((name for name in names if all(agree(point, name) for point in points)), None)


def only_changes_a_constant(inquiry: Inquiry, trial: Trial) -> bool:
    """Whether the sides differ only by a term in C, which may be arbitrary and renamed without a word."""
    point, gap = trial.failed[0].point, _gap(trial)
    if "C" not in point or len(point) < 2:
        return False
    others = itertools.islice(trial.ground.points(inquiry.effort.seed + 1), 2)
    here = value_at(gap, point) or math.nan
    return all(math.isclose(value_at(gap, {**each, "C": point["C"]}) or math.nan, here) for each in others)


def imaginary_letter(trial: Trial) -> str | None:
    """i or j, if it stands in an exponential, or the step holds with the imaginary unit for it."""
    names = names_in(*trial.ground.statement.expressions)
    return next((name for name in "ij" if name in names and _is_imaginary(trial, name)), None)


def _is_imaginary(trial: Trial, name: str) -> bool:
    statement, point = trial.ground.statement, trial.failed[0].point
    powers = [node for node in nodes_in(*statement.expressions) if isinstance(node, sp.exp)]
    # More often than i, j is an index or a rate.
    if any(
        name in names_in(node) and (name == "i" or node.has(sp.pi) or "omega" in names_in(node))
        for node in powers
    ):
        return True
    if trial.ground.version.has(*OPERATORS, *_OF_REALS):
        return False
    values = {x: sp.I if x.name == name else sp.Rational(str(point[x.name])) for x in trial.ground.variables}
    left, right = (evaluated(side).evalf(20, subs=values) for side in statement.expressions)
    return bool((left - right).is_number and abs(complex(left - right)) < 1e-10 * (1 + abs(complex(left))))


def _gap(trial: Trial) -> sp.Expr:
    return minus(*examiner_for(trial.ground.version.statement).statement.expressions)
