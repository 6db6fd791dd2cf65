"""The laws of the three counts by direct integration over the spacings, with no use of the paper's formulas.

Conditioning on the first spacing s, with the gauge g as part of the state, and in units of τ:

    V_n(g, T) = ∫₀¹ y^counts V_{n−1}(g′, T − s) ds + ∫₁^T y^counts V_{n−1}(g″, T − s) ds,    V₀ = 1 for T ≥ 0.

Then n! V_n(0, T)/Tⁿ is E[y^count]. Each V_n is a polynomial between neighbouring whole T, and from T = n on.
"""

import functools
import math
from collections.abc import Callable, Iterator
from typing import Any

from sympy import QQ, Add, Basic, Expr, ring

from derive import Identity, real
from proofs.biard_et_al.spacings import t, tau

y = real("y")

Gauge = Callable[[int, int, bool], tuple[int, bool]]
"""From k, the level, and whether the next spacing is long, to the new level and whether that counts."""

_RING, _T, _Y = ring("T, y", QQ)


def earthquake(k: int, level: int, long: bool) -> tuple[int, bool]:
    return ((level + 1) % k, level + 1 == k) if long else (0, False)


def flood(k: int, level: int, long: bool) -> tuple[int, bool]:
    return (0, False) if long else (min(level + 1, k), level + 1 == k)


@functools.cache
def _volume(gauge: Gauge, k: int, n: int, level: int, piece: int) -> Any:
    """V_n(level, T) for piece ≤ T ≤ piece + 1."""
    if n == 0:
        return _RING.one
    total = _RING.zero
    for long in (False, True):
        after, counts = gauge(k, level, long)
        up_to_one_less = _integral(gauge, k, n - 1, after, piece - 1).compose(_T, _T - 1)
        part = up_to_one_less if long else _integral(gauge, k, n - 1, after, piece) - up_to_one_less
        total += part * _Y ** int(counts)
    return total


@functools.cache
def _integral(gauge: Gauge, k: int, n: int, level: int, piece: int) -> Any:
    """The integral of V_n(level, ·) from 0 to T, for piece ≤ T ≤ piece + 1."""
    if piece < 0:
        return _RING.zero
    terms = _volume(gauge, k, n, level, piece).terms()
    primitive = _RING({(power + 1, count): factor / (power + 1) for (power, count), factor in terms})
    return primitive + (_integral(gauge, k, n, level, piece - 1) - primitive).subs(_T, piece)


def pieces(n: int) -> Iterator[tuple[int, str, list[Basic]]]:
    """Ranges that together cover all t and τ, each with its name and conditions."""
    for piece in range(n):
        yield piece, f"{piece} < t/tau <= {piece + 1}", [piece * tau < t, t <= (piece + 1) * tau]
    yield n, f"{n} < t/tau", [n * tau < t]


def against_integration(pmf: Callable[[int], Expr], gauge: Gauge, n: int, k: int) -> Iterator[Identity]:
    """That `pmf` has the generating function which integration gives, for every t and τ."""
    stated = Add(*(y**j * pmf(j) for j in range(n + 1)))
    for piece, name, conditions in pieces(n):
        terms = _volume(gauge, k, n, 0, piece).terms()
        integrated = Add(
            *(
                math.factorial(n) * QQ.to_sympy(factor) * (tau / t) ** (n - power) * y**count
                for (power, count), factor in terms
            )
        )
        yield Identity(f"n={n}, k={k}, {name}", stated, integrated, given=conditions)
