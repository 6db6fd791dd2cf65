"""Comparing sums, products and integrals over one range, term by term."""

import sympy as sp

from derive.proving.context import Context
from derive.proving.evidence import Proof, Remark
from derive.proving.goals import Goal, argument, claim
from derive.proving.signs.facts import linear_in
from derive.proving.trees import INFINITIES, RANGED, in_order, parts, plug, relation, replaced, variables_of


def by_terms(goal: Goal) -> Proof | None:
    if not goal.difference.has(*RANGED):
        return None
    if isinstance(goal.left, sp.Product) or isinstance(goal.right, sp.Product):
        return _of_products(goal) if goal.relation == ">=" else None
    split = _linear_parts(goal.difference)
    if split is None:
        return None
    scales, rest = split
    first = next(iter(scales))
    _, variable, inner = _entered(goal, first)
    low, high = parts(first)[2:]
    is_integral = isinstance(first, sp.Integral)
    count = high - low + int(not is_integral)
    if is_integral and goal.relation != "=" and not goal.context.implies(relation(low, "<=", high)):
        return None
    has_terms = goal.context.implies(relation(high, ">" if is_integral else ">=", low))
    body = sp.Add(*(scale * _body_in(node, variable) for node, scale in scales.items()))
    options = [(body, rest)]
    if rest != 0 and has_terms and not count.has(*INFINITIES):
        options.append((body + rest / count, sp.S.Zero))
    for term, outside in options:
        proof = _by_parts(goal, term, outside, inner, has_terms=has_terms)
        if proof:
            return argument("termwise", Remark("Take the terms for each {} together.", (variable,)), proof)
    return None


def _by_parts(
    goal: Goal, term: sp.Expr, outside: sp.Expr, inner: Context, *, has_terms: bool
) -> Proof | None:
    signs = [
        (goal.relation, "=" if goal.relation == "=" else ">="),
        *([(">=", ">")] if goal.relation == ">" and has_terms else []),
    ]
    for of_outside, of_term in signs:
        second = goal.prove(term, of_term, where=inner)
        if second and (first := goal.prove(outside, of_outside)):
            return argument("termwise", claim(term, of_term), second, *([] if outside == 0 else [first]))
    return None


def by_pairs(goal: Goal) -> Proof | None:
    """A quadratic in sums over one range is a double sum, in which terms (i, j) and (j, i) go together.

    That gives the inequalities of Cauchy and Schwarz, and of Chebyshev.
    """
    nodes = _over_one_range(goal.difference)
    holes = [sp.Dummy(real=True) for _ in nodes]
    form = replaced(goal.difference, dict(zip(nodes, holes, strict=True))).as_poly(*holes) if nodes else None
    if form is None or form.total_degree() != 2:
        return None
    low, high = parts(nodes[0])[2:]
    count = high - low + int(isinstance(nodes[0], sp.Sum))
    is_homogeneous = all(sum(powers) == 2 for powers in form.monoms())
    if not is_homogeneous and (count.has(*INFINITIES) or not goal.context.is_positive(count)):
        return None
    _, i, outer = _entered(goal, nodes[0])
    _, j, inner = outer.inside(nodes[0], ends=False, apart=[i, *goal.variables])
    total = sp.S.Zero
    for powers, scale in form.terms():
        factors = [node for node, power in zip(nodes, powers, strict=True) for _ in range(power)]
        for order in ((i, j), (j, i)):
            bodies = [_body_in(node, index) for node, index in zip(factors, order, strict=False)]
            total += scale * sp.Mul(*bodies, *[1 / count for _ in range(2 - len(factors))])
    proof = goal.prove(total, ">=", where=inner)
    said = Remark("Multiply out, and take the terms for {}, {} and for {}, {} together.", (i, j, j, i))
    return proof and argument("pairs of terms", said, claim(total, ">="), proof)


def _of_products(goal: Goal) -> Proof | None:
    """A side that is no product is taken as one of equal factors."""
    node = goal.left if isinstance(goal.left, sp.Product) else goal.right
    _, variable, inner = _entered(goal, node)
    larger, smaller = (_factor_of(side, node, variable) for side in (goal.left, goal.right))
    if larger is None or smaller is None:
        return None
    floor = goal.prove(smaller, ">=", where=inner)
    proof = floor and goal.prove(larger, ">=", smaller, where=inner)
    said = Remark("No factor is negative, and factor by factor {}.", (relation(larger, ">=", smaller),))
    return argument("termwise", said, floor, proof) if floor and proof else None


def _factor_of(side: sp.Expr, product: sp.Product, variable: sp.Symbol) -> sp.Expr | None:
    ends = parts(product)[2:]
    if isinstance(side, sp.Product):
        return _body_in(side, variable) if parts(side)[2:] == ends else None
    if isinstance(side, sp.exp):
        scale, total = side.args[0].as_independent(sp.Sum, as_Add=False)
        if isinstance(total, sp.Sum) and parts(total)[2:] == ends:
            return sp.exp(scale * _body_in(total, variable))
    return side if side == 1 else None


def _entered(goal: Goal, node: sp.Expr) -> tuple[sp.Expr, sp.Symbol, Context]:
    return goal.context.inside(node, ends=False, apart=variables_of(goal.difference))


def _body_in(node: sp.Expr, variable: sp.Symbol) -> sp.Expr:
    body, its_variable, *_ = parts(node)
    return plug(body, {its_variable: variable})


def _linear_parts(expr: sp.Expr) -> tuple[dict[sp.Expr, sp.Expr], sp.Expr] | None:
    """The coefficient of each sum or integral over one range, and the rest."""
    nodes = _over_one_range(expr)
    if not nodes:
        return None
    holes = {node: sp.Dummy(real=True) for node in nodes}
    rest, scales = replaced(expr, holes), {}
    for node, hole in holes.items():
        line = linear_in(rest, hole)
        if line is None or line[0].has(*holes.values()):
            return None
        scales[node], rest = line
    return scales, rest


def _over_one_range(expr: sp.Expr) -> list[sp.Expr]:
    every = [node for node in in_order(_outermost(expr)) if not isinstance(node, sp.Product)]
    return [node for node in every if node.func is every[0].func and parts(node)[2:] == parts(every[0])[2:]]


def _outermost(expr: sp.Expr) -> set[sp.Expr]:
    if isinstance(expr, RANGED):
        return {expr}
    is_polynomial = expr.is_Add or expr.is_Mul or (expr.is_Pow and expr.exp == 2)
    return set().union(*map(_outermost, expr.args)) if is_polynomial else set()
