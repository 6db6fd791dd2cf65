"""Normal forms: an expression as a quotient of polynomials in atoms with no further known relation."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, TypeVar

import sympy as sp

from derive.model.functions import Root
from derive.model.variables import Length, Values
from derive.proving.algebra import gammas, kinks, powers, special, trigonometric
from derive.proving.algebra.forms import Choices, Forms, Revised, Rule
from derive.proving.algebra.fractions import Crowded, NoForm, Quotient
from derive.proving.algebra.gammas import ReciprocalGamma
from derive.proving.signs.ranges import fraction
from derive.proving.trees import (
    INFINITIES,
    RANGED,
    applied,
    evaluated,
    parts,
    plug,
    relation,
    variables_of,
    written,
)

if TYPE_CHECKING:
    from derive.proving.context import Context

T = TypeVar("T")
_MOST_RESTARTS = 80
_MOST_ATOMS = 1024
_MOST_PEELED = 4


def normalised(expr: sp.Expr, context: Context, use: Callable[[Forms, Quotient], T]) -> T | None:
    """What `use` makes of the form of an evaluated expression. A restart may call it again."""
    choices, size = Choices(), 16
    for _ in range(_MOST_RESTARTS):
        forms = Forms(context, _rule_for, choices, size)
        try:
            for variable in reversed(variables_of(expr)):
                forms.of(variable)
            return use(forms, forms.of(expr))
        except Revised:
            continue
        except Crowded:
            size *= 4
            if size > _MOST_ATOMS:
                return None
        except NoForm:
            return None
    return None


def simplify(expr: sp.Expr, context: Context) -> sp.Expr:
    found = normalised(expr, context, lambda _, form: _presentable(form.factored()))
    return expr if found is None else found


def factors(expr: sp.Expr, context: Context) -> list[tuple[sp.Expr, int]] | None:
    """Bases and powers whose product is the expression."""

    def listed(_: Forms, form: Quotient) -> list[tuple[sp.Expr, int]]:
        number, found = form.factors()
        constant = [] if number == 1 else [(sp.Rational(number.numerator, number.denominator), 1)]
        return [*constant, *((base.expanded(), power) for base, power in found)]

    return context.remembered(("factors", expr), lambda: normalised(expr, context, listed))


def _presentable(expr: sp.Expr) -> sp.Expr | None:
    """Without 1/Γ at what may be a pole, which has no agreed value outside this package."""
    if not expr.has(ReciprocalGamma):
        return expr
    found = [
        written(sp.gamma, *factor.base.args) ** -factor.exp
        if factor.is_Pow and isinstance(factor.base, ReciprocalGamma) and factor.exp.is_negative
        else factor
        for factor in sp.Mul.make_args(expr)
    ]
    return None if any(factor.has(ReciprocalGamma) for factor in found) else sp.Mul(*found)


def _rule_for(expr: sp.Expr) -> Rule:
    if expr.is_Rational:
        return lambda forms, number: forms.field.number(fraction(number))
    if expr.is_Symbol:
        return _variable
    return _RULES.get(expr.func, _function if expr.is_Function else _opaque)


def _variable(forms: Forms, x: sp.Symbol) -> Quotient:
    value = forms.context.value_of(x)
    return forms.field.atom(x) if value == x else forms.of(value)


def _function(forms: Forms, use: sp.Expr) -> Quotient:
    keys = [arg if isinstance(arg, Values) else forms.key(forms.of(arg)) for arg in use.args]
    if list(use.args) != keys and not any(key.free_symbols for key in keys):
        return forms.of(applied(use.func, keys))
    return forms.field.atom(written(use.func, *keys))


def _opaque(forms: Forms, expr: sp.Expr) -> Quotient:
    if expr.is_Atom and not expr.is_NumberSymbol:  # ∞, or something that is not real
        raise NoForm
    return forms.field.atom(_with_values(forms, expr))


def _with_values(forms: Forms, expr: sp.Expr) -> sp.Expr:
    values = {x: value for x in expr.free_symbols if (value := forms.context.value_of(x)) != x}
    return evaluated(plug(expr, values)) if values else expr


def _operator(forms: Forms, node: sp.Expr) -> Quotient:
    """A sum, product or integral is an atom, shared by all with the same range and an equal body."""
    if any(len(limit) != 3 for limit in node.limits):
        raise NoForm
    node = _with_values(forms, node)
    if not isinstance(node, RANGED):  # a product of zeros has become cases
        return forms.of(node)
    body, variable, *ends = parts(node)
    low, high = (end if end in INFINITIES else forms.key(forms.of(end)) for end in ends)
    if forms.context.elementary.implies(relation(high, "=" if isinstance(node, sp.Integral) else "<", low)):
        return forms.field.number(int(isinstance(node, sp.Product)))
    peeled = [] if isinstance(node, sp.Integral) else _surplus(forms, low, high)
    if peeled:
        low, high = (low + len(peeled), high) if peeled[0] == low else (low, high - len(peeled))
        terms = [evaluated(plug(body, {variable: index})) for index in peeled]
        join = sp.Add if isinstance(node, sp.Sum) else sp.Mul
        return forms.of(written(join, written(node.func, body, (variable, low, high)), *terms))
    node = written(node.func, body, (variable, low, high))
    if not forms.field.has_atom(node):
        node = next(
            (known for known in forms.operators if _is_same(forms.context.elementary, known, node)), node
        )
    if node not in forms.operators:
        forms.operators.append(node)
    return forms.field.atom(node)


def _surplus(forms: Forms, low: sp.Expr, high: sp.Expr) -> list[sp.Expr]:
    """Indices at one end, by which this range is longer than another that occurs."""
    for name, end, pick, inward in (("low", low, max, 1), ("high", high, min, -1)):
        steps = 0 if end in INFINITIES else abs(forms.shifted(name, forms.of(end), pick)[1])
        if 0 < steps <= _MOST_PEELED and forms.context.elementary.implies(
            relation(low + steps - 1, "<=", high)
        ):
            indices = [end + inward * step for step in range(steps)]
            return indices if inward > 0 or indices[0] != low else []
    return []


def _is_same(context: Context, first: sp.Expr, second: sp.Expr) -> bool:
    if first.func is not second.func or parts(first)[2:] != parts(second)[2:]:
        return False
    body, variable, inner = context.inside(first, ends=False, apart=second.free_symbols)
    other, its_variable, *_ = parts(second)
    return inner.implies(relation(body, "=", plug(other, {its_variable: variable})))


def _root(forms: Forms, node: Root) -> Quotient:
    function, variable, *ends = _with_values(forms, node).args
    for known in forms.operators:
        is_alike = (
            isinstance(known, Root) and list(known.args[2:]) == ends and variable not in known.free_symbols
        )
        if is_alike and evaluated(plug(known.args[0], {known.args[1]: variable})) in (function, -function):
            return forms.field.atom(known)
    forms.operators.append(Root(function, variable, *ends))
    return forms.field.atom(forms.operators[-1])


_RULES: dict[type, Rule] = {
    sp.Add: lambda forms, node: sum(map(forms.of, node.args), forms.field.zero),
    sp.Mul: lambda forms, node: forms.field.product(map(forms.of, node.args)),
    Length: lambda forms, node: forms.field.atom(node),
    Root: _root,
    **dict.fromkeys(RANGED, _operator),
    **powers.RULES,
    **trigonometric.RULES,
    **gammas.RULES,
    **special.RULES,
    **kinks.RULES,
}
