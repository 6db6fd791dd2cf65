"""Options that several subcommands share."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import click

from derive.api import DEFAULT_TIMEOUT
from derive.errors import InputError

Decorator = Callable[[Callable[..., Any]], Callable[..., Any]]

as_json: Decorator = click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
seed: Decorator = click.option(
    "--seed", type=int, default=0, show_default=True, help="Seed of every random choice."
)
report: Decorator = click.option(
    "--report",
    type=click.Path(dir_okay=False, path_type=Path),
    metavar="FILE.html",
    help="Also write a self-contained page.",
)
assume: Decorator = click.option(
    "--assume", multiple=True, metavar="LATEX", help="A condition on -e. May be repeated."
)
table: Decorator = click.option(
    "--table",
    type=click.Path(dir_okay=False, path_type=Path),
    metavar="FILE",
    help="A .csv or .xlsx file with a column for each parameter.",
)
decimal_mark: Decorator = click.option(
    "--decimal",
    "mark",
    type=click.Choice(["point", "comma"]),
    help="The table's decimal mark, where it does not show.",
)
_jobs: Decorator = click.option(
    "--jobs", type=int, metavar="N", help="Worker processes.  [default: one a core]"
)
_timeout: Decorator = click.option(
    "--timeout",
    type=float,
    default=DEFAULT_TIMEOUT,
    show_default=True,
    metavar="SECONDS",
    help="For one claim.",
)
_strict: Decorator = click.option(
    "--strict", is_flag=True, help="Exit with 1 on `suspect` and `undecided` too."
)
_verbose: Decorator = click.option(
    "-v", "--verbose", is_flag=True, help="Show every result, with its evidence."
)


def of_a_run(command: Callable[..., Any]) -> Callable[..., Any]:
    for option in (_verbose, as_json, report, _strict, seed, _timeout, _jobs):
        command = option(command)
    return command


def assignments(words: Sequence[str]) -> dict[str, str]:
    values: dict[str, str] = {}
    for word in words:
        name, sign, value = word.partition("=")
        name = name.strip().removeprefix("\\")
        if not (name and sign):
            raise InputError(f"{word} is not of the form name=value")
        if name in values:
            raise InputError(f"{name} is given twice")
        values[name] = value
    return values
