"""Powers, factorials, positive parts and the like, which follow what they act on."""

from collections.abc import Sequence
from dataclasses import replace

import sympy as sp

from derive.model.functions import PositivePart
from derive.reading.errors import ReadError
from derive.reading.meaning import nodes
from derive.reading.meaning.scope import Scope
from derive.reading.syntax.layout import Script, lone


def with_scripts(expr: sp.Expr, scripts: Sequence[Script], scope: Scope) -> sp.Expr:
    pending = list(scripts)
    if [script.mark for script in pending[:2]] == ["^", "_"]:
        pending[:2] = pending[1::-1]
    while pending:
        script = pending.pop(0)
        if script.mark == "!" and pending and pending[0].mark == "!":
            pending.pop(0)
            if pending and pending[0].mark == "!":
                raise ReadError("a triple factorial is not read", script.position)
            scope.count(expr)
            expr = nodes.call(sp.factorial2, expr)
        else:
            expr = _with_script(expr, script, scope)
    return expr


def _with_script(expr: sp.Expr, script: Script, scope: Scope) -> sp.Expr:
    only = lone(script.body)
    sign = only.text if only is not None else ""
    if script.mark == "!":
        return nodes.call(sp.factorial, expr)
    if script.mark == r"\%":
        return expr / 100 if expr.is_Rational else nodes.divide(expr, sp.Integer(100))
    if script.mark == "'":
        return _primed(expr, script)
    if sign == "+":
        return nodes.call(PositivePart, expr)
    if sign == "-":
        raise ReadError(r"write x^{-1} for a power, and (-x)_+ for a negative part", script.position)
    if script.mark == "_":
        remedy = r"write x^{\overline{n}} for the rising factorial, or x^{\underline{n}} for the falling one"
        rising = scope.choices.prefer(True, ("pochhammer",), script.position, remedy)
        return nodes.call(sp.rf if rising else sp.ff, expr, scope.value(script.body))
    if only is not None and sign in (r"\bar", r"\underline") and not only.scripts:
        factorial = sp.rf if sign == r"\bar" else sp.ff
        if not scope.notation.opaque:
            return nodes.call(factorial, expr, scope.value(only.parts[0]))
    if sign == r"\mathrm{T}":
        raise ReadError("a transpose is not read: only scalars are", script.position)
    return nodes.power(expr, replace(scope, in_exponent=True).value(script.body))


def _primed(expr: sp.Expr, script: Script) -> sp.Expr:
    if len(expr.free_symbols) != 1:
        raise ReadError(r"the variable of this derivative is not clear; write \frac{d}{dx}", script.position)
    return nodes.derivative(expr, (*expr.free_symbols, sp.S.One))
