"""The verdict on a step with printed numbers whose sides are not exactly equal."""

import itertools
import math
import re
from dataclasses import replace

import sympy as sp

from derive.documents.judging import excuses
from derive.documents.judging.alarms import alarm
from derive.documents.judging.evidence import is_bridged
from derive.documents.judging.habits import carried_total
from derive.documents.judging.inquiry import Inquiry
from derive.documents.judging.rounding import has_decimals, is_misprint, printed_alone, rounding_fit
from derive.documents.judging.trials import (
    Trial,
    value_at,
)
from derive.documents.judging.versions import Version
from derive.documents.steps import Step
from derive.model.functions import NormalCDF
from derive.model.result import Result
from derive.model.statements import Rounding
from derive.proving.trees import evaluated
from derive.search.examiner import evaluate_at
from derive.writing import to_latex

CLOSE, _ROUGHLY, _TABLE_ERROR = 0.002, 0.1, 0.004
_NEGLIGIBLE = 0.0005
_POWER_OF_TEN = re.compile(r"10\^(?:[2-9]|\{ ?-?\d+ ?\})")
_ABOUT_A_POWER, _FLOAT_DIGITS = 1.3, 15
# What these stand for between whole numbers depends on the subject.
_OTHER_OPERATIONS = re.compile(
    r"\d *\\(?:wedge|vee) *\d+ *="
    r"|^-? ?(?:\\left)?\( ?\\frac\{-?\d+\}\{\d+\} ?(?:\\right)?\) = -?(?:1$|\\left|\()"
)
_UNITS = (12, 24, 60, 100, 365, 1000, 3600, 10**4, 10**6, 10**9)


def by_rounding(blank: Result, inquiry: Inquiry, trial: Trial) -> Result | None:
    step, version = inquiry.step, trial.ground.version
    if (
        version.statement.relation != "="
        or version.unshared
        or (version.variables and not has_decimals(step))
    ):
        return None
    for each in inquiry.versions if not version.variables else []:
        if (proved := _as_printed(blank, inquiry, each)) is not None:
            return proved
    points = list(itertools.islice(trial.ground.points(inquiry.effort.seed), 5))
    for each in inquiry.versions:
        if each.premises == version.premises and rounding_fit(step, each, points) == "rounded":
            if _is_misprinted(inquiry, each):
                return alarm(
                    blank, inquiry, trial, "it looks like a slip in a digit, but its inputs may be rounded"
                )
            reason = "the sides agree as far as the rounding of the printed numbers lets one tell"
            shown = replace(trial.ground, version=each).shown()
            tested = replace(blank, verdict="tested", method="rounding", reason=reason, conditions=shown)
            return replace(tested, reading=to_latex(each.written))
    return None


def _is_misprinted(inquiry: Inquiry, version: Version) -> bool:
    printed = printed_alone(inquiry.step.right)
    value = value_at(version.left, {}) if printed == inquiry.step.right and not version.variables else None
    return (
        printed is not None
        and value is not None
        and abs(value) < 1e12
        and len(printed) < 16
        and is_misprint(printed, value)
    )


def _as_printed(blank: Result, inquiry: Inquiry, version: Version) -> Result | None:
    """A decimal that is the other side, correctly rounded or cut off, is proved."""
    text = inquiry.step.right.strip()
    if version.variables or not re.fullmatch(r"-? ?[0-9]*\.[0-9]+", text):
        return None
    printed = text.replace(" ", "")
    for statement in (Rounding(version.left, printed), Rounding(version.left, printed, "truncated")):
        outcome = evaluate_at(statement, {}, 15, inquiry.effort.unit)
        if outcome.status == "holds" and outcome.settled and outcome.sides:
            evidence = [f"the left side is {outcome.sides[0]}, which is {statement.mode} to {printed}"]
            proved = replace(
                blank, verdict="proved", method=outcome.method, certified=True, evidence=evidence
            )
            return replace(proved, reading=to_latex(statement), conditions=list(version.premises))
    return None


