"""The sum or integral of a germ over its tail.

Terms are integrated in closed form where they have one, and summed by the Euler–Maclaurin formula, or its
twisted form if they oscillate. Whatever else there is, the remainder included, is bounded by a majorant.
"""

import math
from collections.abc import Iterator
from itertools import count

from flint import acb, arb, ctx, fmpq

from derive.evaluation.expansions.germs import Germ
from derive.evaluation.expansions.monomials import LINEAR, LOG, LOG_LOG, Monomial, Scale, Tail, number
from derive.evaluation.expansions.terms import NoExpansion
from derive.evaluation.functions.elementary import exp, power
from derive.evaluation.numbers import Number, magnitude, sign, tidy
from derive.evaluation.scope import Function
from derive.evaluation.value import Divergent, Imprecise, Unevaluable

Combination = dict[Monomial, Number]


class SeemsDivergent(Unevaluable):
    """The leading terms do not fall fast enough, so that no estimate may be offered either."""


def expand(function: Function, scale: Scale, start: int, order: int) -> Germ:
    """The germ of the function on t ≥ start."""
    variable = Germ.variable(Tail(scale, start, order))
    return variable.lift(function(variable))


def is_null(germ: Germ) -> bool:
    return not germ.errors and all(sign(c) == 0 for c in germ.terms.values())


def is_slow(germ: Germ) -> bool:
    """Whether it falls so slowly at the start of its tail that more terms help more than a later start."""
    tail = germ.tail
    return any(
        all(shape <= LOG or magnitude(rate) * tail.at_start(shape) < 0.5 for shape, rate in m.rates.items())
        and all(shape <= LOG or shape[1] == 0 for shape in m.rates)
        for m in germ.sizes()
    )


def oscillates(germ: Germ) -> bool:
    return any(m.frequencies for m in germ.terms)


def refuse_divergent(germ: Germ, what: str) -> None:
    """Raise if the leading terms show that the sum or integral has no value."""
    scale = germ.tail.scale
    terms = {m: c for m, c in germ.terms.items() if magnitude(c) > 0 and c != 0}
    for monomial in terms:
        if monomial.frequencies:
            speed = max(monomial.frequencies)[0]
            weight = scale.unit if scale.whole else scale.of_shape((1 - speed, 0))
        else:
            weight = scale.of_shape((1, 1))
        if (monomial * weight).trend not in (0, 1):
            continue
        others = [*(m for m in germ.terms if m is not monomial), *germ.errors]
        if all((m / monomial).trend == -1 for m in others) and (scale.whole or not monomial.frequencies):
            raise Divergent(f"{what} diverges")
        if all((m / monomial).trend == -1 for m in germ.errors):
            raise SeemsDivergent(f"{what} seems to diverge")


def total(germ: Germ, tolerance: arb) -> arb:
    """The sum, if the variable is whole, or else the integral. Work stops once it is within the tolerance."""
    if is_null(germ):
        return arb(0)
    tail = germ.tail
    crude = _majorant(tail, germ.sizes(), tail.scale.whole)
    if crude is not None and germ.is_pending:
        crude *= exp(germ.lift(germ.pending).bound())
    if crude is not None and (crude <= tolerance or not any(map(_is_workable, germ.terms))):
        return arb(0, crude.upper())
    try:
        fine = _termwise(germ.resolved(), tolerance)
    except Imprecise:
        if crude is None:
            raise
        return arb(0, crude.upper())
    return fine if crude is None or fine.rad() < crude else arb(0, crude.upper())


def _is_workable(monomial: Monomial) -> bool:
    """Whether there is a better way with it than a bound."""
    fast = [shape for shape in monomial.rates if shape > LOG]
    return not fast or (
        not any(shape[1] for shape in fast) and (len(fast) == 1 or bool(monomial.frequencies))
    )


