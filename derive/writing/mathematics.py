"""Expressions, conditions, statements and formulas as bare LaTeX."""

import math
import re

import sympy as sp

from derive.model.definitions import Defined
from derive.model.formula import Formula
from derive.model.statements import Asymptotic, Comparison, Rounding, Statement, sides_of
from derive.model.variables import exact
from derive.writing import functions, operators
from derive.writing.lines import TERM, flat
from derive.writing.printer import Printer

_WRITERS = functions.WRITERS | operators.WRITERS


def printer_for(*exprs: sp.Basic, room: float = math.inf) -> Printer:
    letters = {
        getattr(symbol, "latex", None) or symbol.name for expr in exprs for symbol in expr.atoms(sp.Symbol)
    }
    settled = () if room == math.inf else tuple(shared_settings(*exprs))
    return Printer(_WRITERS, room, upright_e="e" in letters, settled=settled)


def shared_settings(*exprs: sp.Basic) -> dict[sp.Symbol, sp.Expr]:
    """Unshown variables of definitions to which every use gives one value. A document states them once."""
    free = set().union(*(expr.free_symbols for expr in exprs))
    values: dict[sp.Symbol, set[sp.Expr]] = {}
    for use in (use for expr in exprs for use in expr.atoms(Defined)):
        for own, value in zip(use.variables[use.shown :], use.args[use.shown :], strict=True):
            values.setdefault(own, set()).add(value)
    single = {own: values[own].pop() for own in sorted(values, key=str) if len(values[own]) == 1}
    return {own: value for own, value in single.items() if own not in free and value.free_symbols <= free}


def to_latex(obj: sp.Basic | Statement) -> str:
    """An expression, a condition or a statement, on one line."""
    if isinstance(obj, Statement):
        return flat(" ".join(sides(obj)))
    expr = obj if isinstance(obj, sp.Basic) else exact(obj)
    return flat(printer_for(expr).text(expr))


def formula_latex(formula: Formula) -> str:
    return f"{formula.symbol} = {to_latex(formula.expr)}"


def sides(statement: Statement, room: float = math.inf) -> tuple[str, str, str]:
    """The left side, the relation and the right side, with the marks at which lines may break."""
    if isinstance(statement, Rounding):
        value = printer_for(statement.value, room=room).text(statement.value)
        digits, _, exponent = statement.printed.lower().partition("e")
        truncated = statement.mode == "truncated"
        decimal = digits + r"\ldots" * truncated + (rf" \times 10^{{{int(exponent)}}}" if exponent else "")
        return value, "=" if truncated else r"\approx", decimal
    printer = printer_for(*sides_of(statement).values(), room=room)
    left, right = printer.text(statement.left), printer.text(statement.right)
    if isinstance(statement, Comparison):
        return left, operators.SIGNS[statement.relation], right
    return left, r"\sim" if statement.order == "~" else "=", _with_remainder(printer, statement, right)


def _with_remainder(printer: Printer, statement: Asymptotic, right: str) -> str:
    if statement.order != "~":
        remainder = statement.order + re.sub(r"^\\left", r"\\!\\left", printer.listed(statement.scale))
        right = remainder if statement.right == 0 else f"{right}{TERM} + {remainder}"
    limit = operators.approach(printer, statement.variable, statement.point, statement.side)
    return rf"{right}{TERM} \quad ({limit})"
