"""Formulas and claims as a LaTeX document, each with its definitions, conditions and source."""

import itertools
from collections.abc import Iterable, Sequence
from dataclasses import replace

import sympy as sp

from derive.model.claims import Agreement, Claim, Derivation, Float64Check, ReferenceCheck, StatedClaim
from derive.model.definitions import definitions_in
from derive.model.domain import Domain
from derive.model.formula import Formula
from derive.model.statements import sides_of
from derive.model.variables import Vector, exact
from derive.writing.displays import INDENT, Link, breakable, display
from derive.writing.functions import filled
from derive.writing.lines import flat
from derive.writing.mathematics import printer_for, shared_settings, sides, to_latex
from derive.writing.operators import SIGNS, chain, chains
from derive.writing.prose import escape, sentence

# The width of a line in em: on our own page, and on LaTeX's standard one, into which a fragment may go.
_OWN_ROOM, _STANDARD_ROOM = 46.0, 34.0
_PREAMBLE = r"""\documentclass[a4paper]{article}
\usepackage[T1]{fontenc}
\IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}
\usepackage{amsmath,amssymb}
\usepackage[margin=22mm]{geometry}
\allowdisplaybreaks
\raggedright
\begin{document}
"""


def export(entries: Iterable[Formula | Claim], *, steps: bool = False, standalone: bool = False) -> str:
    """With `steps`, a derivation shows every line and its reason, and not only its two ends."""
    room = _OWN_ROOM if standalone else _STANDARD_ROOM
    blocks = []
    for group, members in itertools.groupby(entries, key=lambda entry: entry.id.partition(".")[0]):
        blocks += [rf"\section*{{{escape(group)}}}"] if standalone else []
        blocks += ["\n".join([_heading(entry), *_body(entry, steps, room)]) for entry in members]
    text = "\n\n".join(blocks) + "\n"
    return (
        f"{_PREAMBLE}\n{text if blocks else 'Nothing to show.'}\n\\end{{document}}\n" if standalone else text
    )


def lone_formula(formula: Formula) -> str:
    """One formula to paste into a text: its source is a comment, not a heading."""
    cited = (
        " ".join(f"{formula.id}: {formula.source}".split())
        if formula.source
        else " ".join(formula.id.split())
    )
    return "\n".join([f"% {cited}", *_body(formula, False, _STANDARD_ROOM)]) + "\n"


def _heading(entry: Formula | Claim) -> str:
    title = sentence(entry.title.rstrip(".")) if entry.title else _identifier(entry.id)
    notes = [_identifier(entry.id)] if entry.title else []
    notes += [escape(str(entry.source))] if entry.source else []
    if isinstance(entry, Claim) and entry.expected == "refuted":
        title = f"Erratum: {title}"
        notes.append(r"\textbf{false as it stands here}")
    if isinstance(entry, Claim) and entry.corrects:
        notes.append(f"corrects {_identifier(entry.corrects)}")
    after = rf"\\* {{\small {'; '.join(notes)}}}" if notes else ""
    return rf"\par\medskip\noindent\textbf{{{title}}}{after}"


def _identifier(name: str) -> str:
    return r"\texttt{" + escape(name).replace(".", r".\allowbreak{}") + "}"


def _body(entry: Formula | Claim, steps: bool, room: float) -> list[str]:
    if isinstance(entry, ReferenceCheck | Float64Check):
        twin = "reference" if isinstance(entry, ReferenceCheck) else "float64 function"
        return [rf"\par The {twin} agrees with {_identifier(entry.formula.id)}."]
    if isinstance(entry, Formula):
        shown = _equation(entry.symbol, entry.expr, room)
        return [shown, *_context([entry.expr], entry.domain, room)]
    if isinstance(entry, StatedClaim):
        left, relation, right = sides(entry.statement, _side_room(room))
        exprs = list(sides_of(entry.statement).values())
        return [display(left, [Link(relation, right)], room), *_context(exprs, entry.domain, room)]
    if isinstance(entry, Derivation):
        return _derivation(entry, steps, room)
    if isinstance(entry, Agreement):
        expr = exact(entry.expr)
        shown = display(printer_for(expr, room=_side_room(room)).text(expr), [], room)
        return [r"\par An independent computation agrees with", shown, *_context([expr], entry.domain, room)]
    reading = getattr(entry, "reading", "")
    return [display(breakable(reading), [], room)] if reading else []


def _side_room(room: float) -> float:
    return 0.84 * room - INDENT


def _equation(symbol: str, expr: sp.Expr, room: float) -> str:
    return display(breakable(symbol), [Link("=", printer_for(expr, room=_side_room(room)).text(expr))], room)


def _derivation(claim: Derivation, steps: bool, room: float) -> list[str]:
    exprs = [exact(claim.start), *(exact(step.expr) for step in claim.steps)]
    domain = Domain.of(exprs, claim.given)
    overall = _overall([step.relation for step in claim.steps])
    exprs = exprs if steps or overall is None else [exprs[0], exprs[-1]]
    printer = printer_for(*exprs, room=_side_room(room))
    if steps or overall is None:
        pairs = zip(claim.steps, exprs[1:], strict=True)
        links = [Link(SIGNS[step.relation], printer.text(expr), step.reason) for step, expr in pairs]
    else:
        links = [Link(SIGNS[overall], printer.text(exprs[-1]))]
    start = printer.text(exprs[0])
    shown = (
        display(claim.symbol, [Link("=", start), *links], room)
        if claim.symbol
        else display(start, links, room)
    )
    return [shown, *_context(exprs, domain, room)]


def _overall(relations: Sequence[str]) -> str | None:
    """The relation between the two ends of a chain, if its links imply one."""
    unequal = [relation for relation in relations if relation != "="]
    for strict, weak in (("<", "<="), (">", ">=")):
        if unequal and set(unequal) <= {strict, weak}:
            return strict if strict in unequal else weak
    return None if unequal else "="


def _context(exprs: Sequence[sp.Basic], domain: Domain, room: float) -> list[str]:
    """The definitions that the expressions rest on, then the conditions."""
    found: list[str] = []
    for definition in definitions_in(*exprs, *domain.conditions):
        shown = definition.variables[: definition.shown]
        symbol = flat(filled(printer_for(definition.body), definition.symbol, shown))
        body = replace(printer_for(definition.body, room=_side_room(room)), settled=()).text(definition.body)
        found += ["and" if found else "where", display(symbol, [Link("=", body)], room)]
    pairs = [(to_latex(own), to_latex(value)) for own, value in shared_settings(*exprs).items()]
    settings = [f"${own} = {value}$" for own, value in pairs if own != value]
    conditions = settings + _conditions(domain)
    return [*found, f"for {', '.join(conditions)}."] if conditions else found


def _conditions(domain: Domain) -> list[str]:
    whole = [to_latex(variable) for variable in domain.variables if variable.is_integer]
    found = [rf"${', '.join(whole)} \in \mathbb{{Z}}$"] if whole else []
    printer = printer_for(*domain.variables)
    found += [f"${flat(chain(printer, group))}$" for group in chains(domain.conditions)]
    return found + [_list_rules(variable) for variable in domain.variables if isinstance(variable, Vector)]


def _list_rules(vector: Vector) -> str:
    rules = [f"are ${SIGNS[relation]} {to_latex(bound)}$" for relation, bound in vector.bounds]
    rules += [] if vector.total is None else [f"sum to ${to_latex(vector.total)}$"]
    entries = f"${to_latex(vector[0])}, {to_latex(vector[1])}, \\dots$ (0 past the last)"
    return f"a list {entries}" + (f" whose entries {' and '.join(rules)}" if rules else "")