def _termwise(germ: Germ, tolerance: arb) -> arb:
    tail = germ.tail
    if (slack := _majorant(tail, germ.errors, tail.scale.whole)) is None:
        raise _failure(germ.errors)
    groups: dict[Monomial, Combination] = {}
    for monomial, c in germ.terms.items():
        groups.setdefault(monomial.phase, {})[monomial.modulus] = c
    value, tolerance = acb(arb(0, slack.upper())), tolerance.max(slack / 16) / (len(groups) + 1)
    for phase, group in groups.items():
        crude = _majorant(tail, {m: magnitude(c) for m, c in group.items()}, tail.scale.whole)
        fine = None
        if crude is None or not crude <= tolerance:
            fine = (_sum_of if tail.scale.whole else _integral_of)(tail, phase, group, tolerance)
        if fine is not None and fine.is_finite() and (crude is None or fine.rad() < crude):
            value += fine
        elif crude is not None:
            value += arb(0, crude.upper())
        else:
            raise _failure(group, bool(phase.frequencies))
    return value.real


def _failure(parts: Combination, oscillating: bool = False) -> Unevaluable:
    """Imprecise, if a later start or more terms may help."""
    hopeful = all(m.trend == -1 for m in parts) or not oscillating
    return (Imprecise if hopeful else NoExpansion)("the tail cannot be bounded")


def _majorant(tail: Tail, sizes: dict[Monomial, arb], summed: bool) -> arb | None:
    bound = arb(0)
    for monomial, size in sizes.items():
        decay = tail.decay(monomial)
        if decay is not None and decay > 1.5:
            area = tail.value(monomial) * tail.start / (decay - 1)
        elif (closed := _closed_integral(tail, monomial)) is not None:
            area = closed.abs_upper()
        elif decay is not None and decay > 1:
            area = tail.value(monomial) * tail.start / (decay - 1)
        else:
            return None
        if summed and decay is None:
            # A sum differs from the integral by at most the first term and the variation.
            slopes = {m: magnitude(c) for m, c in _derivative({monomial: 1}).items()}
            if (variation := _majorant(tail, slopes, False)) is None:
                return None
            area += variation
        bound += size * (area + tail.value(monomial) if summed else area)
    return bound if bound.is_finite() else None


def _closed_integral(tail: Tail, monomial: Monomial) -> acb | None:
    """∫ t^a·log^b t or ∫ t^a·exp(-c·t^p), where it converges."""
    rates, frequencies = monomial.rates, monomial.frequencies
    lift = rates.get(LOG, 0) + 1
    fast = {shape for shape in (*rates, *frequencies) if shape not in (LOG, LOG_LOG)}
    if not fast:
        logs = rates.get(LOG_LOG, 0)
        if lift < 0 and LOG_LOG not in rates:
            return acb(tail.value(monomial) * tail.start / -lift)
        if lift < 0:
            return power(tail.log, logs + 1) * _expint(-logs, acb(-lift * tail.log))
        return acb(power(tail.log, logs + 1) / (-logs - 1)) if lift == 0 and logs < -1 else None
    shape = max(fast)
    if len(fast) > 1 or shape[1] or LOG_LOG in rates:
        return None
    p, rate, frequency = fmpq(number(shape[0])), rates.get(shape, 0), frequencies.get(shape, 0)
    if not (rate < 0 or (shape not in rates and sign(frequency) and lift < p)):
        return None
    area = _expint(1 - lift / p, -acb(rate, frequency) * tail.at_start(shape))
    return area * power(tail.start, lift) / p if area.is_finite() else None


def _expint(order: Number, z: acb) -> acb:
    """Eₛ(z). FLINT's series cancels where z is of middling size, so it may need more precision."""
    if z.imag.is_zero() and z.real > 1 and z.real < ctx.prec:
        return acb(_real_expint(acb(order).real, z.real))
    goal = ctx.prec - 12
    for extra in (16, ctx.prec, 4 * ctx.prec):
        with ctx.extraprec(extra):
            value = z.expint(acb(order))
        if value.rel_accuracy_bits() >= goal:
            break
    return value


