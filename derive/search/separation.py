"""Sides that agree to every digit computed may still be proved to differ, as tanh 10⁵ and 1 do."""

import functools
from dataclasses import replace

from derive.budget import attempt
from derive.model.statements import Comparison, Relation
from derive.proving import prove
from derive.search.hunt import Search
from derive.search.outcome import Outcome

_CONTRARIES: dict[Relation, tuple[Relation, ...]] = {"=": ("<", ">"), "<=": (">",), ">=": ("<",)}


def separate(search: Search, seconds: float) -> Outcome | None:
    """A failure at a point that was seen, by a proof of the contrary on the whole domain."""
    statement, domain = search.examiner.statement, search.examiner.domain
    close = next((seen for seen in search.with_status("holds") if seen.certified and seen.digits), None)
    if not isinstance(statement, Comparison) or not close or any(seen.settled for seen in search.outcomes):
        return None
    for relation in _CONTRARIES.get(statement.relation, ()):
        if proof := attempt(
            seconds / 2, functools.partial(prove, replace(statement, relation=relation), domain)
        ):
            word = "less" if relation == "<" else "greater"
            reason = f"the left side is proved {word}, though the sides agree to {close.digits} digits"
            return Outcome(close.point, "fails", proof.method, True, reason=reason, remarks=proof.remarks)
    return None
