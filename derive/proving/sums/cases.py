"""Case distinctions. A method whose question the context leaves open is rerun for each answer."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import sympy as sp

from derive.proving.context import Context
from derive.proving.evidence import Proof
from derive.proving.sums.rational_functions import cancelled, expanded, factored, linear
from derive.proving.sums.summation import argued, joined, put
from derive.proving.trees import relation, variables_of

_DEEPEST = 5
_FEW = 3  # So many boundary values of a whole number are taken one at a time.


class Undecided(Exception):
    """It matters whether `expr` is 0 (for the sign "="), or at least 0 (for ">=")."""

    def __init__(self, expr: sp.Expr, sign: str) -> None:
        super().__init__()
        self.expr, self.sign = expr, sign


@dataclass(frozen=True)
class Case:
    """Where `condition` holds, each variable in `values` has that value."""

    condition: sp.Rel
    context: Context
    values: dict[sp.Symbol, sp.Expr]


def known(context: Context, left: sp.Expr | int, sign: str, right: sp.Expr | int = 0) -> bool:
    """Whether the relation between two defined expressions is proved."""
    gap = sp.S.Zero + left - right
    if not gap.is_Rational:
        gap = cancelled(gap) if gap.is_Add and gap.has(sp.Mul) else gap
    if gap.is_Rational or gap in (sp.oo, -sp.oo):
        return bool(relation(gap, sign).doit())
    return context.implies(relation(gap, sign)) or _by_logarithms(gap, sign, context)


def _by_logarithms(gap: sp.Expr, sign: str, context: Context) -> bool:
    """A − B has the sign of log A − log B. So t < −log q shows that q·eᵗ < 1."""
    if not gap.has(sp.exp) or not any(condition.has(sp.log) for condition in context.domain.conditions):
        return False
    constant, rest = gap.as_coeff_Add()
    large, small = (constant, factored(-rest)) if constant > 0 else (factored(rest), -constant)
    if not (context.is_positive(large) and context.is_positive(small)):
        return False
    return context.implies(relation(context.simplify(sp.log(large) - sp.log(small)), sign))


def is_zero(expr: sp.Expr, context: Context) -> bool:
    """Whether a defined expression is 0 everywhere or nowhere. Raises Undecided if neither is known."""
    open_question = None
    for factor in sp.Mul.make_args(factored(expr)):
        base, exponent = factor.as_base_exp()
        if exponent.is_Integer and exponent < 0:
            continue
        base = base if exponent.is_Integer else factor
        if known(context, base, "!="):
            continue
        if known(context, base, "="):
            return True
        open_question = open_question or Undecided(base, "=")
    if open_question:
        raise open_question
    return False


def at_most(small: sp.Expr | int, large: sp.Expr | int, context: Context) -> bool:
    """Whether small ≤ large everywhere or nowhere. Raises Undecided if neither is known."""
    if known(context, small, "<=", large):
        return True
    if known(context, small, ">", large):
        return False
    raise Undecided(expanded(sp.S.Zero + large - small), ">=")


def is_whole(expr: sp.Expr, context: Context) -> bool:
    return bool(expr.is_integer) or (not expr.is_Rational and context.is_integer(expr))


def is_natural(expr: sp.Expr, context: Context) -> bool:
    return is_whole(expr, context) and known(context, expr, ">=")


def in_cases(
    argue: Callable[[sp.Expr, Context], Proof | None], expr: sp.Expr, context: Context
) -> Proof | None:
    """What `argue` shows of an expression, in each of the cases that it asks for."""

    def within(expr: sp.Expr, context: Context, depth: int) -> Proof | None:
        try:
            return argue(expr, context)
        except Undecided as question:
            cases = split(question, context) if depth else None
        proofs = []
        for case in reversed([case for case in cases or () if not case.context.is_empty()]):
            if (proof := within(put(expr, case.values), case.context, depth - 1)) is None:
                return None
            proofs.append(argued("", "Take the case {}.", case.condition, after=[proof]))
        return joined(proofs) if proofs else None

    return within(expr, context, _DEEPEST)


def split(question: Undecided, context: Context) -> tuple[Case, Case] | None:
    """Two cases that cover the context, the special one first."""
    expr = question.expr
    if not expr.free_symbols:
        return None
    if question.sign == "=":
        return _equal(expr, context), _case(relation(expr, "!="), context)
    if expr.is_integer:
        for lowest in range(-1, -_FEW - 1, -1):
            if known(context, expr, ">=", lowest):
                return _equal(expr - lowest, context), _case(relation(expr, ">=", lowest + 1), context)
    if known(context, expr, "<="):
        return _equal(expr, context), _case(relation(expr, "<"), context)
    return _case(relation(expr, "<"), context), _case(relation(expr, ">="), context)


def _case(condition: sp.Rel, context: Context) -> Case:
    return Case(condition, context.assuming(condition), {})


def _equal(expr: sp.Expr, context: Context) -> Case:
    condition = relation(expr, "=")
    narrowed = context.assuming(condition)
    for variable, value in _solutions(expr, narrowed):
        return Case(relation(variable, "=", value), narrowed, {variable: value})
    return Case(condition, narrowed, {})


def _solutions(expr: sp.Expr, context: Context) -> Iterator[tuple[sp.Symbol, sp.Expr]]:
    for variable in sorted(variables_of(expr), key=lambda variable: bool(variable.is_integer)):
        line = linear(expr, variable)
        if line and known(context, line[0], "!="):
            value = cancelled(-line[1] / line[0])
            if value.is_integer or not variable.is_integer:
                yield variable, value
