"""Solving equations in one variable: guesses, and the value of a `Root` where a guess can be checked."""

import sympy as sp

from derive.proving import algebra
from derive.proving.algebra import Forms, Quotient
from derive.proving.context import Context
from derive.proving.signs.facts import linear_in
from derive.proving.smoothness import derivative
from derive.proving.trees import evaluated, plug, relation, size_of, written

_LARGEST = 40


def simple_zero(
    function: sp.Expr, x: sp.Symbol, low: sp.Expr, high: sp.Expr, context: Context
) -> sp.Expr | None:
    """A point between the ends at which a rational function with numeric coefficients changes sign."""
    if function.free_symbols != {x} or not evaluated(function).is_rational_function(x):
        return None
    for point in likely_zeros(evaluated(function), x, context):
        if context.holds(relation(low, "<", point) & relation(point, "<", high)):
            there = context.assuming(relation(x, "=", point))
            slope = derivative(function, x, there)
            if slope is not None and context.is_zero(plug(function, {x: point})) and there.is_nonzero(slope):
                return point
    return None


def likely_zeros(expr: sp.Expr, x: sp.Symbol, context: Context) -> list[sp.Expr]:
    """Guesses, found by factoring and by undoing one function at a time."""

    def found() -> list[sp.Expr]:
        factors = algebra.factors(expr, context) or []
        return [zero for base, power in factors if power > 0 for zero in _solutions(base, x, context, 3)]

    return context.remembered(("zeros", expr, x), found)


def _solutions(expr: sp.Expr, x: sp.Symbol, context: Context, depth: int) -> list[sp.Expr]:
    if line := linear_in(expr, x):
        return [context.simplify(-line[1] / line[0])]

    def undone(forms: Forms, form: Quotient) -> list[sp.Expr]:
        moving = [index for index in form.numerator.indices if x in forms.field.atoms[index].free_symbols]
        if not moving:
            return []
        atom, coefficients = forms.field.atoms[moving[0]], form.coefficients(moving[0])
        if atom == x and len(coefficients) == 3:
            c, b, a = (each.expanded() for each in coefficients)
            return [x - (side * sp.sqrt(b**2 - 4 * a * c) - b) / (2 * a) for side in (1, -1)]
        value = (-coefficients[0] / coefficients[-1]).factored()
        if _is_hopeless(x, atom, value):
            return []
        if isinstance(atom, sp.log):
            return [atom.args[0] - sp.exp(value)]
        return [(len(coefficients) - 1) * written(sp.log, atom) - written(sp.log, value)]

    simpler = algebra.normalised(evaluated(expr), context, undone) if depth else None
    return [
        root for each in simpler or () for root in _solutions(context.simplify(each), x, context, depth - 1)
    ]


def _is_hopeless(x: sp.Symbol, atom: sp.Expr, value: sp.Expr) -> bool:
    """Whether to undo the function in `atom = value` would only bury x deeper, as in log x = 1 − x."""
    if isinstance(atom, sp.log):
        return any(x in term.free_symbols and not term.has(sp.log) for term in sp.Add.make_args(value))
    if not (atom.is_Pow or isinstance(atom, sp.exp)):
        return atom != x
    sums = [factor.as_base_exp()[0] for factor in sp.Mul.make_args(value)]
    return sum(each.is_Add and x in each.free_symbols for each in sums) > 2 or size_of(value) > _LARGEST
