"""Closed forms: tries each method, and takes the cases that they ask for one at a time."""

from collections.abc import Callable, Iterator
from functools import partial

import sympy as sp

from derive.budget import within
from derive.proving import algebra
from derive.proving.context import Context
from derive.proving.evidence import Rewrite
from derive.proving.sums.cases import Case, Undecided, at_most, known, split
from derive.proving.sums.closed_forms import (
    binomials,
    fourier,
    harmonic,
    kinks,
    linearity,
    products,
    reciprocals,
)
from derive.proving.sums.closed_forms.collapsing import collapsed
from derive.proving.sums.closed_forms.differences import by_differences
from derive.proving.sums.closed_forms.hypergeometric import by_ratio
from derive.proving.sums.closed_forms.tree_function import tree_series
from derive.proving.sums.growth import growth
from derive.proving.sums.interchange import under_the_integral
from derive.proving.sums.rational_functions import cancelled, is_polynomial_in
from derive.proving.sums.summation import Summation, Total, argued, checked, joined, put
from derive.proving.sums.tails import vanishing_product
from derive.proving.trees import evaluated, written

_MOST_STEPS = 120
_DEEPEST = 14
_SHORT, _LONG = 12, 2000
_SECONDS_ELSEWHERE = 1.0

Method = Callable[[Summation, Context], Rewrite | None]


def closed_form(node: sp.Sum | sp.Product, context: Context) -> Rewrite | None:
    """The value of a sum or product, if it has one at every point of the context. It may have cases."""

    def work() -> Rewrite | None:
        if (summation := checked(node, context)) is None:
            return None
        solver = Solver()
        found = (solver.total if isinstance(node, sp.Sum) else solver.product)(summation, context)
        return None if found is None or found.expr.has(sp.zoo, sp.nan, sp.I) else found

    return context.remembered(("sum", node), work)


class Solver:
    """One search for a closed form, of bounded size."""

    def __init__(self) -> None:
        self._steps = 0
        self._open: list[tuple[Summation, Context, type]] = []

    def total(self, summation: Summation, context: Context) -> Rewrite | None:
        return self._solved(summation, context, sp.Sum)

    def product(self, summation: Summation, context: Context) -> Rewrite | None:
        return self._solved(summation, context, sp.Product)

    def _solved(self, summation: Summation, context: Context, head: type) -> Rewrite | None:
        self._steps += 1
        task = summation, context, head
        if self._steps > _MOST_STEPS or len(self._open) > _DEEPEST or task in self._open:
            return None
        self._open.append(task)
        try:
            return self._by_any_method(summation, context, head)
        finally:
            self._open.pop()

    def _by_any_method(self, summation: Summation, context: Context, head: type) -> Rewrite | None:
        asked = []
        try:
            methods = list(self._methods(summation, context, head))
        except Undecided as question:
            return self._by_cases(question, summation, context, head)
        for method in methods:
            try:
                found = method(summation, context)
            except Undecided as question:
                is_new = (question.expr, question.sign) not in asked
                asked.append((question.expr, question.sign))
                found = self._by_cases(question, summation, context, head) if is_new else None
            if found:
                return found
        return None

    def _methods(self, summation: Summation, context: Context, head: type) -> Iterator[Method]:
        """All but the first few may take it that the range is not empty."""
        unit, operation = (sp.S.Zero, sp.Add) if head is sp.Sum else (sp.S.One, sp.Mul)
        total = self.total if head is sp.Sum else self.product

        def trivially(text: str) -> Method:
            return lambda *_: Rewrite(unit, argued("term by term", text, summation.node(head), unit))

        def term_by_term(summation: Summation, _: Context) -> Rewrite:
            return linearity.written_out(summation, operation)

        count = summation.count
        if summation.term == unit:
            yield trivially("Each term of {} is {}.")
        elif summation.low is -sp.oo:
            yield from [partial(linearity.two_sided, total=total)] if head is sp.Sum else []
        elif count.is_Integer and count <= _SHORT:
            yield term_by_term
        elif head is sp.Sum and count.has(sp.Min, sp.Max, sp.Abs, sp.Piecewise):
            yield partial(kinks.plain_limits, total=total)
        elif head is sp.Sum and _is_plain_polynomial(summation, context):
            yield linearity.polynomial
        elif not summation.is_infinite and not at_most(1, count, context):
            yield trivially("{} has no terms, so it is {}.")
        elif head is sp.Sum and _may_diverge(summation, context):
            yield tree_series  # which knows where it converges
        else:
            yield from _sum_methods(total) if head is sp.Sum else self._product_methods()
            yield from (
                [term_by_term] if count.is_Integer and count <= _LONG and _is_numeric(summation) else []
            )

    def _product_methods(self) -> list[Method]:
        return [
            partial(products.by_factors, total=self.total),
            products.viete,
            vanishing_product,
            partial(linearity.partial_sums, total=self.product, head=sp.Product),
        ]

    def _by_cases(
        self, question: Undecided, summation: Summation, context: Context, head: type
    ) -> Rewrite | None:
        cases = split(question, context)
        if cases is None:
            return None
        solved: list[tuple[Case, Rewrite]] = []
        for case in reversed([case for case in cases if not case.context.is_empty()]):
            if (found := self._solved(summation.where(case.values), case.context, head)) is None:
                return None
            solved.insert(0, (case, found))
        return _as_one(solved) if solved else None


