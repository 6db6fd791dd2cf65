"""The range and the possible signs of an expression, wherever it is defined, from its form and the facts."""

import math
from collections.abc import Callable
from fractions import Fraction
from functools import cmp_to_key, lru_cache, reduce
from typing import Any

import sympy as sp
from flint import arb, ctx
from sympy.core.function import AppliedUndef

from derive.model.functions import NormalCDF, NormalPDF, OddRoot, PositivePart, Root
from derive.model.variables import Entry, Length, Vector
from derive.proving.signs.facts import SIGNS, Facts, Signs, is_whole
from derive.proving.signs.intervals import NONNEGATIVE, ONE, POSITIVE, REALS, ZERO, Interval, ball
from derive.proving.signs.universal import Everywhere
from derive.proving.trees import variables_of

_ROUNDS = 3
UNIT = Interval(-1, 1)
_CLOSED_UNIT = Interval(-1, 1, False, False)
_ZERO_TO_ONE = Interval(0, 1, False, False)
_FROM_ONE = Interval(1, math.inf, False)
_RIGHT_ANGLE = Fraction(15707963267948966193, 10**19)  # just above π/2
OF_SIGN = {">": POSITIVE, ">=": NONNEGATIVE, "=": ZERO, "<": POSITIVE.negated(), "<=": NONNEGATIVE.negated()}
_CONSTANTS = {sp.pi: arb.pi, sp.E: arb.const_e, sp.EulerGamma: arb.const_euler, sp.Catalan: arb.const_catalan}

# Strictly increasing functions: how to compute one, its domain, and an interval around its values.
INCREASING: dict[Any, tuple[Callable[[arb], arb], Interval, Interval]] = {
    sp.exp: (arb.exp, REALS, POSITIVE),
    sp.log: (arb.log, POSITIVE, REALS),
    sp.sinh: (arb.sinh, REALS, REALS),
    sp.tanh: (arb.tanh, REALS, UNIT),
    sp.asinh: (arb.asinh, REALS, REALS),
    sp.acosh: (arb.acosh, _FROM_ONE, NONNEGATIVE),
    sp.atanh: (arb.atanh, UNIT, REALS),
    sp.atan: (arb.atan, REALS, Interval(-_RIGHT_ANGLE, _RIGHT_ANGLE)),
    sp.asin: (arb.asin, _CLOSED_UNIT, Interval(-_RIGHT_ANGLE, _RIGHT_ANGLE)),
    sp.erf: (arb.erf, REALS, UNIT),
    sp.erfinv: (arb.erfinv, UNIT, REALS),
    NormalCDF: (lambda x: (-x / arb(2).sqrt()).erfc() / 2, REALS, Interval(0, 1)),
}


