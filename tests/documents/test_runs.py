"""Whole documents, through the workers and the cache."""

import os
import sqlite3
from dataclasses import replace
from pathlib import Path

import pytest

from derive.checking import Settings
from derive.documents import check_documents

_SAMPLES = Path(__file__).parent / "samples"
_PAPER = "\\[ y = (a + b)^2 = a^2 + b^2 \\]\n\\[ 2 + 2 = 4 \\]\n"


@pytest.fixture
def paper(tmp_path):
    (tmp_path / "paper.tex").write_text(_PAPER)
    return tmp_path / "paper.tex"


def run(path, seed=0, timeout=60, **options):
    """The results without their times, and how many steps were checked afresh."""
    done = []
    settings = Settings(1, timeout, seed, lambda count, _: done.append(count))
    return [replace(result, seconds=0) for result in check_documents([path], settings, **options)], len(done)


def test_the_samples_hold_and_fail_where_they_are_marked():
    results, _ = run(_SAMPLES)
    for path in (_SAMPLES / "losses.Rmd", _SAMPLES / "queues" / "single server.tex"):
        for number, line in enumerate(path.read_text().split("\n"), start=1):
            verdicts = {
                result.verdict for result in results if (result.file, result.line) == (str(path), number)
            }
            assert ("refuted" in verdicts) == ("wrong" in line) and "suspect" not in verdicts
            assert "% holds" not in line or verdicts & {"proved", "tested"}, line


def test_the_example_has_one_mistake():
    results, _ = run(Path(__file__).parents[2] / "examples" / "manuscript.tex")
    assert [(result.verdict, result.line) for result in results if result.sides] == [("refuted", 28)]


def test_a_second_run_checks_only_what_changed(paper):
    first, checked = run(paper)
    assert checked == 2 and run(paper) == (first, 0)
    paper.write_text("\n" + _PAPER.replace("= 4", "= 5"))
    results, checked = run(paper)
    assert checked == 1
    assert [(result.line, result.verdict) for result in results[1:]] == [(2, "refuted"), (3, "refuted")]
    assert os.listdir(paper.parent) == ["paper.tex"]


def test_all_that_a_verdict_depends_on_is_in_its_key(paper):
    run(paper)
    assert run(paper, seed=1)[1] == run(paper, timeout=30)[1] == run(paper, use_cache=False)[1] == 2
    paper.write_text("Let $b = 0$.\n" + _PAPER)
    results, checked = run(paper)
    assert (results[1].verdict, checked) == ("proved", 1)


def test_a_step_that_ran_out_of_time_is_tried_again(paper):
    paper.write_text(r"\[ y = \sum_{k=1}^{10^{12}} \sin(k^2) = 1 \]")
    results, _ = run(paper, timeout=0.5)
    assert results[1].verdict == "undecided"
    assert run(paper, timeout=0.5)[1] == 1


@pytest.mark.parametrize("damage", ["bytes", "rows"])
def test_a_damaged_cache_is_ignored_and_mended(paper, damage):
    first, _ = run(paper)
    path = Path(os.environ["DERIVE_CACHE_DIR"], "steps.sqlite")
    if damage == "bytes":
        path.write_bytes(b"not a database" * 100)
    else:
        with sqlite3.connect(path) as database:
            database.execute("UPDATE results SET result = replace(result, 'verdict', 'verdikt')")
        database.close()
    assert run(paper) == (first, 2)
    assert run(paper) == (first, 0)


def test_a_cache_that_cannot_be_written_is_done_without(paper, monkeypatch):
    monkeypatch.setenv("DERIVE_CACHE_DIR", str(paper / "no folder"))
    assert run(paper)[1] == run(paper)[1] == 2
