"""Questions about a tree as it stands. Nothing here lets SymPy evaluate it."""

from functools import lru_cache

import sympy as sp

from derive.evaluation.value import Unevaluable
from derive.model.definitions import Defined
from derive.model.functions import Root

_BINDERS = (sp.Sum, sp.Product, sp.Integral)
_COSTLY = (*_BINDERS, sp.Limit, Root)


@lru_cache(maxsize=1 << 16)
def variables(node: sp.Basic) -> frozenset[sp.Symbol]:
    """The free variables."""
    if node.is_Symbol:
        return frozenset([node])
    if isinstance(node, _BINDERS):
        found = variables(node.function)
        for variable, *ends in node.limits:
            found = (found - {variable}).union(*map(variables, ends)) if ends else found | {variable}
        return found
    if isinstance(node, sp.Limit | Root):
        body, variable, *ends = node.args[: 3 if isinstance(node, sp.Limit) else 4]
        return (variables(body) - {variable}).union(*map(variables, ends))
    if isinstance(node, sp.Subs):
        return (variables(node.expr) - set(node.variables)) | variables(node.point)
    return frozenset().union(*map(variables, node.args))


def bound_by(node: sp.Basic) -> tuple[sp.Symbol, ...]:
    """The variables to which the node gives values of its own."""
    if isinstance(node, sp.Limit | Root):
        return (node.args[1],)
    if isinstance(node, sp.Derivative):
        return tuple(variable for variable, _ in node.variable_count)
    return tuple(node.variables) if isinstance(node, (*_BINDERS, sp.Subs)) else ()


def peel(node: sp.Expr) -> tuple[sp.Expr, sp.Symbol, sp.Expr, sp.Expr]:
    """The body, variable and limits of the outermost level of a sum, product or integral."""
    *inner, outer = node.limits
    if len(outer) != 3:
        raise Unevaluable("an integral without limits has no value")
    # The constructors would simplify the body.
    body = sp.Expr.__new__(node.func, node.function, *inner) if inner else node.function
    return body, *outer


def infinity(node: sp.Basic) -> int:
    """1 for ∞, -1 for -∞, and 0 for anything else."""
    if node is sp.oo or node is sp.S.NegativeInfinity:
        return 1 if node is sp.oo else -1
    if node.is_Mul and len(node.args) == 2 and node.args[0].is_Rational:
        return int(sp.sign(node.args[0])) * infinity(node.args[1])
    return 0


def over_pi(node: sp.Expr) -> sp.Expr | None:
    """`node` divided by π, if π is a factor of each of its terms."""
    if node is sp.pi:
        return sp.S.One
    if node.is_Add:
        terms = [over_pi(term) for term in node.args]
        return None if any(term is None for term in terms) else sp.Add(*terms, evaluate=False)
    if node.is_Mul:
        for position, factor in enumerate(node.args):
            if (rest := over_pi(factor)) is not None:
                return sp.Mul(*node.args[:position], rest, *node.args[position + 1 :], evaluate=False)
    return None


@lru_cache(maxsize=1 << 12)
def contains(node: sp.Basic, kinds: tuple[type, ...]) -> bool:
    """Whether a node of these kinds is in the tree, or in a definition that it uses."""
    pending, seen = [node], set()
    while pending:
        part = pending.pop()
        if isinstance(part, kinds):
            return True
        if isinstance(part, Defined) and part.func not in seen:
            seen.add(part.func)
            pending.append(part.body)
        pending.extend(part.args)
    return False


def is_costly(node: sp.Basic) -> bool:
    return contains(node, _COSTLY)