class Ranges:
    def __init__(self, facts: Facts) -> None:
        self._known: dict[sp.Expr, Interval] = {}
        self._excluded: set[tuple[sp.Expr, Fraction]] = set()
        self._found: dict[sp.Expr, Interval] = {}
        for fact in facts.simple:
            shift, scale, core = _affine(fact.expr)
            if fact.sign == "!=":
                self._excluded.add((core, -shift / scale))
            else:
                self._learn(
                    core, OF_SIGN[fact.sign].plus(Interval.point(-shift)).times(Interval.point(1 / scale))
                )
        self._general = [each.args for each in facts.compound if isinstance(each, Everywhere)]
        self._propagate(facts)
        self.contradictory = sp.false in facts.compound or any(
            known.meet(self._by_form(core)).is_empty for core, known in self._known.items()
        )

    def of(self, expr: sp.Expr) -> Interval:
        if expr.is_Rational:
            return Interval.point(fraction(expr))
        if expr not in self._found:
            found = self._by_form(expr).meet(self._by_facts(expr)).rounded()
            found = found.whole() if is_whole(expr) else found
            self._found[expr] = REALS if found.is_empty else found
        return self._found[expr]

    def signs(self, expr: sp.Expr) -> Signs:
        signs = self.of(expr).signs
        if len(signs) == 1 or (expr.is_Pow and expr.base is sp.zoo):  # SymPy's form of 0⁻ʸ, which may be 0
            return signs
        if expr.is_Mul:
            by_factors: Signs = reduce(product_signs, map(self.signs, expr.args))
            signs &= by_factors
        elif expr.is_Pow and (0 not in self.signs(expr.base) or self.signs(expr.exp) == SIGNS["<"]):
            signs -= {0}
        elif isinstance(expr, sp.Abs | sp.sign | sp.sinh | sp.tanh | sp.atan | sp.erf):
            signs -= {0} - self.signs(expr.args[0])
        elif isinstance(expr, sp.gamma | sp.factorial):
            signs -= {0}
        shift, scale, core = _affine(expr)
        return signs - {0} if (core, -shift / scale) in self._excluded else signs

    def _learn(self, core: sp.Expr, interval: Interval) -> bool:
        before = self._known.get(core, REALS)
        after = before.meet(interval)
        after = after.whole() if is_whole(core) else after
        while not after.low_open and (core, after.low) in self._excluded:
            after = after._replace(low_open=True).whole() if is_whole(core) else after._replace(low_open=True)
        while not after.high_open and (core, after.high) in self._excluded:
            after = (
                after._replace(high_open=True).whole() if is_whole(core) else after._replace(high_open=True)
            )
        self._known[core] = after
        return after != before

    def _propagate(self, facts: Facts) -> None:
        """From x < y and y < 1, learn that x < 1."""
        links = [
            (x, *solved)
            for fact in facts.simple
            for x in (variables_of(fact.expr) if fact.sign != "!=" else ())
            if (solved := fact.solved_for(x)) and not solved[1].is_Rational
        ]
        for _ in range(_ROUNDS):
            changed = [self._learn(x, OF_SIGN[sign].plus(self.of(bound))) for x, sign, bound in links]
            changed += [self._learn(core, REALS) for core in list(self._known)]
            self._found.clear()
            if not any(changed):
                return

    def _by_facts(self, expr: sp.Expr) -> Interval:
        shift, scale, core = _affine(expr)
        known = self._known.get(core)
        if known is None or known.is_empty:
            return REALS
        return known if core is expr else known.times(Interval.point(scale)).plus(Interval.point(shift))

    def _by_form(self, expr: sp.Expr) -> Interval:
        if expr.is_Add or expr.is_Mul:
            return reduce(Interval.plus if expr.is_Add else Interval.times, map(self.of, expr.args))
        if expr.is_Pow:
            return self._power(*expr.args)
        if expr.is_Symbol:
            return _declared(expr)
        if expr in _CONSTANTS:
            with ctx.workprec(96):
                return Interval.of_ball(_CONSTANTS[expr]())
        if expr.func in INCREASING:
            return self.of(expr.args[0]).image(*INCREASING[expr.func])
        if expr.func in _OF_RANGES:
            return _OF_RANGES[expr.func](*map(self.of, expr.args))
        if isinstance(expr, sp.Piecewise):
            return reduce(Interval.hull, (self.of(value) for value, _ in expr.args))
        if isinstance(expr, Root):
            low, high = (REALS if end.is_infinite else self.of(end) for end in expr.args[2:])
            return Interval(low.low, high.high)
        if isinstance(expr, Entry) and isinstance(expr.args[0], Vector):
            return self._entry(expr.args[0])
        if isinstance(expr, AppliedUndef):
            return reduce(Interval.meet, (_instance(expr, *each) for each in self._general), REALS)
        return _FROM_ONE if isinstance(expr, Length) else REALS

    def _power(self, base: sp.Expr, exponent: sp.Expr) -> Interval:
        bases = self.of(base)
        if exponent.is_Integer:
            return bases.power(int(exponent)) if abs(exponent) < 1 << 64 else REALS
        exponents = self.of(exponent)
        if bases.low >= 0 or (exponent.is_Rational and exponent.q % 2 == 0):
            return _nonnegative_power(bases, exponents)
        sizes = _nonnegative_power(bases.absolute(), exponents)
        return sizes if is_whole(exponent / 2) else sizes.hull(sizes.negated())

    def _entry(self, vector: Vector) -> Interval:
        entries = REALS
        for sign, bound in vector.bounds:
            entries = entries.meet(OF_SIGN[sign].plus(self.of(bound)))
        if vector.total is not None and entries.low >= 0:
            entries = entries.meet(OF_SIGN["<="].plus(self.of(vector.total)))
        return entries.hull(ZERO)


