"""Gosper's method, with a polynomial certificate, so that it has no poles."""

import sympy as sp

from derive.proving.context import Context
from derive.proving.evidence import Rewrite
from derive.proving.sums.cases import is_zero
from derive.proving.sums.growth import growth
from derive.proving.sums.rational_functions import cancelled, coefficients, factored
from derive.proving.sums.summation import argued, put
from derive.proving.sums.terms import Hypergeometric


def image(form: Hypergeometric, certificate: sp.Expr) -> sp.Expr:
    """The weight whose term is G(k + 1) − G(k), for G(k) = below(k − 1)·certificate(k)·kernel(k)."""
    k = form.kernel.index
    return form.above.expr * put(certificate, {k: k + 1}) - put(form.below.expr, {k: k - 1}) * certificate


def degree_gained(form: Hypergeometric) -> int:
    """By how much `image` raises the degree of almost every polynomial."""
    k = form.kernel.index
    above, below = coefficients(form.above.expr, k), coefficients(form.below.expr, k)
    balanced = len(above) == len(below) > 0 and cancelled(above[-1] - below[-1]) == 0
    return max(len(above), len(below)) - 1 - balanced


def reduced(form: Hypergeometric, context: Context) -> tuple[sp.Expr, sp.Expr]:
    """A certificate and a remainder of low degree, with weight = image(certificate) + remainder."""
    k, gained = form.kernel.index, degree_gained(form)
    remainder, certificate = coefficients(form.weight, k), sp.S.Zero
    for degree in reversed(range(max(gained, 0), len(remainder))):
        column = coefficients(image(form, k ** (degree - gained)), k)
        if remainder[degree] == 0 or len(column) != degree + 1 or is_zero(column[degree], context):
            continue
        multiple = cancelled(remainder[degree] / column[degree])
        certificate += factored(multiple) * k ** (degree - gained)
        for position, entry in enumerate(column):
            remainder[position] = cancelled(remainder[position] - multiple * entry)
    return certificate, sp.Add(*(factored(c) * k**i for i, c in enumerate(remainder)))


def telescoped(form: Hypergeometric, certificate: sp.Expr, context: Context) -> Rewrite | None:
    """The sum of image(certificate)·kernel over a range that is not empty.

    The last G is written with the last kernel, so that nothing outside the range is looked at.
    """
    kernel, k = form.kernel, form.kernel.index
    front = put(form.below.expr, {k: k - 1}) * certificate
    value = -factored(put(front, {k: kernel.low})) * kernel.at(kernel.low)
    if kernel.is_infinite:
        rate = growth(k ** max(len(coefficients(front, k)) - 1, 0) * kernel.term, k, context)
        if rate is None or not rate.tends_to_zero(context):
            return None
    else:
        back = form.above.expr * put(certificate, {k: k + 1})
        value += factored(put(back, {k: kernel.high})) * kernel.at(kernel.high)
    constant_ratio = not form.above.factors and not form.below.factors
    geometric = constant_ratio and form.above.constant != form.below.constant
    text = "{} is the forward difference in {} of {}" + (", which tends to 0" if kernel.is_infinite else "")
    term = factored(image(form, certificate)) * kernel.term
    method = "geometric series" if geometric else "telescoping"
    return Rewrite(value, argued(method, text, term, k, factored(front) * kernel.term))
