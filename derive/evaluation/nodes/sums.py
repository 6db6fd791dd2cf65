"""Sums and products."""

from collections.abc import Callable

import sympy as sp
from flint import arb

from derive.evaluation.expansions.jets import Jet, is_real, jets_in, termwise
from derive.evaluation.expansions.monomials import Scale
from derive.evaluation.functions.elementary import exp, log
from derive.evaluation.methods import tails
from derive.evaluation.methods.long_sums import MOST_TERMS, long_sum
from derive.evaluation.methods.series import infinite_sum
from derive.evaluation.methods.series_estimates import estimate_sum
from derive.evaluation.numbers import EXACT, Number, require_real, tidy, whole
from derive.evaluation.scope import RUN, Code, Exhausted, Frame, Function, Run, Scope, slot
from derive.evaluation.trees import infinity, peel, variables
from derive.evaluation.value import Divergent, Imprecise, Undefined, Unevaluable

_LONG = 20_000


def jets_of(node: sp.Basic, bound: sp.Symbol) -> Callable[[Frame], list[Jet]]:
    """Code for the jets that the other variables hold. They may hold no other expansion."""
    keys = sorted(slot(variable) for variable in variables(node) if variable != bound)

    def look(frame: Frame) -> list[Jet]:
        values = [frame[key] for key in keys]
        if not all(map(is_real, values)):
            raise Unevaluable("one integral, infinite sum, limit or root inside another cannot be certified")
        return jets_in(values)

    return look


def _index(x: Number) -> int:
    if (index := whole(require_real(x, "the limit of a sum"))) is not None:
        return index
    if type(x) in EXACT or not x.contains_integer():
        raise Unevaluable("conventions differ on a sum or product whose limit is not a whole number")
    raise Imprecise("the limit of a sum or product cannot be told from a whole number")


def sum_or_product(node: sp.Sum | sp.Product, scope: Scope) -> Code:
    body, variable, low, high = peel(node)
    is_sum = isinstance(node, sp.Sum)
    if infinity(low) or infinity(high):
        return _endless(node, scope)
    inner, loop = scope.inside([variable])
    term, key = inner.compile(body), slot(variable)
    first, last = scope.compile(low), scope.compile(high)
    what = "a sum" if is_sum else "a product"

    def fold(frame: Frame) -> Number:
        start, stop = _index(first(frame)), _index(last(frame)) + 1
        frame = loop.enter(frame)
        if is_sum and stop - start > _LONG:
            return long_sum(lambda k: term({**frame, key: k}), start, stop, arb(0), frame[RUN])
        if stop - start > MOST_TERMS:
            raise Exhausted(f"a product has more than {MOST_TERMS:,} factors")
        frame[RUN].spend(max(stop - start, 0), what)
        value = 0 if is_sum else 1
        for frame[key] in range(start, stop):
            value = tidy(value + term(frame) if is_sum else value * term(frame))
        return value

    return fold


def _endless(node: sp.Sum | sp.Product, scope: Scope) -> Code:
    body, variable, low, high = peel(node)
    if infinity(low) > 0 or infinity(high) < 0:
        raise Unevaluable("a sum or product starts at ∞, or ends at -∞")
    function, jets = scope.function(body, variable), jets_of(body, variable)
    first, last = (None if infinity(end) else scope.compile(end) for end in (low, high))
    one_way = _series if isinstance(node, sp.Sum) else _infinite_product

    def both_ways(frame: Frame) -> Number:
        term, moving, run = function(frame), jets(frame), frame[RUN]
        if first:
            return one_way(term, _index(first(frame)), moving, run)
        downward = one_way(lambda k: term(-k), -_index(last(frame)) if last else 1, moving, run)
        if last:
            return downward
        upward = one_way(term, 0, moving, run)
        return tidy(downward + upward if one_way is _series else downward * upward)

    return both_ways


def _series(term: Function, start: int, jets: list[Jet], run: Run) -> Number:
    try:
        with run.rigorously():
            return termwise(lambda part: infinite_sum(part, start, run), term, jets)
    except (Divergent, tails.SeemsDivergent, Exhausted):
        _try_first_terms(term, start)
        raise
    except Unevaluable as obstacle:
        if jets or not run.may_estimate:
            raise
        try:
            return estimate_sum(term, start, run)
        except (Imprecise, Divergent, Exhausted):
            raise
        except Unevaluable as error:
            raise Unevaluable(f"{obstacle}, and {error}") from None


def _try_first_terms(term: Function, start: int) -> None:
    """A term that is undefined, or a matter of convention, says more than the tail does."""
    for index in range(start, start + 4):
        term(index)


def _infinite_product(factor: Function, start: int, jets: list[Jet], run: Run) -> Number:
    cut = _positive_from(factor, start, run) if not jets else start + 64

    def logarithm(k: Number) -> Number:
        value = factor(k)
        try:
            return log(value)
        except Undefined:
            raise Unevaluable("the factors of an infinite product do not stay positive") from None

    run.spend(cut - start, "a product")
    head: Number = 1
    for index in range(start, cut):
        head = tidy(head * factor(index))
    try:
        return tidy(head * exp(_series(logarithm, cut, jets, run)))
    except Divergent:
        raise Unevaluable("an infinite product tends to 0 or to ∞") from None


def _positive_from(factor: Function, start: int, run: Run) -> int:
    """An index past which the factors are positive, or failing that a guess at one."""
    scale = Scale(whole=True)
    for bits in range(4, 20, 2):
        cut = max(start, 0) + (1 << bits)
        try:
            with run.rigorously():
                if tails.expand(factor, scale, cut, 3).sign() == 1:
                    return cut
        except Imprecise:
            continue
        except Unevaluable:
            break
    return start + 16
