"""Expectations, variances and covariances in terms of raw moments, by linearity alone."""

import re

import sympy as sp
from sympy.core.function import AppliedUndef

from derive.documents.judging.trees import variables_in
from derive.model.variables import Variable
from derive.proving.trees import OPERATORS, evaluated, replaced
from derive.reading import Notation, ReadError, readings
from derive.writing import to_latex

LINEAR = "E is linear, its moments exist, and only capital letters are random (guessed)"

_TERM = re.compile(r"(?:\\mathrm\{(E|[Vv]ar|[Cc]ov)\}|\\mathbb\{(V)\})[(\[](.*)[)\]]")
_RANDOM = re.compile(r"[A-Z](?:_\w+)?")
_HIGHEST_POWER = 6


def in_moments(expr: sp.Expr) -> sp.Expr:
    """The expression, with each E[…], Var(…) and Cov(…) whose content can be read multiplied out."""
    values = {x: value for x in variables_in(expr) if (value := _multiplied_out(x.name)) is not None}
    return replaced(expr, values) if values else expr


def _multiplied_out(name: str) -> sp.Expr | None:
    found = _TERM.fullmatch(name)
    if found is None:
        return None
    operator = (found[1] or "var").lower()
    parts = [_content(text) for text in found[3].split(", ")]
    known = [part for part in parts if part is not None]
    if len(known) != len(parts) or len(parts) != 1 + (operator == "cov"):
        return None
    first, second = known[0], known[-1]
    return (
        _mean(first) if operator == "e" else sp.expand(_mean(first * second) - _mean(first) * _mean(second))
    )


def _content(text: str) -> sp.Expr | None:
    """None unless it has one reading, in which it is plain what is random."""
    try:
        first, *others = readings(text, Notation(opaque=True))
    except ReadError:
        return None
    if others or first.has(AppliedUndef, *OPERATORS):
        return None
    if any(power.exp.is_Number and abs(power.exp) > _HIGHEST_POWER for power in first.atoms(sp.Pow)):
        return None
    content = evaluated(in_moments(first))
    # A conditional expectation is random, though it does not look it.
    is_plain = not any(r"\mid" in x.name for x in variables_in(content))
    return content if is_plain and _random_in(content) else None


def _random_in(expr: sp.Expr) -> list[sp.Symbol]:
    return [x for x in variables_in(expr) if _RANDOM.fullmatch(x.name)]


def _mean(expr: sp.Expr) -> sp.Expr:
    total = sp.S.Zero
    for term in sp.Add.make_args(sp.expand(expr)):
        factor, random = term.as_independent(*_random_in(expr), as_Add=False)
        latex = rf"\mathrm{{E}}[{to_latex(random)}]"
        total += factor * (Variable(latex, latex) if _random_in(term) else random)
    return total
