"""Truncated Taylor series. Code that runs on a jet without failing is smooth at the point."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterable

from flint import arb, fmpq

from derive.evaluation.expansions.slopes import SLOPES
from derive.evaluation.functions.elementary import exp, log, power
from derive.evaluation.functions.special import Special
from derive.evaluation.numbers import REAL, Expansion, Number, floor, is_zero, sign, tidy, whole
from derive.evaluation.value import Imprecise, Unevaluable

# A jet made later lies inside the scope of earlier ones, and has them for coefficients.
_ranks = itertools.count(10)


class NotSmooth(Unevaluable):
    """The point lies exactly at a kink, a jump or a branch point of some part of the expression."""


class Jet(Expansion):
    """c₀ + c₁ε + … + cₙεⁿ. If `one_sided`, ε > 0, which settles the sign of a jet whose c₀ is 0."""

    def __init__(self, coefficients: list[Number], rank: int, one_sided: bool = False) -> None:
        self.coefficients, self.rank, self.one_sided = coefficients, rank, one_sided

    @classmethod
    def variable(cls, at: Number, order: int, side: int = 0) -> Jet:
        return cls([at, side or 1, *[0] * order][: order + 1], next(_ranks), bool(side))

    def like(self, coefficients: Iterable[Number]) -> Jet:
        return Jet(list(coefficients), self.rank, self.one_sided)

    def coefficient(self, x: Number, index: int) -> Number:
        """The coefficient of this jet's εⁱ in `x`, which may be constant in ε."""
        if self._is_peer(x):
            return x.coefficients[index]
        if type(x) is Jet and x.rank > self.rank:
            return x.like(self.coefficient(c, index) for c in x.coefficients)
        return 0 if index else x

    def _is_peer(self, x: Number) -> bool:
        return type(x) is Jet and x.rank == self.rank

    def __add__(self, other: Number) -> Number:
        if type(other) is Jet and other.rank > self.rank:
            return other + self
        if self._is_peer(other):
            return self.like(tidy(a + b) for a, b in zip(self.coefficients, other.coefficients, strict=False))
        return self.like([tidy(self.coefficients[0] + other), *self.coefficients[1:]])

    def __mul__(self, other: Number) -> Number:
        if type(other) is Jet and other.rank > self.rank:
            return other * self
        if not self._is_peer(other):
            return self.like(tidy(a * other) for a in self.coefficients)
        size = min(len(self.coefficients), len(other.coefficients))
        product: list[Number] = [0] * size
        for j, b in enumerate(other.coefficients[:size]):
            if not is_zero(b):
                for i, a in enumerate(self.coefficients[: size - j]):
                    product[i + j] += a * b
        return self.like(map(tidy, product))

    def sign(self) -> int | None:
        for c in self.coefficients if self.one_sided else self.coefficients[:1]:
            if (side := sign(c)) != 0:
                return side
        raise NotSmooth("the point lies at a kink or a jump")

    def floor(self) -> Number:
        below = floor(self.coefficients[0])
        if whole(below) is None:
            raise Imprecise("a jump lies in the range")
        side = sign(self - below)
        if side is None:
            raise Imprecise("a jump lies in the range")
        return below if side > 0 else below - 1

    def power(self, exponent: Number) -> Number:
        base, count = self.coefficients[0], whole(exponent)
        if count is None and not (isinstance(exponent, Expansion) and exponent.is_whole):
            _require_inside(base, sign(base) == 1 or type(base) not in REAL)
        size = (
            len(self.coefficients) if count is None or count < 0 else min(count + 1, len(self.coefficients))
        )
        series, weight = [], 1
        for j in range(size):
            series.append(tidy(weight * power(base, exponent - j)))
            weight = tidy(weight * (exponent - j) * fmpq(1, j + 1))
        step, value = self.like([0, *self.coefficients[1:]]), self * 0
        for c in reversed(series):
            value = value * step + c
        return value

    def exponential(self, base: Number) -> Number:
        if is_zero(base) and sign(self.coefficients[0]) == 1:
            return 0
        constant = self.coefficient(base, 0)
        _require_inside(constant, sign(constant) == 1 or type(constant) not in REAL)
        growth = self * log(base)
        return exp(growth.like([0, *growth.coefficients[1:]])) * power(constant, self.coefficients[0])

    def apply(self, function: Special, args: tuple[Number, ...]) -> Number:
        bases = [self.coefficient(x, 0) for x in args]
        value = function(*bases)
        if function.domain and self._is_peer(args[-1]) and type(bases[-1]) in REAL:
            _require_inside(bases[-1], function.domain.surrounds(bases[-1]))
        size = len(self.coefficients) - 1
        if not size:
            return self.like([value])
        if function is exp:
            return self._exp(value)
        shorter = [x.like(x.coefficients[:size]) if self._is_peer(x) else x for x in args]
        slope: Number = 0
        for x, partial in zip(args, SLOPES[function.head], strict=True):
            if self._is_peer(x):
                if partial is None:
                    raise Unevaluable(f"{function.name} cannot be differentiated in its parameter")
                slope += partial(*shorter) * x.like(j * c for j, c in enumerate(x.coefficients) if j)
        return self.like([value, *(tidy(c * fmpq(1, j)) for j, c in enumerate(slope.coefficients, 1))])

    def _exp(self, value: Number) -> Jet:
        rates = [(j, j * c) for j, c in enumerate(self.coefficients) if j and not is_zero(c)]
        series = [value]
        for n in range(1, len(self.coefficients)):
            series.append(tidy(sum(rate * series[n - j] for j, rate in rates if j <= n) * fmpq(1, n)))
        return self.like(series)


def _require_inside(base: Number, inside: bool) -> None:
    if not inside:
        failure = Imprecise if type(base) is arb and not base.is_exact() else NotSmooth
        raise failure("the point lies at the edge of a function's domain")


def taylor(function: Callable[[Number], Number], at: Number, order: int) -> list[Number]:
    """The Taylor coefficients up to this order."""
    jet = Jet.variable(at, order)
    value = function(jet)
    return [jet.coefficient(value, index) for index in range(order + 1)]


def jets_in(values: Iterable[Number]) -> list[Jet]:
    """One jet of each rank that the values hold, outermost first."""
    found: dict[int, Jet] = {}
    pending = list(values)
    while pending:
        x = pending.pop()
        if type(x) is Jet:
            found[x.rank] = x
            pending.extend(x.coefficients)
        elif type(x) is tuple:
            pending.extend(x)
    return [found[rank] for rank in sorted(found, reverse=True)]


def is_real(x: Number) -> bool:
    """Whether it is a real number, or a list or jet of them."""
    if type(x) is Jet:
        return all(map(is_real, x.coefficients))
    return all(map(is_real, x)) if type(x) is tuple else type(x) in REAL


def termwise(
    operator: Callable[[Callable[[Number], Number]], Number],
    function: Callable[[Number], Number],
    jets: list[Jet],
) -> Number:
    """A linear operator on a function whose values hold these jets, taken one coefficient at a time."""
    if not jets:
        return operator(function)
    jet, *rest = jets

    def component(index: int) -> Number:
        return termwise(operator, lambda x: jet.coefficient(function(x), index), rest)

    return jet.like(map(component, range(len(jet.coefficients))))
