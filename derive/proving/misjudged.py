"""Constants whose sign SymPy gets wrong. It decides by a few digits, and simplifies on that."""

from functools import lru_cache

import sympy as sp

from derive.evaluation import Undefined, Unevaluable, enclose

_BITS = 128


@lru_cache(maxsize=1 << 14)
def may_mislead(expr: sp.Basic) -> bool:
    """Whether SymPy may believe in a sign, of some constant part, that no enclosure bears out."""
    if not expr.args:
        return False
    if isinstance(expr, sp.Sum | sp.Product | sp.Integral | sp.Limit):
        return not expr.free_symbols
    if any(map(may_mislead, expr.args)):
        return True
    return isinstance(expr, sp.Expr) and expr.is_number and not _is_plain(expr) and _is_misjudged(expr)


def _is_plain(number: sp.Expr) -> bool:
    """Whether its sign follows by exact rules from those of its parts."""
    return number.is_Mul or (
        (number.is_Pow or isinstance(number, sp.exp | sp.log)) and all(arg.is_Atom for arg in number.args)
    )


def _is_misjudged(number: sp.Expr) -> bool:
    try:
        ball = enclose(number, {}, _BITS).ball
    except (Undefined, Unevaluable):
        return False
    if not ball.is_finite():
        return False
    if not ball > 0 and number.is_extended_positive:
        return True
    return bool(not ball < 0 and number.is_extended_negative)
