"""Weighs two values against a relation, or one against a printed decimal."""

import decimal as decimals
import math
from fractions import Fraction

from flint import arb, ctx, fmpq

from derive.evaluation import decimal
from derive.evaluation.value import Value
from derive.model.statements import Relation, Rounding
from derive.model.variables import Point
from derive.search.outcome import Outcome

# An estimated error is no bound, so a gap must dwarf it before it counts.
_ESTIMATE_SAFETY = 1000
_ALLOWED_SIGNS = {"=": (0,), "!=": (-1, 1), "<": (-1,), "<=": (-1, 0), ">": (1,), ">=": (0, 1)}
_SHORT = 12
_LOG10_2 = math.log10(2)


def allows(relation: Relation, sign: int) -> bool:
    """Whether the relation holds where left − right has this sign."""
    return sign in _ALLOWED_SIGNS[relation]


def sign_of_gap(left: Value, right: Value) -> int | None:
    """The sign of left − right, if the values tell it."""
    if left.exact is not None and right.exact is not None:
        return (left.exact > right.exact) - (left.exact < right.exact)
    first, second = _cautious(left), _cautious(right)
    if not (first.is_finite() and second.is_finite()):
        return None
    return 1 if first > second else -1 if first < second else None


def weigh(point: Point, left: Value, relation: Relation, right: Value, bits: int) -> Outcome:
    certified = left.certified and right.certified
    exact = left.exact is not None and right.exact is not None
    method = "exact" if exact else "enclosure" if certified else "two numeric methods"
    sign = sign_of_gap(left, right)
    if sign is None:
        digits = _shared_digits(left.ball, right.ball, bits)
        if digits < 6:
            return Outcome(point, "unknown", reason="the enclosures are too wide to compare")
        if allows(relation, 0):
            return Outcome(point, "holds", method, certified, digits=digits)
        return Outcome(point, "doubtful", digits=digits, reason=f"the sides agree to {digits} digits")
    if allows(relation, sign):
        margins = None if relation == "=" else _margins(left, right, bits)
        sides = None if point else show_sides(left, right, bits)
        return Outcome(point, "holds", method, certified, settled=certified, margins=margins, sides=sides)
    sides = show_sides(left, right, bits)
    if all(value.certified or value.corroborated for value in (left, right)):
        return Outcome(point, "fails", method, certified, sides=sides)
    return Outcome(
        point, "doubtful", sides=sides, reason="the sides seem to differ, by one uncertified method"
    )


def weigh_rounding(point: Point, value: Value, statement: Rounding, bits: int) -> Outcome:
    """A value exactly halfway may be rounded either way."""
    printed = decimals.Decimal(statement.printed)
    centre, unit = Fraction(printed), Fraction(10) ** int(printed.as_tuple().exponent)
    checks: list[tuple[Relation, Fraction]] = [(">=", centre - unit / 2), ("<=", centre + unit / 2)]
    if statement.mode == "truncated":
        checks = [(">=", centre), ("<", centre + unit)]
        checks = [(">", centre - unit), ("<=", centre)] if printed.is_signed() else checks
    signs = [sign_of_gap(value, _exactly(end, bits)) for _, end in checks]
    method = "exact" if value.exact is not None else "enclosure" if value.certified else "two numeric methods"
    wrong = any(
        sign is not None and not allows(check[0], sign) for check, sign in zip(checks, signs, strict=True)
    )
    if not wrong and None in signs:
        return Outcome(point, "unknown", reason="the value is not known to the digits printed")
    sides = (_show_beside(value, len(printed.as_tuple().digits) + 4, checks, bits), statement.printed)
    if not wrong:
        return Outcome(point, "holds", method, value.certified, settled=value.certified, sides=sides)
    if value.certified or value.corroborated:
        return Outcome(point, "fails", method, value.certified, sides=sides)
    return Outcome(point, "doubtful", sides=sides, reason="one uncertified method gives other digits")


def _show_beside(value: Value, digits: int, ends: list[tuple[Relation, Fraction]], bits: int) -> str:
    """The value, with more digits if it would look like one of the ends and is not."""
    shown = show(value, digits)
    for _, end in ends:
        if decimals.Decimal(shown) == end and sign_of_gap(value, _exactly(end, bits)):
            return show_sides(value, _exactly(end, bits), bits)[0]
    return shown


def show(value: Value, digits: int = _SHORT) -> str:
    """A short decimal, with no more digits than are known."""
    if value.exact is None:
        if value.ball.contains(0):
            return "0"
        digits = max(1, min(digits, int(value.ball.rel_accuracy_bits() * _LOG10_2)))
    elif value.exact.q == 1 and value.exact.height_bits() < 100:
        return str(value.exact)
    mantissa, mark, exponent = decimal(value, digits).partition("e")
    if "." in mantissa and (value.exact is not None or digits == _SHORT):
        mantissa = mantissa.rstrip("0").rstrip(".")
    return mantissa + mark + exponent


def show_sides(left: Value, right: Value, bits: int) -> tuple[str, str]:
    """Both sides, with enough digits to tell them apart."""
    if left.exact is not None and left.exact == right.exact:
        return show(left), show(right)
    digits = _SHORT
    with ctx.workprec(bits):
        gap = abs(
            left.ball - right.ball
            if left.exact is None or right.exact is None
            else arb(left.exact - right.exact)
        )
        ratio = (abs(left.ball) + abs(right.ball)).mid() / gap.mid()
    if ratio.is_finite() and ratio > 1:
        digits = min(max(digits, int(float(ratio.log()) / math.log(10)) + 4), 1000)
    return show(left, digits), show(right, digits)


def _exactly(number: Fraction, bits: int) -> Value:
    exact = fmpq(number.numerator, number.denominator)
    with ctx.workprec(bits):
        return Value(arb(exact), exact)


def _cautious(value: Value) -> arb:
    return value.ball if value.certified else arb(value.ball.mid(), value.ball.rad() * _ESTIMATE_SAFETY)


def _shared_digits(left: arb, right: arb, bits: int) -> int:
    """How many digits two overlapping balls have in common. About 0, how many places after the point."""
    if not (left.is_finite() and right.is_finite()):
        return 0
    radius = (left.rad() + right.rad()).upper()
    size = left.abs_lower().max(right.abs_lower())
    ratio = (size if size > 0 else arb(1)) / radius
    if not ratio.is_finite():
        return int(bits * _LOG10_2)
    digits = float(ratio.log()) / math.log(10)
    return int(max(0.0, min(digits, bits * _LOG10_2)))


def _margins(left: Value, right: Value, bits: int) -> tuple[float, float] | None:
    with ctx.workprec(bits):
        gap = abs(left.ball - right.ball).mid()
        relative, absolute = float((gap / (abs(left.ball) + abs(right.ball))).log()), float(gap.log())
    return (relative, absolute) if math.isfinite(relative + absolute) else None
