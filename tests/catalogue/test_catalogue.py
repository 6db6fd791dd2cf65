import shutil
import subprocess
from pathlib import Path

import pytest

import derive
from derive.catalogue import claims_of, select
from derive.model.sources import Source
from proofs._inventory import all_contents, entries_at, pages

DOCS = Path(__file__).parents[2] / "docs"


def test_every_result_is_the_expected_one_and_the_generated_pages_are_current():
    results = derive.verify("proofs", timeout=300).results
    assert [(result.id, result.verdict, result.reason) for result in results if not result.as_expected] == []
    holding = [result.verdict for result in results if result.expected == "holds"]
    assert len(results) >= 200
    assert holding.count("proved") * 2 >= len(holding)
    assert len([result for result in results if result.verdict == "refuted" and result.witness]) >= 12
    for name, text in pages(results).items():
        assert (DOCS / name).read_text(encoding="utf-8") == text, (
            f"docs/{name} is stale: run `make inventory`"
        )


def test_every_checked_item_has_a_claim_and_every_source_an_item():
    entries = select(["proofs"])
    items = {(contents.paper, item.place) for contents in all_contents() for item in contents.items}
    for contents in all_contents():
        for item in contents.items:
            assert item.status != "checked" or entries_at(entries, contents, item.place), (
                contents.paper,
                item,
            )
    for entry in entries:
        assert isinstance(entry.source, Source), entry.id
        assert any((entry.source.paper, place) in items for place in entry.source.places), entry.id


def test_every_erratum_has_its_correction():
    claims = [claim for entry in select(["proofs"]) for claim in claims_of(entry)]
    errata = {claim.id for claim in claims if claim.expected == "refuted"}
    assert errata == {claim.corrects for claim in claims if claim.corrects}


def test_every_formula_has_both_twins_and_every_id_begins_with_a_group():
    entries = select(["proofs"])
    formulas = [entry for entry in entries if isinstance(entry, derive.Formula)]
    for formula in formulas:
        group, name = formula.id.split(".")
        assert formula.implementation == f"numeric.{group}:{name}"
        assert formula.reference == f"numeric.reference.{group}:{name}"
    assert {entry.id.partition(".")[0] for entry in entries} == {
        formula.id.partition(".")[0] for formula in formulas
    }


@pytest.mark.skipif(shutil.which("pdflatex") is None, reason="needs pdflatex")
def test_the_whole_catalogue_compiles_within_the_margins(derive_command, tmp_path):
    assert derive_command("latex", "--standalone", "--steps", "-o", tmp_path / "all.tex").exit_code == 0
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "all.tex"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace")
    assert run.returncode == 0, run.stdout[-800:]
    assert r"Overfull \hbox" not in run.stdout
