"""The search for a reading, a domain and definitions under which a step is true."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property, reduce
from operator import or_

from derive.documents.judging.conditions import Given, read_given, turning_points
from derive.documents.judging.definitions import Rule, customary_rules, read_rules, unfoldings
from derive.documents.judging.domains import RANGES, Ground, compatible, grounds
from derive.documents.judging.trees import names_in, nodes_in
from derive.documents.judging.trials import (
    Effort,
    Trial,
    glance_at,
    is_costly,
    separating_condition,
    try_on,
    unshared_in_effect,
)
from derive.documents.judging.versions import Version, read_versions
from derive.documents.sorting.shapes import letters, name_in
from derive.documents.steps import Step
from derive.evaluation.trees import bound_by
from derive.reading import ReadError

_MOST_NARROWINGS = 2


class Inquiry:
    """Raises ReadError if the step cannot be read.

    `trials` holds all that was tried, and `old_values` the premises, such as σ = 0, from further back.
    """

    def __init__(self, step: Step, effort: Effort) -> None:
        self.step, self.effort = step, effort
        self.trials: list[Trial] = []
        self.old_values: set[str] = set()
        self._near: dict[frozenset[object], Given] = {}
        self._far_premises: set[str] = set()
        stated = read_rules(step, [each for each in step.definitions if each.standing == "stated"])
        self.versions = [_with_all(version, stated) for version in read_versions(step)]

    @cached_property
    def usual(self) -> Version:
        """The reading in which the sides are most alike."""
        return min(self.versions, key=lambda version: bool(version.unshared))

    @cached_property
    def tied(self) -> list[str]:
        """The letters that an earlier equation constrains. An identity constrains none."""
        sides = self.usual.statement.expressions
        bound = {x.name for node in nodes_in(*sides) for x in bound_by(node)} - names_in(*sides)
        known = letters(f"{self.step.left} {self.step.right}") - bound
        for tie in self.step.ties:
            if (shared := letters(" ".join(tie)) & known) and not self.is_identity(*tie):
                return sorted(shared)
        return []

    def is_among_identities(self) -> bool:
        """Rows in the same letters may be a table of identities, and no equation being solved."""
        return bool(self.step.restated) and all(self.is_identity(*sides) for sides in self.step.restated)

    def is_identity(self, left: str, right: str) -> bool:
        try:
            versions = read_versions(Step(left=left, sign="=", right=right))
        except ReadError:
            return False
        trials = (glance_at(Ground(version, Given(), "unit"), self.effort) for version in versions[:3])
        return any(trial.passed for trial in trials)

    def support(self) -> Trial | None:
        """A trial that the step passes, on as wide a domain and with as few definitions as were found."""
        for version in self._candidates():
            if trial := self._on_some_domain(version):
                return trial
            if any(trial.is_slow for trial in self.trials):
                break
        return None

    def _candidates(self) -> Iterator[Version]:
        for version in [self.usual, *(each for each in self.versions if each is not self.usual)]:
            if not version.unshared or self._is_promising(version, or_alike=True):
                yield version
        # The rows of a solution all hold for the solution, which shows nothing.
        standings = ("cited",) if self.step.role == "solving" else ("cited", "near", "far")
        rules = read_rules(self.step, [each for each in self.step.definitions if each.standing in standings])
        is_definition = self.step.role == "definition" and name_in(self.step.left) is not None
        rules += [] if is_definition or self.step.role == "solving" else customary_rules(self.usual)
        self._far_premises = {
            rule.premise for rule in rules if rule.standing == "far" and rule.name.is_Symbol
        }
        self.old_values = {rule.premise for rule in rules if rule.standing == "far" and rule.value.is_number}
        yield from (each for each in unfoldings(self.usual, rules) if self._is_promising(each))

    def failure_behind(self, support: Trial) -> Trial | None:
        """The step failing, with like sides, before definitions from further back were put in."""
        premises = set(support.ground.version.premises)
        for trial in self.trials:
            version = trial.ground.version
            added = premises - set(version.premises)
            is_before = set(version.premises) < premises and added <= self._far_premises
            if trial.failed and is_before and version.variables and not version.unshared:
                return trial
        return None

    def without_the_text(self, version: Version) -> Iterator[Trial]:
        """Trials under the stated conditions alone, if the text beside the step adds any."""
        stated = self.stated(version)
        for ground in grounds(version, stated, RANGES) if self.near(version) != stated else ():
            yield try_on(ground, self.effort)

    def given(self, version: Version, texts: Sequence[str]) -> list[Given]:
        names = {x.name for x in version.variables}
        return [read_given(text, names, self.step.variables) for text in texts]

    def stated(self, version: Version) -> Given:
        return reduce(or_, self.given(version, self.step.stated), Given())

    def near(self, version: Version) -> Given:
        names = frozenset(version.variables)
        if names not in self._near:
            self._near[names] = compatible(self.stated(version), self.given(version, self.step.near), version)
        return self._near[names]

    def _settings(self, version: Version) -> list[Given]:
        """What earlier text says may no longer apply, so the step is also tried without it."""
        near, far = self.near(version), self.given(version, self.step.far)
        return list(
            dict.fromkeys([compatible(near, far, version), compatible(near, far[::-1], version), near])
        )

    def _ranges(self, version: Version) -> Sequence[str]:
        if version.statement.relation != "=":
            # Any inequality is true somewhere, so little may be guessed for one.
            is_claim = self.step.role == "step" or (self.step.role == "alone" and not version.unshared)
            return RANGES[: 2 if is_claim else 1]
        return RANGES[is_costly(version.statement) :]

    def _on_some_domain(self, version: Version) -> Trial | None:
        ranges = self._ranges(version)
        if ranges[0] == "real" and self.step.far:
            widest = self._try(Ground(version, self.near(version), "real"))
            if widest.is_passed and not widest.idle:
                return widest
        partial: list[Trial] = []
        for given in self._settings(version):
            for trial in self._trials(version, given):
                if trial.is_passed and not trial.idle:
                    return trial
                partial += [trial] if trial.is_passed else []
                if trial.is_slow:
                    break
            if partial:
                break
        return next(iter(partial), None)

    def _trials(self, version: Version, given: Given) -> Iterator[Trial]:
        for ground in grounds(version, given, self._ranges(version)):
            trial = self._try(ground)
            yield trial
            for _ in range(_MOST_NARROWINGS if ground.ranges == "positive" or given.settled else 0):
                if (narrower := self._narrower(trial)) is None:
                    break
                trial = self._try(narrower)
                yield trial

    def _narrower(self, trial: Trial) -> Ground | None:
        """The part of the domain where an integral converges, or on one side of a kink."""
        ground = trial.ground
        if ground.version.statement.relation != "=":
            return None
        if trial.failed and has_kinks(ground.version):
            trial = self._try(ground, to_the_end=True)
        condition = separating_condition(trial) if trial.failed or trial.idle else None
        if condition is None or (trial.failed and _is_settled(names_in(condition), ground.given)):
            return None
        return ground.narrowed(condition)

    def _is_promising(self, version: Version, or_alike: bool = False) -> bool:
        """Whether it holds at the first point with values, or is so near that it might raise an alarm."""
        if is_costly(version.statement) and any("#" in term or "\\" in term for term in version.unshared):
            return False
        for ground in grounds(version, self.near(version), RANGES[1:3] + RANGES[:1]):
            trial = glance_at(ground, self.effort)
            self.trials.append(trial)
            if trial.passed or trial.failed:
                allowed = self.step.role == "step" and "#" not in "".join(version.unshared)
                return bool(trial.passed) or (or_alike and len(unshared_in_effect(trial)) <= allowed)
        return or_alike and self.step.role == "step"

    def _try(self, ground: Ground, to_the_end: bool = False) -> Trial:
        self.trials.append(try_on(ground, self.effort, to_the_end=to_the_end))
        return self.trials[-1]


def has_kinks(version: Version) -> bool:
    sides = version.statement.expressions
    return bool(turning_points(sides, names_in(*sides), kinks_only=True))


def _is_settled(names: set[str], given: Given) -> bool:
    """Whether the document has said what range a name has, or how several stand to each other."""
    return any(names_in(each) == names for each in given.conditions) or (
        len(names) == 1 and names <= given.settled
    )


def _with_all(version: Version, rules: Sequence[Rule]) -> Version:
    """One definition may use another, in any order."""
    for _ in rules:
        for rule in rules:
            version = rule.applied(version)
    return replace(version, premises=tuple(dict.fromkeys(version.premises)))