def _real_expint(order: arb, z: arb) -> arb:
    """On balls that cancellation sends FLINT to a quadrature that takes minutes, so it gets the midpoints.

    Eₛ₋₁(z) bounds the derivatives of Eₛ(z) in both z and s, and is largest at the lower ends.
    """
    with ctx.workprec(2 * ctx.prec + 6 * int(float(z))):
        middle = z.mid().expint(order.mid())
        slope = z.lower().expint((order - 1).lower())
    return middle + arb(0, (slope * (z.rad() + order.rad())).abs_upper())


def _turn(tail: Tail, phase: Monomial) -> acb:
    return acb(
        0, sum(frequency * tail.at_start(shape) for shape, frequency in phase.frequencies.items())
    ).exp()


def _closed_total(tail: Tail, phase: Monomial, group: Combination) -> acb | None:
    value = acb(0)
    for monomial, c in group.items():
        if (area := _closed_integral(tail, monomial * phase)) is None:
            return None
        value += c * area
    return value


def _integral_of(tail: Tail, phase: Monomial, group: Combination, tolerance: arb) -> acb | None:
    closed = _closed_total(tail, phase, group)
    if closed is not None or phase.frequencies.keys() != {LINEAR}:
        return closed
    frequency = arb(phase.frequencies[LINEAR])
    step = acb(0, 1 / frequency)
    ends = _by_parts(tail, group, (step ** (j + 1) for j in count()), frequency.abs_lower(), tolerance)
    return None if ends is None else ends * _turn(tail, phase)


def _sum_of(tail: Tail, phase: Monomial, group: Combination, tolerance: arb) -> acb | None:
    if not phase.frequencies:
        area = _closed_total(tail, phase, group)
        weights = (-fmpq.bernoulli(j + 1) / math.factorial(j + 1) for j in count())
        ends = None if area is None else _by_parts(tail, group, weights, 2 * arb.pi(), tolerance)
        return None if ends is None else ends + area
    if phase.frequencies.keys() != {LINEAR}:
        return None
    ratio = acb(0, phase.frequencies[LINEAR]).exp()
    ends = _by_parts(tail, group, _twisted_weights(ratio), (1 - ratio).abs_lower(), tolerance)
    return None if ends is None else ends * _turn(tail, phase)


def _twisted_weights(ratio: acb) -> Iterator[acb]:
    """The Taylor coefficients of 1/(1 - ratio·eˣ)."""
    weights, scales = [1 / (1 - ratio)], [ratio / (1 - ratio)]
    for n in count(1):
        yield weights[-1]
        scales.append(scales[-1] / n)
        weights.append(sum(scales[j] * weights[n - j] for j in range(1, n + 1)))


def _by_parts(tail: Tail, f: Combination, weights: Iterator[Number], gap: arb, tolerance: arb) -> acb | None:
    """Σ wⱼ·f⁽ʲ⁾(start), for as long as that narrows the remainder.

    By Poisson's formula and m ≥ 2 integrations by parts, the remainder is at most 4·∫|f⁽ᵐ⁾|/gapᵐ, where
    `gap` is the least frequency left.
    """
    if not gap > 0:
        return None
    value, best = acb(0), None
    for order, weight in enumerate(weights, 1):
        if any(m.trend != -1 for m in f) or order > ctx.prec:
            break
        value += weight * sum(c * tail.value(m) for m, c in f.items())
        f = _derivative(f)
        if order % 4 == 2:
            area = _majorant(tail, {m: magnitude(c) for m, c in f.items()}, False)
            slack = None if area is None else (4 * area / gap**order).upper()
            if slack is None or (best is not None and not slack < best.real.rad()):
                break
            best = value + acb(arb(0, slack), arb(0, slack))
            if slack <= tolerance or slack < value.abs_lower() * arb(2) ** -ctx.prec:
                break
    return best


def _derivative(f: Combination) -> Combination:
    slopes: Combination = {}
    for monomial, c in f.items():
        for (p, r), weight in monomial.elasticity.items():
            term = monomial * monomial.scale.of_shape((p - 1, r))
            slopes[term] = tidy(slopes.get(term, 0) + c * weight)
    return slopes
