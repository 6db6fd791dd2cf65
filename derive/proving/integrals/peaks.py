"""Where a function is highest on each stretch of a range on which it is monotonic."""

from dataclasses import dataclass

import sympy as sp

from derive.proving.integrals.fundamental import end_value
from derive.proving.integrals.pieces import pieces, sign_on
from derive.proving.integrals.span import span_of
from derive.proving.limits.approach import Approach
from derive.proving.limits.cases import Facts, Stuck
from derive.proving.trees import written


@dataclass(frozen=True)
class Peak:
    """`f` rises along `path` to `height`. `direction` is −1 if the range runs downwards, and else 1."""

    f: sp.Expr
    path: Approach
    height: sp.Expr
    direction: int


def peaks(node: sp.Integral, facts: Facts) -> list[Peak]:
    """Of the integrand, if each is finite and at a finite point."""
    f, span, direction = span_of(node, facts)
    found = []
    for piece in pieces(f, span) if direction else ():
        slope = piece.f.diff(span.x)
        for stretch in pieces(written(sp.Abs, slope), piece.span):
            rise = sign_on(slope, stretch.span)
            path = stretch.span.ends[rise > 0]
            if not rise or path.point.is_infinite or (height := end_value(piece.f, path, facts)).is_infinite:
                raise Stuck
            found.append(Peak(piece.f, path, height, direction))
    return found
