from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy as sp

from derive import (
    Agreement,
    Derivation,
    Expansion,
    Family,
    Formula,
    Identity,
    Inequality,
    Measurement,
    Observation,
    PrintedValue,
    Simulation,
    Step,
    integer,
    positive,
    real,
)
from derive.catalogue import claims_of
from derive.checking import judge, statements
from derive.proving.evidence import Proof

x, t, n = real("x"), positive("t"), integer("n", at_least=0)


def results(entry):
    return [judge(claim, seconds=60) for claim in claims_of(entry)]


def verdicts(entry):
    return [result.verdict for result in results(entry)]


def test_a_derivation_names_its_wrong_step():
    steps = [
        Step(x**2 + 2 * x + 1, "expand"),
        Step(x * (x + 2) - 1, "collect"),
        Step(x**2 + 2 * x, "add", relation="<"),
    ]
    found = results(Derivation("d", (x + 1) ** 2, steps))
    assert [(result.id, result.verdict) for result in found] == [
        ("d.1", "proved"),
        ("d.2", "refuted"),
        ("d.3", "proved"),
    ]


def test_an_unsound_proof_is_stopped_by_the_cross_check(monkeypatch):
    monkeypatch.setattr(statements, "prove", lambda *_: Proof("wishful thinking"))
    assert verdicts(Identity("a", sp.exp(x), 1 + x)) == ["refuted"]
    assert verdicts(Expansion("b", sp.sin(x), 2 * x, variable=x, to=0)) == ["undecided"]


def test_without_a_proof_the_search_is_described(monkeypatch):
    monkeypatch.setattr(statements, "prove", lambda *_: None)
    (result,) = results(Inequality("a", sp.exp(x), ">=", 1 + x))
    assert result.verdict == "tested"
    assert "no counterexample at" in result.reason


def test_contradictory_conditions_prove_nothing():
    assert verdicts(Identity("a", x, x + 1, given=[x > 1, x < 0])) == ["undecided"]


@pytest.mark.parametrize(
    ("value", "printed", "truncated", "verdict"),
    [
        (sp.Rational(2, 3), "0.667", False, "proved"),
        (sp.Rational(2, 3), "0.666", False, "refuted"),
        (sp.Rational(2, 3), "0.666", True, "proved"),
        (sp.Rational(2, 3), "0.667", True, "refuted"),
        (-sp.pi / 1000, "-3.141e-3", True, "proved"),
        (sp.Rational(1, 8), "0.12", False, "proved"),
        (sp.Rational(1, 8), "0.13", False, "proved"),
    ],
)
def test_printed_decimals(value, printed, truncated, verdict):
    assert verdicts(PrintedValue("a", value, printed, truncated=truncated)) == [verdict]


def test_a_family_is_as_strong_as_its_weakest_member():
    def family(last):
        return Family("f", lambda: [Inequality(f"k={k}", 2**k, "<=", 10) for k in range(last)], reading="2^k")

    assert verdicts(family(4)) == ["proved"]
    assert results(family(9))[0].witness == {"case": "k=4"}
    assert verdicts(family(0)) == ["undecided"]


def test_one_mpmath_value_refutes_nothing_but_an_exact_one_does():
    assert verdicts(Agreement("a", sp.exp(x), lambda x: mpmath.exp(mpmath.mpmathify(x)))) == ["tested"]
    assert verdicts(Agreement("a", sp.exp(x), lambda x: mpmath.exp(float(x)))) == ["undecided"]
    assert verdicts(Agreement("a", n * (n + 1) / 2, lambda n: Fraction(sum(range(n))))) == ["refuted"]


@pytest.mark.parametrize(
    ("function", "verdict"), [(lambda t: -np.expm1(-t), "tested"), (lambda t: 1 - np.exp(-t), "refuted")]
)
def test_float64_is_held_at_extreme_scales(function, verdict, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    formula = Formula("a.b", expr=1 - sp.exp(-t), parameters=[t], symbol="F", implementation=function)
    first, second = results(formula) + results(formula)
    assert first.verdict == verdict
    assert first == second
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("measurements", "verdict"),
    [([1.0], "tested"), ([1.0, 3.0], "undecided"), ([np.nan], "undecided"), ([], "undecided")],
)
def test_observations_never_refute(measurements, verdict):
    claim = Observation("a", lambda: [Measurement({}, value, "<=", 2) for value in measurements], reading="x")
    assert verdicts(claim) == [verdict]


@pytest.mark.parametrize(
    ("law", "control", "verdict"),
    [
        (lambda u: u, lambda u: u**2, "tested"),
        (lambda u: u**2, lambda u: u**3, "undecided"),
        (lambda u: u, lambda u: u**1.001, "undecided"),
        (0.5, 0.55, "tested"),
        (0.55, 0.5, "undecided"),
    ],
)
def test_a_simulation_counts_only_if_it_rejects_its_control(law, control, verdict):
    assert verdicts(
        Simulation("a", lambda rng: rng.random(20_000), reading="U", law=law, control=control)
    ) == [verdict]
