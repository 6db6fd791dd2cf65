"""Guesses at antiderivatives of rational functions, and of roots of quadratics."""

import sympy as sp
from sympy.integrals.rationaltools import ratint

from derive.proving.factoring import in_factors
from derive.proving.limits.cases import Facts

_MOST_OPERATIONS = 80  # nested radicals beyond this take too long to check


def log_of_size(u: sp.Expr) -> sp.Expr:
    return sp.log(sp.Abs(u, evaluate=False), evaluate=False)


def of_rational(f: sp.Expr, x: sp.Symbol, facts: Facts) -> sp.Expr | None:
    """By partial fractions."""
    if not f.is_rational_function(x):
        return None
    # Constants such as √2 or eᵃ would be taken for further variables, and slow everything down.
    names = {
        c: sp.Dummy(real=True)
        for c in f.atoms(sp.Function, sp.Pow)
        if not (c.has(x) or c.is_rational_function())
    }
    fractions = sp.apart(f.xreplace(names), x).xreplace({name: c for c, name in names.items()})
    total = sp.S.Zero
    for term in sp.Add.make_args(fractions):
        if (part := _of_fraction(term, x, facts)) is None:
            return None
        total += part
    return total


def _of_fraction(term: sp.Expr, x: sp.Symbol, facts: Facts) -> sp.Expr | None:
    numerator, denominator = term.as_numer_denom()
    if not denominator.has(x):
        return sp.Poly(term, x).integrate().as_expr()
    constant, power = denominator.as_independent(x, as_Add=False)
    (base, n), numerator = power.as_base_exp(), numerator / constant
    degree, slope = sp.degree(base, x), base.diff(x)
    if degree == 1 and not numerator.has(x):
        return numerator / slope * (log_of_size(base) if n == 1 else base ** (1 - n) / (1 - n))
    if degree == 2 and sp.degree(numerator, x) < 2:
        weight = numerator.diff(x) / slope.diff(x)
        direct = log_of_size(base) if n == 1 else base ** (1 - n) / (1 - n)
        return weight * direct + sp.cancel(numerator - weight * slope) * _of_quadratic(base, int(n), x, facts)
    found = ratint(term, x, real=True) if term.free_symbols == {x} else None
    if found is None or found.has(sp.RootSum) or sp.count_ops(found) > _MOST_OPERATIONS:
        return None
    return found.replace(sp.log, log_of_size)


def _of_quadratic(q: sp.Expr, n: int, x: sp.Symbol, facts: Facts) -> sp.Expr:
    """Of q⁻ⁿ."""
    a, b, c = sp.Poly(q, x).all_coeffs()
    slope, gap = q.diff(x), in_factors(4 * a * c - b**2)
    sign = facts.sign(gap)
    if sign == 0:
        return (4 * a) ** n * slope ** (1 - 2 * n) / (2 * a * (1 - 2 * n))
    if n > 1:
        return (slope * q ** (1 - n) + 2 * a * (2 * n - 3) * _of_quadratic(q, n - 1, x, facts)) / (
            (n - 1) * gap
        )
    root = some_root(sign * gap)
    if sign > 0:
        return 2 * sp.atan(sp.factor_terms(slope / root)) / root
    return (log_of_size(slope - root) - log_of_size(slope + root)) / root


def some_root(square: sp.Expr) -> sp.Expr:
    """One of the two square roots, with no absolute values."""
    factors = [factor.as_base_exp() for factor in sp.Mul.make_args(square)]
    outside = sp.Mul(*(base ** (power / 2) for base, power in factors if power.is_even))
    return outside * sp.sqrt(square / outside**2)


def of_quadratic_root(f: sp.Expr, x: sp.Symbol, facts: Facts) -> sp.Expr | None:
    """Of a polynomial over the root of a quadratic, whose highest term is removed again and again."""
    roots = [p.base for p in sp.Mul.make_args(f) if p.is_Pow and p.exp.is_Rational and p.exp.q == 2]
    if len(roots) != 1 or not roots[0].is_polynomial(x) or sp.degree(q := roots[0], x) != 2:
        return None
    rest = (f * sp.sqrt(q)).as_poly(x)
    a, b, c = sp.Poly(q, x).all_coeffs()
    if rest is None:
        return _of_steep_root(f, q, x)
    factor = sp.S.Zero
    while (n := rest.degree()) > 0:
        step = rest.LC() / (n * a) * x ** (n - 1)
        factor, rest = factor + step, rest - sp.Poly(step.diff(x) * q + step * q.diff(x) / 2, x)
    if (sign := facts.sign(a)) == 0:
        return None
    if sign > 0:
        last = log_of_size(sp.expand_mul(q.diff(x) / (2 * sp.sqrt(a))) + sp.sqrt(q)) / sp.sqrt(a)
    else:
        last = sp.asin(-q.diff(x) / sp.sqrt(in_factors(b**2 - 4 * a * c))) / sp.sqrt(-a)
    return factor * sp.sqrt(q) + rest.as_expr() * last


def _of_steep_root(f: sp.Expr, q: sp.Expr, x: sp.Symbol) -> sp.Expr | None:
    """Of a linear function over q^(3/2)."""
    line = (f * q ** sp.Rational(3, 2)).as_poly(x)
    if line is None or line.degree() > 1:
        return None
    a, b, c = sp.Poly(q, x).all_coeffs()
    slope, level = line.nth(1), line.nth(0)
    return 2 * (level * (2 * a * x + b) - slope * (b * x + 2 * c)) / ((4 * a * c - b**2) * sp.sqrt(q))
