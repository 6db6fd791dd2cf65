"""Ways to turn an integral into others: substitution, symmetry and parts."""

from dataclasses import dataclass

import sympy as sp

from derive.proving.evidence import Remark
from derive.proving.integrals.antiderivatives import by_rules, factor_for_parts, is_progress
from derive.proving.integrals.convergence import require_convergence
from derive.proving.integrals.fundamental import checked, end_value, increase, vanishes
from derive.proving.integrals.pieces import Piece, pieces, sign_on
from derive.proving.integrals.span import Span, by_core
from derive.proving.integrals.waves import angles_in, distributed
from derive.proving.limits.cases import Stuck
from derive.proving.trees import evaluated, in_order, plug, replaced, written


@dataclass(frozen=True)
class Transformed:
    """If the integrals of `pieces` converge, so does the original one, and it is their sum plus `known`."""

    pieces: list[Piece]
    remarks: tuple[Remark, ...]
    known: sp.Expr = sp.S.Zero


def _substituted(piece: Piece, new: Span, position: sp.Expr, meaning: sp.Expr, f: sp.Expr) -> Transformed:
    """With x = `position`, a smooth and strictly monotonic function of u = `meaning`. f may hold both."""
    span = piece.span
    ends = [end_value(meaning, path, span.facts) for path in span.ends]
    direction = sign_on(meaning.diff(span.x), span)
    if not direction:
        raise Stuck
    new = new.between(*ends[::direction])
    g = _without_exp_of_log(evaluated(plug(f, {span.x: position})), new.x) * direction * position.diff(new.x)
    remark = Remark("With {} = {}, {} is {}.", (new.x, meaning, piece.integral, new.integral(g)))
    return Transformed(pieces(g, new), (remark,))


def _without_exp_of_log(f: sp.Expr, u: sp.Symbol) -> sp.Expr:
    def as_powers(exponent: sp.Expr) -> sp.Expr:
        terms = by_core(distributed(exponent, u), u)
        powers = [
            core.args[0] ** sp.cancel(terms.pop(core)) for core in list(terms) if isinstance(core, sp.log)
        ]
        return sp.Mul(*powers) * sp.exp(sp.Add(*(c * core for core, c in terms.items())))

    return f.replace(
        lambda node: isinstance(node, sp.exp) and node.has(sp.log(u)), lambda node: as_powers(node.args[0])
    )


def _is_line(u: sp.Expr, x: sp.Symbol) -> bool:
    return u.has(x) and not u.diff(x).has(x)


def _nested(f: sp.Expr, head: type, x: sp.Symbol) -> sp.Expr:
    """A linear argument of `head`, where that stands inside another function or a power."""
    outer = [node for node in f.atoms(sp.Pow, sp.Function) if node.has(x)]
    inner = {found for node in outer for arg in node.args for found in arg.atoms(head)}
    for node in in_order(inner):
        if _is_line(node.args[0], x):
            return node.args[0]
    raise Stuck


def exponential(piece: Piece) -> Transformed:
    span = piece.span
    rate, new = _nested(piece.f, sp.exp, span.x).diff(span.x), span.renamed(span.low, span.high)
    if span.low.is_infinite != span.high.is_infinite:  # so that the infinite end goes to 0
        rate *= span.facts.sign(rate) * (1 if span.low.is_infinite else -1)
    start = next((end for end in (span.low, span.high) if not end.is_infinite), sp.S.Zero)
    return _substituted(piece, new, start + sp.log(new.x) / rate, sp.exp(rate * (span.x - start)), piece.f)


def logarithmic(piece: Piece) -> Transformed:
    span = piece.span
    line, new = _nested(piece.f, sp.log, span.x), span.renamed(span.low, span.high)
    position = (sp.exp(new.x) - line.subs(span.x, 0)) / line.diff(span.x)
    return _substituted(piece, new, position, sp.log(line), replaced(piece.f, {line: sp.exp(new.x)}))


def quantile(piece: Piece) -> Transformed:
    """For a function of the normal quantile."""
    span, x = piece.span, piece.span.x
    inverses = [node for node in piece.f.atoms(sp.erfinv) if node.has(x)]
    if len(inverses) != 1 or not _is_line(line := inverses[0].args[0], x):
        raise Stuck
    new = span.renamed(span.low, span.high)
    position = (sp.erf(new.x) - line.subs(x, 0)) / line.diff(x)
    return _substituted(piece, new, position, inverses[0], replaced(piece.f, {inverses[0]: new.x}))


def reciprocal(piece: Piece) -> Transformed:
    span = piece.span
    if span.high is not sp.oo or span.low.is_infinite or not span.facts.context.is_positive(span.low):
        raise Stuck
    new = span.renamed(span.low, span.high)
    return _substituted(piece, new, span.low / new.x, span.low / span.x, piece.f)


