"""Conditions: relations, membership of sets, lists of values, and the approach to a limit."""

import itertools
from dataclasses import dataclass, field, replace

import sympy as sp

from derive.reading.errors import ReadError
from derive.reading.meaning import nodes
from derive.reading.meaning.approach import Approach, read_approach
from derive.reading.meaning.names import name_of
from derive.reading.meaning.scope import Scope
from derive.reading.syntax.layout import Clause, Listing, Piece, Side, listing_of, lone, spell

COMPARISONS = {"=": "=", r"\ne": "!=", "<": "<", r"\le": "<=", ">": ">", r"\ge": ">="}
_SIGNS = {"+": (">", 0), "-": ("<", 0), "0": (">=", 0), "0+": (">=", 0), "++": (">", 0), r"\cdot": ("!=", 0)}


@dataclass
class Conditions:
    """Reads a list of conditions that hold together.

    If it is `declaring`, n ∈ ℤ makes n a whole-number variable. Otherwise, as among cases, it tests n.
    `typed` collects the variables so declared, and `naturals` the lower bounds that ℕ stood for.
    """

    scope: Scope
    declaring: bool = False
    approaches: list[Approach] = field(default_factory=list)
    typed: list[sp.Symbol] = field(default_factory=list)
    naturals: list[sp.Basic] = field(default_factory=list)

    def read(self, listing: Listing) -> list[sp.Basic]:
        options: list[list[Clause]] = [[]]
        for clause in _unwrapped(listing):
            if clause.lead == r"\mid":
                raise ReadError("a bar is not read in a condition", clause.position)
            if clause.lead == "or":
                options.append([])
            options[-1].append(clause)
        if len(options) == 1:
            return self._together(options[0])
        testing = Conditions(self.scope)
        return [nodes.any_of([nodes.all_of(testing._together(option)) for option in options])]

    def _together(self, clauses: list[Clause]) -> list[sp.Basic]:
        found: list[sp.Basic] = []
        subjects: list[Side] = []
        while clauses:
            clause, clauses = clauses[0], clauses[1:]
            if not _says_something(clause):
                subjects.append(clause.sides[0])
                continue
            more = _leading_values(clauses) if clause.relations in (("=",), (r"\ne",)) else []
            clauses = clauses[len(more) :]
            if _is_shared_range(clause, clauses):
                clause, clauses = _shared_range(clause, clauses)
            elif not more and not any(map(_says_something, clauses)):
                found += self._trailing(clause, clauses)
                clauses = []
            for subject in (*subjects, clause.sides[0]):
                found += self._clause(replace(clause, sides=(subject, *clause.sides[1:])), more)
            subjects = []
        if subjects:
            raise ReadError("a condition needs a relation, such as > or \\in", subjects[0][0].position)
        return found

    def _trailing(self, clause: Clause, others: list[Clause]) -> list[sp.Basic]:
        """The b of 0 < a, b."""
        if others and (not clause.relations or name_of(clause.sides[-1][0]) is None):
            raise ReadError("a condition needs a relation, such as > or \\in", others[0].position)
        last = clause.sides[-2:-1]
        return [
            c for other in others for c in self._chain(Clause((*last, other.sides[0]), clause.relations[-1:]))
        ]

    def _clause(self, clause: Clause, more: list[Side]) -> list[sp.Basic]:
        if (inner := _inner(clause)) is not None:
            return self.read(inner)
        if not clause.relations:
            return self._property(clause.sides[0])
        if self.declaring and (approach := read_approach(clause, self.scope)) is not None:
            self.approaches.append(approach)
            return []
        if not more:
            return self._chain(clause)
        subject, values = self.scope.expression(clause.sides[0]), [clause.sides[1], *more]
        if clause.relations == ("=",):
            return self._among(subject, values)
        return [_negated(nodes.all_of(Conditions(self.scope)._among(subject, values)))]

    def _chain(self, clause: Clause) -> list[sp.Basic]:
        found = []
        for left, relation, right in zip(clause.sides, clause.relations, clause.sides[1:], strict=False):
            subject = self.scope.expression(left)
            if relation == r"\in":
                found += self._member(subject, right)
            elif relation == r"\notin":
                found.append(_negated(nodes.all_of(Conditions(self.scope)._member(subject, right))))
            elif relation in COMPARISONS:
                found += _compared(subject, COMPARISONS[relation], self.scope.expression(right))
            else:
                raise ReadError(f"{relation} cannot stand in this condition", right[0].position)
        return found

    def _property(self, side: Side) -> list[sp.Basic]:
        quality = side[-1].text
        if quality == "otherwise" and len(side) == 1 and not self.declaring:
            return []
        if quality == "otherwise" or len(side) == 1:
            raise ReadError(f"“{quality}” cannot stand here", side[-1].position)
        subject = self.scope.expression(side[:-1])
        if quality == "real":
            return self._real(subject)
        if quality == "integer":
            return self._whole(subject)
        self.scope.count(subject)
        parity = nodes.relation(nodes.call(sp.Mod, subject, sp.Integer(2)), "=", sp.Integer(quality == "odd"))
        return [*(self._whole(subject) if self.declaring else []), parity]

    def _whole(self, subject: sp.Expr) -> list[sp.Basic]:
        if self.declaring and subject.is_Symbol:
            self.scope.facts.integers.add(subject.name)
            self.typed.append(subject)
            return []
        return [nodes.relation(subject, "=", nodes.call(sp.floor, subject))]

    def _real(self, subject: sp.Expr) -> list[sp.Basic]:
        if self.declaring and subject.is_Symbol:
            self.scope.facts.reals.add(subject.name)
            self.typed.append(subject)
        return []

    def _member(self, subject: sp.Expr, side: Side) -> list[sp.Basic]:
        first = side[0]
        if len(side) > 2 and side[1].text in (r"\setminus", "-"):
            outside = _negated(nodes.all_of(Conditions(self.scope)._member(subject, side[2:])))
            return [*self._member(subject, side[:1]), outside]
        if len(side) == 1 and first.text in (r"\mathbb{Z}", r"\mathbb{N}", r"\mathbb{R}"):
            return self._number_set(subject, first)
        if len(side) == 1 and first.kind == "OPEN" and not first.scripts:
            items = [clause.sides[0] for clause in first.parts[0] if not clause.relations]
            if first.text == r"\{" and len(items) == len(first.parts[0]):
                return self._among(subject, items)
            if first.text in "([" and len(items) == len(first.parts[0]) == 2:
                low, high = map(self.scope.expression, items)
                above = _compared(low, "<" if first.text == "(" else "<=", subject)
                return above + _compared(subject, "<" if first.close == ")" else "<=", high)
        raise ReadError(
            r"a set is read only as \mathbb{N}, \mathbb{Z}, \mathbb{R}, an interval or a list", first.position
        )

    def _number_set(self, subject: sp.Expr, piece: Piece) -> list[sp.Basic]:
        found = self._real(subject) if piece.text == r"\mathbb{R}" else self._whole(subject)
        natural = piece.text == r"\mathbb{N}"
        label = "".join(sorted((spell(script.body) for script in piece.scripts), reverse=True))
        if natural and label in ("", "+", r"\cdot"):
            least = nodes.relation(sp.S.One, "<=", subject)
            self.naturals += [] if label else [least]
            return [*found, least]
        if not label:
            return found
        sign, bound = _SIGNS.get(label) or _bound_in(label, piece)
        return [*found, nodes.relation(subject, sign, sp.Integer(bound))]

    def _among(self, subject: sp.Expr, items: list[Side]) -> list[sp.Basic]:
        """One of the listed values. With dots, they go up or down in even steps."""
        dots = [index for index, item in enumerate(items) if spell(listing_of(*item)) == r"\dots"]
        if not dots:
            values = [self.scope.expression(item) for item in items]
            whole = (
                self._whole(subject) if self.declaring and all(value.is_Integer for value in values) else []
            )
            return [*whole, nodes.any_of([nodes.relation(subject, "=", value) for value in values])]
        if len(dots) > 1 or dots[0] == 0:
            raise ReadError(r"a list is read only as in 0, 1, \dots, n", items[0][0].position)
        head = [self.scope.expression(item) for item in items[: dots[0]]]
        step = _step(head, items[0][0].position)
        last = [self.scope.expression(item) for item in items[dots[0] + 1 :]][-1:]
        for end in (head[0], *last) if self.declaring else ():
            self.scope.count(end)
        found = [*self._whole(subject), nodes.relation(head[0], "<=" if step > 0 else ">=", subject)]
        found += [nodes.relation(subject, "<=" if step > 0 else ">=", end) for end in last]
        if abs(step) > 1:
            offset = nodes.add(subject, nodes.negate(head[0]))
            found.append(nodes.relation(nodes.call(sp.Mod, offset, sp.Integer(abs(step))), "=", sp.S.Zero))
        return found


