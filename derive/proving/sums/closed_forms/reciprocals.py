"""Rational terms by partial fractions, and powers 1/(k + c)^s: harmonic numbers, polygamma, zeta and coth."""

import sympy as sp

from derive.proving.context import Context
from derive.proving.evidence import Rewrite
from derive.proving.factoring import in_factors
from derive.proving.sums.cases import is_whole, known
from derive.proving.sums.growth import growth
from derive.proving.sums.rational_functions import (
    Atoms,
    coefficients,
    expanded,
    factored,
    fraction,
    is_polynomial_in,
    is_rational_in,
    linear,
)
from derive.proving.sums.summation import Summation, Total, added, argued, put
from derive.proving.sums.terms import separated, step
from derive.proving.trees import written

_LONGEST_HEAD = 200


def partial_fractions(rational: sp.Expr, k: sp.Symbol, context: Context) -> list[sp.Expr] | None:
    """Terms that add up to a rational function, if they are defined wherever it is."""
    atoms = Atoms()
    hidden = atoms.hide(rational)
    found = [in_factors(part) for part in sp.Add.make_args(sp.apart(hidden, k))]
    if sp.cancel(sp.Add(*found) - hidden) != 0:
        return None
    found = [atoms.show(part) for part in found]
    constants = [separated(part, lambda factor: not factor.has_free(k))[0] for part in found]
    return found if all(map(context.is_defined, constants)) else None


def rational_terms(summation: Summation, context: Context) -> Rewrite | None:
    term, k = summation.term, summation.index
    if not is_rational_in(term, k) or is_polynomial_in(term, k):
        return None
    if summation.is_infinite and not ((rate := growth(factored(term), k, context)) and rate.power < -1):
        return None
    fractions = partial_fractions(term, k, context)
    values = [_of_fraction(summation.of(part), context) for part in fractions or ()]
    if fractions is None or None in values:
        return None
    value = sp.Add(*values)
    text = "In partial fractions the term is {}, so {} is {}."
    return Rewrite(value, argued("partial fractions", text, sp.Add(*fractions), summation.node(), value))


def _of_fraction(summation: Summation, context: Context) -> sp.Expr | None:
    """In a series, each c/(k + a) is summed less c·log k. In a convergent one those logarithms cancel."""
    k = summation.index
    above, below = fraction(summation.term, k)
    constant, below = separated(below, lambda factor: not factor.has_free(k))
    base, power = below.as_base_exp()
    *rest, lead = coefficients(base, k)
    if not rest or not known(context, lead, "!="):
        return None
    if len(rest) == 1 and not above.has_free(k):
        value = _of_power(summation.shifted(-rest[0] / lead), power, context)
    elif len(rest) == 2 and power == 1 and summation.is_infinite and not above.has_free(k):
        centre = factored(rest[1] / (2 * lead))
        value = _of_quadratic(summation.low + centre, factored(rest[0] / lead - centre**2), context)
    else:
        return None
    return None if value is None else value * above / (constant * lead**power)


def _of_power(ends: Summation, power: sp.Expr, context: Context) -> sp.Expr | None:
    """Σ 1/x^power over x = low, low + 1, …, high, none of which is 0."""
    low = expanded(ends.low)
    if ends.is_infinite:
        if low.is_Integer and low <= 0:
            return None
        return (-1) ** power * written(sp.polygamma, power - 1, low) / sp.factorial(power - 1)
    high = expanded(ends.high)
    if not known(context, low, ">"):
        mirrored = _of_power(ends.between(-high, -low), power, context) if known(context, high, "<") else None
        if mirrored is not None:
            return (-1) ** power * mirrored
    if known(context, low, ">") and (is_whole(low, context) or power == 1):
        return _harmonic(high, power) - _harmonic(low - 1, power)
    tails = [written(sp.polygamma, power - 1, start) for start in (low, high + 1)]
    value = (-1) ** power * (tails[0] - tails[1]) / sp.factorial(power - 1)
    return value if context.is_defined(value) else None


def _harmonic(n: sp.Expr, power: sp.Expr) -> sp.Expr:
    arguments = (n,) if power == 1 else (n, power)
    is_short = n.is_Integer and n <= _LONGEST_HEAD
    return (
        sp.Add(*(sp.Integer(i + 1) ** -power for i in range(n)))
        if is_short
        else written(sp.harmonic, *arguments)
    )


def _of_quadratic(start: sp.Expr, square: sp.Expr, context: Context) -> sp.Expr | None:
    """Σ 1/(x² + square) over x = start, start + 1, …, by the partial fractions of coth, tanh, cot or tan."""
    if not (2 * start).is_Integer or abs(start) > _LONGEST_HEAD:
        return None
    if known(context, square, ">"):
        a = sp.sqrt(square)
        whole, half = sp.pi * sp.coth(sp.pi * a) / (2 * a), sp.pi * sp.tanh(sp.pi * a) / (2 * a)
    elif known(context, square, "<"):
        a = sp.sqrt(-square)
        whole, half = -sp.pi * sp.cot(sp.pi * a) / (2 * a), sp.pi * sp.tan(sp.pi * a) / (2 * a)
    else:
        return None
    first, value = (sp.S.One, whole - 1 / (2 * square)) if start.is_Integer else (sp.S.Half, half)
    steps = int(start - first)
    head = sp.Add(*(1 / ((first + i) ** 2 + square) for i in range(*sorted((0, steps)))))
    value -= sp.sign(steps) * head
    return value if context.is_defined(value) else None


