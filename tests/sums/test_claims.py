"""Claims as people type them: each true one is proved, and no false one is."""

import re
from pathlib import Path

import pytest

from derive.proving import prove
from derive.reading import read_claim

LINES = Path(__file__).with_name("claims.txt").read_text(encoding="utf-8").splitlines()


def proofs_of(line):
    claim, *conditions = line[2:].split(" ; ")
    assumed = []
    for condition in conditions:
        whole = re.fullmatch(r"(\w): (.*)", condition)
        assumed += [rf"{whole[1]} \in \mathbb{{Z}}", rf"{whole[1]} \ge {whole[2]}"] if whole else [condition]
    reading = read_claim(claim, assumed)
    return [prove(statement, reading.domain) for statement in reading.statements]


@pytest.mark.parametrize("line", [line for line in LINES if line.startswith("+")])
@pytest.mark.usefixtures("slow_clock")
def test_true_claim_is_proved_with_evidence(line):
    for proof in proofs_of(line):
        assert proof is not None
        assert proof.method
        assert all(remark.text.count("{}") == len(remark.math) for remark in proof.remarks)


@pytest.mark.parametrize("line", [line for line in LINES if line.startswith("-")])
def test_false_claim_is_not_proved(line):
    assert None in proofs_of(line)
