"""Integrals, derivatives, limits and roots."""

import sympy as sp
from flint import ctx, fmpq
from sympy.core.numbers import Infinity, NegativeInfinity

from derive.evaluation.expansions.jets import Jet, is_real, jets_in, taylor, termwise
from derive.evaluation.methods.derivatives import differentiate
from derive.evaluation.methods.integrals import integrate
from derive.evaluation.methods.limits import estimate_limit
from derive.evaluation.methods.roots import sign_change
from derive.evaluation.nodes.sums import jets_of
from derive.evaluation.numbers import Number, is_zero, reciprocal, sign, tidy, union, whole
from derive.evaluation.scope import RUN, Code, Frame, Function, Run, Scope, slot
from derive.evaluation.trees import contains, infinity, is_costly, peel
from derive.evaluation.value import Unevaluable
from derive.model.functions import OddRoot, PositivePart, Root

_KINKED = (
    *(sp.Abs, sp.sign, sp.floor, sp.ceiling, sp.frac, sp.Mod, sp.Min, sp.Max),
    *(sp.Piecewise, PositivePart, OddRoot),
)
_ENDLESS = (sp.Integral, Infinity, NegativeInfinity)


def _end(node: sp.Expr, scope: Scope) -> Code:
    """Code for a limit, which gives None for an infinite one."""
    if infinity(node):
        return lambda frame: None
    code, extra = scope.compile(node), 0 if is_costly(node) else 3

    def checked(frame: Frame) -> Number:
        # A singular end such as π/2 can be approached only as closely as it is known.
        with ctx.extraprec(extra * min(ctx.prec, 1000)):
            value = code(frame)
        if not is_real(value):
            raise Unevaluable("one integral, infinite sum, limit or root inside another cannot be certified")
        return value

    return checked


def _base(x: Number) -> Number:
    while type(x) is Jet:
        x = x.coefficients[0]
    return x


def integral(node: sp.Integral, scope: Scope) -> Code:
    body, variable, low, high = peel(node)
    if infinity(low) and infinity(low) == infinity(high):
        raise Unevaluable("an integral runs from an infinity to itself")
    direction = -1 if infinity(low) > 0 or infinity(high) < 0 else 1
    first, last = (_end(end, scope) for end in (low, high)[::direction])
    function, jets, kinks = scope.function(body, variable), jets_of(body, variable), contains(body, _KINKED)

    def code(frame: Frame) -> Number:
        a, b, run = first(frame), last(frame), frame[RUN]
        value = _between(function(frame), _base(a), _base(b), jets(frame), kinks, run)
        for side, end in ((-1, a), (1, b)):
            if type(end) is Jet:
                value += side * _sliver(function(frame), end)
        return tidy(direction * value)

    return code


def _between(f: Function, a: Number, b: Number, jets: list[Jet], kinks: bool, run: Run) -> Number:
    if a is not None and b is not None:
        if a is b or is_zero(b - a):
            return 0
        if sign(b - a) == -1:
            return -_between(f, b, a, jets, kinks, run)
    if not jets:
        return integrate(f, a, b, run, kinks=kinks)
    with run.rigorously():
        return termwise(lambda part: integrate(part, a, b, run, kinks=kinks, moving=True), f, jets)


def _sliver(f: Function, end: Jet) -> Number:
    """The integral from the base of a moving limit to the limit, from the integrand's Taylor series."""
    step = _without_base(end)
    order = sum(len(jet.coefficients) - 1 for jet in jets_in([end]))
    value: Number = 0
    for j, c in reversed(list(enumerate(taylor(f, _base(end), order - 1), 1))):
        value = (value + c * fmpq(1, j)) * step
    return value


def derivative(node: sp.Derivative, scope: Scope) -> Code:
    *inner, (variable, times) = node.variable_count
    if not variable.is_Symbol:
        raise Unevaluable("a derivative is not with respect to a variable")
    body = sp.Expr.__new__(sp.Derivative, node.expr, *inner) if inner else node.expr
    function, count, key = scope.function(body, variable), scope.compile(times), slot(variable)
    infinite = contains(body, _ENDLESS)

    def code(frame: Frame) -> Number:
        order = whole(count(frame))
        if order is None or order < 0:
            raise Unevaluable("the order of a derivative is not 0, 1, 2, …")
        return differentiate(function(frame), frame[key], order, infinite, frame[RUN])

    return code


def substitution(node: sp.Subs, scope: Scope) -> Code:
    inner, loop = scope.inside(node.variables)
    body = inner.compile(node.expr)
    bindings = [
        (slot(variable), scope.compile(at)) for variable, at in zip(node.variables, node.point, strict=True)
    ]
    return lambda frame: body({**loop.enter(frame), **{key: code(frame) for key, code in bindings}})


def limit(node: sp.Limit, scope: Scope) -> Code:
    body, variable, to, direction = node.args
    function, jets, target = scope.function(body, variable), jets_of(body, variable), _end(to, scope)
    sides = [infinity(to)] if infinity(to) else [{"+": 1, "-": -1}[mark] for mark in str(direction)]
    is_whole = bool(variable.is_integer)

    def code(frame: Frame) -> Number:
        f, point, run = function(frame), target(frame), frame[RUN]
        if jets(frame) or type(point) is Jet or not run.may_estimate or (is_whole and point is not None):
            raise Unevaluable("a limit cannot be certified by evaluation")
        first, *other = (
            estimate_limit(_toward(f, point, side), is_whole, is_costly(body), run) for side in sides
        )
        if other and sign(first - other[0]):
            raise Unevaluable("the limits from the two sides seem to differ")
        return union(first, other[0]) if other else first

    return code


def _toward(f: Function, point: Number | None, side: int) -> Function:
    return lambda t: f(side * t if point is None else point + side * reciprocal(t))


def root(node: Root, scope: Scope) -> Code:
    body, variable, low, high = node.args
    function, jets = scope.function(body, variable), jets_of(body, variable)
    first, last = _end(low, scope), _end(high, scope)

    def code(frame: Frame) -> Number:
        f, moving = function(frame), jets(frame)
        x = sign_change(lambda x: _base(f(x)), _base(first(frame)), _base(last(frame)), frame[RUN])
        return _implicit(f, x, moving) if moving else x

    return code


def _implicit(f: Function, x: Number, jets: list[Jet]) -> Number:
    """The root as a jet. Each step of Newton's method with the slope held fixed settles one more order."""
    scaling = reciprocal(_base(taylor(f, x, 1)[1]))
    for _ in range(sum(len(jet.coefficients) - 1 for jet in jets)):
        x = x - _without_base(f(x)) * scaling
    return x


def _without_base(x: Number) -> Number:
    return x.like([_without_base(x.coefficients[0]), *x.coefficients[1:]]) if type(x) is Jet else 0
