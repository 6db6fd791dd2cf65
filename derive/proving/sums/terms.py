"""Hypergeometric terms: those that a shift of the index multiplies by a rational function."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import sympy as sp

from derive.proving.context import Context
from derive.proving.sums.cases import is_whole, known
from derive.proving.sums.rational_functions import (
    cancelled,
    coefficients,
    expanded,
    factored,
    fraction,
    is_polynomial_in,
    is_rational_in,
    is_small_power,
    linear,
    rising,
)
from derive.proving.sums.summation import Summation, put
from derive.proving.trees import in_order

_LONGEST_SHIFT = 24

# Each function as a quotient of gamma functions: their arguments above, and below.
_GAMMAS: dict[Any, Callable[..., tuple[list[sp.Expr], list[sp.Expr]]]] = {
    sp.gamma: lambda x: ([x], []),
    sp.factorial: lambda x: ([x + 1], []),
    sp.binomial: lambda x, j: ([x + 1], [j + 1, x - j + 1]),
    sp.RisingFactorial: lambda x, j: ([x + j], [x]),
    sp.FallingFactorial: lambda x, j: ([x + 1], [x - j + 1]),
    sp.beta: lambda a, b: ([a, b], [a + b]),
    sp.factorial2: lambda n: ([n / 2 + 1], []),
}


def pieces(term: sp.Expr, k: sp.Symbol) -> dict[sp.Expr, sp.Expr]:
    """The term multiplied out, as {product of other factors: rational function of k}."""
    if is_rational_in(term, k):
        return {sp.S.One: term}
    if term.is_Add:
        pairs = [pair for arg in term.args for pair in pieces(arg, k).items()]
    elif term.is_Mul or (is_small_power(term) and term.exp > 0 and term.base.is_Add):
        pairs = [(sp.S.One, sp.S.One)]
        for factor in term.args if term.is_Mul else [term.base] * int(term.exp):
            others = pieces(factor, k).items()
            pairs = list(_collected([(a * c, b * d) for a, b in pairs for c, d in others], k).items())
    else:
        return {term: sp.S.One}
    return _collected(pairs, k)


def _collected(pairs: list[tuple[sp.Expr, sp.Expr]], k: sp.Symbol) -> dict[sp.Expr, sp.Expr]:
    found: dict[sp.Expr, sp.Expr] = {}
    for kernel, weight in pairs:
        rational, kernel = separated(kernel, lambda factor: is_rational_in(factor, k))
        found[kernel] = found.get(kernel, sp.S.Zero) + weight * rational
    return {kernel: weight for kernel, weight in found.items() if weight != 0}


def separated(product: sp.Expr, test: Callable[[sp.Expr], bool]) -> tuple[sp.Expr, sp.Expr]:
    """The factors that pass the test, and the others."""
    passed, others = sp.sift(sp.Mul.make_args(product), lambda factor: bool(test(factor)), binary=True)
    return sp.Mul(*passed), sp.Mul(*others)


def step(term: sp.Expr, x: sp.Symbol, context: Context) -> tuple[list[sp.Expr], list[sp.Expr]] | None:
    """The factors of polynomials p and q with q(x)·term(x + 1) = p(x)·term(x) wherever both are defined.

    Nothing is cancelled, so this holds at zeros of the term too.
    """
    if not term.has_free(x):
        return [], []
    if term.is_Mul or is_small_power(term):
        powers = [(arg, 1) for arg in term.args] if term.is_Mul else [(term.base, int(term.exp))]
        above, below = [], []
        for factor, power in powers:
            if (found := step(factor, x, context)) is None:
                return None
            above += found[power < 0] * abs(power)
            below += found[power > 0] * abs(power)
        return above, below
    if is_rational_in(term, x):
        top, bottom = fraction(term, x)
        return [put(top, {x: x + 1}), bottom], [top, put(bottom, {x: x + 1})]
    if term.is_Pow or isinstance(term, sp.exp):
        base, exponent = term.as_base_exp()
        return _power_step(base, exponent, x, context)
    return _gamma_step(term, x) if term.func in _GAMMAS else None


def _power_step(
    base: sp.Expr, exponent: sp.Expr, x: sp.Symbol, context: Context
) -> tuple[list[sp.Expr], list[sp.Expr]] | None:
    line = linear(exponent, x)
    if base.has_free(x) or line is None:
        return None
    slope = line[0]
    if slope.is_Integer or (slope.is_Rational and known(context, base, ">=")):
        return ([base**slope], []) if slope > 0 else ([], [base**-slope])
    if known(context, base, ">") or (is_whole(slope, context) and known(context, base, "!=")):
        return [base**slope], []
    return None


def _gamma_step(term: sp.Expr, x: sp.Symbol) -> tuple[list[sp.Expr], list[sp.Expr]] | None:
    sides: tuple[list[sp.Expr], list[sp.Expr]] = [], []
    for side, arguments in enumerate(_GAMMAS[term.func](*term.args)):
        for argument in arguments:
            line = linear(argument, x)
            if line is None or not line[0].is_Integer or abs(line[0]) > _LONGEST_SHIFT:
                return None
            slope = int(line[0])
            sides[side if slope > 0 else 1 - side].extend(argument + i for i in range(*sorted((0, slope))))
            if isinstance(term, sp.factorial2):
                sides[0].append(sp.Integer(2) ** slope)
    return sides


@dataclass
class Factored:
    """A polynomial as a constant times monic irreducible factors."""

    constant: sp.Expr = sp.S.One
    factors: list[sp.Expr] = field(default_factory=list)

    @classmethod
    def of(cls, polynomials: list[sp.Expr], k: sp.Symbol, context: Context) -> Factored | None:
        """None if a leading coefficient may vanish."""
        found = cls()
        for polynomial in polynomials:
            product = polynomial if linear(polynomial, k) else factored(polynomial)
            for factor in sp.Mul.make_args(product):
                if not factor.has_free(k):
                    found.constant *= factor
                    continue
                base, power = factor.as_base_exp()
                *rest, lead = coefficients(base, k) or [sp.S.Zero]
                found.constant *= lead**power
                if rest and not known(context, lead, "!="):
                    return None
                if rest:
                    monic = k ** len(rest) + sum(cancelled(c / lead) * k**i for i, c in enumerate(rest))
                    found.factors += [monic] * int(power)
        found.factors = in_order(found.factors)
        return found

    @property
    def expr(self) -> sp.Expr:
        return sp.Mul(self.constant, *self.factors)


@dataclass(frozen=True)
class Hypergeometric:
    """The sum of weight·kernel, with a polynomial weight, and below(k)·kernel(k + 1) = above(k)·kernel(k)."""

    kernel: Summation
    weight: sp.Expr
    above: Factored
    below: Factored

    @property
    def whole(self) -> Summation:
        return self.kernel.of(self.weight * self.kernel.term)


def hypergeometric(summation: Summation, context: Context) -> Hypergeometric | None:
    """The term in Gosper's form: as much of it in the weight as can go there without a pole on the range."""
    k = summation.index
    rational, rest = separated(summation.term, lambda factor: is_rational_in(factor, k))
    weight, denominator = fraction(rational, k)
    return in_gosper_form(summation.of(rest / denominator), weight, context)


