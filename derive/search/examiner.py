"""Decides, as far as can be, whether a statement holds at one point."""

import dataclasses
from fractions import Fraction
from typing import Literal

import sympy as sp

from derive.budget import attempt, within
from derive.evaluation import Divergent, enclose
from derive.evaluation.trees import infinity
from derive.evaluation.value import Undefined, Unevaluable, Value
from derive.model.domain import Domain
from derive.model.statements import Asymptotic, Comparison, Rounding, Statement, map_sides
from derive.model.substitution import substitute
from derive.model.variables import Point
from derive.proving import Context, disprove, prove, reduce
from derive.search.approach import as_approach, watch
from derive.search.outcome import Outcome
from derive.search.scales import has_one_scale
from derive.search.weighing import allows, show, weigh, weigh_rounding

FIRST_BITS = 80
ROUGH_DIGITS, _ROUGH_BITS = 6, 40
OUT_OF_TIME = "the evaluation ran out of time"
_OPERATORS = (sp.Sum, sp.Product, sp.Integral, sp.Limit, sp.Derivative, sp.Subs)
# SymPy computes powers and factorials of exact numbers in full, so it is given only modest ones.
_MODEST = 10**4


class Examiner:
    def __init__(self, statement: Statement, domain: Domain) -> None:
        self.statement, self.domain = statement, domain
        self.approach = as_approach(statement)
        self.has_operators = self.approach is not None or any(
            expr.has(*_OPERATORS) for expr in statement.expressions
        )

    def by_numbers(self, point: Point, digits: int, seconds: float) -> Outcome:
        """Evaluates the statement as written. This shares no code with the proof methods."""
        if self.approach is not None:
            approach = self.approach
            return within(seconds, lambda: watch(approach, point)) or _out_of_time(point)
        outcome = evaluate_at(self.statement, point, digits, seconds)
        if outcome.status == "fails" and not outcome.certified and not has_one_scale(self.statement, point):
            reason = "estimates of the sides differ, but at these scales they can miss a narrow or far peak"
            return Outcome(point, "unknown" if point else "doubtful", sides=outcome.sides, reason=reason)
        return outcome

    def by_argument(self, seen: Outcome, digits: int, seconds: float) -> Outcome:
        """Improves on what the numbers showed, with closed forms and proofs at this one point."""
        point = seen.point
        if not all(_is_modest(value) for value in point.values()):
            return seen
        argued = attempt(seconds, lambda: self._argue(seen, digits, seconds))
        if argued is None or argued.status == "unknown":
            return seen
        if seen.status == "holds" and argued.status != "holds" and self._withstands(seen, argued, seconds):
            return Outcome(point, "doubtful", reason="an argument and the numbers disagree here")
        return argued

    def _withstands(self, seen: Outcome, argued: Outcome, seconds: float) -> bool:
        """Whether the numbers that supported the statement are good enough to contradict the argument."""
        if (approach := self.approach) is None:
            return not _sharper(argued, seen)
        closer = within(seconds, lambda: watch(approach, seen.point, far=True))
        return closer is not None and closer.status == "holds" and not _sharper(argued, seen)

    def _argue(self, seen: Outcome, digits: int, seconds: float) -> Outcome | None:
        point = seen.point
        values = {variable: point[variable.name] for variable in self.domain.variables}
        local = map_sides(self.statement, lambda side: substitute(side, values))
        if isinstance(local, Asymptotic):
            return _disproved(local, point, "fails") or _proved(local, point)
        rewrites = {side: reduce(side, Context(Domain())) for side in local.expressions}
        reduced = map_sides(local, lambda side: rewrites[side].expr)
        remarks = tuple(remark for rewrite in rewrites.values() for remark in rewrite.proof.remarks)
        if not any(
            side.has(sp.Limit, sp.oo, -sp.oo) and not side.has(*_OPERATORS[:3])
            for side in reduced.expressions
        ):
            outcome = evaluate_at(reduced, point, digits, seconds)
            if outcome.status == "doubtful" and isinstance(reduced, Comparison) and outcome.sides is None:
                return _tie(reduced, point) or outcome
            if outcome.status in ("holds", "fails") and outcome.certified:
                method = "closed form" if remarks else outcome.method
                return dataclasses.replace(outcome, method=method, remarks=remarks)
        if isinstance(local, Rounding):
            local = Comparison(local.value, "=", sp.Rational(local.printed))
        return _disproved(local, point, "undefined") or _against_infinity(reduced, point)


def evaluate_at(statement: Statement, point: Point, digits: int, seconds: float) -> Outcome:
    """Raises the precision until the sides part, or agree to `digits`, or time is up."""
    best = [_out_of_time(point)]

    def climb() -> None:
        bits = FIRST_BITS if digits > ROUGH_DIGITS else _ROUGH_BITS
        while True:
            outcome = _at_precision(statement, point, bits)
            if outcome.status != "unknown" or best[0].status == "unknown":
                best[0] = outcome
            if _is_final(outcome, digits) or bits > max(16 * digits, 1500):
                return
            bits *= 4

    within(seconds, climb)
    return best[0]


def _is_final(outcome: Outcome, digits: int) -> bool:
    if outcome.status == "holds":
        return outcome.settled or not outcome.certified or (outcome.digits or 0) >= digits
    if outcome.status == "doubtful":
        return outcome.sides is not None
    return outcome.status != "unknown" or outcome.method == "unevaluable"


