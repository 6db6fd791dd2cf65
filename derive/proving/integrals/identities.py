"""Identities between integrals that have no closed form: they are moved to one range and added up."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import islice, pairwise, product
from typing import TYPE_CHECKING

import sympy as sp

from derive.budget import within
from derive.proving.evidence import Proof, Remark
from derive.proving.integrals import antiderivatives
from derive.proving.integrals.convergence import convergence, infinity
from derive.proving.integrals.fundamental import Guess, by_antiderivative, end_value, vanishes
from derive.proving.integrals.pieces import Piece, pieces, sign_on
from derive.proving.integrals.span import Span, span_of
from derive.proving.integrals.values import first_of
from derive.proving.limits.cases import Facts, Stuck, Undecided, by_cases, joint_proof
from derive.proving.limits.values import SECONDS
from derive.proving.trees import INFINITIES, evaluated, minus, plug, relation, written

if TYPE_CHECKING:
    from derive.proving.context import Context

_MOST_MAPS = 24
_MOST_CHOICES = 12
_GUESSES = (antiderivatives.by_product_rule, antiderivatives.by_rules)


def prove_identity(left: sp.Expr, right: sp.Expr, context: Context) -> Proof | None:
    """For linear combinations of integrals, and for one integral that is said to be ±∞."""
    if evaluated(left) in INFINITIES:
        left, right = right, left
    if not (left.has(sp.Integral) or right.has(sp.Integral)):
        return None
    method = _is_infinite if evaluated(right) in INFINITIES else _are_equal
    cases = within(SECONDS, lambda: by_cases(partial(method, left, right), context))
    return joint_proof(cases, [case.result for case in cases]) if cases else None


def _is_infinite(left: sp.Expr, right: sp.Expr, facts: Facts) -> Proof:
    weights, _ = _combination(left, facts)
    if len(weights) != 1:
        raise Stuck
    ((node, weight),) = weights
    sign, remarks = infinity(node, facts)
    if sign * facts.sign(weight) != sp.sign(evaluated(right)):
        raise Stuck
    return Proof("comparison", (*remarks, Remark("So {} is {}.", (node, sign * sp.oo))))


def _combination(expr: sp.Expr, facts: Facts) -> tuple[list[tuple[sp.Integral, sp.Expr]], sp.Expr]:
    """The integrals in a linear combination, each with its weight, and the term that has none."""
    if isinstance(expr, sp.Integral):
        return [(expr, sp.S.One)], sp.S.Zero
    if not expr.has(sp.Integral):
        return [], facts.constant(expr)
    found = [_combination(arg, facts) for arg in expr.args] if expr.is_Add or expr.is_Mul else []
    if expr.is_Add:
        return [term for terms, _ in found for term in terms], sp.Add(*(rest for _, rest in found))
    if sum(bool(terms) for terms, _ in found) != 1:
        raise Stuck
    factor = sp.Mul(*(rest for terms, rest in found if not terms))
    terms, rest = next(part for part in found if part[0])
    return [(node, factor * weight) for node, weight in terms], factor * rest


def _are_equal(left: sp.Expr, right: sp.Expr, facts: Facts) -> Proof:
    weights, rest = _combination(minus(left, right), facts)
    terms: list[Piece] = []
    for node, weight in weights:
        f, span, direction = span_of(node, facts)
        if direction:
            terms.append(Piece(written(sp.Mul, direction * weight, f), span))
    if len(weights) < 2 and terms:
        raise Stuck
    remarks = [remark for node, _ in weights for remark in convergence(node, facts)]
    # To see whether integrands cancel is quick, so that is tried on every range first.
    for guesses, tries in (((), None), (_GUESSES, 2)):
        for moved, steps in islice(_on_common_ranges(terms), tries):
            try:
                sums = [_total(f, span, guesses) for f, span in moved]
            except Stuck:
                continue
            if facts.context.is_zero(sp.Add(rest, *(value for value, _ in sums))):
                remarks += [*steps, *(remark for _, lines in sums for remark in lines)]
                return Proof("substitution" if steps else "linearity", tuple(dict.fromkeys(remarks)))
    raise Stuck


def _total(f: sp.Expr, span: Span, guesses: Sequence[Guess]) -> tuple[sp.Expr, list[Remark]]:
    total, remarks = sp.S.Zero, []
    for piece in pieces(f, span):
        if vanishes(piece):
            remarks.append(Remark("On ({}, {}) the integrands cancel.", (piece.span.low, piece.span.high)))
        elif found := first_of([partial(by_antiderivative, guess) for guess in guesses], piece):
            total += found.expr
            remarks.extend(found.proof.remarks)
        else:
            raise Stuck
    return total, remarks


def _on_common_ranges(terms: list[Piece]) -> Iterator[tuple[list[tuple[sp.Expr, Span]], list[Remark]]]:
    """Ways to write the sum of the integrals as integrals of sums. Here a piece need not be smooth."""
    if not terms:
        yield [], []
        return
    x = _common_variable(terms)
    terms = [
        Piece(plug(term.f, {term.span.x: x}), Span(x, term.span.low, term.span.high, term.span.facts))
        for term in terms
    ]
    if overlaid := _overlaid(terms):
        yield overlaid, []
    for first, *others in (terms, terms[::-1]):
        for choice in islice(product(*(list(_maps(first, other)) for other in others)), _MOST_CHOICES):
            moved = [
                written(sp.Mul, plug(other.f, {x: h}), size)
                for other, (h, size) in zip(others, choice, strict=True)
            ]
            steps = [
                Remark("In {}, put {} for {}.", (other.integral, h, x))
                for other, (h, _) in zip(others, choice, strict=True)
            ]
            yield [(written(sp.Add, first.f, *moved), first.span)], steps


def _common_variable(terms: list[Piece]) -> sp.Symbol:
    x = terms[0].span.x
    clashes = any(x != term.span.x and x in term.f.atoms(sp.Symbol) for term in terms)
    return sp.Dummy(x.name, real=True) if clashes else x


def _overlaid(terms: list[Piece]) -> list[tuple[sp.Expr, Span]] | None:
    """Between neighbouring ends, if their order is known, the sum of the integrands that reach there."""
    span = terms[0].span

    def precedes(a: sp.Expr, b: sp.Expr) -> bool:
        if a.is_infinite or b.is_infinite:
            return a is -sp.oo or b is sp.oo
        return span.facts.context.implies(relation(a, "<=", b))

    ends = list(dict.fromkeys(end for term in terms for end in (term.span.low, term.span.high)))
    ends = sorted(ends, key=lambda end: sum(precedes(other, end) for other in ends))
    if not all(precedes(a, b) for a, b in pairwise(ends)):
        return None
    found = []
    for index, (a, b) in enumerate(pairwise(ends)):
        if a.is_infinite or b.is_infinite or span.facts.sign(b - a):
            there = [t.f for t in terms if ends.index(t.span.low) <= index < ends.index(t.span.high)]
            found.append((written(sp.Add, *there), span.between(a, b)))
    return found


def _maps(target: Piece, source: Piece) -> Iterator[tuple[sp.Expr, sp.Expr]]:
    """Smooth, strictly monotonic maps of the target's range onto the source's, with |derivative|."""
    span = target.span
    for shape in islice(dict.fromkeys(_shapes(target, source)), _MOST_MAPS):
        try:
            smooth = pieces(shape, span)
            if len(smooth) == 1 and sign_on(smooth[0].f.diff(span.x), span):
                ends = [end_value(smooth[0].f, path, span.facts) for path in span.ends]
                for h in _fitted(smooth[0].f, ends, source.span):
                    yield h, sign_on(h.diff(span.x), span) * h.diff(span.x)
        except (Stuck, Undecided):
            continue


def _shapes(target: Piece, source: Piece) -> Iterator[sp.Expr]:
    x = target.span.x
    f, g = evaluated(target.f), evaluated(source.f)
    yield x
    inner = [
        [
            arg
            for node in sp.preorder_traversal(h)
            if not (node.is_Add or node.is_Mul)
            for arg in node.args
            if arg.has(x)
        ]
        for h in (f, g)
    ]
    lines = [[arg for arg in args if not arg.diff(x).has(x)] for args in inner]
    yield from ((a - b.subs(x, 0)) / b.diff(x) for a in lines[0][:3] for b in lines[1][:3])
    yield from inner[0]
    yield from (1 / x, sp.exp(-x), sp.exp(x), sp.log(x), x**2, sp.sin(x), sp.tan(x), x / (1 + x))


def _fitted(shape: sp.Expr, ends: list[sp.Expr], onto: Span) -> Iterator[sp.Expr]:
    """The affine images of a monotonic function, whose limits are `ends`, that map onto the span."""
    for a, b in (ends, ends[::-1]):
        if (a.is_infinite, b.is_infinite) != (onto.low.is_infinite, onto.high.is_infinite):
            continue
        if onto.is_finite:
            yield onto.low + (shape - a) * (onto.high - onto.low) / (b - a)
        elif a.is_infinite and b.is_infinite:
            yield sp.sign(b) * shape
        else:
            yield (
                onto.high - sp.sign(a) * (shape - b) if a.is_infinite else onto.low + sp.sign(b) * (shape - a)
            )
