"""Results and audits as lines of plain text."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from derive.model.result import Result, Run

if TYPE_CHECKING:
    from derive.auditing.findings import Audit, Finding

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")


def plain(text: str) -> str:
    """Text from a result, on one line, without the marks around its mathematics or control characters."""
    return " ".join(_CONTROL.sub("", re.sub(r"(?<!\\)\\[()]", "", text)).split())


def at_point(point: dict[str, str]) -> str:
    return ", ".join(f"{name} = {value}" for name, value in point.items())


def point_count(count: int) -> str:
    return f"{count} point{'' if count == 1 else 's'}"


def witness_line(result: Result) -> str | None:
    at = f"at {at_point(result.witness)}" if result.witness else ""
    if not result.sides:
        return at or None
    left, right = result.sides
    return f"{at} the left side is {left} and the right side is {right}".strip()


def detail_lines(result: Result, *, evidence: bool = True) -> list[str]:
    """What stands under a result's heading."""
    lines = [
        ("read as", result.reading),
        ("where", ", ".join(f"{latex} is {name}" for name, latex in result.symbols.items())),
        ("assuming", ", ".join(result.conditions)),
        ("", witness_line(result)),
    ]
    lines += [("", result.reason), ("hint", result.hint)]
    lines += [
        ("because" if number == 0 else " ", line) for number, line in enumerate(result.evidence) if evidence
    ]
    return [(label.ljust(10) if label else "") + plain(text) for label, text in lines if text]


def tally(run: Run) -> str:
    """The count under a run's results."""
    errata = sum(result.verdict == result.expected == "refuted" for result in run.results)
    parts = [
        f"{count:,} {verdict}"
        + (
            f" ({'all' if errata == count else errata} known errata)"
            if verdict == "refuted" and errata
            else ""
        )
        for verdict, count in run.counts().items()
    ]
    total = len(run.results)
    return f"{total:,} result{'' if total == 1 else 's'}" + (f": {', '.join(parts)}" if parts else "")


def audit_lines(audit: Audit) -> list[str]:
    lines = [f"{audit.id}: {'passed' if audit.passed else 'failed'}: {audit.summary}"]
    for finding in audit.wrong_rows:
        lines += _finding_lines(f"row {finding.row} ", finding)
    if audit.worst and not audit.is_table:
        lines += _finding_lines("worst", audit.worst)
    if audit.shrunk and audit.shrunk != audit.worst:
        lines += _finding_lines("simplest", audit.shrunk)
    for status in ("ill-conditioned", "out of range"):
        for finding in [finding for finding in audit.findings if finding.status == status][:1]:
            lines += [f"    excused   at {at_point(finding.at)}", f"              {finding.cause}"]
    return lines


def _finding_lines(label: str, finding: Finding) -> list[str]:
    if finding.relative_error is None:
        outcome = (
            f"{finding.cause}; the true value is {finding.want}"
            if finding.want != "0"
            else f"got {finding.got}, want 0"
        )
    else:
        error = f"relative error {finding.relative_error:.2g}, {finding.digits_lost:g} of 16 digits lost"
        outcome = f"got {finding.got}, want {finding.want}: {error}"
    return [f"    {label:<10}at {at_point(finding.at)}", f"              {plain(outcome)}"]
