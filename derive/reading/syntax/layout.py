"""What the grammar yields: a listing of clauses, whose sides are rows of pieces."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from derive.reading.errors import ReadError
from derive.writing.symbols import WORDS, script, word_latex


@dataclass(frozen=True)
class Piece:
    """A sign, or a construct such as a fraction or a pair of brackets, with the scripts that follow it.

    `kind` is the kind of its first token, or else GROUP for braces. `close` is a closing bracket.
    """

    kind: str
    text: str
    position: int
    spaced: bool = False
    parts: tuple[Listing, ...] = ()
    close: str = ""
    scripts: tuple[Script, ...] = ()

    def script(self, mark: str) -> Listing | None:
        return next((script.body for script in self.scripts if script.mark == mark), None)

    def without(self, *marks: str) -> Piece:
        return replace(self, scripts=tuple(script for script in self.scripts if script.mark not in marks))

    @property
    def bare(self) -> Piece:
        return replace(self, scripts=())


@dataclass(frozen=True)
class Script:
    """`mark` is ^ or _, which have a body, or one of ' ! and \\%."""

    mark: str
    position: int
    body: Listing = ()


@dataclass(frozen=True)
class Clause:
    """Sides with relations between them. `lead` is the separator before it."""

    sides: tuple[Side, ...]
    relations: tuple[str, ...] = ()
    lead: str = ""

    @property
    def position(self) -> int:
        return self.sides[0][0].position


Side = tuple[Piece, ...]
Listing = tuple[Clause, ...]


def listing_of(*pieces: Piece) -> Listing:
    return (Clause((pieces,)),)


def side_of(listing: Listing) -> Side:
    """The one side of a listing that must be a plain expression."""
    if len(listing) > 1:
        raise ReadError("one expression is expected here, not a list", listing[1].position)
    if listing[0].relations:
        raise ReadError("an expression is expected here, not a relation", listing[0].position)
    return listing[0].sides[0]


def lone(listing: Listing | None) -> Piece | None:
    """The piece that is all of the listing, if there is one."""
    if listing and len(listing) == 1 and not listing[0].relations and len(listing[0].sides[0]) == 1:
        return listing[0].sides[0][0]
    return None


def sides_in(listing: Listing, subscripts: bool = True) -> Iterator[Side]:
    """Every side, at any depth."""
    for clause in listing:
        for side in clause.sides:
            yield side
            for piece in side:
                scripts = [script.body for script in piece.scripts if subscripts or script.mark != "_"]
                for inner in (*piece.parts, *scripts):
                    yield from sides_in(inner, subscripts)


def spell(listing: Listing, slots: Mapping[str, str] | None = None) -> str:
    """LaTeX that is the same however the author spaced and sized it. `slots` replaces letters."""
    text = ""
    for clause in listing:
        text += {"": "", ",": ", ", ";": "; ", r"\mid": r" \mid "}.get(
            clause.lead, rf" \text{{ {clause.lead} }} "
        )
        for relation, side in zip(("", *clause.relations), clause.sides, strict=True):
            text += f" {relation} " if relation else ""
            for piece in side:
                word = _spell_piece(piece, slots or {})
                text += (" " if re.search(r"[A-Za-z0-9]$", text) and word[0].isalnum() else "") + word
    return text


def _spell_piece(piece: Piece, slots: Mapping[str, str]) -> str:
    parts = [spell(part, slots) for part in piece.parts]
    if piece.kind == "OPEN":
        opening = r"\left." if piece.text == "." else piece.text + " " * piece.text[-1].isalpha()
        text = opening + parts[0] + (r"\right|" if piece.text == "." else piece.close)
    elif piece.kind == "BEGIN":
        rows = (f"{value} & {condition}" for value, condition in zip(parts[::2], parts[1::2], strict=True))
        text = r"\begin{cases}" + r" \\ ".join(rows) + r"\end{cases}"
    elif piece.kind == "ROOT" and len(parts) == 2:
        text = rf"\sqrt[{parts[1]}]{{{parts[0]}}}"
    elif piece.kind in ("WORD", "PROPERTY"):
        known = piece.text in (*WORDS, "ln", "min", "max")
        text = word_latex(piece.text) if known else r"\mathrm{" + piece.text.replace("_", r"\_") + "}"
    else:
        text = slots.get(piece.text, piece.text) + "".join(f"{{{part}}}" for part in parts)
    for mark in piece.scripts:
        text += script(mark.mark, spell(mark.body, slots)) if mark.body else mark.mark
    return text
