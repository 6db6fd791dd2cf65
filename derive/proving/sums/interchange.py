"""When two sums or integrals may change places: if one is a finite sum, by Tonelli, or by Fubini."""

from collections.abc import Iterator
from dataclasses import dataclass

import sympy as sp
from sympy.core.function import AppliedUndef

from derive.model.substitution import fresh
from derive.model.variables import Variable
from derive.proving import integrals
from derive.proving.context import Context
from derive.proving.evidence import Proof, Rewrite
from derive.proving.sums.cases import is_whole, known
from derive.proving.sums.rational_functions import linear
from derive.proving.sums.summation import Summation, Total, argued, named_apart
from derive.proving.sums.terms import separated
from derive.proving.trees import INFINITIES, apart_from, evaluated, parts, relation, written

_LINEAR = (sp.Sum, sp.Integral)


@dataclass(frozen=True)
class Range:
    head: type
    variable: sp.Symbol
    low: sp.Expr
    high: sp.Expr

    @property
    def is_finite_sum(self) -> bool:
        return self.head is sp.Sum and self.low not in INFINITIES and self.high not in INFINITIES

    def over(self, body: sp.Expr) -> sp.Expr:
        return written(self.head, body, (self.variable, self.low, self.high))

    def inside(self, context: Context) -> Context:
        return context.inside(self.over(sp.S.One), ends=False)[2]


@dataclass(frozen=True)
class Iterated:
    """`outer` over `inner` over `body`. Neither variable has the name of one of the context's."""

    outer: Range
    inner: Range
    body: sp.Expr

    @property
    def node(self) -> sp.Expr:
        return self.outer.over(self.inner.over(self.body))


def iterated(node: sp.Expr, context: Context) -> Iterated | None:
    """A defined node as one operator directly over another, with the factors between them moved inside."""
    if not isinstance(node, _LINEAR) or any(len(limit) != 3 for limit in node.limits):
        return None
    node = named_apart(node, {*context.domain.variables, *node.free_symbols})
    body, variable, _, _ = parts(node)
    operators, factor = separated(evaluated(body), lambda factor: isinstance(factor, _LINEAR))
    if not isinstance(operators, _LINEAR) or any(len(limit) != 3 for limit in operators.limits):
        return None
    term, other, low, high = parts(operators)
    term, other = apart_from(term, other, factor.atoms(sp.Symbol))
    outer = Range(node.func, variable, *map(evaluated, parts(node)[2:]))
    return Iterated(outer, Range(operators.func, other, low, high), factor * term)


def reordered(double: Iterated, context: Context) -> Iterated | None:
    """The same rectangle or triangle, swept the other way."""
    outer, inner, x, y = double.outer, double.inner, double.outer.variable, double.inner.variable
    moving = [end.has_free(x) for end in (inner.low, inner.high)]
    if not any(moving):
        return Iterated(inner, outer, double.body)
    line = linear(inner.low if moving[0] else inner.high, x)
    if all(moving) or outer.head is not inner.head or line is None or line[0] not in (1, -1):
        return None
    (slope, offset), fixed = line, inner.high if moving[0] else inner.low
    narrow, wide = (outer.low, outer.high)[:: int(slope) * (-1 if moving[0] else 1)]
    far, tip = (end * slope + offset if end not in INFINITIES else end * slope for end in (wide, narrow))
    if not _is_triangle(double, tip, fixed, moving[0], context):
        return None
    edge = slope * (y - offset)
    rows = Range(inner.head, y, *((far, fixed) if moving[0] else (fixed, far)))
    columns = Range(outer.head, x, *((edge, wide) if wide == outer.high else (wide, edge)))
    return Iterated(rows, columns, double.body)


def _is_triangle(double: Iterated, tip: sp.Expr, fixed: sp.Expr, low_moves: bool, context: Context) -> bool:
    """Whether the inner range shrinks to a point, or a sum's to nothing, at one end of the outer one."""
    if tip in INFINITIES or fixed in INFINITIES:
        meets = tip == fixed
    else:
        sign = "=" if double.outer.head is sp.Integral else ">=" if low_moves else "<="
        meets = known(context, tip, sign, fixed)
    if double.outer.head is sp.Sum:
        return meets and all(end in INFINITIES or is_whole(end, context) for end in (tip, fixed))
    return meets and context.implies(relation(double.outer.low, "<=", double.outer.high))


def justification(double: Iterated, other: Iterated, context: Context) -> Proof | None:
    """Why the two orders agree, given that both have a value."""
    if double.outer.is_finite_sum or (double.inner.is_finite_sum and other.outer.is_finite_sum):
        return argued("linearity", "One of the sums is finite, so {} is {}.", double.node, other.node)
    region = double.inner.inside(double.outer.inside(context))
    if double.body.has(*_LINEAR) or _has_unknown_function_of_real(double):
        return None
    if _has_one_sign(double, region):
        text = "{} keeps one sign, so by Tonelli's theorem {} is {}."
        return argued("Tonelli", text, double.body, double.node, other.node)
    for bound in _bounds(double.body, region):
        for order in (other, double):
            dominant = Iterated(order.outer, order.inner, bound).node
            if has_value(dominant, context):
                text = "The size of {} is at most {}, and {} is finite. So by Fubini's theorem {} is {}."
                return argued("Fubini", text, double.body, bound, dominant, double.node, other.node)
    return None


