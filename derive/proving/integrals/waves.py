"""Products of sines and cosines written as sums."""

from collections.abc import Collection

import sympy as sp

from derive.proving.limits.cases import Stuck
from derive.proving.trees import evaluated, in_order, replaced

_MOST_WAVES = 1100


def is_wave(factor: sp.Expr, variables: Collection[sp.Symbol]) -> bool:
    return isinstance(factor, sp.sin | sp.cos) and factor.has(*variables)


def angles_in(f: sp.Expr, x: sp.Symbol) -> list[sp.Expr]:
    return in_order({wave.args[0] for wave in f.atoms(sp.sin, sp.cos) if wave.has(x)})


def with_plain_angles(f: sp.Expr) -> sp.Expr:
    """Multiplied out, an angle loses its whole turns."""
    waves = f.atoms(sp.sin, sp.cos)
    return evaluated(replaced(f, {wave: wave.func(sp.expand_mul(wave.args[0])) for wave in waves}))


def linearised(total: sp.Expr, variables: Collection[sp.Symbol]) -> sp.Expr:
    """The same sum, with at most one sine or cosine of the variables as a factor of each term."""
    return sp.Add(*(_linearised(term, variables) for term in sp.Add.make_args(total)))


def _linearised(term: sp.Expr, variables: Collection[sp.Symbol]) -> sp.Expr:
    waves, rest = {sp.S.One: sp.S.One}, []
    for factor in sp.Mul.make_args(term):
        base, power = factor.as_base_exp()
        if is_wave(base, variables) and power.is_Integer and 0 < power < 100:
            for _ in range(power):
                waves = _times(waves, base)
        else:
            rest.append(factor)
    common = sp.Mul(*rest)
    return sp.Add(*(weight * wave * common for wave, weight in waves.items()))


def _times(waves: dict[sp.Expr, sp.Expr], factor: sp.Expr) -> dict[sp.Expr, sp.Expr]:
    product: dict[sp.Expr, sp.Expr] = {}
    for wave, weight in waves.items():
        for part in _product(wave, factor):
            number, new = part.as_coeff_Mul()
            product[new] = product.get(new, sp.S.Zero) + weight * number
    if len(product) > _MOST_WAVES:
        raise Stuck
    return product


def _product(left: sp.Expr, right: sp.Expr) -> list[sp.Expr]:
    if not isinstance(left, sp.sin | sp.cos):
        return [left * right]
    if isinstance(left, sp.cos) and isinstance(right, sp.sin):
        left, right = right, left
    a, b = left.args[0], right.args[0]
    below, above = sp.expand_mul(a - b), sp.expand_mul(a + b)
    if left.func != right.func:
        return [sp.sin(below) / 2, sp.sin(above) / 2]
    return [sp.cos(below) / 2, sp.cos(above) / (2 if isinstance(left, sp.cos) else -2)]


def distributed(f: sp.Expr, x: sp.Symbol) -> sp.Expr:
    """Products and small natural powers of sums multiplied out, but nothing inside a function or a root."""
    if not f.has(x):
        return f
    if f.is_Add:
        return sp.Add(*(distributed(term, x) for term in f.args))
    if f.is_Pow and f.exp.is_Integer and 1 < f.exp <= 40 and f.base.is_Add:
        factors = [distributed(f.base, x)] * int(f.exp)
    elif f.is_Mul:
        factors = [distributed(factor, x) for factor in f.args]
    else:
        return f
    total = sp.S.One
    for factor in factors:
        terms = sp.Add.make_args(factor) if factor.has(x) else (factor,)
        earlier = sp.Add.make_args(total) if total.has(x) else (total,)
        if len(terms) * len(earlier) > _MOST_WAVES:
            raise Stuck
        total = sp.Add(*(a * b for a in earlier for b in terms))
    return total