def _step(head: list[sp.Expr], position: int) -> int:
    at = dict.fromkeys(head[0].free_symbols, sp.S.Zero)
    values = [nodes.rational_value(value, at) for value in head]
    known = [int(value) for value in values if value is not None and value.denominator == 1]
    steps = {after - before for before, after in itertools.pairwise(known)} or {1}
    if len(known) < len(head) or len(steps) > 1 or 0 in steps:
        raise ReadError("the values before the dots must be whole numbers in even steps", position)
    return steps.pop()


def _bound_in(label: str, piece: Piece) -> tuple[str, int]:
    """The ≥ 0 of ℤ with that subscript."""
    relation, _, bound = label.strip().partition(" ")
    if relation not in COMPARISONS or not (bound.isdigit() and len(bound) < 10):
        raise ReadError("the script on this set is not read", piece.position)
    return COMPARISONS[relation], int(bound)


def _compared(left: sp.Expr, sign: str, right: sp.Expr) -> list[sp.Basic]:
    """A comparison, unless it only says that a number is finite."""
    low, high = (right, left) if sign.startswith(">") else (left, right)
    if sign not in ("=", "!=") and (low == -sp.oo) != (high == sp.oo) and (low.is_Symbol or high.is_Symbol):
        return []
    return [nodes.relation(left, sign, right)]


