"""Terms with a harmonic number, by summation by parts."""

import sympy as sp

from derive.model.substitution import fresh
from derive.proving.context import Context
from derive.proving.evidence import Rewrite
from derive.proving.sums.cases import is_zero, known
from derive.proving.sums.growth import growth
from derive.proving.sums.rational_functions import expanded, factored, is_rational_in, linear
from derive.proving.sums.summation import Summation, Total, argued, put
from derive.proving.sums.terms import separated, step
from derive.proving.trees import evaluated, replaced, written

_HIGHEST_WEIGHT = 12


def _difference(node: sp.harmonic, k: sp.Symbol) -> sp.Expr | None:
    """node(k + 1) − node(k)."""
    top, order = (*node.args, sp.S.One)[:2]
    line = linear(top, k)
    if not line or not line[0].is_Integer or abs(line[0]) > 4 or order.has_free(k):
        return None
    return sp.sign(line[0]) * sp.Add(*((top + i + 1) ** -order for i in range(*sorted((0, line[0])))))


def by_parts(summation: Summation, context: Context, total: Total) -> Rewrite | None:
    k = summation.index
    harmonics, rest = separated(
        summation.term, lambda factor: isinstance(factor.as_base_exp()[0], sp.harmonic) and factor.has_free(k)
    )
    steps = {node: _difference(node, k) for node in harmonics.atoms(sp.harmonic)}
    if not steps or None in steps.values() or not harmonics.is_polynomial(*steps):
        return None
    if rest.has_free(k) and any(node.has_free(k) for node in rest.atoms(sp.harmonic)):
        return None
    change = expanded(
        evaluated(replaced(harmonics, {node: node + d for node, d in steps.items()})) - harmonics
    )
    j = fresh(k, {k, *summation.term.atoms(sp.Symbol), *context.domain.variables})
    others = Summation(put(rest, {k: j}), j, summation.low, summation.high)
    if summation.is_infinite:
        rate = growth(summation.term, k, context)
        if rate is None or not rate.is_summable(context, absolutely=True):
            return None
        steps_between, end = summation, summation.low
        partial = total(others.between(k + 1, sp.oo), summation.inside(context))
    else:
        steps_between, end = summation.between(summation.low, summation.high - 1), summation.high
        partial = total(others.between(summation.low, k), summation.inside(context))
        change = -change
    if partial is None or any(node.has_free(k) for node in partial.expr.atoms(sp.harmonic, sp.polygamma)):
        return None
    everything, remaining = total(others, context), total(steps_between.of(partial.expr * change), context)
    if everything is None or remaining is None:
        return None
    value = everything.expr * put(harmonics, {k: end}) + remaining.expr
    text = "By parts, with the partial sums {}, {} is {}."
    after = [partial.proof, remaining.proof]
    return Rewrite(
        value, argued("summation by parts", text, partial.expr, summation.node(), value, after=after)
    )


def euler_sums(summation: Summation, context: Context) -> Rewrite | None:
    """Σ Hₖ/k up to n, and Euler's Σ Hₖ/k^m to infinity."""
    k = summation.index
    constant, term = separated(summation.term, lambda factor: not factor.has_free(k))
    base, power = (term / sp.harmonic(k)).as_base_exp()
    if base != k or summation.low != 1 or not power.is_Integer:
        return None
    if summation.is_infinite and -_HIGHEST_WEIGHT <= power <= -2:
        products = sp.Add(*(sp.zeta(-power - i) * sp.zeta(i + 1) for i in range(1, -power - 1)))
        value = (1 - power / 2) * sp.zeta(1 - power) - products / 2
    elif power == -1 and not summation.is_infinite and known(context, summation.high, ">="):
        value = (
            written(sp.harmonic, summation.high) ** 2 + written(sp.harmonic, summation.high, sp.S(2))
        ) / 2
    else:
        return None
    return Rewrite(constant * value, argued("Euler's sums", "{} is {}.", summation.node(), constant * value))


def power_series(series: Summation, context: Context) -> Rewrite | None:
    """Σ Hₖ·zᵏ/(k + 1) and Σ Hₖ·zᵏ/k for −1 ≤ z < 1, by integrating Σ Hₖ·zᵏ = −log(1 − z)/(1 − z)."""
    k = series.index
    if not series.is_infinite or series.low not in (0, 1) or sp.harmonic(k) not in series.term.args:
        return None
    weight, powers = separated(series.term / sp.harmonic(k), lambda factor: is_rational_in(factor, k))
    line, ratio = linear(factored(1 / weight), k), step(powers, k, context)
    if not line or not known(context, line[0], "!=") or not ratio or sp.Tuple(*ratio[0], *ratio[1]).has(k):
        return None
    z, offset = factored(sp.Mul(*ratio[0]) / sp.Mul(*ratio[1])), factored(line[1] / line[0])
    if offset not in (0, 1) or not (known(context, z, ">=", -1) and known(context, z, "<", 1)):
        return None
    first, square = put(powers, {k: 1}) / line[0], sp.log(factored(1 - z)) ** 2 / 2
    if is_zero(z, context):
        value = series.at(1)
    else:
        value = first * (square / z if offset else square + written(sp.polylog, sp.S(2), z)) / z
    text = "By integrating the generating function of the harmonic numbers, {} is {}."
    return Rewrite(value, argued("generating function", text, series.node(), value))
