"""Expansions of sums with more and more terms, and of the tails of series."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

import sympy as sp

from derive.proving.factoring import in_factors
from derive.proving.limits import primitives
from derive.proving.limits.accumulations import composed, constant_of, is_tame, tends_to_zero
from derive.proving.limits.approach import approach
from derive.proving.limits.cases import Stuck
from derive.proving.limits.expansion import Expansion
from derive.proving.trees import evaluated, plug, relation, written

if TYPE_CHECKING:
    from derive.proving.limits.expander import Expander


@dataclass(frozen=True)
class _Sum:
    term: sp.Expr
    k: sp.Symbol
    low: sp.Expr
    high: sp.Expr

    @property
    def node(self) -> sp.Expr:
        return written(sp.Sum, self.term, (self.k, self.low, self.high))

    def at(self, index: sp.Expr) -> sp.Expr:
        return evaluated(plug(self.term, {self.k: index}))


def expand(term: sp.Expr, k: sp.Symbol, low: sp.Expr, high: sp.Expr, expander: Expander) -> Expansion:
    near, ends = expander.near, [end for end in (low, high) if end is not sp.oo]
    inside = near.assuming(relation(low, "<=", k), *([relation(k, "<=", high)] if high in ends else []))
    if not (k.is_integer and all(map(near.is_integer, ends)) and inside.is_defined(term)):
        raise Stuck
    total = _Sum(evaluated(term), k, evaluated(low), evaluated(high))
    if high is not sp.oo and expander.expand(total.high - total.low).escape() <= 0:
        raise Stuck
    moving = (_power_series,) if high is sp.oo else (_poisson, _riemann, _by_integral)
    for rule in moving if expander.varies(term) else (_powers, _geometric, _euler_maclaurin):
        if (found := rule(total, expander)) is not None:
            return found
    raise Stuck


def _powers(total: _Sum, expander: Expander) -> Expansion | None:
    """Sums of powers and logarithms of k + b, whose constants are known."""
    k, closed = total.k, sp.S.Zero
    for part in sp.Add.make_args(total.term):
        factor, core = part.as_independent(k, as_Add=False)
        base, power = (core.args[0], None) if isinstance(core, sp.log) else core.as_base_exp()
        slope = base.diff(k)
        if total.high is sp.oo or sp.Tuple(slope, power or 0).has(k) or expander.facts.known_sign(slope) != 1:
            return None
        first, last = (sp.expand(base.subs(k, end) / slope) for end in (total.low, total.high))
        if not expander.near.is_positive(first):
            return None
        if power is None:
            value = sp.loggamma(last + 1) - sp.loggamma(first) + (last - first + 1) * sp.log(slope)
        elif power == -1:
            value = (sp.polygamma(0, last + 1) - sp.polygamma(0, first)) / slope
        elif first.is_integer:
            below = written(sp.harmonic, first - 1, -power) if first != 1 else 0
            value = slope**power * (written(sp.harmonic, last, -power) - below)
        else:
            return None
        closed += factor * value
    expander.note("{} is {}.", total.node, closed)
    return expander.expand(closed)


def _between(
    total: _Sum, up_to: Callable[[sp.Expr], Expansion], fades: bool, expander: Expander
) -> Expansion:
    """From an expansion of the partial sums less a constant. It `fades` if it tends to 0."""

    def at(end: sp.Expr) -> Expansion:
        if end is sp.oo and fades:
            return Expansion(expander.setting)
        if end is sp.oo or expander.expand(end).escape() <= 0:
            raise Stuck
        return up_to(end)

    if expander.varies(total.low):
        return at(total.high) - at(total.low - 1)
    whole = written(sp.Sum, total.term, (total.k, total.low, sp.oo))
    return at(total.high) + constant_of(whole, fades, expander)


def _euler_maclaurin(total: _Sum, expander: Expander) -> Expansion:
    primitive = primitives.partial_sum(expander.along(approach(total.k, sp.oo)).expand(total.term))
    expander.note("{} is expanded by the Euler–Maclaurin formula.", total.node)
    return _between(total, lambda end: composed(primitive, end, expander), tends_to_zero(primitive), expander)


def _geometric(total: _Sum, expander: Expander) -> Expansion | None:
    """If the ratio of the terms does not tend to 1, a few neighbouring terms all but telescope the sum."""
    k, inner = total.k, expander.along(approach(total.k, sp.oo))
    try:
        weights = _telescoping_weights(total, inner)
    except Stuck:
        return None
    antidifference = sp.Add(*(weight * total.at(k + shift) for shift, weight in weights.items()))
    inner.expand(total.term)
    left_over = inner.expand(
        total.term - antidifference + evaluated(plug(antidifference, {k: k - 1}))
    ).sizes()
    sums = [primitives.primitive(size, inner.setting)[0] for size in left_over]
    rest = Expansion(inner.setting, (), left_over + sums)
    fades = tends_to_zero(rest + inner.expand(antidifference))
    expander.note("{} is summed by parts.", total.node)

    def up_to(end: sp.Expr) -> Expansion:
        return expander.expand(plug(antidifference, {k: end})) + composed(rest, end, expander)

    return _between(total, up_to, fades, expander)


def _telescoping_weights(total: _Sum, inner: Expander) -> dict[int, sp.Expr]:
    """A guess: the weight of the term at k + j in the partial sum up to k."""
    k, steps = total.k, min(inner.setting.order, 6)
    ratio = inner.expand(inner.near.simplify(total.at(k + 1) / total.term))
    if ratio.escape():
        return {-j: sp.S.One for j in range(steps)}
    limit = ratio.parts()[1]
    if not inner.setting.is_plain(limit) or inner.setting.vanishes(limit - 1):
        raise Stuck
    if inner.setting.vanishes(limit):
        return {j + 1: sp.S.NegativeOne for j in range(steps)}
    back, c = sp.Dummy(), limit / (limit - 1)
    series = sp.Poly(sum(c * (1 - c * (1 - back)) ** j for j in range(steps)), back)
    return {-j: in_factors(weight) for (j,), weight in series.terms()}


def _power_series(total: _Sum, expander: Expander) -> Expansion | None:
    """A power series in z → 0 that converges for some z ≠ 0: its tail is O of the first power left out."""
    k = total.k
    moving = [factor for factor in sp.Mul.make_args(total.term) if expander.varies(factor)]
    powers = [factor.as_base_exp() for factor in moving if factor.has(k)]
    if expander.varies(total.low) or any(base.has(k) or power.diff(k).has(k) for base, power in powers):
        return None
    z = expander.expand(sp.Mul(*(base ** power.diff(k) for base, power in powers)))
    if not (z.sign() and tends_to_zero(z) and expander.near.is_defined(total.node)):
        return None
    *kept, following = (total.low + j for j in range(expander.setting.order + 1))
    rest = expander.expand(plug(sp.Mul(*moving), {k: following})).bound()
    expander.note("{} is a convergent power series.", total.node)
    return sum((expander.expand(total.at(index)) for index in kept), rest)


def _poisson(total: _Sum, expander: Expander) -> Expansion | None:
    """Σ zᵏ/k! from 0, which is an incomplete gamma function."""
    factor, core = total.term.as_independent(total.k, as_Add=False)
    z, power = sp.powsimp(core * sp.factorial(total.k)).as_base_exp()
    if total.low != 0 or power != total.k or z.has(total.k):
        return None
    closed = factor * sp.exp(z) * written(sp.uppergamma, total.high + 1, z) / sp.factorial(total.high)
    expander.note("{} is {}.", total.node, closed)
    return expander.expand(closed)


def _riemann(total: _Sum, expander: Expander) -> Expansion | None:
    """Σ c(n)·h(k/n) is c(n)·(n∫h + O(1)) if h has bounded variation."""
    n, u, size = expander.approach.variable, sp.Dummy("u", real=True), sp.Dummy("n", positive=True)
    start, stop = total.low.diff(n), total.high.diff(n)
    if expander.approach.point is not sp.oo or not (start.is_Rational and stop.is_Rational):
        return None
    scaled = in_factors(evaluated(plug(total.term, {total.k: size * u, n: size})), deep=True)
    factors = sp.separatevars(scaled, [size, u], dict=True)
    if factors is None or not is_tame(factors[u], sp.Abs):
        return None
    if not expander.near.holds(sp.And(total.low >= start * n, total.high <= stop * n)):
        return None
    if not expander.facts.context.assuming(u >= start, u <= stop).is_continuous(factors[u], u):
        return None
    area = written(sp.Integral, factors[u], (u, start, stop))
    expander.note("{} is a Riemann sum for {}.", total.node, area)
    count = expander.expand(n) * expander.expand(area)
    return expander.expand(factors["coeff"] * factors[size].subs(size, n)) * (count + count.like(1).bound())


def _by_integral(total: _Sum, expander: Expander) -> Expansion | None:
    """A sum and an integral differ by at most the variation, which the end terms bound in these cases."""
    y = sp.Dummy("y", real=True)
    f, inside = total.at(y), expander.near.assuming(y >= total.low, y <= total.high)
    if not is_tame(f) or not inside.is_continuous(f, y):
        return None
    slope = f.diff(y)
    is_monotonic = inside.is_nonnegative(slope) or inside.is_nonnegative(-slope)
    if not (is_monotonic or (inside.is_nonnegative(f) and inside.is_nonnegative(slope.diff(y)))):
        return None
    area = written(sp.Integral, f, (y, total.low, total.high))
    expander.note("{} differs from {} by O of its first and last terms.", total.node, area)
    return sum(
        (expander.expand(total.at(end)).bound() for end in (total.low, total.high)), expander.expand(area)
    )
