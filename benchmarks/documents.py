"""Scores `derive check` on real documents. No verdict from an earlier run is used."""

import json
import os
import re
import tempfile
import time
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

import click

from derive.checking import Settings
from derive.documents import check_documents
from derive.model.result import Result, Run
from derive.text import tally

HOLDS, ALARMS = ("proved", "tested"), ("refuted", "suspect")
_existing = click.Path(exists=True, path_type=Path)


@click.group()
@click.option("--jobs", type=int)
@click.pass_context
def main(context: click.Context, jobs: int | None) -> None:
    context.obj = Settings(jobs)


def _check(paths: Sequence[Path], settings: Settings) -> list[Result]:
    return check_documents(paths, settings, use_cache=False)


def _labels(path: Path) -> list[dict]:
    return [json.loads(line) for line in path.read_text(encoding="utf-8").splitlines()]


def _at(results: list[Result], file: Path, first: int, last: int) -> list[str]:
    return [each.verdict for each in results if each.file == str(file) and first <= (each.line or 0) <= last]


@main.command()
@click.argument("labels", type=_existing)
@click.pass_obj
def mistakes(settings: Settings, labels: Path) -> None:
    """LABELS has a line {"file": …, "lines": [first, last]} for each mistake."""
    known = _labels(labels)
    results = _check([labels.parent / each["file"] for each in known], settings)
    found: Counter[str] = Counter()
    for each in known:
        verdicts = _at(results, labels.parent / each["file"], *each["lines"])
        verdict = next((alarm for alarm in ALARMS if alarm in verdicts), "missed")
        found[verdict] += 1
        print(f"{each['file']}: {verdict}")
    print(f"of {len(known)} mistakes: {dict(found)}")


@main.command("true-steps")
@click.argument("labels", type=_existing)
@click.pass_obj
def true_steps(settings: Settings, labels: Path) -> None:
    """LABELS has a line {"file": …, "true_steps": [line, …]} for each page."""
    known = _labels(labels)
    results = _check([labels.parent / each["file"] for each in known], settings)
    found: Counter[str] = Counter()
    for each in known:
        for line in each["true_steps"]:
            verdicts = _at(results, labels.parent / each["file"], line, line)
            verdict = next((one for one in (*ALARMS, "tested", "proved") if one in verdicts), "unchecked")
            found[verdict] += 1
            if verdict != "proved":
                print(f"{each['file']}:{line}: {verdict}")
    print(f"of {found.total()} true steps: {dict(found)}")


@main.command()
@click.argument("paths", nargs=-1, type=_existing)
@click.pass_obj
def alarms(settings: Settings, paths: Sequence[Path]) -> None:
    """Lists every alarm in these documents, to be read by hand, and times the run."""
    start = time.perf_counter()
    results = _check(paths, settings)
    for result in (result for result in results if result.verdict in ALARMS):
        print(f"{result.file}:{result.line}: {result.verdict}: {result.reason or result.hint or ''}")
    print(f"{tally(Run(results))}, in {time.perf_counter() - start:.0f} s")


@main.command()
@click.argument("file", type=_existing)
@click.argument("first", type=int)
@click.argument("last", type=int)
@click.pass_obj
def signs(settings: Settings, file: Path, first: int, last: int) -> None:
    """Changes each + and − of the chain on lines FIRST to LAST in turn. A step next to it must be flagged."""
    lines = file.read_text(encoding="utf-8").split("\n")
    print("unchanged:", *_at(_check([file], settings), file, first + 1, last))
    flagged = total = 0
    with tempfile.TemporaryDirectory() as folder:
        copy, os.environ["DERIVE_CACHE_DIR"] = Path(folder, file.name), folder
        for number in range(first, last + 1):
            line = lines[number - 1]
            for sign in re.finditer("[-+]", line):
                changed = line[: sign.start()] + ("+" if sign[0] == "-" else "-") + line[sign.end() :]
                # Only the steps next to the change are of interest, so the chain is cut short after them.
                rows = [
                    *lines[: number - 1],
                    changed,
                    *lines[number : min(number + 1, last)],
                    *lines[last : last + 3],
                ]
                copy.write_text("\n".join(rows), encoding="utf-8")
                verdicts = _at(check_documents([copy], settings), copy, number, number + 1)
                is_flagged = any(alarm in verdicts for alarm in ALARMS)
                flagged, total = flagged + is_flagged, total + 1
                if not is_flagged:
                    print(f"line {number}, column {sign.end()}: {' '.join(verdicts)}")
    print(f"{flagged} of {total} changed signs are flagged")


@main.command()
@click.option("--chains", default=40)
@click.pass_obj
def growth(settings: Settings, chains: int) -> None:
    """Times a document of different chains, and one ten times as long."""
    seconds = []
    with tempfile.TemporaryDirectory() as folder:
        for count in (chains, 10 * chains):
            path = Path(folder, f"{count}.tex")
            path.write_text("".join(map(_chain, range(2, count + 2))), encoding="utf-8")
            start = time.perf_counter()
            summary = tally(Run(_check([path], settings)))
            seconds.append(time.perf_counter() - start)
            print(f"{summary}, in {seconds[-1]:.1f} s")
    print(f"ten times the length takes {seconds[1] / seconds[0]:.1f} times as long")


def _chain(k: int) -> str:
    return (
        f"Let $y = x + {k}$ and $x > 0$. Then\n\\begin{{align}}\n"
        f"a_{{{k}}} &= y^2 - {k * k} \\\\\n&= (x + {k})^2 - {k * k} \\\\\n"
        f"&= x (x + {2 * k}).\n\\end{{align}}\n"
    )


if __name__ == "__main__":
    main()
