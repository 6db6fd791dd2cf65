"""Arithmetic in LaTeX: sums, products, fractions and powers, with the brackets that they need.

The tree is written as it stands. Nothing here lets SymPy evaluate it.
"""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from enum import IntEnum
from typing import Any

import sympy as sp

from derive.errors import InputError
from derive.writing.lines import ENTER, FACTOR, LEAVE, TERM, flat, is_tall, width
from derive.writing.order import OPERATORS, AsWritten, factors_of, is_negative, terms_of, without_sign
from derive.writing.symbols import script

# Before a bracket these letters would be taken for functions.
_LIKE_A_FUNCTION = re.compile(
    r"(?<![A-Za-z\\])([fghFGHOoWEIJK]|\\(Gamma|Phi|Psi|Theta|Omega|phi|varphi|psi|zeta|chi)|\\mathrm\{[^{}]*\})"
    r"('|[_^](\w|\{.*\}))*"
)


_LONE_BRACKET = re.compile(r"\(\\?[\w.]+([_^](\w|\{.*\})|[!'])*\)(\^.*|!+)?")


class Binding(IntEnum):
    """How tightly a piece of LaTeX holds together. An OPERATOR, such as a sum, takes in what follows it."""

    SUM = 0
    OPERATOR = 1
    PRODUCT = 2
    FRACTION = 3
    POWER = 4
    ATOM = 5


Written = tuple[str, Binding]
Writer = Callable[["Printer", Any], Written]


@dataclass(frozen=True)
class Printer:
    """`writers` write all but arithmetic, by class. Nothing wider than `room` is made unbreakable.

    `small` is for scripts. `upright_e` is for formulas that have a variable e. The values of the
    `settled` variables of definitions are stated elsewhere.
    """

    writers: Mapping[type, Writer]
    room: float = math.inf
    small: bool = False
    upright_e: bool = False
    settled: tuple[sp.Symbol, ...] = ()

    def write(self, expr: sp.Basic) -> Written:
        for kind in type(expr).__mro__:
            if writer := _ARITHMETIC.get(kind) or self.writers.get(kind):
                return writer(self, expr)
        raise InputError(f"{type(expr).__name__} cannot be written as LaTeX")

    def text(self, expr: sp.Basic, at_least: Binding = Binding.SUM) -> str:
        """The LaTeX, in brackets if it binds less tightly than `at_least`."""
        latex, binding = self.write(expr)
        return latex if binding >= at_least else self.fence(latex)

    def whole(self, expr: sp.Basic, at_least: Binding = Binding.SUM) -> str:
        """The LaTeX for a place where no line can break."""
        return flat(replace(self, room=math.inf).text(expr, at_least))

    def in_script(self, expr: sp.Basic) -> str:
        return replace(self, small=True).whole(expr)

    def fits(self, latex: str) -> bool:
        return self.room == math.inf or width(latex) <= 0.8 * self.room

    def fence(self, latex: str, opening: str = "(", closing: str = ")") -> str:
        opening += " " * opening[-1].isalpha()
        if not self.fits(latex):
            size = r"\bigg" if is_tall(latex) else r"\big"
            return f"{size}l{opening}{ENTER}{latex}{LEAVE}{size}r{closing}"
        if is_tall(latex) or (opening == "|" and "|" in latex):
            return rf"\left{opening}{flat(latex)}\right{closing}"
        if "(" in latex and opening == "(" and not self.small:
            return rf"\bigl({flat(latex)}\bigr)"
        return opening + flat(latex) + closing

    def listed(self, *exprs: sp.Basic) -> str:
        return self.fence(", ".join(map(self.text, exprs)))


def digits(number: int) -> str:
    """`str` refuses very long integers."""
    return str(Decimal(number))


def _rational(printer: Printer, number: sp.Rational) -> Written:
    if number < 0:
        return "-" + _rational(printer, -number)[0], Binding.SUM
    if number.q == 1:
        return digits(number.p), Binding.ATOM
    if (decimal := as_decimal(number)) is not None:
        return decimal, Binding.ATOM
    top, bottom = digits(number.p), digits(number.q)
    return (
        (f"{top}/{bottom}", Binding.PRODUCT)
        if printer.small
        else (rf"\frac{{{top}}}{{{bottom}}}", Binding.FRACTION)
    )


