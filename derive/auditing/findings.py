"""What an audit found. Plain data, like a `Result`."""

import math
from collections import Counter
from dataclasses import asdict, dataclass, field
from typing import Any, Literal

from derive.model.result import SCHEMA
from derive.tables.problems import BadCell

Status = Literal["wrong", "accurate", "ill-conditioned", "out of range", "uncertified"]
_FLOAT64_DIGITS = 53 * math.log10(2)
_EXCUSES = {
    "wrong": "wrong",
    "ill-conditioned": "off by no more than the problem's own ill-conditioning",
    "out of range": "with a true value outside float64's range",
    "uncertified": "not judged, for want of a certified value",
}


@dataclass(frozen=True)
class Finding:
    """One point. `relative_error` is None if no number came back, or the true value is 0."""

    at: dict[str, str]
    got: str
    want: str
    relative_error: float | None
    status: Status
    cause: str | None = None
    row: int | None = None

    @property
    def digits_lost(self) -> float:
        """Of the nearly 16 that float64 has."""
        if self.relative_error is None:
            return round(_FLOAT64_DIGITS, 1) if self.status == "wrong" else 0.0
        lost = math.log10(self.relative_error) + _FLOAT64_DIGITS if self.relative_error else 0.0
        return round(min(max(lost, 0.0), _FLOAT64_DIGITS), 1)

    def as_json(self) -> dict[str, Any]:
        return asdict(self) | {"digits_lost": self.digits_lost}


@dataclass(frozen=True)
class Audit:
    """`shrunk` is a function's simplest failing case. `bad_cells` are a table's unreadable ones."""

    id: str
    rtol: float
    findings: list[Finding] = field(repr=False)
    shrunk: Finding | None = None
    bad_cells: list[BadCell] = field(default_factory=list)

    @property
    def points(self) -> int:
        return len(self.findings)

    @property
    def is_table(self) -> bool:
        return bool(self.bad_cells) or any(finding.row for finding in self.findings)

    @property
    def wrong_rows(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.row and finding.status == "wrong"]

    @property
    def counts(self) -> dict[str, int]:
        return dict(Counter(finding.status for finding in self.findings))

    @property
    def passed(self) -> bool:
        return "wrong" not in self.counts and not self.bad_cells

    @property
    def worst(self) -> Finding | None:
        """The wrong point with the largest error, or else the worst of those that needed no excuse."""
        status = "wrong" if "wrong" in self.counts else "accurate"
        candidates = [finding for finding in self.findings if finding.status == status]
        return max(candidates, key=lambda finding: finding.relative_error or -1, default=None)

    @property
    def summary(self) -> str:
        counts = self.counts
        within = (
            f"rows within the digits printed and {self.rtol:g}"
            if self.is_table
            else f"points within {self.rtol:g}"
        )
        parts = [f"{counts.get('accurate', 0):,} of {self.points:,} {within}"]
        parts += [f"{len({cell.row for cell in self.bad_cells}):,} more unreadable"] if self.bad_cells else []
        return ", ".join(
            parts + [f"{counts[status]:,} {words}" for status, words in _EXCUSES.items() if status in counts]
        )

    def as_json(self) -> dict[str, Any]:
        return {
            "schema": SCHEMA,
            "id": self.id,
            "passed": self.passed,
            "rtol": self.rtol,
            "points": self.points,
            "counts": self.counts,
            "worst": self.worst and self.worst.as_json(),
            "shrunk": self.shrunk and self.shrunk.as_json(),
            "wrong_rows": [finding.as_json() for finding in self.wrong_rows],
            "bad_cells": [asdict(cell) for cell in self.bad_cells],
        }

    def _repr_html_(self) -> str:
        from derive.report import audit_fragment

        return audit_fragment(self)
