"""Standard output, files, and the progress bar on standard error."""

import contextlib
import json
import sys
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any

import click

from derive.errors import InputError
from derive.model.result import Result
from derive.tables.problems import BadCell
from derive.text import detail_lines, plain

_COLOURS = {"proved": "green", "tested": "cyan", "refuted": "red", "suspect": "yellow", "undecided": "yellow"}


def print_json(data: dict[str, Any]) -> None:
    click.echo(json.dumps(data, indent=2, allow_nan=False))


def verdict_of(result: Result, width: int = 0) -> str:
    colour = "magenta" if result.verdict == result.expected == "refuted" else _COLOURS.get(result.verdict)
    return click.style(result.verdict.ljust(width), fg=colour, bold=not result.as_expected)


def print_result(result: Result, *, evidence: bool = True) -> None:
    """One result in full, headed as a linter would head it."""
    place = ":".join(str(part) for part in (result.file, result.line) if part is not None)
    heading = [plain(place)] if place else []
    heading.append(verdict_of(result) + (f" ({result.method})" if result.verdict == "proved" else ""))
    heading += [plain(name) for name in (result.id,) if name and name != "claim"]
    note = ", expected to be refuted" if result.expected == "refuted" else ""
    click.echo(": ".join(heading) + note)
    for line in detail_lines(result, evidence=evidence):
        click.echo(f"    {line}")


def print_bad_cells(path: Path, cells: Sequence[BadCell]) -> None:
    for cell in cells:
        click.echo(f"error: {path}: {plain(str(cell))}", err=True)


def print_annotation(result: Result) -> None:
    """A GitHub Actions workflow command, which shows beside the line in a pull request."""

    def escaped(text: object, also: str = "") -> str:
        return "".join(f"%{ord(letter):02X}" if letter in "%\r\n" + also else letter for letter in str(text))

    fields = {"file": result.file, "line": result.line, "title": f"derive: {result.verdict}"}
    properties = ",".join(
        f"{name}={escaped(value, ':,')}" for name, value in fields.items() if value is not None
    )
    level = "error" if result.verdict == "refuted" else "warning"
    click.echo(f"::{level} {properties}::" + escaped("\n".join(detail_lines(result, evidence=False))))


def check_writable(path: Path | None) -> None:
    """Before the work, so that none of it is lost to a mistyped folder."""
    if path is not None and not path.resolve().parent.is_dir():
        raise InputError(f"{path} cannot be written: there is no folder {path.parent}")


def write_file(path: Path, text: str) -> None:
    try:
        path.write_text(text, encoding="utf-8")
    except OSError as error:
        raise InputError(f"{path} cannot be written: {error.strerror}") from None


@contextlib.contextmanager
def progress_bar() -> Iterator[Callable[[int, int], None] | None]:
    if not sys.stderr.isatty():
        yield None
        return
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn

    # No refreshing thread: one that holds a lock while a worker is forked would leave it held there.
    columns = "checking", BarColumn(), MofNCompleteColumn(), TimeElapsedColumn()
    quiet: dict[str, Any] = {"auto_refresh": False, "redirect_stdout": False, "redirect_stderr": False}
    with Progress(*columns, console=Console(stderr=True), transient=True, **quiet) as bar:
        task = bar.add_task("", total=None)
        yield lambda done, total: bar.update(
            task, completed=done, total=total, refresh=done % (total // 500 + 1) == 0
        )
