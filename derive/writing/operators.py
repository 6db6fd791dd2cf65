"""Sums, integrals, limits, derivatives, cases and conditions in LaTeX."""

import math
from dataclasses import replace

import sympy as sp
from sympy.core.function import AppliedUndef
from sympy.core.relational import Relational

from derive.model.functions import Root
from derive.writing.functions import filled, unknown_template
from derive.writing.lines import TERM, flat, is_tall, stacked, width
from derive.writing.printer import Binding, Printer, Writer, Written, closed
from derive.writing.symbols import COUNTERS, script

SIGNS = {"=": "=", "==": "=", "!=": r"\ne", "<": "<", "<=": r"\le", ">": ">", ">=": r"\ge"}


def _series(printer: Printer, node: sp.Sum | sp.Product) -> Written:
    sign = r"\sum" if isinstance(node, sp.Sum) else r"\prod"
    heads = [
        f"{sign}_{{{printer.in_script(index)}={printer.in_script(low)}}}^{{{printer.in_script(high)}}}"
        for index, low, high in reversed(node.limits)
    ]
    body, binding = printer.write(node.function)
    if binding == Binding.OPERATOR and _binds_again(node.function, node.limits[0][0]):
        binding = Binding.SUM
    loose = (
        isinstance(node, sp.Product)
        and binding < Binding.FRACTION
        and not isinstance(node.function, sp.Product)
    )
    return " ".join(
        [*heads, printer.fence(body) if binding == Binding.SUM or loose else body]
    ), Binding.OPERATOR


def _binds_again(body: sp.Expr, variable: sp.Symbol) -> bool:
    """A second operator with the same variable would be taken to end the first."""
    return variable in {node.args[1] for node in body.atoms(sp.Limit)} | {
        limits[0] for node in body.atoms(sp.Sum, sp.Product, sp.Integral) for limits in node.limits
    }


def _integral(printer: Printer, node: sp.Integral) -> Written:
    latex = "" if node.function == 1 else closed(printer.text(node.function, Binding.OPERATOR))
    d = r"\mathrm{d}" if any(printer.whole(symbol) == "d" for symbol in node.atoms(sp.Symbol)) else "d"
    for variable, *ends in node.limits:
        limits = "".join(script(mark, printer.in_script(end)) for mark, end in zip("_^", ends, strict=False))
        latex = rf"\int{limits} {latex} \, {d}{printer.whole(variable)}"
    return latex, Binding.OPERATOR


def approach(printer: Printer, variable: sp.Symbol, point: sp.Expr, side: str) -> str:
    """Such as x → 0⁺. It says what the variable runs through where its name would mislead."""
    name = printer.whole(variable)
    if point not in (sp.oo, -sp.oo):
        target = printer.whole(point) if side == "+-" else f"{printer.whole(point, Binding.ATOM)}^{side}"
        return rf"{name} \to {target}"
    numbers = rf",\, {name} \in \mathbb{{{'Z' if variable.is_integer else 'R'}}}"
    return rf"{name} \to {printer.whole(point)}" + (
        "" if bool(variable.is_integer) == (name in COUNTERS) else numbers
    )


def _limit(printer: Printer, node: sp.Limit) -> Written:
    body, variable, point, side = node.args
    below = approach(replace(printer, small=True), variable, point, str(side))
    least = Binding.PRODUCT if _binds_again(body, variable) else Binding.OPERATOR
    return rf"\lim_{{{below}}} {printer.text(body, least)}", Binding.OPERATOR


def _primed(printer: Printer, node: sp.Derivative, point: sp.Expr | None = None) -> str | None:
    """f′(x), for an unknown function that is differentiated in its only bracketed argument."""
    function, (variable, times), *others = node.args
    if others or not isinstance(function, AppliedUndef) or function.args[-1] != variable:
        return None
    head, bracket, slots = unknown_template(function).partition("(")
    if slots.count("#") > 1 or "^" in head or (not bracket and (len(function.args) > 1 or "#" in head)):
        return None
    marks = {1: "'", 2: "''", 3: "'''"}.get(times, f"^{{({printer.in_script(times)})}}")
    return filled(
        printer, head + marks + bracket + slots, (*function.args[:-1], variable if point is None else point)
    )


def _derivative(printer: Printer, node: sp.Derivative) -> Written:
    if (primed := _primed(printer, node)) is not None:
        return primed, Binding.ATOM
    body, *orders = node.args
    d = "d" if len(orders) == 1 and printer.whole(orders[0][0]) != "d" else r"\partial "
    counts = [times for _, times in reversed(orders)]
    total = sum(counts) if all(times.is_Integer for times in counts) else sp.Add._from_args(counts)

    def power(times: sp.Expr) -> str:
        return "" if times == 1 else script("^", printer.in_script(times))

    below = r"\,".join(d + printer.whole(variable) + power(times) for variable, times in reversed(orders))
    latex, binding = printer.write(body)
    if binding < Binding.POWER or flat(latex).startswith(("(", r"\left(", r"\bigl(", r"\biggl(")):
        latex = printer.fence(latex, "[", "]")
    return rf"\frac{{{d.strip()}{power(total)}}}{{{below}}} {latex}", Binding.OPERATOR


