"""How fast a term grows, and what that says about its series."""

from __future__ import annotations

import itertools
from dataclasses import dataclass

import sympy as sp

from derive.model.functions import NormalCDF, NormalPDF, PositivePart
from derive.proving.context import Context
from derive.proving.sums.cases import known
from derive.proving.sums.rational_functions import (
    cancelled,
    coefficients,
    expanded,
    factored,
    fraction,
    is_rational_in,
    linear,
)
from derive.proving.sums.terms import Factored, step

_MOST_MAJORANTS = 24
_BOUNDED = (sp.sin, sp.cos, sp.tanh, sp.atan, sp.erf, sp.erfc, sp.sign, sp.KroneckerDelta, NormalCDF)
_AT_MOST_THEIR_ARGUMENT = (sp.Abs, PositivePart, sp.sin, sp.tanh, sp.atan, sp.asinh, sp.erf)


@dataclass(frozen=True)
class Growth:
    """A term that is C·k!^order·rate^k·k^power·(log k)^logs·(1 + o(1)), with C = 0 if it dies out.

    Its ratio is smooth in k, so for order 0 and |rate| = 1 its size is monotone in the end. An infinite
    order or power stands for a factor such as exp(−k²) or exp(−√k).
    """

    order: sp.Expr = sp.S.Zero
    rate: sp.Expr = sp.S.One
    power: sp.Expr = sp.S.Zero
    logs: sp.Expr = sp.S.Zero

    def __mul__(self, other: Growth) -> Growth:
        rate, power = factored(self.rate * other.rate), self.power + other.power
        return Growth(self.order + other.order, rate, power, self.logs + other.logs)

    def __pow__(self, exponent: sp.Expr) -> Growth:
        return Growth(self.order * exponent, self.rate**exponent, self.power * exponent, self.logs * exponent)

    def _below(self, power: int, context: Context) -> bool:
        """Whether it is o(k^power (log k)^power), with a margin."""
        if self.order != 0:
            return known(context, self.order, "<")
        if self._rate_within("<", context):
            return True
        return self._rate_within("<=", context) and (
            known(context, self.power, "<", power)
            or (known(context, self.power, "<=", power) and known(context, self.logs, "<", power))
        )

    def _rate_within(self, sign: str, context: Context) -> bool:
        return known(context, self.rate, sign, 1) and known(context, -1, sign, self.rate)

    def tends_to_zero(self, context: Context) -> bool:
        return self._below(0, context)

    def is_summable(self, context: Context, absolutely: bool = False) -> bool:
        """By the ratio test, then by comparison with Bertrand's series, then by Leibniz's test."""
        if self._below(-1, context):
            return True
        return not absolutely and self.tends_to_zero(context) and known(context, self.rate, "<", 1)


def growth(term: sp.Expr, k: sp.Symbol, context: Context) -> Growth | None:
    """The growth as k → ∞ of a term that is defined for all large k. `context` does not mention k."""
    found = Growth()
    for factor in sp.Mul.make_args(term):
        part = _by_ratio(factor, k, context) or _of_power(factor, k, context) or _of_log(factor, k, context)
        if part is None:
            return None
        found *= part
    return None if sp.nan in (found.order, found.power) else found


def _by_ratio(factor: sp.Expr, k: sp.Symbol, context: Context) -> Growth | None:
    """Gauss's form of the ratio: rate·k^order·(1 + c/k + O(1/k²))."""
    if (ratio := step(factor, k, context)) is None:
        return None
    above, below = (Factored.of(side, k, context) for side in ratio)
    if above is None or below is None or not known(context, below.constant, "!="):
        return None
    order, drift = sp.S.Zero, sp.S.Zero
    for side, sign in ((above, 1), (below, -1)):
        for monic in side.factors:
            *rest, _ = coefficients(monic, k)
            order, drift = order + sign * len(rest), drift + sign * rest[-1]
    return Growth(order, above.constant / below.constant, expanded(drift - order))


def _of_power(factor: sp.Expr, k: sp.Symbol, context: Context) -> Growth | None:
    base, exponent = factor.as_base_exp()
    if exponent == 1:
        return None
    if not exponent.has_free(k):
        inner = growth(base, k, context)
        smooth = inner and (inner.rate == 1 or exponent.is_Integer or known(context, inner.rate, ">"))
        return inner**exponent if inner and smooth else None
    if not base.has_free(k):
        return _of_exponential(sp.log(base) * exponent, k, context) if known(context, base, ">") else None
    line, power = linear(base, k), linear(exponent, k)
    if line and power and known(context, line[0], ">"):  # Stirling's formula
        slope, offset = power
        return Growth(slope, sp.exp(slope) * line[0] ** slope, offset - slope / 2)
    return None


