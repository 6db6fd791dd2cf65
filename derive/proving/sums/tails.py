"""How a series or a product behaves in the end, read from the expansion of its terms."""

from functools import partial

import sympy as sp

from derive.budget import within
from derive.proving.context import Context
from derive.proving.evidence import Proof, Remark, Rewrite
from derive.proving.integrals.convergence import End, end_of
from derive.proving.limits.accumulations import tends_to_zero
from derive.proving.limits.approach import approaches
from derive.proving.limits.cases import Facts, Stuck, by_cases
from derive.proving.limits.expander import Expander
from derive.proving.limits.expansion import Expansion
from derive.proving.sums.cases import known
from derive.proving.sums.summation import Summation, argued, checked
from derive.proving.trees import plug, written

_SECONDS = 1.0


def tail(series: Summation, context: Context, absolutely: bool = False) -> End | None:
    """The behaviour towards +∞, if it is the same in the whole context."""
    cases = within(_SECONDS, lambda: by_cases(lambda facts: _behaviour(series, facts, absolutely), context))
    ends = [case.result for case in cases or ()]
    return ends[0] if len({(end.converges, end.sign) for end in ends}) == 1 else None


def _behaviour(series: Summation, facts: Facts, absolutely: bool) -> End:
    """Where signs or floors have a period, the terms of one period are added up."""
    k = series.index
    paths = approaches(series.term, k, sp.oo, "-", facts)
    terms = [plug(series.term, {k: k + shift}) for shift in range(len(paths))]
    expander = Expander(paths[0], facts)

    def work() -> End:
        expansions = [expander.expand(term) for term in terms]
        remarks = list(map(expander.describe, terms, expansions))
        if absolutely:
            ends = list(map(partial(end_of, absolutely=True), expansions, remarks))
            return next((end for end in ends if not end.converges), ends[0])
        for expansion, remark in zip(expansions, remarks, strict=True) if len(terms) > 1 else ():
            if not _vanishes(expansion):
                return End(False, 0, remark)
        block = sum(expansions[1:], expansions[0])
        return end_of(block, expander.describe(written(sp.Add, *terms), block))

    return expander.refine(work)


def _vanishes(term: Expansion) -> bool:
    if tends_to_zero(term):
        return True
    setting, top = term.setting, term.top()
    if top is None or setting.scale.growth(top[0]) < 0:
        return True
    if any(map(setting.facts.context.is_nonzero, setting.cluster_values(top[1]))):
        return False
    raise Stuck


def logarithms(product: Summation) -> Summation:
    return product.of(written(sp.log, product.term))


def vanishing_product(product: Summation, context: Context) -> Rewrite | None:
    end = tail(logarithms(product), context) if product.is_infinite else None
    if end is None or end.sign >= 0:
        return None
    why = Remark("So the logarithms add up to −∞, and {} tends to 0.", (product.node(sp.Product),))
    return Rewrite(sp.S.Zero, Proof("comparison", (end.remark, why)))


def tends_to(node: sp.Expr, infinity: sp.Expr, context: Context) -> Proof | None:
    """That the partial sums or products of defined terms tend to that infinity."""
    series = checked(node, context) if isinstance(node, sp.Sum | sp.Product) else None
    if series is None or series.high is not sp.oo or series.low is -sp.oo:
        return None
    if isinstance(node, sp.Product):
        if infinity is not sp.oo or not known(series.inside(context), series.term, ">"):
            return None
        series = logarithms(series)
    end = tail(series, context)
    if end is None or end.sign != sp.sign(infinity):
        return None
    return argued("comparison", "{} is {}.", node, infinity, after=[Proof("", (end.remark,))])
