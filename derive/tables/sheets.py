"""A file as rows of text cells, under the header that names the columns wanted."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from derive.decoding import decode, read_bytes
from derive.errors import InputError

MAX_BYTES = 50 * 2**20
MAX_ROWS = 1_000_000
_HEADER_WITHIN = 100
_DELIMITERS = (";", "\t", ",", "|", " ")
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"

Row = tuple[int, list[str]]


class Stored(str):
    """A number that a spreadsheet holds as a number, so that its point is a decimal point for certain."""


@dataclass(frozen=True)
class Sheet:
    """`columns` has the position of each name. `rows` are those below the header that are not empty."""

    columns: dict[str, int]
    width: int
    rows: list[Row]


def read_sheet(path: Path, names: Sequence[str]) -> Sheet:
    data = read_bytes(path, MAX_BYTES)
    if data.startswith(_OLD_EXCEL):
        raise InputError(f"{path} is an .xls or a password-protected workbook: save it as .xlsx or .csv")
    nearest: list[str] = []
    for rows in (
        _worksheets(path, data) if data.startswith(b"PK\x03\x04") else _splittings(path, decode(data, path))
    ):
        for _, (number, cells) in zip(range(_HEADER_WITHIN), rows, strict=False):
            found = {name: places for name in names if (places := _places(name, cells))}
            if len(found) == len(names):
                return _sheet(path, number, cells, found, rows)
            nearest = max(nearest, list(found), key=len)
    missing = ", ".join(name for name in names if name not in nearest)
    raise InputError(f"{path} has no column {missing}: it needs a header row with {', '.join(names)}")


def _places(name: str, header: list[str]) -> list[int]:
    def plain(text: str) -> str:
        return re.sub(r"[\W_]+", "", text).casefold()

    exact = [place for place, cell in enumerate(header) if cell.strip() == name]
    return exact or [
        place for place, cell in enumerate(header) if plain(cell) == plain(name) and "%" not in cell
    ]


def _sheet(
    path: Path, number: int, header: list[str], found: dict[str, list[int]], rest: Iterator[Row]
) -> Sheet:
    columns = {name: places[0] for name, places in found.items()}
    for name, places in found.items():
        if places[1:] or list(columns.values()).count(places[0]) > 1:
            raise InputError(f"{path}, row {number}: it is not clear which one column is {name}")
    rows = []
    for row in rest:
        if (
            any(cell.strip() for cell in row[1])
            and row[1] != header
            and not row[1][0].startswith(("# ", "```"))
        ):
            rows.append(row)
        if len(rows) > MAX_ROWS:
            raise InputError(f"{path} has more than {MAX_ROWS:,} rows, which is the limit")
    if not rows:
        raise InputError(f"{path} has no rows below its header")
    if _has_row_names(len(header), rows):
        return Sheet({name: place + 1 for name, place in columns.items()}, len(header) + 1, rows)
    return Sheet(columns, len(header), rows)


def _has_row_names(width: int, rows: list[Row]) -> bool:
    """R's write.table puts each row's name first, and gives that column no heading."""
    if not all(len(cells) == width + 1 and cells[-1].strip() for _, cells in rows):
        return False
    labels = [cells[0].strip() for _, cells in rows]
    counted = labels == [str(number + 1) for number in range(len(rows))]
    return counted or (len(set(labels)) == len(labels) and all(label[:1].isalpha() for label in labels))


def _splittings(path: Path, text: str) -> Iterator[Iterator[Row]]:
    """The rows under each delimiter. The right one is the first that shows the header."""
    for delimiter in _DELIMITERS:
        yield _split(path, text, delimiter)


def _split(path: Path, text: str, delimiter: str) -> Iterator[Row]:
    lines = (
        line.strip(" \r\n") + "\n" if delimiter == " " else line for line in io.StringIO(text, newline=None)
    )
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    try:
        for cells in reader:
            yield reader.line_num, _lists_rejoined(cells, delimiter)
    except csv.Error as error:
        raise InputError(f"{path}, row {reader.line_num}: {error}; is a quotation mark left open?") from None


def _lists_rejoined(cells: list[str], delimiter: str) -> list[str]:
    """A list such as [0,0.5,0.5] is one cell even where it was not quoted."""
    joined: list[str] = []
    for position, cell in enumerate(cells):
        is_open = joined and joined[-1].startswith("[") and "]" not in joined[-1]
        if is_open and any("]" in later for later in cells[position:]):
            joined[-1] += delimiter + cell
        else:
            joined.append(cell)
    return joined


def _worksheets(path: Path, data: bytes) -> Iterator[Iterator[Row]]:
    import openpyxl

    try:
        if sum(member.file_size for member in zipfile.ZipFile(io.BytesIO(data)).infolist()) > 10 * MAX_BYTES:
            raise ValueError(f"it unpacks to more than {10 * MAX_BYTES >> 20} MiB")
        with warnings.catch_warnings(action="ignore"):
            sheets = []
            for sheet in openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True).worksheets:
                sheet.reset_dimensions()  # some programs record a wrong size
                sheets.append([list(map(_text_of, row)) for row in sheet.iter_rows(values_only=True)])
    except (
        Exception
    ) as error:  # a damaged workbook fails in the zip, XML or style reader, each in its own way
        raise InputError(f"{path} cannot be read as an .xlsx workbook: {error}") from None
    return (enumerate(rows, start=1) for rows in sheets)


def _text_of(value: object) -> str:
    if type(value) not in (int, float):
        return "" if value is None else str(value)
    # A spreadsheet shows 15 digits, and may store a rounded 0.068376 as 0.06837600000000001.
    shown = f"{value:.15g}"
    return Stored(shown if shown == f"{value:.12g}" else repr(value))
