"""Formulas and claims as plain data, for `derive list` and `derive show`."""

from typing import Any

from derive.catalogue.discovery import installed
from derive.catalogue.entries import claims_of, lies_under
from derive.checking.judge import describe_claim
from derive.checking.statements import conditions_of, symbols_of
from derive.errors import InputError, suggestion
from derive.model.claims import Claim, Derivation
from derive.model.formula import Formula
from derive.model.variables import exact
from derive.writing import formula_latex, to_latex, to_text


def record_of(name: str) -> dict[str, Any]:
    entries = [entry for entry in installed() if isinstance(entry, Formula | Claim)]
    claims = [claim for entry in entries for claim in claims_of(entry)]
    known = {entry.id: entry for entry in [*claims, *entries]}
    if name not in known:
        raise InputError(f"there is no formula or claim {name}{suggestion(name, known)}")
    entry = known[name]
    if isinstance(entry, Formula):
        return formula_record(entry) | {
            "claims": [claim.id for claim in claims if lies_under(claim.id, name)]
        }
    return _claim_record(entry)


def formula_record(formula: Formula) -> dict[str, Any]:
    return {
        "id": formula.id,
        "title": formula.title or None,
        "statement": formula_latex(formula),
        "parameters": [parameter.name for parameter in formula.parameters],
        "symbols": symbols_of(formula.domain),
        "conditions": conditions_of(formula.domain),
        "limits": [to_text(limit) for limit in formula.limits],
        "source": formula.source and str(formula.source),
    }


def _claim_record(claim: Claim) -> dict[str, Any]:
    parts = [describe_claim(part) for part in claims_of(claim)]
    record: dict[str, Any] = {"id": claim.id, "title": claim.title or None, "statement": parts[0].reading}
    if isinstance(claim, Derivation):
        record["statement"] = to_latex(exact(claim.start))
        record["steps"] = [
            f"{step.relation} {to_latex(exact(step.expr))} ({step.reason})" for step in claim.steps
        ]
    conditions = list(dict.fromkeys(condition for part in parts for condition in part.conditions))
    return record | {
        "symbols": parts[0].symbols,
        "conditions": conditions,
        "source": parts[0].source,
        "expected": claim.expected,
        "corrects": claim.corrects,
    }
