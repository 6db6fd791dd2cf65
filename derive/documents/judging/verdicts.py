"""The verdict on one step."""

import math
from dataclasses import replace

import sympy as sp
from sympy.core.function import AppliedUndef

from derive.budget import attempt, within
from derive.checking.statements import evidence_of, symbols_of
from derive.documents.judging.domains import Ground
from derive.documents.judging.excuses import hidden_dependence
from derive.documents.judging.habits import other_habit
from derive.documents.judging.inquiry import Inquiry
from derive.documents.judging.mismatches import judge_coincidence, judge_mismatch
from derive.documents.judging.trials import Effort, Trial
from derive.documents.sorting.shapes import squeezed
from derive.documents.steps import DEFINITION, Step
from derive.model.result import Result
from derive.proving import prove
from derive.proving.trees import evaluated, minus
from derive.reading import ReadError
from derive.search import Search
from derive.text import point_count
from derive.writing import to_latex

UNREADABLE = "it cannot be read"

# Shares of the time allowed for a claim. A paper has hundreds of steps, and most need only milliseconds.
_UNIT, _WHOLE = 1 / 60, 1 / 4
_LEAST_UNIT = 0.25


def judge_step(step: Step, seconds: float, seed: int) -> Result:
    effort = Effort(max(_UNIT * seconds, min(_LEAST_UNIT, seconds / 8)), seed)
    result = within(max(_WHOLE * seconds, min(4, seconds / 2)), lambda: _judged(step, effort))
    return result or Result(
        verdict="undecided", reason="the check ran out of time; a larger --timeout may help"
    )


def _judged(step: Step, effort: Effort) -> Result:
    try:
        inquiry = Inquiry(step, effort)
    except ReadError as error:
        if step.role == "definition":
            return Result(verdict="skipped", reason=DEFINITION)
        return Result(verdict="undecided", reason=f"{UNREADABLE}: {error.cause}")
    result = _by_inquiry(inquiry)
    if result.verdict in ("refuted", "suspect") and (caveat := step.caveat or _misreading(inquiry)):
        return Result(verdict="skipped", reason=caveat, reading=result.reading)
    if result.verdict == "refuted" and step.hedge:
        return replace(result, verdict="suspect", reason=step.hedge)
    return result


def _misreading(inquiry: Inquiry) -> str | None:
    if inquiry.step.had_dots and not inquiry.usual.variables:
        return "its dots may stand for data that are not shown"
    if inquiry.usual.has(sp.rf, sp.ff):
        return "the subscript of a bracket may pick an entry, and be no rising factorial"
    return other_habit(inquiry) if inquiry.usual.written.relation == "=" else None


def _by_inquiry(inquiry: Inquiry) -> Result:
    step, effort = inquiry.step, inquiry.effort
    trial = inquiry.support()
    if hidden := hidden_dependence(trial.ground.version if trial else inquiry.usual):
        return Result(verdict="skipped", reason=f"not checkable alone: {hidden}")
    if trial is None:
        return judge_mismatch(inquiry)
    if _only_repeats(step, trial.ground):
        return Result(verdict="skipped", reason="it repeats a definition or a condition")
    return judge_coincidence(inquiry, trial) or _confirmed(trial, effort) or judge_mismatch(inquiry)


def _only_repeats(step: Step, ground: Ground) -> bool:
    """Such a step would be proved from itself."""
    left, right = map(evaluated, ground.statement.expressions)
    if ground.statement.relation == "=":
        sides = {squeezed(step.left), squeezed(step.right)}
        is_copy = any({squeezed(each.name), squeezed(each.value)} == sides for each in step.definitions)
        if is_copy and left == right and len(ground.version.premises) == 1:
            return True
        is_named = any(side.is_Symbol for side in ground.version.written.expressions)
        return step.role == "definition" and is_named and left == right and len(ground.version.premises) < 2
    gaps = [evaluated(minus(*each.args)) for each in ground.domain.conditions if each.is_Relational]
    return left - right in gaps or right - left in gaps


def _confirmed(trial: Trial, effort: Effort) -> Result | None:
    """None if a closer search finds that the step fails after all. The trial then says where."""
    ground = trial.ground
    blank = Result(verdict="tested", reading=to_latex(ground.version.written), conditions=ground.shown())
    blank, first = replace(blank, symbols=symbols_of(ground.domain)), trial.passed[0]
    if not ground.variables and first.settled and not ground.version.has(AppliedUndef):
        return replace(blank, verdict="proved", method=first.method, certified=True)
    proof = None if trial.idle else attempt(effort.unit, lambda: prove(ground.statement, ground.domain))
    if proof is not None:
        evidence = [*evidence_of(proof.remarks), f"cross-checked at {point_count(len(trial.passed))}"]
        return replace(blank, verdict="proved", method=proof.method, certified=True, evidence=evidence)
    if ground.statement.relation != "=" and ground.version.has(AppliedUndef):
        reason = "not checkable alone: examples of its unknown functions say little about an inequality"
        return replace(blank, verdict="skipped", reason=reason, conditions=[])
    if ground.statement.relation != "=":
        search = Search(ground.statement, ground.domain, seed=effort.seed, where_defined=True)
        search.deep(effort.unit)
        if search.failure is not None:
            trial.failed.append(search.failure)
            return None
    return _tested(blank, trial)


def _tested(blank: Result, trial: Trial) -> Result:
    digits = min((outcome.digits for outcome in trial.passed if outcome.digits), default=math.inf)
    reason = f"no proof; no counterexample at {point_count(len(trial.passed))}"
    reason += f", to {digits} digits or more" if digits < math.inf else ""
    if trial.ground.version.has(AppliedUndef):
        reason += ", with positive examples for its unknown functions"
    conditions = [*blank.conditions, *["both sides have a value (guessed)"] * bool(trial.idle)]
    certified = all(outcome.certified for outcome in trial.passed)
    return replace(blank, method="search", certified=certified, reason=reason, conditions=conditions)