def _of_exponential(exponent: sp.Expr, k: sp.Symbol, context: Context) -> Growth | None:
    powers: dict[sp.Expr, sp.Expr] = {}
    for term in sp.Add.make_args(expanded(exponent)):
        coefficient, power = term.as_coeff_exponent(k)
        if coefficient.has_free(k) or not power.is_Rational:
            return None
        powers[power] = powers.get(power, sp.S.Zero) + coefficient
    top = max(powers)
    if top <= 0:
        return Growth()
    sign = 1 if known(context, powers[top], ">") else -1 if known(context, powers[top], "<") else 0
    if top == 1 or sign == 0:
        return None
    return Growth(order=sign * sp.oo) if top > 1 else Growth(power=sign * sp.oo)


def _of_log(factor: sp.Expr, k: sp.Symbol, context: Context) -> Growth | None:
    if isinstance(factor, sp.harmonic) and factor.args[1:] in ((), (1,)):
        line = linear(factor.args[0], k)
        return Growth(logs=sp.S.One) if line and known(context, line[0], ">") else None
    if not isinstance(factor, sp.log) or not is_rational_in(factor.args[0], k):
        return None
    inner = _by_ratio(factored(factor.args[0]), k, context)
    if inner and inner.power != 0:
        return Growth(logs=sp.S.One)
    excess = _by_ratio(factored(factor.args[0] - 1), k, context)
    return excess if excess and excess.power < 0 else None


def majorants(term: sp.Expr, k: sp.Symbol, context: Context, sharp: bool) -> list[sp.Expr]:
    """Simpler terms, such that the term is O(the sum of their sizes). `context` holds on the range of k.

    With `sharp`, sin x and its like are bounded by x rather than by 1.
    """

    def each(*args: sp.Expr) -> list[sp.Expr]:
        return list(dict.fromkeys(bound for arg in args for bound in majorants(arg, k, context, sharp)))

    if not term.has_free(k):
        return [sp.S.One]
    if is_rational_in(term, k):
        above, below = fraction(term, k)
        return [k ** max(len(coefficients(above, k)) - 1, 0) / below]
    if term.is_Mul:
        options = [each(arg) for arg in term.args]
        few = sp.prod(map(len, options)) <= _MOST_MAJORANTS
        return [sp.Mul(*choice) for choice in itertools.product(*options)] if few else [term]
    if term.is_Add or isinstance(term, sp.Min | sp.Max):
        return each(*term.args)
    if isinstance(term, sp.Piecewise):
        values = [value for value, _ in term.args]
        return each(*values) if all(map(context.is_defined, values)) else [term]
    if isinstance(term, _AT_MOST_THEIR_ARGUMENT) and (sharp or not isinstance(term, _BOUNDED)):
        return each(term.args[0])
    if isinstance(term, (*_BOUNDED, NormalPDF)):
        return [sp.S.One]
    if isinstance(term, sp.floor | sp.ceiling):
        return each(term.args[0], sp.S.One)
    if isinstance(term, sp.lowergamma | sp.uppergamma) and known(context, term.args[0], ">"):
        order, x = term.args
        return [x**order / order if sharp and isinstance(term, sp.lowergamma) else sp.gamma(order)]
    if isinstance(term, sp.harmonic) and len(term.args) == 2 and not term.args[1].has_free(k):
        bounded = known(context, term.args[0], ">=") and known(context, term.args[1], ">", 1)
        return [sp.S.One] if bounded else [term]
    return _majorants_of_power(term, k, context, sharp) if term.is_Pow else [term]


def _majorants_of_power(term: sp.Pow, k: sp.Symbol, context: Context, sharp: bool) -> list[sp.Expr]:
    base, exponent = term.args
    if exponent.has_free(k):
        return [sp.S.One] if base == -1 else [term]
    if exponent.is_Integer and exponent > 0:
        return [bound**exponent for bound in majorants(base, k, context, sharp)]
    if exponent.is_Integer and base.is_Add and all(known(context, arg, ">") for arg in base.args):
        return [_fastest(base.args, k, context) ** exponent]
    return [term]


def _fastest(terms: tuple[sp.Expr, ...], k: sp.Symbol, context: Context) -> sp.Expr:
    """Any one of some positive terms bounds their sum from below. The fastest growing does so best."""
    best = terms[0]
    for term in terms[1:]:
        quotient = growth(cancelled(best / term), k, context)
        if quotient and quotient.tends_to_zero(context):
            best = term
    return best
