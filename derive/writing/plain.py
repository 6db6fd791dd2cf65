"""Conditions and expressions as plain text, for messages."""

from typing import Any

import sympy as sp
from sympy.core.relational import Relational
from sympy.printing.precedence import PRECEDENCE
from sympy.printing.str import StrPrinter

from derive.model.definitions import Defined
from derive.writing.order import is_negative, terms_of, without_sign
from derive.writing.printer import digits

_OPERAND = PRECEDENCE["Add"]


def to_text(condition: sp.Basic) -> str:
    """Such as "0 < p" or "n - 1"."""
    return _Plain({"order": "none"}).doprint(condition).replace("**", "^")


class _Plain(StrPrinter):
    def _print_Integer(self, number: sp.Integer) -> str:
        return digits(number.p)

    def _print_Rational(self, number: sp.Rational) -> str:
        return f"{digits(number.p)}/{digits(number.q)}"

    def _print_Add(self, expr: sp.Add, order: Any = None) -> str:
        text = ""
        for term in terms_of(expr):
            sign = "-" if is_negative(term) else "+"
            size = self.parenthesize(without_sign(term) if sign == "-" else term, _OPERAND)
            text += f" {sign} {size}" if text else sign.strip("+") + size
        return text

    def _print_Relational(self, condition: Relational) -> str:
        left, sign, right = condition.lhs, condition.rel_op, condition.rhs
        if sign in ("==", "!=") and isinstance(right, sp.floor) and right.args[0] == left:
            return f"{self._print(left)} is {'a' if sign == '==' else 'not a'} whole number"
        return f"{self._print(left)} {sign.replace('==', '=')} {self._print(right)}"

    def _print_Contains(self, condition: sp.Contains) -> str:
        member, numbers = condition.args
        kind = "a whole number" if numbers == sp.S.Integers else f"in {self._print(numbers)}"
        return f"{self._print(member)} is {kind}"

    def _print_And(self, condition: sp.And) -> str:
        parts = (f"({self._print(p)})" if isinstance(p, sp.Or) else self._print(p) for p in condition._args)
        return " and ".join(parts)

    def _print_Or(self, condition: sp.Or) -> str:
        return " or ".join(map(self._print, condition._args))

    def _print_Not(self, condition: sp.Not) -> str:
        return f"not ({self._print(condition.args[0])})"

    def _print_Abs(self, expr: sp.Abs) -> str:
        return f"|{self._print(expr.args[0])}|"

    def _print_LatticeOp(self, expr: sp.Min | sp.Max) -> str:
        return f"{type(expr).__name__.lower()}({self.stringify(expr.args, ', ')})"

    def _print_Entry(self, expr: sp.Function) -> str:
        return f"{self._print(expr.args[0])}[{self._print(expr.args[1])}]"

    def _print_Length(self, expr: sp.Function) -> str:
        return f"len({self._print(expr.args[0])})"

    def _print_Infinity(self, _: sp.Expr) -> str:
        return "infinity"

    def _print_NegativeInfinity(self, _: sp.Expr) -> str:
        return "-infinity"

    def _print_Exp1(self, _: sp.Expr) -> str:
        return "e"

    def _print_Function(self, expr: sp.Function) -> str:
        if isinstance(expr, Defined) and not expr.recursive:
            return f"({self._print(expr.unfolded())})"
        name = type(expr).__name__
        if "#" not in name:
            return super()._print_Function(expr)
        for number, argument in enumerate(expr.args, start=1):
            name = name.replace(f"#{number}", self._print(argument))
        return name