def _at_point(printer: Printer, node: sp.Subs) -> Written:
    body, variables, points = node.args
    differentiated = isinstance(body, sp.Derivative) and tuple(variables) == (body.args[1][0],)
    if differentiated and (primed := _primed(printer, body, points[0])) is not None:
        return primed, Binding.ATOM
    latex = printer.text(body)
    for variable, point in zip(variables, points, strict=True):
        latex = printer.fence(latex, "[", "]") + f"_{{{printer.whole(variable)}={printer.in_script(point)}}}"
    return latex, Binding.POWER


def _root(printer: Printer, node: Root) -> Written:
    function, variable, low, high = node.args
    between = f"{printer.in_script(low)} < {printer.whole(variable)} < {printer.in_script(high)}"
    return rf"\operatorname{{root}}_{{{between}}}" + printer.fence(
        printer.text(function), "[", "]"
    ), Binding.POWER


def _cases(printer: Printer, node: sp.Piecewise) -> Written:
    if [value for value, _ in node.args] == [1, 0] and node.args[1][1] is sp.true:
        return r"\mathbf{1}" + printer.fence(printer.whole(node.args[0][1]), r"\{", r"\}"), Binding.ATOM
    conditions = [
        r"\text{otherwise}"
        if when is sp.true
        else stacked(r"\text{if } " + printer.text(when), 0.45 * printer.room)
        for _, when in node.args
    ]
    inner = replace(printer, room=max(printer.room - max(map(width, conditions)) - 5, 8), small=False)
    values = [stacked(inner.text(value), inner.room) for value, _ in node.args]
    # latex2mathml, which is given unbroken formulas, takes neither the gap nor the style.
    tall = printer.room < math.inf and any(map(is_tall, values))
    style = r"\displaystyle " if tall else ""
    rows = [f"{style}{value} & {when}" for value, when in zip(values, conditions, strict=True)]
    return r"\begin{cases} " + (r" \\ \noalign{\medskip} " if tall else r" \\ ").join(
        rows
    ) + r" \end{cases}", Binding.OPERATOR


def _relation(printer: Printer, node: Relational) -> Written:
    return f"{printer.text(node.lhs)}{TERM} {SIGNS[node.rel_op]} {printer.text(node.rhs)}", Binding.PRODUCT


def chains(conditions: tuple[sp.Basic, ...]) -> list[list[sp.Basic]]:
    """The conditions in groups, so that 0 < p and p < 1 can be written as 0 < p < 1."""
    groups: list[list[sp.Basic]] = []
    for condition in conditions:
        for group in groups if isinstance(condition, sp.Lt | sp.Le | sp.Gt | sp.Ge) else ():
            if not isinstance(group[0], sp.Lt | sp.Le | sp.Gt | sp.Ge):
                continue
            if group[-1].gts == condition.lts and not condition.lts.is_Number:
                group.append(condition)
                break
            if group[0].lts == condition.gts and not condition.gts.is_Number:
                group.insert(0, condition)
                break
        else:
            groups.append([condition])
    return groups


def chain(printer: Printer, group: list[sp.Basic]) -> str:
    if len(group) == 1 and isinstance(group[0], sp.Lt | sp.Le) and group[0].lhs.is_Number:
        number, other = group[0].args
        sign = SIGNS[group[0].rel_op.replace("<", ">")]
        return f"{printer.text(other)}{TERM} {sign} {printer.text(number)}"
    if len(group) == 1:
        return printer.text(group[0], Binding.PRODUCT)
    links = (f"{TERM} {SIGNS[link.rel_op.replace('>', '<')]} {printer.text(link.gts)}" for link in group)
    return printer.text(group[0].lts) + "".join(links)


def _and(printer: Printer, node: sp.And) -> Written:
    return (TERM + r" \text{ and } ").join(
        chain(printer, group) for group in chains(node._args)
    ), Binding.OPERATOR


def _or(printer: Printer, node: sp.Or) -> Written:
    return (TERM + r" \text{ or } ").join(
        printer.text(option, Binding.OPERATOR) for option in node._args
    ), Binding.SUM


WRITERS: dict[type, Writer] = {
    sp.Sum: _series,
    sp.Product: _series,
    sp.Integral: _integral,
    sp.Limit: _limit,
    sp.Derivative: _derivative,
    sp.Subs: _at_point,
    Root: _root,
    sp.Piecewise: _cases,
    Relational: _relation,
    sp.And: _and,
    sp.Or: _or,
    sp.Not: lambda printer, node: (r"\text{not }" + printer.listed(*node.args), Binding.ATOM),
    sp.ITE: lambda printer, node: printer.write(node.to_nnf()),
    type(sp.true): lambda _printer, _node: (r"\text{true}", Binding.ATOM),
    type(sp.false): lambda _printer, _node: (r"\text{false}", Binding.ATOM),
}
