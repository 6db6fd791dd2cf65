"""The mean total claim amount when claims arrive as a renewal process (Grübel & Hermesmeier, Section 4)."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from numeric._arguments import Floats, real, result
from numeric._laws import Law, as_law, scalar
from numeric._rounding import SCIPY_ERROR, SUM_ERROR, partial_sums, power_of_two_below
from numeric.compound._lattice import Rule, from_law
from numeric.ruin._bounds import MAX_POINTS, Bounds
from numeric.ruin._limited_mean import limited_mean
from numeric.ruin._probability import MIN_TOLERANCE, with_finite_mean
from numeric.ruin._renewal import renewal

_PILOT_POINTS = 2**12


def sparre_andersen_mean(t: ArrayLike, waits: Any, claims: Any, tolerance: float = 1e-3) -> Bounds:
    """Bounds on the expected total of the claims up to time `t`, where the times between them are `waits`.

    Both are SciPy distributions, or the probabilities of 0, 1, 2, …. The bounds differ by at most `tolerance`
    times the larger of the answer and the mean claim.
    """
    t = real("t", t, at_least=0)
    tolerance = scalar("tolerance", real("tolerance", tolerance, at_least=MIN_TOLERANCE))
    law, claim = as_law("waits", waits), with_finite_mean("claims", claims)
    if 8 * claim.mean_error > tolerance:
        raise ValueError(f"tolerance={tolerance:g} is out of reach, as the mean of claims has no formula")
    if law.mean == 0:
        raise ValueError("waits is always 0, so infinitely many claims arrive at once")
    with np.errstate(all="ignore"):
        lower, upper = _arrivals(t.ravel(), law, min(tolerance, 0.1) - 4 * claim.mean_error)
    least, most = claim.mean * (1 - claim.mean_error), claim.mean * (1 + claim.mean_error)
    return Bounds(result(least * lower.reshape(t.shape)), result(most * upper.reshape(t.shape)))


def _arrivals(t: Floats, waits: Law, tolerance: float) -> tuple[Floats, Floats]:
    """Bounds on the renewal function, from the latest time down."""
    lower, upper = _far_out(t, waits, tolerance)
    step, top = 0.0, np.inf
    while (open_ := (gaps := (upper - lower) / np.maximum(lower, 1) / tolerance) > 1).any():
        last = step
        if t[open_].max() < top / 2:
            top, last = t[open_].max(), 0
            step = power_of_two_below(top / _PILOT_POINTS)
        else:
            step = power_of_two_below(step / min(gaps[t >= top / 2].max(), 64))
        if top / step > MAX_POINTS or step == last:
            raise ValueError(
                f"tolerance={tolerance:g} at t={t[open_].max():g} needs more than the limit of "
                f"{MAX_POINTS} grid points: pass a larger tolerance, or a time where the mean does not jump"
            )
        lower[open_] = np.fmax(lower[open_], _on_grid(t[open_], waits, step, "upper"))
        upper[open_] = np.fmin(upper[open_], _on_grid(t[open_], waits, step, "lower"))
    return lower, upper


def _far_out(t: Floats, waits: Law, tolerance: float) -> tuple[Floats, Floats]:
    """By Wald's identity from below. From above, by Lorden's inequality for the waits cut off at any c."""
    lower = np.maximum(t / waits.mean * (1 - 2 * waits.mean_error) - 1, 0)
    if waits.mean == np.inf or not t.size:
        return lower, np.full(t.size, np.inf)
    cuts = waits.mean * np.append(0, 2.0 ** np.arange(-3, 16, 0.25))
    means, error = limited_mean(waits, cuts, tolerance * waits.mean / 64)
    # The second moment is twice the area between the limited mean and its value at c. Chords lie below it.
    squares = np.cumsum(np.diff(means) * (cuts[:-1] + cuts[1:])) + 4 * error * cuts[1:]
    least = np.maximum(means[1:] - error, 0)[3::4]
    upper = (t[:, None] + squares[3::4] / least) / least
    return lower, upper.min(axis=1) * (1 + 2 * SCIPY_ERROR) - 1


def _on_grid(t: Floats, waits: Law, step: float, rule: Rule) -> Floats:
    """A bound from the waits rounded by that rule: shorter waits bring more claims."""
    size = int(t.max() / step) + 1
    kernel = from_law(waits, step, size, rule).probabilities
    sequence, share = renewal(np.pad(kernel, (0, size - kernel.size)), np.inf)
    counts = partial_sums(sequence)[(t / step).astype(np.int64)]
    total = sequence.sum() * (1 + share)
    moved = 4 * SCIPY_ERROR * total
    error = total * (share + 2 * SUM_ERROR + (moved / (1 - moved) if moved < 1 else np.inf))
    return counts - 1 + (error if rule == "lower" else -error)