def alternating_rational(summation: Summation, context: Context, total: Total) -> Rewrite | None:
    """Terms that tend to 0 may be added in pairs."""
    k = summation.index
    rational, sign = separated(summation.term, lambda factor: is_rational_in(factor, k))
    if not summation.is_infinite or not _alternates(sign, k, context):
        return None
    rate = growth(factored(rational), k, context)
    if rate is None or not rate.tends_to_zero(context):
        return None
    first = put(sign, {k: summation.low})
    centred = _cosecant(summation.of(rational), context)
    if centred is not None:
        text = "By the partial fractions of the hyperbolic cosecant, {} is {}."
        return Rewrite(first * centred, argued("partial fractions", text, summation.node(), first * centred))
    pair = put(rational, {k: summation.low + 2 * k}) - put(rational, {k: summation.low + 2 * k + 1})
    pairs = Summation(first * pair, k, sp.S.Zero, sp.oo)
    return added([pairs], context, total, "The terms tend to 0, so in pairs they add up to {}.", pairs.node())


def _alternates(sign: sp.Expr, k: sp.Symbol, context: Context) -> bool:
    ratio = step(sign, k, context)
    return ratio is not None and sp.Mul(*ratio[0]) / sp.Mul(*ratio[1]) == -1 and not sp.Mul(*ratio[1]).has(k)


def _cosecant(summation: Summation, context: Context) -> sp.Expr | None:
    """Σ ±c/(k² + a²), as twice the even terms less all of them."""
    k, low = summation.index, summation.low
    above, below = fraction(summation.term, k)
    found = coefficients(below, k)
    if above.has_free(k) or len(found) != 3 or found[1] != 0 or not low.is_Integer:
        return None
    square = factored(found[0] / found[2])
    if not known(context, square, ">"):
        return None
    like_first, every = _of_quadratic(low / 2, square / 4, context), _of_quadratic(low, square, context)
    return None if like_first is None or every is None else above / found[2] * (like_first / 2 - every)


def zeta_series(summation: Summation, context: Context) -> Rewrite | None:
    """Σ z^k/(ak + b)^s for any real s."""
    k, low = summation.index, summation.low
    power, rest = separated(summation.term, lambda factor: factor.as_base_exp()[0].has_free(k))
    bases, exponents = zip(*map(_base_and_exponent, sp.Mul.make_args(power)), strict=True)
    base, exponent = bases[0], sp.Add(*exponents)
    line, ratio = linear(base, k), step(rest, k, context)
    if power == 1 or len(set(bases)) > 1 or not line or not ratio:
        return None
    if sp.Tuple(exponent, *ratio[0], *ratio[1]).has(k):
        return None
    if not known(context, line[0], ">") or not known(context, put(base, {k: low}), ">"):
        return None
    z, start = factored(sp.Mul(*ratio[0]) / sp.Mul(*ratio[1])), expanded(low + line[1] / line[0])
    value = _lerch(z, -exponent, start, summation.count, context)
    if value is None or not context.is_defined(value):
        return None
    value *= line[0] ** exponent * put(rest, {k: low})
    return Rewrite(value, argued("zeta series", "By definition, {} is {}.", summation.node(), value))


def _base_and_exponent(factor: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    """For a base that is positive."""
    base, exponent = factor.as_base_exp()
    return (base.base, base.exp * exponent) if base.is_Pow and exponent.is_Integer else (base, exponent)


def _lerch(z: sp.Expr, s: sp.Expr, start: sp.Expr, count: sp.Expr, context: Context) -> sp.Expr | None:
    """Σ z^j/(start + j)^s over `count` values of j from 0."""
    if count is sp.oo:
        if z == 1 and known(context, s, ">", 1):
            return _hurwitz(s, start)
        if z == -1 and known(context, s, ">") and start == 1 and s != 1:
            return (1 - 2 ** (1 - s)) * sp.zeta(s)
        if z == -1 and start == sp.S.Half and s.is_Integer and 0 < s < _LONGEST_HEAD and (s == 2 or s % 2):
            return 2**s * _dirichlet_beta(s)
        if z == -1 and known(context, s, ">", 1):
            return (_hurwitz(s, start / 2) - _hurwitz(s, (start + 1) / 2)) / 2**s
        return written(sp.polylog, s, z) / z if start == 1 and z != 1 else None
    if z == 1 and is_whole(start, context) and not s.is_Integer:
        return _harmonic(start + count - 1, s) - _harmonic(start - 1, s) if start == 1 else None
    return None


def _dirichlet_beta(s: sp.Integer) -> sp.Expr:
    return sp.Catalan if s == 2 else abs(sp.euler(s - 1)) * (sp.pi / 2) ** s / (2 * sp.factorial(s - 1))


def _hurwitz(s: sp.Expr, start: sp.Expr) -> sp.Expr:
    if start.is_Rational and start.q <= 2 and start < _LONGEST_HEAD:
        first, value = (sp.S.One, sp.zeta(s)) if start.q == 1 else (sp.S.Half, (2**s - 1) * sp.zeta(s))
        return value - sp.Add(*((first + i) ** -s for i in range(start - first)))
    return written(sp.zeta, s, start)


def by_partial_fractions(summation: Summation, context: Context, total: Total) -> Rewrite | None:
    """A rational function times something else, one partial fraction at a time."""
    k = summation.index
    rational, rest = separated(summation.term, lambda factor: is_rational_in(factor, k))
    fractions = None if is_polynomial_in(rational, k) else partial_fractions(rational, k, context)
    if fractions is None or len(fractions) < 2:
        return None
    parts = [summation.of(part * rest) for part in fractions]
    return added(parts, context, total, "In partial fractions, {} is {}.", rational, sp.Add(*fractions))
