"""Goals, and the search that tries methods on them and on the smaller goals that they lead to."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import sympy as sp

from derive.budget import within
from derive.model.definitions import Defined
from derive.proving.context import Context
from derive.proving.elimination import eliminated
from derive.proving.evidence import Proof, Remark, Rewrite
from derive.proving.reduction import reduce
from derive.proving.signs.facts import SIGNS
from derive.proving.trees import OPERATORS, evaluated, plug, relation, variables_of

_MOST_GOALS = 500
_MOST_REMARKS = 40
_MIRRORED = {"<": ">", "<=": ">="}


@dataclass(frozen=True)
class Goal:
    """left =, ≠, > or ≥ right. Both sides are evaluated, and defined on the context.

    `depth` is how many more steps an argument may take.
    """

    left: sp.Expr
    relation: str
    right: sp.Expr
    context: Context
    depth: int
    search: Search

    @cached_property
    def difference(self) -> sp.Expr:
        return self.left - self.right

    @property
    def variables(self) -> list[sp.Symbol]:
        return variables_of(self.difference)

    def prove(
        self, left: sp.Expr, sign: str, right: sp.Expr = sp.S.Zero, *, where: Context | None = None
    ) -> Proof | None:
        """Prove a smaller goal, which includes that its sides are defined."""
        return self.search.prove(left, sign, right, where or self.context, self.depth - 1)

    def prove_instead(self, left: sp.Expr, sign: str, right: sp.Expr, where: Context) -> Proof | None:
        """The same, for a step that cannot go on for ever, and so does not count."""
        return self.search.prove(left, sign, right, where, self.depth)

    def prove_where(self, context: Context) -> Proof | None:
        return self.prove(self.left, self.relation, self.right, where=context)

    def prove_case(self, context: Context, *, is_step: bool = True) -> Proof | None:
        """One case of a split, after which the search deserves time for the next."""
        proof = self.search.prove(self.left, self.relation, self.right, context, self.depth - is_step)
        if proof:
            self.search.note_case(self, context)
        return proof


@dataclass(frozen=True)
class Method:
    """A row of the table, tried on goals with one of `relations` and at least `depth` steps to spare.

    `nesting` is how many uses of the method may be under way at once.
    """

    attempt: Callable[[Goal], Proof | None]
    relations: tuple[str, ...]
    depth: int
    seconds: float
    nesting: int = 99


class Search:
    """It starts nothing new once `patience` seconds have gone by with no case of a split proved."""

    def __init__(self, methods: Sequence[Method], patience: float) -> None:
        self._methods = methods
        self._patience = patience
        self._last_progress = time.process_time()
        self._cases: set[tuple[sp.Expr, Context]] = set()
        self._unclosed: set[sp.Expr] = set()
        self._goals = 0
        self._under_way: list[Method] = []
        self._tried: dict[tuple[object, ...], tuple[int, Proof | None]] = {}

    def prove(self, left: sp.Expr, sign: str, right: sp.Expr, context: Context, depth: int) -> Proof | None:
        if sign in _MIRRORED:
            left, sign, right = right, _MIRRORED[sign], left
        key = (left, sign, right, context)
        reached, proof = self._tried.get(key, (-1, None))
        if proof is None and reached < depth and (self._goals < _MOST_GOALS or not depth):
            self._goals += depth > 0
            self._tried[key] = depth, None
            proof = self._prove(left, sign, right, context, depth)
            self._tried[key] = depth, proof
        return proof

    def note_case(self, goal: Goal, context: Context) -> None:
        if (goal.difference, context) not in self._cases:
            self._cases.add((goal.difference, context))
            self._last_progress = time.process_time()

    def _is_weary(self) -> bool:
        return time.process_time() - self._last_progress > self._patience

    def settle(self, goal: Goal) -> Proof | None:
        if is_unlikely(goal.difference, goal.relation, goal.context):
            return None
        self._unclosed |= {node for node in _operators(goal.difference) if isinstance(node, sp.Integral)}
        return next(filter(None, (self._attempt(method, goal) for method in self._methods)), None)

    def _attempt(self, method: Method, goal: Goal) -> Proof | None:
        is_spent = self._under_way.count(method) >= method.nesting
        if (
            is_spent
            or (method.depth and self._is_weary())
            or goal.relation not in method.relations
            or goal.depth < method.depth
        ):
            return None
        outer = self._under_way
        try:
            self._under_way = [*outer, method]
            return within(method.seconds, lambda: method.attempt(goal))
        finally:
            self._under_way = outer

    def _prove(self, left: sp.Expr, sign: str, right: sp.Expr, context: Context, depth: int) -> Proof | None:
        if context.is_empty():
            return Proof("no case", (Remark("No point meets these conditions."),))
        fixed, context = eliminated(context)
        sides = [self._reduced(plug(side, fixed), context) for side in (left, right)]
        if not all(context.is_defined(side.expr) for side in sides):
            return None
        goal = Goal(evaluated(sides[0].expr), sign, evaluated(sides[1].expr), context, depth, self)
        proof = self.settle(goal)
        if proof and goal.difference.is_Rational:  # nothing worth telling
            proof = Proof(proof.method)
        return proof and after([side.proof for side in sides], proof)

    def _reduced(self, side: sp.Expr, context: Context) -> Rewrite:
        """To seek a closed form is slow, so it is not sought again for an integral of an earlier goal."""
        operators = _operators(side)
        if operators and operators <= self._unclosed:
            return Rewrite(side, Proof("arithmetic"))
        return reduce(side, context)


def _operators(expr: sp.Basic) -> set[sp.Expr]:
    """The outermost parts that `reduce` might remove."""
    return {expr} if isinstance(expr, (*OPERATORS, Defined)) else set().union(*map(_operators, expr.args))


def is_unlikely(difference: sp.Expr, sign: str, context: Context) -> bool:
    """Whether sample points show that there is no proof to look for."""
    return bool(context.signs_seen(difference, closely=sign != "=") - SIGNS[sign])


def argument(method: str, *steps: Remark | Proof) -> Proof:
    """A proof from remarks, and from the proofs of smaller goals."""
    remarks = [remark for step in steps for remark in (step.remarks if isinstance(step, Proof) else [step])]
    if len(remarks) > _MOST_REMARKS:
        remarks[_MOST_REMARKS:] = [Remark(f"There are {len(remarks) - _MOST_REMARKS} more steps.")]
    return Proof(method, tuple(remarks))


def after(rewrites: Iterable[Proof], proof: Proof) -> Proof:
    """The proof, after the rewriting that led to its goal. That is named, unless it was mere arithmetic."""
    rewrites = [each for each in rewrites if each.method != "arithmetic"]
    names = [name for each in (*rewrites, proof) for name in each.method.split(", ")]
    telling = [name for name in dict.fromkeys(names) if name not in ("normal form", "arithmetic")]
    return argument(", ".join(telling) or proof.method, *rewrites, proof)


def claim(left: sp.Expr, sign: str, right: sp.Expr = sp.S.Zero) -> Remark:
    return Remark("It remains to show that {}.", (relation(left, sign, right),))