def in_gosper_form(summation: Summation, weight: sp.Expr, context: Context) -> Hypergeometric | None:
    """The same, for the sum of a polynomial `weight` times the term."""
    k, kernel = summation.index, summation.term
    if not is_polynomial_in(weight, k) or (ratio := step(kernel, k, context)) is None:
        return None
    above, below = (Factored.of(side, k, context) for side in ratio)
    if above is None or below is None:
        return None
    inside = summation.inside(context)
    stepping = summation.between(summation.low, summation.high - 1).inside(context)
    for distance, top, bottom in _shifted_pairs(above.factors, below.factors, k):
        if top not in above.factors or bottom not in below.factors:
            continue
        moved = [expanded(put(top, {k: k - i})) for i in range(1, distance + 1)]
        if all(known(inside, f, "!=") for f in moved) if moved else known(stepping, top, "!="):
            above.factors.remove(top)
            below.factors.remove(bottom)
            weight, kernel = weight * sp.Mul(*moved), kernel / sp.Mul(*moved)
    return Hypergeometric(summation.of(kernel), weight, above, below)


def _shifted_pairs(
    above: list[sp.Expr], below: list[sp.Expr], k: sp.Symbol
) -> list[tuple[int, sp.Expr, sp.Expr]]:
    """The (m, f, g) with g(k) = f(k − m) for a whole m ≥ 0, nearest first."""
    found = []
    for top, upper in [(f, coefficients(f, k)) for f in above]:
        for bottom, lower in [(g, coefficients(g, k)) for g in below]:
            if len(upper) != len(lower):
                continue
            distance = cancelled((upper[-2] - lower[-2]) / (len(upper) - 1))
            near = distance.is_Integer and 0 <= distance <= _LONGEST_SHIFT
            if near and cancelled(put(top, {k: k - distance}) - bottom) == 0:
                found.append((int(distance), top, bottom))
    return sorted(found, key=lambda pair: pair[0])


def pochhammer(parameters: list[sp.Expr], count: int) -> sp.Expr:
    return sp.Mul(*(rising(parameter, count) for parameter in parameters))
