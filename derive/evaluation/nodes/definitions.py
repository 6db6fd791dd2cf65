"""Uses of definitions. A recurrence is memoised, and unwound on a stack of our own."""

from functools import lru_cache
from typing import Any

import sympy as sp
from flint import ctx, fmpq

from derive.evaluation.numbers import EXACT, REAL, Number
from derive.evaluation.scope import RUN, Code, Frame, Loop, Scope, slot
from derive.evaluation.trees import bound_by, is_costly
from derive.evaluation.value import Imprecise, Undefined, Unevaluable
from derive.model.definitions import Defined

_TABLE = "table"
_DEEPEST_DIVE = 20
_LONGEST_CHAIN = 50_000


class _Postponed(BaseException):
    """A value is needed that lies too deep for Python's stack. It passes every handler of failures."""

    def __init__(self, table: "_Table", key: Any, values: list[Number]) -> None:
        self.table, self.key, self.values = table, key, values


def _key(x: Number) -> Any:
    if type(x) is int:
        return x
    if type(x) is fmpq:
        return int(x.p) if x.q == 1 else (int(x.p), int(x.q))
    return _Same(x)


class _Same:
    """A key that is equal only for the very same object."""

    def __init__(self, value: Any) -> None:
        self.value = value

    def __hash__(self) -> int:
        return id(self.value)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Same) and other.value is self.value


class _Definition:
    """A compiled body. Its arguments are `moving` if a use inside the body changes them, else `fixed`."""

    def __init__(self, head: type[Defined], translate: Any) -> None:
        self.head = head
        uses = [node for node in sp.preorder_traversal(head.body) if node.func is head]
        rebound = {variable for node in sp.preorder_traversal(head.body) for variable in bound_by(node)}
        self.moving = [
            position
            for position, variable in enumerate(head.variables)
            if any(variable in rebound or use.args[position] != variable for use in uses)
        ]
        self.fixed = [position for position in range(len(head.variables)) if position not in self.moving]
        self.slots = [slot(variable) for variable in head.variables]
        self.indices = [position for position in self.moving if head.variables[position].is_integer]
        self.moving_slots = [self.slots[position] for position in self.moving]
        scope = Scope(translate, recurrence=self)
        inner, self.loop = scope.inside(head.variables[position] for position in self.moving)
        self.body = (inner if uses else scope).compile(head.body)


class _Table:
    """The values of one definition at one setting of its fixed arguments."""

    def __init__(self, definition: _Definition, frame: Frame) -> None:
        self.body, self.slots = definition.body, definition.moving_slots
        self.frame = definition.loop.enter({**frame, _TABLE: self})
        self.run = frame[RUN]
        self.known: dict[Any, Number] = {}
        self.failed: dict[Any, Exception] = {}
        self.depth = 0

    def compute(self, key: Any, values: list[Number]) -> Number:
        if self.failed and key in self.failed:
            raise self.failed[key]
        if self.depth >= _DEEPEST_DIVE:
            raise _Postponed(self, key, values)
        frame = self.frame.copy()
        frame.update(zip(self.slots, values))  # noqa: B905 (the keyword doubles the cost of this hot line)
        self.depth += 1
        value = self.known[key] = self.body(frame)
        self.depth -= 1
        return value

    def solve(self, values: list[Number]) -> Number:
        wanted = tuple(map(_key, values))
        pending = [(wanted, values)]
        while wanted not in self.known:
            self.depth, before = 0, len(self.known)
            try:
                self.compute(*pending[-1])
                pending.pop()
            except _Postponed as need:
                if need.table is not self:
                    raise
                self._refuse_endless(need, len(pending))
                pending.append((need.key, need.values))
            except (Undefined, Unevaluable) as error:
                # Whoever asked for the value decides what its failure means.
                if len(pending) == 1:
                    raise
                self.failed[pending.pop()[0]] = error.with_traceback(None)
            self.run.spend(len(self.known) - before + 1, "a recurrence")
        return self.known[wanted]

    def _refuse_endless(self, need: _Postponed, chain: int) -> None:
        if chain > 20 and not self.known and not any(type(value) in EXACT for value in need.values):
            raise Imprecise("it cannot be told where a recurrence ends")
        if chain > _LONGEST_CHAIN:
            raise Unevaluable(f"a recurrence is more than {_LONGEST_CHAIN * _DEEPEST_DIVE:,} levels deep")


_compiled = lru_cache(maxsize=1024)(_Definition)


def use(node: Defined, scope: Scope) -> Code:
    if scope.recurrence and scope.recurrence.head is node.func:
        return _recur([scope.compile(node.args[position]) for position in scope.recurrence.moving])
    codes = [scope.compile(arg) for arg in node.args]
    if not node.recursive and not is_costly(node.body):
        return _abbreviation(node, codes, scope)
    definition = _compiled(node.func, scope.translate)

    def look_up(frame: Frame) -> Number:
        values, run = [code(frame) for code in codes], frame[RUN]
        if not all(type(values[position]) in EXACT for position in definition.indices):
            _refuse_range([values[position] for position in definition.indices])
        setting = (definition, ctx.prec, *[_key(values[position]) for position in definition.fixed])
        if (table := run.memos.get(setting)) is None:
            bound = dict(zip(definition.slots, values, strict=True))
            table = run.memos[setting] = _Table(definition, {RUN: run, **bound})
        return table.solve([values[position] for position in definition.moving])

    return look_up


@lru_cache(maxsize=1024)
def _body(head: type[Defined], changing: frozenset[sp.Symbol], translate: Any) -> tuple[Code, Loop]:
    scope = Scope(translate)
    inner, loop = scope.inside(changing)
    return (inner if changing else scope).compile(head.body), loop


def _abbreviation(node: Defined, codes: list[Code], scope: Scope) -> Code:
    """Inside a loop, the parts of the body that the loop does not change are computed once."""
    pairs = zip(node.variables, node.args, strict=True)
    changing = frozenset(variable for variable, arg in pairs if scope.loops and not scope.is_steady(arg))
    body, loop = _body(node.func, changing, scope.translate)
    bindings = list(zip(map(slot, node.variables), codes, strict=True))
    around, site = scope.loops[-1] if changing else None, object()

    def call(frame: Frame) -> Number:
        inner = {RUN: frame[RUN], loop: frame[around].setdefault(site, {}) if around else {}}
        for key, code in bindings:
            inner[key] = code(frame)
        return body(inner)

    return call


def _refuse_range(indices: list[Number]) -> None:
    failure = Imprecise if all(type(index) in REAL for index in indices) else Unevaluable
    raise failure("a recurrence needs an exact index")


def _recur(codes: list[Code]) -> Code:
    def again(frame: Frame) -> Number:
        values, key = [], []
        for code in codes:
            value = code(frame)
            values.append(value)
            key.append(value if type(value) is int else _key(value))
        table = frame[_TABLE]
        found = table.known.get(at := tuple(key))
        return table.compute(at, values) if found is None else found

    return again
