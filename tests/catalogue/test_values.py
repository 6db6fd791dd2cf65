import json
from pathlib import Path

import mpmath
import pytest

import derive
import numeric
from derive.model.values import read_value

ROWS = [
    json.loads(line) for line in (Path(__file__).parents[1] / "data/values.jsonl").read_text().splitlines()
]
each_row = pytest.mark.parametrize("row", ROWS, ids=lambda row: row["id"])


def is_close(got, row, tolerance):
    with mpmath.workdps(60):
        want = mpmath.mpf(row["value"])
        return abs(mpmath.mpf(got) - want) <= tolerance * abs(want)


@each_row
def test_the_command_gives_35_certified_digits(row, derive_command):
    words = [f"{name}={value}" for name, value in row["at"].items()]
    answer = json.loads(derive_command("eval", row["id"], *words, "--digits", 35, "--json").stdout)
    assert answer["certified"]
    assert is_close(answer["value"], row, 1e-34)


@each_row
def test_the_float64_function_is_right_to_eleven_digits(row):
    group, name = row["id"].split(".")
    values = {key: read_value(key, text) for key, text in row["at"].items()}
    floats = {
        key: list(map(float, value)) if isinstance(value, tuple) else float(value)
        for key, value in values.items()
    }
    assert is_close(getattr(getattr(numeric, group), name)(**floats), row, 1e-11)


def test_evaluate_keeps_its_digits_and_leaves_the_global_precision_alone():
    import flint

    before = mpmath.mp.prec, flint.ctx.prec
    value = derive.evaluate("ruin.exponential", u=1000, mean_claim="9.5", rate="1/10", premium=1, digits=1000)
    assert (mpmath.mp.prec, flint.ctx.prec) == before
    with mpmath.workdps(1020):
        assert (
            abs(value / (mpmath.mpf("0.95") * mpmath.exp(-mpmath.mpf(100) / 19)) - 1)
            < mpmath.mpf(10) ** -1000
        )


def test_a_tail_of_exponential_integrals_reaches_hundreds_of_digits():
    at = {"u": 5, "q": "0.3", "beta": "0.5", "alpha": 2}
    fewer, more = (derive.evaluate("discrete.clayton_ruin", **at, digits=digits) for digits in (200, 400))
    with mpmath.workdps(420):
        assert abs(more / fewer - 1) < mpmath.mpf(10) ** -199
