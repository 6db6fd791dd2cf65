"""A change of variable in an integral, or of the index in a sum."""

from collections.abc import Iterator
from itertools import chain

import sympy as sp

from derive.model.rules import Substitution
from derive.model.variables import exact
from derive.proving import limits, smoothness
from derive.proving.context import Context
from derive.proving.evidence import Rewrite
from derive.proving.sums.cases import is_whole, known
from derive.proving.sums.interchange import has_value
from derive.proving.sums.rational_functions import linear
from derive.proving.sums.summation import argued, as_written
from derive.proving.trees import (
    INFINITIES,
    RANGED,
    evaluated,
    in_order,
    parts,
    plug,
    relation,
    variables_of,
    written,
)


def substituted(node: sp.Expr, context: Context, rule: Substitution, goal: sp.Expr) -> Rewrite | None:
    """The node in the new variable: the one in `rule.new` that has no meaning outside the node.

    `goal` is the other side of the step. Its variables and limits are the first guesses.
    """
    new, old = exact(rule.new), parts(node)[1]
    outside = {*context.domain.variables, *node.free_symbols}
    hints = [tuple(limit) for each in in_order(goal.atoms(*RANGED)) for limit in each.limits]
    candidates = [
        x for x in variables_of(new) if x not in outside or (x == old and x not in node.free_symbols)
    ]
    if old != rule.old or isinstance(node, sp.Product) or len(candidates) != 1:
        return None
    variable, context = candidates[0], context.without(candidates[0])
    if isinstance(node, sp.Sum):
        return _of_index(node, variable, new, context)
    ends = [hint[1:] for hint in hints if sp.Tuple(*hint[1:]).free_symbols <= outside - {variable}]
    ends = [pair for pair in ends if all(end in INFINITIES or context.is_defined(end) for end in pair)]
    guesses = chain(
        ends, (pair[::-1] for pair in ends), _ranges(evaluated(new), variable, parts(node)[2:], context)
    )
    if variable.is_integer or not has_value(node, context):
        return None
    return next(filter(None, (_of_variable(node, new, (variable, *pair), context) for pair in guesses)), None)


def _of_index(node: sp.Sum, j: sp.Symbol, new: sp.Expr, context: Context) -> Rewrite | None:
    """Only k = ±j + c, with c whole, maps whole numbers onto whole numbers."""
    summation, line = as_written(node, context), linear(evaluated(new), j)
    if summation is None or line is None or line[0] not in (1, -1) or not is_whole(line[1], context):
        return None
    moved = summation.shifted(line[1]) if line[0] == 1 else summation.reflected(line[1])
    text = "With {} = {}, {} is {}."
    return Rewrite(moved.node(), argued("substitution", text, parts(node)[1], new, node, moved.node()))


def _of_variable(
    node: sp.Integral, new: sp.Expr, limit: tuple[sp.Expr, ...], context: Context
) -> Rewrite | None:
    """A smooth map that takes the new ends to the old. Unless it is strictly monotone, more is checked."""
    (body, x, low, high), (t, start, end) = parts(node), limit
    inside = context.inside(written(sp.Integral, sp.S.One, limit), ends=False)[2]
    slope = smoothness.derivative(new, t, inside) if inside.is_defined(new) else None
    if slope is None or not inside.is_continuous(slope, t):
        return None
    if not _maps_ends(evaluated(new), t, (start, end), (low, high), context):
        return None
    composed = plug(body, {x: new})
    changed = written(sp.Integral, evaluated(composed) * evaluated(slope), limit)
    if known(inside, slope, ">") or known(inside, slope, "<"):
        why = "is smooth and strictly monotone"
    elif _is_tame(body, x, context) and context.is_defined(changed):
        why = "is smooth, the integrand is continuous everywhere"
    else:
        return None
    text = "{} = {} " + why + ", and {} goes to {} and {} to {}. So {} is {}."
    return Rewrite(changed, argued("substitution", text, x, new, start, low, end, high, node, changed))


def _is_tame(body: sp.Expr, x: sp.Symbol, context: Context) -> bool:
    """Whether the integrand is continuous on the whole line, so that the map may stray and turn back."""
    return context.without(x).is_continuous(body, x)


def _ranges(
    new: sp.Expr, t: sp.Symbol, ends: tuple[sp.Expr, sp.Expr], context: Context
) -> Iterator[tuple[sp.Expr, sp.Expr]]:
    """Guesses at the new limits, from each branch of the inverse that SymPy finds."""
    x = sp.Dummy("x", real=True)
    try:
        inverses = sp.solve(new - x, t, check=False, simplify=False)
    except NotImplementedError:
        inverses = []
    for inverse in sorted(
        inverses, key=lambda branch: (branch.could_extract_minus_sign(), sp.count_ops(branch))
    ):
        if inverse.has(sp.I):
            continue
        start, end = (_end_value(inverse, x, ends[i], ends[1 - i], context) for i in (0, 1))
        if start is not None and end is not None:
            yield start, end


def _maps_ends(
    new: sp.Expr,
    t: sp.Symbol,
    ends: tuple[sp.Expr, sp.Expr],
    images: tuple[sp.Expr, sp.Expr],
    context: Context,
) -> bool:
    for i, image in enumerate(images):
        value = _end_value(new, t, ends[i], ends[1 - i], context)
        if value is None or (value != image and (value in INFINITIES or image in INFINITIES)):
            return False
        if value != image and not known(context, value, "=", image):
            return False
    return True


def _end_value(f: sp.Expr, x: sp.Symbol, end: sp.Expr, other: sp.Expr, context: Context) -> sp.Expr | None:
    """The limit of f at one end of a range, from inside."""
    if end not in INFINITIES and other not in INFINITIES:
        closed = context.inside(written(sp.Integral, sp.S.One, (x, end, other)))[2]
        if closed.is_continuous(f, x):
            return evaluated(plug(f, {x: end}))
    from_above = context.implies(relation(end, "<", other))
    if not from_above and not context.implies(relation(end, ">", other)):
        return None
    found = limits.closed_form(sp.Limit(f, x, end, "+" if from_above else "-"), context)
    if found is None or not (found.expr in INFINITIES or context.is_defined(found.expr)):
        return None
    return evaluated(found.expr)
