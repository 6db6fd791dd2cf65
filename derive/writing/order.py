"""The order in which a person writes terms and factors: 1 − p and n + 1, not −p + 1 and 1 + n.

Only SymPy's own order is changed. Any other was chosen by an author, and stays.
"""

import itertools
from collections.abc import Sequence
from typing import Any

import sympy as sp

from derive.model.functions import Root
from derive.writing.symbols import GREEK

OPERATORS = (sp.Sum, sp.Product, sp.Integral, sp.Limit, sp.Derivative, sp.Subs, sp.Piecewise, Root)


class AsWritten(tuple[sp.Expr, ...]):
    """The arguments of a sum, product or power that the reader built. They equal any tuple of the same."""


def as_written(kind: Any, args: Sequence[sp.Expr]) -> sp.Expr:
    """An Add or Mul of just these arguments, which is written in their order."""
    node = kind._from_args(args, is_commutative=True)
    if len(args) > 1:
        node._args = AsWritten(args)
    return node


def is_negative(term: sp.Expr) -> bool:
    """Whether it is written with a leading minus sign."""
    first = sp.Mul.make_args(term)[0]
    return bool(first.is_Number and first.is_extended_negative)


def without_sign(term: sp.Expr) -> sp.Expr:
    first, *rest = sp.Mul.make_args(term)
    factors = rest if first == -1 and rest else [-first, *rest]
    if isinstance(term.args, AsWritten):
        return as_written(sp.Mul, factors)
    return sp.Mul._from_args(factors, is_commutative=True)


def terms_of(expr: sp.Add) -> list[sp.Expr]:
    terms = list(expr.args)
    if not _in_sympy_order(expr.args):
        return terms
    counting = all(symbol.is_integer for symbol in expr.free_symbols) and not expr.has(sp.Function)
    counting = counting and all(_is_monomial(term) for term in terms)
    number = terms.pop(0) if terms[0].is_Number else None
    direction = -1 if counting else 1
    terms.sort(key=lambda term: (term.has(*OPERATORS), direction * _degree(term), is_negative(term)))
    if number is not None:
        leads = number.is_positive and not counting and (number == 1 or not all(map(_is_monomial, terms)))
        terms.insert(0 if leads else len(terms), number)
    first = next((index for index, term in enumerate(terms) if not is_negative(term)), 0)
    return [terms.pop(first), *terms]


def factors_of(expr: sp.Mul) -> list[sp.Expr]:
    factors = list(expr.args)
    return sorted(factors, key=_rank) if _in_sympy_order(expr.args) else factors


def _in_sympy_order(args: tuple[sp.Expr, ...]) -> bool:
    if isinstance(args, AsWritten):
        return False
    rest = args[1:] if args[0].is_Number else args
    nested = any(arg.is_Number for arg in rest)
    return not nested and all(one.compare(other) < 0 for one, other in itertools.pairwise(rest))


def _is_monomial(term: sp.Expr) -> bool:
    powers = [factor.args if factor.is_Pow else (factor, sp.S.One) for factor in sp.Mul.make_args(term)]
    return all(base.is_Atom and exponent.is_Integer and exponent > 0 for base, exponent in powers)


def _degree(expr: sp.Expr) -> float:
    """The size of the powers in a term, so that polynomials and expansions come out in order."""
    if expr.is_Pow and expr.exp.is_Rational:
        return float(min(abs(expr.exp), 10**6)) * _degree(expr.base)
    if expr.is_Mul:
        return sum(map(_degree, expr.args))
    if expr.is_Add:
        return max(map(_degree, expr.args))
    return 0.0 if expr.is_Number else 1.0 if expr.is_Atom else 1.5


def _rank(factor: sp.Expr) -> tuple[int, int]:
    base, exponent = factor.args if factor.is_Pow else (factor, sp.S.One)
    kinds = (
        factor.is_Number,
        base == -1,
        base.is_Atom and not base.is_Symbol and exponent.is_Integer,
        isinstance(factor, sp.binomial),
        base.is_Symbol and exponent.is_Integer,
        base.is_Atom,
        base.is_Add and not base.has(*OPERATORS),
        isinstance(factor, sp.exp),
        not factor.has(*OPERATORS),
        not isinstance(factor, OPERATORS),
        True,
    )
    greek = base.is_Symbol and (getattr(base, "latex", None) or base.name).lstrip("\\") in GREEK
    letter = 0 if not base.is_Symbol or base.is_integer else 1 if greek else 2
    return [bool(kind) for kind in kinds].index(True), letter