def _at_precision(statement: Statement, point: Point, bits: int) -> Outcome:
    if isinstance(statement, Comparison) and any(map(infinity, statement.expressions)):
        return _beside_infinity(statement, point, bits)
    values: list[Value | Exception] = []
    for side in statement.expressions:
        try:
            values.append(enclose(side, point, bits))
        except (Undefined, Divergent) as error:
            values.append(error)
        except Unevaluable as error:
            return Outcome(point, "unknown", "unevaluable", reason=str(error))
    numbers = [value for value in values if isinstance(value, Value)]
    # Writers do equate or compare sides that diverge to ∞. The proof methods tell those cases apart.
    against_number = isinstance(statement, Rounding) or (
        numbers and getattr(statement, "relation", "") == "="
    )
    if any(isinstance(value, Divergent) for value in values) and not against_number:
        return Outcome(point, "unknown", "unevaluable", reason="a side diverges")
    if len(numbers) < len(values):
        return _undefined(point, values)
    if isinstance(statement, Rounding):
        return weigh_rounding(point, numbers[0], statement, bits)
    assert isinstance(statement, Comparison)
    return weigh(point, numbers[0], statement.relation, numbers[1], bits)


def _beside_infinity(statement: Comparison, point: Point, bits: int) -> Outcome:
    """Numbers can show only that the other side is finite."""
    left, right = map(infinity, statement.expressions)
    try:
        value = enclose(statement.right if left else statement.left, point, bits)
    except (Undefined, Unevaluable) as error:
        return Outcome(point, "unknown", "unevaluable", reason=str(error))
    if not value.ball.is_finite():
        return Outcome(point, "unknown", reason="the enclosure is not finite")
    end = "inf" if left + right > 0 else "-inf"
    sides = (end, show(value)) if left else (show(value), end)
    if allows(statement.relation, left - right):
        method = "enclosure" if value.certified else "two numeric methods"
        return Outcome(point, "holds", method, value.certified, settled=value.certified, sides=sides)
    if value.certified:
        return Outcome(point, "fails", "enclosure", True, sides=sides)
    return Outcome(point, "unknown", "unevaluable", reason="only an estimate says that the side is finite")


def _undefined(point: Point, values: list[Value | Exception]) -> Outcome:
    errors = [
        (name, value)
        for name, value in zip(("left", "right"), values, strict=False)
        if isinstance(value, Exception)
    ]
    subject = "both sides are" if len(errors) == 2 else f"the {errors[0][0]} side is"
    shown = [
        "undefined" if isinstance(value, Exception) else show(value) if value.ball.is_finite() else "unknown"
        for value in values
    ]
    sides = (shown[0], shown[1]) if len(shown) == 2 else None
    return Outcome(
        point, "undefined", "exact", True, sides=sides, reason=f"{subject} undefined: {errors[0][1]}"
    )


def _disproved(local: Statement, point: Point, status: Literal["fails", "undefined"]) -> Outcome | None:
    disproof = disprove(local, Domain())
    if disproof is None:
        return None
    proof = disproof.proof
    return Outcome(point, status, proof.method, True, reason=disproof.reason, remarks=proof.remarks)


def _proved(local: Asymptotic, point: Point) -> Outcome | None:
    proof = prove(local, Domain())
    return None if proof is None else Outcome(point, "holds", proof.method, True)


def _tie(local: Comparison, point: Point) -> Outcome | None:
    """Sides that no precision parts break a strict relation only if they are proved equal."""
    proof = prove(Comparison(local.left, "=", local.right), Domain())
    if proof is None or allows(local.relation, 0):
        return None
    return Outcome(point, "fails", proof.method, True, reason="the sides are equal", remarks=proof.remarks)


def _against_infinity(reduced: Statement, point: Point) -> Outcome | None:
    """An equation with ±∞ on one side fails if the other is finite, or the opposite infinity."""
    if not isinstance(reduced, Comparison) or reduced.relation != "=":
        return None
    infinite = [side in (sp.oo, -sp.oo) for side in reduced.expressions]
    if not any(infinite) or reduced.left == reduced.right:
        return None
    shown = []
    for side, is_infinite in zip(reduced.expressions, infinite, strict=True):
        try:
            value = None if is_infinite else enclose(side, {}, FIRST_BITS)
        except (Undefined, Unevaluable):
            return None
        if value is not None and not (value.certified and value.ball.is_finite()):
            return None
        shown.append(show(value) if value else "inf" if side == sp.oo else "-inf")
    return Outcome(point, "fails", "closed form", True, sides=(shown[0], shown[1]))


def _sharper(argued: Outcome, seen: Outcome) -> bool:
    """Whether a closed form parts the sides only beyond the digits to which they were seen to agree."""
    if argued.status != "fails" or argued.sides is None or seen.settled:
        return False
    try:
        left, right = (Fraction(side) for side in argued.sides)
    except ValueError:
        return False
    return abs(left - right) * 10 ** max((seen.digits or 12) - 4, 0) <= max(abs(left), abs(right), 1)


def _is_modest(value: Fraction | tuple[Fraction, ...]) -> bool:
    entries = value if isinstance(value, tuple) else (value,)
    return all(abs(entry) <= _MODEST and entry.denominator <= _MODEST**2 for entry in entries)


def _out_of_time(point: Point) -> Outcome:
    return Outcome(point, "unknown", reason=OUT_OF_TIME)
