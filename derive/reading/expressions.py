"""One side of a relation, read by itself."""

from collections.abc import Sequence
from dataclasses import replace

import sympy as sp

from derive.reading.attempts import Text, every_reading, only_reading
from derive.reading.errors import ReadError
from derive.reading.meaning.calls import BigO, LittleO
from derive.reading.meaning.scope import Scope
from derive.reading.notation import Notation
from derive.writing import to_latex


def read_expression(text: str, notation: Notation | None = None) -> sp.Expr:
    """The expression as an unevaluated tree. Raises AmbiguousError where no convention settles it."""
    side = Text.of(text)
    return only_reading([side], notation or Notation(), lambda scope: _value(side, scope), to_latex)


def readings(text: str, notation: Notation | None = None) -> list[sp.Expr]:
    """Every plausible reading of an expression, the conventional one first."""
    return [reading for (reading,) in joint_readings([text], notation)]


def joint_readings(texts: Sequence[str], notation: Notation | None = None) -> list[tuple[sp.Expr, ...]]:
    """The readings of several sides in which each name means the same throughout."""
    sides = Text.several(texts)
    return every_reading(sides, notation or Notation(), lambda scope: tuple(_value(s, scope) for s in sides))


def settled_notation(texts: Sequence[str], notation: Notation) -> Notation:
    """The notation, with the names that these sides show to be whole numbers and sequences."""
    sides = Text.several(texts)

    def build(scope: Scope) -> Notation:
        for side in sides:
            _value(side, scope)
        integers, sequences = (
            {*notation.integers, *scope.facts.counts},
            {*notation.sequences, *scope.facts.sequences},
        )
        return replace(notation, integers=integers, sequences=sequences)

    return every_reading(sides, notation, build)[0]


def _value(side: Text, scope: Scope) -> sp.Expr:
    value = scope.value(side.listing)
    if value.has(BigO, LittleO):
        raise ReadError("O() and o() have no value; they can stand only in a claim", side.listing[0].position)
    return value
