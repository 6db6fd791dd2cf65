"""Conditions such as xᵢ > 0, where i is not a variable of the statement: they speak of every i."""

from collections.abc import Iterable, Iterator, Sequence

import sympy as sp
from sympy.core.function import AppliedUndef
from sympy.logic.boolalg import Boolean

from derive.model.domain import Domain
from derive.proving.evidence import Remark
from derive.proving.requirements import whole
from derive.proving.trees import OPERATORS, RANGED, plug, replaced, variables_of


class Everywhere(Boolean):
    """`Everywhere(condition, f(i))`: the condition holds of f at every argument, or at every whole one."""

    @property
    def free_symbols(self) -> set[sp.Symbol]:
        return set()


class ForEach(Boolean):
    """`ForEach(index, scope, condition)`: the condition holds at each value of the index in its scope."""

    @property
    def free_symbols(self) -> set[sp.Symbol]:
        index, scope, condition = self.args
        return set(scope.free_symbols | condition.free_symbols) - {index}

    def at(self, value: sp.Expr) -> tuple[sp.Basic, sp.Basic]:
        """What a value must satisfy, and what then holds."""
        index, scope, condition = self.args
        return plug(scope, {index: value}), plug(condition, {index: value})


def generalised(domain: Domain, exprs: Sequence[sp.Basic]) -> tuple[Domain, list[Remark]]:
    """With each condition on an unknown function at an otherwise unused argument made general."""
    general = [*_bounds(domain, exprs), *_on_terms(domain, exprs)]
    conditions = (*domain.conditions, *(condition for _, condition in general))
    indices = variables_of(*(index for index, _ in general))
    text = "The conditions are taken to hold for every {} that they allow."
    return Domain(domain.variables, conditions), [Remark(text, (index,)) for index in indices]


def _bounds(domain: Domain, exprs: Iterable[sp.Basic]) -> list[tuple[sp.Basic, Everywhere]]:
    taken = set().union(*(expr.free_symbols for expr in exprs))
    for condition in domain.conditions:
        holes = {use: sp.Dummy() for use in condition.atoms(AppliedUndef)}
        taken |= replaced(condition, holes).free_symbols
    return [
        (use, Everywhere(condition, use))
        for condition in domain.conditions
        for use in condition.atoms(AppliedUndef)
        if len(condition.atoms(AppliedUndef)) == 1
        and len(set(use.args)) == len(use.args)
        and condition.free_symbols == set(use.args)
        and not condition.free_symbols & taken
    ]


def _on_terms(domain: Domain, exprs: Sequence[sp.Basic]) -> Iterator[tuple[sp.Basic, ForEach]]:
    """Such as aₖ ≤ bₖ, where the statement has k only as the variable of a sum, product or integral."""
    free = {x.name for x in variables_of(*exprs)}
    nodes = [node for expr in exprs for node in expr.atoms(*RANGED)]
    bound = {x.name for node in nodes for x in node.variables} - free
    counting = {x.name for node in nodes if not isinstance(node, sp.Integral) for x in node.variables}
    for x in (x for x in domain.variables if x.name in bound):
        about = [condition for condition in domain.conditions if x in condition.free_symbols]
        said = [each for each in about if any(x in use.free_symbols for use in each.atoms(AppliedUndef))]
        is_alone = all(y == x or y.name not in bound for y in variables_of(*about))
        if is_alone and not any(each.has(*OPERATORS) for each in about):
            index = sp.Dummy(x.name, real=True)
            scope = [plug(condition, {x: index}) for condition in about if condition not in said]
            scope += [whole(index)] if x.is_integer or x.name in counting else []
            yield from ((x, ForEach(index, sp.And(*scope), plug(each, {x: index}))) for each in said)