def _negated(condition: sp.Basic) -> sp.Basic:
    if isinstance(condition, sp.And | sp.Or):
        parts = [_negated(part) for part in condition.args]
        return nodes.any_of(parts) if isinstance(condition, sp.And) else nodes.all_of(parts)
    if condition is sp.true:
        return sp.false
    opposite = {"==": "!=", "!=": "=", "<": ">=", "<=": ">", ">": "<=", ">=": "<"}
    return nodes.relation(condition.lhs, opposite[condition.rel_op], condition.rhs)


def _says_something(clause: Clause) -> bool:
    return bool(clause.relations) or clause.sides[0][-1].kind == "PROPERTY" or _inner(clause) is not None


def _inner(clause: Clause) -> Listing | None:
    """The conditions inside a clause that is only a pair of brackets."""
    piece = lone((clause,))
    if piece is None or piece.text != "(" or piece.scripts:
        return None
    return piece.parts[0] if any(map(_says_something, piece.parts[0])) else None


def _unwrapped(listing: Listing) -> list[Clause]:
    """The clauses, with no brackets round any that would mean the same without."""
    found: list[Clause] = []
    for clause in listing:
        inner = _inner(clause)
        if inner is None or (any(each.lead == "or" for each in inner) and len(listing) > 1):
            found.append(clause)
        else:
            found += _unwrapped((replace(inner[0], lead=clause.lead), *inner[1:]))
    return found


def _leading_values(clauses: list[Clause]) -> list[Side]:
    """The further values of k = 0, 1, …, n. In k = 0, a, b > 0 there are none."""
    count = next((i for i, c in enumerate(clauses) if _says_something(c) or c.lead != ","), len(clauses))
    values = [clause.sides[0] for clause in clauses[:count]]
    if count < len(clauses) and clauses[count].lead == ",":
        while values and name_of(values[-1][0]) and not (len(values) > 1 and values[-2][0].text == r"\dots"):
            values.pop()
    return values


def _is_shared_range(first: Clause, rest: list[Clause]) -> bool:
    last = next((clause for clause in rest if clause.relations), None)
    if last is None or len(first.relations) != 1 or len(last.relations) != 1 or rest[0].lead != ",":
        return False
    if not {*first.relations, *last.relations} <= {"<", r"\le"} or first.sides[0][-1].kind != "NUMBER":
        return False
    one, other = (spell(listing_of(*side)) for side in (first.sides[1], last.sides[0]))
    letters = all(len(side) == 1 and name_of(side[0]) for side in (first.sides[1], last.sides[0]))
    ends = {spell(listing_of(*first.sides[0])), one}
    return letters and one != other and spell(listing_of(*last.sides[1])) not in ends


def _shared_range(first: Clause, rest: list[Clause]) -> tuple[Clause, list[Clause]]:
    """0 < a, b < 1 puts both between 0 and 1. It is rewritten as the clauses 0 < a < 1, 0 < b < 1."""
    count = next(index for index, clause in enumerate(rest) if clause.relations) + 1
    last = rest[count - 1]
    middles = [first.sides[1], *(clause.sides[0] for clause in rest[:count])]
    relations = first.relations + last.relations
    chains = [Clause((first.sides[0], middle, last.sides[1]), relations) for middle in middles]
    return chains[0], [*chains[1:], *rest[count:]]
