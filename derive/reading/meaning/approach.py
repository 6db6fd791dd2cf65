"""The approach to a limit, as it stands under lim or after a claim."""

from dataclasses import dataclass, replace

import sympy as sp

from derive.reading.errors import ReadError
from derive.reading.meaning.names import name_of, variable, variable_in
from derive.reading.meaning.scope import Scope
from derive.reading.syntax.layout import Clause, Listing, lone, spell
from derive.writing.symbols import COUNTERS

_ARROWS = {r"\to": "+-", r"\downarrow": "+", r"\uparrow": "-"}


@dataclass(frozen=True)
class Approach:
    variable: sp.Symbol
    point: sp.Expr
    side: str


def read_approach(clause: Clause, scope: Scope) -> Approach | None:
    """x → 0, x → 0⁺, x → 0+ or x ↓ 0, if the clause is one of these."""
    name = name_of(clause.sides[0][0])
    if len(clause.relations) != 1 or clause.relations[0] not in _ARROWS:
        return None
    if name is None or name.rest or len(clause.sides[0]) > 1:
        raise ReadError("a single variable is expected before the arrow", clause.position)
    target, side = clause.sides[1], _ARROWS[clause.relations[0]]
    last = target[-1]
    mark = lone(last.scripts[-1].body) if last.scripts else None
    if len(target) > 1 and last.text in ("+", "-"):
        target, side = target[:-1], last.text
    elif mark is not None and mark.text in ("+", "-"):
        target, side = (*target[:-1], replace(last, scripts=last.scripts[:-1])), mark.text
    point = scope.expression(target)
    if any(symbol.name == name.text for symbol in point.free_symbols):
        raise ReadError(f"{name.latex} cannot tend to a point that depends on it", clause.position)
    counts = scope.is_whole(name.text) or (name.text in COUNTERS and name.text not in scope.facts.reals)
    return Approach(variable(name, counts and point in (sp.oo, -sp.oo)), point, side)


def qualified(approach: Approach, clauses: Listing) -> Approach:
    """Under a limit, `x → ∞, x ∈ ℤ` says what x runs through."""
    for clause in clauses:
        name = name_of(clause.sides[0][0])
        numbers = spell((Clause(clause.sides[-1:]),))
        if (
            name is None
            or name.text != approach.variable.name
            or numbers not in (r"\mathbb{Z}", r"\mathbb{N}", r"\mathbb{R}")
        ):
            raise ReadError("further conditions under a limit are not read", clause.position)
        bound = variable_in(clause.sides[0], integer=numbers != r"\mathbb{R}")
        approach = Approach(bound, approach.point, approach.side)
    return approach
