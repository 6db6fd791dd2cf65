"""Expansions of integrals over a fixed range, whose integrand moves."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import sympy as sp

from derive import proving
from derive.proving.limits.accumulations import composed, is_tame
from derive.proving.limits.cases import Stuck
from derive.proving.limits.expansion import Expansion
from derive.proving.limits.monomials import Monomial, T
from derive.proving.trees import evaluated, plug, relation, written

if TYPE_CHECKING:
    from derive.proving.context import Context
    from derive.proving.limits.expander import Expander

_MOST_TERMS = 6


@dataclass(frozen=True)
class Fixed:
    """A convergent integral. Only `f` moves, and each of its factors holds `y`."""

    f: sp.Expr
    y: sp.Symbol
    low: sp.Expr
    high: sp.Expr

    def of(self, f: sp.Expr) -> sp.Expr:
        return written(sp.Integral, f, (self.y, self.low, self.high))

    def is_bounded(self, f: sp.Expr, context: Context) -> bool:
        """On the closed range, and as the context's variables run through any closed and bounded set."""
        if self.low.is_infinite or self.high.is_infinite:
            return False
        inside = context.inside(self.of(sp.S.One))[2]
        bases = [power.base for power in f.atoms(sp.Pow) if power.exp.free_symbols]
        return is_tame(f) and inside.is_defined(f) and all(map(inside.is_positive, bases))


def expand(f: sp.Expr, y: sp.Symbol, low: sp.Expr, high: sp.Expr, expander: Expander) -> Expansion:
    if expander.varies(low) or expander.varies(high):
        raise Stuck
    factor, core = expander.facts.plain(f).as_independent(y, as_Add=False)
    integral = Fixed(core, y, expander.facts.plain(low), expander.facts.plain(high))
    if not expander.varies(core):
        return expander.expand(factor) * expander.expand(integral.of(core))
    for rule in (_taylor, _by_parts, _laplace):
        if (found := rule(integral, expander)) is not None:
            return expander.expand(factor) * found
    raise Stuck


def _taylor(integral: Fixed, expander: Expander) -> Expansion | None:
    """Taylor's theorem in ε = 1/t, whose remainder is uniform where the next derivative is bounded."""
    path, small = expander.approach, sp.Dummy("epsilon", real=True)
    f = evaluated(plug(integral.f, {path.variable: path.position.subs(path.t, 1 / small)}))
    f = f.replace(lambda node: node.is_Add and node.has(small), sp.together)
    box = expander.facts.context.assuming(relation(small, ">="), relation(small, "<=", sp.Rational(1, 100)))
    slopes = [f]
    while len(slopes) <= min(expander.setting.order, _MOST_TERMS) and integral.is_bounded(slopes[-1], box):
        slopes.append(slopes[-1].diff(small) / len(slopes))
    if not integral.is_bounded(slopes[-1], box):
        slopes.pop()
    if len(slopes) < 2:
        return None
    expander.note(
        "{} is expanded under the integral sign, with a uniform remainder.", integral.of(integral.f)
    )
    areas = [expander.expand(integral.of(evaluated(plug(g, {small: sp.S.Zero})))) for g in slopes[:-1]]
    rest = Expansion(expander.setting, (), [T ** -len(areas)])
    return sum((area.times(T**-j) for j, area in enumerate(areas)), rest)


def _by_parts(integral: Fixed, expander: Expander) -> Expansion | None:
    """A smooth function times an ever faster wave: the ends give all the terms."""
    y, (g, wave) = integral.y, integral.f.as_independent(expander.approach.variable, as_Add=False)
    if not isinstance(wave, sp.sin | sp.cos) or (speed := wave.args[0].diff(y)).has(y):
        return None
    context = expander.facts.context
    if not expander.expand(speed).escape() or not integral.is_bounded(g, context):
        return None
    primitive, steps = sp.S.Zero, 0
    while steps <= min(expander.setting.order, _MOST_TERMS) and integral.is_bounded(g.diff(y), context):
        wave = -wave.diff(y) / speed**2
        primitive, g, steps = primitive + g * wave, -g.diff(y), steps + 1
    expander.note("{} is integrated by parts.", integral.of(integral.f))
    low, high = (expander.expand(plug(primitive, {y: end})) for end in (integral.low, integral.high))
    return high - low + expander.expand(speed**-steps).bound()


def _laplace(integral: Fixed, expander: Expander) -> Expansion | None:
    """∫ g·e^(r·φ) as r → ∞: each stretch on which φ is monotonic counts only near its higher end."""
    x, y = expander.approach.variable, integral.y
    g, kernel = integral.f.as_independent(x, as_Add=False)
    powers = [factor.as_base_exp() for factor in sp.Mul.make_args(kernel)]
    if any(base.has(x) for base, _ in powers):
        return None
    level, moving = sp.expand_mul(sp.Add(*(power * sp.log(base) for base, power in powers))).as_independent(
        x, as_Add=True
    )
    phi, rate = sp.factor_terms(moving).as_independent(x, as_Add=False)
    if rate.has(y) or not (side := expander.expand(rate).escape()):
        return None
    expander.note("{} is expanded by Laplace's method.", integral.of(integral.f))
    total = Expansion(expander.setting)
    for peak in proving.integrals.peaks(integral.of(side * phi), expander.facts):
        inner = expander.along(peak.path)
        weight = inner.expand(plug(g * sp.exp(level), {y: peak.path.variable}))
        local = composed(_near_peak(weight, inner.expand(peak.height - peak.f)), side * rate, expander)
        total += expander.expand(sp.exp(side * rate * peak.height)) * local * peak.direction
    return total


def _near_peak(g: Expansion, fall: Expansion) -> Expansion:
    """∫ g·e^(−r·fall) ds from 0, with t = r. The arguments have t = 1/s, and the fall is c·sᵖ + o(sᵖ)."""
    setting = g.setting
    lead, c, small = fall.factored()
    p, excess = _exponent(lead), small.times(lead, -c)

    def transformed(monomial: Monomial, j: int) -> tuple[Monomial, sp.Expr]:
        shape = sp.cancel((_exponent(monomial) + 1) / p)
        if setting.sign(shape) <= 0:
            raise Stuck
        return T ** (j - shape), sp.gamma(shape) * c**-shape / (p * sp.factorial(j))

    count = min(setting.order, _MOST_TERMS)
    # What lies away from the peak is smaller than any power.
    terms, errors = [], [T ** -(setting.order + 1)]
    for j in range(count):
        for monomial, coefficient in g.terms.items():
            size, factor = transformed(monomial, j)
            terms.append((size, coefficient * factor))
        errors += [transformed(error, j)[0] for error in g.errors]
        g = g * excess
    return Expansion(setting, terms, errors + [transformed(size, count)[0] for size in g.sizes()])


def _exponent(monomial: Monomial) -> sp.Expr:
    """The p of a monomial that is t⁻ᵖ."""
    if monomial.exponent or len(monomial.powers) > 1:
        raise Stuck
    return -sp.Add(*monomial.powers)
