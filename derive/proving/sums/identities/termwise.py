"""Equality of expressions that are linear in sums or integrals, by comparing what stands under them."""

import itertools
from collections.abc import Callable, Iterator

import sympy as sp

from derive.proving.context import Context
from derive.proving.evidence import Proof
from derive.proving.sums.cases import at_most
from derive.proving.sums.closed_forms import closed_form
from derive.proving.sums.rational_functions import expanded
from derive.proving.sums.summation import Summation, argued, as_written, put
from derive.proving.sums.terms import pieces
from derive.proving.trees import evaluated, parts, plug

_MOST_ALIGNMENTS = 30
_MOST_PIECES = 3
_LONGEST_OVERHANG = 6

Vanishes = Callable[[sp.Expr, Context], Proof | None]
"""Proves that an expression, which is evaluated and defined, is 0."""


def linear_parts(expr: sp.Expr, head: type) -> tuple[list[tuple[sp.Expr, sp.Expr]], sp.Expr]:
    """Pairs (c, node) and a rest, such that the expression is the rest plus each c·node."""
    if isinstance(expr, head):
        return [(sp.S.One, expr)], sp.S.Zero
    if not expr.is_Add and not expr.is_Mul:
        return [], expr
    found = [linear_parts(arg, head) for arg in expr.args]
    if expr.is_Add:
        return [pair for pairs, _ in found for pair in pairs], sp.Add(*(rest for _, rest in found))
    holders = [position for position, (pairs, _) in enumerate(found) if pairs]
    if len(holders) != 1:
        return [], expr
    pairs, rest = found[holders[0]]
    factor = sp.Mul(*(arg for position, arg in enumerate(expr.args) if position != holders[0]))
    return [(factor * c, node) for c, node in pairs], factor * rest


def linear_sums(expr: sp.Expr, context: Context) -> tuple[list[Summation], sp.Expr] | None:
    """The sums in which a defined expression is linear, over one index and with their factors inside."""
    pairs, rest = linear_parts(expr, sp.Sum)
    found: list[Summation] = []
    for factor, node in pairs:
        summation = as_written(node, context, expr.free_symbols)
        if summation is None:
            return None
        k = found[0].index if found else summation.index
        term = put(summation.term, {summation.index: k})
        found.append(Summation(factor * term, k, summation.low, summation.high))
    return found, rest


def by_terms(difference: sp.Expr, context: Context, vanishes: Vanishes) -> Proof | None:
    """After shifts or reversals, the terms cancel or have a closed form, and so does what is left over."""
    summations, rest = linear_sums(difference, context) or ([], difference)
    if len(summations) < 2:
        return None
    apart = [part for each in summations for part in _pieces_of(each)]
    proof = _together(summations, rest, context, vanishes)
    if proof is None and len(summations) < len(apart) <= _MOST_PIECES:
        return _together(apart, rest, context, vanishes)
    return proof


def _pieces_of(summation: Summation) -> list[Summation]:
    """Each may need a shift of its own. A series stays whole, as its pieces need not converge."""
    found = {summation.term: sp.S.One} if summation.is_infinite else pieces(summation.term, summation.index)
    return [summation.of(kernel * weight) for kernel, weight in found.items()]


def _together(
    summations: list[Summation], rest: sp.Expr, context: Context, vanishes: Vanishes
) -> Proof | None:
    first, *others = summations
    alignments = itertools.product(*(_aligned(other, first) for other in others))
    combined = [_combined([first, *moved]) for moved in itertools.islice(alignments, _MOST_ALIGNMENTS)]
    for common, overhang in combined:
        terms = vanishes(common.term, common.inside(context))
        if (
            ends := terms
            and _overlaps(common, overhang, context)
            and vanishes(rest + sp.Add(*overhang), context)
        ):
            text = "Taken together from {} to {}, the terms {} cancel."
            return argued("termwise", text, common.low, common.high, common.term, after=[terms, ends])
    for common, overhang in combined[:3]:
        found = closed_form(common.node(), context)
        if not found or not _overlaps(common, overhang, context):
            continue
        if ends := vanishes(sp.Add(rest, found.expr, *overhang), context):
            return argued(
                "termwise", "Taken together, the sums are {}.", common.node(), after=[found.proof, ends]
            )
    return None


def _gap(a: sp.Expr, b: sp.Expr) -> sp.Expr:
    """a − b. Equal infinities do not differ."""
    return sp.S.Zero if a == b else expanded(a - b)


def _is_near(summation: Summation, target: Summation) -> bool:
    gaps = _gap(summation.low, target.low), _gap(summation.high, target.high)
    return all(gap.is_Integer and abs(gap) <= _LONGEST_OVERHANG for gap in gaps)


def _aligned(summation: Summation, target: Summation) -> Iterator[Summation]:
    """Shifts and reversals that bring the ends near those of the target."""
    seen = set()
    for reading in (summation, summation.reflected()):
        anchors = [
            a - b
            for a, b in ((reading.low, target.low), (reading.high, target.high))
            if a.is_finite and b.is_finite
        ]
        steps = [0] * (reading is summation) + [a + near for near in (0, 1, -1) for a in anchors or [0]]
        for moved in (reading.shifted(expanded(sp.S.Zero + step)) for step in steps):
            if moved not in seen and _is_near(moved, target):
                seen.add(moved)
                yield moved


def _combined(summations: list[Summation]) -> tuple[Summation, list[sp.Expr]]:
    """The sum of all terms over the range that they share, and the terms outside it."""
    first = summations[0]
    low = max((each.low for each in summations), key=lambda end: _gap(end, first.low))
    high = min((each.high for each in summations), key=lambda end: _gap(end, first.high))
    common = Summation(sp.Add(*(each.term for each in summations)), first.index, low, high)
    outside = [each.at(each.low + i) for each in summations for i in range(_gap(low, each.low))]
    outside += [each.at(each.high - i) for each in summations for i in range(_gap(each.high, high))]
    return common, outside


def _overlaps(common: Summation, overhang: list[sp.Expr], context: Context) -> bool:
    """Whether the terms outside the shared range really belong to their sums."""
    return not overhang or common.is_infinite or at_most(0, common.count, context)


def by_integrands(difference: sp.Expr, context: Context, vanishes: Vanishes) -> Proof | None:
    """Integrals over one range, whose integrands cancel."""
    pairs, rest = linear_parts(difference, sp.Integral)
    if len(pairs) < 2 or any(len(limit) != 3 for _, node in pairs for limit in node.limits):
        return None
    _, x, inside = context.inside(pairs[0][1], ends=False)
    ends, integrand = parts(pairs[0][1])[2:], sp.S.Zero
    for factor, node in pairs:
        body, variable, *its_ends = parts(node)
        sign = next((s for s in (1, -1) if _same_ends(its_ends[::s], ends, context)), None)
        if sign is None or x in factor.free_symbols | node.free_symbols:
            return None
        integrand += sign * factor * evaluated(plug(body, {variable: x}))
    under = vanishes(integrand, inside)
    if under is None or (outside := vanishes(rest, context)) is None:
        return None
    text = "Between {} and {}, the integrands {} cancel."
    return argued("equal integrands", text, *ends, integrand, after=[under, outside])


def _same_ends(these: list[sp.Expr], those: tuple[sp.Expr, ...], context: Context) -> bool:
    pairs = zip(these, those, strict=True)
    return all(a == b or (not sp.Tuple(a, b).has(sp.oo, -sp.oo) and context.is_zero(a - b)) for a, b in pairs)
