"""Where things happen: the ends of a condition, and an expression's poles and kinks."""

import functools
import itertools
from collections.abc import Iterable, Iterator

import sympy as sp

from derive.model.functions import PositivePart

_MAX_SIZE = 60
_MAX_POWER = 8
_TROUBLE_AT_ZERO = (sp.Abs, sp.sign, sp.log, sp.gamma, sp.floor, sp.ceiling, sp.Ei, PositivePart)


def vanishing_parts(exprs: Iterable[sp.Basic]) -> list[sp.Expr]:
    """Expressions that are 0 at a boundary, pole, kink or empty range."""
    nodes = (node for expr in exprs for node in sp.preorder_traversal(expr))
    return list(dict.fromkeys(part for node in nodes for part in _parts(node) if part.free_symbols))


def centres(exprs: Iterable[sp.Basic]) -> list[sp.Expr]:
    """Expressions that are 0 at the bottom of a square, where a narrow peak or dip may lie."""
    nodes = (node for expr in exprs for node in sp.preorder_traversal(expr))
    bases = (node.base for node in nodes if node.is_Pow and node.exp.is_Integer and node.exp.is_even)
    return [base for base in dict.fromkeys(bases) if base.is_Add and base.free_symbols and is_tame(base)]


def _parts(node: sp.Basic) -> Iterator[sp.Expr]:
    if isinstance(node, sp.Rel):
        yield from difference(node.lhs, node.rhs)
    elif isinstance(node, sp.Min | sp.Max | sp.binomial):
        for first, second in itertools.combinations(node.args, 2):
            yield from difference(first, second)
    elif isinstance(node, sp.Sum | sp.Product | sp.Integral):
        for _, *ends in node.limits:
            if len(ends) == 2:
                yield from difference(*ends)
    elif isinstance(node, sp.Pow) and not (node.exp.is_Integer and node.exp > 0) and is_tame(node.base):
        yield node.base
        if not node.exp.is_Number:  # a geometric series changes its nature at ±1
            yield from (node.base - 1, node.base + 1)
    elif isinstance(node, _TROUBLE_AT_ZERO) and is_tame(node.args[0]):
        yield node.args[0]


def difference(first: sp.Expr, second: sp.Expr) -> Iterator[sp.Expr]:
    if is_tame(first) and is_tame(second):
        yield first - second


def is_tame(expr: sp.Expr) -> bool:
    """Whether SymPy can be handed the expression without running away, as it would on 10^(10^10)."""
    nodes = list(itertools.islice(sp.preorder_traversal(expr), _MAX_SIZE + 1))
    powers = [node for node in nodes if isinstance(node, sp.Pow)]
    return (
        len(nodes) <= _MAX_SIZE
        and not any(isinstance(node, sp.Sum | sp.Product | sp.Integral | sp.Limit) for node in nodes)
        and all(node.free_symbols or _is_mild(node) for node in nodes if node.is_Function)
        and not any(node.is_Atom and node.is_infinite for node in nodes)
        and all(power.exp.free_symbols or _is_small(power) for power in powers)
    )


def _is_mild(call: sp.Function) -> bool:
    return call.func == sp.log or (call.func == sp.exp and call.exp.is_Rational and abs(call.exp) < 100)


def _is_small(power: sp.Pow) -> bool:
    if power.exp.is_NumberSymbol:
        return True
    exponent = power.exp.doit() if all(part.exp == -1 for part in power.exp.atoms(sp.Pow)) else power.exp
    return bool(exponent.is_Rational and abs(exponent) <= (400 if power.base.is_Rational else _MAX_POWER))


@functools.lru_cache(maxsize=4096)
def zeros(expr: sp.Expr, variable: sp.Symbol) -> tuple[sp.Expr, ...]:
    """Values of `variable` at which `expr` may vanish. They are only places to look."""
    if variable not in expr.free_symbols:
        return ()
    for kink in sorted(expr.atoms(sp.Abs), key=sp.default_sort_key):
        branches = (expr.xreplace({kink: sign * kink.args[0]}) for sign in (1, -1))
        return tuple(root for branch in branches for root in zeros(branch, variable))
    numerator = expr.doit(deep=True).as_numer_denom()[0]
    return tuple(root for factor in sp.Mul.make_args(numerator) for root in _factor_zeros(factor, variable))


def _factor_zeros(factor: sp.Expr, variable: sp.Symbol) -> tuple[sp.Expr, ...]:
    if variable not in factor.free_symbols:
        return ()
    if factor.is_Pow:
        return zeros(factor.base, variable)
    if factor.is_polynomial(variable):
        match sp.Poly(factor, variable).all_coeffs():
            case [a, b]:
                return (-b / a,)
            case [a, b, c]:
                return tuple((-b + sign * sp.sqrt(b**2 - 4 * a * c)) / (2 * a) for sign in (1, -1))
            case coefficients if all(coefficient.is_Rational for coefficient in coefficients):
                return tuple(sp.Poly(factor, variable).ground_roots())
        return ()
    constant, rest = factor.as_independent(variable, as_Add=True)
    scale, core = rest.as_independent(variable, as_Add=False)
    if isinstance(core, sp.exp):
        return zeros(core.args[0] - sp.log(-constant / scale), variable) if constant != 0 else ()
    if isinstance(core, sp.log):
        return zeros(core.args[0] - sp.exp(-constant / scale), variable)
    return ()
