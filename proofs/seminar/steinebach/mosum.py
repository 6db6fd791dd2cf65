"""The moving-sum detector: its Gaussian limit with no change, and its delay after one."""

from collections.abc import Iterator

import numpy as np
import scipy
import sympy as sp

import numeric
from derive import Family, Identity, PositivePart, Simulation, define, integer, limit, positive, real
from proofs.seminar.steinebach import paper

R = sp.Rational
b = positive("b", at_most=1)
t = real("t", at_least=0)
h, k = integer("h", at_least=1), integer("k", at_least=1)
m = integer("m", at_least=h)
y, delta = positive("y"), real("Delta")
weight = define("g", [t], 1 + t)
delay = paper.at("§4, the delay")

Combination = list[tuple[sp.Expr, sp.Expr]]
"""A linear combination of values of W, as pairs of a coefficient and a time."""


def limit_process(at: sp.Expr, ratio: sp.Expr) -> Combination:
    """The process inside the bars of (2)."""
    return [(sp.S.One, 1 / ratio + at), (-sp.S.One, 1 / ratio + at - 1), (-ratio, 1 / ratio)]


def wiener_covariance(one: Combination, other: Combination) -> sp.Expr:
    return sum(a * c * sp.Min(s, u, evaluate=False) for a, s in one for c, u in other)


def limit_variance(at: sp.Expr, ratio: sp.Expr) -> sp.Expr:
    return 1 + ratio - 2 * ratio * PositivePart(1 - at)


def covariances() -> Iterator[Identity]:
    def coefficient(index: int, step: int, size: int, window: int) -> sp.Expr:
        return R(int(size + step - window < index <= size + step), window) - R(int(index <= size), size)

    for size, window in ((4, 2), (5, 3), (3, 3)):
        for first in range(1, window + 2):
            for second in range(first, window + 3):
                exact = window * sum(
                    coefficient(n, first, size, window) * coefficient(n, second, size, window)
                    for n in range(1, size + second + 1)
                )
                processes = (limit_process(R(step, window), R(window, size)) for step in (first, second))
                yield Identity(
                    f"m={size}, h={window}, k={first}, l={second}", wiener_covariance(*processes), exact
                )


def false_alarms(rng: np.random.Generator) -> np.ndarray:
    size, window, horizon = 60, 30, 2

    def boundary(at: np.ndarray) -> np.ndarray:
        return np.maximum(at, 1) ** 0.5

    c = numeric.monitoring.mosum_critical_value(
        0.1, window / size, horizon, boundary, paths=40_000, steps=window, rng=rng
    )
    errors = np.sqrt(3) * rng.uniform(-1, 1, (20_000, size * (1 + horizon)))
    detector = numeric.monitoring.mosum_detector(errors, size, window)
    return np.any(detector > c * boundary(np.arange(1, size * horizon + 1) / window), axis=1).astype(float)


CRITICAL = 2.0


def delays(rng: np.random.Generator) -> np.ndarray:
    """In units of √h / |Δ|, with h = 10⁶, m = 2h, g = 1 and Δ = 10 at once. Only sums are drawn."""
    window, shift, steps = 10**6, 10, 450
    leaving, entering = rng.standard_normal((2, 4000, steps))
    last_window = leaving.sum(axis=1) + np.sqrt(window - steps) * rng.standard_normal(len(leaving))
    start = (last_window - np.sqrt(window) * rng.standard_normal(len(leaving))) / 2
    detector = (start[:, None] + np.cumsum(shift + entering - leaving, axis=1)) / np.sqrt(window)
    stops = 1 + np.argmax(np.abs(detector) > CRITICAL, axis=1)
    return (stops * shift / np.sqrt(window))[np.abs(start) <= CRITICAL * np.sqrt(window)]


