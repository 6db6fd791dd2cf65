"""A sum or product over one index, as the methods see it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import sympy as sp

from derive.model.variables import Variable, exact
from derive.proving.context import Context
from derive.proving.evidence import Proof, Remark, Rewrite
from derive.proving.trees import (
    INFINITIES,
    RANGED,
    apart_from,
    evaluated,
    parts,
    plug,
    rebuilt,
    relation,
    written,
)


@dataclass(frozen=True)
class Summation:
    """`term` for each whole `index` from `low` to `high`.

    Throughout this package the term is known to be defined on the range, so SymPy may evaluate it.
    """

    term: sp.Expr
    index: sp.Symbol
    low: sp.Expr
    high: sp.Expr

    @property
    def is_infinite(self) -> bool:
        return self.high is sp.oo or self.low is -sp.oo

    @property
    def count(self) -> sp.Expr:
        if self.is_infinite:
            return sp.oo
        return sp.expand(self.high - self.low + 1, power_exp=False, power_base=False, log=False)

    def node(self, head: Any = sp.Sum) -> sp.Expr:
        return written(head, self.term, (self.index, self.low, self.high))

    def at(self, value: Any) -> sp.Expr:
        return put(self.term, {self.index: value})

    def of(self, term: sp.Expr) -> Summation:
        return replace(self, term=term)

    def between(self, low: Any, high: Any) -> Summation:
        return replace(self, low=sp.S.Zero + low, high=sp.S.Zero + high)

    def shifted(self, step: Any) -> Summation:
        """The same terms, with the index counting from `low - step`."""
        low, high = _moved(self.low, -step), _moved(self.high, -step)
        return Summation(self.at(self.index + step), self.index, low, high)

    def reflected(self, centre: Any = 0) -> Summation:
        """The same terms, last first."""
        low, high = _moved(-self.high, centre), _moved(-self.low, centre)
        return Summation(self.at(centre - self.index), self.index, low, high)

    def where(self, values: Mapping[sp.Symbol, sp.Expr]) -> Summation:
        return Summation(put(self.term, values), self.index, put(self.low, values), put(self.high, values))

    def inside(self, context: Context) -> Context:
        """The context of the term."""
        ends = [(self.low, self.index), (self.index, self.high)]
        bounds = [relation(a, "<=", b) for a, b in ends if a is not -sp.oo and b is not sp.oo]
        return context.assuming(*bounds)


def _moved(end: sp.Expr, step: Any) -> sp.Expr:
    """SymPy leaves ∞ + 1/a as a sum, since a might be 0."""
    return end if end in INFINITIES else end + step


Total = Callable[[Summation, Context], Rewrite | None]
"""Finds a closed form that is defined in the whole context. Methods use it for the sums that they lead to."""


def put(expr: sp.Expr, values: Mapping[sp.Symbol, Any]) -> sp.Expr:
    return evaluated(plug(expr, {variable: sp.S.Zero + value for variable, value in values.items()}))


def named_apart(expr: sp.Basic, taken: set[sp.Symbol]) -> sp.Basic:
    """The same tree, with whole indices that hide none of `taken` and no outer index."""
    if not expr.has(*RANGED):
        return expr
    if not isinstance(expr, RANGED) or len(expr.limits[-1]) != 3:
        return rebuilt(expr, [named_apart(arg, taken) for arg in expr.args])
    body, variable, *ends = parts(expr)
    body, variable = apart_from(body, variable, taken)
    if not variable.is_integer and not isinstance(expr, sp.Integral):
        counter = Variable(variable.name, sp.latex(variable), integer=True)
        body, variable = plug(body, {variable: counter}), counter
    limit = (variable, *(named_apart(end, taken) for end in ends))
    return written(expr.func, named_apart(body, taken | {variable}), limit)


def as_written(node: sp.Expr, context: Context, taken: Iterable[sp.Symbol] = ()) -> Summation | None:
    """The outermost range of a node, if its limits are whole. The term is not yet checked, nor evaluated."""
    if any(len(limit) != 3 for limit in node.limits):
        return None
    term, index, low, high = parts(named_apart(node, {*context.domain.variables, *node.free_symbols, *taken}))
    for end, infinity in ((low, -sp.oo), (high, sp.oo)):
        if evaluated(end) is not infinity and not (context.is_defined(end) and context.is_integer(end)):
            return None
    return Summation(term, index, evaluated(low), evaluated(high))


def checked(node: sp.Expr, context: Context) -> Summation | None:
    """The outermost range of a node, if its term as written is defined on all of it."""
    summation = as_written(node, context)
    if summation is None or not summation.inside(context).is_defined(summation.term):
        return None
    return summation.of(evaluated(summation.term))


def argued(method: str, text: str, *math: Any, after: Iterable[Proof] = ()) -> Proof:
    """One remark, then the proofs that it leans on. Their methods join the name."""
    remark = Remark(text if text.endswith(".") else text + ".", tuple(map(exact, math)))
    return joined([Proof(method, (remark,)), *after])


def joined(proofs: list[Proof]) -> Proof:
    names = [name for proof in proofs for name in methods_of(proof)]
    remarks = [remark for proof in proofs for remark in proof.remarks]
    return Proof(", ".join(dict.fromkeys(names)), tuple(dict.fromkeys(remarks)))


def methods_of(proof: Proof) -> list[str]:
    return [name for name in proof.method.split(", ") if name]


def added(
    summations: Iterable[Summation], context: Context, total: Total, text: str, *math: Any
) -> Rewrite | None:
    """The sum of several sums, if each has a closed form."""
    found = []
    for summation in summations:
        if (rewrite := total(summation, context)) is None:
            return None
        found.append(rewrite)
    proof = argued("", text, *math, after=[rewrite.proof for rewrite in found])
    return Rewrite(sp.Add(*(rewrite.expr for rewrite in found)), proof)
