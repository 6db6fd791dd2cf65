"""`derive audit`."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import click

from derive.api import DEFAULT_CALL_TIMEOUT, DEFAULT_RTOL
from derive.cli import options, output
from derive.cli.evaluating import chosen_formula
from derive.errors import InputError
from derive.text import audit_lines

if TYPE_CHECKING:
    from derive.auditing.findings import Audit
    from derive.model.formula import Formula


@click.command()
@click.argument("words", nargs=-1, metavar="ID MODULE:FUNCTION")
@click.option("-e", "latex", metavar="LATEX", help="An expression, in place of ID.")
@options.assume
@options.table
@options.decimal_mark
@click.option("--rtol", type=float, default=DEFAULT_RTOL, show_default=True, help="Relative error allowed.")
@click.option(
    "--range",
    "ranges",
    multiple=True,
    metavar="NAME=LOW:HIGH",
    help="Narrow a parameter. Either end may be left out, and NAME=VALUE fixes it.",
)
@click.option(
    "--timeout",
    type=float,
    default=DEFAULT_CALL_TIMEOUT,
    show_default=True,
    metavar="SECONDS",
    help="A call that takes longer counts as a hang.",
)
@options.seed
@options.report
@options.as_json
def audit(
    words: tuple[str, ...],
    latex: str | None,
    assume: tuple[str, ...],
    table: Path | None,
    mark: str | None,
    rtol: float,
    ranges: tuple[str, ...],
    timeout: float,
    seed: int,
    report: Path | None,
    as_json: bool,
) -> None:
    """Hunt for the worst error of your own function, or judge a table's column `value`.

    MODULE may be the path of a .py file. The function is called with the formula's parameters as keywords.
    """
    output.check_writable(report)
    formula, rest = chosen_formula(words, latex, assume)
    if table is None:
        found = _audit_function(formula, rest, options.assignments(ranges), rtol, timeout, seed)
    elif ranges:
        raise InputError("--range narrows the hunt in a function; a table is judged on all its rows")
    else:
        from derive.auditing.tables import audit_table

        found = audit_table(formula, table, options.assignments(rest), mark, rtol)
        output.print_bad_cells(table, found.bad_cells)
    if as_json:
        output.print_json(found.as_json())
    else:
        click.echo("\n".join(audit_lines(found)))
    if report:
        from derive.report import audit_page

        output.write_file(report, audit_page(found, formula))
    raise SystemExit(1 if "wrong" in found.counts else 2 if found.bad_cells else 0)


def _audit_function(
    formula: Formula, words: Sequence[str], ranges: dict[str, str], rtol: float, timeout: float, seed: int
) -> Audit:
    from derive.auditing.functions import audit_function, load_function
    from derive.checking import Settings

    if len(words) != 1:
        raise InputError("give one function to audit, as MODULE:FUNCTION or FILE.py:FUNCTION, or a --table")
    ends = {
        name: tuple(end.strip() or None for end in text.split(":")) if ":" in text else text
        for name, text in ranges.items()
    }
    settings = Settings(timeout=timeout, seed=seed)
    return audit_function(formula, load_function(words[0]), rtol=rtol, ranges=ends, settings=settings)
