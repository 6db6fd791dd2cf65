"""Cuts a range at the kinks, steps and poles of a function, until it is smooth on each open piece."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import sympy as sp

from derive import proving
from derive.proving.evidence import Remark
from derive.proving.integrals.span import Span
from derive.proving.integrals.zeros import solutions
from derive.proving.limits.cases import Stuck, Undecided
from derive.proving.limits.vocabulary import KINKS, branch, can_be_spelled, spelled
from derive.proving.trees import OPERATORS, applied, evaluated, plug

_MOST_PIECES = 200

ENTIRE = (sp.Add, sp.Mul, sp.exp, sp.sin, sp.cos, sp.atan, sp.erf, sp.Si)

# A function is analytic where these expressions in its arguments are positive.
_ANALYTIC_WHERE_POSITIVE: dict[Any, Callable[..., list[sp.Expr]]] = {
    sp.log: lambda u: [u],
    sp.asin: lambda u: [1 - u, 1 + u],
    sp.erfinv: lambda u: [1 - u, 1 + u],
    sp.Ei: lambda u: [u**2],
    sp.Ci: lambda u: [u],
    sp.gamma: lambda u: [u],
    sp.loggamma: lambda u: [u],
    sp.LambertW: lambda u: [u + sp.exp(-1)],
}
_ANALYTIC_IN_LAST: dict[Any, Callable[..., list[sp.Expr]]] = {
    sp.polygamma: lambda order, u: [u] if order.is_Integer and order >= 0 else [sp.S.Zero],
    sp.lowergamma: lambda a, u: [a, u],
    sp.uppergamma: lambda _, u: [u],
    sp.expint: lambda _, u: [u],
    sp.polylog: lambda _, u: [1 - u],
    sp.besseli: lambda _, u: [u],
    sp.besselj: lambda _, u: [u],
    sp.besselk: lambda _, u: [u],
}


@dataclass(frozen=True)
class Piece:
    """`f` is analytic on the open span, and free of kinks and cases."""

    f: sp.Expr
    span: Span

    @property
    def integral(self) -> sp.Expr:
        return self.span.integral(self.f)


class _Cut(Exception):
    def __init__(self, point: sp.Expr) -> None:
        self.point = point


def pieces(f: sp.Expr, span: Span, notes: list[Remark] | None = None) -> list[Piece]:
    """From left to right. The tree as written is defined on each, and equals its `f` there."""
    pending = [span]
    done: list[Piece] = []
    while pending:
        if len(done) + len(pending) > _MOST_PIECES:
            raise Stuck
        smoother = _Smoother(span := pending.pop())
        try:
            done.append(Piece(smoother.smooth(f), span))
        except _Cut as cut:
            pending += [span.between(cut.point, span.high), span.between(span.low, cut.point)]
        else:
            if notes is not None:
                notes.extend(smoother.notes)
    return done


def sign_on(u: sp.Expr, span: Span) -> int:
    """The sign that a smooth function keeps on the whole span."""
    try:
        return _Smoother(span).sign(u)
    except _Cut:
        raise Stuck from None


class _Smoother:
    def __init__(self, span: Span) -> None:
        self.span, self.x, self.facts = span, span.x, span.facts
        self.notes: list[Remark] = []
        self._known: dict[sp.Expr, sp.Expr] = {}

    def smooth(self, node: sp.Expr) -> sp.Expr:
        if node not in self._known:
            self._known[node] = self._smooth(node)
        return self._known[node]

    def _smooth(self, node: sp.Expr) -> sp.Expr:
        if node == self.x:
            return node
        if isinstance(node, OPERATORS):
            return self._operator(node)
        if self.x not in node.free_symbols and not node.has(*OPERATORS, *KINKS):
            return self.facts.constant(node)
        if isinstance(node, KINKS):
            return self.smooth(branch(node, lambda u: self.sign(self.smooth(u))))
        if not all(isinstance(arg, sp.Expr) for arg in node.args):
            raise Stuck
        arguments = [self.smooth(arg) for arg in node.args]
        if not any(argument.has(self.x) for argument in arguments):
            return self.facts.constant(node.func(*arguments, evaluate=False))
        if node.is_Pow:
            return self._power(*arguments)
        if isinstance(node, sp.floor):
            return self._floor(*arguments)
        if can_be_spelled(node):
            return self.smooth(spelled(node, arguments))
        if not isinstance(node, ENTIRE) and any(self.sign(u) <= 0 for u in self._needs(node, arguments)):
            raise Stuck
        return applied(node.func, arguments)

    def _needs(self, node: sp.Expr, arguments: list[sp.Expr]) -> list[sp.Expr]:
        if node.func in _ANALYTIC_WHERE_POSITIVE and len(arguments) == 1:
            return _ANALYTIC_WHERE_POSITIVE[node.func](*arguments)
        if node.func in _ANALYTIC_IN_LAST and not arguments[0].has(self.x):
            return _ANALYTIC_IN_LAST[node.func](*arguments)
        raise Stuck

    def _operator(self, node: sp.Expr) -> sp.Expr:
        if isinstance(node, sp.Derivative) and all(
            x == self.x and n.is_Integer for x, n in node.variable_count
        ):
            return self.smooth(self.smooth(node.expr).diff(*node.variable_count))
        moves = self.x in node.free_symbols
        rewrite = proving.reduce(node, (self.span.inside if moves else self.facts).context)
        if rewrite.expr.has(*OPERATORS):
            if moves:
                raise Stuck
            return self.facts.constant(node)
        self.notes.extend(rewrite.proof.remarks)
        return self.smooth(rewrite.expr)

    def _power(self, base: sp.Expr, exponent: sp.Expr) -> sp.Expr:
        if not exponent.has(self.x) and self.facts.is_integer(exponent):
            if not self.facts.context.is_nonnegative(exponent) and self.sign(base) == 0:
                raise Stuck
            return applied(sp.Pow, [base, exponent])
        sign = self.sign(base)
        if sign < 0 or (sign == 0 and self.sign(exponent) < 0):
            raise Stuck
        if sign == 0:
            return sp.Integer(1 - self.sign(exponent))
        if exponent.has(self.x):
            return sp.exp(exponent * (sp.log(base) if base.has(self.x) else self.facts.logarithm(base)))
        if isinstance(base, sp.exp):
            return sp.exp(base.args[0] * exponent)
        power = applied(sp.Pow, [base, exponent])
        return (
            self.smooth(power) if power.count(sp.Abs) > base.count(sp.Abs) + exponent.count(sp.Abs) else power
        )

    def _floor(self, u: sp.Expr) -> sp.Expr:
        guess = sp.floor(u.subs(self.x, self.span.sample))
        if not guess.is_Integer or (not self.span.is_finite and u.is_polynomial(self.x)):
            raise Stuck
        if self.sign(u - guess) < 0 or self.sign(u - guess - 1) >= 0:
            raise Stuck
        return guess

    def sign(self, u: sp.Expr) -> int:
        """Of a smooth function, which is 0 only if it is so throughout. Cuts the span at a zero."""
        if not u.has(self.x):
            return self.facts.sign(u)
        if self._is_plainly_positive(u):
            return 1
        if u.is_Mul:
            return int(sp.prod(self.sign(factor) for factor in u.args))
        if u.is_Pow and (base := self.sign(u.base)) and (base > 0 or u.exp.is_Integer):
            return -1 if base < 0 and u.exp.is_odd else 1
        if (known := self.span.inside.known_sign(u)) is not None:
            return known
        self._cut_at_one_of(solutions(self.span, u))
        # It is continuous and has no zero, so any point shows its sign.
        return self.facts.sign(evaluated(plug(u, {self.x: self.span.sample})))

    def _is_plainly_positive(self, u: sp.Expr) -> bool:
        """A sum or product of positive constants, exponentials and roots."""
        if not u.has(self.x):
            return self.facts.known_sign(u) == 1
        if u.is_Add or u.is_Mul:
            return all(map(self._is_plainly_positive, u.args))
        if u.is_Pow and not self.facts.is_integer(u.exp):
            return self.sign(u.base) > 0
        return isinstance(u, sp.exp)

    def _cut_at_one_of(self, points: list[sp.Expr]) -> None:
        question = None
        middle = len(points) // 2
        for point in dict.fromkeys(points[middle:] + points[:middle]):
            try:
                if self.span.contains(point):
                    raise _Cut(self.facts.context.simplify(point))
            except Undecided as undecided:
                question = question or undecided
        if question:
            raise question
