"""Sums, products and limits: their variable, their range, and how far they reach."""

import sympy as sp

from derive.model.variables import Variable
from derive.reading.errors import ReadError
from derive.reading.meaning import nodes
from derive.reading.meaning.approach import qualified, read_approach
from derive.reading.meaning.names import binds, mentions, name_of, variable_in
from derive.reading.meaning.scope import Cursor, Scope
from derive.reading.meaning.words import is_function
from derive.reading.syntax.layout import Clause, Listing, Piece, Side, listing_of, lone, spell

_BRACKET_THE_BODY = "put brackets round what the operator acts on"


def term_end(side: Side, start: int) -> int:
    """Where the term that begins at `start` ends: at a sign that adds, outside any integral."""
    integrals = 0
    for index in range(start, len(side)):
        piece = side[index]
        integrals += piece.text == r"\int"
        if integrals and piece.text in ("d", r"\mathrm{d}"):
            integrals -= 1
        if (
            integrals
            and piece.kind == "STACK"
            and any(p.text in ("d", r"\mathrm{d}") for p in piece.parts[0][0].sides[0])
        ):
            integrals -= 1
        before = side[index - 1]
        signed = index == start or before.kind in ("INFIX", "OPERATOR") or is_function(before)
        adds = piece.text in ("+", "-") and not signed
        if not integrals and (adds or piece.kind == "EVALUATION"):
            return index
    return len(side)


def _body(head: Piece, cursor: Cursor, name: str, scope: Scope) -> Side:
    """The rest of the term, and later terms too if they would leave the variable unbound."""
    side, start = cursor.side, cursor.index
    end = term_end(side, start)
    if start == end:
        raise ReadError(f"{head.text} has nothing to act on", head.position)
    if (cut := _earlier_end(head, side[start:end], name, scope)) is not None:
        return cursor.take_until(start + cut)
    reach = later = end
    while later < len(side) and side[later].kind != "EVALUATION" and name not in scope.bound:
        begin, later = later, term_end(side, later)
        if any(binds(side[index:], name) for index in range(begin, later)):
            break
        reach = later if mentions(side[begin:later], name) else reach
    remedy = None if head.text == r"\lim" else _BRACKET_THE_BODY
    if reach > end and scope.choices.prefer(True, ("reach", head.position), side[end].position, remedy):
        end = reach
    return cursor.take_until(loose_end(head, side, end, scope) if head.text != r"\prod" else end)


def loose_end(head: Piece, side: Side, end: int, scope: Scope) -> int:
    """In documents an operator may also reach over all the terms that follow, as in ∑ 2k + 1."""
    rest = side[end:]
    if not (scope.notation.opaque and rest):
        return end
    if any(piece.kind in ("OPERATOR", "EVALUATION") for piece in rest):
        return end
    return len(side) if scope.choices.prefer(False, ("loose", head.position), head.position) else end


def _earlier_end(head: Piece, term: Side, name: str, scope: Scope) -> int | None:
    """Where a factor starts that is outside the operator, as the second of two products is."""
    for index, piece in enumerate(term):
        is_joint = piece.kind == "OPERATOR" or piece.text in (r"\cdot", "/")
        # In documents a product may also end, unmarked, after the last factor that has its index.
        may_end = scope.notation.opaque and head.text == r"\prod" and mentions(term[index - 1 : index], name)
        if index == 0 or not (is_joint or (may_end and piece.kind != "INFIX")):
            continue
        rest = term[index + (piece.kind == "INFIX") :]
        if not rest or mentions(rest, name) or not mentions(term[:index], name):
            continue
        if rest[0].kind == "OPERATOR" and (head.text == r"\prod" or binds(rest, name)):
            return index
        if head.text == r"\prod":
            outside = piece.text != "/" and (is_joint or piece.spaced or term[index - 1].kind == "OPEN")
            if scope.choices.prefer(outside, ("factor", piece.position), piece.position, _BRACKET_THE_BODY):
                return index
    return None


def read_series(cursor: Cursor, scope: Scope) -> sp.Expr:
    """A sum or a product."""
    head = cursor.take()
    kind = sp.Sum if head.text == r"\sum" else sp.Product
    below = head.script("_") or (_unwritten_index(cursor, scope) if scope.notation.opaque else None)
    if below is None or any(script.mark not in "^_" for script in head.scripts):
        raise ReadError(f"{head.text} needs its index and limits, as in {head.text}_{{k=1}}^n", head.position)
    ranges = _ranges(head, below, scope)
    inner = scope
    for index, _, _ in ranges:
        inner = inner.binding(index)
    body = inner.expression(_body(head, cursor, ranges[-1][0].name, scope))
    for index, low, high in reversed(ranges):
        body = nodes.over_range(kind, body, index, low, high)
    return body


