"""The search itself: a quick pass before any proof is tried, and a deep one where none is found."""

import dataclasses
import itertools
import math
import random
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from typing import TypeVar

import sympy as sp

from derive.budget import attempt, within
from derive.model.domain import Domain
from derive.model.statements import Statement, sides_of
from derive.model.variables import Point
from derive.search.descent import descend
from derive.search.examiner import OUT_OF_TIME, ROUGH_DIGITS, Examiner
from derive.search.outcome import Outcome
from derive.search.places import exact_places, pinned
from derive.search.points import sample_points
from derive.search.region import Region
from derive.search.shrinking import shrink
from derive.search.unknowns import with_examples

T = TypeVar("T")

_QUICK_DIGITS = 15
_DEEP_DIGITS = 70
_DEEPEST_DIGITS = 5000
_SECONDS_A_POINT = 1.0
_QUICK_PACE, _DEEP_PACE = 0.1, 2.0
_WHOLE_NUMBERS = (*range(42), 50, 64, 81, 100, 128, 210, 256, 341, 561, 1000, *range(-1, -9, -1))
_MORE_WHOLE_NUMBERS = range(42, 1200)
_DECADES = (2, 3, 4, 5, 6, 7, 8, 10, 12, 16, 24, 50, 100, 300, 1000)
_MOST_PLACES = 12
_FEW = 20
_SECONDS_A_SWEEP = 0.25


