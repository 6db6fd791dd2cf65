"""Can the checks fail? Plants one fault at a time, and counts those that `derive verify` catches.

    python benchmarks/mutation.py [--most N] [--only closed|float64] [ID...]

A mutant is caught if a check of its formula is no longer `tested`. One that is not caught is compared with
the original at many other points. If it differs there it has survived; if not it has changed no value.
"""

import argparse
import functools
import itertools
import random
import sys
from collections import Counter
from collections.abc import Callable, Iterator
from types import CodeType, FunctionType

from mutants import closed_forms, functions

from derive import Formula
from derive.auditing import hunt as hunting
from derive.auditing.accuracy import true_value
from derive.auditing.calls import caller
from derive.auditing.hunt import hunt
from derive.catalogue import claims_of, select
from derive.checking import Settings, Task, agreement, judge, run_tasks
from derive.checking.float64 import RTOL
from derive.model.formula import resolve
from derive.model.result import Result
from derive.search import Region, sample_points

SECONDS = 160
OTHER_POINTS = 400
Trial = tuple[str, str, Callable[[], str]]


def skip_work_that_changes_no_verdict() -> None:
    """Witnesses are not shrunk, and each certified value is computed once."""
    cached = functools.cache(lambda expr, point: true_value(expr, dict(point)))
    hunting.true_value = lambda expr, point: cached(expr, tuple(sorted(point.items())))
    hunting.shrink = agreement.shrink = lambda point, *_, **__: point


def is_caught(formula: Formula, part: str = "") -> bool:
    claims = [claim for claim in claims_of(formula) if claim.id.endswith(part)]
    return any(judge(claim, seconds=SECONDS).verdict != "tested" for claim in claims)


def try_closed_form(original: Formula, mutant: Formula) -> str:
    if is_caught(mutant):
        return "caught"
    region = Region(original.domain.restricted(*original.limits, *original.sampled), [original.expr])
    for point in itertools.islice(sample_points(region, random.Random(1)), OTHER_POINTS):
        want, got = true_value(original.expr, point), true_value(mutant.expr, point)
        if want is not None and (got is None or not want.ball.overlaps(got.ball)):
            return "survived"
    return "same value"


def try_function(users: list[Formula], function: FunctionType, compiled: Callable[[], CodeType]) -> str:
    with functions.running(function, compiled()):
        if any(is_caught(formula, "float64") for formula in users):
            return "caught"
        for formula in users:
            call = caller(resolve(formula.implementation), formula)
            if not hunt(formula, call, rtol=RTOL, seed=1, examples=OTHER_POINTS, stop_early=True).passed:
                return "survived"
    return "same value"


def closed_form_trials(formulas: list[Formula], choose: Callable[[list], list]) -> Iterator[Trial]:
    for formula in formulas:
        for change, mutant in choose(list(closed_forms.mutants(formula))):
            yield (
                "closed forms",
                f"{formula.id}: {change}",
                functools.partial(try_closed_form, formula, mutant),
            )


def function_trials(formulas: list[Formula], choose: Callable[[list], list]) -> Iterator[Trial]:
    users: dict[FunctionType, list[Formula]] = {}
    for formula in formulas:
        resolve(formula.implementation)
        for function in functions.functions_run(functools.partial(is_caught, formula, "float64")):
            users.setdefault(function, []).append(formula)
    for function, callers in users.items():
        for change, compiled in choose(list(functions.mutants(function))):
            yield "float64", change, functools.partial(try_function, callers, function, compiled)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("ids", nargs="*", help="prefixes of formula ids")
    parser.add_argument("--most", type=int, help="a seeded sample of this many for each formula and function")
    parser.add_argument("--only", choices=["closed", "float64"])
    arguments = parser.parse_args()
    skip_work_that_changes_no_verdict()
    formulas = [entry for entry in select(arguments.ids) if isinstance(entry, Formula)]
    if failing := [formula.id for formula in formulas if is_caught(formula)]:
        parser.exit(1, f"these fail with no fault planted: {', '.join(failing)}\n")

    def choose(found: list) -> list:
        return random.Random(0).sample(found, min(len(found), arguments.most or len(found)))

    trials = [] if arguments.only == "float64" else list(closed_form_trials(formulas, choose))
    trials += (
        []
        if arguments.only == "closed"
        else function_trials([f for f in formulas if f.implementation], choose)
    )
    # A check that hangs or crashes on a mutant is `undecided` in `derive verify`, which then exits with 1.
    lost = Result(verdict="undecided", title="caught")
    tasks = [Task(lambda run=run: Result(verdict="tested", title=run()), lost) for _, _, run in trials]
    tally: dict[str, Counter] = {kind: Counter() for kind, _, _ in trials}
    settings = Settings(
        timeout=SECONDS, progress=lambda done, total: print(f"{done}/{total}", end="\r", file=sys.stderr)
    )
    for (kind, change, _), result in zip(trials, run_tasks(tasks, settings), strict=True):
        tally[kind][result.title] += 1
        tally[kind]["lost"] += result.verdict == "undecided"
        if result.title != "caught":
            print(f"{result.title}: {change}")
    for kind, counts in tally.items():
        changed = counts["caught"] + counts["survived"]
        print(
            f"{kind}: {counts['caught']} of {changed} caught ({counts['caught'] / changed:.1%}), "
            f"{counts['lost']} of them by a hang or crash; {counts['same value']} more change no value"
        )


if __name__ == "__main__":
    main()
