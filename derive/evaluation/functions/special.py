"""One analytic function: where it is defined, where it is rational, and how it is enclosed."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from flint import acb, arb

from derive.evaluation.numbers import EXACT, REAL, Number, finite, is_wide, outermost
from derive.evaluation.value import Imprecise, Undefined, Unevaluable


class GammaPole(Undefined):
    """A pole of Γ. Some authors give its reciprocal the value 0."""


@dataclass(frozen=True)
class Range:
    """The real domain of an argument. Unless a row says otherwise, the rest of the real line is the cut."""

    low: int | None = None
    high: int | None = None
    closed: bool = False

    def surrounds(self, x: Number) -> bool:
        return (self.low is None or x > self.low) and (self.high is None or x < self.high)

    def check(self, x: Number, name: str) -> None:
        for bound, side, word in ((self.low, 1, "below"), (self.high, -1, "above")):
            if bound is None:
                continue
            room = side * (x - bound)
            if room < 0 or (not self.closed and room <= 0):
                raise Undefined(f"{name} of a number {'' if self.closed else 'at or '}{word} {bound}")
            if not (room >= 0 if self.closed else room > 0):
                raise Imprecise(f"the argument of {name} cannot be told from {bound}")


@dataclass(frozen=True, eq=False)
class Special:
    """A row of the table of functions. `domain` and `monotone` speak of the last argument.

    `enclose` takes balls, all real or all complex. `exact` takes rationals, and gives the value if that is
    rational, or raises at a pole. `holomorphic` tells of a complex box that it meets no cut.
    """

    head: Any
    enclose: Callable[..., Any]
    exact: Callable[..., Number | None] | None = None
    domain: Range | None = None
    monotone: bool = False
    holomorphic: Callable[..., bool] | None = None

    @property
    def name(self) -> str:
        return self.head.__name__

    def __call__(self, *args: Number) -> Number:
        kinds = set(map(type, args))
        if not kinds <= REAL:
            expansion = outermost(*args)
            return expansion.apply(self, args) if expansion else self._continued(*map(acb, args))
        if self.domain:
            self.domain.check(args[-1], self.name)
        if self.exact and kinds <= EXACT and (value := self.exact(*args)) is not None:
            return value
        *parameters, x = map(arb, args)
        value = self.enclose(*parameters, x)
        if self.monotone and (is_wide(value) or is_wide(x)) and not x.is_exact():
            value = self.enclose(*parameters, x.lower()).union(self.enclose(*parameters, x.upper()))
        return finite(value, self.name)

    def _continued(self, *args: acb) -> acb:
        z = args[-1]
        if self.holomorphic:
            clear = self.holomorphic(*args)
        else:
            clear = not self.domain or z.imag != 0 or self.domain.surrounds(z.real)
        if not clear:
            raise Imprecise(f"a branch cut of {self.name} lies in the range")
        return finite(self.enclose(*args), self.name)


def at(values: dict[int, Number]) -> Callable[[Number], Number | None]:
    """The `exact` of a function that is rational at just these points."""
    return lambda x: next((value for point, value in values.items() if x == point), None)


def real_only(*_: acb) -> bool:
    """The `holomorphic` of a function that has no complex enclosure."""
    raise Unevaluable("a function has no complex continuation here")
