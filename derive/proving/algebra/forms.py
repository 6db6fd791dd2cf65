"""The state of one normalisation: its atoms, the choices made, and the questions left open."""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TYPE_CHECKING, Any

import sympy as sp
from flint import fmpq_mat

from derive.proving.algebra.fractions import Field, Quotient, to_fraction
from derive.proving.signs.facts import Signs, negation
from derive.proving.trees import written

if TYPE_CHECKING:
    from derive.proving.context import Context

Split = tuple[sp.Basic, ...]
"""Conditions of which one holds at each point, for a suitable value of any new variable in it."""

Rule = Callable[..., Quotient]
"""Takes the `Forms` and a node, and gives the node's form."""

_LONGEST_SHIFT = 400
_SMALL = 64


class Revised(Exception):
    """A choice has changed, so the forms made so far are out of date."""


@dataclass
class Choices:
    """Which member of each family is the atom: eˣ or e^(x/2), Γ(x) or Γ(x + 1). They outlast a restart."""

    units: dict[Hashable, Fraction] = field(default_factory=dict)
    offsets: dict[Hashable, int] = field(default_factory=dict)
    met: set[Hashable] = field(default_factory=set)


class Forms:
    """Every rule keeps the value, at each point of the context where the expressions given are defined."""

    def __init__(self, context: Context, rule_for: Callable[[sp.Expr], Rule], choices: Choices, size: int):
        self.context, self.choices, self.field = context, choices, Field(size)
        self.splits: list[Split] = []
        # By an atom's index: what it is the logarithm of, what it is e to, and what power of what size it is.
        self.logarithms: dict[int, Quotient] = {}
        self.exponents: dict[int, Quotient] = {}
        self.roots: dict[int, tuple[Quotient, int]] = {}
        self.operators: list[sp.Expr] = []
        self._rule_for = rule_for
        self._forms: dict[sp.Expr, Quotient] = {}
        self._keys: list[tuple[Quotient, sp.Expr]] = []
        self._bases: dict[str, list[Quotient]] = {}

    def of(self, expr: sp.Expr) -> Quotient:
        if expr not in self._forms:
            self._forms[expr] = self._rule_for(expr)(self, expr)
        return self._forms[expr]

    def key(self, form: Quotient) -> sp.Expr:
        """An expression for the form, the same for all equal ones."""
        for known, expr in self._keys:
            if known.equals(form):
                return expr
        self._keys.append((form, form.expanded()))
        return self._keys[-1][1]

    def call(self, head: Any, *args: Quotient) -> sp.Expr:
        return written(head, *map(self.key, args))

    def atom(self, head: Any, *args: Quotient) -> Quotient:
        return self.field.atom(self.call(head, *args))

    def signs(self, form: Quotient) -> Signs:
        return self.context.signs(self.key(form), plainly=True)

    def ask(self, condition: sp.Basic) -> None:
        """Note that it would help to know whether the condition holds."""
        self.offer((condition, negation(condition)))

    def offer(self, split: Split) -> None:
        if split not in self.splits:
            self.splits.append(split)

    def unit(self, family: Hashable, amount: Fraction) -> tuple[Fraction, int]:
        """The family's unit, and how many of it make `amount`."""
        first = abs(amount) if abs(amount) > _SMALL else Fraction(1, amount.denominator)
        unit = self.choices.units.setdefault(family, first)
        if (amount / unit).denominator != 1:
            self.choices.units[family] = unit / (amount / unit).denominator
            raise Revised
        return unit, int(amount / unit)

    def shifted(
        self, name: Hashable, form: Quotient, pick: Callable[[int, int], int]
    ) -> tuple[Quotient, int]:
        """(base, steps) with form = base + steps. `pick` finds the base among those a whole number apart."""
        offset = math.floor(form.constant_term)
        family = (name, self.key(form - offset))
        chosen = self.choices.offsets.setdefault(family, offset)
        if pick(chosen, offset) != chosen:
            self.choices.offsets[family] = offset
            raise Revised
        if abs(offset - chosen) > _LONGEST_SHIFT:
            return form, 0
        return form - (offset - chosen), offset - chosen

    def coordinates(self, name: str, form: Quotient) -> list[tuple[Quotient, Fraction]]:
        """The form as a rational combination of terms, which are independent across all calls of one name."""
        basis = self._bases.setdefault(name, [])
        total: dict[int, Fraction] = {}
        for number, term in form.terms():
            combination = _combination(term, basis)
            if combination is None:
                combination = {len(basis): Fraction(1)}
                basis.append(term)
            for position, share in combination.items():
                total[position] = total.get(position, Fraction(0)) + number * share
        return [(basis[position], amount) for position, amount in total.items() if amount]


def _combination(term: Quotient, basis: list[Quotient]) -> Mapping[int, Fraction] | None:
    for position, known in enumerate(basis):
        if known.equals(term):
            return {position: Fraction(1)}
    members = [*basis, term]
    if all(len(member.bottom) == 1 for member in members):
        return None
    common = term.bottom
    for member in basis:
        common *= member.bottom / member.bottom.gcd(common)
    columns = [(member.top * (common / member.bottom)).to_dict() for member in members]
    rows = sorted({powers for column in columns for powers in column})
    matrix, rank = fmpq_mat([[column.get(powers, 0) for column in columns] for powers in rows]).rref()
    if rank != len(basis) or any(matrix[i, i] != 1 for i in range(rank)):
        return None
    return {position: to_fraction(matrix[position, len(basis)]) for position in range(len(basis))}
