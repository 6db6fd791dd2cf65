"""Conditions that tie a letter to the variable of a sum, integral or derivative around it.

With y = x², the writer of dy/dx means 2x. The tree means 0, so such a claim is refused.
"""

from collections.abc import Iterator, Sequence

import sympy as sp
from sympy.core.function import AppliedUndef

from derive.model.statements import Statement, sides_of
from derive.reading.errors import ReadError
from derive.reading.inference import free_names, names_in
from derive.writing import to_text

_KINDS = {sp.Sum: "a sum", sp.Product: "a product", sp.Integral: "an integral", sp.Derivative: "a derivative"}


def refuse_ties(statements: Sequence[Statement], conditions: Sequence[sp.Basic]) -> None:
    free = free_names(statements)
    # A condition on a_k is one on every term.
    relations = [each for each in conditions if each.is_Relational and not each.has(AppliedUndef)]
    for node, variable, ends in _binders(statements):
        x, inside = variable.name, names_in(node.args[0])
        equations = [each for each in relations if isinstance(each, sp.Eq)]
        if x in free:  # x = a then says where the claim is made
            equations = [each for each in equations if each.lhs != variable]
        tied = _linked(x, equations)
        if x not in free:  # 0 ≤ k ≤ n only repeats the range
            tied |= names_in(*(each for each in relations if x in names_in(each))) - names_in(*ends)
        if names := sorted((tied & inside) - {x}):
            y = to_text(next(each for each in node.args[0].free_symbols if each.name == names[0]))
            raise ReadError(
                f"a condition ties {y} to {to_text(variable)}, but {y} is constant in {_KINDS[node.func]} "
                f"over {to_text(variable)}: write it out there, or state the condition without "
                f"{to_text(variable)}"
            )


def _binders(statements: Sequence[Statement]) -> Iterator[tuple[sp.Basic, sp.Symbol, Sequence[sp.Basic]]]:
    for side in (side for statement in statements for side in sides_of(statement).values()):
        for node in sp.preorder_traversal(side):
            if node.func in _KINDS:
                yield from ((node, variable, ends) for variable, *ends in node.args[1:])


def _linked(name: str, equations: Sequence[sp.Basic]) -> set[str]:
    reached = {name}
    for _ in equations:
        reached |= names_in(*(each for each in equations if names_in(each) & reached))
    return reached
