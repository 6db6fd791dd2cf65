"""What holds of any sum: it can be written out, taken apart, or seen as the limit of its partial sums."""

import sympy as sp

from derive.model.substitution import fresh
from derive.proving import limits
from derive.proving.context import Context
from derive.proving.evidence import Rewrite
from derive.proving.sums.rational_functions import (
    expanded,
    factored,
    falling,
    falling_coefficients,
    is_polynomial_in,
)
from derive.proving.sums.summation import Summation, Total, added, argued, put
from derive.proving.sums.terms import pieces
from derive.proving.trees import INFINITIES, OPERATORS, evaluated, relation, replaced

# Other ways to write a factor, which the methods know. Each is defined wherever the original is.
_SPELLINGS = {
    sp.sinh: lambda x: (sp.exp(x) - sp.exp(-x)) / 2,
    sp.cosh: lambda x: (sp.exp(x) + sp.exp(-x)) / 2,
}


def written_out(summation: Summation, head: type = sp.Add) -> Rewrite:
    value = head(*(summation.at(summation.low + i) for i in range(summation.count)))
    node = summation.node(sp.Sum if head is sp.Add else sp.Product)
    return Rewrite(value, argued("term by term", "Write out the {} terms of {}.", summation.count, node))


def polynomial_sum(term: sp.Expr, k: sp.Symbol, high: sp.Expr) -> sp.Expr:
    """The polynomial in `high` that is Σ term over k = 0, …, high."""
    return sp.Add(
        *(c * falling(high + 1, m + 1) / (m + 1) for m, c in enumerate(falling_coefficients(term, k)))
    )


def polynomial(summation: Summation, _: Context) -> Rewrite | None:
    """For a range that is not empty, or ends just before it starts."""
    term, k = summation.term, summation.index
    if summation.is_infinite or not is_polynomial_in(term, k):
        return None
    value = factored(polynomial_sum(term, k, summation.high) - polynomial_sum(term, k, summation.low - 1))
    text = "{} is the forward difference in {} of {}, so {} is {}."
    partial = factored(polynomial_sum(term, k, k - 1))
    return Rewrite(value, argued("telescoping", text, term, k, partial, summation.node(), value))


def term_by_term(summation: Summation, context: Context, total: Total) -> Rewrite | None:
    parts = [
        summation.of(kernel * weight) for kernel, weight in pieces(summation.term, summation.index).items()
    ]
    if len(parts) == 1 and parts[0].term == summation.term:
        return None
    return added(parts, context, total, "Multiply out the term of {}.", summation.node())


def respelled(summation: Summation, context: Context, total: Total) -> Rewrite | None:
    """Powers of products and of powers, and hyperbolic functions, as products of plain powers."""
    k, inside = summation.index, summation.inside(context)
    spellings = {}
    for node in summation.term.atoms(sp.Pow, sp.log, sp.binomial, *_SPELLINGS):
        if not node.has_free(k) or node.has(*OPERATORS):
            continue
        if node.func in _SPELLINGS:
            spellings[node] = _SPELLINGS[node.func](*node.args)
        elif isinstance(node, sp.binomial):
            top, bottom = node.args
            if not bottom.is_integer and all(inside.is_positive(x + 1) for x in (top, bottom, top - bottom)):
                spellings[node] = sp.gamma(top + 1) / (sp.gamma(bottom + 1) * sp.gamma(top - bottom + 1))
        elif (isinstance(node, sp.log) or not node.exp.is_Integer) and not is_polynomial_in(node.args[0], k):
            spellings[node] = inside.simplify(node) if inside.is_defined(node) else node
    term = evaluated(replaced(summation.term, spellings))
    if term == summation.term:
        return None
    return added([summation.of(term)], context, total, "The term {} is {}.", summation.term, term)


def two_sided(summation: Summation, context: Context, total: Total) -> Rewrite | None:
    """A series from −∞. One that is infinite both ways converges if each half does."""
    halves = [summation.reflected()]
    if summation.high is sp.oo:
        halves = [summation.between(0, sp.oo), summation.between(-sp.oo, -1).reflected()]
    return added(halves, context, total, "Count the terms of {} outwards.", summation.node())


def partial_sums(summation: Summation, context: Context, total: Total, head: type = sp.Sum) -> Rewrite | None:
    """The limit of the closed form of the first n terms."""
    if not summation.is_infinite:
        return None
    k = summation.index
    n = fresh(
        k, {k, *summation.term.atoms(sp.Symbol), *summation.low.free_symbols, *context.domain.variables}
    )
    partial = total(summation.between(summation.low, n), context.assuming(relation(n, ">", summation.low)))
    if partial is None:
        return None
    found = limits.closed_form(sp.Limit(partial.expr, n, sp.oo), context)
    if found is None or found.expr.has(*INFINITIES) or not context.is_defined(found.expr):
        return None
    text = "Up to {}, {} comes to {}, which tends to {}."
    after = [partial.proof, found.proof]
    return Rewrite(
        found.expr, argued("", text, n, summation.node(head), partial.expr, found.expr, after=after)
    )


def without_first(summation: Summation, context: Context, total: Total) -> Rewrite | None:
    """A first term of 0 says nothing of the next, so no ratio leads on from it."""
    k = summation.index
    if (
        not summation.low.is_Integer
        or summation.low > 2
        or expanded(put(summation.term, {k: summation.low})) != 0
    ):
        return None
    rest = summation.between(summation.low + 1, summation.high)
    return added([rest], context, total, "The first term of {} is 0.", summation.node())
