"""What a claim says without saying it: the side of a limit, the range of a count, what γ and i are."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

import sympy as sp

from derive.model.statements import Asymptotic, Comparison, Rounding, Statement, sides_of
from derive.reading.errors import AmbiguousError, ReadError
from derive.reading.meaning import nodes
from derive.reading.meaning.scope import Scope
from derive.writing import to_text

_WITH_EULER_GAMMA = (sp.polygamma, sp.harmonic, sp.Ei, sp.expint, sp.Ci, sp.zeta)
_ANALYSIS = (sp.Sum, sp.Product, sp.Integral, sp.Limit, sp.Subs)


def _nodes(statements: Sequence[Statement]) -> Iterator[sp.Basic]:
    for statement in statements:
        for side in sides_of(statement).values():
            yield from sp.preorder_traversal(side)


def names_in(*exprs: sp.Basic) -> set[str]:
    return {symbol.name for expr in exprs for symbol in expr.free_symbols}


def free_names(statements: Sequence[Statement]) -> set[str]:
    return names_in(*(expr for statement in statements for expr in statement.expressions))


def settle_limits(
    statements: Sequence[Statement], conditions: list[sp.Basic], scope: Scope
) -> list[sp.Basic]:
    """The conditions without those on a limit's variable, which can only say from which side it comes."""
    approaches = [(s.variable.name, s.point) for s in statements if isinstance(s, Asymptotic)]
    free = free_names(statements) - {name for name, _ in approaches}
    approaches += [
        (node.args[1].name, node.args[2]) for node in _nodes(statements) if isinstance(node, sp.Limit)
    ]
    kept = []
    for condition in conditions:
        near = [
            (name, point) for name, point in approaches if name not in free and name in names_in(condition)
        ]
        for name, point in near:
            kept += _near(condition, name, point, scope)
        kept += [] if near else [condition]
    return kept


def _near(condition: sp.Basic, name: str, point: sp.Expr, scope: Scope) -> list[sp.Basic]:
    """What is left of a condition as the variable comes near the point."""
    refusal = ReadError(f"the condition {to_text(condition)} does not fit {name} tending to {to_text(point)}")
    if not condition.is_Relational or isinstance(condition, sp.Eq):
        raise refusal
    variable = next(symbol for symbol in condition.free_symbols if symbol.name == name)
    low, high = condition.args[::-1] if condition.rel_op.startswith(">") else condition.args
    unequal = isinstance(condition, sp.Ne)
    if variable in (low, high) and variable not in (bound := high if low == variable else low).free_symbols:
        side = "-" if low == variable else "+"
        if unequal or point == (sp.oo if side == "+" else -sp.oo):
            return []
        if bound == point:
            if scope.facts.sides.setdefault((name, point), side) != side:
                raise refusal
            return []
        if names_in(bound, point) and point not in (sp.oo, -sp.oo):
            return [nodes.relation(point, "<", bound) if side == "-" else nodes.relation(bound, "<", point)]
    gap = _estimate(nodes.add(high, nodes.negate(low)), variable, point)
    if gap is None or not (gap > 0 or (unequal and gap < 0)):
        raise refusal
    return []


def _estimate(expr: sp.Expr, variable: sp.Symbol, point: sp.Expr) -> Fraction | None:
    """Near enough to tell that x < π/2 leaves room round 0."""
    constants = {sp.pi: sp.Rational(355, 113), sp.E: sp.Rational(2721, 1001)}
    far = {sp.oo: sp.Integer(10**12), -sp.oo: sp.Integer(-(10**12))}
    at = nodes.rational_value(far.get(point, point), constants)
    value = None if at is None else nodes.rational_value(expr, {**constants, variable: sp.Rational(at)})
    return None if value is None or (expr.has(*constants) and abs(value) < 1e-3) else value


def natural_ranges(statements: Sequence[Statement], stated: set[str]) -> list[sp.Basic]:
    """The first sum up to an n of which nothing is said is meant to have terms: 1 ≤ n."""
    free = free_names(statements)
    found = []
    for node in _nodes(statements):
        if isinstance(node, sp.Sum | sp.Product):
            _, low, high = node.limits[0]
        elif isinstance(node, sp.harmonic | sp.factorial2):
            low, high = sp.S.One if isinstance(node, sp.harmonic) else sp.S.NegativeOne, node.args[0]
        else:
            continue
        low, high = (sp.S.Zero, low) if high == sp.oo else (low, high)
        names = names_in(low, high)
        whole = all(symbol.is_integer for symbol in low.free_symbols | high.free_symbols)
        if names and whole and names <= free and not names & stated and low != -sp.oo:
            found.append(nodes.relation(low, "<=", high))
            stated = stated | names
    return found


def means_euler_gamma(statements: Sequence[Statement], position: int) -> bool:
    """Whether a γ that no condition mentions is Euler's constant."""
    found = list(_nodes(statements))
    if any(isinstance(node, _WITH_EULER_GAMMA) for node in found) or isinstance(statements[-1], Rounding):
        return True
    comparisons = [statement for statement in statements if isinstance(statement, Comparison)]
    if len(comparisons) == len(statements) and not any(isinstance(node, _ANALYSIS) for node in found):
        return False
    inside = any(isinstance(node, sp.Sum | sp.Integral) and "gamma" in names_in(node) for node in found)
    one_sided = all(
        sum("gamma" in names_in(side) for side in sides_of(each).values()) < 2 for each in statements
    )
    if one_sided and not inside:
        return True
    if any(isinstance(node, sp.log) for node in found):
        remedy = r"write \gamma_E for the constant, or add a condition such as \gamma > 0"
        raise AmbiguousError(remedy, position, ["Euler's constant", "a variable"])
    return False