def _sum_methods(total: Total) -> list[Method]:
    def using(*methods: Callable[..., Rewrite | None]) -> list[Method]:
        return [partial(method, total=total) for method in methods]

    return [
        linearity.polynomial,
        *using(kinks.by_cases),
        *(binomials.binomial_theorem, binomials.vandermonde, by_ratio, by_differences),
        *(reciprocals.rational_terms, reciprocals.zeta_series, fourier.trigonometric, harmonic.euler_sums),
        *(harmonic.power_series, tree_series, collapsed),
        *using(linearity.term_by_term, reciprocals.alternating_rational, reciprocals.by_partial_fractions),
        *using(binomials.every_other, binomials.within_support, fourier.single_waves, harmonic.by_parts),
        *using(products.of_logarithms, kinks.by_remainders, linearity.respelled, linearity.without_first),
        *map(_briefly, using(under_the_integral, linearity.partial_sums)),
    ]


def _briefly(method: Method) -> Method:
    """For a method that hands its work on to integrals or limits, whose effort is not counted here."""
    return lambda summation, context: within(_SECONDS_ELSEWHERE, lambda: method(summation, context))


def _may_diverge(series: Summation, context: Context) -> bool:
    """Whether the growth of the terms is known, and is too fast at some point, unless they stop."""
    tops = [node.args[0] for node in series.term.atoms(sp.binomial, sp.RisingFactorial, sp.FallingFactorial)]
    if not series.is_infinite or series.term.has(sp.S.Zero) or not all(top.has(series.index) for top in tops):
        return False
    rate = growth(series.term, series.index, context)
    return rate is not None and not rate.is_summable(context)


def _is_plain_polynomial(summation: Summation, context: Context) -> bool:
    is_polynomial = not summation.is_infinite and is_polynomial_in(summation.term, summation.index)
    return is_polynomial and known(context, summation.count, ">=") and context.is_defined(summation.term)


def _is_numeric(summation: Summation) -> bool:
    return summation.term.free_symbols <= {summation.index}


def _as_one(solved: list[tuple[Case, Rewrite]]) -> Rewrite:
    """One expression for a special case and a general one: the general one, if that is right in both."""
    (case, special), (_, general) = solved[0], solved[-1]
    if len(solved) == 1:
        return general
    if case.condition.rel_op == "==" and case.context.is_defined(general.expr):
        gap = put(general.expr, case.values) - special.expr
        if cancelled(gap) == 0 or algebra.vanishes(evaluated(gap), case.context):
            text = "Where {}, it is {}, which agrees."
            agreement = argued("", text, case.condition, special.expr)
            return Rewrite(general.expr, joined([general.proof, agreement]))
    others = general.expr.args if isinstance(general.expr, sp.Piecewise) else [(general.expr, sp.true)]
    value = written(sp.Piecewise, (special.expr, case.condition), *others)
    text = "Take the case {} by itself."
    return Rewrite(value, argued("", text, case.condition, after=[general.proof, special.proof]))
