"""Stands a definite function in for each unknown one, so that a statement about it can be evaluated."""

import re

import sympy as sp
from sympy.core.function import AppliedUndef

from derive.model.statements import Statement, map_sides, sides_of


def with_examples(statement: Statement, signed: bool = False) -> tuple[Statement, dict[str, str]]:
    """The statement, and what was put for each function.

    The examples are smooth and unrelated. They are positive, or if `signed` they change sign near 0.
    """
    uses = [use for side in sides_of(statement).values() for use in side.atoms(AppliedUndef)]
    kinds = sorted({(use.func.__name__, len(use.args)) for use in uses})
    if not kinds:
        return statement, {}

    def example(name: str, args: tuple[sp.Expr, ...]) -> sp.Expr:
        number = kinds.index((name, len(args)))
        mixed = sum((position + 1) ** 2 * arg for position, arg in enumerate(args))
        if signed:
            return (2 * mixed + 2 * number - 1) * (2 * mixed - 5) * (2 * mixed - number - 9) / 8
        return ((mixed + number) ** 2 + number + 2) / (2 * number + 3) + (
            sp.Mul(*args) ** 2 if args[1:] else 0
        )

    def replaced(side: sp.Expr) -> sp.Expr:
        return side.replace(
            lambda node: isinstance(node, AppliedUndef), lambda node: example(node.func.__name__, node.args)
        )

    shown = {}
    for name, count in kinds:
        args = tuple(sp.Symbol("t" if count == 1 else f"t{position + 1}") for position in range(count))
        call = re.sub(r"#(\d)", "t" if count == 1 else r"t\1", name)
        call += f"({', '.join(map(str, args))})" if call == name else ""
        shown[call] = str(example(name, args)).replace("**", "^")
    return map_sides(statement, replaced), shown
