"""Where a step is meant to hold: by what the document says, and by what the formulas need."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

import sympy as sp
from sympy.core.function import AppliedUndef

from derive.documents.judging.trees import names_in, nodes_in
from derive.evaluation.trees import bound_by
from derive.evaluation.trees import variables as free_in
from derive.model.domain import Domain
from derive.proving.requirements import requirement
from derive.proving.trees import INFINITIES, OPERATORS, evaluated, relation
from derive.reading import Notation, ReadError, read_conditions

_POSITIVE_ARGUMENTS = (sp.gamma, sp.loggamma, sp.beta)


@dataclass(frozen=True)
class Given:
    """Conditions from the document. `settled` are the names whose whole range it gives."""

    conditions: tuple[sp.Basic, ...] = ()
    whole: frozenset[str] = frozenset()
    settled: frozenset[str] = frozenset()

    def __or__(self, other: "Given") -> "Given":
        conditions = tuple(dict.fromkeys([*self.conditions, *other.conditions]))
        return Given(conditions, self.whole | other.whole, self.settled | other.settled)

    def __bool__(self) -> bool:
        return bool(self.conditions or self.whole or self.settled)


def is_unstated_end(name: str) -> bool:
    """Whether the reader made this variable, for an end of a sum or integral that has none."""
    return name.endswith(("_min", "_max"))


def read_given(text: str, names: set[str], variables: Sequence[str]) -> Given:
    """What one condition says of these names alone."""
    domain = _domain(text, tuple(variables))
    kept = [each for each in domain.conditions if names_in(each) and names_in(each) <= names]
    kept = [each for each in kept if not each.has(AppliedUndef, *OPERATORS)]
    whole = {x.name for x in domain.variables if x.is_integer}
    declared = {x.name for x in domain.variables} - names_in(*domain.conditions) - whole
    bounded = names_in(*(each for each in kept if len(free_in(each)) == 1 and not isinstance(each, sp.Ne)))
    return Given(tuple(kept), frozenset(whole & names), frozenset((declared | bounded) & names))


@lru_cache(maxsize=1024)
def _domain(text: str, variables: tuple[str, ...]) -> Domain:
    try:
        return read_conditions(text, Notation(opaque=True, variables=variables))
    except ReadError:
        return Domain()


def counted_names(sides: Sequence[sp.Expr]) -> set[str]:
    """Names that stand where whole numbers do: in factorials, binomials, and powers of a negative number."""
    counts = []
    for node in nodes_in(*sides):
        if isinstance(node, sp.factorial | sp.binomial):
            counts += (
                node.args[-1:] if isinstance(node, sp.factorial) or _is_count(node.args[0]) else node.args[1:]
            )
            counts += node.args[:1] if _is_count(node.args[0]) else []
        elif node.is_Pow and evaluated(node.base).is_negative:
            counts.append(node.exp)
        elif isinstance(node, sp.Sum | sp.Product):
            counts += node.limits[0][1:]
    return names_in(*filter(_is_count, counts))


def _is_count(expr: sp.Expr) -> bool:
    if expr.is_Add or expr.is_Mul:
        return all(map(_is_count, expr.args))
    return bool(expr.is_Integer or (expr.is_Symbol and len(expr.name.partition("_")[0]) == 1))


def needs(sides: Sequence[sp.Expr]) -> list[sp.Basic]:
    """Plain conditions under which the sides have their usual meaning."""
    found = [need for side in sides for need in _needs(side, frozenset())]
    return list(
        dict.fromkeys(need for need in found if free_in(need) and not need.has(AppliedUndef, *OPERATORS))
    )


def _needs(node: sp.Basic, bound: frozenset[sp.Basic]) -> Iterator[sp.Basic]:
    if isinstance(node, sp.Piecewise) or not node.args:
        return
    yield from (need for need in _own_needs(node) if not free_in(need) & bound)
    for arg in node.args:
        yield from _needs(arg, bound if isinstance(node, sp.Derivative) else bound.union(bound_by(node)))


def _own_needs(node: sp.Basic) -> Iterator[sp.Basic]:
    if node.is_Pow:
        base, exponent = map(evaluated, node.args)
        if not exponent.is_integer:
            yield relation(0, "<", base)
        elif exponent.is_negative:
            factors = (factor.base if factor.is_Pow else factor for factor in sp.Mul.make_args(base))
            yield from (relation(factor, "!=") for factor in factors if not isinstance(factor, _NEVER_ZERO))
    elif isinstance(node, (sp.log, *_POSITIVE_ARGUMENTS)):
        yield from (relation(0, "<", evaluated(arg)) for arg in node.args if not isinstance(arg, sp.exp))
    elif isinstance(node, sp.polygamma):
        yield relation(0, "<", evaluated(node.args[1]))
    elif isinstance(node, sp.factorial):
        yield relation(0, "<=", evaluated(node.args[0]))
    elif isinstance(node, sp.binomial):
        yield relation(0, "<=", evaluated(node.args[1]))
    elif isinstance(node, sp.Sum | sp.Product):
        _, low, high = node.limits[0]
        if high not in INFINITIES and low not in INFINITIES:
            yield relation(evaluated(low), "<=", evaluated(high))
        elif low not in INFINITIES:
            yield relation(0, "<=", evaluated(low))
    elif isinstance(node, sp.Integral) and is_unstated_end(str(node.limits[0][1])):
        yield relation(node.limits[0][1], "<", node.limits[0][2])
    elif isinstance(node, sp.Function) and (needed := requirement(node)) is not None:
        yield from (part for part in sp.And.make_args(needed) if part.is_Relational)


_NEVER_ZERO = (sp.exp, sp.gamma, sp.factorial, sp.beta)


def turning_points(sides: Sequence[sp.Expr], names: set[str], kinks_only: bool) -> list[sp.Expr]:
    """Parts whose sign may decide whether a step is true, or else whether it is defined."""
    found: list[sp.Expr] = []
    for node in nodes_in(*sides):
        if isinstance(node, sp.Min | sp.Max | sp.Rel) and len(node.args) == 2:
            found.append(evaluated(node.args[0]) - evaluated(node.args[1]))
        elif isinstance(node, sp.Abs | sp.sign) or type(node).__name__ == "PositivePart":
            found.append(evaluated(node.args[0]))
        elif node.is_Pow and not evaluated(node.exp).is_integer:
            found += [evaluated(inner.base) for inner in sp.preorder_traversal(node.base) if inner.is_Pow]
        elif node.is_Add and not kinks_only:
            found.append(evaluated(node))
    plain = (part for part in found if not part.has(AppliedUndef, *OPERATORS, *INFINITIES))
    return list(dict.fromkeys(part for part in plain if free_in(part) and names_in(part) <= names))
