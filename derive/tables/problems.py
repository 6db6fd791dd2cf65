"""A fault in one row, which costs only that row."""

from dataclasses import dataclass


@dataclass(frozen=True)
class BadCell:
    """`row` counts from 1, as an editor or a spreadsheet does. `column` is None for the row as a whole."""

    row: int
    column: str | None
    message: str

    def __str__(self) -> str:
        return f"row {self.row}" + (f", column {self.column}" if self.column else "") + f": {self.message}"
