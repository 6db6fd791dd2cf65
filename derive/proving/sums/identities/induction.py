"""Induction on a whole variable, for an expression that should be 0."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import sympy as sp

from derive.model.domain import Domain
from derive.proving import algebra
from derive.proving.context import Context
from derive.proving.evidence import Proof
from derive.proving.sums.cases import Undecided, is_whole, known
from derive.proving.sums.identities.canonical import Canonical, without_operators
from derive.proving.sums.identities.termwise import Vanishes
from derive.proving.sums.summation import argued, joined, put
from derive.proving.trees import parts, plug, relation, variables_of

_LATEST_START = 2


@dataclass(frozen=True)
class Ladder:
    """Each point of the context is among the `bases` from `start`, or `order` above a point of `steps`.

    At a point of `steps`, the values n, …, n + order all lie in the context.
    """

    context: Context
    n: sp.Symbol
    start: sp.Expr
    bases: int
    order: int
    steps: Context

    def bases_vanish(self, expr: sp.Expr, vanishes: Vanishes) -> Proof | None:
        proofs = []
        for value in (self.start + i for i in range(self.bases)):
            case = self.context.assuming(relation(self.n, "=", value))
            if not case.is_empty():
                if (proof := vanishes(put(expr, {self.n: value}), case)) is None:
                    return None
                proofs.append(Proof("", argued("", "It holds at {}.", relation(self.n, "=", value)).remarks))
                proofs.append(Proof("", proof.remarks))
        return joined(proofs)


def ladders(n: sp.Symbol, order: int, context: Context) -> Iterator[Ladder]:
    """Ways to climb through the context, with more and more base cases."""

    def moved(distance: int) -> list[sp.Basic]:
        return [plug(condition, {n: n + distance}) for condition in context.domain.conditions]

    above = Context(Domain(context.domain.variables, tuple(moved(order))))
    for start in _starts(n, context):
        for late in range(_LATEST_START + 1):
            steps = above.assuming(relation(n, ">=", start + late))
            if all(steps.holds(condition) for distance in range(order) for condition in moved(distance)):
                yield Ladder(context, n, start, order + late, order, steps)


def _starts(n: sp.Symbol, context: Context) -> list[sp.Expr]:
    found = []
    for sign, bound in filter(None, (fact.solved_for(n) for fact in context.facts.simple)):
        start = sp.ceiling(bound) if sign == ">=" else sp.floor(bound) + 1
        if sign in (">=", ">") and is_whole(start, context) and known(context, n, ">=", start):
            found.append(start)
    return list(dict.fromkeys(found))


def counters(expr: sp.Expr) -> list[sp.Symbol]:
    """The free whole variables in the limits of sums and products."""
    ends = [end for node in expr.atoms(sp.Sum, sp.Product) for end in parts(node)[2:]]
    return [n for n in variables_of(*ends) if n.is_integer and n in expr.free_symbols]


def by_induction(difference: sp.Expr, context: Context, vanishes: Vanishes) -> Proof | None:
    for n in counters(difference):
        for ladder in ladders(n, 1, context):
            try:
                step = _step(difference, n, ladder.steps)
            except Undecided:  # a later start may settle it
                continue
            if step and (bases := ladder.bases_vanish(difference, vanishes)):
                text = "By induction on {}: from {} on, the claim for {} gives that for {}."
                start = ladder.start + ladder.bases - 1
                return argued("induction", text, n, start, n, n + 1, after=[Proof("", step.remarks), bases])
            if step is None and ladder.bases > 1:
                break
    return None


def _step(difference: sp.Expr, n: sp.Symbol, context: Context) -> Proof | None:
    canonical = Canonical(context)
    before, after = canonical.of(difference), canonical.of(put(difference, {n: n + 1}))
    context = canonical.context
    zero = algebra.vanishes(after - before, context)
    if zero is None:
        before, after = without_operators(sp.Tuple(before, after))
        zero = algebra.vanishes(after, context.assuming(relation(before, "=")))
    return zero and joined([canonical.proof(), zero])