def of_numbers(blank: Result, inquiry: Inquiry, trial: Trial) -> Result:
    step, gap = inquiry.step, relative_gap(trial)
    is_whole = step.left.isdigit() and step.right.isdigit()
    if printed_alone(step.left) and printed_alone(step.right) and (step.role != "step" or is_whole):
        return replace(
            blank,
            reason="it equates two plain numbers, as a contradiction, a case or a change of units does",
        )
    if step.sign == r"\approx" and gap < _ROUGHLY:
        return replace(blank, reason=f"an approximation, which is off by {gap:.1%}")
    left, right = (value_at(side, {}) for side in trial.ground.statement.expressions)
    if trial.ground.version.has(NormalCDF) and gap * min(abs(left or 0), 1) < _TABLE_ERROR:
        return replace(blank, reason="an approximation, as from a table of Φ")
    for other in inquiry.versions:
        if other.premises != trial.ground.version.premises and _gap_of(other) < _TABLE_ERROR:
            return replace(blank, reason=f"an approximation, if {other.premises[-1]}")
    ratio = max(left / right, right / left) if left and right else 1
    if step.unsure:
        return replace(blank, reason=f"not checkable alone: {excuses.UNSURE}")
    is_unit = any(math.isclose(ratio, unit, rel_tol=_TABLE_ERROR) for unit in _UNITS)
    is_percent = step.right.endswith("%") and math.isclose(
        left or 0, 100 * (right or 0), rel_tol=_TABLE_ERROR
    )
    if is_percent or (is_unit and step.has_unit):
        return replace(blank, reason="the sides are in different units")
    if left is not None and right is not None and _is_rounded_to_a_digit(inquiry, left, right):
        return replace(blank, reason="an approximation by a round number")
    if _POWER_OF_TEN.fullmatch(step.right) and 1 < ratio < _ABOUT_A_POWER:
        return replace(blank, reason="an estimate by a power of ten")
    if math.isclose(ratio, 180 / math.pi, rel_tol=_TABLE_ERROR) and trial.ground.version.has(sp.pi):
        return replace(blank, reason="one side is in degrees, and the other in radians")
    carried = None if left is None or is_bridged(inquiry) else carried_total(step, left)
    if carried and carried.start() == 0:
        return replace(blank, reason="a running total: the right side goes on from the value of the left")
    doubt = excuses.strong_excuse(inquiry, trial) or excuses.weak_excuse(inquiry, trial, mended=False)
    if carried:
        doubt = doubt or "the right side may go on from the value of the left, as a running total does"
    if left is not None and right is not None:
        doubt = doubt or _no_calculation(step, trial.ground.version, left, right)
    if step.sign == r"\approx":
        doubt = "it is only meant to be approximate"
    elif rounding_fit(step, trial.ground.version, [{}]) == "loosely":
        doubt = "numbers in it that look exact may have been rounded"
    elif gap < CLOSE and (has_decimals(step) or not (left or 0.0).is_integer() or step.right.endswith("00")):
        doubt = "the sides are close, and the numbers may come from a table or a longer calculation"
    elif is_unit:
        doubt = "the sides may be in different units, such as minutes, thousands or percent"
    return alarm(blank, inquiry, trial, doubt)


def _no_calculation(step: Step, version: Version, left: float, right: float) -> str | None:
    """To be refuted, it must work something out by known operations, and miss by more than any rounding."""
    if printed_alone(step.left) and printed_alone(step.right) and "%" not in step.left + step.right:
        return "it equates two plain numbers, so one may be in other units, or be another case"
    if _OTHER_OPERATIONS.search(f"{step.left} = {step.right}"):
        return "a sign or bracket in it may stand for another operation"
    turns = (left - right) / math.pi
    if version.has(sp.asin, sp.acos, sp.atan) and math.isclose(turns, round(turns)):
        return "the sides differ by a multiple of π, so another branch may be meant"
    if _POWER_OF_TEN.fullmatch(step.right) and left > 0 and abs(math.log10(left / right)) < 0.5:
        return "it may give only the order of magnitude"
    printed = step.right.lstrip("- ").replace("{,}", "")
    if not re.fullmatch(r"\d*\.?\d+", printed):
        return None
    places, zeros = len(printed.partition(".")[2]), len(printed) - len(printed.rstrip("0"))
    if places > _FLOAT_DIGITS:
        return None
    in_units, gap = min(abs(left), 1e15) * 10.0**places, abs(left - right)
    if not math.isclose(in_units, round(in_units), rel_tol=1e-12) and gap < 10.0**-places:
        return "the result may be rounded up or down, to the digits shown"
    is_round = not places and zeros > 1 and len(printed) > 3 and left % 10 ** (zeros - 1) != 0
    if is_round and gap <= min(10**zeros / 2, _ROUGHLY / 2 * abs(right)):
        return "the result may be rounded to its leading digits"
    return None


def _is_rounded_to_a_digit(inquiry: Inquiry, left: float, right: float) -> bool:
    """As in e^{−25} = 0 and Φ⁻¹(0.975) = 2. A fraction that comes out near a whole number is no such case."""
    is_inexact = has_decimals(inquiry.step) or not evaluated(inquiry.usual.left).is_rational
    is_near = 0 < abs(left - right) < (_ROUGHLY / 4 * abs(right) or _NEGLIGIBLE)
    return is_inexact and is_near and inquiry.step.right.isdigit() and right < 10


def relative_gap(trial: Trial) -> float:
    """Sides too large for a float count as close, which is the cautious answer."""
    gap = _gap_of(trial.ground.version)
    return gap if math.isfinite(gap) else 0.0


def _gap_of(version: Version) -> float:
    left, right = (
        None if version.variables else value_at(side, {}) for side in version.statement.expressions
    )
    if left is None or right is None:
        return math.inf
    return abs(left - right) / (max(abs(left), abs(right)) or 1)
