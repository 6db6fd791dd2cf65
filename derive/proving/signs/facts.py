"""Conditions, taken apart into signs of expressions."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import product

import sympy as sp

from derive.model.variables import Vector
from derive.proving.requirements import plain_requirements
from derive.proving.trees import INFINITIES, evaluated, plug, relation, variables_of

Signs = frozenset[int]
ANY: Signs = frozenset({-1, 0, 1})
SIGNS: dict[str, Signs] = {
    ">": frozenset({1}),
    ">=": frozenset({0, 1}),
    "<": frozenset({-1}),
    "<=": frozenset({-1, 0}),
    "=": frozenset({0}),
    "!=": frozenset({-1, 1}),
}
_HIGHEST_DEGREE = 6
_NAMES = {signs: name for name, signs in SIGNS.items()}
_OPPOSITE = {">": "<=", ">=": "<", "<": ">=", "<=": ">", "==": "!=", "!=": "="}


@dataclass(frozen=True)
class Fact:
    """`expr` stands to 0 as `sign` says: ">", ">=", "=" or "!="."""

    expr: sp.Expr
    sign: str

    @property
    def condition(self) -> sp.Rel:
        return relation(self.expr, self.sign)

    def solved_for(self, x: sp.Symbol) -> tuple[str, sp.Expr] | None:
        """The same as `x sign bound`, if the fact is linear in x with a numeric slope."""
        line = linear_in(self.expr, x)
        if line is None or not line[0].is_Rational:
            return None
        slope, rest = line
        return self.sign if slope > 0 else self.sign.replace(">", "<"), -rest / slope


class Facts:
    """`simple` facts and `compound` conditions, which together say what the conditions do."""

    def __init__(self, conditions: Iterable[sp.Basic]) -> None:
        pieces = dict.fromkeys(piece for condition in conditions for piece in _with_consequences(condition))
        self.simple = [piece for piece in pieces if isinstance(piece, Fact)]
        self.compound = [piece for piece in pieces if not isinstance(piece, Fact)]

    @cached_property
    def conditions(self) -> list[sp.Basic]:
        return [*(fact.condition for fact in self.simple), *self.compound]

    @cached_property
    def solutions(self) -> dict[sp.Symbol, sp.Expr]:
        """Variables that the equations fix in terms of the others."""
        solved: dict[sp.Symbol, sp.Expr] = {}
        closed = {fact.expr for fact in self.simple if fact.sign == ">="}
        for fact in self.simple:
            if fact.sign == "=" or (fact.sign == ">=" and -fact.expr in closed):
                step = _solve(evaluated(plug(fact.expr, solved)))
                solved = {x: evaluated(plug(value, step)) for x, value in solved.items()} | step
        return solved


def name_of(signs: Signs) -> str:
    return _NAMES[signs]


def flipped(signs: Signs) -> Signs:
    return frozenset(-sign for sign in signs)


def as_sign(condition: sp.Rel) -> tuple[sp.Expr, Signs]:
    """The difference of a relation's sides, and the signs that it may have."""
    signs = SIGNS["=" if condition.rel_op == "==" else condition.rel_op]
    left, right = evaluated(condition.lhs), evaluated(condition.rhs)
    if left in INFINITIES or right in INFINITIES:
        rank = {sp.oo: 1, -sp.oo: -1}
        return sp.Integer(rank.get(left, 0) - rank.get(right, 0)), signs
    return left - right, signs


def negation(condition: sp.Basic) -> sp.Basic:
    """What holds where the condition is defined and fails."""
    if isinstance(condition, sp.Rel):
        return relation(condition.lhs, _OPPOSITE[condition.rel_op], condition.rhs)
    if isinstance(condition, sp.And | sp.Or):
        return (sp.Or if isinstance(condition, sp.And) else sp.And)(*map(negation, condition.args))
    return sp.Not(condition)


@lru_cache(maxsize=1 << 12)
def linear_in(expr: sp.Expr, x: sp.Symbol) -> tuple[sp.Expr, sp.Expr] | None:
    """(slope, rest) with expr = slope·x + rest, if it is visibly so and x occurs."""
    slope, rest = [], []
    for term in sp.Add.make_args(expr):
        factors = sp.Mul.make_args(term)
        moving = [factor for factor in factors if x in factor.free_symbols]
        if not moving:
            rest.append(term)
            continue
        inner = (1, 0) if moving == [x] else None
        if len(moving) == 1 and moving[0].is_Add:
            inner = linear_in(moving[0], x)
        if inner is None:
            return None
        scale = sp.Mul(*(factor for factor in factors if factor is not moving[0]))
        slope.append(scale * inner[0])
        rest.append(scale * inner[1])
    return (sp.Add(*slope), sp.Add(*rest)) if sp.Add(*slope) != 0 else None


