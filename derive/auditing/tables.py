"""Judges a table's column `value`, allowing for the digits that it prints."""

import re
import sys
from collections.abc import Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

from flint import arb, ctx, fmpq

from derive.auditing.accuracy import assess, true_value
from derive.auditing.findings import Audit, Finding
from derive.auditing.functions import check_rtol
from derive.errors import InputError
from derive.evaluation import decimal
from derive.model.formula import Formula
from derive.model.values import read_value
from derive.tables.problems import BadCell
from derive.tables.rows import VALUE, Row, read_rows

_FAILED = re.compile(r"[+-]?(nan|inf|infinity)|#(num|div/0|value)!", re.IGNORECASE)
_MOST_DIGITS = 2000
# A column with more digits than this was not rounded to a number of places.
_ROUNDED_DIGITS = 8


def audit_table(
    formula: Formula, path: Path, fixed: Mapping[str, str], mark: str | None, rtol: float
) -> Audit:
    rtol = check_rtol(rtol)
    rows, bad = read_rows(formula, path, fixed, mark, with_values=True)
    readable: list[tuple[Row, Fraction | None]] = []
    for row in rows:
        try:
            if row.point is not None:
                readable.append((row, _number(row.texts[VALUE])))
        except InputError as error:
            bad.append(BadCell(row.number, VALUE, str(error)))
    units = _last_places([row.texts[VALUE] if got is not None else "0" for row, got in readable])
    findings = [
        _judge(formula, row, got, unit, rtol) for (row, got), unit in zip(readable, units, strict=True)
    ]
    return Audit(formula.id, rtol, findings, bad_cells=sorted(bad, key=lambda cell: cell.row))


def _number(text: str) -> Fraction | None:
    """None where the cell says that the computation failed."""
    value = None if _FAILED.fullmatch(text) else read_value(VALUE, text)
    if isinstance(value, tuple):
        raise InputError(f"{text} is a list, not a number")
    return value


def _last_places(texts: Sequence[str]) -> list[Fraction]:
    """The unit of each cell's last digit.

    Programs drop trailing zeros, so a bare 0 or 1 says nothing of its precision: the other cells do.
    """
    printed = [None if "/" in text else Decimal(text) for text in texts]
    bare = [bool(re.fullmatch(r"[+-]?[0-9]+(\.0)?", text)) for text in texts]
    others = [
        number for number, is_bare in zip(printed, bare, strict=True) if number is not None and not is_bare
    ]
    units = [_unit(number) for number in others]
    rounded = all(len(number.as_tuple().digits) <= _ROUNDED_DIGITS for number in others) and not any(
        "e" in text.lower() for text in texts
    )
    of_zero, of_whole = min(units, default=Fraction(0)) * rounded, max(units, default=Fraction(1))
    return [
        Fraction(0)
        if number is None
        else _unit(number)
        if not is_bare
        else min(_unit(number), of_whole if number else of_zero)
        for number, is_bare in zip(printed, bare, strict=True)
    ]


def _unit(number: Decimal) -> Fraction:
    return Fraction(10) ** int(number.as_tuple().exponent)


def _judge(formula: Formula, row: Row, got: Fraction | None, unit: Fraction, rtol: float) -> Finding:
    assert row.point is not None
    text = row.texts[VALUE]
    at = {name: cell for name, cell in row.texts.items() if name != VALUE}
    digits = min(max(len(text), 17) + 5, _MOST_DIGITS)
    want = true_value(formula.expr, row.point, digits)
    if want is None:
        return Finding(at, text, "", None, "uncertified", row=row.number)
    if got is None:
        verdict = assess(formula, row.point, want, f"gave {text}", rtol)
        return replace(verdict, at=at, got=text, row=row.number, cause=f"the cell holds {text}")
    with ctx.workprec(4 * digits + 64):
        size, error = abs(want.ball), abs(_ball(got) - want.ball)
        relative = min(float(error / size), sys.float_info.max) if size > 0 else None if got else 0.0
        agrees = not error > size * rtol + _ball(unit) / 2
    shown = "0" if want.ball.contains(0) else decimal(want, digits - 5)
    finding = Finding(at, text, shown, relative, "accurate", row=row.number)
    if agrees:
        return finding
    # The table may come from float64, so it has float64's excuses, unless it shows that it does not.
    if got == 0 or sys.float_info.min <= abs(got) <= sys.float_info.max:
        excuse = assess(formula, row.point, want, float(got), rtol)
        if excuse.status not in ("accurate", "wrong") and size <= sys.float_info.max:
            return replace(finding, status=excuse.status, cause=excuse.cause)
    return replace(finding, status="wrong", cause="it differs by more than the digits printed allow")


def _ball(number: Fraction) -> arb:
    return arb(fmpq(number.numerator, number.denominator))
