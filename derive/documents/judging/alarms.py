"""A `refuted` or `suspect` result, with a witness that a person can check."""

from dataclasses import replace
from fractions import Fraction

from derive.budget import within
from derive.checking.statements import symbols_of
from derive.documents.judging.examples import with_examples
from derive.documents.judging.inquiry import Inquiry
from derive.documents.judging.trials import (
    Trial,
    outcome_at,
)
from derive.model.result import Result, Verdict
from derive.model.values import show_point
from derive.model.variables import Point
from derive.search import Outcome
from derive.search.shrinking import shrink


def alarm(blank: Result, inquiry: Inquiry, trial: Trial, doubt: str | None) -> Result:
    """With any `doubt` it is only suspect."""
    ground, best = trial.ground, [trial.failed[0]]
    if best[0].status != "fails":
        doubt = doubt or "the values are estimates, by one method only"

    def still_fails(point: Point) -> bool:
        # A witness at 0 would make the mistake look like a quibble about an edge.
        is_new_zero = any(value == Fraction(0) and best[0].point[name] != 0 for name, value in point.items())
        if is_new_zero or not ground.contains(point):
            return False
        outcome = outcome_at(ground.version.statement, point, inquiry.effort)
        is_as_good = outcome.status == "fails" and outcome.certified >= best[0].certified
        best[0] = outcome if is_as_good else best[0]
        return is_as_good

    within(inquiry.effort.unit / 2, lambda: shrink(best[0].point, still_fails))
    verdict: Verdict = "suspect" if doubt else "refuted"
    return with_witness(replace(blank, verdict=verdict, reason=doubt), trial, best[0])


def with_witness(blank: Result, trial: Trial, outcome: Outcome) -> Result:
    ground = trial.ground
    return replace(
        blank,
        method=outcome.method,
        certified=outcome.certified,
        conditions=ground.shown(),
        symbols=symbols_of(ground.domain),
        witness=show_point(outcome.point) | with_examples(ground.version.statement)[1],
        sides=list(outcome.sides) if outcome.sides else None,
    )
