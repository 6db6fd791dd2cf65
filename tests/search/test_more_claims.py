"""Model-labelled claims that were written to draw a wrong verdict."""

import json
from pathlib import Path

import pytest

from derive.checking import judge_statement
from derive.reading import read_claim

LINES = (Path(__file__).parents[1] / "data/more_claims.jsonl").read_text().splitlines()


@pytest.mark.parametrize("claim", list(map(json.loads, LINES)), ids=lambda claim: claim["id"])
def test_labelled_claim(claim):
    reading = read_claim(claim["claim"], claim["assume"])
    (statement,) = reading.statements
    result = judge_statement(statement, reading.domain, seconds=20)
    assert result.verdict in (("proved", "tested") if claim["true"] else ("refuted",))
