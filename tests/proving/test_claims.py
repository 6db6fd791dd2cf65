"""The prover on claims typed in LaTeX: it proves the true ones, and none of the false ones."""

from pathlib import Path

import pytest

from derive.proving import goals, prove, prover
from derive.proving.signs import samples
from derive.reading import read_claim


def claims(label):
    for name in ("identities", "inequalities"):
        lines = (Path(__file__).parent / f"{name}.txt").read_text().splitlines()
        for number, line in enumerate(lines, start=1):
            first, *rest = (part.strip() for part in line.split(";"))
            if first == label:
                yield pytest.param(rest[0], rest[1:], id=f"{name}:{number}")


def proof_of(text, assume=()):
    reading = read_claim(text, assume)
    (statement,) = reading.statements
    return prove(statement, reading.domain)


@pytest.mark.parametrize(("text", "assume"), list(claims("true")))
@pytest.mark.usefixtures("slow_clock")
def test_true_claim_is_proved_with_evidence(text, assume):
    proof = proof_of(text, assume)
    assert proof is not None
    assert proof.remarks
    assert all(remark.text.count("{}") == len(remark.math) for remark in proof.remarks)


@pytest.mark.parametrize(("text", "assume"), list(claims("false")))
def test_false_claim_is_not_proved_even_without_sample_points(text, assume, monkeypatch):
    monkeypatch.setattr(samples, "draw", lambda *_: [])
    monkeypatch.setattr(goals, "_MOST_GOALS", 3)
    monkeypatch.setattr(prover, "_DEPTHS", (0, 1))
    assert proof_of(text, assume) is None


@pytest.mark.parametrize(
    "assume",
    [
        ["x > 1", "x < 0"],
        ["x^2 < 0"],
        ["e^x < 0"],
        [r"x \in \mathbb{Z}", "0 < x < 1"],
        ["x < y", "y < z", "z < x"],
        [r"\ln x > x"],
        ["x > 0", "e^x < 1 + x + x^2/2"],
        [r"\cosh x > e^{x^2}"],
        ["x e^x = -1"],
        ["x e^x = 1", "x^3 e^x = 1"],
        [r"x + \sin x = 1/2", "|x| > 0.26"],
        [r"1/x = 0 \text{ or } \sqrt{x} < 0"],
        ["f(t) > 0", "f(0) < 0"],
        [r"x \in \mathbb{Z}", r"m \in \mathbb{Z}", "m > 0", "x^2 = 2m^2"],
        [r"\sin(\arcsin x) > 1"],
        [r"z = \arcsin y", "y > 2"],
        [r"z = \Gamma(y)", "y = 0"],
        [r"\sum_{k=1}^3 k x^2 < 0"],
        [r"\sum_{k=1}^n k = x", "x < 0", r"n \in \mathbb{N}"],
        [r"\int_0^1 e^{x t^3} dt < 0"],
        [r"\lim_{t \to 0} \frac{\sin t}{t} = 2"],
    ],
)
@pytest.mark.usefixtures("slow_clock")
def test_contradictory_conditions_prove_nothing(assume):
    assert proof_of("x + x = 2x", assume) is None


@pytest.mark.parametrize(
    "text",
    [
        "10^{10^{10}} = 0",
        "(x+1)^{10^{9}} = x",
        "(10^{10})! = 1",
        r"2 \cdot 10^{10^{10}} x = 1",
        "e^{10^{10^{10}}} < 0",
    ],
)
def test_huge_numbers_are_not_written_out(text):
    assert proof_of(text) is None


@pytest.mark.parametrize(
    "assume",
    [
        ["x^2 = 2"],
        ["x e^x = 1"],
        ["x > 0", "e^x < 1.00001"],
        [r"x \in \mathbb{Z}", "2^x > 10^{30}"],
        ["r > 0", "x > 0", "e^r = 1 + (1 + x) r"],
        [r"z = \arcsin y", "y > 0.9"],
        [r"z = \Gamma(y) + \tan y + x^y"],
        [r"\int_0^x e^{-t} dt = 1/2"],
        [r"\sum_{k=1}^n p_k = 1"],
    ],
)
@pytest.mark.usefixtures("slow_clock")
def test_conditions_that_are_hard_to_meet_still_allow_a_proof(assume):
    assert proof_of("x + x = 2x", assume) is not None
