import json
import math
import os
import time
from pathlib import Path

import pytest
import sympy as sp

import derive
from derive import Formula, positive, real
from derive.auditing import functions

TEXTBOOK = Path(__file__).with_name("textbook.py")
x, t = real("x"), positive("t")
exponential = Formula("toy.exp", expr=sp.exp(x), parameters=[x], symbol="f")
logarithm = Formula("toy.log", expr=sp.log(3 * t), parameters=[t], symbol="f")


@pytest.fixture(autouse=True)
def fewer_examples(monkeypatch):
    monkeypatch.setattr(functions, "EXAMPLES", 60)
    monkeypatch.setattr(functions, "SECONDS", 6)


@pytest.mark.parametrize(
    ("name", "ordinary"),
    [
        ("spacings.long_pmf", {"j": 2, "n": 5, "t": 10, "tau": 1}),
        ("spacings.direct_coefficient", {"rate": 0.1, "t": 10, "tau": 1, "alpha": 0.5, "p": 0.4}),
        ("scan.clump_sf", {"x": 3, "k": 10, "r": 3, "p": 0.05}),
        ("poisson.inverse_moment", {"nu": 10}),
        ("compound.poisson_pmf", {"n": 4, "rate": 2, "severity": [0.25, 0.25, 0.5]}),
        ("compound.binomial_pmf", {"n": 4, "trials": 5, "p": 0.3, "severity": [0.25, 0.25, 0.5]}),
        ("stoploss.compound_poisson", {"d": 4, "rate": 2, "severity": [0, 0.25, 0.75]}),
        ("discrete.markov_ruin", {"u": 5, "q": 0.3, "beta": 0.5, "correlation": 0.4}),
        ("stoploss.haldane", {"d": 120, "mean": 100, "sd": 15, "skew": 0.3}),
    ],
)
def test_a_textbook_version_that_is_right_at_an_ordinary_point_still_fails(name, ordinary, derive_command):
    target = f"{TEXTBOOK}:{name.partition('.')[2]}"
    assert functions.load_function(target)(**ordinary) == pytest.approx(
        float(derive.evaluate(name, **ordinary)), rel=1e-9
    )
    done = derive_command("audit", name, target, "--json")
    found = json.loads(done.stdout)
    assert (done.exit_code, found["schema"], found["passed"]) == (1, 1, False)
    assert found["worst"]["relative_error"] > 0.1
    assert set(found["shrunk"]["at"]) == set(ordinary)


def test_a_narrowed_range_can_pass(derive_command):
    done = derive_command(
        "audit", "poisson.inverse_moment", f"{TEXTBOOK}:inverse_moment", "--range", "nu=0.1:700"
    )
    assert done.exit_code == 0
    assert "passed" in done.stdout


def test_a_value_outside_float64_is_not_blamed():
    found = derive.audit(exponential, lambda x: math.exp(x))
    assert found.passed
    assert found.counts["out of range"] > 0


def test_ill_conditioning_is_not_blamed():
    found = derive.audit(
        logarithm, lambda t: math.log(3 * t), ranges={"t": ("0.333333333333", "0.333333333334")}
    )
    assert found.passed
    assert found.counts["ill-conditioned"] > 0


@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        (lambda: 1 / 0, "raised ZeroDivisionError"),
        (lambda: math.nan, "returned nan"),
        (lambda: None, "returned a NoneType"),
        (lambda: 1j, "not a real number"),
        (lambda: os._exit(3), "crashed"),
        (lambda: time.sleep(600), "ran out of time"),
    ],
)
def test_whatever_goes_wrong_is_a_finding(fault, cause):
    found = derive.audit(logarithm, lambda t: fault(), ranges={"t": 2}, timeout=2)
    assert not found.passed
    assert cause in found.shrunk.cause


def test_the_assertion_shows_a_simple_failing_case():
    derive.assert_accurate(logarithm, lambda t: math.log(3 * t))
    with pytest.raises(AssertionError, match=r"at t = 1\.0\n"):
        derive.assert_accurate(logarithm, lambda t: math.log(3 * t) + 1e-6)


def test_latex_can_stand_for_the_id(derive_command, tmp_path):
    (tmp_path / "mine.py").write_text(
        "import math\ndef f(lambda_): return math.sqrt(lambda_ + 1) - math.sqrt(lambda_)\n"
    )
    words = ["audit", "-e", r"\sqrt{\lambda+1}-\sqrt{\lambda}", f"{tmp_path / 'mine.py'}:f"]
    assert derive_command(*words).exit_code == 1
    assert derive_command(*words, "--assume", r"0 < \lambda < 100").exit_code == 0


def test_a_lone_parameter_goes_by_position_where_no_keyword_is_taken():
    assert derive.audit(exponential, math.exp, ranges={"x": (-50, 50)}).passed
    assert not derive.audit(exponential, math.expm1, ranges={"x": (-50, 50)}).passed


def test_running_out_of_time_gives_no_pass_on_a_few_points(monkeypatch):
    monkeypatch.setattr(functions, "SECONDS", 0.0)
    assert derive.audit(exponential, lambda x: math.exp(x)).points == 30
    assert not derive.audit(exponential, lambda x: math.exp(x) if x > 0 else 0.5).passed
