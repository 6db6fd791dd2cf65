"""Identities between sums that need have no closed form."""

from collections.abc import Iterator
from functools import partial

import sympy as sp

from derive.budget import within
from derive.model.definitions import unfold
from derive.proving import algebra
from derive.proving.context import Context
from derive.proving.evidence import Proof
from derive.proving.sums.cases import in_cases
from derive.proving.sums.identities.canonical import by_canonical_form
from derive.proving.sums.identities.glance import is_seen_to_fail
from derive.proving.sums.identities.induction import by_induction
from derive.proving.sums.identities.termwise import by_integrands, by_terms
from derive.proving.sums.identities.zeilberger import by_recurrence
from derive.proving.sums.interchange import has_value, swapped
from derive.proving.sums.sites import sites
from derive.proving.sums.summation import joined, named_apart
from derive.proving.sums.tails import tends_to
from derive.proving.trees import INFINITIES, OPERATORS, evaluated

_DEEPEST = 3
_SECONDS_A_METHOD, _SECONDS_A_GLANCE = 3.0, 0.2


def prove_identity(left: sp.Expr, right: sp.Expr, context: Context) -> Proof | None:
    """A proof that both sides, as written, are defined and equal, or that a series is ±∞."""

    def work() -> Proof | None:
        if left in INFINITIES or right in INFINITIES:
            return tends_to(*((right, left) if left in INFINITIES else (left, right)), context)
        if not all(has_value(s, context) for s in (left, right)):
            return None
        difference = difference_of(left, right, context)
        if within(_SECONDS_A_GLANCE, lambda: is_seen_to_fail(difference, context)):
            return None
        return next(filter(None, _attempts(difference, context, _DEEPEST)), None)

    return context.remembered(("sum identity", left, right), work)


def difference_of(left: sp.Expr, right: sp.Expr, context: Context) -> sp.Expr:
    """left − right for defined sides, with definitions written out."""
    difference = evaluated(unfold(evaluated(left))) - evaluated(unfold(evaluated(right)))
    return named_apart(difference, {*context.domain.variables, *difference.free_symbols})


def by_structure(expr: sp.Expr, context: Context, depth: int = _DEEPEST) -> Proof | None:
    """That a defined expression is 0, by algebra, linearity and shifts alone, under any sum or integral."""
    if (proof := algebra.vanishes(expr, context)) or not expr.has(*OPERATORS) or not depth:
        return proof
    deeper = partial(by_structure, depth=depth - 1)
    return by_integrands(expr, context, deeper) or in_cases(partial(by_terms, vanishes=deeper), expr, context)


def vanishes(expr: sp.Expr, context: Context, depth: int = _DEEPEST - 1) -> Proof | None:
    """That a defined expression is 0, by any means."""
    from derive.proving.reduction import reduce  # which is built on this package

    if (proof := algebra.vanishes(expr, context)) or not expr.has(*OPERATORS):
        return proof
    if within(_SECONDS_A_GLANCE, lambda: is_seen_to_fail(expr, context)):
        return None
    found = reduce(expr, context)
    if found.expr != expr and context.is_defined(found.expr):
        if proof := algebra.vanishes(evaluated(found.expr), context):
            return joined([found.proof, proof])
        if not found.expr.has(*OPERATORS):
            return None
    return next(filter(None, _attempts(expr, context, depth)), None) if depth else None


def _attempts(expr: sp.Expr, context: Context, depth: int) -> Iterator[Proof | None]:
    deeper = partial(vanishes, depth=depth - 1)
    # Comparing terms is tried for many shifts, so there the plainer methods have to do.
    plainer = partial(vanishes, depth=min(depth - 1, 1))
    methods = [
        lambda: in_cases(by_canonical_form, expr, context),
        lambda: by_integrands(expr, context, deeper),
        lambda: in_cases(partial(by_terms, vanishes=plainer), expr, context),
        lambda: _by_swap(expr, context),
    ]
    if depth > 1:
        methods += [lambda: by_induction(expr, context, deeper), lambda: by_recurrence(expr, context, deeper)]
    return (within(_SECONDS_A_METHOD, method) for method in methods)


def _by_swap(expr: sp.Expr, context: Context) -> Proof | None:
    for site in sites(expr, context):
        if found := swapped(site.node, site.context):
            changed = evaluated(site.filled(found.expr))
            if rest := by_structure(changed, context) or in_cases(by_canonical_form, changed, context):
                return joined([found.proof, rest])
    return None
