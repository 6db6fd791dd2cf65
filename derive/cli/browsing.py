"""`derive list`, `show` and `latex`."""

import sys
from pathlib import Path

import click

from derive.cli import options, output


@click.command("list")
@click.argument("prefixes", nargs=-1, metavar="[PREFIX]...")
@options.as_json
def list_formulas(prefixes: tuple[str, ...], as_json: bool) -> None:
    """List formulas and their parameters."""
    from derive.catalogue import select
    from derive.cli.records import formula_record
    from derive.model.formula import Formula
    from derive.model.result import SCHEMA

    formulas = sorted(
        (entry for entry in select(prefixes) if isinstance(entry, Formula)), key=lambda entry: entry.id
    )
    if as_json:
        output.print_json({"schema": SCHEMA, "formulas": [formula_record(formula) for formula in formulas]})
        return
    from rich.console import Console
    from rich.table import Column, Table

    table = Table(Column("id", no_wrap=True), "parameters", "what it is", box=None, pad_edge=False)
    for formula in formulas:
        table.add_row(formula.id, " ".join(parameter.name for parameter in formula.parameters), formula.title)
    console = Console(markup=False, highlight=False, emoji=False, width=None if sys.stdout.isatty() else 500)
    with console.capture() as captured:
        console.print(table)
    click.echo("\n".join(line.rstrip() for line in captured.get().splitlines()))


@click.command()
@click.argument("name", metavar="ID")
@options.as_json
def show(name: str, as_json: bool) -> None:
    """Show a formula or claim: statement, conditions, source."""
    from derive.cli.records import record_of
    from derive.model.result import SCHEMA

    record = record_of(name)
    if as_json:
        output.print_json({"schema": SCHEMA, **record})
        return
    click.secho(name + (f": {record['title']}" if record["title"] else ""), bold=True)
    for field, value in record.items():
        if value and field not in ("id", "title"):
            one_a_line = field in ("steps", "claims")
            value = [f"{latex} is {name}" for name, latex in value.items()] if field == "symbols" else value
            lines = value if one_a_line else [", ".join(value) if isinstance(value, list) else value]
            for number, line in enumerate(lines):
                click.echo(f"    {'' if number else field:<12}{' '.join(line.split())}")


@click.command()
@click.argument("prefixes", nargs=-1, metavar="[PREFIX]...")
@click.option("--steps", is_flag=True, help="Set out each derivation, with the reason for every step.")
@click.option("--standalone", is_flag=True, help="Write a whole document, for pdflatex.")
@click.option("-o", "file", type=click.Path(dir_okay=False, path_type=Path), help="Write to this file.")
def latex(prefixes: tuple[str, ...], steps: bool, standalone: bool, file: Path | None) -> None:
    """Export formulas and claims as LaTeX.

    A formula's id gives that formula alone. With --steps or --standalone, the claims under its id come too.
    """
    from derive.catalogue.exporting import exported
    from derive.writing import lone_formula

    text = exported(prefixes, steps, standalone, one_formula=lone_formula)
    if file is None:
        click.echo(text, nl=False)
    else:
        output.write_file(file, text)
