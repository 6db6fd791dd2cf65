"""Named functions: a paper's abbreviations, and quantities given by a recurrence."""

from collections.abc import Callable, Sequence
from typing import Any, ClassVar

import sympy as sp

from derive.model.substitution import substitute
from derive.model.variables import exact


class Defined(sp.Function):
    """A use of a definition. Its arguments are the `shown` ones, then the other variables of its body."""

    is_real = True
    is_number = False
    symbol: ClassVar[str]
    variables: ClassVar[tuple[sp.Symbol, ...]]
    shown: ClassVar[int]
    body: ClassVar[sp.Expr]
    recursive: ClassVar[bool]

    def unfolded(self) -> sp.Expr:
        """The body at these arguments, one level deep."""
        return substitute(self.body, dict(zip(self.variables, self.args, strict=True)))

    def _eval_evalf(self, prec: int) -> None:
        # SymPy would look the name up in mpmath.
        return None


def define(
    symbol: str, arguments: Sequence[sp.Symbol], body: sp.Expr | Callable[[Any], sp.Expr]
) -> Callable[..., sp.Expr]:
    """Name an expression, as in `b = define("b", [x, n], binomial(n, x) * p**x * (1 - p)**(n - x))`.

    For a recurrence, `body` is a function that is handed the name itself:
    `define("g_{#1}", [n], lambda g: Piecewise((1, Eq(n, 0)), (rate / n * g(n - 1), True)))`.
    `symbol` is LaTeX. Arguments are printed at `#1`, `#2`, … in it, or else in brackets after it.
    The body's other variables travel with each use, and a keyword sets one: `b(0, 5, p=1 - q)`.
    """
    recursive = not isinstance(body, sp.Basic)
    build: Any = body if recursive else lambda _: body
    draft = exact(build(lambda *args, **named: sp.Function("draft", real=True)(*args, *named.values())))
    others = sorted(draft.free_symbols - set(arguments), key=lambda variable: variable.name)
    head: Any = type(symbol, (Defined,), {})

    def use(*args: Any, **named: Any) -> sp.Expr:
        if len(args) != len(arguments) or not set(named) <= {other.name for other in others}:
            raise TypeError(f"{symbol} takes {list(arguments)}, and by keyword {others}")
        return head(*map(exact, args), *(exact(named.get(other.name, other)) for other in others))

    head.symbol, head.recursive = symbol, recursive
    head.variables, head.shown = (*arguments, *others), len(arguments)
    head.body = exact(build(use))
    return use


def unfold(expr: sp.Basic) -> sp.Basic:
    """Write out every definition that is not a recurrence."""
    return expr.replace(
        lambda node: isinstance(node, Defined) and not node.recursive, lambda node: unfold(node.unfolded())
    )


def definitions_in(*exprs: sp.Basic) -> list[type[Defined]]:
    """The definitions that the expressions rest on, in order of first use."""
    found: list[type[Defined]] = []
    pending = list(exprs)
    while pending:
        for node in sp.preorder_traversal(pending.pop(0)):
            if isinstance(node, Defined) and node.func not in found:
                found.append(node.func)
                pending.append(node.body)
    return found
