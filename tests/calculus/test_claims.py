"""Claims as people type them: the true ones are proved, and the false ones are not, and are exposed."""

from dataclasses import replace
from pathlib import Path

import pytest
import sympy as sp

from derive.evaluation import holds
from derive.model.domain import Domain
from derive.model.statements import Asymptotic
from derive.proving import Context, disprove, prove, reduce
from derive.proving.trees import OPERATORS, plug, relation
from derive.reading import read_claim
from derive.writing import to_latex

pytestmark = pytest.mark.usefixtures("slow_clock")


def rows(*names):
    lines = [line for name in names for line in (Path(__file__).parent / name).read_text().splitlines()]
    return [line for line in lines if not line.startswith("#")]


def read(row):
    claim, *lists = row.split("::")
    conditions, values = ([item for item in text.split(";") if item.strip()] for text in [*lists, "", ""][:2])
    reading = read_claim(claim, conditions)
    witness = {name.strip(" \\"): sp.Rational(value) for name, value in (item.split("=") for item in values)}
    return reading.statements[0], reading.domain, witness


@pytest.mark.parametrize("row", rows("true_integrals.txt", "true_limits.txt"))
def test_true_claims_are_proved(row):
    statement, domain, _ = read(row)
    proof = prove(statement, domain)
    assert proof is not None
    assert all(remark.text.count("{}") == len(remark.math) for remark in proof.remarks)
    assert all(to_latex(part) for remark in proof.remarks for part in remark.math)


@pytest.mark.parametrize("row", rows("false_claims.txt"))
def test_false_claims_are_not_proved_and_fail_at_their_witness(row):
    statement, domain, witness = read(row)
    assert prove(statement, domain) is None
    values = {variable: witness[variable.name] for variable in domain.variables}
    sides = ["left", "right", *(["scale"] if isinstance(statement, Asymptotic) else [])]
    statement = replace(statement, **{side: plug(getattr(statement, side), values) for side in sides})
    if disprove(statement, Domain()) is None:
        value = reduce(statement.left, Context(Domain())).expr
        assert not value.has(*OPERATORS)
        assert holds(relation(value, "=", statement.right), {}) is False
