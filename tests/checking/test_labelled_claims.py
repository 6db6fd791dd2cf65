"""The model-labelled claims, and the answers that SymPy and mpmath are known to get wrong."""

import json
from pathlib import Path

import pytest

from derive.checking import judge_statement
from derive.evaluation import holds
from derive.model.values import read_point
from derive.reading import read_claim

CLAIMS = [
    json.loads(line) for line in (Path(__file__).parents[1] / "data/claims.jsonl").read_text().splitlines()
]
WHOLE = [r"n \in \mathbb{Z}", r"n \ge 0"]
TRAPS = [
    (r"\sum_{k=0}^n (-1)^k \binom{n}{k} = 0", WHOLE, False),
    (r"\sum_{k=0}^n (-1)^k k \binom{n}{k} = 0", WHOLE, False),
    (r"\sum_{k=5}^2 k = -7", [], False),
    (r"\sum_{k=5}^2 k = 0", [], True),
    (r"\frac{x^2-1}{x-1} = x+1", [], False),
    (r"\frac{x^2-1}{x-1} = x+1", [r"x \ne 1"], True),
    (r"\lim_{x\to 0}\frac{|x|}{x} = 1", [], False),
    (r"\sum_{k=0}^\infty e^{-200}\frac{200^k}{k!} = 1", [], True),
    (r"\sum_{k=0}^\infty 2^k = -1", [], False),
    (r"\int_{-\infty}^\infty \frac{1}{\sqrt{2\pi}} e^{-(x-1000)^2/2}\,dx = 1", [], True),
    (r"\int_1^\infty \frac{dx}{x} \approx 44.09", [], False),
    (r"\int_0^1 |x - \tfrac13|\,dx = \frac{5}{18}", [], True),
    (r"\int_0^1 |x - \tfrac13|\,dx \approx 0.27780", [], False),
    (r"\int_0^1 e^{-205-x}\,dx = e^{-205} - e^{-206}", [], True),
    (r"\int_0^1 e^{-205-x}\,dx = e^{-205} - e^{-206} + 10^{-115}", [], False),
]


def judged(text, assume):
    reading = read_claim(text, assume)
    (statement,) = reading.statements
    return judge_statement(statement, reading.domain, seconds=20), reading.domain


@pytest.mark.parametrize("claim", CLAIMS, ids=lambda claim: claim["id"])
def test_labelled_claim(claim):
    result, domain = judged(claim["claim"], claim["assume"])
    assert result.verdict in (("proved", "tested") if claim["true"] else ("refuted",))
    if result.witness:
        assert all(holds(condition, read_point(result.witness)) for condition in domain.conditions)


@pytest.mark.parametrize(("text", "assume", "true"), TRAPS)
def test_library_trap(text, assume, true):
    assert judged(text, assume)[0].verdict == ("proved" if true else "refuted")
