"""The `derive` command. Each subcommand imports its machinery when run, so that `--help` is instant."""

import os
import sys
from typing import Any

import click

from derive.cli.auditing import audit
from derive.cli.browsing import latex, list_formulas, show
from derive.cli.checking import check, verify
from derive.cli.evaluating import evaluate
from derive.errors import InputError

__all__ = ["main"]

_BAD_INPUT = 2
_INTERRUPTED = 130


class _Command(click.Group):
    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except InputError as error:
            click.echo(f"error: {error}", err=True)
            ctx.exit(_BAD_INPUT)
        except KeyboardInterrupt:
            click.echo("interrupted", err=True)
            ctx.exit(_INTERRUPTED)

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)


@click.group(
    cls=_Command,
    commands=[verify, list_formulas, show, evaluate, latex, check, audit],
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(package_name="derive-verifier", prog_name="derive")
def main() -> None:
    """Tells you whether a formula is right, and on what evidence.

    Exit status: 0, all is as expected; 1, something is refuted or an audit fails; 2, bad usage or input.
    """
    # The workers already fill the cores, and BLAS threads that fight for them run far slower.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