def _unwritten_index(cursor: Cursor, scope: Scope) -> Listing | None:
    """The i of ∑ x_i: the only letter for an index that is still free in the term."""
    term = cursor.side[cursor.index : term_end(cursor.side, cursor.index)]
    free = [letter for letter in "ijk" if letter not in scope.bound and mentions(term, letter)]
    return listing_of(Piece("LETTER", free[0], term[0].position)) if len(free) == 1 else None


def _ranges(head: Piece, below: Listing, scope: Scope) -> list[tuple[sp.Symbol, sp.Expr, sp.Expr]]:
    """The indices from the outermost in, each with its limits. Several share a range in i, j = 1."""
    *others, clause = below
    above = head.script("^")
    if any(other.relations for other in others) or (
        others and clause.relations not in ((), ("=",), (r"\ge",))
    ):
        raise ReadError("further conditions under a sum or product are not read", clause.position)
    if len(clause.relations) > 1 and not above:
        return _between(clause, scope)
    indices = [variable_in(each.sides[0], integer=True) for each in below]
    if not clause.relations and scope.notation.opaque:
        ends = [scope.value(above) if above else Variable(f"{i.name}_max", None, True) for i in indices]
        return [(index, sp.S.One, end) for index, end in zip(indices, ends, strict=True)]
    if clause.relations == (r"\in",) and spell((Clause(clause.sides[1:]),)) == r"\mathbb{Z}":
        return [(index, -sp.oo, sp.oo) for index in indices]
    members = lone((Clause(clause.sides[1:]),)) if clause.relations == (r"\in",) else None
    if members and scope.notation.opaque and (name := name_of(members)) and "mathbb" not in name.latex:
        return [
            (index, sp.S.One, Variable(f"{name.text}_max", rf"|{name.latex}|", True)) for index in indices
        ]
    if clause.relations not in (("=",), (r"\ge",), (">",)) or (clause.relations == ("=",) and not above):
        raise ReadError(f"{head.text} needs both limits, as in {head.text}_{{k=1}}^n", head.position)
    low, high = scope.expression(clause.sides[1]), scope.value(above) if above else sp.oo
    scope.count(low)
    scope.count(high)
    return [(index, _shifted(low, clause.relations == (">",)), high) for index in indices]


def _between(clause: Clause, scope: Scope) -> list[tuple[sp.Symbol, sp.Expr, sp.Expr]]:
    """0 ≤ k ≤ n, or 1 ≤ i < j ≤ n."""
    if not set(clause.relations) <= {"<", r"\le"}:
        raise ReadError(r"a range is read only as in 0 \le k < n", clause.position)
    low, high = scope.expression(clause.sides[0]), scope.expression(clause.sides[-1])
    scope.count(low)
    scope.count(high)
    low = _shifted(low, clause.relations[0] == "<")
    ranges = []
    for side, relation in zip(clause.sides[-2:0:-1], clause.relations[:0:-1], strict=True):
        index = variable_in(side, integer=True)
        ranges.append((index, low, _shifted(high, -(relation == "<"))))
        high = index
    return ranges


def _shifted(end: sp.Expr, step: int) -> sp.Expr:
    """The nearest whole number within a strict bound."""
    if not step or end in (sp.oo, -sp.oo):
        return end
    if not (end.is_Integer or (all(symbol.is_integer for symbol in end.free_symbols) and _is_whole(end))):
        end = nodes.call(sp.floor if step > 0 else sp.ceiling, end)
    return end + int(step) if end.is_Integer else nodes.add(*sp.Add.make_args(end), sp.Integer(int(step)))


def _is_whole(expr: sp.Expr) -> bool:
    return all(map(_is_whole, expr.args)) if expr.is_Add or expr.is_Mul else expr.is_Symbol or expr.is_Integer


def read_limit(cursor: Cursor, scope: Scope) -> sp.Expr:
    head = cursor.take()
    below = head.script("_")
    approach = read_approach(below[0], scope) if below and len(head.scripts) == 1 else None
    if below is None or approach is None:
        raise ReadError(r"\lim needs its variable and point, as in \lim_{x \to 0}", head.position)
    approach = qualified(approach, below[1:])
    name = approach.variable.name
    side = scope.facts.sides.get((name, approach.point), "+-") if approach.side == "+-" else approach.side
    body = scope.binding(approach.variable).expression(_body(head, cursor, name, scope))
    return nodes.limit(body, approach.variable, approach.point, side)
