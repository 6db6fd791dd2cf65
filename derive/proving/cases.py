"""Case splits: at kinks and poles, over finite ranges of whole numbers, and by remainder."""

import math
from collections.abc import Callable, Iterable, Iterator
from functools import partial

import sympy as sp

from derive.model.substitution import fresh
from derive.proving import algebra
from derive.proving.algebra import Split
from derive.proving.context import Context
from derive.proving.elimination import substituted
from derive.proving.evidence import Proof, Remark
from derive.proving.goals import Goal, argument
from derive.proving.signs.facts import SIGNS, is_whole, linear_in, negation
from derive.proving.trees import in_order, plug, relation

_MOST_POINTS = 400
_LARGEST_MODULUS = 12


def by_cases(goal: Goal) -> Proof | None:
    split = next(_splits(goal), None)
    return in_each("cases", split, goal.context, goal.prove_case) if split else None


def by_exhaustion(goal: Goal) -> Proof | None:
    prove = partial(goal.prove_case, is_step=False)  # as several variables may have a finite range
    split = finite_range(goal.variables, goal.context)
    return in_each("exhaustion", split, goal.context, prove) if split else None


def by_remainders(goal: Goal) -> Proof | None:
    """Write x as a whole multiple of a modulus, plus what remains."""
    taken = {*goal.context.domain.variables, *goal.difference.atoms(sp.Symbol)}
    m = fresh(sp.Symbol("m", integer=True), taken)
    for x in goal.variables:
        period = _period(goal.difference, x)
        if x.is_integer and 1 < period <= _LARGEST_MODULUS:
            split = tuple(relation(x, "=", period * m + rest) for rest in range(period))
            return in_each("parity" if period == 2 else "remainders", split, goal.context, goal.prove_case)
        modulus = _divisor_under_floors(goal, x)
        if modulus is not None:
            rest = fresh(sp.Symbol("r", integer=True) if x.is_integer else sp.Symbol("r"), taken)
            value, bounds = modulus * m + rest, relation(0, "<=", rest) & relation(rest, "<", modulus)
            proof = _with_value(goal, x, value, substituted(goal.context, {x: value}).assuming(bounds))
            return proof and argument("remainders", Remark("Here {} is whole and {}.", (m, bounds)), proof)
    return None


def _with_value(goal: Goal, x: sp.Symbol, value: sp.Expr, context: Context) -> Proof | None:
    left, right = (plug(side, {x: value}) for side in (goal.left, goal.right))
    proof = goal.prove_instead(left, goal.relation, right, context)
    return proof and argument(proof.method, Remark("Put {}.", (relation(x, "=", value),)), proof)


def _divisor_under_floors(goal: Goal, x: sp.Symbol) -> sp.Expr | None:
    """d, where x/d stands under a floor and x is not yet known to lie between 0 and d."""
    context = goal.context
    for node in in_order(goal.difference.atoms(sp.floor, sp.ceiling)):
        line = linear_in(node.args[0], x)
        d = line and (sp.S.One if line[0].is_Integer else 1 / line[0])
        if d is None or (x.is_integer and (d == 1 or not is_whole(d))) or not context.is_positive(d):
            continue
        if not context.implies(relation(0, "<=", x) & relation(x, "<", d)):
            return d
    return None


def branches(exprs: Iterable[sp.Expr], context: Context) -> Split | None:
    """A split at the first open condition of a side that is given by cases."""
    for expr in exprs:
        for _, condition in expr.args if isinstance(expr, sp.Piecewise) else ():
            is_new = not {condition, negation(condition)} & set(context.domain.conditions)
            if is_new and context.is_defined(condition) and context.decide(condition) is None:
                return condition, negation(condition)
    return None


def in_each(
    method: str, split: Split, context: Context, prove: Callable[[Context], Proof | None]
) -> Proof | None:
    steps: list[Remark | Proof] = []
    for case in split:
        inner = context.assuming(case)
        if not inner.is_empty():
            proof = prove(inner)
            if proof is None:
                return None
            steps += [Remark("The case {}:", (case,)), proof]
    return argument(method, *steps)


def finite_range(variables: Iterable[sp.Symbol], context: Context) -> Split | None:
    """The values of the whole variable that has fewest, if all the bounded ones have few together."""
    ranges = [(x, context.ranges.of(x)) for x in variables if x.is_integer and context.value_of(x) == x]
    values = [(x, range(int(each.low), int(each.high) + 1)) for x, each in ranges if each.is_bounded]
    values = [(x, each) for x, each in values if each.stop - each.start <= _MOST_POINTS]
    if not values or math.prod(len(each) for _, each in values) > 2 * _MOST_POINTS:
        return None
    x, fewest = min(values, key=lambda pair: len(pair[1]))
    return tuple(relation(x, "=", value) for value in fewest)


def _splits(goal: Goal) -> Iterator[Split]:
    context = goal.context
    yield from algebra.splits_for(goal.difference, context)
    for condition in context.facts.compound:
        if isinstance(condition, sp.Or) and not any(map(context.implies, condition.args)):
            yield condition.args
    for fact in context.facts.simple:
        is_gap = (
            fact.sign == "!=" and fact.expr.free_symbols & set(goal.variables) and not fact.expr.has(sp.floor)
        )
        if is_gap and {-1, 1} <= context.signs(fact.expr):
            yield relation(fact.expr, ">"), relation(fact.expr, "<")
        for size in in_order(fact.expr.atoms(sp.Abs)) if fact.sign in (">", ">=") else ():
            if size.args[0] in goal.variables and {-1, 1} <= context.signs(size.args[0]):
                yield relation(size.args[0], ">="), relation(size.args[0], "<")
    if goal.relation != "=" and goal.right.is_Mul and context.signs(goal.left) == SIGNS[">"]:
        # Where the smaller side is positive too, the sides can be compared by their logarithms.
        doubtful = [factor for factor in goal.right.args if context.signs(factor) >= SIGNS["!="]]
        yield from [(relation(doubtful[0], "<="), relation(doubtful[0], ">"))] if len(doubtful) == 1 else ()


def _period(expr: sp.Expr, n: sp.Symbol) -> int:
    """A modulus in whose classes the floors, signs and waves in n become simple."""
    turns = [node.args[0] for node in expr.atoms(sp.floor, sp.ceiling)]
    turns += [node.args[0] / node.args[1] for node in expr.atoms(sp.Mod)]
    turns += [node.args[0] / 2 for node in expr.atoms(sp.factorial2)]
    turns += [node.exp / 2 for node in expr.atoms(sp.Pow) if node.base.is_Rational and node.base < 0]
    turns += [node.args[0] / (2 * sp.pi) for node in expr.atoms(sp.sin, sp.cos, sp.tan)]
    denominators = [1]
    for turn in turns:
        if n in turn.free_symbols and not is_whole(turn):
            line = linear_in(turn, n)
            scale = line[0] if line else sp.expand(turn).as_content_primitive()[0]
            denominators += [int(scale.q)] if scale.is_Rational else []
    return math.lcm(*denominators)
