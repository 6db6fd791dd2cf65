"""`derive eval`."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import click

from derive.api import DEFAULT_DIGITS
from derive.cli import options, output
from derive.errors import InputError

if TYPE_CHECKING:
    from derive.model.formula import Formula


def chosen_formula(
    words: Sequence[str], latex: str | None, assume: Sequence[str] = ()
) -> tuple[Formula, Sequence[str]]:
    """The formula that -e or the first word names, and the other words."""
    if latex is not None:
        from derive.computing.typed import typed_formula

        return typed_formula(latex, assume, [word.partition("=")[0] for word in words if "=" in word]), words
    if assume:
        raise InputError("--assume goes with -e")
    if not words or "=" in words[0]:
        raise InputError("give a formula's id first, or -e LATEX; `derive list` shows the ids")
    from derive.catalogue import find_formula

    return find_formula(words[0]), words[1:]


@click.command("eval")
@click.argument("words", nargs=-1, metavar="ID [NAME=VALUE]...")
@click.option("-e", "latex", metavar="LATEX", help="An expression, in place of ID.")
@click.option(
    "--digits", type=int, default=DEFAULT_DIGITS, show_default=True, help="Correct significant digits."
)
@options.table
@options.decimal_mark
@options.as_json
def evaluate(
    words: tuple[str, ...],
    latex: str | None,
    digits: int,
    table: Path | None,
    mark: str | None,
    as_json: bool,
) -> None:
    """Print a formula's value, to any number of digits.

    Values are exact: 0.1 is one tenth. 1/3, 1e-15 and [0,0.5,0.5] are values too.
    With --table it prints a CSV with one value a row, and NAME=VALUE stands in for a column.
    """
    from derive.computing import bind, check_digits, compute

    check_digits(digits)
    formula, rest = chosen_formula(words, latex)
    if table is not None:
        _evaluate_table(formula, table, options.assignments(rest), mark, digits, as_json)
        return
    computed = compute(formula, bind(formula, options.assignments(rest)), digits)
    if computed.warning:
        click.echo(f"warning: {computed.warning}", err=True)
    if as_json:
        output.print_json(computed.as_json())
    else:
        click.echo(computed.text)


def _evaluate_table(
    formula: Formula, path: Path, fixed: dict[str, str], mark: str | None, digits: int, as_json: bool
) -> None:
    from derive.tables.values import tabulate

    values = tabulate(formula, path, fixed, mark, digits)
    if as_json:
        output.print_json(values.as_json())
    else:
        click.echo(values.as_csv(), nl=False)
    for row, computed in values.computed.items():
        if computed.warning:
            click.echo(f"warning: row {row}: {computed.warning}", err=True)
    output.print_bad_cells(path, values.bad_cells)
    raise SystemExit(2 if values.bad_cells else 0)
