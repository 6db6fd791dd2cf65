"""The verdict on a step for which no support was found: a mistake, a doubt, or no claim at all."""

from dataclasses import replace

import sympy as sp
from sympy.core.function import AppliedUndef

from derive.budget import attempt
from derive.documents.judging import evidence, excuses, licences
from derive.documents.judging.alarms import alarm, with_witness
from derive.documents.judging.arithmetic import CLOSE, by_rounding, of_numbers, relative_gap
from derive.documents.judging.inquiry import Inquiry, has_kinks
from derive.documents.judging.moments import LINEAR
from derive.documents.judging.rounding import has_decimals
from derive.documents.judging.slips import find_index_slip, find_slip
from derive.documents.judging.trees import names_in
from derive.documents.judging.trials import (
    Trial,
    is_finite_at,
    try_on,
    unshared_in_effect,
)
from derive.documents.judging.versions import Version
from derive.documents.sorting.hedges import UNIFORM
from derive.documents.steps import DEFINITION
from derive.model.result import Result
from derive.proving.trees import INFINITIES, OPERATORS, size_of
from derive.writing import to_latex

_EQUATION = "an equation that is assumed or being solved, not an identity"
_APPROXIMATION = "an approximation, in which small terms may be neglected"
_AMONG_IDENTITIES = "the rows beside it are identities, but it may be an equation to solve"
_NO_IDENTITY = "it may be a condition or an equation to solve, and no identity"
_STALE = "a definition that was put in may no longer apply"
_TELLING_SIZE = 14


def judge_mismatch(inquiry: Inquiry) -> Result:
    step, version = inquiry.step, inquiry.usual
    blank = Result(verdict="skipped", reading=to_latex(version.written))
    trial = _failure(inquiry, version)
    if trial is not None and (rounded := by_rounding(blank, inquiry, trial)) is not None:
        return rounded
    if trial is not None and (unit := licences.imaginary_letter(trial)):
        return replace(blank, reason=f"{unit} may be the imaginary unit, and complex numbers are not checked")
    if step.role == "definition" or excuses.is_a_name(version):
        return _of_a_name(blank, inquiry)
    if trial is None and version.unshared:
        return _of_unlike_sides(blank, inquiry, None, sorted(version.unshared))
    if trial is None:
        return _without_values(blank, inquiry)
    if version.statement.relation != "=":
        return _of_an_inequality(blank, inquiry, trial)
    if step.sign in (r"\approx", r"\equiv") and (version.variables or step.sign == r"\equiv"):
        return replace(blank, reason="an approximation" if step.sign == r"\approx" else DEFINITION)
    if not version.variables and not version.has(AppliedUndef):
        return of_numbers(blank, inquiry, trial)
    unshared = unshared_in_effect(trial)
    return (
        _of_unlike_sides(blank, inquiry, trial, unshared)
        if unshared
        else _of_like_sides(blank, inquiry, trial)
    )


def judge_coincidence(inquiry: Inquiry, support: Trial) -> Result | None:
    """An old equation such as x = μ may make a step true that has a plain slip in it."""
    is_identity = inquiry.step.role != "solving" and support.ground.statement.relation == "="
    trial = inquiry.failure_behind(support) if is_identity else None
    if trial is None or (hint := _slip(inquiry, trial)) is None:
        return None
    added = [each for each in support.ground.version.premises if each not in trial.ground.version.premises]
    blank = Result(verdict="suspect", reading=to_latex(trial.ground.version.written), hint=hint)
    return alarm(blank, inquiry, trial, f"it holds only with {' and '.join(added)}")


def _failure(inquiry: Inquiry, version: Version) -> Trial | None:
    """The failure on the most ordinary domain, with as much as can be from the document."""

    def oddness(trial: Trial) -> tuple[bool, int, bool]:
        ground = trial.ground
        return not trial.failed[0].certified, -len(ground.given.conditions), ground.ranges != "positive"

    failures = [trial for trial in inquiry.trials if trial.failed and trial.ground.version is version]
    return min(failures, key=oddness, default=None)


