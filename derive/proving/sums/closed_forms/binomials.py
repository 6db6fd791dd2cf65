"""The binomial theorem and Vandermonde's identity with polynomial weights, true at every boundary."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass

import sympy as sp

from derive.proving.context import Context
from derive.proving.evidence import Rewrite
from derive.proving.sums.cases import at_most, is_natural, is_whole, is_zero, known
from derive.proving.sums.rational_functions import (
    cancelled,
    expanded,
    factored,
    falling,
    falling_coefficients,
    is_polynomial_in,
    linear,
)
from derive.proving.sums.summation import Summation, Total, added, argued, put
from derive.proving.sums.terms import separated, step

_MOST_MISSING = 12


@dataclass(frozen=True)
class _Choice:
    """sign·C(top, bottom), where only the sign and the bottom change with the index."""

    top: sp.Expr
    bottom: sp.Expr
    slope: sp.Expr
    sign: sp.Expr = sp.S.One

    def index_at(self, j: sp.Expr, k: sp.Symbol) -> sp.Expr:
        return expanded(k + (j - self.bottom) / self.slope)


def _parts(summation: Summation) -> tuple[sp.Expr, list[sp.binomial], sp.Expr]:
    """The polynomial weight, the binomial coefficients, and the rest."""
    weight, rest = separated(summation.term, lambda factor: is_polynomial_in(factor, summation.index))
    chosen, rest = separated(
        rest, lambda f: isinstance(f.base if f.is_Pow and f.exp == 2 else f, sp.binomial)
    )
    powers = [factor.as_base_exp() for factor in sp.Mul.make_args(chosen) if factor != 1]
    return weight, [base for base, exponent in powers for _ in range(exponent)], rest


def _readings(node: sp.binomial, summation: Summation, context: Context) -> Iterator[_Choice]:
    """The coefficient as it stands, by symmetry, and with its top negated."""
    k, (top, bottom) = summation.index, node.args
    if not is_whole(bottom, context):
        return
    symmetric = is_whole(top, context) and known(summation.inside(context), top, ">=")
    for j in [bottom, expanded(top - bottom)][: 1 + symmetric]:
        line = linear(j, k)
        if line and line[0].is_Integer and line[0] != 0:
            if not top.has_free(k):
                yield _Choice(top, j, line[0])
            elif not (negated := expanded(j - top - 1)).has_free(k):
                yield _Choice(negated, j, line[0], (-1) ** j)


def _missing(
    summation: Summation, choice: _Choice, most: sp.Expr, others: tuple[sp.Expr, sp.Expr], context: Context
) -> list[sp.Expr] | None:
    """The few j in 0, …, most that the bottom does not reach, where the term may not be 0.

    The term vanishes for j > others[0], and for most − j > others[1], if those are whole and not negative.
    """
    k = summation.index
    ends = [summation.low, summation.high][:: int(choice.slope)]
    first, last = (expanded(put(choice.bottom, {k: end})) for end in ends)
    missing: list[sp.Expr] = []
    for gap, origin, direction, limit in ((first, 0, 1, others[1]), (most - last, most, -1, others[0])):
        gap = expanded(gap)
        if known(context, gap, "<=") or (
            is_natural(limit, context) and known(context, gap, "<=", most - limit)
        ):
            continue
        if not gap.is_Integer or gap > _MOST_MISSING:
            return None
        missing += [sp.S.Zero + origin + direction * i for i in range(gap)]
    return missing


def binomial_theorem(summation: Summation, context: Context) -> Rewrite | None:
    weight, binomials, rest = _parts(summation)
    if len(binomials) != 1 or summation.is_infinite:
        return None
    k = summation.index
    for choice in _readings(binomials[0], summation, context):
        n = choice.top
        if choice.slope != 1 or not is_natural(n, context):
            continue
        split = _powers(put(rest * choice.sign, {k: choice.index_at(k, k)}), k, n, context)
        missing = _missing(summation, choice, n, (n, n), context)
        if split is None or missing is None:
            continue
        (constant, x, y), weight = split, put(weight, {k: choice.index_at(k, k)})
        both, value = factored(x + y), sp.S.Zero
        for m, coefficient in enumerate(falling_coefficients(weight, k)):
            if both == 0 or (not known(context, n, ">=", m) and is_zero(both, context)):
                return None
            value += coefficient * falling(n, m) * x**m * both ** (n - m)
        for j in missing:
            value -= put(weight, {k: j}) * sp.binomial(n, j) * x**j * y ** expanded(n - j)
        text = "By the binomial theorem for the power {} of {} plus {}, and its derivatives, {} is {}."
        return Rewrite(
            constant * value, argued("binomial theorem", text, n, x, y, summation.node(), constant * value)
        )
    return None


def _powers(
    product: sp.Expr, j: sp.Symbol, n: sp.Expr, context: Context
) -> tuple[sp.Expr, sp.Expr, sp.Expr] | None:
    """(c, x, y), if the product is c·x^j·y^(n − j). Either of x and y may be 0."""
    constant, x, y = sp.S.One, sp.S.One, sp.S.One
    for factor in sp.Mul.make_args(product):
        ratio = step(factor, j, context)
        if ratio is None or sp.Tuple(*ratio[0], *ratio[1]).has_free(j):
            return None
        x, y = x * sp.Mul(*ratio[0]), y * sp.Mul(*ratio[1])
        at_end = put(factor, {j: n if ratio[1] else 0})
        if not context.is_defined(at_end):
            return None
        constant *= at_end
    return constant, x, y


def vandermonde(summation: Summation, context: Context) -> Rewrite | None:
    weight, binomials, rest = _parts(summation)
    if len(binomials) != 2 or summation.is_infinite:
        return None
    k = summation.index
    for pair in itertools.product(*(_readings(node, summation, context) for node in binomials)):
        down, up = sorted(pair, key=lambda choice: choice.slope)
        others = rest * up.sign * down.sign
        if (down.slope, up.slope) != (-1, 1) or not _is_constant(others, k, context):
            continue
        most = expanded(up.bottom + down.bottom)
        if (missing := _missing(summation, up, most, (up.top, down.top), context)) is None:
            continue
        x, y, weight = up.top, down.top, put(weight, {k: up.index_at(k, k)})
        terms = enumerate(falling_coefficients(weight, k))
        value = sp.Add(*(c * falling(x, m) * sp.binomial(x + y - m, most - m) for m, c in terms))
        value -= sp.Add(
            *(put(weight, {k: j}) * sp.binomial(x, j) * sp.binomial(y, most - j) for j in missing)
        )
        value *= put(others, {k: summation.low})
        text = "By Vandermonde's identity for choosing {} from {} and {}, {} is {}."
        return Rewrite(value, argued("Vandermonde's identity", text, most, x, y, summation.node(), value))
    return None


def _is_constant(term: sp.Expr, k: sp.Symbol, context: Context) -> bool:
    if (ratio := step(term, k, context)) is None:
        return False
    above, below = (sp.Mul(*side) for side in ratio)
    return not below.has_free(k) and cancelled(above - below) == 0 and known(context, below, "!=")


def every_other(summation: Summation, context: Context, total: Total) -> Rewrite | None:
    """Σ C(n, 2k + c) is half of Σ C(n, j)(1 ± (−1)^j)."""
    weight, binomials, rest = _parts(summation)
    k = summation.index
    for choice in _readings(binomials[0], summation, context) if len(binomials) == 1 else ():
        n, parity = choice.top, put(choice.bottom, {k: 0})
        if choice.slope != 2 or not is_natural(n, context) or not parity.is_Integer or summation.is_infinite:
            continue
        first, last = (put(choice.bottom, {k: end}) for end in (summation.low, summation.high))
        term = put(weight * rest * choice.sign, {k: choice.index_at(k, k)}) * sp.binomial(n, k)
        full = Summation(term, k, sp.S.Zero, n)
        covers = known(context, first, "<", 2) and known(context, last + 2, ">", n)
        if covers and full.inside(context).is_defined(term):
            halves = [full.of(term / 2), full.of((-1) ** parity * (-1) ** k * term / 2)]
            text = "{} is every other term of {}."
            return added(halves, context, total, text, summation.node(), full.node())
    return None


def within_support(summation: Summation, context: Context, total: Total) -> Rewrite | None:
    """Leave out the terms in which a binomial coefficient is 0."""
    k, inside = summation.index, summation.inside(context)
    for top, bottom in (node.args for node in _parts(summation)[1] if is_whole(node.args[1], context)):
        for margin in [bottom, top - bottom] if is_natural(top, inside) else [bottom]:
            line = linear(margin, k)
            if not line or not line[0].is_Integer or line[0] == 0 or known(inside, margin, ">="):
                continue
            edge = -line[1] / line[0]
            if line[0] > 0 and not at_most(sp.ceiling(edge), summation.low, context):
                trimmed = summation.between(sp.ceiling(edge), summation.high)
            elif line[0] < 0 and (
                summation.is_infinite or not at_most(summation.high, sp.floor(edge), context)
            ):
                trimmed = summation.between(summation.low, sp.floor(edge))
            else:
                continue
            return added([trimmed], context, total, "The terms are 0 unless {} is at least 0.", margin)
    return None
