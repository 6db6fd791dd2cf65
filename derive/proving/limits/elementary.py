"""Expansions of the elementary functions, and Taylor's theorem for any smooth one."""

from collections.abc import Callable

import sympy as sp

from derive.proving.limits.cases import Stuck
from derive.proving.limits.expansion import Expansion, Imprecise
from derive.proving.limits.monomials import ONE, T, exponential
from derive.proving.limits.setting import Oscillation
from derive.proving.trees import applied


def centre(z: Expansion) -> tuple[sp.Expr, Expansion]:
    """The constant term of a bounded function, and the rest."""
    _, constant, small = z.parts()
    return constant, small


def taylor(function: Callable[[sp.Expr], sp.Expr], z: Expansion) -> Expansion:
    """`function` of a bounded z. The caller has shown that it is analytic at the constant term of z."""
    constant, small = centre(z)
    u = sp.Dummy("u", real=True)
    derivatives = [function(u)]
    while len(derivatives) < z.setting.order:
        following = sp.expand_mul(derivatives[-1].diff(u))
        if following.has(sp.Derivative, sp.Subs):
            break
        derivatives.append(following)
    values = [derivative.subs(u, constant) for derivative in derivatives]
    if any(value.has(sp.nan, sp.zoo, sp.oo, -sp.oo, sp.I) for value in values):
        raise Stuck
    return small.series(lambda k: values[k] / sp.factorial(k), len(values))


def exp(z: Expansion) -> Expansion:
    setting = z.setting
    try:
        large, constant, small = z.parts()
    except Imprecise:
        return _bound_on_exp(z)
    monomial = ONE
    for driver, coefficient in large.terms.items():
        if not setting.is_plain(coefficient):
            return _bound_on_exp(z)
        monomial *= exponential(driver, coefficient)
    return small.series(lambda k: 1 / sp.factorial(k)).times(monomial, sp.exp(constant))


def _bound_on_exp(z: Expansion) -> Expansion:
    """For an exponent that is not known to within o(1), but tends to −∞."""
    if z.escape() >= 0:
        raise Imprecise
    driver, coefficient, _ = z.factored()
    if not z.setting.is_plain(coefficient):
        raise Stuck
    return Expansion(z.setting, (), [exponential(driver, coefficient / 2)])


def log(z: Expansion) -> Expansion:
    monomial, coefficient, small = z.factored()
    if z.setting.sign(coefficient) < 0:
        raise Stuck
    first = Expansion(z.setting, [*monomial.logarithm(), (ONE, z.setting.facts.logarithm(coefficient))])
    return first + small.series(lambda k: sp.Rational((-1) ** (k + 1), k) if k else 0, z.setting.order + 1)


def sin(z: Expansion) -> Expansion:
    try:
        large, constant, small = z.parts()
    except Imprecise:
        return z.like(1).bound()
    if not all(map(z.setting.is_plain, large.terms.values())):
        return z.like(1).bound()
    angle = _phase(large) + constant
    return small.series(lambda k: sp.sin(angle + k * sp.pi / 2) / sp.factorial(k), z.setting.order + 1)


def cos(z: Expansion) -> Expansion:
    return sin(z + sp.pi / 2)


def _phase(large: Expansion) -> sp.Expr:
    """The growing part of an angle, less whole turns, as a rational multiple of an oscillation's symbol."""
    setting = large.setting
    turning = [(m, c) for m, c in large.terms.items() if not setting.is_whole(m, c / (2 * sp.pi))]
    angle = Expansion(setting, turning)
    top = angle.top()
    if top is None:
        return sp.S.Zero
    driver, speed, _ = top
    multiple = speed.as_coeff_Mul(rational=True)[0]
    meaning = sp.Add(*(c / multiple * m.at(setting.t) for m, c in turning))
    # The whole numbers are dense modulo 2π, as π is irrational.
    dense = setting.sweeps(driver) or (len(turning) == 1 and driver == T and speed.is_Rational)
    return multiple * setting.oscillation(Oscillation(meaning, driver, True, dense))


def atan(z: Expansion) -> Expansion:
    if side := z.escape():
        return -atan(z.power(sp.S.NegativeOne)) + side * sp.pi / 2
    if centre(z)[0] == 0:
        return centre(z)[1].series(lambda k: sp.Rational((-1) ** (k // 2), k) if k % 2 else 0)
    return taylor(sp.atan, z)


def asin(z: Expansion) -> Expansion:
    if z.escape() or (room := z.setting.sign(1 - centre(z)[0] ** 2)) < 0:
        raise Stuck
    if room > 0:
        return taylor(sp.asin, z)
    side = z.sign()
    return (asin(((z * -side + 1) * sp.S.Half).power(sp.S.Half)) * -2 + sp.pi / 2) * side


def absolute(z: Expansion) -> Expansion:
    """|z| where z has no lasting sign."""
    top = z.top()
    if top is None:
        return z
    monomial, coefficient, rest = top
    return Expansion(z.setting, [(monomial, sp.Abs(coefficient))], rest.sizes())


def floor(z: Expansion, argument: sp.Expr) -> Expansion:
    """⌊z⌋, where `argument` is z as an expression in t."""
    setting = z.setting
    large, constant, small = z.parts()
    whole = Expansion(setting, [(m, c) for m, c in large.terms.items() if setting.is_whole(m, c)])
    moving = large - whole
    plain = all(map(setting.is_plain, [*moving.terms.values(), constant]))
    top = moving.top() if plain else None
    if plain and top is None:
        below = applied(sp.floor, [constant])
        if not (setting.facts.is_integer(constant) or setting.vanishes(constant - below)):
            return whole + below
        return whole + (constant if small.sign() >= 0 else constant - 1)
    driver = top[0] if top else ONE
    fraction = Oscillation(argument - sp.floor(argument), driver, False, setting.sweeps(driver))
    return z - setting.oscillation(fraction)