def _of_like_sides(blank: Result, inquiry: Inquiry, trial: Trial) -> Result:
    step, version = inquiry.step, trial.ground.version
    if step.role == "solving":
        if not (inquiry.is_among_identities() and (hint := _slip(inquiry, trial))):
            return replace(blank, reason=_EQUATION)
        return alarm(replace(blank, hint=hint), inquiry, trial, _AMONG_IDENTITIES)
    if licences.absorbs_a_constant(inquiry, trial):
        return replace(blank, reason="the sides differ by a constant, which that of integration takes up")
    mirrored = licences.reflected_letter(inquiry, trial)
    if mirrored and (step.hedge == UNIFORM or mirrored.partition("_")[0] == "U"):
        return replace(blank, reason=f"the sides have the same distribution, if {mirrored} is uniform")
    hint = _slip(inquiry, trial)
    is_balance = step.role != "step" and not hint and excuses.is_symmetric(version)
    is_computed = excuses.computes_something(version) and not is_balance
    if not hint and _is_approximate(inquiry, trial):
        return replace(blank, reason=_APPROXIMATION)
    if step.role == "equation" and not hint and not is_computed:
        return replace(blank, reason=_EQUATION)
    if not hint and (strong := excuses.strong_excuse(inquiry, trial)):
        return replace(blank, reason=f"not checkable alone: {strong}")
    if not hint and excuses.may_be_a_density(version):
        return replace(
            blank, reason="not checkable alone: it may use the total or the mean of a distribution"
        )
    doubt = excuses.strong_excuse(inquiry, trial) or excuses.weak_excuse(inquiry, trial, mended=bool(hint))
    # Between two short formulas there is nearly always some small change that makes them equal.
    is_telling = hint and sum(map(size_of, version.statement.expressions)) >= _TELLING_SIZE
    is_unrelated = (
        step.is_brief
        and not (hint or has_kinks(version))
        and not attempt(inquiry.effort.unit, lambda: excuses.shares_a_term(version))
    )
    if step.role == "equation" or (
        not is_computed and (is_unrelated or (step.role == "alone" and not is_telling))
    ):
        doubt = doubt or _NO_IDENTITY
    is_evident = (
        hint or is_computed or attempt(inquiry.effort.unit, lambda: evidence.is_a_slip(inquiry, trial))
    )
    is_cancelled = step.number == "0" and licences.differs_by_a_factor(inquiry, trial)
    if (is_cancelled or not (is_telling or is_computed)) and evidence.is_pinned(inquiry, trial):
        if is_cancelled or not is_evident:
            return replace(blank, reason=_EQUATION)
        doubt = doubt or f"its chain equals {step.number}, so it may hold only for special values"
    if mirrored and mirrored.partition("_")[0] == "u" and not hint:
        doubt = doubt or f"the sides have the same distribution, if {mirrored} is uniform"
    if not is_evident and step.role == "alone" and not inquiry.versions[0].has(*OPERATORS):
        return replace(blank, reason=_EQUATION)
    if not is_evident:
        doubt = doubt or "no one slip explains it, so it may rest on something that was not found"
    return alarm(replace(blank, hint=hint), inquiry, trial, doubt)


def _is_approximate(inquiry: Inquiry, trial: Trial) -> bool:
    return (
        inquiry.step.is_approximate
        or licences.neglected_letter(trial) is not None
        or bool(attempt(inquiry.effort.unit, lambda: licences.is_cut_series(trial)))
    )


def _of_unlike_sides(blank: Result, inquiry: Inquiry, trial: Trial | None, unshared: list[str]) -> Result:
    role, names = inquiry.step.role, ", ".join(map(excuses.shown_term, unshared[:4]))
    defined = _defined_failure(inquiry) if role in ("step", "alone") else None
    if defined is not None and not inquiry.tied and (hint := _slip(inquiry, defined)):
        return alarm(replace(blank, hint=hint), inquiry, defined, _STALE)
    if (
        role != "solving"
        and trial is not None
        and (hint := attempt(inquiry.effort.unit, lambda: find_index_slip(trial, inquiry.effort)))
    ):
        return alarm(replace(blank, hint=hint), inquiry, trial, f"only one side has {names}")
    if role != "step":
        return replace(blank, reason=f"a given, or an equation to solve: only one side has {names}")
    if (
        trial is not None
        and excuses.is_stray(inquiry, trial, unshared)
        and not _is_approximate(inquiry, trial)
    ):
        return alarm(blank, inquiry, trial, f"only one side has {names}, whose value may be given elsewhere")
    return replace(blank, reason=f"not checkable alone: only one side has {names}")


