"""The small change that would make a failing step true. Where there is one, the mismatch is hardly meant."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

import sympy as sp
from sympy.core.function import AppliedUndef

from derive.documents.judging.trees import nodes_in
from derive.documents.judging.trials import Effort, Trial, examiner_for, outcome_at, try_on, value_at
from derive.documents.judging.versions import Version, sides_read
from derive.documents.steps import BREAK, Step
from derive.evaluation.trees import variables as free_in
from derive.proving.trees import RANGED, rebuilt, replaced, written
from derive.reading import ReadError
from derive.writing import to_latex
from derive.writing.order import as_written, is_negative, without_sign

_MOST_CHANGES = 400
Change = tuple[sp.Basic, sp.Basic, sp.Basic]
"""A whole side as changed, the part that was there, and the part that is there now."""
Kind = Callable[[sp.Basic, list[sp.Symbol]], Iterator[sp.Basic]]


def find_slip(step: Step, trial: Trial, effort: Effort) -> str | None:
    """A hint that names the change. Nothing is ever left out, as a term may be 0 for a reason not seen."""
    version, point = trial.ground.version, trial.failed[0].point
    if not any(value_at(side, point) for side in examiner_for(version.statement).statement.expressions):
        return None
    for number, (hint, changed) in enumerate(_candidates(step, version)):
        if number > _MOST_CHANGES:
            break
        is_in_reach = {x.name for x in changed.variables} <= point.keys()
        is_mended = is_in_reach and outcome_at(changed.statement, point, effort).status == "holds"
        if is_mended and try_on(replace(trial.ground, version=changed), effort).is_passed:
            return hint()
    return None


def find_index_slip(trial: Trial, effort: Effort) -> str | None:
    """A letter of one side only that stands under a sum or integral, where its variable was meant."""
    version = trial.ground.version
    strays = [x for x in version.variables if x.name in version.unshared]
    if len(version.unshared) != 1 or not strays or version.has(AppliedUndef):
        return None
    name = "right" if strays[0].name in version.terms[1] else "left"
    side = getattr(version.statement, name)
    for node in (
        node for node in nodes_in(side) if isinstance(node, RANGED) and node.function.has(strays[0])
    ):
        index = node.limits[0][0]
        mended = rebuilt(node, [replaced(node.function, {strays[0]: index}), *node.args[1:]])
        changed = replace(version, **{name: replaced(side, {node: mended})})
        if (
            changed.variables
            and not changed.unshared
            and try_on(replace(trial.ground, version=changed), effort).is_passed
        ):
            return _hint(name, strays[0], index)
    return None


def _candidates(step: Step, version: Version) -> Iterator[tuple[Callable[[], str], Version]]:
    for sign in "+-" if BREAK in step.left + step.right else "":
        try:
            joined = replace(step, left=step.left.replace(BREAK, sign), right=step.right.replace(BREAK, sign))
            left, right = sides_read(joined)[0]
        except ReadError:
            continue
        yield (
            partial("it holds with a {} where the line breaks".format, sign),
            replace(version, left=left, right=right),
        )
    shared = sorted(free_in(version.left) & free_in(version.right), key=str) if not version.unshared else []
    for kind in (_signs, _numbers, _letters):
        for name in ("right", "left"):
            for side, old, new in _changes(getattr(version, name), kind, shared):
                yield partial(_hint, name, old, new), replace(version, **{name: side})
    yield partial(str, "the sides differ in sign"), replace(version, right=_negated(version.right))


def _hint(side: str, old: sp.Basic, new: sp.Basic) -> str:
    return rf"it holds with \({to_latex(new)}\) in place of \({to_latex(old)}\) on the {side} side"


def _changes(expr: sp.Basic, kind: Kind, letters: list[sp.Symbol]) -> Iterator[Change]:
    yield from ((new, expr, new) for new in kind(expr, letters))
    args = list(expr.args)
    places = (
        [0]
        if isinstance(expr, sp.Derivative | sp.Subs | sp.Limit)
        else range(isinstance(expr, sp.Tuple), len(args))
    )
    for place in [] if isinstance(expr, sp.Piecewise) else places:
        for part, old, new in _changes(args[place], kind, letters):
            whole = rebuilt(expr, [*args[:place], part, *args[place + 1 :]])
            # A lone letter or number is hard to find, so the hint shows what it stands in.
            is_lone = not old.args and not isinstance(expr, sp.Tuple)
            yield (whole, expr, whole) if is_lone else (whole, old, new)


def _negated(term: sp.Expr) -> sp.Expr:
    return (
        without_sign(term)
        if is_negative(term)
        else written(sp.Mul, sp.S.NegativeOne, *sp.Mul.make_args(term))
    )


def _signs(expr: sp.Basic, _: list[sp.Symbol]) -> Iterator[sp.Basic]:
    if expr.is_Add:
        for place, term in enumerate(expr.args):
            yield as_written(sp.Add, [*expr.args[:place], _negated(term), *expr.args[place + 1 :]])
    elif isinstance(expr, sp.exp):
        yield written(sp.exp, _negated(expr.args[0]))
    elif expr.is_Pow and expr.exp != -1:
        yield written(sp.Pow, expr.base, _negated(expr.exp))


def _numbers(expr: sp.Basic, _: list[sp.Symbol]) -> Iterator[sp.Basic]:
    if expr.is_Integer and abs(expr) > 1:
        yield from (expr + step for step in (1, -1, 2, -2) if abs(expr + step) > 0)
    elif expr.is_Rational and not expr.is_Integer:
        yield from (expr * 2, expr / 2)
    elif expr.is_Symbol:
        yield written(sp.Pow, expr, sp.Integer(2))
    elif expr.is_Add:
        for place, term in enumerate(expr.args):
            yield as_written(
                sp.Add, [*expr.args[:place], written(sp.Mul, sp.Integer(2), term), *expr.args[place + 1 :]]
            )
    elif isinstance(expr, RANGED) and expr.limits[0][1] in (0, 1):
        index, low, high = expr.limits[0]
        yield written(expr.func, expr.function, (index, 1 - low, high))


def _letters(expr: sp.Basic, letters: list[sp.Symbol]) -> Iterator[sp.Basic]:
    yield from (letter for letter in letters if expr in letters and letter != expr)