def fraction(number: sp.Rational) -> Fraction:
    return Fraction(int(number.p), int(number.q))


def product_signs(first: Signs, second: Signs) -> Signs:
    return frozenset(a * b for a in first for b in second)


@lru_cache(maxsize=1 << 14)
def _affine(expr: sp.Expr) -> tuple[Fraction, Fraction, sp.Expr]:
    """(shift, scale, core) with expr = shift + scale·core, and the same core for all such multiples."""
    shift, rest = expr.as_coeff_Add(rational=True)
    if rest.is_Add:
        terms = [term.as_coeff_Mul(rational=True) for term in rest.args]
        scale = min(terms, key=lambda term: _Ordered(term[1]))[0]
        core = rest if scale == 1 else sp.Add(*(factor / scale * term for factor, term in terms))
    else:
        scale, core = rest.as_coeff_Mul(rational=True)
    return (fraction(shift), fraction(scale), core) if scale else (Fraction(0), Fraction(1), expr)


_Ordered = cmp_to_key(sp.Basic.compare)


def _instance(use: sp.Expr, condition: sp.Basic, pattern: sp.Expr) -> Interval:
    """The range of an unknown function, by a condition that holds of it everywhere."""
    if use.func != pattern.func or len(use.args) != len(pattern.args):
        return REALS
    fits = all(is_whole(arg) for arg, index in zip(use.args, pattern.args, strict=True) if index.is_integer)
    return Ranges(Facts([condition])).of(pattern) if fits else REALS


def _declared(x: sp.Symbol) -> Interval:
    """Our own variables tell SymPy no sign, but a method's dummy may."""
    if x.is_nonnegative:
        return POSITIVE if x.is_positive else NONNEGATIVE
    return (POSITIVE if x.is_negative else NONNEGATIVE).negated() if x.is_nonpositive else REALS


def _exp(exponents: Interval) -> Interval:
    return exponents.image(*INCREASING[sp.exp])


def _nonnegative_power(bases: Interval, exponents: Interval) -> Interval:
    found = _exp(bases.image(*INCREASING[sp.log]).times(exponents))
    if 0 in bases.signs and 1 in exponents.signs:
        found = found.hull(ZERO)
    return found.hull(ONE) if 0 in bases.signs and 0 in exponents.signs else found


def _wave(function: Callable[[arb], arb], angles: Interval) -> Interval:
    if not angles.is_bounded:
        return _CLOSED_UNIT
    with ctx.workprec(96):
        return Interval.of_ball(function(ball(angles.low).union(ball(angles.high)))).meet(_CLOSED_UNIT)


def _gamma(x: Interval) -> Interval:
    """Γ falls to its least value, 0.885603… near 1.46163, and then rises."""
    if x.low < 0:
        return REALS
    values = Interval(Fraction(8856031, 10**7), math.inf)
    if x.low > Fraction(14617, 10**4):
        return x.image(arb.gamma, POSITIVE, values)
    if x.high < Fraction(14616, 10**4):
        return x.negated().image(lambda y: (-y).gamma(), REALS, values) if x.low else _gamma_from(x.high)
    return values


def _gamma_from(end: Any) -> Interval:
    return Interval(Interval.of_ball(ball(end).gamma()).low, math.inf, False) if end > 0 else REALS


def _polygamma(order: Interval, x: Interval) -> Interval:
    if x.low < 0 or order.low != order.high:
        return REALS
    if order.low == 0:
        return x.image(arb.digamma, POSITIVE, REALS)
    return POSITIVE if order.low % 2 else POSITIVE.negated()


