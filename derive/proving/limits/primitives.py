"""Derivatives, integrals and sums of expansions, term by term."""

import sympy as sp

from derive.proving.limits.cases import Stuck
from derive.proving.limits.expansion import Expansion, Term
from derive.proving.limits.monomials import ONE, Monomial, T
from derive.proving.limits.setting import Setting


def _logs_up_to(depth: int) -> Monomial:
    """t · ln t ⋯, with `depth` + 1 factors."""
    return Monomial((sp.S.One,) * (depth + 1))


def _logarithmic_derivative(monomial: Monomial) -> list[Term]:
    terms = [(ONE / _logs_up_to(depth), power) for depth, power in enumerate(monomial.powers)]
    for large, c in monomial.exponent:
        terms.extend((large * m, sp.expand_mul(c * d)) for m, d in _logarithmic_derivative(large))
    return terms


def derivative(exact: Expansion) -> Expansion:
    """Of the terms alone, whose coefficients must not oscillate."""
    terms = [
        (monomial * m, sp.expand_mul(c * d))
        for monomial, c in exact.terms.items()
        for m, d in _logarithmic_derivative(monomial)
    ]
    return Expansion(exact.setting, terms)


def primitive(monomial: Monomial, setting: Setting) -> Term:
    """A term whose derivative is ∼ the monomial. It tends to 0 just if the monomial is integrable."""
    if monomial.exponent:
        top = Expansion(setting, _logarithmic_derivative(monomial)).top()
        if top is not None and setting.scale.growth(top[0] * T) > 0:
            return monomial / top[0], 1 / top[1]
    powers = (*monomial.powers, sp.S.Zero)
    depth = next(j for j, power in enumerate(powers) if not setting.vanishes(power + 1))
    if depth and monomial.exponent:
        raise Stuck
    return monomial * _logs_up_to(depth), 1 / (powers[depth] + 1)


def is_integrable(monomial: Monomial, setting: Setting) -> bool:
    if setting.scale.surely_at_most(monomial, T**-2):
        return True
    if setting.scale.surely_at_most(ONE / T, monomial):
        return False
    return setting.scale.growth(primitive(monomial, setting)[0]) < 0


def _steady(f: Expansion) -> Expansion:
    """With the oscillating terms moved into the remainder."""
    rough = [m for m, c in f.terms.items() if f.setting.oscillates(c)]
    return Expansion(f.setting, f.terms.items(), f.errors + rough)


def integral(f: Expansion) -> Expansion:
    """Any integral of a locally integrable f up to t is a constant plus this. Found by parts."""
    setting, rest = f.setting, _steady(f)
    found = Expansion(setting)
    for _ in range(setting.order + len(f.terms)):
        if not rest.terms:
            break
        largest = setting.scale.maximal(list(rest.terms))[0]
        monomial, factor = primitive(largest, setting)
        step = Expansion(setting, [(monomial, sp.cancel(factor * rest.terms[largest]))])
        rest = rest - derivative(step)
        rest = Expansion(setting, [(m, sp.cancel(c)) for m, c in rest.terms.items()], rest.errors)
        found = found + step
    return found + Expansion(setting, (), [primitive(size, setting)[0] for size in rest.sizes()])


def partial_sum(f: Expansion) -> Expansion:
    """Any sum of f over the whole numbers up to t is a constant plus this. By Euler–Maclaurin."""
    setting, f = f.setting, _steady(f)
    tiny = T ** -(setting.order + 1)
    fast = [monomial for monomial in [*f.terms, *f.errors] if monomial.exponent]
    if not all(setting.scale.surely_at_most(monomial, tiny) for monomial in fast):
        raise Stuck
    f = Expansion(setting, f.terms.items(), f.errors + [tiny] * bool(fast))
    total, slope = integral(f), Expansion(setting, f.terms.items())
    for k in range(1, setting.order + 2):
        total = total + slope * (sp.bernoulli(k, 1) / sp.factorial(k))
        slope = derivative(slope)
    return total + Expansion(setting, (), [primitive(size, setting)[0] for size in slope.sizes()])
