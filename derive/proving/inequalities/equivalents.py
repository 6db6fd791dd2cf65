"""Functions with the same sign as a goal's difference, chosen so that their derivatives are simpler."""

from collections.abc import Iterator

import sympy as sp

from derive.proving import algebra
from derive.proving.algebra import Forms, Quotient
from derive.proving.context import Context
from derive.proving.goals import Goal
from derive.proving.signs.facts import SIGNS
from derive.proving.trees import evaluated, written

# Differentiation removes these, if they stand alone.
_PRIMITIVES = (sp.log, sp.atan, sp.asin, sp.erf, sp.Ei, sp.Si, sp.uppergamma, sp.betainc, sp.Integral)
_STRICT = (SIGNS[">"], SIGNS["<"])


def equivalents(goal: Goal, x: sp.Symbol) -> list[sp.Expr]:
    """At each point of the context, each is defined and has the sign of the difference."""

    def found() -> list[sp.Expr]:
        shapes = (
            algebra.normalised(goal.difference, context, lambda forms, form: [*_shapes(forms, form, x)]) or []
        )
        has_powers = any(
            is_exponential(node, x) for node in goal.difference.atoms(sp.exp, sp.Pow, sp.Function)
        )
        logarithms = log_ratio(goal.left, goal.right, context) if has_powers else None
        every = [*([] if logarithms is None else [logarithms]), *shapes, goal.difference]
        return _distinct([each for each in every if context.is_defined(each)], context)

    context = goal.context
    return context.remembered(("equivalents", goal.left, goal.right, x), found)


def _distinct(functions: list[sp.Expr], context: Context) -> list[sp.Expr]:
    kept: list[sp.Expr] = []
    for function in functions:
        if not any(
            algebra.normalised(function - other, context, lambda _, form: form.is_zero) for other in kept
        ):
            kept.append(function)
    return kept


def is_exponential(atom: sp.Expr, x: sp.Symbol) -> bool:
    if atom.is_Pow and atom.exp.is_Integer:
        return isinstance(atom.base, sp.gamma) and x in atom.free_symbols
    is_power = atom.is_Pow and not atom.exp.is_Rational
    return x in atom.free_symbols and (
        is_power or isinstance(atom, sp.exp | sp.cosh | sp.gamma | sp.factorial)
    )


def log_ratio(larger: sp.Expr, smaller: sp.Expr, context: Context) -> sp.Expr | None:
    """A function with the sign of the difference, if both have one strict sign."""
    signs = context.signs(larger)
    if signs not in _STRICT or context.signs(smaller) != signs:
        return None
    sign = min(signs)
    ratio = sign * (written(sp.log, sign * larger) - written(sp.log, sign * smaller))
    return algebra.normalised(evaluated(ratio), context, lambda _, form: _termwise(form))


def _termwise(form: Quotient) -> sp.Expr:
    return sp.Add(
        *(term.expanded() * sp.Rational(*number.as_integer_ratio()) for number, term in form.terms())
    )


def _shapes(forms: Forms, form: Quotient, x: sp.Symbol) -> Iterator[sp.Expr]:
    below = forms.context.signs(forms.field.polynomial(form.bottom).factored()) - {0}
    if len(below) != 1:
        return
    top = form.numerator * min(below)
    for index in top.indices:
        atom, coefficients = forms.field.atoms[index], top.coefficients(index)
        lead, rest = (
            coefficients[-1],
            top - coefficients[-1] * forms.field.generator(index) ** (len(coefficients) - 1),
        )
        if x not in atom.free_symbols or index in rest.indices:
            continue
        if isinstance(atom, _PRIMITIVES) and (signs := forms.context.signs(lead.factored())) in _STRICT:
            yield min(signs) * (atom ** (len(coefficients) - 1) + (rest / lead).factored())
        elif is_exponential(atom, x) and not rest.is_zero:
            ratio = log_ratio((top - rest).factored(), (-rest).factored(), forms.context)
            yield from () if ratio is None else (ratio,)
    yield top.expanded()
