"""The verdict on one statement. Proof and search must not contradict each other, or there is none."""

import functools
import re
import time
from collections.abc import Iterable, Sequence
from dataclasses import replace

import sympy as sp

from derive.budget import attempt, within
from derive.model.domain import Domain
from derive.model.result import Result
from derive.model.rules import Rule
from derive.model.statements import Rounding, Statement
from derive.model.values import show_point
from derive.model.variables import Point, Vector
from derive.proving import prove
from derive.proving.evidence import Proof, Remark
from derive.search import Outcome, Search
from derive.search.hints import find_hint
from derive.search.profile import profile
from derive.search.separation import separate
from derive.text import at_point, point_count
from derive.writing import to_latex, to_text

# Shares of a claim's time. They leave room for the worker's own limit, which counts the clock's time.
_QUICK, _PROOF, _DEEP, _SHRINK = 0.12, 0.35, 0.25, 0.05
_QUICK_SECONDS, _HINT_SECONDS, _CROSS_CHECK_SECONDS, _SEPARATION_SECONDS = 1.0, 0.6, 4.0, 0.3
# Shares of it by which the clock ends the proof, the search and the rest, should the machine be busy.
_PROOF_BY, _DEEP_BY, _ALL_BY = 0.55, 0.82, 0.92
_LONGEST_FORMULA = 1500


def describe(statement: Statement, domain: Domain) -> Result:
    """A result that says what is claimed, and as yet no more."""
    return blank_result(to_latex(statement), domain)


def blank_result(reading: str, domain: Domain) -> Result:
    return Result(
        verdict="undecided", reading=reading, conditions=conditions_of(domain), symbols=symbols_of(domain)
    )


def symbols_of(domain: Domain) -> dict[str, str]:
    def letters(text: str) -> list[str]:
        return sorted(re.findall(r"[^\W_]+", text))

    shown = {variable.name: to_latex(variable) for variable in domain.variables}
    return {name: latex for name, latex in shown.items() if letters(name) != letters(latex)}


def conditions_of(domain: Domain) -> list[str]:
    kinds = []
    for variable in domain.variables:
        if isinstance(variable, Vector):
            kinds += [f"every entry of {variable} {relation} {bound}" for relation, bound in variable.bounds]
            kinds += [] if variable.total is None else [f"{variable} sums to {variable.total}"]
        elif variable.is_integer:
            kinds.append(f"{variable} is a whole number")
    return list(dict.fromkeys([*map(to_text, domain.conditions), *kinds]))


def judge_statement(
    statement: Statement,
    domain: Domain,
    *,
    seconds: float,
    seed: int = 0,
    rule: Rule | None = None,
    sampled: Sequence[sp.Basic] = (),
    landmarks: Sequence[Point] = (),
    search_only: bool = False,
    brief: bool = False,
) -> Result:
    """`brief` is for one of many alike: fewer points, and neither a reading nor a hint."""
    start, blank = time.monotonic(), blank_result("", domain) if brief else describe(statement, domain)
    names = {variable.name for variable in domain.variables}
    bounds = [bound for bound in sampled if {symbol.name for symbol in bound.free_symbols} <= names]
    search = Search(statement, domain, seed=seed, landmarks=landmarks, sampled=bounds)
    search.quick(min(_QUICK * seconds, _QUICK_SECONDS), 4 if brief else None)
    if not domain.variables and not search.examples and (settled := _settled(blank, search)):
        return settled
    proof = None
    if not (search_only or isinstance(statement, Rounding) or (search.failure and search.failure.certified)):
        proof = attempt(_PROOF * seconds, lambda: prove(statement, domain, rule), start + _PROOF_BY * seconds)
    searched_by, end = start + _DEEP_BY * seconds, start + _ALL_BY * seconds
    if proof is not None:
        if not (brief or search.failure or search.with_status("holds")):
            search.retry(min(_QUICK * seconds, _CROSS_CHECK_SECONDS), searched_by)
        return _proved(blank, proof, search)
    if search.examples and search.failure is None:
        signed = Search(statement, domain, seed=seed, sampled=bounds, signed=True)
        signed.quick(min(_SHRINK * seconds, _QUICK_SECONDS))
        search = signed if signed.failure else search
    if search.failure is None:
        search.deep(_DEEP * seconds, 20 if brief else None, searched_by)
    if witness := search.witness(_SHRINK * seconds, end):
        result = refuted(blank, witness, search)
        if brief or witness.constants:
            return result
        share = min(_HINT_SECONDS, _SHRINK * seconds)
        hint = attempt(share, lambda: find_hint(statement, domain, search, witness), end)
        return replace(result, hint=hint, profile=attempt(0.1, lambda: profile(search, witness.point), end))
    if not domain.variables and not search.examples and (settled := _settled(blank, search)):
        return settled
    share = min(_SEPARATION_SECONDS, _SHRINK * seconds)
    if not (brief or search_only) and (apart := within(share, lambda: separate(search, share), end)):
        return refuted(blank, apart, search)
    return unproved(blank, search, bounds)


