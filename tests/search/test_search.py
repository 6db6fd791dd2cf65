import itertools
import random
from fractions import Fraction

import pytest

from derive.checking import judge_statement
from derive.reading import read_claim
from derive.search import Region, sample_points
from derive.search.examiner import Examiner

WHOLE = r"n \in \mathbb{Z}"


def judged(text, *assume, seed=0):
    reading = read_claim(text, assume)
    return judge_statement(reading.statements[0], reading.domain, seconds=60, seed=seed)


@pytest.mark.parametrize(
    "assume",
    [
        ["x + y = 1", "x > 0", "y > 0"],
        ["x > 10^9", "|x - y| < 10^{-6}"],
        ["x^2 + y^2 < 1/100"],
        [r"x \in \mathbb{Z}", r"y \in \mathbb{Z}", r"500 \le x \le y"],
    ],
)
def test_thin_and_far_domains_are_reached(assume):
    region = Region(read_claim("x = y", assume).domain)
    points = list(itertools.islice(sample_points(region, random.Random(0)), 10))
    assert len(points) == 10
    assert all(map(region.contains, points))


@pytest.mark.parametrize(
    ("text", "assume", "witness"),
    [
        (r"\frac{x - 37}{x - 37} = 1", [], {"x": "37"}),
        (r"\sqrt{x^2} = x", [], {"x": "-1"}),
        (r"2^n \le n^5 + 100", [WHOLE, r"n \ge 1"], {"n": "23"}),
        (r"e^x > 1 + x", [], {"x": "0"}),
        (r"1 + e^{-300} = 1", [], {}),
        (r"\ln(x + y) = \ln x + \ln y", ["x > 0", "y > 0"], {"x": "1", "y": "1"}),
    ],
)
def test_the_witness_is_a_simple_one(text, assume, witness):
    result = judged(text, *assume)
    assert (result.verdict, result.witness, result.certified) == ("refuted", witness, True)


def test_a_failure_in_a_thin_region_is_found_by_descent():
    assert judged(r"x^x \ge 0.6922007", "x > 0").verdict == "refuted"


def test_sides_that_nearly_agree_are_shown_apart():
    left, right = judged(r"e^{\pi\sqrt{163}} = 262537412640768744").sides
    assert left.startswith("262537412640768743.999999999999")
    assert right == "262537412640768744"


def test_an_unknown_function_in_a_witness_is_spelled_out():
    result = judged(r"\sum_{i=1}^n (x_i + 1) = 1 + \sum_{i=1}^n x_i", r"n \ge 1")
    assert result.verdict == "refuted"
    assert len(result.witness) == 2


@pytest.mark.parametrize(
    ("text", "assume", "hint"),
    [
        (r"\sqrt{x^2} = x", [], "holds if x >= 0"),
        (r"\int_0^1 x\,dx = 1", [], "factor of 1/2"),
        (r"\sum_{k=0}^\infty 2^{-k} x^k = \frac{x}{2-x}", ["0 < x < 1"], "starts at 1"),
        (r"\sum_{k=0}^\infty k x^k = \frac{x}{(1-x)^2}", [], "holds if |x| < 1"),
        (r"\frac{2}{3} \approx 0.666", [], "0.667; the printed value is truncated"),
    ],
)
def test_hints(text, assume, hint):
    assert hint in judged(text, *assume).hint


def test_the_same_seed_gives_the_same_witness():
    first, second = (judged(r"(x+y)^p \le x^p + y^p", "x > 3", "y > 7", "p > 0", seed=5) for _ in range(2))
    assert first.witness == second.witness is not None


@pytest.mark.parametrize(
    ("text", "assume", "place"),
    [
        (r"\sum_{k=1}^\infty \frac{(-1)^{k+1}\sin kx}{k} = \frac{x}{2}", [r"0 \le x \le \pi"], "pi"),
        (r"\tan x \cos x = \sin x", [], "pi/2"),
        (r"(x^2 - 2)^2 > 0", ["x > 0"], "sqrt(2)"),
        (r"e^x > x^e", ["x > 0"], "exp(1)"),
    ],
)
def test_a_failure_at_one_irrational_place(text, assume, place):
    result = judged(text, *assume)
    assert (result.verdict, result.witness, result.certified) == ("refuted", {"x": place}, True)


@pytest.mark.parametrize(
    ("text", "assume"),
    [
        (r"\frac{x^2 - 2}{x - \sqrt2} = x + \sqrt2", [r"x^2 \ne 2"]),
        (r"\sin x > \frac{2x}{\pi}", [r"0 < x < \pi/2"]),
        (r"\tan x = \frac{\sin x}{\cos x}", []),
    ],
)
def test_no_failure_at_a_place_left_out(text, assume):
    reading = read_claim(text, assume)
    assert (
        judge_statement(reading.statements[0], reading.domain, seconds=4, search_only=True).verdict
        == "tested"
    )


def test_an_estimate_that_may_miss_a_peak_refutes_nothing():
    reading = read_claim(r"\int_0^1\int_0^1 (1 + 10^8 e^{-10^8((x-0.31)^2 + (y-0.77)^2)})\,dx\,dy > 4")
    examiner = Examiner(reading.statements[0], reading.domain)
    assert examiner.by_numbers({}, 15, 30).status != "fails"


def test_unknown_functions_may_be_negative():
    result = judged(r"\left|\sum_{i=1}^n x_i\right| = \sum_{i=1}^n |x_i|", r"n \ge 1")
    assert (result.verdict, sorted(result.witness)) == ("refuted", ["n", "x_{t}"])


def test_a_value_beside_a_rounding_tie_is_shown_apart_from_it():
    assert Fraction(judged(r"0.125 + e^{-100} \approx 0.12").sides[0]) > Fraction(1, 8)
