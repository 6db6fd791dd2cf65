"""The kinds of number that flow through compiled code, and what they all can do.

| kind | stands for |
|---|---|
| `int`, `fmpq` | that rational |
| `arb` | a real number in the ball; the ball is always finite |
| `acb` | the values, on a complex box, of a continuation that is holomorphic there |
| `Expansion` | a function near a point: a Taylor jet, or an asymptotic germ |
"""

import math
from abc import ABC, abstractmethod
from typing import TYPE_CHECKING, Any

from flint import acb, arb, ctx, fmpq

from derive.evaluation.value import Imprecise, Undefined, Unevaluable

if TYPE_CHECKING:
    from derive.evaluation.functions.special import Special

Number = Any
EXACT = frozenset({int, fmpq})
REAL = frozenset({int, fmpq, arb})
HALF = fmpq(1, 2)

_LARGEST_WHOLE = arb(2) ** 1_000_000


class Expansion(ABC):
    """A function near a point. Where two meet, the one of higher `rank` treats the other as a constant."""

    rank: int

    @property
    def is_whole(self) -> bool:
        """Whether it takes only whole values."""
        return False

    def __neg__(self) -> Number:
        return self * -1

    def __sub__(self, other: Number) -> Number:
        return self + -other

    def __rsub__(self, other: Number) -> Number:
        return -self + other

    def __radd__(self, other: Number) -> Number:
        return self + other

    def __rmul__(self, other: Number) -> Number:
        return self * other

    @abstractmethod
    def __add__(self, other: Number) -> Number: ...

    @abstractmethod
    def __mul__(self, other: Number) -> Number: ...

    @abstractmethod
    def sign(self) -> int | None:
        """The sign that it keeps near the point, if that is certain."""

    @abstractmethod
    def power(self, exponent: Number) -> Number:
        """Itself to a constant power."""

    @abstractmethod
    def exponential(self, base: Number) -> Number:
        """Any base to the power of itself."""

    @abstractmethod
    def apply(self, function: "Special", args: tuple[Number, ...]) -> Number:
        """The function at `args`, of which it is one."""

    @abstractmethod
    def floor(self) -> Number:
        """Its whole part."""

    def cover(self, x: Number, y: Number) -> Number:
        """Something that holds whichever of `x` and `y` applies at each point."""
        raise Imprecise("a kink or jump lies in the range")


def outermost(*values: Number) -> Expansion | None:
    """The expansion of highest rank among the values."""
    return max((x for x in values if isinstance(x, Expansion)), key=lambda x: x.rank, default=None)


def exact_bits() -> int:
    """The size past which a rational becomes a ball. It grows with the precision, to find exact zeros."""
    return 1024 + 4 * ctx.prec


def tidy(x: Number) -> Number:
    """The cheapest form of the result of some arithmetic."""
    kind = type(x)
    if kind is int:
        # FLINT multiplies long integers far faster than Python does.
        return x if x.bit_length() < 1024 else tidy(fmpq(x))
    if kind is fmpq:
        size = x.height_bits()
        return x if size < 1024 or size <= exact_bits() else arb(x)
    return 0 if kind is arb and x.is_zero() else x


def finite(x: Number, what: str) -> Number:
    if not x.is_finite():
        raise Imprecise(f"{what} cannot be enclosed here")
    return x


def whole(x: Number) -> int | None:
    """The integer that `x` certainly is."""
    kind = type(x)
    if kind is int:
        return x
    if kind is fmpq:
        return int(x.p) if x.q == 1 else None
    if kind is arb and x.is_integer() and abs(x) < _LARGEST_WHOLE:
        return int(x.unique_fmpz())
    return None


def is_zero(x: Number) -> bool:
    return type(x) in REAL and x == 0


def sign(x: Number) -> int | None:
    """The certain sign. On a complex box it is that of the real part, which fixes the branch to continue."""
    if type(x) is acb:
        x = x.real
        return 1 if x > 0 else -1 if x < 0 else None
    if type(x) in REAL:
        return 1 if x > 0 else -1 if x < 0 else 0 if x == 0 else None
    return x.sign()


def reciprocal(x: Number) -> Number:
    kind = type(x)
    if kind in REAL and x == 0:
        raise Undefined("division by zero")
    if kind is int:
        return fmpq(1, x)
    if kind is fmpq:
        return 1 / x
    if kind is arb and is_wide(x) and sign(x):
        return (1 / x.lower()).union(1 / x.upper())
    if kind is arb or kind is acb:
        if not (inverse := 1 / x).is_finite():
            raise Imprecise("a divisor cannot be told from 0")
        return inverse
    return x.power(-1)


def divide(x: Number, y: Number) -> Number:
    return tidy(x * reciprocal(y))


def is_wide(x: arb) -> bool:
    """Whether a function is better enclosed from the ends of `x` than from its middle."""
    return x.rel_accuracy_bits() < 8


def union(x: Number, y: Number) -> Number:
    """A number that covers both, for a choice that could not be made."""
    if type(x) in EXACT and type(y) in EXACT and x == y:
        return x
    if expansion := outermost(x, y):
        return expansion.cover(x, y)
    if acb in (type(x), type(y)):
        raise Imprecise("a kink or jump lies in the range")
    return arb(x).union(arb(y))


def floor(x: Number) -> Number:
    kind = type(x)
    if kind is int:
        return x
    if kind is fmpq:
        return int(x.floor())
    if kind is not arb and kind is not acb:
        return x.floor()
    real = x.real
    if kind is acb and real.contains_integer():
        raise Imprecise("a jump lies in the range")
    if not abs(real) < _LARGEST_WHOLE:
        return x + arb(-0.5, 0.5)
    low, high = real.lower().floor(), real.upper().floor()
    return whole(low) if low == high else low.union(high)


def magnitude(x: Number) -> arb:
    """An exact upper bound on the absolute value of a constant."""
    return (x if type(x) is acb else arb(x)).abs_upper()


def rough_log2(x: arb) -> float:
    """Of a bound ≥ 0, for ordering work. It may be infinite."""
    if not x.is_finite():
        return math.inf
    return float(x.upper().log()) / math.log(2) if x.upper() > 0 else -math.inf


def rational(x: Number) -> fmpq:
    """A rational, or the middle of a ball."""
    if type(x) in EXACT:
        return fmpq(x)
    if not x.mid().is_zero() and not 1 / _LARGEST_WHOLE < abs(x.mid()) < _LARGEST_WHOLE:
        raise Unevaluable("a number is too large or too small for this method")
    return x.mid().fmpq()


def simplest_between(low: fmpq, high: fmpq) -> fmpq:
    """The fraction of least denominator in a closed interval."""
    if low <= 0 <= high:
        return fmpq(0)
    p, q, previous_p, previous_q = 1, 0, 0, 1
    while (digit := low.ceil()) > high:
        digit -= 1
        p, q, previous_p, previous_q = digit * p + previous_p, digit * q + previous_q, p, q
        low, high = 1 / (high - digit), 1 / (low - digit)
    return fmpq(digit * p + previous_p, digit * q + previous_q)


def require_real(x: Number, what: str) -> Number:
    if type(x) not in REAL:
        raise Unevaluable(f"{what} must not vary here")
    return x
