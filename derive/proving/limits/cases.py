"""Signs of the parameters, and a split into cases where the conditions leave one open."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Generic, TypeVar

import sympy as sp

from derive.proving.evidence import Proof, Remark, Rewrite
from derive.proving.factoring import in_factors
from derive.proving.trees import evaluated, plug

if TYPE_CHECKING:
    from derive.proving.context import Context

T = TypeVar("T")

_MOST_ATTEMPTS = 40
_DEEPEST_SPLIT = 5


class Stuck(Exception):
    """The method cannot go on, which says nothing of the claim."""


class Undecided(Exception):
    """The method could go on if it knew the sign of `expr`, or with `zero_only` whether it is 0."""

    def __init__(self, expr: sp.Expr, zero_only: bool = False) -> None:
        self.expr, self.zero_only = expr, zero_only


class Facts:
    """A context, and the `values` that the equations of a case give some of its parameters."""

    def __init__(self, context: Context, values: dict[sp.Symbol, sp.Expr] | None = None) -> None:
        self.context, self.values = context, values or {}

    def assuming(self, *conditions: sp.Basic) -> Facts:
        return Facts(self.context.assuming(*conditions), self.values)

    def constant(self, expr: sp.Expr) -> sp.Expr:
        """An expression in the parameters, shown to be defined as written and then evaluated."""
        if expr.is_Atom:
            if expr.is_finite is False or expr is sp.nan or expr is sp.I:
                raise Stuck
            return self.values.get(expr, expr)
        if not self.context.is_defined(expr):
            self._ask_about_poles(expr)
            raise Stuck
        return self.plain(expr)

    def plain(self, defined: sp.Expr) -> sp.Expr:
        """An expression that is known to be defined, evaluated in this case."""
        return evaluated(plug(defined, self.values))

    def _ask_about_poles(self, expr: sp.Expr) -> None:
        for node in sp.postorder_traversal(expr):
            if node.is_Pow and node.exp.is_negative and self.context.is_defined(node.base):
                self.vanishes(self.plain(node.base))

    def known_sign(self, expr: sp.Expr) -> int | None:
        if expr.is_Rational:
            return (expr.p > 0) - (expr.p < 0)
        if self.context.is_positive(expr):
            return 1
        if self.context.is_negative(expr):
            return -1
        return 0 if self.context.is_zero(expr) else None

    def sign(self, expr: sp.Expr) -> int:
        sign = self.known_sign(expr)
        if sign is not None:
            return sign
        if (product := in_factors(expr)).is_Mul:
            return int(sp.prod(self.sign(factor) for factor in product.args))
        if product.is_Pow and product.exp.is_Integer:
            return self.sign(product.base) ** abs(int(product.exp))
        if isinstance(expr, sp.log):
            return self.sign(expr.args[0] - 1)
        raise Undecided(expr)

    def vanishes(self, expr: sp.Expr) -> bool:
        if expr.is_Rational:
            return expr.p == 0
        if self.context.is_nonzero(expr):
            return False
        if self.context.is_zero(expr):
            return True
        if (product := in_factors(expr)).is_Mul:
            return any(self.vanishes(factor) for factor in product.args)
        if product.is_Pow and product.exp.is_Rational:
            return bool(product.exp > 0) and self.vanishes(product.base)
        if isinstance(expr, sp.log):
            return self.vanishes(expr.args[0] - 1)
        raise Undecided(expr, zero_only=True)

    def is_integer(self, expr: sp.Expr) -> bool:
        return expr.is_Integer if expr.is_Rational else self.context.is_integer(expr)

    def logarithm(self, positive: sp.Expr) -> sp.Expr:
        """The logarithm, taken apart so that ln 4 and 2 ln 2 come out alike."""
        if positive.is_Rational and max(positive.p, positive.q) < 10**12:
            return sp.Add(*(power * sp.log(prime) for prime, power in sp.factorrat(positive).items()))
        if isinstance(positive, sp.exp):
            return positive.args[0]
        if positive.is_Mul and all(self.known_sign(factor) == 1 for factor in positive.args):
            return sp.Add(*map(self.logarithm, positive.args))
        if positive.is_Pow and self.known_sign(positive.base) == 1:
            return sp.expand_mul(positive.exp * self.logarithm(positive.base))
        return sp.log(positive)

    def alternatives(self, question: Undecided) -> list[tuple[sp.Basic, Facts]]:
        """The cases that answer the question and may occur, the generic ones first."""
        expr = question.expr
        relations = [sp.Ne, sp.Eq] if question.zero_only else [sp.Gt, sp.Lt, sp.Eq]
        cases = []
        for relation in relations:
            condition = relation(expr, 0, evaluate=False)
            if self.context.holds(condition.negated):
                continue
            case = self.assuming(condition)
            if relation is sp.Eq and (solution := self._solve(expr)):
                earlier = {symbol: evaluated(plug(value, solution)) for symbol, value in self.values.items()}
                case.values = earlier | solution
            cases.append((condition, case))
        return cases

    def _solve(self, expr: sp.Expr) -> dict[sp.Symbol, sp.Expr]:
        numerator = sp.numer(sp.together(expr))
        for symbol in sorted(numerator.free_symbols, key=lambda s: (bool(s.is_integer), s.name)):
            line = numerator.as_poly(symbol)
            if line is None or line.degree() != 1 or not self.context.is_nonzero(line.LC()):
                continue
            value = -line.TC() / line.LC()
            if value.is_integer or not symbol.is_integer:
                return {symbol: value}
        return {}


@dataclass(frozen=True)
class Case(Generic[T]):
    conditions: tuple[sp.Basic, ...]
    facts: Facts
    result: T


def by_cases(work: Callable[[Facts], T], context: Context) -> list[Case[T]] | None:
    """The results of `work` in cases that cover the context, or None if it is stuck in one of them."""
    pending: list[tuple[tuple[sp.Basic, ...], Facts]] = [((), Facts(context))]
    done: list[Case[T]] = []
    for _ in range(_MOST_ATTEMPTS):
        if not pending:
            return done or None
        conditions, facts = pending.pop(0)
        try:
            done.append(Case(conditions, facts, work(facts)))
        except Undecided as question:
            if len(conditions) >= _DEEPEST_SPLIT or not _is_new(question, conditions):
                return None
            pending[:0] = [(_with(conditions, new), case) for new, case in facts.alternatives(question)]
        except Stuck:
            if not conditions or not facts.context.is_empty():
                return None
    return None


def _with(conditions: tuple[sp.Basic, ...], new: sp.Basic) -> tuple[sp.Basic, ...]:
    implied = sp.Ne(new.lhs, 0, evaluate=False) if isinstance(new, sp.Gt | sp.Lt) else None
    return (*(old for old in conditions if old != implied), new)


def _is_new(question: Undecided, conditions: Sequence[sp.Basic]) -> bool:
    answered = {c.lhs for c in conditions if question.zero_only or not isinstance(c, sp.Ne)}
    return bool(question.expr.free_symbols) and question.expr not in answered


def joint_proof(cases: Sequence[Case], proofs: Sequence[Proof]) -> Proof:
    remarks: list[Remark] = []
    for case, proof in zip(cases, proofs, strict=True):
        if len(cases) > 1:
            remarks.append(Remark("The case {}:", (sp.And(*case.conditions),)))
        remarks.extend(proof.remarks)
    return Proof(proofs[0].method, tuple(remarks))


def joint_rewrite(cases: Sequence[Case[Rewrite]]) -> Rewrite:
    """One expression for all cases. A case is left out if the first one's value serves for it too."""
    generic = cases[0].result.expr
    special = [
        (case.result.expr, sp.And(*case.conditions)) for case in cases[1:] if not _serves(generic, case)
    ]
    value = sp.Piecewise(*special, (generic, True)) if special else generic
    return Rewrite(value, joint_proof(cases, [case.result.proof for case in cases]))


def _serves(value: sp.Expr, case: Case[Rewrite]) -> bool:
    own, facts = case.result.expr, case.facts
    if value == own:
        return True
    if value.is_infinite or own.is_infinite or not facts.context.is_defined(value):
        return False
    return facts.context.is_zero(facts.plain(value) - own)
