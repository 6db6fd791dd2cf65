"""Signs, floors and remainders that SymPy would take from a few digits, or from a faulty rule.

Expansions, tables and sums compute with SymPy's own arithmetic, in which √(c²) asks for the sign of c, and
multiplying out evaluates a floor afresh. So these answers are checked where SymPy gives them, for the whole
process. One that no enclosure bears out becomes "not known".
"""

from collections.abc import Callable

import sympy as sp
from sympy.core import relational
from sympy.core.cache import clear_cache
from sympy.functions.elementary.integers import RoundFunction

from derive.evaluation import Undefined, Unevaluable, Value, enclose

_BITS = (64, 512)
_ONLY_ESTIMATED = (sp.Sum, sp.Product, sp.Integral, sp.Limit)

_sympys_sign = sp.Expr._eval_is_extended_positive_negative
_sympys_difference = relational._n2
_sympys_rounding = RoundFunction.eval.__func__
_sympys_remainder = sp.Mod.eval.__func__


def check_sympys_constants() -> None:
    sp.Expr._eval_is_extended_positive_negative = _has_sign
    relational._n2 = _difference
    RoundFunction.eval = classmethod(_rounded)
    sp.Mod.eval = classmethod(_remainder)
    clear_cache()  # which may hold what was simplified before


def _certain(number: sp.Expr, read: Callable[[Value], int | None]) -> int | None:
    """Raises Undefined or Unevaluable for a number that is not real, or is foreign to the evaluator."""
    for bits in () if number.has(*_ONLY_ESTIMATED) else _BITS:
        if (found := read(enclose(number, {}, bits))) is not None:
            return found
    return None


def _sign(value: Value) -> int | None:
    return 1 if value.ball > 0 else -1 if value.ball < 0 else 0 if value.ball == 0 else None


def _whole(value: Value) -> int | None:
    return None if value.exact is None else int(value.exact.p)


def _is_doubtful(number: sp.Expr) -> bool:
    """SymPy tracks its errors through arithmetic and roots, but not through functions."""
    return bool(number.has(sp.Function, *_ONLY_ESTIMATED))


def _is_irrational(number: sp.Expr) -> bool:
    """Whether it is a constant that is not written as a plain number."""
    return bool(number.is_number and not number.is_Number)


def _has_sign(number: sp.Expr, positive: bool) -> bool | None:
    answer: bool | None = _sympys_sign(number, positive)
    if answer is None or not _is_doubtful(number):
        return answer
    try:
        sign = _certain(number, _sign)
    except (Undefined, Unevaluable):
        return answer
    return None if sign is None else sign == (1 if positive else -1)


def _difference(left: sp.Expr, right: sp.Expr) -> sp.Expr | None:
    """A rough left − right, by which SymPy decides an inequality. Without one it asks for the sign."""
    rough = _sympys_difference(left, right)
    if rough is None or not rough.is_Float or not _is_doubtful(gap := left - right):
        return rough
    try:
        return rough if _certain(gap, _sign) == sp.sign(rough) else None
    except (Undefined, Unevaluable):
        return rough


def _rounded(head: type, arg: sp.Expr) -> sp.Expr | None:
    constants, others = sp.sift(sp.Add.make_args(arg), lambda term: bool(term.is_number), binary=True)
    if not any(map(_is_irrational, constants)) or not all(term.is_integer for term in others):
        return _sympys_rounding(head, arg)
    try:
        whole = _certain(head(sp.Add(*constants), evaluate=False), _whole)
    except (Undefined, Unevaluable):
        return _sympys_rounding(head, arg)
    return None if whole is None else sp.Add(whole, *others)


def _remainder(head: type, dividend: sp.Expr, modulus: sp.Expr) -> sp.Expr | None:
    if modulus.is_zero:
        return _sympys_remainder(head, dividend, modulus)
    if dividend.has(sp.Mod):  # SymPy takes 2·(k mod 3) mod 3 for 2·(k mod 3)
        return None
    if _is_irrational(ratio := dividend / modulus) and ratio.is_real:
        turns = sp.floor(ratio)
        return dividend - modulus * turns if turns.is_Integer else None
    return _sympys_remainder(head, dividend, modulus)
