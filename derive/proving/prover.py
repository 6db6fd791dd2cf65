"""From a statement to a proof: the table of methods, and the order in which they are tried."""

from collections.abc import Callable, Iterator
from functools import partial

import sympy as sp

from derive.budget import within
from derive.model.domain import Domain
from derive.model.rules import Rule
from derive.model.statements import Asymptotic, Comparison
from derive.proving import cases, direct, identities, induction, inequalities, limits, recurrences, rules
from derive.proving.context import Context
from derive.proving.definedness import is_defined
from derive.proving.elimination import eliminated
from derive.proving.evidence import Proof, Remark
from derive.proving.goals import Goal, Method, Search, after, argument, is_unlikely
from derive.proving.reduction import reduce
from derive.proving.requirements import plain_requirements
from derive.proving.signs.facts import negation
from derive.proving.signs.universal import generalised
from derive.proving.trees import INFINITIES, OPERATORS, RANGED, evaluated, minus, plug, relation, variables_of
from derive.proving.vacuity import can_be_met

_EQUAL, _ORDERED = ("=",), (">", ">=")
_ANY = (*_EQUAL, *_ORDERED, "!=")

# The cheap ones come first. Each row has the least depth at which it is tried, and its seconds.
METHODS = (
    Method(direct.by_normal_form, _EQUAL, 0, 20),
    Method(direct.by_enclosure, _ANY, 0, 3),
    Method(direct.by_signs, (*_ORDERED, "!="), 0, 2),
    Method(inequalities.by_logarithms, _ORDERED, 0, 1),
    Method(direct.by_order, ("!=",), 1, 8),
    Method(recurrences.by_unfolding, _ANY, 1, 3),
    Method(recurrences.by_closed_form, _EQUAL, 1, 6),
    Method(identities.by_powers, _EQUAL, 0, 1),
    Method(identities.by_angles, _EQUAL, 1, 1),
    Method(cases.by_remainders, _ANY, 1, 3, nesting=3),
    Method(identities.by_operators, _EQUAL, 0, 8),
    Method(identities.by_derivative, _EQUAL, 1, 3),
    Method(inequalities.by_terms, _ORDERED, 1, 3),
    Method(inequalities.by_pairs, (">=",), 1, 2, nesting=1),
    Method(cases.by_exhaustion, _ANY, 1, 6),
    Method(cases.by_cases, _ANY, 1, 5),
    Method(inequalities.by_bounds, _ORDERED, 1, 1, nesting=3),
    Method(inequalities.by_descent, _ORDERED, 1, 3, nesting=1),
    Method(induction.by_induction, _ANY, 1, 4, nesting=2),
    Method(inequalities.by_monotonicity, _ORDERED, 1, 4),
    Method(inequalities.by_factors, _ORDERED, 1, 4, nesting=6),
    Method(inequalities.by_concavity, _ORDERED, 2, 2, nesting=1),
    Method(inequalities.by_subdivision, _ORDERED, 2, 4, nesting=1),
    Method(direct.by_solver, (*_EQUAL, *_ORDERED), 2, 2),
)
_GLANCE = (
    *METHODS[:3],
    Method(inequalities.by_terms, (*_EQUAL, *_ORDERED), 1, 1),
    Method(inequalities.by_bounds, _ORDERED, 1, 1, nesting=1),
)
_DEPTHS = (0, 1, 2, 3, 5, 8)
_SECONDS_A_STAGE = 6.0
_SECONDS_A_GLANCE = 1.5
_PATIENCE = 2.2


def prove(statement: Comparison | Asymptotic, domain: Domain, rule: Rule | None = None) -> Proof | None:
    """A proof that the statement is defined and true on the whole domain. If that may be empty, None."""
    domain, remarks = generalised(domain, statement.expressions)
    context = Context(_with_needs(domain))
    if not can_be_met(context):
        return None
    if isinstance(statement, Asymptotic):
        proof = limits.prove_asymptotic(statement, context)
    else:
        proof = _first_proof(statement, context, rule)
    return argument(proof.method, *remarks, proof) if proof and remarks else proof


def _with_needs(domain: Domain) -> Domain:
    """What the conditions need in order to be defined, of which some can be told only as they are written."""
    needs = [
        need
        for condition in domain.conditions
        for need in plain_requirements(condition, as_written=True)
        if need is not sp.true and need not in plain_requirements(condition)
    ]
    return Domain(domain.variables, (*domain.conditions, *needs))


def _first_proof(statement: Comparison, context: Context, rule: Rule | None = None) -> Proof | None:
    values, context = eliminated(context) if rule is None else ({}, context)
    left, right = (plug(side, values) for side in statement.expressions)
    proof = next(filter(None, _attempts(Comparison(left, statement.relation, right), context, rule)), None)
    used = [x for x in variables_of(*statement.expressions) if x in values]
    remarks = [Remark("By the conditions, {}.", (relation(x, "=", values[x]),)) for x in used]
    return proof and argument(proof.method, *remarks, proof)