def _has_unknown_function_of_real(double: Iterated) -> bool:
    """Such a function need not be measurable."""
    reals = [each.variable for each in (double.outer, double.inner) if each.head is sp.Integral]
    return any(use.has(*reals) for use in double.body.atoms(AppliedUndef)) if reals else False


def _has_one_sign(double: Iterated, region: Context) -> bool:
    variables = double.outer.variable, double.inner.variable
    _, moving = separated(double.body, lambda factor: not factor.has_free(*variables))
    return known(region, moving, ">=") or known(region, moving, "<=")


def _bounds(body: sp.Expr, region: Context) -> Iterator[sp.Expr]:
    """Bounds on |body|: first by |sin x|, |cos x| ≤ 1, then by |sin x| ≤ |x|."""

    def bound(factor: sp.Expr, sharp: bool) -> sp.Expr:
        base, exponent = factor.as_base_exp()
        if isinstance(base, sp.sin | sp.cos) and exponent.is_Integer and exponent > 0:
            return size(base.args[0]) ** exponent if sharp and isinstance(base, sp.sin) else sp.S.One
        return size(base) ** exponent

    def size(x: sp.Expr) -> sp.Expr:
        if x.is_Mul:
            return sp.Mul(*map(size, x.args))
        return x if known(region, x, ">=") else -x if known(region, x, "<=") else sp.Abs(x)

    factors = sp.Mul.make_args(body)
    yield from dict.fromkeys(sp.Mul(*(bound(f, sharp) for f in factors)) for sharp in (False, True))


def swapped(node: sp.Expr, context: Context) -> Rewrite | None:
    """The node with its two outermost operators in the other order, if both orders are shown to agree."""
    double = iterated(node, context)
    other = double and reordered(double, context)
    if not double or not other or not has_value(other.node, context) or not has_value(node, context):
        return None
    reason = justification(double, other, context)
    return Rewrite(other.node, reason) if reason else None


def turned(node: sp.Integral, context: Context) -> sp.Integral | None:
    """A defined function's integral in the other order, if it is a double integral of one sign."""
    double = iterated(node, context)
    other = reordered(double, context) if double and double.inner.head is sp.Integral else None
    if not double or not other or _has_unknown_function_of_real(double):
        return None
    return other.node if _has_one_sign(double, double.inner.inside(double.outer.inside(context))) else None


def has_value(expr: sp.Expr, context: Context) -> bool:
    """Whether the tree as written is defined, be it only by working it out."""
    from derive.proving.reduction import reduce  # which is built on this package

    return context.is_defined(expr) or context.is_defined(reduce(expr, context).expr)


def _as_operator(factor: sp.Expr, t: sp.Symbol, context: Context) -> sp.Expr:
    if isinstance(factor, sp.lowergamma | sp.uppergamma) and known(context, factor.args[0], ">"):
        order, x = factor.args
        ends = (sp.S.Zero, x) if isinstance(factor, sp.lowergamma) else (x, sp.oo)
        return written(sp.Integral, t ** (order - 1) * sp.exp(-t), (t, *ends))
    first, zeta = factor.as_coeff_Add()
    if (
        first in (0, -1)
        and isinstance(zeta, sp.zeta)
        and len(zeta.args) == 1
        and known(context, zeta.args[0], ">", 1)
    ):
        j = Variable(t.name, integer=True)
        return written(sp.Sum, j ** -zeta.args[0], (j, 1 - first, sp.oo))
    return factor


def under_the_integral(summation: Summation, context: Context, total: Total) -> Rewrite | None:
    """Sum first, where the term holds an integral, a sum, or an incomplete gamma or zeta function."""
    k, inside = summation.index, summation.inside(context)
    t = fresh(sp.Symbol("t", real=True), {*summation.node().atoms(sp.Symbol), *inside.domain.variables})
    factors = [_as_operator(f, t, inside) if f.has_free(k) else f for f in sp.Mul.make_args(summation.term)]
    double = iterated(summation.of(sp.Mul(*factors)).node(), context)
    other = double and reordered(double, context)
    if not double or not other:
        return None
    across = other.outer.inside(context)
    region = other.inner.inside(across)
    finite = double.outer.is_finite_sum and (double.inner.is_finite_sum or double.inner.head is sp.Integral)
    if not region.is_defined(double.body) or not (finite or _has_one_sign(double, region)):
        return None
    inner = total(Summation(double.body, k, other.inner.low, other.inner.high), across)
    if inner is None or _has_unknown_function_of_real(double):
        return None
    if other.outer.head is sp.Sum:
        outer = total(Summation(inner.expr, other.outer.variable, other.outer.low, other.outer.high), context)
    else:
        outer = integrals.closed_form(other.outer.over(inner.expr), context)
    if outer is None or not context.is_defined(outer.expr):
        return None
    reason = "the sum is finite" if finite else "the terms keep one sign"
    text = "As " + reason + ", {} is {}."
    after = [inner.proof, outer.proof]
    return Rewrite(
        outer.expr, argued("" if finite else "Tonelli", text, summation.node(), other.node, after=after)
    )