def trigonometric(piece: Piece) -> Transformed:
    """u = |sin v| or |cos v| on each quarter turn of v, for a function of sin v and cos v alone."""
    span, x = piece.span, piece.span.x
    angles = angles_in(piece.f, x)
    if len(angles) != 1 or not span.is_finite or not _is_line(angle := angles.pop(), x):
        raise Stuck
    sine, cosine, found = sp.sin(angle), sp.cos(angle), []
    turn = 1 if piece.f.has(sine) else -1
    sine, cosine = (sine, cosine)[::turn]
    for quarter in pieces(written(sp.Abs, sine * cosine), span):
        new = span.renamed(span.low, span.high)
        signs = [sign_on(wave, quarter.span) for wave in (sine, cosine)]
        g = replaced(piece.f, {sine: signs[0] * new.x, cosine: signs[1] * sp.sqrt(1 - new.x**2)})
        if g.has(x):
            raise Stuck
        # Only the derivative of the position is used, as x is gone.
        position = turn * signs[0] * signs[1] * sp.asin(new.x) / angle.diff(x)
        found.append(_substituted(Piece(piece.f, quarter.span), new, position, signs[0] * sine, g))
    remarks = tuple(remark for step in found for remark in step.remarks)
    return Transformed([part for step in found for part in step.pieces], remarks)


def folded(piece: Piece) -> Transformed:
    """The line folded at the vertex of a quadratic, or an interval about whose middle f is even."""
    span, x = piece.span, piece.span.x
    if span.low.is_infinite != span.high.is_infinite:
        raise Stuck
    centre = span.sample if span.is_finite else span.facts.constant(_vertex(piece.f, x))
    new = span.renamed(sp.S.Zero, span.high - centre if span.is_finite else sp.oo)
    right, left = (_tidy(evaluated(plug(piece.f, {x: centre + side * new.x})), new.x) for side in (1, -1))
    if span.is_finite:
        if not vanishes(Piece(right - left, new)):
            raise Stuck
        left = right
    remark = Remark("Folded at {}, {} is {}.", (centre, piece.integral, new.integral(right + left)))
    return Transformed(pieces(right + left, new), (*require_convergence(piece), remark))


def _vertex(f: sp.Expr, x: sp.Symbol) -> sp.Expr:
    for node in sp.preorder_traversal(f):
        if node.has(x) and node.is_polynomial(x) and sp.degree(node, x) == 2:
            a, b, _ = sp.Poly(node, x).all_coeffs()
            return sp.cancel(-b / (2 * a))
    return sp.S.Zero


def _tidy(f: sp.Expr, x: sp.Symbol) -> sp.Expr:
    return f.replace(lambda node: node.is_Add and node.has(x) and node.is_polynomial(x), sp.expand)


def reflected(piece: Piece) -> Transformed:
    """The mean of the integrand and a mirror image of it, if that is simpler."""
    span, x = piece.span, piece.span.x
    for mirror in _mirrors(piece):
        image = -mirror.diff(x) * _tidy(evaluated(plug(piece.f, {x: mirror})), x)
        mean = span.inside.context.simplify((piece.f + image) / 2)
        if mean.count(x) < piece.f.count(x):
            remark = Remark("The mean of {} and its image at {} is {}.", (piece.f, mirror, mean))
            return Transformed(pieces(mean, span), (*require_convergence(piece), remark))
    raise Stuck


def _mirrors(piece: Piece) -> list[sp.Expr]:
    """Smooth maps that turn the range round."""
    span, x = piece.span, piece.span.x
    if not span.is_finite:
        return [1 / x] if span.low == 0 else []
    # The second takes the tangent of an angle to that of π/4 less the angle.
    is_tangent = (span.low, span.high) == (0, 1) and piece.f.has(1 + x**2)
    return [span.low + span.high - x, *[(1 - x) / (1 + x)] * is_tangent]


def in_partial_fractions(piece: Piece) -> Transformed:
    """With the rational factor taken apart."""
    x = piece.span.x
    factors = [
        factor for factor in sp.Mul.make_args(piece.f) if factor.has(x) and factor.is_rational_function(x)
    ]
    rational = sp.Mul(*factors)
    if len([f for f in factors if f.is_Pow and f.base.is_Add and f.exp.is_negative]) < 2:
        raise Stuck
    f = distributed(sp.apart(rational, x) * (piece.f / rational), x)
    if not vanishes(Piece(f - piece.f, piece.span)):
        raise Stuck
    return Transformed(pieces(f, piece.span), (Remark("In partial fractions, {} is {}.", (piece.f, f)),))


def by_parts(piece: Piece) -> Transformed:
    span, x = piece.span, piece.span.x
    g = factor_for_parts(piece.f, x)
    if g is None and x in piece.f.args and piece.f.is_Mul:
        g = x
    if g is None:
        raise Stuck
    other = Piece(piece.f / g, span)
    primitives = checked(by_rules(other), other)
    if len(primitives) != 1 or not (is_progress(g, primitives[0].f, x) or other.f == 1 / x):
        raise Stuck
    h = primitives[0].f
    known, rest = increase(Piece(g * h, span)), -g.diff(x) * h
    remark = Remark(
        "By parts with {} and {}, {} is {} + {}.", (g, h, piece.integral, known, span.integral(rest))
    )
    return Transformed(pieces(rest, span), (remark,), known)


TRANSFORMATIONS = (
    quantile,
    logarithmic,
    exponential,
    reflected,
    trigonometric,
    folded,
    reciprocal,
    in_partial_fractions,
    by_parts,
)
