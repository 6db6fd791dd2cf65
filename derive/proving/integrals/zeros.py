"""All the zeros of a smooth function on a range. A point too many does no harm, but none may be missed."""

import math

import sympy as sp

from derive.proving.factoring import in_factors
from derive.proving.integrals.span import Span, by_core
from derive.proving.limits.cases import Stuck

_MOST_TURNS = 100


def solutions(span: Span, u: sp.Expr, target: sp.Expr = sp.S.Zero) -> list[sp.Expr]:
    """Real points among which are all of the span at which u, smooth there, equals the constant."""
    x, facts = span.x, span.facts
    constant, u = u.as_independent(x, as_Add=True)
    factor, u = u.as_independent(x, as_Add=False)
    if not u.has(x) or facts.vanishes(factor):
        if facts.vanishes(factor * u + constant - target):
            raise Stuck
        return []
    target = (target - constant) / factor
    if u == x:
        return [target]
    if u.is_Add or u.is_Mul:
        return _by_factors(span, u - target)
    if isinstance(u, sp.exp):
        return solutions(span, u.args[0], facts.logarithm(target)) if facts.sign(target) > 0 else []
    if isinstance(u, sp.log):
        return solutions(span, u.args[0], sp.exp(target))
    if u.is_Pow:
        return _of_power(span, u.base, u.exp, target)
    if isinstance(u, sp.sin | sp.cos):
        return _of_wave(span, u, target)
    if isinstance(u, sp.atan | sp.asin | sp.erf) and target == 0:
        return solutions(span, u.args[0])
    raise Stuck


def _of_power(span: Span, base: sp.Expr, exponent: sp.Expr, target: sp.Expr) -> list[sp.Expr]:
    if exponent.has(span.x) or span.facts.vanishes(exponent):
        raise Stuck
    if not (sign := span.facts.sign(target)):
        return solutions(span, base)
    if sign < 0 and exponent.is_even:
        return []
    root = (sign * target) ** (1 / exponent)
    roots = [root, -root] if not span.inside.context.is_positive(base) else [root] * (sign > 0)
    return [point for value in roots for point in solutions(span, base, value)]


def _of_wave(span: Span, wave: sp.Expr, target: sp.Expr) -> list[sp.Expr]:
    if span.facts.sign(1 - target**2) < 0:
        return []
    angle = wave.args[0]
    ends = [angle.subs(span.x, end) for end in (span.low, span.high)]
    if angle.diff(span.x).has(span.x) or not all(end.is_number and end.is_finite for end in ends):
        raise Stuck
    first, last = sorted(math.floor(end / (2 * sp.pi)) for end in ends)
    if last - first > _MOST_TURNS:
        raise Stuck
    base = sp.asin(target) if isinstance(wave, sp.sin) else sp.acos(target)
    angles = (base, sp.pi - base) if isinstance(wave, sp.sin) else (base, -base)
    turns = range(first - 1, last + 3)
    return [point for k in turns for a in angles for point in solutions(span, angle, a + 2 * k * sp.pi)]


def _by_factors(span: Span, u: sp.Expr) -> list[sp.Expr]:
    numerator = in_factors(sp.numer(sp.together(u)))
    points: list[sp.Expr] = []
    for factor in sp.Mul.make_args(numerator):
        base = factor.base if factor.is_Pow and not factor.exp.has(span.x) else factor
        if base.has(span.x) and base.is_Add:
            points += _of_irreducible(span, base)
        elif not span.inside.context.is_nonzero(base):
            points += solutions(span, base)
    return points


def _of_irreducible(span: Span, u: sp.Expr) -> list[sp.Expr]:
    if span.inside.context.is_nonzero(u):
        return []
    terms = by_core(u, span.x)
    cores = [core for core in terms if core != 1]
    if len(cores) == 1 and not (cores[0].is_Add or cores[0].is_Mul):
        return solutions(span, terms[cores[0]] * cores[0], -terms.get(sp.S.One, sp.S.Zero))
    if len(terms) == len(cores) == 2:
        return _of_pair(span, *((terms[core], core) for core in cores))
    return _of_polynomial(span, u)


def _of_pair(span: Span, first: tuple[sp.Expr, sp.Expr], second: tuple[sp.Expr, sp.Expr]) -> list[sp.Expr]:
    (a, u), (b, v) = sorted([first, second], key=lambda pair: isinstance(pair[1], sp.cos))
    if span.facts.vanishes(a):
        return solutions(span, b * v)
    if isinstance(u, sp.sin) and v == sp.cos(u.args[0]):
        return solutions(span, sp.sin(u.args[0] + sp.atan(b / a), evaluate=False))
    ratio = sp.powsimp(u / v)
    if ratio.is_Mul:
        raise Stuck
    return solutions(span, v) + solutions(span, ratio, -b / a)


def _of_polynomial(span: Span, u: sp.Expr) -> list[sp.Expr]:
    kernels = [gen for gen in sp.Poly(u).gens if gen.has(span.x)]
    if len(kernels) != 1:
        raise Stuck
    polynomial = sp.Poly(u, kernels[0])
    if polynomial.degree() > 2 and polynomial.domain.is_Numerical and polynomial.count_roots() == 0:
        return []
    if polynomial.degree() != 2:
        raise Stuck
    a, b, c = polynomial.all_coeffs()
    if span.facts.vanishes(a):
        return solutions(span, b * kernels[0], -c)
    if span.facts.sign(discriminant := sp.expand(b**2 - 4 * a * c)) < 0:
        return []
    roots = [(-b + sign * sp.sqrt(discriminant)) / (2 * a) for sign in (-1, 1)]
    return [point for root in roots for point in solutions(span, kernels[0], root)]
