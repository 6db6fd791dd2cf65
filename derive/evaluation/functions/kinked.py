"""Functions with kinks and jumps. At a tie that balls cannot settle, the result covers both sides."""

from flint import acb, arb

from derive.evaluation.numbers import REAL, Number, divide, floor, outermost, sign, tidy, union
from derive.evaluation.value import Imprecise


def _undecided(gap: Number, x: Number, y: Number) -> Number:
    """One of `x` and `y`, as the sign of `gap` would have it."""
    if type(gap) is acb:
        raise Imprecise("a kink or jump lies in the range")
    expansion = outermost(gap)
    return expansion.cover(x, y) if expansion else union(x, y)


def absolute(x: Number) -> Number:
    if (side := sign(x)) is not None:
        return -x if side < 0 else x
    if type(x) is arb:
        return x.abs_upper().union(arb(0)).nonnegative_part()
    return _undecided(x, x, -x)


def signum(x: Number) -> Number:
    side = sign(x)
    return _undecided(x, -1, 1) if side is None else side


def ceiling(x: Number) -> Number:
    return -floor(-x)


def modulo(x: Number, y: Number) -> Number:
    return tidy(x - y * floor(divide(x, y)))


def maximum(x: Number, *others: Number) -> Number:
    for y in others:
        gap = x - y
        if (side := sign(gap)) is not None:
            x = y if side < 0 else x
        elif type(x) in REAL and type(y) in REAL:
            x = arb(x).max(arb(y))
        else:
            x = _undecided(gap, x, y)
    return x


def minimum(*values: Number) -> Number:
    return -maximum(*[-x for x in values])


def positive_part(x: Number) -> Number:
    return x.nonnegative_part() if type(x) is arb and sign(x) is None else maximum(x, 0)


def kronecker_delta(x: Number, y: Number) -> Number:
    side = sign(x - y)
    return _undecided(x - y, 0, 1) if side is None else int(side == 0)