class Search:
    """Looks for a point of the domain at which the statement fails.

    `landmarks` are visited first. The other points also meet `sampled`, which bounds the work.
    With `where_defined`, points at which a side is undefined do not count against it.
    `outcomes` holds all that was seen, and `examples` what stood in for unknown functions:
    positive ones, unless `signed`.
    Each pass has `seconds` of processor time, and may be told `by` what time of the clock to end.
    """

    def __init__(
        self,
        statement: Statement,
        domain: Domain,
        *,
        seed: int | str = 0,
        landmarks: Sequence[Point] = (),
        sampled: Sequence[sp.Basic] = (),
        where_defined: bool = False,
        signed: bool = False,
    ) -> None:
        statement, self.examples = with_examples(statement, signed)
        self._domain = domain.restricted(*sampled)
        self.region = Region(self._domain, sides_of(statement).values())
        self.examiner = Examiner(statement, domain)
        self._where_defined = where_defined or bool(self.examples)
        self._landmarks = Region(domain).among(landmarks)
        self._points = sample_points(self.region, random.Random(seed))
        self._seen: dict[tuple[object, ...], Outcome] = {}

    @property
    def outcomes(self) -> list[Outcome]:
        return list(self._seen.values())

    def with_status(self, status: str) -> list[Outcome]:
        return [outcome for outcome in self._seen.values() if outcome.status == status]

    @property
    def failure(self) -> Outcome | None:
        """The most telling failure so far: a certified difference first, an undefined side last."""
        failures = self.with_status("fails") + ([] if self._where_defined else self.with_status("undefined"))
        return min(failures, key=lambda outcome: not outcome.certified, default=None)

    def quick(self, seconds: float, points: int | None = None) -> None:
        """A few points, by numbers alone: it refutes most false claims and cross-checks a proof."""
        count = points or (3 if self.examiner.approach else 8 if self.examiner.has_operators else 24)
        each = seconds / 2 if self.region.variables else seconds * 0.9
        drawn = self._paced(itertools.islice(self._points, count), _QUICK_PACE, enough=2)
        looks = (self._look(point, _QUICK_DIGITS, each) for point in itertools.chain(self._landmarks, drawn))
        within(seconds, lambda: self._until_failure(looks))

    def deep(self, seconds: float, points: int | None = None, by: float = math.inf) -> None:
        """More points and digits, and arguments at the points where numbers do not suffice."""
        count = points or (24 if self.examiner.approach else 80 if self.examiner.has_operators else 300)
        each = max(_SECONDS_A_POINT, seconds / 10) if self.region.variables else seconds / 2
        outcomes = self._paced(self._deep_outcomes(count, each), _DEEP_PACE, enough=20)
        within(seconds, lambda: self._until_failure(outcomes), by)

    def retry(self, seconds: float, by: float = math.inf) -> None:
        """One point at greater length, where the quick pass had time for none."""
        slow = [outcome.point for outcome in self.outcomes if outcome.reason == OUT_OF_TIME]
        if slow:
            within(seconds, lambda: self._look(slow[0], ROUGH_DIGITS, seconds * 0.95), by)

    def witness(self, seconds: float, by: float = math.inf) -> Outcome | None:
        """The failure, shrunk."""
        if (found := self.failure) is None or found.constants:
            return found
        argued = (
            None if found.certified else within(math.inf, lambda: self._argue(found, _SECONDS_A_POINT), by)
        )
        best = [argued or found]
        if best[0].status not in ("fails", "undefined"):
            return self.witness(seconds, by)

        def still_fails(point: Point) -> bool:
            if not self.region.contains(point):
                return False
            outcome = self._examine(point, _QUICK_DIGITS, _SECONDS_A_POINT / 2)
            if outcome.status == "holds" and len(max(found.sides or ("",), key=len)) > _QUICK_DIGITS:
                outcome = self._examine(point, _DEEP_DIGITS, _SECONDS_A_POINT / 2)
            alike = outcome.status == best[0].status and outcome.certified >= best[0].certified
            best[0] = outcome if alike else best[0]
            return alike

        within(seconds, lambda: shrink(best[0].point, still_fails), by)
        return best[0]

    def _paced(self, items: Iterable[T], seconds: float, enough: int) -> Iterator[T]:
        """Stops early where points are costly, once enough of them have been seen to hold."""
        start = time.process_time()
        for item in items:
            yield item
            if time.process_time() - start > seconds and len(self.with_status("holds")) >= enough:
                return

    def _until_failure(self, outcomes: Iterable[Outcome | None]) -> None:
        # A side that is undefined at an edge may hide a plain error, which is worth a few more points.
        grace = 10
        for outcome in outcomes:
            failure = self.failure if outcome is None or outcome.status != "holds" or grace < 10 else None
            grace -= failure is not None
            if failure is not None and (failure.status == "fails" or grace == 0):
                return

    def _deep_outcomes(self, count: int, each: float) -> Iterator[Outcome | None]:
        early = self.outcomes
        for outcome in sorted(early, key=lambda outcome: outcome.status == "holds")[:6]:
            if not outcome.certified:
                outcome = self._argue(outcome, each)
            if outcome.reason == OUT_OF_TIME and not outcome.point:
                outcome = self._look(outcome.point, _QUICK_DIGITS, each)
            yield outcome
        yield attempt(min(each, _SECONDS_A_POINT), lambda: self._visit_places(each))
        for number, point in enumerate(itertools.islice(self._points, count)):
            if number == 16:
                yield from (
                    self._examine(whole, _QUICK_DIGITS, each) for whole in self._sweep(_whole_numbers)
                )
                yield from (self._look(old.point, _DEEP_DIGITS, each) for old in early[:3] if old.certified)
                if count > _FEW:
                    yield self._briefly(self._sweep(_far_numbers))
                    yield self._briefly(self._sweep(_more_whole_numbers))
            yield self._examine(point, _QUICK_DIGITS if self.examiner.has_operators else _DEEP_DIGITS, each)
        for old in early[:2]:
            if old.certified and not old.settled:
                yield self._look(old.point, _DEEPEST_DIGITS, min(each, 0.3) if old.point else each)
        yield from self._descents(each)

    def _descents(self, each: float) -> Iterator[None]:
        """The relative room says nothing where one side is 0, and the absolute room little far out."""
        roomy = [(seen, seen.margins) for seen in self.outcomes if seen.margins and not seen.constants]
        starts = [(min(roomy, key=lambda pair: pair[1][kind])[0], kind) for kind in (0, 1) if roomy]
        starts += [(seen, kind) for seen, _ in roomy[:5] for kind in (0, 1)]
        attempts = 15 if self.examiner.has_operators else 120
        for start, kind in starts:
            descend(start, self.region, lambda point: self._look(point, _QUICK_DIGITS, each), attempts, kind)
            yield None

    def _sweep(self, values: Callable[[sp.Symbol], Iterable[int | Fraction]]) -> Iterator[Point]:
        """Each variable in turn through its values, from a point at which the statement holds."""
        for base in self._bases():
            for variable in self.region.variables:
                for number in values(variable):
                    if self.region.contains(point := {**base, variable.name: Fraction(number)}):
                        yield point

    def _bases(self) -> list[Point]:
        return [seen.point for seen in self.with_status("holds") if not seen.constants][:1]

    def _briefly(self, points: Iterable[Point]) -> Outcome | None:
        """The first failure, in the time allowed. A point beyond the evaluator's reach is not counted."""
        seen = (self.examiner.by_numbers(point, _QUICK_DIGITS, _SECONDS_A_SWEEP / 4) for point in points)
        certain = (self._record(outcome) for outcome in seen if outcome.certified)
        return within(_SECONDS_A_SWEEP, lambda: next((one for one in certain if one.status != "holds"), None))

    def _visit_places(self, each: float) -> Outcome | None:
        """The first failure with one variable exactly at an end, pole or tie."""
        statement = self.examiner.statement
        for base, x in itertools.product(self._bases(), self.region.variables):
            if not all(isinstance(value, Fraction) for value in base.values()):
                return None
            rest = {name: value for name, value in base.items() if name != x.name}
            for place in itertools.islice(exact_places(statement, self._domain, x, rest), _MOST_PLACES):
                if place.is_Rational:
                    self._examine({**base, x.name: Fraction(place.p, place.q)}, _QUICK_DIGITS, each / 4)
                elif not self._where_defined:
                    self._examine_irrational(x, place, rest)
                if self.failure:
                    return self.failure
        return None

    def _examine_irrational(self, x: sp.Symbol, place: sp.Expr, rest: Point) -> None:
        others = Domain(tuple(other for other in self.region.variables if other != x))
        examiner = Examiner(pinned(self.examiner.statement, x, place), others)
        seen = examiner.by_numbers(rest, _QUICK_DIGITS, _SECONDS_A_SWEEP / 2)
        seen = seen if seen.certified else examiner.by_argument(seen, _QUICK_DIGITS, _SECONDS_A_SWEEP)
        # Where both sides have a pole, as with tan x, writers leave the place out without saying so.
        has_no_value = seen.sides is not None and set(seen.sides) <= {"undefined", "unknown"}
        if seen.certified and seen.status != "holds" and not has_no_value:
            shown = "exp(1)" if place == sp.E else str(place).replace("**", "^")
            self._record(dataclasses.replace(seen, constants={x.name: shown}))

    def _examine(self, point: Point, digits: int, seconds: float) -> Outcome:
        outcome = self._look(point, digits, seconds)
        if outcome.certified or (outcome.status == "holds" and not self.examiner.approach):
            return outcome
        return self._argue(outcome, seconds)

    def _look(self, point: Point, digits: int, seconds: float) -> Outcome:
        return self._record(self.examiner.by_numbers(point, digits, seconds))

    def _argue(self, seen: Outcome, seconds: float) -> Outcome:
        if not self.examiner.has_operators and seen.status != "doubtful":
            return seen
        return self._record(self.examiner.by_argument(seen, _DEEP_DIGITS, seconds))

    def _record(self, outcome: Outcome) -> Outcome:
        key = (*sorted(outcome.point.items()), *outcome.constants.items())
        if outcome.status != "unknown" or key not in self._seen:
            self._seen[key] = outcome
        return outcome


def _whole_numbers(variable: sp.Symbol) -> Iterable[int]:
    """The small values, where patterns break."""
    return _WHOLE_NUMBERS if variable.is_integer else ()


def _more_whole_numbers(variable: sp.Symbol) -> Iterable[int]:
    return _MORE_WHOLE_NUMBERS if variable.is_integer else ()


def _far_numbers(variable: sp.Symbol) -> Iterable[Fraction]:
    powers = (1,) if variable.is_integer else (1, -1)
    return (sign * Fraction(10) ** (power * n) for n in _DECADES for power in powers for sign in (1, -1))
