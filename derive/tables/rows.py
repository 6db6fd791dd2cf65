"""A table's rows as points of a formula's domain."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from derive.computing import check_names, complaint
from derive.errors import InputError
from derive.model.formula import Formula
from derive.model.values import read_point, read_value
from derive.model.variables import Point
from derive.tables.cells import decimal_mark, normalised
from derive.tables.problems import BadCell
from derive.tables.sheets import read_sheet

VALUE = "value"


@dataclass(frozen=True)
class Row:
    """`texts` has the cells that could be read, normalised. `point` is None if any of the row is bad."""

    number: int
    texts: dict[str, str]
    point: Point | None


def read_rows(
    formula: Formula, path: Path, fixed: Mapping[str, str], mark: str | None, *, with_values: bool
) -> tuple[list[Row], list[BadCell]]:
    """`fixed` parameters need no column."""
    check_names(formula, fixed)
    constants = read_point(fixed)
    names = [parameter.name for parameter in formula.parameters if parameter.name not in fixed]
    if not (names or with_values):
        raise InputError("every parameter has a value already, so there is nothing to read from the table")
    sheet = read_sheet(path, [*names, VALUE] if with_values else names)
    used = [
        {name: cells[place] if place < len(cells) else "" for name, place in sheet.columns.items()}
        for _, cells in sheet.rows
    ]
    mark = decimal_mark((cell for cells in used for cell in cells.values()), mark)
    rows, bad = [], []
    for (number, whole_row), cells in zip(sheet.rows, used, strict=True):
        if any(cell.strip() for cell in whole_row[sheet.width :]):
            faults = [
                BadCell(number, None, "it has more cells than the header; is a decimal comma left unquoted?")
            ]
            row = Row(number, {}, None)
        else:
            row, faults = _read_row(formula, number, cells, mark, constants)
        rows.append(Row(number, {**fixed, **row.texts}, row.point))
        bad += faults
    return rows, bad


def _read_row(
    formula: Formula, number: int, cells: dict[str, str], mark: str | None, constants: Point
) -> tuple[Row, list[BadCell]]:
    texts, point, faults = {}, dict(constants), []
    for name, cell in cells.items():
        try:
            text = normalised(cell, mark)
            if name != VALUE:
                point[name] = read_value(name, text)
            texts[name] = text
        except InputError as error:
            faults.append(BadCell(number, name, str(error)))
    if not faults and (found := complaint(formula, point)):
        names, problem = found
        shown = ", ".join(f"{name}={texts[name]}" if name in texts else name for name in names)
        faults.append(BadCell(number, ", ".join(names), f"{shown} is {problem}"))
    return Row(number, texts, None if faults else point), faults
