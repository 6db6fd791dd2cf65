"""The one result type. It is plain data: it crosses processes, and is cached and printed as JSON."""

from collections import Counter
from dataclasses import asdict, dataclass, field
from typing import Any, Literal

Verdict = Literal["proved", "tested", "refuted", "undecided", "suspect", "skipped"]
VERDICTS: tuple[Verdict, ...] = ("refuted", "suspect", "undecided", "tested", "proved", "skipped")
SCHEMA = 1


@dataclass(frozen=True, kw_only=True)
class Result:
    """The verdict on one claim or step.

    `reading` is LaTeX. `title`, `reason`, `hint` and each line of `evidence` are plain text, which may
    hold LaTeX between `\\(` and `\\)`. `symbols` has the LaTeX of each variable that the reading
    prints under another name. `profile` has both sides along one variable near the witness:
    `variable`, and the lists `x`, `left` and `right`.
    """

    id: str | None = None
    verdict: Verdict
    expected: Literal["holds", "refuted"] = "holds"
    method: str | None = None
    certified: bool = False
    reading: str | None = None
    conditions: list[str] = field(default_factory=list)
    witness: dict[str, str] | None = None
    sides: list[str] | None = None
    reason: str | None = None
    source: str | None = None
    file: str | None = None
    line: int | None = None
    seconds: float = 0.0
    title: str | None = None
    symbols: dict[str, str] = field(default_factory=dict)
    hint: str | None = None
    corrects: str | None = None
    evidence: list[str] = field(default_factory=list)
    profile: dict[str, Any] | None = None

    @property
    def as_expected(self) -> bool:
        return self.verdict in (("refuted",) if self.expected == "refuted" else ("proved", "tested"))

    def _repr_html_(self) -> str:
        return Run([self])._repr_html_()


@dataclass(frozen=True)
class Run:
    """The results of one `verify` or `check`."""

    results: list[Result]

    def counts(self) -> dict[Verdict, int]:
        counted = Counter(result.verdict for result in self.results)
        return {verdict: counted[verdict] for verdict in VERDICTS if counted[verdict]}

    def as_json(self) -> dict[str, Any]:
        return {"schema": SCHEMA, "results": [asdict(result) for result in self.results]}

    def _repr_html_(self) -> str:
        from derive.report import run_fragment

        return run_fragment(self)
