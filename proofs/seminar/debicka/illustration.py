"""The summary does not print its example. Ours is a health insurance: healthy, ill or dead, for 5 years."""

from collections.abc import Iterator

import numpy as np

import numeric
from derive import Measurement, Observation, Simulation
from proofs.seminar.debicka import paper

TERM, FORCE, VOLATILITY = 5, 0.03, 0.25
TRANSITIONS = np.array(
    [
        [[0.85 - 0.02 * k, 0.1, 0.05 + 0.02 * k], [0.3, 0.6 - 0.02 * k, 0.1 + 0.02 * k], [0, 0, 1]]
        for k in range(TERM)
    ]
)
BENEFITS = np.tile([0.0, 100.0, 0.0], (TERM, 1))
PREMIUMS = np.tile([5.0, 0.0, 0.0], (TERM, 1))


def discounts(volatility: float) -> np.ndarray:
    times = np.arange(TERM + 1)
    return numeric.reserves.discount(np.abs(times[:, None] - times), FORCE, volatility)


def reserves(volatility: float) -> np.ndarray:
    return numeric.reserves.prospective(TRANSITIONS, BENEFITS, PREMIUMS, discounts(volatility))


def against_all_paths() -> Iterator[Measurement]:
    for volatility in (0, VOLATILITY):
        tables = (table.tolist() for table in (TRANSITIONS, BENEFITS, PREMIUMS, discounts(volatility)))
        exact = numeric.reference.reserves.prospective(*tables)
        for (t, state), value in np.ndenumerate(reserves(volatility)):
            at = {"sigma": volatility, "t": t, "i": state + 1}
            yield Measurement(at, value, "=", float(exact[t][state]), tolerance=1e-12)


def losses(rng: np.random.Generator) -> np.ndarray:
    state, factor, loss = np.zeros(200_000, dtype=int), np.ones(200_000), np.zeros(200_000)
    for k in range(TERM):
        loss -= factor * PREMIUMS[k, state]
        state = np.sum(rng.random((state.size, 1)) > np.cumsum(TRANSITIONS[k, :, :-1], axis=1)[state], axis=1)
        factor *= np.exp(-FORCE - VOLATILITY * rng.standard_normal(state.size))
        loss += factor * BENEFITS[k, state]
    return loss


claims = [
    Observation(
        "reserves.prospective.float64",
        against_all_paths,
        title="The float64 reserves of a health insurance agree with the sum over all paths",
        reading=r"V_i(t) = E({}_tL \mid X(t) = i), \quad N = 3,\ n = 5,\ \delta = 0.03,\ \sigma = 0, 0.25",
        source=paper.at("Theorem"),
    ),
    Simulation(
        "reserves.prospective.simulated",
        losses,
        law=reserves(VOLATILITY)[0, 0],
        control=reserves(0)[0, 0],
        title="Simulated losses under Wiener interest average to the reserve; "
        "the control discounts at the mean rate",
        reading=r"V_1(0) = E({}_0L \mid X(0) = 1), \quad Y(t) = 0.03\, t + 0.25\, W(t)",
        source=paper.at("The prospective reserve", "Theorem"),
    ),
]
