"""The detector after a change. Its mean gives each limit, and its variance vanishes on that scale."""

import numpy as np
import sympy as sp

import numeric
from derive import Identity, Simulation, limit, positive, real
from proofs.seminar.schmitz import paper
from proofs.seminar.schmitz.null_limit import boundary, d, gamma, m, sigma

delta, theta = real("Delta"), real("Theta")
tau = positive("tau", below=sp.Rational(1, 2))
fixed, shrinking = paper.at("§4, a fixed change"), paper.at("§4, a shrinking change")
# The latest change that (12) allows, up to a constant.
latest = m / sp.log(m)
TRAINING, CHANGE = 2000, 10


def signal(shift: sp.Expr, change: sp.Expr, scale: sp.Expr) -> sp.Expr:
    """The limit of |E Q(m + k*)| / (scale g(m + k*)). The m terms after the change have the mean d Δ."""
    return limit(sp.Abs(m * d * shift) / (scale * boundary(m + change)), m, sp.oo)


def detector_after_a_fall(rng: np.random.Generator) -> np.ndarray:
    times = np.arange(2 * TRAINING + CHANGE)
    regressor = 2 * np.cos(times)
    y = regressor * np.where(times < TRAINING + CHANGE, 1, 0.5) + rng.standard_normal((400, times.size))
    return numeric.monitoring.cusum_detector(regressor, y, TRAINING, 0.25)[:, -1] / np.sqrt(TRAINING)


fixed_signal = signal(delta, latest, sp.sqrt(m))
slower = m ** (sp.Rational(1, 2) - tau)
shrinking_signal = signal(theta * m**-tau, latest, slower)

claims = [
    Identity(
        "monitoring.cusum.fixed_change_printed",
        fixed_signal,
        d * delta / 2 ** (1 - gamma),
        title="Under a fixed change the limit is dΔ/2^(1 - γ), as printed in our copy",
        source=fixed,
        expected="refuted",
    ),
    Identity(
        "monitoring.cusum.fixed_change",
        fixed_signal,
        d * sp.Abs(delta) / 2 ** (1 - gamma),
        title="Under a fixed change the limit is d|Δ|/2^(1 - γ)",
        source=paper.at("(12)", "§4, a fixed change"),
        corrects="monitoring.cusum.fixed_change_printed",
    ),
    Identity(
        "monitoring.cusum.shrinking_change_printed",
        shrinking_signal,
        d * theta / 2 ** (1 - gamma),
        title="Under a shrinking change the limit is dΘ/2^(1 - γ), as printed in our copy",
        source=shrinking,
        expected="refuted",
    ),
    Identity(
        "monitoring.cusum.shrinking_change",
        shrinking_signal,
        d * sp.Abs(theta) / 2 ** (1 - gamma),
        title="Under a shrinking change that obeys (12), the limit is d|Θ|/2^(1 - γ)",
        source=shrinking,
        corrects="monitoring.cusum.shrinking_change_printed",
    ),
    Identity(
        "monitoring.cusum.late_change_printed",
        signal(theta * m**-tau, m, slower),
        d * theta / 2 ** (1 - gamma),
        given=[theta > 0],
        title="That limit needs only (1) to (11), as printed in our copy (here k* = m, against (12))",
        source=shrinking,
        expected="refuted",
    ),
    Identity(
        "monitoring.cusum.late_change",
        signal(theta * m**-tau, m, slower),
        d * theta / (3 ** (1 - gamma) * 2**gamma),
        given=[theta > 0],
        title="For k* = m the limit is another one, so (12) is needed",
        source=shrinking,
        corrects="monitoring.cusum.late_change_printed",
    ),
    Identity(
        "monitoring.cusum.vanishing_noise",
        limit(
            d * sigma**2 * (m + latest) * (2 + latest / m) / (slower * boundary(m + latest)) ** 2, m, sp.oo
        ),
        0,
        title="The variance vanishes even on the shrinking scale, so both limits hold in probability",
        source=paper.at("§4, a fixed change", "§4, a shrinking change"),
    ),
    Simulation(
        "monitoring.cusum.fixed_change_simulated",
        detector_after_a_fall,
        law=2 * 0.5 / 2**0.75,
        control=2 * 0.5 / 2,
        # At this size the boundary is larger than in the limit by a factor 1 + k*/(2m) + γ k*/(2m) = 1.0031.
        bias=0.002,
        title="A simulated fall of the slope gives that limit; the control leaves out γ",
        reading=r"E \frac{|\hat Q_m(m + k^*)|}{\sqrt{m}\, g_m^*(m + k^*)}"
        r" = \frac{d |\Delta|}{2^{1 - \gamma}},"
        r" \quad m = 2000,\ k^* = 10,\ d = 2,\ \Delta = -\tfrac12,\ \gamma = \tfrac14",
        source=fixed,
    ),
]
