"""Statements: the mathematics of a claim, and all that the proof methods and the search see."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Literal

import sympy as sp

Relation = Literal["=", "!=", "<", "<=", ">", ">="]


@dataclass(frozen=True)
class Comparison:
    """Both sides are defined and stand in the relation. A side may be ±∞ where the other tends to it."""

    left: sp.Expr
    relation: Relation
    right: sp.Expr

    @property
    def expressions(self) -> tuple[sp.Expr, ...]:
        return self.left, self.right


@dataclass(frozen=True)
class Asymptotic:
    """As `variable` tends to `point`, all else fixed: left − right is O or o of `scale`, or left ∼ right.

    The variable is bound: it is not in the domain, and no condition of the domain mentions it.
    """

    left: sp.Expr
    right: sp.Expr
    order: Literal["O", "o", "~"]
    scale: sp.Expr
    variable: sp.Symbol
    point: sp.Expr
    side: Literal["+", "-", "+-"] = "+-"

    @property
    def expressions(self) -> tuple[sp.Expr, ...]:
        parts = sp.Tuple(self.left, self.right, self.scale)
        return self.point, *sorted(parts.free_symbols - {self.variable}, key=str)


@dataclass(frozen=True)
class Rounding:
    """`value` is `printed` to the digits shown. `printed` is a decimal such as "0.00492" or "1.156e-3"."""

    value: sp.Expr
    printed: str
    mode: Literal["rounded", "truncated"] = "rounded"

    @property
    def expressions(self) -> tuple[sp.Expr, ...]:
        return (self.value,)


Statement = Comparison | Asymptotic | Rounding
"""`expressions` of each holds its free variables, for `Domain.of`."""


def sides_of(statement: Statement) -> dict[str, sp.Expr]:
    """Every expression in the statement, by the name of its field."""
    fields = vars(statement).items()
    return {name: value for name, value in fields if isinstance(value, sp.Basic) and name != "variable"}


def map_sides(statement: Statement, change: Callable[[sp.Expr], sp.Expr]) -> Statement:
    return replace(statement, **{name: change(side) for name, side in sides_of(statement).items()})
