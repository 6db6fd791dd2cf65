"""Lets Hypothesis steer toward a function's largest error."""

import contextlib
import math
import random
import time
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from typing import Any

import sympy as sp

from derive.auditing.accuracy import assess, show_floats, true_value
from derive.auditing.calls import Answer
from derive.auditing.drawing import draw_point
from derive.auditing.findings import Audit, Finding
from derive.budget import within
from derive.model.formula import Formula
from derive.model.values import read_point
from derive.model.variables import Number, Point
from derive.search import Region
from derive.search.shrinking import shrink

# However slow the points are, a pass rests on no fewer.
_LEAST_POINTS = 30


class _Enough(BaseException):
    """Ends the hunt. Hypothesis would take an `Exception` for a failure and replay it."""


def hunt(
    formula: Formula,
    call: Callable[[Point], Answer],
    *,
    rtol: float,
    seed: int,
    examples: int,
    narrowed: Sequence[sp.Basic] = (),
    stop_early: bool = False,
    seconds: float = math.inf,
) -> Audit:
    """`narrowed` conditions replace the formula's own bounds on work for the parameters that they mention."""
    allowed = formula.domain.restricted(*formula.limits, *narrowed)
    chosen = set().union(*(condition.free_symbols for condition in narrowed))
    sampled = [bound for bound in formula.sampled if not bound.free_symbols & chosen]
    everywhere = Region(allowed)
    seen: dict[tuple[Number, ...], tuple[Point, Finding]] = {}
    deadline = time.monotonic() + seconds

    def examine(point: Point, by: float = math.inf) -> Finding:
        """A point not judged by the time `by` does not count. The function itself is never cut short."""
        key = tuple(point[parameter.name] for parameter in formula.parameters)
        if key not in seen:
            finding = None
            if (want := within(math.inf, lambda: true_value(formula.expr, point), by)) is not None:
                got = call(point)
                finding = within(math.inf, lambda: assess(formula, point, want, got, rtol), by)
            if finding is None:
                finding = Finding(show_floats(formula, point), "", "", None, "uncertified")
                if time.monotonic() > by:
                    return finding
            seen[key] = point, finding
        return seen[key][1]

    def may_end() -> bool:
        return len(seen) >= _LEAST_POINTS or any(finding.status == "wrong" for _, finding in seen.values())

    def score(point: Point) -> float:
        finding = examine(point)
        is_late = time.monotonic() > deadline
        if (stop_early and finding.status == "wrong") or (is_late and may_end()):
            raise _Enough
        if finding.status not in ("accurate", "wrong"):
            return -20.0
        return math.log10(max(1.0 if finding.relative_error is None else finding.relative_error, 1e-20))

    with contextlib.suppress(_Enough):
        for landmark in everywhere.among(map(read_point, formula.landmarks)):
            score(_as_floats(landmark, formula))
        region, rng = Region(allowed.restricted(*sampled), [formula.expr]), random.Random(seed)
        # Hypothesis stays close to points that it has tried, so half of them are drawn independently.
        for _ in range(examples // 2):
            if (point := draw_point(region, rng.randint)) is not None:
                score(point)
        _steer(region, score, seed, examples // 2)
    failures = [point for point, finding in seen.values() if finding.status == "wrong"]
    if not failures:
        return Audit(formula.id, rtol, [finding for _, finding in seen.values()])
    deadline = max(deadline, time.monotonic()) + seconds / 3

    def still_fails(point: Point) -> bool:
        if time.monotonic() > deadline or not everywhere.contains(point):
            return False
        return examine(_as_floats(point, formula), deadline).status == "wrong"

    shrunk = examine(_as_floats(shrink(failures[0], still_fails), formula))
    return Audit(formula.id, rtol, [finding for _, finding in seen.values()], shrunk)


def _steer(region: Region, score: Callable[[Point], float], seed: int, examples: int) -> None:
    import hypothesis
    from hypothesis import strategies

    @hypothesis.seed(seed)
    @hypothesis.settings(
        hypothesis.settings.get_profile("default"),
        max_examples=examples,
        database=None,
        deadline=None,
        derandomize=False,
        phases=[hypothesis.Phase.generate, hypothesis.Phase.target],
        suppress_health_check=list(hypothesis.HealthCheck),
        verbosity=hypothesis.Verbosity.quiet,
    )
    @hypothesis.given(strategies.data())
    def steer(data: strategies.DataObject) -> None:
        point = draw_point(region, lambda low, high: data.draw(strategies.integers(low, high)))
        if point is None:
            hypothesis.reject()
        hypothesis.target(score(point))

    with _without_local_constants(), contextlib.suppress(hypothesis.errors.Unsatisfiable):
        steer()


@contextlib.contextmanager
def _without_local_constants() -> Iterator[None]:
    """Hypothesis draws literals from whichever modules are loaded, and caches them in the current folder.

    That would tie a run to what ran before it, and write into the user's folder. It has no setting for this.
    """
    from hypothesis.internal.conjecture import providers

    module: Any = providers
    original, none = module._get_local_constants, module.Constants()
    module._get_local_constants = lambda: none
    module.CONSTANTS_CACHE.cache.clear()
    try:
        yield
    finally:
        module._get_local_constants = original
        module.CONSTANTS_CACHE.cache.clear()


def _as_floats(point: Point, formula: Formula) -> Point:
    """The point that the function will really be given."""
    whole = {parameter.name for parameter in formula.parameters if parameter.is_integer}
    return {
        name: tuple(Fraction(float(entry)) for entry in value)
        if isinstance(value, tuple)
        else value
        if name in whole
        else Fraction(float(value))
        for name, value in point.items()
    }
