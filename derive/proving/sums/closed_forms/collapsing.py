"""Telescoping that is plain to see: the term is made of shifts of one function, whose weights add up to 0."""

from collections.abc import Iterator

import sympy as sp

from derive.proving.context import Context
from derive.proving.evidence import Rewrite
from derive.proving.sums.cases import known
from derive.proving.sums.rational_functions import cancelled, coefficients, expanded, is_polynomial_in
from derive.proving.sums.summation import Summation, argued, put
from derive.proving.sums.terms import separated
from derive.proving.trees import written

_LONGEST_SHIFT = 4
Weighted = list[tuple[sp.Expr, sp.Expr]]


def _plain(expr: sp.Expr) -> sp.Expr:
    """With every argument multiplied out, so that equal shifts look alike."""
    return (
        expanded(expr.func(*map(_plain, expr.args)))
        if expr.is_Function or expr.is_Pow or expr.is_Mul
        else expanded(expr)
    )


def ends(weighted: Weighted, summation: Summation) -> Weighted | None:
    """The weighted values that are left of Σₖ Σ weight·function(k), if the functions cancel along the way."""
    k, pending, left = summation.index, list(weighted), []
    while pending:
        shifts = {
            _plain(put(pending[0][1], {k: k + s})): s for s in range(-_LONGEST_SHIFT, _LONGEST_SHIFT + 1)
        }
        family = [(weight, f, shifts[_plain(f)]) for weight, f in pending if _plain(f) in shifts]
        pending = [(weight, f) for weight, f in pending if _plain(f) not in shifts]
        if not family or cancelled(sp.Add(*(weight for weight, _, _ in family))) != 0:
            return None
        _, earliest, first = min(family, key=lambda member: member[2])
        for weight, _, shift in family:
            for i in range(shift - first):
                left.append((weight, put(earliest, {k: summation.high + 1 + i})))
                left.append((-weight, put(earliest, {k: summation.low + i})))
    return left


def _angle_differences(summation: Summation, context: Context) -> Iterator[sp.Expr]:
    """arctan v − arctan u = arctan((v − u)/(1 + uv)) if 1 + uv > 0, for two shifts u, v of a line."""
    k = summation.index
    weight, angle = separated(summation.term, lambda factor: not factor.has_free(k))
    cotangent = cancelled(1 / angle.args[0]) if isinstance(angle, sp.atan) else angle
    found = coefficients(cotangent, k) if is_polynomial_in(cotangent, k) else []
    for shift in range(1, _LONGEST_SHIFT) if isinstance(angle, sp.atan) and len(found) == 3 else ():
        slope = shift * found[2]
        u = slope * k + shift * (found[1] - slope) / 2
        v = u + slope * shift
        fits = cancelled(angle.args[0] * (1 + u * v) - (v - u)) == 0
        if fits and summation.inside(context).is_positive(1 + u * v):
            yield weight * written(sp.atan, v) - weight * written(sp.atan, u)


def collapsed(summation: Summation, context: Context) -> Rewrite | None:
    if summation.is_infinite:
        return None
    k, term = summation.index, summation.term
    readings = [term, expanded(term)]
    if any(power.exp == sp.S.Half for power in term.atoms(sp.Pow)) and not term.is_Add:
        rationalised, inside = expanded(sp.radsimp(term)), summation.inside(context)
        if inside.is_defined(rationalised) and known(inside, rationalised, "=", term):
            readings.append(rationalised)
    for reading in dict.fromkeys([*readings, *_angle_differences(summation, context)]):
        weighted = [separated(part, lambda f: not f.has_free(k)) for part in sp.Add.make_args(reading)]
        left = ends(weighted, summation) if len(weighted) > 1 else None
        if left is not None and all(context.is_defined(value) for _, value in left):
            value = sp.Add(*(weight * value for weight, value in left))
            text = "In the sum of {}, all but the ends cancel, which leaves {}."
            return Rewrite(value, argued("telescoping", text, reading, value))
    return None