def _settled(blank: Result, search: Search) -> Result | None:
    """With no variable in it, certain values are a proof."""
    for outcome in search.with_status("holds"):
        if outcome.settled and outcome.sides:
            values = f"the left side is {outcome.sides[0]} and the right side is {outcome.sides[1]}"
            evidence = [*evidence_of(outcome.remarks), values]
            return replace(blank, verdict="proved", method=outcome.method, certified=True, evidence=evidence)
    return None


def _proved(blank: Result, proof: Proof, search: Search) -> Result:
    against = [search.failure, *(outcome for outcome in search.with_status("doubtful") if outcome.settled)]
    if conflict := next(filter(None, against), None):
        reason = (
            f"a proof by {proof.method} is contradicted by the numbers{_at(conflict)}; please report this"
        )
        return replace(blank, reason=reason)
    checked = len(search.with_status("holds"))
    cross_check = (
        f"cross-checked at {point_count(checked)}"
        if checked
        else "no point could be evaluated as a cross-check"
    )
    evidence = [*evidence_of(proof.remarks), cross_check]
    return replace(blank, verdict="proved", method=proof.method, certified=True, evidence=evidence)


def refuted(blank: Result, witness: Outcome, search: Search) -> Result:
    return replace(
        blank,
        verdict="refuted",
        method=witness.method,
        certified=witness.certified,
        witness=dict(sorted((show_point(witness.point) | witness.constants).items())) | search.examples,
        sides=list(witness.sides) if witness.sides else None,
        reason=witness.reason,
        evidence=evidence_of(witness.remarks),
    )


def unproved(blank: Result, search: Search, bounds: Sequence[sp.Basic] = ()) -> Result:
    """`tested` or `undecided`, after a deep search that found no counterexample."""
    passed, unknown = search.with_status("holds"), search.with_status("unknown")
    for doubt in search.with_status("doubtful"):
        values = f" ({' against '.join(doubt.sides)})" if doubt.sides else ""
        return replace(blank, reason=f"no proof, and{_at(doubt)} {doubt.reason}{values}")
    if not search.outcomes:
        return replace(
            blank, reason="no proof, and no point that meets the conditions was found and evaluated"
        )
    if len(passed) < min(5, len(search.outcomes)) or len(passed) < len(unknown):
        share = f"{len(passed)} of {point_count(len(search.outcomes))}"
        why = f": {unknown[0].reason}" if unknown else ""
        return replace(
            blank,
            reason=f"no proof, and only {share} could be checked{why}",
        )
    digits = [outcome.digits for outcome in passed if outcome.digits]
    reason = f"no proof; no counterexample at {point_count(len(passed))}"
    reason += f", to {min(digits)} digits or more" if digits else ""
    reason += f", with {', '.join(map(to_text, bounds))}" if bounds else ""
    reason += f"; {len(unknown)} more could not be evaluated" if unknown else ""
    certified = all(outcome.certified for outcome in passed)
    return replace(blank, verdict="tested", method="search", certified=certified, reason=reason)


def evidence_of(remarks: Iterable[Remark]) -> list[str]:
    lines = []
    for remark in remarks:
        first, *rest = remark.text.split("{}")
        shown = [attempt(1, functools.partial(to_latex, part)) for part in remark.math]
        inline = [
            rf"\({text}\)" if text and len(text) <= _LONGEST_FORMULA else "(a long expression)"
            for text in shown
        ]
        lines.append(first + "".join(math + text for math, text in zip(inline, rest, strict=False)))
    return list(dict.fromkeys(lines))


def _at(outcome: Outcome) -> str:
    values = at_point(show_point(outcome.point))
    return f" at {values}" if values else ""
