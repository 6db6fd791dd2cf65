"""Whatever the input, the reader gives a tree that can be written, or its own error."""

import contextlib
import json
import random
import re
from pathlib import Path

from hypothesis import given, settings
from hypothesis import strategies as st

from derive.reading import Notation, ReadError, read_claim, read_conditions, readings
from derive.reading.syntax.vocabulary import SIGNS
from derive.writing import to_latex, to_text

CLAIMS = [json.loads(line) for line in (Path(__file__).parents[1] / "data/claims.jsonl").open()]
SEEDS = [claim["claim"] for claim in CLAIMS] + [
    r"k = 0,1,\dots,n, \quad x \in (0,1], a,b>0 \text{ or } m \notin \mathbb{Z}_{\ge 0}",
    r"\left. f'(x) g^{(n)}(2x) \right|_a^b = [t^2]_0^1 + \mathbb{1}_{\{x>0\}} H_n^{(2)}",
    r"\mathrm{E}[X_i \mid Y] + \sum_{i,j=1}^n \bar{y}_{ij} p(y|\theta) = \psi'(x) \Phi^{-1}(p)",
]
WORDS = [
    *SIGNS,
    *"xnkdefHBO012{}()^_|",
    r"\text{ if }",
    r"\mathrm{d}",
    r"\begin{cases}",
    r"\end{cases}",
    r"\,",
]
WORDS += [*"xnd012{}()^_|,=-"] * 8 + [r"\text{ even}", r"\text{otherwise}", r"\infty", r"\mathbb{N}"]


def read_every_way(text):
    with contextlib.suppress(ReadError):
        reading = read_claim(text)
        assert all(map(to_latex, reading.statements)) and all(map(to_text, reading.domain.conditions))
    with contextlib.suppress(ReadError):
        assert all(map(to_text, read_conditions(text).conditions))
    with contextlib.suppress(ReadError):
        assert all(map(to_latex, readings(text.partition(" = ")[0], Notation(opaque=True))))


def damaged(generator):
    pieces = re.findall(r"\\[A-Za-z]+ ?|\\.|.", generator.choice(SEEDS))
    for _ in range(generator.randint(1, 3)):
        at = generator.randrange(len(pieces))
        pieces[at : at + generator.randint(0, 1)] = [generator.choice(WORDS) + " " * generator.randint(0, 1)]
    return "".join(pieces)


def test_damaged_claims():
    generator = random.Random(0)
    for _ in range(1200):
        read_every_way(damaged(generator))


def test_random_commands():
    generator = random.Random(0)
    for _ in range(3000):
        read_every_way(
            " ".join(generator.choices(WORDS, k=generator.randint(1, 6))) + generator.choice(["", " = x"])
        )


@settings(derandomize=True, database=None, deadline=None, max_examples=150)
@given(st.text())
def test_any_text(text):
    read_every_way(text)
