"""Runs every example in the README and docs/. In printed output, … stands for any text."""

import ast
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(
        rf"^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL
    )


def matches(shown, printed):
    return re.fullmatch(".*".join(map(re.escape, shown.strip().split("…"))), printed.strip(), re.DOTALL)


COMMANDS = [
    pytest.param(command, shown, id=command[:60])
    for page in PAGES
    for block in blocks(page, "console")
    for command, _, shown in (
        part.partition("\n") for part in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]
    )
]


@pytest.mark.parametrize(("command", "shown"), COMMANDS)
def test_a_command_prints_what_is_shown(command, shown):
    words = [sys.executable, "-m", *shlex.split(command)]
    printed = subprocess.run(
        words, cwd=ROOT, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, encoding="utf-8"
    ).stdout
    assert matches(shown, printed), printed


@pytest.mark.parametrize(
    "page", [page for page in PAGES if blocks(page, "python")], ids=lambda page: page.name
)
def test_python_examples_run_and_give_the_values_in_their_comments(page):
    names = {}
    for block in blocks(page, "python"):
        for statement in ast.parse(block).body:
            comment = block.splitlines()[statement.end_lineno - 1].partition("  # ")[2]
            if isinstance(statement, ast.Expr) and re.match(r"[0-9'{(\[]", comment):
                value = eval(compile(ast.Expression(statement.value), page.name, "eval"), names)
                shown = ", ".join(map(str, value)) if isinstance(value, tuple) else str(value)
                assert matches(comment.strip("'"), shown), shown
            else:
                exec(compile(ast.Module([statement], []), page.name, "exec"), names)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)
    targets = re.findall(r"\]\((?!https?:)([\w./-]+\.\w+)(?:#[\w-]+)?\)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []
