"""Numbers as people type them: decimal commas, thousands marks and percent signs."""

import re
from collections.abc import Iterable
from decimal import Decimal

from derive.errors import InputError
from derive.tables.sheets import Stored

_MARKS = {"point": ".", "comma": ","}
_OTHER = {".": ",", ",": "."}
_NUMBER = re.compile(
    r"(?P<sign>[+-]?)(?P<digits>[0-9.,]*[0-9][0-9.,]*)(?P<exponent>[eE][+-]?[0-9]{1,6})? ?(?P<percent>%?)"
)
# Full-width forms and the minus sign. Unicode's own normalisation would also turn 10² into 102.
_TO_ASCII = {code + 0xFEE0: code for code in range(0x21, 0x7F)} | {ord("−"): ord("-")}
_GROUP_SPACE = re.compile(r"(?<=[0-9])[ '’](?=[0-9]{3}(?![0-9]))")


def decimal_mark(cells: Iterable[str], chosen: str | None) -> str | None:
    """The mark that the table's own numbers show: "." or ",", "both", or None if they show none."""
    if chosen is not None:
        return _MARKS[chosen]
    matches = (_NUMBER.fullmatch(_tidied(cell)) for cell in cells if not isinstance(cell, Stored))
    shown = {marks[0] for match in matches if match and len(marks := _possible_marks(match)) == 1}
    return "both" if len(shown) > 1 else next(iter(shown), None)


def normalised(cell: str, mark: str | None) -> str:
    """The cell as `derive eval` would take it on the command line, with the same digits."""
    text = _tidied(cell)
    if not text:
        raise InputError("the cell is empty")
    if text.startswith("[") and text.endswith("]") and ";" in text:
        return f"[{','.join(normalised(entry, mark) for entry in text[1:-1].split(';'))}]"
    if isinstance(cell, Stored) or not (match := _NUMBER.fullmatch(text)):
        return text
    possible = _possible_marks(match)
    if not possible:
        raise InputError(f"{text} is not a number")
    if len(possible) == 2 and mark not in possible and ("," in text or (mark == "both" and "." in text)):
        raise InputError(
            f"{text} is ambiguous: its mark may set off thousands or decimals; say which with --decimal"
        )
    point = mark if mark in possible else possible[0]
    number = (
        match["sign"]
        + match["digits"].replace(_OTHER[point], "").replace(point, ".")
        + (match["exponent"] or "")
    )
    if match["percent"]:
        sign, digits, exponent = Decimal(number).as_tuple()
        return str(Decimal((sign, digits, int(exponent) - 2)))
    return number


def _tidied(cell: str) -> str:
    text = " ".join(cell.split()).translate(_TO_ASCII).removeprefix("'")
    return text if text.startswith("[") else _GROUP_SPACE.sub("", text)


def _possible_marks(number: re.Match[str]) -> list[str]:
    """The decimal marks under which the digits are well formed."""

    def fits(point: str) -> bool:
        grouped = "" if number["exponent"] else f"|[1-9][0-9]{{0,2}}(?:[{_OTHER[point]}][0-9]{{3}})+"
        return bool(re.fullmatch(f"(?:[0-9]*{grouped})(?:[{point}][0-9]*)?", number["digits"]))

    return [point for point in ".," if fits(point)]
