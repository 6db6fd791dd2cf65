"""Trying a step at some points of one domain."""

import itertools
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache

import sympy as sp
from sympy.core.function import AppliedUndef

from derive.documents.judging.conditions import is_unstated_end, turning_points
from derive.documents.judging.domains import Ground
from derive.documents.judging.examples import with_examples
from derive.documents.judging.trees import names_in, nodes_in, variables_in
from derive.evaluation import Undefined, Unevaluable, enclose, holds
from derive.model.domain import Domain
from derive.model.statements import Comparison
from derive.model.variables import Point
from derive.proving.trees import INFINITIES, RANGED, relation
from derive.search import Outcome
from derive.search.examiner import OUT_OF_TIME, Examiner

DIGITS = 15

_POINTS, _COSTLY_POINTS = 10, 4


@dataclass(frozen=True)
class Effort:
    """`unit` is the processor time that a proof may take. All other slices are in proportion to it."""

    unit: float
    seed: int


@dataclass
class Trial:
    """What was seen. `idle` are the points at which a side has no value, or none that could be had."""

    ground: Ground
    passed: list[Outcome] = field(default_factory=list)
    failed: list[Outcome] = field(default_factory=list)
    idle: list[Outcome] = field(default_factory=list)

    def add(self, outcome: Outcome) -> None:
        is_failure = outcome.status == "fails" or (outcome.status == "doubtful" and outcome.sides is not None)
        (self.passed if outcome.status == "holds" else self.failed if is_failure else self.idle).append(
            outcome
        )

    @property
    def is_passed(self) -> bool:
        is_all = not self.idle and bool(self.passed)
        return not self.failed and (is_all or len(self.passed) >= 3)

    @property
    def is_slow(self) -> bool:
        return sum(outcome.reason == OUT_OF_TIME for outcome in self.idle) >= 2


@lru_cache(maxsize=64)
def examiner_for(statement: Comparison) -> Examiner:
    definite, _ = with_examples(statement)
    return Examiner(definite, Domain(tuple(variables_in(*definite.expressions))))


def outcome_at(statement: Comparison, point: Point, effort: Effort, argue: bool = False) -> Outcome:
    examiner = examiner_for(statement)
    if argue and _is_nested(statement):
        outcome = examiner.by_argument(Outcome(point, "unknown"), DIGITS, effort.unit)
        return outcome if outcome.status != "unknown" else examiner.by_numbers(point, DIGITS, effort.unit)
    outcome = examiner.by_numbers(point, DIGITS, effort.unit / 2)
    is_open = outcome.status in ("unknown", "doubtful") or (
        outcome.status == "fails" and not outcome.certified
    )
    if argue and is_open and examiner.has_operators and "diverges" not in (outcome.reason or ""):
        return examiner.by_argument(outcome, DIGITS, effort.unit)
    return outcome


def try_on(ground: Ground, effort: Effort, *, to_the_end: bool = False) -> Trial:
    """Stops at the first point that fails, unless `to_the_end`."""
    trial, statement = Trial(ground), ground.version.statement
    wanted = _COSTLY_POINTS if is_costly(statement) else _POINTS * (1 if statement.relation == "=" else 3)
    for point in itertools.islice(ground.points(effort.seed), 3 * wanted):
        trial.add(
            outcome_at(
                statement, point, effort, argue=not trial.idle and not ground.version.has(AppliedUndef)
            )
        )
        is_hopeless = trial.is_slow or (len(trial.idle) > wanted and not trial.passed)
        if (
            len(trial.passed) + len(trial.failed) >= wanted
            or is_hopeless
            or (trial.failed and not to_the_end)
        ):
            break
    return trial


def glance_at(ground: Ground, effort: Effort) -> Trial:
    """Stops at the first point that gives both sides a value."""
    trial = Trial(ground)
    for point in itertools.islice(ground.points(effort.seed), 2):
        trial.add(outcome_at(ground.version.statement, point, effort))
        if trial.passed or trial.failed:
            break
    return trial


def is_costly(statement: Comparison) -> bool:
    return any(map(_is_endless, nodes_in(*statement.expressions)))


def _is_nested(statement: Comparison) -> bool:
    """Numbers are slow for a series under an integral, where a closed form is often quick."""
    outer = filter(_is_endless, nodes_in(*statement.expressions))
    return any(_is_endless(inner) for node in outer for inner in nodes_in(node.args[0]))


def _is_endless(node: sp.Basic) -> bool:
    is_series = isinstance(node, RANGED) and node.limits[0].has(*INFINITIES)
    return is_series or isinstance(node, sp.Integral | sp.Limit)


def separating_condition(trial: Trial) -> sp.Basic | None:
    """A sign that the points which passed have, and that rules out the most of the others."""
    others, statement = trial.failed or trial.idle, trial.ground.version.statement
    parts = turning_points(statement.expressions, names_in(*statement.expressions), bool(trial.failed))
    candidates = [
        condition for part in parts[:30] for condition in (relation(0, "<", part), relation(part, "<", 0))
    ]
    possible = [each for each in candidates if all(holds(each, outcome.point) for outcome in trial.passed)]
    counts = {each: sum(holds(each, outcome.point) is False for outcome in others) for each in possible}
    best = max(counts, key=counts.__getitem__, default=None)
    return best if best is not None and trial.passed and counts[best] else None


def unshared_in_effect(trial: Trial) -> list[str]:
    """The terms of one side only, apart from variables that cancel out there."""
    version, point = trial.ground.version, trial.failed[0].point
    sides = examiner_for(version.statement).statement.expressions
    found = []
    for name in sorted(version.unshared):
        side, value = sides[name in version.terms[1]], point.get(name)
        if not isinstance(value, Fraction) or is_unstated_end(name):
            found.append(name)
            continue
        steps = (1, -1, 2) if value.denominator == 1 else (value / 23, -value / 29)
        moved = ({**point, name: value + step} for step in steps)
        here = value_at(side, point)
        others = [other for each in moved if (other := value_at(side, each)) is not None]
        if (
            here is None
            or not others
            or any(abs(other - here) > 1e-9 * abs(here) + 1e-18 for other in others)
        ):
            found.append(name)
    return found


def is_finite_at(side: sp.Expr, point: Point, effort: Effort) -> bool:
    """True only if the side is seen to have a value."""
    statement = Comparison(side, "=", sp.S.Zero)
    return outcome_at(statement, point, effort, argue=True).status in ("holds", "fails")


def value_at(expr: sp.Expr, point: Point) -> float | None:
    try:
        ball = enclose(expr, point, 80).ball
    except (Undefined, Unevaluable):
        return None
    return float(ball) if ball.is_finite() and abs(ball) < 1e300 else None
