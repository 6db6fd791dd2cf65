"""Functions given by cases. Each is resolved if the context decides it, and else offers a case split."""

import math

import sympy as sp

from derive.model.functions import OddRoot, PositivePart
from derive.model.variables import Entry, Length, Vector
from derive.proving.algebra.forms import Forms, Rule
from derive.proving.algebra.fractions import NoForm, Quotient
from derive.proving.algebra.gammas import of_forms
from derive.proving.algebra.powers import absolute, power
from derive.proving.signs.facts import is_whole
from derive.proving.trees import in_order, relation, written

_MOST_STEPS = 8


def _absolute(forms: Forms, node: sp.Expr) -> Quotient:
    signs, value = forms.context.signs(node.args[0]), forms.of(node.args[0])
    return absolute(forms, value) if {-1, 1} <= signs else -value if -1 in signs else value


def _sign(forms: Forms, node: sp.Expr) -> Quotient:
    signs, value = forms.context.signs(node.args[0]), forms.of(node.args[0])
    if len(signs) == 1:
        return forms.field.number(min(signs))
    if 0 not in signs:
        return absolute(forms, value) / value
    forms.ask(relation(node.args[0], "="))
    return forms.atom(sp.sign, value)


def _extreme(forms: Forms, head: type, args: tuple[sp.Expr, ...]) -> Quotient:
    beats = "<=" if head is sp.Min else ">="
    left: list[sp.Expr] = []
    for arg in args:
        if not any(forms.context.implies(relation(other, beats, arg)) for other in left):
            left = [*(other for other in left if not forms.context.implies(relation(arg, beats, other))), arg]
    if len(left) == 1:
        return forms.of(left[0])
    forms.ask(relation(left[0], beats, left[1]))
    keys = in_order(forms.key(forms.of(arg)) for arg in left)
    is_positive_part = head is sp.Max and len(keys) == 2 and keys[0] == 0
    return forms.field.atom(PositivePart(keys[1]) if is_positive_part else written(head, *keys))


def _cases(forms: Forms, node: sp.Piecewise) -> Quotient:
    for position, (value, condition) in enumerate(node.args):
        truth = forms.context.decide(condition)
        if truth:
            return forms.of(value)
        if truth is None:
            tests = in_order(condition.atoms(sp.Rel))
            forms.ask(next((test for test in tests if _can_split(forms, test, condition)), condition))
            return forms.field.atom(written(sp.Piecewise, *node.args[position:]))
    raise NoForm


def _can_split(forms: Forms, test: sp.Rel, condition: sp.Basic) -> bool:
    is_own = test == condition or test in condition.args
    return is_own and forms.context.decide(test) is None


def floor(forms: Forms, x: Quotient) -> Quotient:
    outside = forms.field.zero
    for number, term in x.terms():
        if is_whole(forms.key(term)):
            outside += term * math.floor(number)
    rest = x - outside
    if rest.rational is not None:
        return outside + math.floor(rest.rational)
    key = forms.key(rest)
    if is_whole(key):
        return x
    node = written(sp.floor, key)
    values = forms.context.ranges.of(node)
    if values.low == values.high:
        return outside + int(values.low)
    for guess in (0, 1, -1):
        if forms.context.implies(relation(key, ">=", guess) & relation(key, "<", guess + 1)):
            return outside + guess
    if forms.context.solver_shows(relation(node, "=", key)):
        return x
    if values.is_bounded and values.high - values.low <= _MOST_STEPS:
        forms.ask(relation(key, "<", int(values.low) + 1))
    for guess in (0, 1):
        if forms.context.implies(relation(key, ">=", guess - 1) & relation(key, "<", guess + 1)):
            forms.ask(relation(key, "<", guess))
    return outside + forms.field.atom(node)


def _delta(forms: Forms, node: sp.Expr) -> Quotient:
    equal = relation(node.args[0], "=", node.args[1])
    truth = forms.context.decide(equal)
    if truth is not None:
        return forms.field.number(int(truth))
    forms.ask(equal)
    return forms.atom(node.func, *map(forms.of, node.args[:2]))


def _odd_root(forms: Forms, x: Quotient, degree: Quotient) -> Quotient:
    signs = forms.signs(x)
    if {-1, 1} <= signs:
        forms.ask(relation(forms.key(x), ">="))
        return forms.atom(OddRoot, x, degree)
    return -power(forms, -x, 1 / degree) if -1 in signs else power(forms, x, 1 / degree)


def _entry(forms: Forms, node: Entry) -> Quotient:
    values, index = node.args[0], forms.key(forms.of(node.args[1]))
    if not isinstance(values, Vector) and index.is_Integer:
        return forms.of(Entry(values, index))
    if forms.context.implies(relation(index, "<")) or forms.context.implies(
        relation(index, ">=", Length(values))
    ):
        return forms.field.zero
    return forms.field.atom(written(Entry, values, index))


RULES: dict[type, Rule] = {
    sp.Abs: _absolute,
    sp.sign: _sign,
    sp.Min: lambda forms, node: _extreme(forms, sp.Min, node.args),
    sp.Max: lambda forms, node: _extreme(forms, sp.Max, node.args),
    PositivePart: lambda forms, node: _extreme(forms, sp.Max, (sp.S.Zero, *node.args)),
    sp.Piecewise: _cases,
    sp.floor: of_forms(floor),
    sp.ceiling: of_forms(lambda forms, x: -floor(forms, -x)),
    sp.Mod: of_forms(lambda forms, x, modulus: x - modulus * floor(forms, x / modulus)),
    sp.KroneckerDelta: _delta,
    OddRoot: of_forms(_odd_root),
    Entry: _entry,
}
