"""What compiled code runs in: a frame of variables, and the state of one pass."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any

import sympy as sp
from flint import ctx

from derive.evaluation.numbers import Number
from derive.evaluation.trees import variables
from derive.evaluation.value import Unevaluable

Frame = dict[Any, Any]
"""Values by `slot`, the `Run` under `RUN`, and for each loop a cache of what does not change in it."""
Code = Callable[[Frame], Number]
Function = Callable[[Number], Number]

RUN = "run"
MOST_STEPS = 12_000_000


class Exhausted(Unevaluable):
    """The pass has done all the work that it may."""


@dataclass
class Run:
    """One pass at one precision. `limited` says that more precision would not narrow the result."""

    may_estimate: bool = True
    certified: bool = True
    corroborated: bool = True
    limited: bool = False
    steps: int = 0
    memos: dict[Any, Any] = field(default_factory=dict)

    def spend(self, steps: int, what: str) -> None:
        self.steps += steps
        if self.steps > MOST_STEPS:
            raise Exhausted(f"{what} needs more than {MOST_STEPS:,} steps")

    @contextmanager
    def rigorously(self) -> Iterator[None]:
        """Forbid estimates meanwhile, as a certified method cannot build on them."""
        allowed, self.may_estimate = self.may_estimate, False
        try:
            yield
        finally:
            self.may_estimate = allowed

    def estimated(self, corroborated: bool) -> None:
        """Note that an uncertified number has entered."""
        self.certified = False
        self.corroborated &= corroborated


def slot(variable: sp.Symbol) -> str:
    """A variable's key in a frame. Strings hash far faster than symbols."""
    identity = getattr(variable, "dummy_index", None) or hash(variable)
    return f"{variable.name}#{identity}"


@dataclass(frozen=True, eq=False)
class Loop:
    """Variables that change while the rest of the frame stands still."""

    changing: frozenset[sp.Symbol]

    def enter(self, frame: Frame) -> Frame:
        return {**frame, self: {}}


@dataclass(frozen=True)
class Scope:
    """The place of a node while it is compiled: the loops around it, and the recurrence that it is in."""

    translate: Callable[[sp.Basic, "Scope"], Code]
    loops: tuple[Loop, ...] = ()
    recurrence: Any = None
    tabulated: bool = False

    def inside(self, changing: Iterable[sp.Symbol]) -> tuple["Scope", Loop]:
        loop = Loop(frozenset(changing))
        return replace(self, loops=(*self.loops, loop), tabulated=False), loop

    def function(self, body: sp.Basic, variable: sp.Symbol) -> Callable[[Frame], Function]:
        """Code for the body as a function of the variable."""
        inner, loop = self.inside([variable])
        code, key = inner.compile(body), slot(variable)

        def close_over(frame: Frame) -> Function:
            frame, bits = loop.enter(frame), ctx.prec

            def at(x: Number) -> Number:
                nonlocal bits
                if ctx.prec > bits:  # What was hoisted is no longer precise enough.
                    bits = ctx.prec
                    frame.update({around: {} for around in inner.loops})
                frame[key] = x
                return code(frame)

            return at

        return close_over

    def is_steady(self, node: sp.Basic) -> bool:
        """Whether the node keeps its value throughout the innermost loop."""
        return bool(self.loops) and self.loops[-1].changing.isdisjoint(variables(node))

    def compile(self, node: sp.Basic) -> Code:
        """Code for the node, which computes it only once for each value of what it depends on."""
        if not node.args or not self.loops:
            return self.translate(node, self)
        if self.is_steady(node):
            return _hoisted(replace(self, loops=self.loops[:-1]).compile(node), self.loops[-1])
        changing = [variable for loop in self.loops for variable in loop.changing]
        own = [variable for variable in changing if variable in variables(node)]
        if len(own) == 1 < len(changing) and own[0].is_integer and not self.tabulated and _is_heavy(node):
            return _tabulated(
                self.translate(node, replace(self, tabulated=True)), self.loops[0], slot(own[0])
            )
        return self.translate(node, self)


def _is_heavy(node: sp.Basic) -> bool:
    return node.is_Function or any(arg.args for arg in node.args)


def _hoisted(code: Code, loop: Loop) -> Code:
    def once(frame: Frame) -> Number:
        cache = frame[loop]
        if code not in cache:
            cache[code] = code(frame)
        return cache[code]

    return once


def _tabulated(code: Code, outermost: Loop, key: str) -> Code:
    """For a node that depends on just one of several indices."""

    def once_for_each(frame: Frame) -> Number:
        if type(index := frame[key]) is not int:
            return code(frame)
        cache = frame[outermost]
        if (found := cache.get(entry := (code, index))) is None:
            found = cache[entry] = code(frame)
        return found

    return once_for_each
