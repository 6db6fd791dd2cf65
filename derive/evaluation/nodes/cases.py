"""Conditions, in three-valued logic, and definitions by cases."""

import operator
from collections.abc import Callable
from functools import reduce

import sympy as sp
from flint import arb

from derive.evaluation.numbers import EXACT, Number, sign, union
from derive.evaluation.scope import Code, Frame, Scope
from derive.evaluation.trees import infinity
from derive.evaluation.value import Divergent, Imprecise, Undefined

Test = Callable[[Frame], bool | None]

_RELATIONS = {
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


def truth(node: sp.Basic, scope: Scope) -> Test:
    value = bool(node)
    return lambda frame: value


def relation(node: sp.Rel, scope: Scope) -> Test:
    compare = _RELATIONS[node.rel_op]
    if infinity(node.lhs) or infinity(node.rhs):
        return _against_infinity(node, scope)
    left, right = scope.compile(node.lhs), scope.compile(node.rhs)

    def test(frame: Frame) -> bool | None:
        x, y = left(frame), right(frame)
        if type(x) in EXACT and type(y) in EXACT:
            return compare(x, y)
        gap = x - y
        if (side := sign(gap)) is not None:
            return compare(side, 0)
        if type(gap) is not arb:
            # To cover both branches would hide a jump from a derivative or a complex continuation.
            raise Imprecise("the edge of a case lies in the range")
        possible = {compare(side, 0) for side in (-1, 0, 1) if not (side and side * gap <= 0)}
        return possible.pop() if len(possible) == 1 else None

    return test


def _against_infinity(node: sp.Rel, scope: Scope) -> Test:
    answer = _RELATIONS[node.rel_op](infinity(node.lhs), infinity(node.rhs))
    finite_sides = [scope.compile(side) for side in node.args if not infinity(side)]

    def test(frame: Frame) -> bool:
        for side in finite_sides:
            side(frame)  # It must be defined.
        return answer

    return test


def connective(node: sp.And | sp.Or, scope: Scope) -> Test:
    """One part that settles it is enough, though another be undefined: `x ≠ 0 and 1/x > 1` is false at 0."""
    parts = [scope.compile(arg) for arg in node.args]
    decisive = isinstance(node, sp.Or)

    def test(frame: Frame) -> bool | None:
        unknown, failure = False, None
        for part in parts:
            try:
                answer = part(frame)
            except (Undefined, Divergent, Imprecise) as error:
                failure = error
                continue
            if answer is decisive:
                return decisive
            unknown = unknown or answer is None
        if failure:
            raise Imprecise(f"a condition cannot be decided: {failure}")
        return None if unknown else not decisive

    return test


def negation(node: sp.Not, scope: Scope) -> Test:
    inner = scope.compile(node.args[0])
    return lambda frame: None if (answer := inner(frame)) is None else not answer


def choice(node: sp.ITE, scope: Scope) -> Test:
    condition, then, otherwise = map(scope.compile, node.args)
    return lambda frame: (
        None if (answer := condition(frame)) is None else (then if answer else otherwise)(frame)
    )


def cases(node: sp.Piecewise, scope: Scope) -> Code:
    branches = [(scope.compile(case.args[1]), scope.compile(case.args[0])) for case in node.args]

    def first_that_applies(frame: Frame) -> Number:
        for test, value in branches:
            answer = test(frame)
            if answer:
                return value(frame)
            if answer is None:
                return _cover(branches, frame)
        raise Undefined("none of the cases applies")

    return first_that_applies


def _cover(branches: list[tuple[Test, Code]], frame: Frame) -> Number:
    """A ball around every case that may be the first to apply."""
    candidates = []
    try:
        for test, value in branches:
            answer = test(frame)
            if answer is not False:
                candidates.append(value(frame))
            if answer:
                return reduce(union, candidates)
    except (Undefined, Divergent):
        pass
    raise Imprecise("it cannot be told which case applies")
