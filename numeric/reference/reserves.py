"""Reserves from their definition: the expected loss over every path of the policy."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import product

import mpmath

from numeric.reference._integration import guarded, integral, normal_reach
from numeric.reference._numbers import Real, fraction, real

__all__ = ["discount", "prospective"]

Table = Sequence[Sequence[Real]]


def discount(years: Real, force: Real, volatility: Real) -> mpmath.mpf:
    """Averages exp(-accumulated interest) over the normal law of W(years)."""
    drift, variance = fraction(force) * fraction(years), fraction(volatility) ** 2 * fraction(years)
    with guarded(max(abs(drift), variance, 1)) as bits:
        centre, spread, reach = real(drift), mpmath.sqrt(real(variance)), normal_reach(bits)
        points = [-spread - reach, -spread, -spread + reach]
        return integral(lambda w: mpmath.exp(-centre - spread * w - w**2 / 2), points, bits) / mpmath.sqrt(
            2 * mpmath.pi
        )


def prospective(
    transitions: Sequence[Table], benefits: Table, premiums: Table, discounts: Table
) -> list[list[mpmath.mpf]]:
    """V[t][i], with the arguments of `numeric.reserves.prospective` written out in full."""
    n, states = len(transitions), range(len(transitions[0]))

    def weighted_loss(t: int, path: Sequence[int]) -> Fraction:
        chance, loss = Fraction(1), Fraction(0)
        for k in range(t, n):
            now, then = path[k - t], path[k - t + 1]
            chance *= fraction(transitions[k][now][then])
            loss += fraction(discounts[k + 1][t]) * fraction(benefits[k][then])
            loss -= (fraction(discounts[k][t]) if k > t else 1) * fraction(premiums[k][now])
        return chance * loss

    return [
        [real(sum(weighted_loss(t, (i, *rest)) for rest in product(states, repeat=n - t))) for i in states]
        for t in range(n + 1)
    ]
