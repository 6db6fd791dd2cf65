"""What is known while a formula is read, and the choices made on the way."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field, replace
from typing import Self

import sympy as sp

from derive.reading.errors import ReadError
from derive.reading.notation import Notation
from derive.reading.syntax.layout import Listing, Piece, Side, side_of


@dataclass(frozen=True)
class Fork:
    """A place with two readings. It has a `remedy` if no convention settles it."""

    text: str
    position: int
    remedy: str | None


@dataclass
class Choices:
    """Every fork takes its first, conventional, reading unless its key is `flipped`.

    `text` is the one being read: the claim, or one of its conditions.
    """

    flipped: frozenset[Hashable] = frozenset()
    met: dict[Hashable, Fork] = field(default_factory=dict)
    text: str = ""

    def prefer(self, usual: bool, key: Hashable, position: int, remedy: str | None = None) -> bool:
        self.met.setdefault(key, Fork(self.text, position, remedy))
        return usual != (key in self.flipped)


@dataclass
class Facts:
    """What one part of a claim tells about a name in all parts. Reading is repeated until they are settled.

    - `alone`: it stands somewhere with no bracket after it. `applied`: it stands before one, as in f(x).
    - `declared`: a condition makes it a variable, though it looks like a constant.
    - `integers`, `reals`: by a condition. `counts`: whole because of where it stands.
    - `sides`: the side from which conditions let a variable approach a point.
    """

    alone: set[str] = field(default_factory=set)
    applied: set[str] = field(default_factory=set)
    declared: set[str] = field(default_factory=set)
    integers: set[str] = field(default_factory=set)
    reals: set[str] = field(default_factory=set)
    counts: set[str] = field(default_factory=set)
    sequences: set[str] = field(default_factory=set)
    integrated: set[str] = field(default_factory=set)
    sides: dict[tuple[str, sp.Expr], str] = field(default_factory=dict)
    euler_gamma: bool = False

    @property
    def state(self) -> Hashable:
        growing = self.integers, self.reals, self.counts, self.sequences, self.sides
        return *map(len, growing), self.euler_gamma


class Cursor:
    """A place in a side."""

    def __init__(self, side: Side) -> None:
        self.side, self.index = side, 0

    def peek(self, ahead: int = 0) -> Piece:
        """The next piece, or past the end one of the kind END."""
        index = self.index + ahead
        return self.side[index] if index < len(self.side) else Piece("END", "", self.side[-1].position)

    def take(self) -> Piece:
        piece = self.peek()
        if piece.kind == "END":
            raise ReadError(f"something is missing after {self.side[-1].text}", piece.position)
        self.index += 1
        return piece

    def take_until(self, end: int) -> Side:
        taken, self.index = self.side[self.index : end], end
        return taken

    @property
    def at_factor(self) -> bool:
        return self.peek().kind not in ("INFIX", "END", "EVALUATION")


@dataclass(frozen=True)
class Scope:
    """The state of a reading. Its three ways back into the reader are filled in by `reader.Reader`."""

    notation: Notation
    facts: Facts
    choices: Choices
    bound: Mapping[str, sp.Symbol] = field(default_factory=dict)
    in_exponent: bool = False
    depth: int = 0
    evaluations: int = 0

    def expression(self, side: Side) -> sp.Expr:
        raise NotImplementedError

    def factor(self, cursor: Cursor) -> sp.Expr:
        raise NotImplementedError

    def condition(self, listing: Listing) -> sp.Basic:
        raise NotImplementedError

    def value(self, listing: Listing) -> sp.Expr:
        return self.expression(side_of(listing))

    def binding(self, variable: sp.Symbol) -> Self:
        return replace(self, bound={**self.bound, variable.name: variable})

    def is_whole(self, name: str) -> bool:
        facts = self.facts
        inferred = name in facts.counts and name not in facts.reals
        return inferred or name in facts.integers or name in self.notation.integers

    def count(self, expr: sp.Expr) -> None:
        """Note that `expr` is whole, and so are its variables if it is like n or 2n − k + 1."""
        if expr.is_Symbol:
            self.facts.counts.add(expr.name)
        elif _is_whole_polynomial(expr):
            self.facts.counts.update(symbol.name for symbol in expr.free_symbols)


def _is_whole_polynomial(expr: sp.Expr) -> bool:
    if expr.is_Pow:
        return _is_whole_polynomial(expr.base) and _is_whole_polynomial(expr.exp) and not expr.exp.is_negative
    if expr.is_Add or expr.is_Mul or isinstance(expr, sp.Min | sp.Max):
        return all(map(_is_whole_polynomial, expr.args))
    return bool(expr.is_Symbol or expr.is_Integer)