def as_decimal(number: sp.Rational) -> str | None:
    """Such as 1.05, which no one writes as 21/20."""
    if number.q % 5 or number.q < 20 or (number.p == 1 and number.q in (25, 40, 50, 80)):
        return None
    places = next((places for places in range(1, 40) if 10**places % number.q == 0), None)
    if places is None:
        return None
    text = digits(number.p * 10**places // number.q).rjust(places + 1, "0")
    return f"{text[:-places]}.{text[-places:]}"


def _sum(printer: Printer, expr: sp.Add) -> Written:
    terms = terms_of(expr)
    text = ""
    for index, term in enumerate(terms):
        negative = is_negative(term)
        latex, binding = printer.write(without_sign(term) if negative else term)
        if binding == Binding.SUM or (
            binding == Binding.OPERATOR and _would_capture(term, terms[index + 1 :])
        ):
            latex = printer.fence(latex)
        sign = "-" if negative else "+"
        text += f"{TERM}{sign if printer.small else f' {sign} '}{latex}" if index else "-" * negative + latex
    return text, Binding.SUM


def _would_capture(term: sp.Expr, later: list[sp.Expr]) -> bool:
    """Whether later terms use a name that an operator in this term binds."""
    bound = {symbol.name for symbol in term.atoms(sp.Symbol)} - {symbol.name for symbol in term.free_symbols}
    bound |= {node.limits[0][0].name for node in term.atoms(sp.Sum, sp.Product)}
    bound |= {node.args[1].name for node in term.atoms(sp.Limit)}
    return any(symbol.name in bound for other in later for symbol in other.free_symbols)


def _product(printer: Printer, expr: sp.Expr) -> Written:
    if is_negative(expr):
        return "-" + printer.text(without_sign(expr), Binding.OPERATOR), Binding.SUM
    authored = expr.is_Mul and isinstance(expr.args, AsWritten)
    above, below = (_as_authored if authored else _above_and_below)(
        factors_of(expr) if expr.is_Mul else [expr]
    )
    if not below:
        return _factors(printer, above)
    for split in (len(above) if authored else _on_top(printer, above, below), 0):
        top, bottom = (_factors(replace(printer, room=math.inf), part) for part in (above[:split], below))
        fraction = _fraction(printer, top, bottom)
        if printer.fits(fraction[0]):
            return _factors(printer, above[split:], fraction) if above[split:] else fraction
    latex, _ = _factors(printer, below)
    inverse = printer.fence(latex) + "^{-1}"
    return _factors(printer, above, (inverse, Binding.POWER)) if above else (inverse, Binding.POWER)


def _as_authored(factors: list[sp.Expr]) -> tuple[list[sp.Expr], list[sp.Expr]]:
    *rest, last = factors
    divides = last.is_Pow and last.exp == -1 and not _is_plain_power(last)
    return (rest, [last.base]) if divides else (factors, [])


def _on_top(printer: Printer, above: list[sp.Expr], below: list[sp.Expr]) -> int:
    """How many factors go on top of the fraction. Tall ones follow it, and so do long ones after ½."""
    count = next(
        (index for index, factor in enumerate(above) if _stands_apart(printer, factor, below)), len(above)
    )
    if count and all(factor.is_Integer for factor in below) and width(_factors(printer, above)[0]) > 8:
        return int(above[0].is_Integer)
    return count


def _above_and_below(factors: list[sp.Expr]) -> tuple[list[sp.Expr], list[sp.Expr]]:
    above, below = [], []
    for index, factor in enumerate(factors):
        if factor.is_Pow and factor.exp.is_Rational and factor.exp < 0 and not _is_plain_power(factor):
            below.append(
                factor.base if factor.exp == -1 else sp.Pow(factor.base, -factor.exp, evaluate=False)
            )
        elif index == 0 and factor.is_Rational and factor.q > 1 and (factor.p == 1 or not as_decimal(factor)):
            above += [sp.Integer(factor.p)] if factor.p != 1 else []
            below.append(sp.Integer(factor.q))
        else:
            above.append(factor)
    return above, below


def _is_plain_power(power: sp.Pow) -> bool:
    """10^{-3} and x^{-1/3} read better as they are than as fractions, and an author's power stays one."""
    return isinstance(power.args, AsWritten) or bool(
        (power.base.is_Number and power.exp != -1 and power.exp.is_Integer) or power.exp.q > 2
    )


def _stands_apart(printer: Printer, factor: sp.Expr, below: list[sp.Expr]) -> bool:
    """Whether a factor belongs after the fraction, and not on top of it."""
    if isinstance(factor, sp.binomial) and any(isinstance(other, sp.binomial) for other in below):
        return False
    if isinstance(factor, sp.exp) and not printer.small and not any(other.has(sp.exp) for other in below):
        return factor.args[0].has(sp.Add) or factor.has(*OPERATORS) or is_tall(printer.whole(factor))
    return factor.has(*OPERATORS) or (not printer.small and is_tall(printer.whole(factor)))


def _fraction(printer: Printer, top: Written, bottom: Written) -> Written:
    if printer.small and Binding.OPERATOR not in (top[1], bottom[1]) and "/" not in top[0]:
        over = top[0] if top[1] > Binding.SUM else printer.fence(top[0])
        under = bottom[0] if bottom[1] >= Binding.POWER else printer.fence(bottom[0])
        return flat(f"{over}/{under}"), Binding.PRODUCT
    return flat(rf"\frac{{{top[0]}}}{{{bottom[0]}}}"), Binding.FRACTION


def _factors(printer: Printer, factors: list[sp.Expr], first: Written | None = None) -> Written:
    written = [*([first] if first else []), *map(printer.write, factors)]
    if len(written) < 2:
        return written[0] if written else ("1", Binding.ATOM)
    text, previous = "", ""
    for index, (latex, binding) in enumerate(written):
        last = index == len(written) - 1
        slashed = binding == Binding.PRODUCT and printer.small and "/" in latex
        if binding == Binding.SUM or (binding == Binding.OPERATOR and not last) or slashed:
            latex = printer.fence(latex)
        elif not last and not re.match(r"\\(sin|cos|tan|log|operatorname)", written[index + 1][0]):
            latex = closed(latex)
        text += FACTOR + _gap(previous, latex) + latex if index else latex
        previous = latex
    if printer.room < math.inf and width(text) < 0.4 * printer.room:
        text = flat(text)
    return text, Binding.OPERATOR if written[-1][1] == Binding.OPERATOR else Binding.PRODUCT


def closed(latex: str) -> str:
    """With brackets round the argument of a final sin x, so that nothing after it can join the argument."""
    word = r"\\(?:(?:arc)?(?:sin|cos|tan|cot|sec|csc)h?|log)(?:\^\w|\^\{\w+\})?"
    return re.sub(rf"({word}) ([\w\\]+(?:_\{{\w+\}})?)$", r"\1(\2)", latex)


def _gap(left: str, right: str) -> str:
    left = re.split(f"[{FACTOR}]", left)[-1].removeprefix(r" \cdot ").removeprefix(r"\,").strip()
    bracket = re.match(r"(\\left|\\bigg?l)?[([]", right)
    if right[0].isdigit() or (left[-1].isdigit() and left.isdigit() and re.match(r"\\frac\{\d", right)):
        return r" \cdot "
    if bracket and (_LIKE_A_FUNCTION.fullmatch(left) or _LONE_BRACKET.fullmatch(right)):
        return r" \cdot "
    if left in ("d", "1") or (left[-1] == "|" and right[0] == "|"):
        return r" \cdot "
    if left[-1] == "!" or (left[-1] == ")" and (right[0].isalpha() or right.startswith(r"\Gamma"))):
        return r"\,"
    return "" if bracket and left[-1] in ")}" else " "


def _power(printer: Printer, expr: sp.Pow) -> Written:
    base, exponent = expr.args
    if exponent.is_Rational and exponent < 0 and not _is_plain_power(expr):
        return _product(printer, expr)
    if exponent == sp.S.Half and printer.fits(radicand := printer.whole(base)):
        return rf"\sqrt{{{radicand}}}", Binding.POWER
    latex, binding = printer.write(base)
    above = script("^", printer.in_script(exponent))
    trigonometric = re.match(r"\\(sin|cos|tan|cot|sec|csc)h?(?![A-Za-z^])", latex)
    if trigonometric and base.is_Function and exponent.is_Integer and exponent > 1:
        return trigonometric[0] + above + latex[trigonometric.end() :], binding
    return (latex if binding == Binding.ATOM else printer.fence(latex)) + above, Binding.POWER


_ARITHMETIC: dict[type, Writer] = {sp.Rational: _rational, sp.Add: _sum, sp.Mul: _product, sp.Pow: _power}
