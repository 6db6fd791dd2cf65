"""Exact values from what people type or pass, and back to text. Nothing is ever run as code."""

import decimal
import numbers
import re
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any

import mpmath
from flint import fmpq

from derive.errors import InputError
from derive.model.variables import Number, Point

MAX_EXPONENT = 100_000
MAX_ENTRIES = 100_000
_DECIMAL = re.compile(r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE](?P<exponent>[+-]?[0-9]+))?")


def read_value(name: str, value: Any) -> Number:
    """A number or a list of them. A float counts as the decimal that Python prints for it."""
    if isinstance(value, str) and (text := value.strip()).startswith("[") and text.endswith("]"):
        value = text[1:-1].split(",") if text[1:-1].strip() else []
    if isinstance(value, str) or not isinstance(value, Iterable) or getattr(value, "ndim", 1) == 0:
        return _number(name, value)
    entries = list(value)
    if not 1 <= len(entries) <= MAX_ENTRIES:
        raise InputError(f"{name} has {len(entries)} entries: a list needs from 1 to {MAX_ENTRIES:,}")
    return tuple(_number(f"{name}[{index}]", entry) for index, entry in enumerate(entries))


def read_point(values: Mapping[str, Any]) -> Point:
    return {name: read_value(name, value) for name, value in values.items()}


def _number(name: str, value: Any) -> Fraction:
    if isinstance(value, numbers.Rational) and not isinstance(value, bool):
        return Fraction(int(value.numerator), int(value.denominator))
    if isinstance(value, mpmath.mpf) and mpmath.isfinite(value) and abs(value.exp) <= 4 * MAX_EXPONENT:
        return Fraction(*map(int, mpmath.libmp.to_rational(value._mpf_)))
    text = str(value).strip().replace("−", "-")
    shown = f"{name}={text if len(text) <= 60 else text[:60] + '…'}"
    parts = [_DECIMAL.fullmatch(part.strip()) for part in text.split("/", 1)]
    matches = [part for part in parts if part]
    if len(matches) < len(parts):
        raise InputError(f"{shown} is not a finite number: write it like 3, 0.1, 1/3 or 1e-15")
    if len(text) > MAX_EXPONENT or any(abs(float(part["exponent"] or 0)) > MAX_EXPONENT for part in matches):
        raise InputError(f"{shown} is too large to hold: digits and exponents go up to {MAX_EXPONENT:,}")
    top, bottom = [*(Fraction(decimal.Decimal(part[0])) for part in matches), Fraction(1)][:2]
    if bottom == 0:
        raise InputError(f"{shown} divides by zero")
    return top / bottom


def show_value(value: Number) -> str:
    """Text that `read_value` reads back exactly: a fraction, or a decimal where that is much shorter."""
    if isinstance(value, tuple):
        return f"[{','.join(map(show_value, value))}]"
    # FLINT prints integers of any length; Python refuses past 4,300 digits.
    text = str(fmpq(value.numerator, value.denominator))
    if len(text) <= 9:
        return text
    context = decimal.Context(prec=len(text), Emin=decimal.MIN_EMIN, Emax=decimal.MAX_EMAX)
    short = (
        str(context.divide(value.numerator, value.denominator).normalize(context)).lower().replace("+", "")
    )
    return short if len(short) < len(text) and not context.flags[decimal.Inexact] else text


def show_point(point: Point) -> dict[str, str]:
    return {name: show_value(point[name]) for name in sorted(point)}


def as_fraction(number: Any) -> Fraction:
    """A FLINT rational, or the midpoint of a ball of moderate size."""
    if isinstance(number, fmpq):
        return Fraction(int(number.p), int(number.q))
    mantissa, exponent = number.mid().man_exp()
    return int(mantissa) * Fraction(2) ** int(exponent)
