"""The fundamental theorem: an antiderivative that is smooth on the open range, and its limits at the ends."""

from collections.abc import Callable

import sympy as sp

from derive.proving.evidence import Proof, Remark, Rewrite
from derive.proving.integrals.pieces import ENTIRE, Piece, pieces
from derive.proving.limits.approach import Approach
from derive.proving.limits.cases import Facts, Stuck
from derive.proving.limits.values import tendency
from derive.proving.trees import evaluated, plug, relation

Guess = Callable[[Piece], sp.Expr | None]


def vanishes(piece: Piece) -> bool:
    """Whether the function is 0 at all but finitely many points."""
    parts = pieces(piece.f, piece.span) if piece.f != 0 else []
    return all(part.span.inside.context.implies(relation(part.f, "=")) for part in parts)


def checked(guess: sp.Expr | None, piece: Piece) -> list[Piece]:
    """The guess on the pieces where it is smooth, if on each its derivative is the integrand."""
    if guess is None:
        raise Stuck
    parts = pieces(guess, piece.span)
    if not all(vanishes(Piece(part.f.diff(part.span.x) - piece.f, part.span)) for part in parts):
        raise Stuck
    return parts


def increase(piece: Piece) -> sp.Expr:
    """The limit at the upper end less that at the lower one, if both are finite."""
    low, high = (end_value(piece.f, path, piece.span.facts) for path in piece.span.ends)
    if low.is_infinite or high.is_infinite:
        raise Stuck
    return high - low


def end_value(f: sp.Expr, path: Approach, facts: Facts) -> sp.Expr:
    if not path.point.is_infinite and _is_analytic_at(f, path, facts):
        return evaluated(plug(f, {path.variable: path.point}))
    if (limit := tendency(f, path, facts).limit) is None:
        raise Stuck
    return limit


def _is_analytic_at(f: sp.Expr, path: Approach, facts: Facts) -> bool:
    if not f.args or not f.has(path.variable):
        return True
    if not all(_is_analytic_at(arg, path, facts) for arg in f.args):
        return False
    if isinstance(f, ENTIRE) or (f.is_Pow and f.exp.is_Integer and f.exp > 0):
        return True
    return (f.is_Pow or isinstance(f, sp.log)) and facts.context.is_positive(
        plug(f.args[0], {path.variable: path.point})
    )


def by_antiderivative(guess: Guess, piece: Piece) -> Rewrite:
    total, remarks = sp.S.Zero, []
    for part in checked(guess(piece), piece):
        rise, span = increase(part), part.span
        text = "On ({}, {}), {} is smooth with derivative {}, and its limits at the ends differ by {}."
        remarks.append(Remark(text, (span.low, span.high, part.f, piece.f, rise)))
        total += rise
    return Rewrite(total, Proof("antiderivative", tuple(remarks)))
