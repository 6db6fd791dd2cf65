"""Hypergeometric sums: what does not telescope is brought to a series of the table."""

from collections.abc import Iterator

import sympy as sp

from derive.proving.context import Context
from derive.proving.evidence import Rewrite
from derive.proving.sums.cases import at_most, is_natural, is_zero, known
from derive.proving.sums.closed_forms.known_series import Found, Series, look_up, look_up_tail
from derive.proving.sums.closed_forms.telescoping import reduced, telescoped
from derive.proving.sums.rational_functions import expanded, factored, falling_coefficients, linear
from derive.proving.sums.summation import Summation, argued, put
from derive.proving.sums.terms import Hypergeometric, hypergeometric, pochhammer

_LONGEST_HEAD = 120


def by_ratio(summation: Summation, context: Context) -> Rewrite | None:
    form = hypergeometric(summation, context)
    if form is None:
        return None
    certificate, remainder = reduced(form, context)
    found = [telescoped(form, certificate, context)] if certificate != 0 else []
    if remainder != 0 and None not in found:
        found.insert(0, _from_table(Hypergeometric(form.kernel, remainder, form.above, form.below), context))
    parts = [part for part in found if part]
    if len(parts) < len(found):
        return None
    value = sp.Add(*(part.expr for part in parts))
    return Rewrite(value, argued("", "{} is {}", summation.node(), value, after=[p.proof for p in parts]))


def _from_table(form: Hypergeometric, context: Context) -> Rewrite | None:
    """The series from the first term on, less the series from past the last term."""
    kernel, k = form.kernel, form.kernel.index
    if any(linear(factor, k) is None for factor in form.above.factors + form.below.factors):
        return None
    stops = not kernel.is_infinite and any(
        known(context, put(factor, {k: kernel.high}), "=") for factor in form.above.factors
    )
    stepping = kernel.between(kernel.low, kernel.high - 1 if stops else sp.oo).inside(context)
    if not all(known(stepping, factor, "!=") for factor in form.below.factors):
        return None
    if is_zero(form.below.constant, context):
        return None
    found = _from(form, kernel.low, kernel.count - 1 if stops else None, context)
    if found is None:
        return None
    name, value = found[0], kernel.at(kernel.low) * found[1]
    ratio = factored(form.above.expr / form.below.expr)
    if not stops and not kernel.is_infinite:
        if (tail := _from(form, kernel.high + 1, None, context)) is None:
            return None
        value -= kernel.at(kernel.high) * put(ratio, {k: kernel.high}) * tail[1]
    text = "{} has the ratio {} from term to term, so by the " + name + " {} is {}"
    return Rewrite(value, argued(name, text, kernel.term, ratio, form.whole.node(), value))


def _from(form: Hypergeometric, start: sp.Expr, last: sp.Expr | None, context: Context) -> Found:
    """The weighted series from `start` on, over its first kernel. Its terms stop after `last` steps."""
    k = form.kernel.index
    upper, lower = ([expanded(put(f, {k: start})) for f in side.factors] for side in (form.above, form.below))
    series = Series(tuple(upper), tuple(lower), factored(form.above.constant / form.below.constant))
    weight = put(form.weight, {k: k + start})
    for steps in _starts(series):
        if found := _restarted(series, weight, k, steps, last, context):
            return found
    found = None if weight.has_free(k) else look_up_tail(series, context)
    return found and (found[0], weight * found[1])


def _starts(series: Series) -> Iterator[int]:
    """How many terms earlier a series of the table might begin."""
    numbers = [c for c in series.lower + series.upper if c.is_Rational and abs(c) < _LONGEST_HEAD]
    yield from dict.fromkeys([0, *(int(sp.ceiling(c)) - 1 for c in numbers)])


def _moved(series: Series, steps: int) -> Series:
    return Series(tuple(a + steps for a in series.upper), tuple(b + steps for b in series.lower), series.z)


def _term(series: Series, j: int) -> sp.Expr:
    return series.z**j * pochhammer(list(series.upper), j) / pochhammer(list(series.lower), j)


def _restarted(
    series: Series, weight: sp.Expr, j: sp.Symbol, steps: int, last: sp.Expr | None, context: Context
) -> Found:
    """The weighted series, by way of the one that begins so many steps earlier."""
    other, other_weight = _moved(series, -steps), put(weight, {j: j - steps})
    longer, longer_weight = (other, other_weight) if steps > 0 else (series, weight)
    if not all(known(context, b + i, "!=") for b in longer.lower for i in range(abs(steps))):
        return None
    link = _term(longer, abs(steps))
    found = link != 0 and _weighted(other, other_weight, j, None if last is None else last + steps, context)
    if not found or (steps > 0 and is_zero(link, context)):
        return None
    head = sp.Add(*(put(longer_weight, {j: i}) * _term(longer, i) for i in range(abs(steps))))
    return found[0], (found[1] - head) / factored(link) if steps > 0 else head + link * found[1]


def _weighted(series: Series, weight: sp.Expr, j: sp.Symbol, last: sp.Expr | None, context: Context) -> Found:
    """A weight j(j − 1)…(j − m + 1) moves the series on by m terms, and turns its 1/(j + m)! into 1/j!."""
    name, value = "", sp.S.Zero
    for m, coefficient in enumerate(falling_coefficients(weight, j)):
        if coefficient == 0:
            continue
        moved = _moved(series, m)
        upper, lower = [*moved.upper, sp.Integer(m + 1)], [*moved.lower, sp.S.One]
        for common in list(upper):
            if common in lower and (common.is_Integer and common > 0):
                upper.remove(common)
                lower.remove(common)
        if last is not None and not (is_natural(last, context) and at_most(m, last, context)):
            return None
        if (found := look_up(Series(tuple(upper), tuple(lower), series.z), context)) is None:
            return None
        name = name or found[0]
        value += coefficient * sp.factorial(m) * _term(series, m) * found[1]
    return name, value
