"""A formula's value to a number of digits."""

import numbers
from dataclasses import dataclass
from typing import Any

import mpmath

from derive.errors import InputError
from derive.evaluation import approximate, decimal
from derive.evaluation.value import Undefined, Unevaluable, Value
from derive.model.formula import Formula
from derive.model.result import SCHEMA
from derive.model.variables import Point

MAX_DIGITS = 100_000
# About 1,000 decimal digits above and below the bar.
_PRINTABLE_BITS = 3400


@dataclass(frozen=True)
class Computed:
    id: str
    value: Value
    digits: int

    @property
    def text(self) -> str:
        return decimal(self.value, self.digits)

    @property
    def warning(self) -> str | None:
        if self.value.certified:
            return None
        return (
            f"the digits of {self.id} are not certified: they rest on an estimate of the error, not a bound"
        )

    def as_mpf(self) -> mpmath.mpf:
        """All the digits, whatever mpmath's own precision is."""
        bits = mpmath.libmp.dps_to_prec(self.digits + 3)
        if (exact := self.value.exact) is not None:
            return mpmath.fdiv(int(exact.p), int(exact.q), prec=bits)
        mantissa, exponent = self.value.ball.mid().man_exp()
        return mpmath.mp.make_mpf(mpmath.libmp.from_man_exp(int(mantissa), int(exponent), bits, "n"))

    def as_json(self) -> dict[str, Any]:
        exact = self.value.exact
        return {
            "schema": SCHEMA,
            "id": self.id,
            "value": self.text,
            "digits": self.digits,
            "exact": str(exact) if exact is not None and exact.height_bits() <= _PRINTABLE_BITS else None,
            "certified": self.value.certified,
        }


def check_digits(digits: Any) -> int:
    if (
        isinstance(digits, bool)
        or not isinstance(digits, numbers.Integral)
        or not 1 <= int(digits) <= MAX_DIGITS
    ):
        raise InputError(f"digits={digits} is not allowed: it needs a whole number from 1 to {MAX_DIGITS:,}")
    return int(digits)


def compute(formula: Formula, point: Point, digits: int) -> Computed:
    digits = check_digits(digits)
    try:
        return Computed(formula.id, approximate(formula.expr, point, digits), digits)
    except Undefined as error:
        raise InputError(f"{formula.id} is undefined here: {error}") from None
    except Unevaluable as error:
        raise InputError(f"{formula.id} cannot be evaluated to {digits} digits here: {error}") from None