def _binomial(x: Interval, k: Interval) -> Interval:
    return POSITIVE if k.low >= 0 and x.low > k.high - 1 else REALS


def _least(*intervals: Interval) -> Interval:
    low, low_open = min((each.low, each.low_open) for each in intervals)
    high, high_closed = min((each.high, not each.high_open) for each in intervals)
    return Interval(low, high, low_open, not high_closed)


def _greatest(*intervals: Interval) -> Interval:
    return _least(*(each.negated() for each in intervals)).negated()


def _floor(x: Interval) -> Interval:
    return x.plus(Interval(-1, 0, True, False)).whole()


def _cosh(x: Interval) -> Interval:
    return x.absolute().image(arb.cosh, NONNEGATIVE, _FROM_ONE)


def _normal_density(x: Interval) -> Interval:
    peak = Interval(Fraction(3989422804014326, 10**16), Fraction(3989422804014327, 10**16))
    return _exp(x.power(2).times(Interval.point(Fraction(-1, 2)))).times(peak)


def of_signs(signs: Signs) -> Interval:
    low, high = min(signs, default=-1), max(signs, default=1)
    return Interval(-math.inf if low < 0 else 0, math.inf if high > 0 else 0, low != 0, high != 0)


def _positive_if(*arguments: Interval) -> Interval:
    return POSITIVE if all(each.signs == SIGNS[">"] for each in arguments) else REALS


_OF_RANGES: dict[Any, Callable[..., Interval]] = {
    sp.Abs: Interval.absolute,
    sp.sign: lambda x: Interval(min(x.signs, default=-1), max(x.signs, default=1), False, False),
    sp.floor: _floor,
    sp.ceiling: lambda x: _floor(x.negated()).negated(),
    sp.Min: _least,
    sp.Max: _greatest,
    sp.Mod: lambda _, modulus: Interval(0, modulus.high, False) if modulus.low >= 0 else REALS,
    sp.KroneckerDelta: lambda *_: _ZERO_TO_ONE,
    PositivePart: lambda x: _greatest(x, ZERO),
    OddRoot: lambda x, _: of_signs(x.signs),
    sp.sin: lambda x: _wave(arb.sin, x),
    sp.cos: lambda x: _wave(arb.cos, x),
    sp.acos: lambda x: x.negated().image(
        lambda y: (-y).acos(), _CLOSED_UNIT, Interval(0, 2 * _RIGHT_ANGLE, False)
    ),
    sp.cosh: _cosh,
    sp.sech: lambda x: _cosh(x).inverse(),
    sp.erfc: lambda x: x.negated().image(lambda y: (-y).erfc(), REALS, Interval(0, 2)),
    NormalPDF: _normal_density,
    sp.gamma: _gamma,
    sp.loggamma: lambda x: _gamma(x).image(*INCREASING[sp.log]),
    sp.factorial: lambda x: _gamma(x.plus(ONE)),
    sp.factorial2: lambda n: _FROM_ONE if n.low >= -1 else REALS,
    sp.polygamma: _polygamma,
    sp.binomial: _binomial,
    sp.beta: _positive_if,
    sp.RisingFactorial: lambda x, k: _positive_if(x, x.plus(k)),
    sp.harmonic: lambda n, *order: of_signs(n.signs) if n.low >= 0 else REALS,
    sp.lowergamma: lambda a, x: of_signs(x.signs) if a.low >= 0 and x.low >= 0 else REALS,
    sp.uppergamma: lambda _, x: POSITIVE if x.low >= 0 else REALS,
    sp.expint: lambda _, x: POSITIVE if x.low >= 0 else REALS,
    sp.Ei: lambda x: POSITIVE.negated() if x.high <= 0 else REALS,
    sp.zeta: lambda s, *shift: Interval(1, math.inf) if s.low >= 1 and not shift else REALS,
    sp.LambertW: lambda x, *branch: REALS if branch else of_signs(x.signs),
    sp.besseli: lambda order, x: _positive_if(order.plus(ONE), x),
    sp.besselk: lambda _, x: _positive_if(x),
}
