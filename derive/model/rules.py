"""Rules that a step may name. Their side conditions are checked, never trusted."""

from dataclasses import dataclass

import sympy as sp


@dataclass(frozen=True)
class Substitution:
    """Change of variable in an integral, or a shift of a sum's index: `old` becomes `new`, an expression."""

    old: sp.Symbol
    new: sp.Expr


@dataclass(frozen=True)
class Swap:
    """A sum and an integral, or two of either, change places."""


@dataclass(frozen=True)
class KnownSeries:
    """A series is summed by name, such as "exponential", "geometric", "binomial" or "logarithmic"."""

    name: str


Rule = Substitution | Swap | KnownSeries