def _attempts(statement: Comparison, context: Context, rule: Rule | None) -> Iterator[Proof | None]:
    left, right = sides = statement.expressions
    if any(_outright(side, context) in INFINITIES for side in sides):
        yield _beside_infinity(statement, context)
        return
    is_equation, has_ranges = statement.relation == "=", any(evaluated(side).has(*RANGED) for side in sides)
    if rule is not None and is_equation:
        yield within(_SECONDS_A_STAGE, lambda: rules.check_rule(left, right, rule, context))
    if not is_equation and not variables_of(*sides):
        yield within(_SECONDS_A_STAGE / 2, lambda: direct.by_value(minus(left, right), statement.relation))
    glance = partial(within, _SECONDS_A_GLANCE, lambda: _searched(statement, context, _DEPTHS[:3], _GLANCE))
    is_open = [_has_open_range(evaluated(side)) for side in sides]
    if all(is_open):  # perhaps no closed form is needed
        yield glance()
        if is_equation:
            yield within(_SECONDS_A_GLANCE, lambda: identities.of_operators(left, right, context))
    elif any(is_open) and not is_equation:  # a bound may be simpler than the closed form
        yield within(_SECONDS_A_GLANCE / 3, lambda: _after_reduction(statement, context, _DEPTHS[:1]))
        yield glance()
    yield _after_reduction(statement, context, _DEPTHS[:1])
    reduced = _reduced(statement, context)
    if _is_seen_to_fail(reduced, context):
        return
    if is_equation and has_ranges:
        yield identities.of_operators(left, right, context)
    yield within(_SECONDS_A_STAGE, lambda: _after_reduction(statement, context, _DEPTHS[1:]))
    if has_ranges and not is_equation and reduced != statement:
        yield within(
            _SECONDS_A_STAGE / 2, lambda: _searched(statement, context, _DEPTHS[1:4], patience=_PATIENCE / 3)
        )
    if any(evaluated(side).has(*OPERATORS) for side in sides):
        yield within(_SECONDS_A_STAGE, lambda: _afresh_in_cases(statement, reduced, context))


def _reduced(statement: Comparison, context: Context) -> Comparison:
    left, right = (reduce(side, context).expr for side in statement.expressions)
    return Comparison(left, statement.relation, right)


def _after_reduction(statement: Comparison, context: Context, depths: tuple[int, ...]) -> Proof | None:
    proof = _searched(_reduced(statement, context), context, depths)
    return proof and after([reduce(side, context).proof for side in statement.expressions], proof)


def _has_open_range(expr: sp.Basic) -> bool:
    """Whether there is an integral, or a sum or product that cannot be written out, outside all others."""
    if isinstance(expr, RANGED):
        return isinstance(expr, sp.Integral) or not all(
            evaluated(end).is_Integer for end in expr.limits[-1][1:]
        )
    return any(map(_has_open_range, expr.args))


def _searched(
    statement: Comparison,
    context: Context,
    depths: tuple[int, ...],
    methods: tuple[Method, ...] = METHODS,
    patience: float = _PATIENCE,
) -> Proof | None:
    """Short arguments are tried before long ones."""
    if not all(is_defined(side, context, _shows if depths[-1] else None) for side in statement.expressions):
        return None
    left, right, sign = evaluated(statement.left), evaluated(statement.right), str(statement.relation)
    if sign.startswith("<"):
        left, right, sign = right, left, sign.replace("<", ">")
    search = Search(methods, patience)
    attempts = (search.settle(Goal(left, sign, right, context, depth, search)) for depth in depths)
    return next(filter(None, attempts), None)


def _shows(condition: sp.Basic, context: Context) -> bool:
    """For a condition of definedness that is beyond sign analysis, such as eˣ − 1 − x − x²/2 ≠ 0."""
    if isinstance(condition, sp.And | sp.Or):
        join: Callable[..., bool] = all if isinstance(condition, sp.And) else any
        return join(context.implies(part) or _shows(part, context) for part in condition.args)
    if not isinstance(condition, sp.Rel) or condition.rel_op == "==" or condition.has(sp.floor):
        return False
    search = Search(METHODS, _PATIENCE)
    attempts = (
        search.prove(condition.lhs, condition.rel_op, condition.rhs, context, depth) for depth in (2, 4)
    )
    return bool(within(1.5, lambda: any(attempts)))


def _is_seen_to_fail(statement: Comparison, context: Context) -> bool:
    return is_unlikely(minus(statement.left, statement.right), statement.relation, context)


def _afresh_in_cases(statement: Comparison, reduced: Comparison, context: Context) -> Proof | None:
    """In each case a sum may unroll, or have a closed form that it lacks in general."""
    if all(context.is_defined(side) and not side.has(*OPERATORS) for side in reduced.expressions):
        return None
    values = cases.finite_range(variables_of(*statement.expressions), context)
    split = values or cases.branches(statement.expressions, context)
    method = "exhaustion" if values else "cases"
    return cases.in_each(method, split, context, partial(_first_proof, statement)) if split else None


def _outright(side: sp.Expr, context: Context) -> sp.Expr:
    """The side, or its case that applies, if that may be ∞ written out."""
    if isinstance(side, sp.Piecewise) and any(value.has(*INFINITIES) for value, _ in side.args):
        first = next((pair for pair in side.args if not context.holds(negation(pair[1]))), None)
        side = first[0] if first and context.holds(first[1]) else side
    return -sp.oo if side.is_Mul and set(side.args) == {-1, sp.oo} else side


def _beside_infinity(statement: Comparison, context: Context) -> Proof | None:
    left, right = statement.expressions
    is_on_right = _outright(right, context) in INFINITIES
    other, infinity = (left, _outright(right, context)) if is_on_right else (right, _outright(left, context))
    found = reduce(other, context)
    if statement.relation == "=":
        return found.proof if found.expr == infinity else identities.of_operators(other, infinity, context)
    says_finite = statement.relation[0] in ("!", "<" if (infinity is sp.oo) == is_on_right else ">")
    if says_finite and context.is_defined(found.expr):
        return after([found.proof], Proof("convergence", (Remark("{} is finite.", (found.expr,)),)))
    return None