def delay_cdf(scaled: np.ndarray, variance: float) -> np.ndarray:
    """P(Z + y > c given |Z| ≤ c), for a centred normal Z."""
    low, passed, high = (
        scipy.special.ndtr(level / np.sqrt(variance))
        for level in (-CRITICAL, np.maximum(CRITICAL - scaled, -CRITICAL), CRITICAL)
    )
    return (high - passed) / (high - low)


# h Var(window mean - training mean), for unit errors. The two means share (h - k)₊ terms.
detector_variance = h * (1 / h + 1 / m - 2 * PositivePart(h - k) / (h * m))
weighted_limit = limit_variance(k / h, h / m) / weight(k / h) ** 2

with_no_change = [
    Identity(
        "monitoring.mosum.limit_variance",
        wiener_covariance(limit_process(t, b), limit_process(t, b)),
        limit_variance(t, b),
        title="The variance of the Gaussian process in (2)",
        source=paper.equation("2"),
    ),
    Family(
        "monitoring.mosum.covariance",
        covariances,
        title="The detector of (1) has the covariances of the process in (2), at t = k/h",
        reading=r"h \operatorname{Cov}(\bar X_{m,k} - \bar X_m, \bar X_{m,l} - \bar X_m)"
        r" = \operatorname{Cov}(Z(k/h), Z(l/h)), \quad (m, h)"
        r" = (4, 2), (5, 3), (3, 3),\ k \le h + 1,\ l \le h + 2",
        source=paper.equation("1", "2"),
    ),
    Identity(
        "monitoring.mosum.weight_printed",
        detector_variance / weight(k / m) ** 2,
        weighted_limit,
        title="Weighted by g(k/m) as printed in our copy, "
        "the detector has the variance in (2) (here g(t) = 1 + t)",
        source=paper.equation("1"),
        expected="refuted",
    ),
    Identity(
        "monitoring.mosum.weight",
        detector_variance / weight(k / h) ** 2,
        weighted_limit,
        title="Weighted by g(k/h), the detector has the variance in (2) (here g(t) = 1 + t)",
        source=paper.equation("1"),
        corrects="monitoring.mosum.weight_printed",
    ),
    Simulation(
        "monitoring.mosum.critical_value",
        false_alarms,
        law=0.1,
        control=0.05,
        # The critical value is itself a quantile of 40,000 paths: five of its standard errors are 0.0075 in
        # level. Uniform errors give a window of 30 a kurtosis of -0.04, which costs less than 0.0025.
        bias=0.01,
        title="The critical value from (2) holds the level for uniform errors; "
        "the control is half that level",
        reading=r"P\{\tau_{m,T} < \infty\} = 0.1, \quad m = 60,\ h = 30,\ T = 2,\ g(t) = \sqrt{\max(1, t)}",
        source=paper.equation("1", "2"),
    ),
]

after_a_change = [
    Identity(
        "monitoring.mosum.drift",
        limit(sp.sqrt(h) * sp.Abs(delta) * sp.floor(sp.sqrt(h) * y / sp.Abs(delta)) / h, h, sp.oo),
        y,
        given=[sp.Ne(delta, 0)],
        title="In √h y/|Δ| steps after the change, the mean of the detector moves by y",
        source=delay,
    ),
    Simulation(
        "monitoring.mosum.delay",
        delays,
        law=lambda scaled: delay_cdf(scaled, 1 / 2),
        control=lambda scaled: delay_cdf(scaled, 3 / 2),
        # Delays lie on a grid of 0.01, and the law's density stays below 0.57. The noise that gathers during
        # the delay has a variance below 0.001, which moves the law by less than 0.001.
        bias=0.007,
        title="The delay has the limit law, with the condition running to t = a; "
        "the control has the late variance 1 + b",
        reading=r"P\{\tau > k^* + \tfrac{\sqrt h}{|\Delta|} y \mid \tau \ge k^*\}"
        r" = P\{Z_1(0) + y \le c \mid |Z_1(0)| \le c\}, \quad a = 0,\ b = \tfrac12,\ c = 2,\ h = 10^6",
        source=delay,
    ),
]