@lru_cache(maxsize=1 << 14)
def is_whole(expr: sp.Expr) -> bool:
    """Whether the form alone shows a whole number, wherever the expression is defined."""
    if expr.is_Add or expr.is_Mul:
        return all(map(is_whole, expr.args)) or _is_whole_polynomial(expr)
    if isinstance(expr, sp.Abs | sp.Min | sp.Max | sp.Mod):
        return all(map(is_whole, expr.args))
    if expr.is_Pow:
        return is_whole(expr.base) and is_whole(expr.exp) and (expr.base == -1 or _is_natural(expr.exp))
    if isinstance(expr, sp.factorial | sp.binomial):
        return all(map(is_whole, expr.args))
    if isinstance(expr, sp.Piecewise):
        return all(is_whole(value) for value, _ in expr.args)
    if isinstance(expr, sp.floor | sp.ceiling | sp.sign | sp.KroneckerDelta):
        return True
    return bool((expr.is_Atom or expr.is_Function) and expr.is_integer)


def _is_whole_polynomial(expr: sp.Expr) -> bool:
    """As n(n + 1)/2 is. Whole values at 0, 1, …, its degree in each variable are enough."""
    degree = _degree(expr)
    variables = variables_of(expr) if 1 < degree <= _HIGHEST_DEGREE else []
    if not 0 < len(variables) <= 2:
        return False
    grid = product(map(sp.Integer, range(int(degree) + 1)), repeat=len(variables))
    return all(evaluated(plug(expr, dict(zip(variables, point, strict=True)))).is_Integer for point in grid)


def _degree(expr: sp.Expr) -> float:
    """A bound on it, or ∞ if this is no polynomial in whole variables with rational coefficients."""
    if expr.is_Add or expr.is_Mul:
        return (max if expr.is_Add else sum)([_degree(arg) for arg in expr.args])
    if expr.is_Pow and _is_natural(expr.exp):
        return _degree(expr.base) * min(max(int(expr.exp), 1), _HIGHEST_DEGREE + 1)
    return 0 if expr.is_Rational else 1 if expr.is_Symbol and expr.is_integer else math.inf


def _is_natural(expr: sp.Expr) -> bool:
    return bool(expr.is_Integer and expr >= 0)


@lru_cache(maxsize=1 << 12)
def _with_consequences(condition: sp.Basic) -> tuple[Fact | sp.Basic, ...]:
    """A condition that holds is defined, so log x > y says that x > 0 too."""
    pieces = list(_pieces(condition))
    for part in condition.args if isinstance(condition, sp.And) else [condition]:
        if isinstance(part, sp.Rel):
            pieces += [piece for need in plain_requirements(part) for piece in _pieces(need)]
    return tuple(pieces)


def _pieces(condition: sp.Basic) -> Iterator[Fact | sp.Basic]:
    if isinstance(condition, sp.And):
        for part in condition.args:
            yield from _pieces(part)
    elif isinstance(condition, sp.Not) and isinstance(condition.args[0], sp.Rel | sp.And | sp.Or):
        yield from _pieces(negation(condition.args[0]))
    elif isinstance(condition, sp.Rel):
        expr, signs = as_sign(condition)
        if signs in (SIGNS["<"], SIGNS["<="]):
            expr, signs = -expr, flipped(signs)
        yield from _facts(expr, name_of(signs))
    elif condition is not sp.true:
        yield condition


def _facts(expr: sp.Expr, sign: str) -> Iterator[Fact | sp.Basic]:
    if expr.is_Rational:
        if int(sp.sign(expr)) not in SIGNS[sign]:
            yield sp.false
        return
    if sign == ">" and is_whole(expr):
        expr, sign = expr - 1, ">="
    for term in sp.Add.make_args(expr) if sign in (">", ">=") else ():
        scale, core = term.as_coeff_Mul()
        if isinstance(core, sp.Abs) and scale < 0:
            yield from _facts(expr - term + scale * core.args[0], sign)
            yield from _facts(expr - term - scale * core.args[0], sign)
            if not core.args[0].is_Symbol:
                yield Fact(expr, sign)
            return
        if isinstance(core, sp.Min if scale > 0 else sp.Max):
            for arg in core.args:
                yield from _facts(expr - term + scale * arg, sign)
            return
    yield Fact(expr, sign)


def _solve(expr: sp.Expr) -> dict[sp.Symbol, sp.Expr]:
    """A whole variable is only ever replaced by what is visibly whole."""
    for x in sorted(expr.free_symbols, key=lambda x: (not x.is_integer, x.name), reverse=True):
        solved = None if isinstance(x, Vector) else Fact(expr, "=").solved_for(x)
        if solved and (not x.is_integer or is_whole(solved[1])):
            return {x: solved[1]}
    return {}
