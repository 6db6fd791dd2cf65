"""The points that a statement speaks of."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

import sympy as sp

from derive.errors import InputError
from derive.model.variables import exact


@dataclass(frozen=True)
class Domain:
    """Variables, real unless the symbol is an integer, and conditions that hold together.

    A condition is a SymPy relation, or an And, Or or Not of them. A `Vector` carries its own bounds.
    """

    variables: tuple[sp.Symbol, ...] = ()
    conditions: tuple[sp.Basic, ...] = ()

    @classmethod
    def of(cls, exprs: Iterable[sp.Basic], given: Iterable[sp.Basic] = ()) -> Domain:
        """The free variables of `exprs` and `given`, under their own ranges and `given`."""
        stated = [part for condition in given for part in _conjuncts(exact(condition))]
        found: set[sp.Symbol] = set()
        pending = [*exprs, *stated]
        while pending:
            for variable in pending.pop().free_symbols - found:
                found.add(variable)
                pending.extend(getattr(variable, "conditions", ()))
        variables = sorted(found, key=lambda variable: variable.name)
        names = [variable.name for variable in variables if not variable.is_Dummy]
        if twice := [name for name in names if names.count(name) > 1]:
            raise InputError(f"two different variables are both named {twice[0]}; declare it once")
        ranges = [condition for variable in variables for condition in getattr(variable, "conditions", ())]
        return cls(tuple(variables), tuple(dict.fromkeys([*ranges, *stated])))

    def restricted(self, *conditions: sp.Basic) -> Domain:
        return Domain.of(self.variables, [*self.conditions, *conditions])


def _conjuncts(condition: sp.Basic) -> list[sp.Basic]:
    if isinstance(condition, sp.And):
        return [part for arg in condition.args for part in _conjuncts(arg)]
    return [] if condition is sp.true else [condition]
