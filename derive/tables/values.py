"""Reference values for a table of points."""

import csv
import io
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from derive.computing import Computed, compute
from derive.errors import InputError
from derive.model.formula import Formula
from derive.model.result import SCHEMA
from derive.tables.problems import BadCell
from derive.tables.rows import VALUE, Row, read_rows


@dataclass(frozen=True)
class Tabulated:
    """`computed` is by row number. A bad row keeps its place, with no value."""

    formula: Formula
    digits: int
    rows: list[Row]
    computed: dict[int, Computed]
    bad_cells: list[BadCell]

    def as_csv(self) -> str:
        """Only cells that were read as numbers are written, so none of the user's own text is."""
        names = [parameter.name for parameter in self.formula.parameters]
        text = io.StringIO()
        writer = csv.writer(text, lineterminator="\n")
        writer.writerow([*names, VALUE])
        for row in self.rows:
            value = self.computed[row.number].text if row.number in self.computed else ""
            writer.writerow([*(_inert(row.texts.get(name, "")) for name in names), value])
        return text.getvalue()

    def as_json(self) -> dict[str, Any]:
        rows = []
        for row in self.rows:
            answer = self.computed[row.number].as_json() if row.number in self.computed else {}
            rows.append(
                {"row": row.number, "at": row.texts}
                | {key: answer.get(key) for key in ("value", "exact", "certified")}
            )
        bad = [asdict(cell) for cell in self.bad_cells]
        return {
            "schema": SCHEMA,
            "id": self.formula.id,
            "digits": self.digits,
            "rows": rows,
            "bad_cells": bad,
        }


def tabulate(
    formula: Formula, path: Path, fixed: Mapping[str, str], mark: str | None, digits: int
) -> Tabulated:
    rows, bad = read_rows(formula, path, fixed, mark, with_values=False)
    computed = {}
    for row in rows:
        try:
            if row.point is not None:
                computed[row.number] = compute(formula, row.point, digits)
        except InputError as error:
            bad.append(BadCell(row.number, None, str(error)))
    return Tabulated(formula, digits, rows, computed, sorted(bad, key=lambda cell: cell.row))


def _inert(number: str) -> str:
    """A spreadsheet would take -1/3 for a formula. The apostrophe makes it text, and we read past it."""
    number = number.strip().removeprefix("+")
    return f"'{number}" if number.startswith("-") and "/" in number else number
