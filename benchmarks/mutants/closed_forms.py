"""Mutants of a formula's expression and of the definitions that it rests on."""

from collections.abc import Iterator
from dataclasses import replace

import sympy as sp

from derive import Formula
from derive.model.definitions import Defined, definitions_in
from derive.model.variables import Entry


def mutants(formula: Formula) -> Iterator[tuple[str, Formula]]:
    for change, expr in _changed(formula.expr):
        yield change, replace(formula, expr=expr)
    for definition in definitions_in(formula.expr):
        for change, body in _changed(definition.body):
            yield (
                f"in {definition.symbol}: {change}",
                replace(formula, expr=_redefined(formula.expr, definition, body)),
            )


def _changed(expr: sp.Basic) -> Iterator[tuple[str, sp.Basic]]:
    """Every expression that differs from `expr` at one node."""
    yield from _changed_at_top(expr)
    for position, arg in enumerate(expr.args):
        for change, new in _changed(arg):
            try:
                mutant = expr.func(*expr.args[:position], new, *expr.args[position + 1 :])
            except (TypeError, ValueError):  # SymPy refuses it, so it is no formula
                continue
            if mutant != expr:
                yield change, mutant


def _changed_at_top(node: sp.Basic) -> Iterator[tuple[str, sp.Basic]]:
    if node.is_Rational:
        yield f"constant {node} + 1", node + 1
    elif node.is_Add:
        for term in node.args:
            yield f"sign of {str(term)[:40]}", sp.Add(*(-arg if arg is term else arg for arg in node.args))
    elif isinstance(node, sp.Sum | sp.Product | sp.Integral):
        index, low, high = node.limits[-1]
        for ends in ((low + 1, high), (low, high - 1)):
            if ends != (low, high):
                yield (
                    f"limits of {index} to {ends}",
                    node.func(node.function, *node.limits[:-1], (index, *ends)),
                )
    elif isinstance(node, Entry | sp.binomial):
        yield f"index of {node} + 1", node.func(node.args[0], node.args[1] + 1)
    elif isinstance(node, sp.Rel) and node.rel_op not in ("==", "!="):
        yield f"condition {node} reversed", node.negated


def _redefined(expr: sp.Expr, target: type[Defined], body: sp.Expr) -> sp.Expr:
    """Fresh classes for all the definitions, since compiled code is cached by class."""
    fields = ("symbol", "variables", "shown", "recursive")
    copies = {
        old: type(old.__name__, (Defined,), {field: getattr(old, field) for field in fields})
        for old in definitions_in(expr)
    }

    def rebuilt(part: sp.Expr) -> sp.Expr:
        return part.replace(lambda node: node.func in copies, lambda node: copies[node.func](*node.args))

    for old, new in copies.items():
        new.body = rebuilt(body if old is target else old.body)
    return rebuilt(expr)