def _of_a_name(blank: Result, inquiry: Inquiry) -> Result:
    """A new use of a defined function, as in g(2u) = …, can be wrong. Any other name is being defined."""
    version = inquiry.usual
    if LINEAR in version.premises and (trial := _failure(inquiry, version)) and not version.unshared:
        return _of_like_sides(blank, inquiry, trial)
    has_stated = any(each.standing == "stated" for each in inquiry.step.definitions)
    is_stated = has_stated and bool(version.premises) and not version.unshared
    trial = _failure(inquiry, version) if is_stated else _defined_failure(inquiry)
    left, right = version.written.expressions
    is_new_use = isinstance(left, AppliedUndef | sp.Derivative | sp.Subs) and names_in(left) <= names_in(
        right
    )
    if trial is not None and (is_stated or is_new_use):
        hint = _slip(inquiry, trial)
        if hint or is_stated:
            doubt = None if is_stated else _STALE
            return alarm(replace(blank, hint=hint), inquiry, trial, doubt)
    return replace(blank, reason=DEFINITION)


def _defined_failure(inquiry: Inquiry) -> Trial | None:
    """A failure with definitions put in that leave the same variables on both sides."""
    for trial in inquiry.trials if inquiry.usual.written.relation == "=" else ():
        version = trial.ground.version
        if (
            trial.failed
            and version.premises != inquiry.usual.premises
            and version.variables
            and not version.unshared
            and inquiry.old_values.isdisjoint(version.premises)
        ):
            return trial
    return None


def _of_an_inequality(blank: Result, inquiry: Inquiry, trial: Trial) -> Result:
    step, version = inquiry.step, trial.ground.version
    if step.role in ("equation", "solving") or version.has(AppliedUndef) or step.cites:
        return replace(blank, reason="a condition, or an inequality that rests on something else")
    names = {x.name for x in version.variables}
    if not names:
        is_close = has_decimals(step) and relative_gap(trial) < CLOSE
        doubt = "by itself it may be a contradiction, or a test that fails" if step.role == "alone" else None
        return alarm(blank, inquiry, trial, "its numbers may be rounded" if is_close else doubt)
    # Any other number is a bound that is asked for, as in n ≥ 216.
    is_bounded = step.role == "step" and any(side in (0, 1) for side in version.statement.expressions)
    is_claim = not version.unshared or is_bounded
    if is_claim and names <= inquiry.near(version).settled:
        is_firm = names <= inquiry.stated(version).settled and not version.unshared
        return alarm(
            blank, inquiry, trial, None if is_firm else "it may rest on a condition that was not found"
        )
    tried = [
        try_on(each.ground, inquiry.effort, to_the_end=True)
        for each in inquiry.trials
        if each.ground.version is version
    ]
    if is_claim and not any(each.passed for each in tried):
        return alarm(
            blank, inquiry, trial, "it fails wherever it was tried, but may rest on a condition not found"
        )
    return replace(blank, reason="a condition, or an inequality that needs conditions which were not found")


def _without_values(blank: Result, inquiry: Inquiry) -> Result:
    version = inquiry.usual
    trials = [trial for trial in inquiry.trials if trial.ground.version is version]
    idle = [(trial, outcome) for trial in trials for outcome in trial.idle]
    if any(side in INFINITIES for side in version.statement.expressions):
        return replace(blank, reason="it says that something is infinite")
    if not idle:
        return replace(blank, verdict="undecided", reason="no point was found that meets its conditions")
    is_plain = not version.has(AppliedUndef) and not any(trial.passed for trial in trials)
    divergent = [(trial, outcome) for trial, outcome in idle if "diverges" in (outcome.reason or "")]
    for trial, outcome in divergent[:2] if is_plain and inquiry.step.role in ("step", "alone") else ():
        left, right = (
            is_finite_at(side, outcome.point, inquiry.effort) for side in version.statement.expressions
        )
        if left != right:
            doubt = (
                f"the {'right' if left else 'left'} side diverges, and no point was found where it does not"
            )
            return with_witness(replace(blank, verdict="suspect", reason=doubt), trial, outcome)
    trial, outcome = idle[0]
    reason = f"the sides could not be compared: {outcome.reason}"
    return replace(blank, verdict="undecided", reason=reason, conditions=trial.ground.shown())


def _slip(inquiry: Inquiry, trial: Trial) -> str | None:
    return attempt(inquiry.effort.unit, lambda: find_slip(inquiry.step, trial, inquiry.effort))
