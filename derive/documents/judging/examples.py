"""Definite functions to stand in for unknown ones. They suit sequences, weights and densities alike."""

import sympy as sp
from sympy.core.function import AppliedUndef

from derive.documents.judging.trees import nodes_in
from derive.model.statements import Comparison
from derive.proving.trees import INFINITIES, RANGED, rebuilt, written
from derive.writing import to_text


def with_examples(statement: Comparison) -> tuple[Comparison, dict[str, str]]:
    """The statement, and what was put for each function. No two examples are related."""
    nodes = list(nodes_in(*statement.expressions))
    kinds = sorted({(node.func.__name__, len(node.args)) for node in nodes if isinstance(node, AppliedUndef)})
    if not kinds:
        return statement, {}
    ranges = [node for node in nodes if isinstance(node, RANGED)]
    counting = _names([node.limits[0] for node in ranges if not isinstance(node, sp.Integral)])
    decaying = _names([node for node in ranges if node.limits[0].has(*INFINITIES)])

    def example(name: str, args: list[sp.Expr]) -> sp.Expr:
        number = kinds.index((name, len(args)))
        if name in counting:
            return 2 + written(sp.Mod, sp.Add(number, *args), sp.Integer(2))
        shifted = [arg - sp.Rational(3 * number + 5 * place + 2, 7) for place, arg in enumerate(args)]
        size = (sp.Add(*(arg**2 for arg in shifted)) + (sp.Add(*shifted) ** 2 if args[1:] else 0)) / (
            number + 2
        )
        return sp.exp(-size) / 2 if name in decaying else 1 / (2 + size)

    def changed(expr: sp.Basic) -> sp.Basic:
        args = [changed(arg) for arg in expr.args]
        if isinstance(expr, AppliedUndef):
            return example(expr.func.__name__, args)
        return rebuilt(expr, args) if args else expr

    shown = {}
    for name, count in kinds:
        slots = [sp.Symbol("t" if count == 1 else f"t{place + 1}") for place in range(count)]
        shown[to_text(sp.Function(name)(*slots))] = to_text(example(name, slots))
    return Comparison(changed(statement.left), statement.relation, changed(statement.right)), shown


def _names(exprs: list[sp.Basic]) -> set[str]:
    return {use.func.__name__ for expr in exprs for use in expr.atoms(AppliedUndef)}
