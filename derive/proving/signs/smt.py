"""Z3 on the polynomial skeleton of conditions: other functions become unknowns, bound by true axioms."""

import math
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import cache, reduce
from itertools import product
from typing import Any

import sympy as sp

from derive.budget import remaining, uninterrupted
from derive.model.functions import OddRoot, PositivePart, Root
from derive.model.variables import Entry, Length, Vector
from derive.proving.signs import axioms
from derive.proving.signs.facts import is_whole
from derive.proving.signs.intervals import End, Interval, is_infinite

# Z3's own count of work, which unlike its clock gives the same answer on every machine.
QUICK = 30_000
THOROUGH = 1_500_000

_BACKSTOP_SECONDS = 3.0
_HIGHEST_POWER = 40
_LONGEST_TEXT = 60_000
_MOST_OF_A_KIND = 6
_MOST_BITS = 2000
_RELATIONS = {"==": "=", "!=": "distinct"}


def refutes(conditions: Sequence[sp.Basic], range_of: Callable[[sp.Expr], Interval], effort: int) -> bool:
    """Whether the conditions are shown never to hold together."""
    problem = _Problem(conditions, range_of)
    if problem.is_linear:
        return _check(problem.text(whole=True), effort, real_closed=False) is False
    if _check(problem.text(whole=False), effort, real_closed=True) is False:
        return True
    has_whole = bool(problem.whole) and not problem.is_transcendental
    return has_whole and _check(problem.text(whole=True), min(effort, QUICK) // 3, real_closed=False) is False


def satisfies(conditions: Sequence[sp.Basic], range_of: Callable[[sp.Expr], Interval]) -> bool:
    """Whether the conditions, if they are algebraic, are shown to hold together somewhere."""
    problem = _Problem(conditions, range_of)
    problem.assertions += problem.guards
    is_real_closed = not problem.is_linear and not problem.whole
    return problem.is_exact and bool(_check(problem.text(whole=True), 10 * QUICK, real_closed=is_real_closed))


def connected(goal: sp.Basic, conditions: Iterable[sp.Basic]) -> list[sp.Basic]:
    """The conditions that bear on the goal's variables, directly or through each other."""
    pending = {condition: condition.free_symbols for condition in conditions}
    reached, found = set(goal.free_symbols), []
    while linked := [each for each, variables in pending.items() if variables & reached or not variables]:
        found += linked
        reached.update(*(pending.pop(each) for each in linked))
    return found


def _check(text: str, effort: int, *, real_closed: bool) -> bool | None:
    """Whether there is a solution, if Z3 can tell."""
    if len(text) > _LONGEST_TEXT:
        return None
    # An exception amid Z3's bindings would upset their reference counts.
    return uninterrupted(lambda: _solve(text, effort, real_closed))


def _solve(text: str, effort: int, real_closed: bool) -> bool | None:
    import z3

    solver = _polynomial_tactic().solver() if real_closed else z3.SimpleSolver()
    solver.set("rlimit", effort, "timeout", max(1, int(1000 * min(_BACKSTOP_SECONDS, 4 * remaining()))))
    solver.from_string(text)
    answer = solver.check()
    return None if answer == z3.unknown else answer == z3.sat


@cache
def _polynomial_tactic() -> Any:
    import z3

    flatten = z3.With("simplify", elim_and=True, blast_distinct=True)
    return z3.Then(
        flatten, "propagate-values", "solve-eqs", "elim-term-ite", "factor", flatten, "tseitin-cnf", "nlsat"
    )


class _Problem:
    def __init__(self, conditions: Iterable[sp.Basic], range_of: Callable[[sp.Expr], Interval]) -> None:
        self.assertions: list[str] = []
        self.guards: list[str] = []  # under which each root and quotient has a value
        self.whole: set[str] = set()
        self.is_linear = True
        self.is_transcendental = False
        self._range_of = range_of
        self._names: dict[sp.Basic, str] = {}
        self._uses: dict[object, list[tuple[str, list[str]]]] = {}
        self.is_exact = True
        for condition in conditions:
            self.assertions.append(self.formula(condition))

    def text(self, *, whole: bool) -> str:
        lines = [f"(declare-const {name} Real)" for name in self._names.values()]
        for name in sorted(self.whole) if whole else ():
            lines.append(f"(declare-const n{name} Int) (assert (= {name} (to_real n{name})))")
        return "\n".join([*lines, *(f"(assert {assertion})" for assertion in self.assertions)])

    def formula(self, condition: sp.Basic) -> str:
        if isinstance(condition, sp.Rel):
            return self._relation(condition)
        if isinstance(condition, sp.And | sp.Or | sp.Not):
            return _call(type(condition).__name__.lower(), map(self.formula, condition.args))
        if condition in (sp.true, sp.false):
            return str(condition).lower()
        return f"(> {self._name(condition)} 0)"

    def term(self, expr: sp.Expr) -> str:
        if expr.is_Rational and max(abs(expr.p), expr.q).bit_length() <= _MOST_BITS:
            return _number(Fraction(int(expr.p), int(expr.q)))
        if expr in self._names:
            return self._names[expr]
        if expr.is_Add or expr.is_Mul:
            self.is_linear &= expr.is_Add or sum(not arg.is_Rational for arg in expr.args) < 2
            return _call("+" if expr.is_Add else "*", map(self.term, expr.args))
        if expr.is_Pow and expr.exp.is_Rational and max(abs(expr.exp.p), expr.exp.q) <= _HIGHEST_POWER:
            return self._power(expr.base, expr.exp)
        return self._by_cases(expr) or self._unknown(expr)

    def _relation(self, condition: sp.Rel) -> str:
        left, right = condition.args
        if left.is_infinite or right.is_infinite:
            left, right = (sp.sign(side) if side.is_infinite else sp.S.Zero for side in condition.args)
        sides, sign = [self.term(left), self.term(right)], condition.rel_op
        if sign in ("<", ">", "!=") and is_whole(left) and is_whole(right):
            # Said outright, since the solver for polynomials knows nothing of whole numbers.
            below, above = f"(<= (+ {sides[0]} 1) {sides[1]})", f"(>= {sides[0]} (+ {sides[1]} 1))"
            self.assertions.append(f"(or {below} {above} (= {sides[0]} {sides[1]}))")
        return _call(_RELATIONS.get(sign, sign), sides)

    def _power(self, base: sp.Expr, exponent: sp.Rational) -> str:
        self.is_linear = False
        if exponent.p == 0:
            return "1.0"
        unit = sp.Pow(base, sp.Rational(1 if exponent > 0 else -1, exponent.q), evaluate=False)
        if unit.exp != 1 and unit not in self._names:
            x, y = self.term(base), self._name(unit)
            power = _repeated(y, exponent.q)
            equation = f"(= {power} {x})" if exponent > 0 else f"(= (* {power} {x}) 1)"
            guard = "distinct" if exponent.q == 1 else ">=" if exponent > 0 else ">"
            sign = f"(>= {y} 0)" if exponent.q > 1 else "true"
            self.guards.append(f"({guard} {x} 0)")
            self.assertions.append(f"(=> ({guard} {x} 0) (and {sign} {equation}))")
        return _repeated(self.term(base) if unit.exp == 1 else self._names[unit], abs(exponent.p))

    def _by_cases(self, expr: sp.Expr) -> str | None:
        if isinstance(expr, sp.Piecewise):
            text = self._name(sp.Tuple(expr)) if expr.args[-1][1] != sp.true else "0.0"
            for value, condition in reversed(expr.args):
                text = f"(ite {self.formula(condition)} {self.term(value)} {text})"
            return text
        if isinstance(expr, sp.Min | sp.Max | PositivePart):
            sign = "<" if isinstance(expr, sp.Min) else ">"
            terms = [*map(self.term, expr.args), *(["0.0"] if isinstance(expr, PositivePart) else [])]
            return reduce(lambda a, b: f"(let ((a {a}) (b {b})) (ite ({sign} a b) a b))", terms)
        if isinstance(expr, sp.Abs):
            return f"(let ((a {self.term(expr.args[0])})) (ite (< a 0) (- a) a))"
        if isinstance(expr, sp.sign):
            return f"(let ((a {self.term(expr.args[0])})) (ite (< a 0) (- 1.0) (ite (> a 0) 1.0 0.0)))"
        if isinstance(expr, sp.KroneckerDelta):
            return f"(ite {_call('=', map(self.term, expr.args[:2]))} 1.0 0.0)"
        if isinstance(expr, sp.ceiling):
            return f"(- {self.term(sp.floor(-expr.args[0], evaluate=False))})"
        if isinstance(expr, sp.Mod):
            x, modulus = expr.args
            rest, guard = x - modulus * sp.floor(x / modulus, evaluate=False), self.term(modulus)
            self.guards.append(f"(distinct {guard} 0)")
            # With no value it must be left free, or the bounds on a function of it would rule the point out.
            return f"(ite (= {guard} 0) {self._name(sp.Tuple(expr))} {self.term(rest)})"
        return None

    def _unknown(self, expr: sp.Expr) -> str:
        name = self._name(expr)
        self.is_exact &= isinstance(expr, sp.Symbol | sp.floor | Entry | Length)
        if is_whole(expr):
            self.whole.add(name)
        self._bound(name, self._range_of(expr).rounded())
        if isinstance(expr, Root):
            ends = zip("><", expr.args[2:], strict=True)
            self.assertions += [
                f"({sign} {name} {self.term(end)})" for sign, end in ends if not end.is_infinite
            ]
        elif expr.is_Function or expr.is_Pow:
            self._describe(expr, name, [self.term(arg) for arg in expr.args])
        return name

    def _describe(self, use: sp.Expr, name: str, args: list[str]) -> None:
        lines = list(axioms.OF_ONE.get(use.func, ()))
        if isinstance(use, sp.floor):
            lines.append("(and (<= {y} {0}) (< {0} (+ {y} 1)))")
        elif isinstance(use, sp.binomial | sp.factorial) and is_whole(use):
            lines.append(axioms.WHOLE_BINOMIAL if len(args) == 2 else axioms.WHOLE_FACTORIAL)
        elif isinstance(use, OddRoot) and use.args[1].is_Integer and use.args[1] <= _HIGHEST_POWER:
            lines.append(f"(= {_repeated('{y}', int(use.args[1]))} {{0}})")
        elif isinstance(use, sp.sin | sp.cos):
            twins = self._uses.get((sp.cos if isinstance(use, sp.sin) else sp.sin, 1), [])
            lines += [f"(= (+ (* {{y}} {{y}}) (* {twin} {twin})) 1)" for twin, its in twins if its == args]
        elif isinstance(use, Entry) and isinstance(use.args[0], Vector):
            lines.append(self._entry(use.args[0]))
        pi = self.term(sp.pi) if any("{pi}" in line for line in lines) else ""
        self.assertions += [line.format(*args, y=name, pi=pi) for line in lines]
        self.is_transcendental |= use.func in (sp.exp, sp.log, sp.Pow, sp.sin, sp.cos, OddRoot)
        self.is_linear &= not self.is_transcendental
        earlier = self._uses.setdefault((use.func, len(args)), [])
        for other, others in earlier[-_MOST_OF_A_KIND:]:
            same = _call("and", (f"(= {a} {b})" for a, b in zip(args, others, strict=True)))
            self.assertions.append(f"(=> {same} (= {name} {other}))")
            for line in axioms.OF_TWO.get(use.func, ()):
                self.assertions.append(line.format(*args, y=name, z=other, a=others[0], b=others[-1]))
        earlier.append((name, args))
        if isinstance(use, sp.exp | sp.log):
            self._link_inverses(isinstance(use, sp.exp))

    def _link_inverses(self, latest_is_exp: bool) -> None:
        exps, logs = (self._uses.get((head, 1), []) for head in (sp.exp, sp.log))
        for (y, (x,)), (z, (a,)) in (
            product(exps[-1:], logs[:2]) if latest_is_exp else product(exps[:2], logs[-1:])
        ):
            self.assertions.append(axioms.EXP_AND_LOG.format(x=x, y=y, a=a, z=z))

    def _entry(self, vector: Vector) -> str:
        bounds = _call("and", ["true", *(f"({sign} {{y}} {self.term(end)})" for sign, end in vector.bounds)])
        return f"(ite (and (<= 0 {{1}}) (< {{1}} {self.term(Length(vector))})) {bounds} (= {{y}} 0))"

    def _bound(self, name: str, values: Interval) -> None:
        if not is_infinite(values.low):
            self.assertions.append(
                f"({'>' if values.low_open else '>='} {name} {_number(_down(values.low))})"
            )
        if not is_infinite(values.high):
            self.assertions.append(
                f"({'<' if values.high_open else '<='} {name} {_number(-_down(-values.high))})"
            )

    def _name(self, expr: sp.Basic) -> str:
        return self._names.setdefault(expr, f"v{len(self._names)}")


def _call(head: str, args: Iterable[str]) -> str:
    return f"({head} {' '.join(args)})"


def _repeated(factor: str, times: int) -> str:
    return factor if times == 1 else f"(let ((a {factor})) {_call('*', ['a'] * times)})"


def _number(value: Fraction) -> str:
    size = f"{abs(value.numerator):d}.0"
    size = size if value.denominator == 1 else f"(/ {size} {value.denominator:d}.0)"
    return size if value >= 0 else f"(- {size})"


def _down(end: End) -> Fraction:
    """Long numbers slow Z3 down."""
    value = Fraction(end)
    return value if value.denominator <= 10**6 else Fraction(math.floor(value * 10**9), 10**9)
