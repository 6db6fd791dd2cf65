"""`derive verify` and `derive check`."""

from pathlib import Path

import click

from derive.cli import options, output
from derive.errors import InputError
from derive.model.result import VERDICTS, Result, Run
from derive.text import tally


@click.command()
@click.argument("prefixes", nargs=-1, metavar="[PREFIX]...")
@options.of_a_run
def verify(
    prefixes: tuple[str, ...],
    jobs: int | None,
    timeout: float,
    seed: int,
    strict: bool,
    report: Path | None,
    as_json: bool,
    verbose: bool,
) -> None:
    """Check the catalogue, or the part under these id prefixes.

    Any result but the expected one gives exit status 1, with or without --strict.
    """
    from derive.checking import Settings
    from derive.checking.runs import verify_catalogue

    output.check_writable(report)
    with output.progress_bar() as progress:
        run = verify_catalogue(prefixes, Settings(jobs, timeout, seed, progress))
    if as_json:
        output.print_json(run.as_json())
    else:
        _print_catalogue(run, verbose)
    if report:
        from derive.catalogue import select
        from derive.report import run_page

        output.write_file(report, run_page(run, " ".join(["derive verify", *prefixes]), select(prefixes)))
    raise SystemExit(0 if all(result.as_expected for result in run.results) else 1)


def _print_catalogue(run: Run, verbose: bool) -> None:
    width = max((len(result.id or "") for result in run.results), default=0)
    for result in [] if verbose else run.results:
        how = (
            "an erratum, as expected"
            if result.verdict == result.expected == "refuted"
            else result.method or ""
        )
        click.echo(f"{output.verdict_of(result, 9)}  {result.id:<{width}}  {how}".rstrip())
    for result in run.results:
        if verbose or not result.as_expected:
            click.echo()
            output.print_result(result)
    unexpected = sum(not result.as_expected for result in run.results)
    click.echo(f"\n{tally(run)}\n{f'{unexpected} not as expected' if unexpected else 'all as expected'}")


@click.command()
@click.argument("files", nargs=-1, type=click.Path(path_type=Path), metavar="[FILE]...")
@click.option("-e", "claim", metavar="LATEX", help="One claim or chain, in place of files.")
@options.assume
@click.option("--github", is_flag=True, help="Print findings as GitHub Actions annotations.")
@click.option("--no-cache", is_flag=True, help="Check every step of a document afresh.")
@click.option("--allow-outside-input", is_flag=True, help="Follow \\input out of the folder given.")
@options.of_a_run
def check(
    files: tuple[Path, ...],
    claim: str | None,
    assume: tuple[str, ...],
    github: bool,
    no_cache: bool,
    allow_outside_input: bool,
    jobs: int | None,
    timeout: float,
    seed: int,
    strict: bool,
    report: Path | None,
    as_json: bool,
    verbose: bool,
) -> None:
    """Check a claim in LaTeX, manuscripts, or .py files of claims."""
    if (claim is None) == (not files):
        raise InputError("give either files or -e LATEX")
    if files and assume:
        raise InputError("--assume goes with -e; in a document, write a `derive: assume` comment")
    from derive.checking import Settings
    from derive.checking.runs import check_anything, check_files

    output.check_writable(report)
    with output.progress_bar() as progress:
        settings = Settings(jobs, timeout, seed, progress)
        if files:
            run = check_files(files, settings, use_cache=not no_cache, allow_outside=allow_outside_input)
        else:
            run = check_anything(claim, assume, settings)
    if as_json:
        output.print_json(run.as_json())
    elif files:
        _print_findings(run, strict, verbose, github)
    else:
        for result in run.results:
            output.print_result(result)
    if report:
        from derive.report import run_page

        output.write_file(report, run_page(run, " ".join(["derive check", *map(str, files)])))
    raise SystemExit(1 if any(_fails(result, strict) for result in run.results) else 0)


def _print_findings(run: Run, strict: bool, verbose: bool, github: bool) -> None:
    for result in sorted(run.results, key=lambda result: VERDICTS.index(result.verdict)):
        # A manuscript's many undecided steps show on request, but a fault in the input always does.
        finding = _fails(
            result, strict or result.verdict == "suspect" or result.line is None or result.id == "input"
        )
        if finding and github:
            output.print_annotation(result)
        elif finding or verbose:
            output.print_result(result, evidence=verbose)
    click.echo(tally(run))


def _fails(result: Result, strict: bool) -> bool:
    if result.verdict in ("suspect", "undecided"):
        return strict
    return result.verdict != "skipped" and not result.as_expected
