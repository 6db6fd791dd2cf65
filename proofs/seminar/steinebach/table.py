"""Table 1, as far as the text fixes it: 2,500 runs a row, at a nominal level of 10%."""

from collections.abc import Iterator
from itertools import pairwise, product

import numpy as np
import sympy as sp

import numeric
from derive import Family, Identity, Inequality, Measurement, Observation
from proofs.seminar.steinebach import paper

RUNS, LEVEL = 2500, sp.Rational(1, 10)
TRAINING, WINDOW, HORIZON = 100, 10, 1000
RULES = ("MOSUM 1", "MOSUM 2", "CUSUM")
SHIFTS = ("0.8", "0.6", "0.4", "0.2")

# A row for each shift, with the shares of false and of correct detections for each rule in turn.
PRINTED = {
    "early": [
        "0.0000 1.0000 0.0004 0.9996 0.0116 0.9884",
        "0.0004 0.9944 0.0004 0.9896 0.0168 0.9824",
        "0.0000 0.8672 0.0004 0.8200 0.0140 0.9084",
        "0.0000 0.3780 0.0008 0.3164 0.0160 0.3952",
    ],
    "intermediate": [
        "0.0740 0.9260 0.0896 0.9044 0.0800 0.9068",
        "0.0720 0.9072 0.0944 0.7488 0.0728 0.7600",
        "0.0724 0.6416 0.0880 0.3064 0.0776 0.3768",
        "0.0596 0.1568 0.0912 0.0248 0.0632 0.0736",
    ],
    "late": [
        "0.0828 0.9108 0.0924 0.8148 0.0824 0.1236",
        "0.0816 0.7664 0.0888 0.4332 0.0964 0.0636",
        "0.0876 0.3128 0.1020 0.0884 0.0764 0.0260",
        "0.0892 0.0416 0.0920 0.0020 0.0844 0.0044",
    ],
}


def columns() -> Iterator[tuple[str, list[sp.Rational], list[sp.Rational]]]:
    """For each scenario and rule: a label, and the shares of false and of correct detections by shift."""
    for scenario, (number, rule) in product(PRINTED, enumerate(RULES)):
        rows = [[sp.Rational(cell) for cell in row.split()] for row in PRINTED[scenario]]
        yield f"{scenario}, {rule}", [row[2 * number] for row in rows], [row[2 * number + 1] for row in rows]


def counts_of_runs() -> Iterator[Identity | Inequality]:
    for label, false, correct in columns():
        for shift, fd, cd in zip(SHIFTS, false, correct, strict=True):
            for name, share in (("fd", fd), ("cd", cd)):
                yield Identity(f"{label}, Δ={shift}, {name}", sp.Mod(RUNS * share, 1, evaluate=False), 0)
            yield Inequality(f"{label}, Δ={shift}", fd + cd, "<=", 1)


def false_detections() -> Iterator[Inequality]:
    for label, false, _ in columns():
        pooled = sum(false) / len(false)
        yield Inequality(f"{label}, level", pooled, "<=", LEVEL)
        # A false detection comes before the change, so the four rows estimate one probability.
        statistic = RUNS * sum((share - pooled) ** 2 for share in false) / (pooled * (1 - pooled))
        yield Inequality(f"{label}, homogeneity", statistic, "<", sp.Rational("16.27"))


def powers() -> Iterator[Inequality]:
    for label, _, correct in columns():
        for shift, (larger, smaller) in zip(SHIFTS[1:], pairwise(correct), strict=True):
            yield Inequality(f"{label}, Δ={shift}", smaller, "<", larger)


def simulated_powers(errors: np.ndarray, change: int, shift: float) -> dict[str, float]:
    """The share of correct detections by each rule, whose constant is set to the level on the same errors.

    We read t₊ as max(1, t) and log₊ as max(1, log), and give CUSUM the γ = 0.49 that suits early changes.
    """
    t = np.arange(1, HORIZON + 1) / WINDOW
    weights = np.maximum(t, 1) ** 0.1, np.sqrt(np.maximum(np.log1p(t), 1))

    def detectors(x: np.ndarray) -> list[np.ndarray]:
        moving = numeric.monitoring.mosum_detector(x, TRAINING, WINDOW)
        return [
            *(moving / weight for weight in weights),
            numeric.monitoring.cusum_detector(1, x, TRAINING, 0.49),
        ]

    changed = errors + shift * (np.arange(1, TRAINING + HORIZON + 1) >= TRAINING + change)
    shares = {}
    for rule, quiet, moved in zip(RULES, detectors(errors), detectors(changed), strict=True):
        alarms = moved > np.quantile(quiet.max(axis=1), 1 - float(LEVEL))
        shares[rule] = float(np.mean(np.argmax(alarms, axis=1) + 1 >= change))
    return shares


def rankings() -> Iterator[Measurement]:
    errors = np.random.default_rng(0).standard_normal((RUNS, TRAINING + HORIZON))
    for change, shift, order in (
        (10, 0.2, ("CUSUM", "MOSUM 1", "MOSUM 2")),
        (800, 0.6, ("MOSUM 1", "CUSUM")),
    ):
        shares = simulated_powers(errors, change, shift)
        for better, worse in pairwise(order):
            at = {"change": change, "shift": shift, "rules": f"{better}, {worse}"}
            yield Measurement(at, shares[better], ">", shares[worse])


claims = [
    Observation(
        "monitoring.mosum.table_ranking",
        rankings,
        title="Simulated in the table's design, CUSUM is best for an early change, "
        "and loses to MOSUM for a late one",
        reading=r"\mathrm{cd}: \tau^{CS} > \tau_1^{MS} > \tau_2^{MS} \text{ at } k^* = 0.1m,\ \Delta = 0.2;"
        r" \quad \tau_1^{MS} > \tau^{CS} \text{ at } k^* = 8m,\ \Delta = 0.6",
        source=paper.at("Table 1"),
    ),
    Family(
        "monitoring.mosum.table_counts",
        counts_of_runs,
        title="Every cell of Table 1 is a count out of 2,500, and no run is counted twice",
        reading=r"2500\, \mathrm{fd} \text{ and } 2500\, \mathrm{cd} \text{ are whole, and }"
        r" \mathrm{fd} + \mathrm{cd} \le 1, \text{ in all 36 pairs}",
        source=paper.at("Table 1"),
    ),
    Family(
        "monitoring.mosum.table_false_detections",
        false_detections,
        title="The table's false detections keep the level, "
        "and do not depend on the shift beyond sampling error",
        reading=r"\overline{\mathrm{fd}} \le 0.1 \text{ and } \chi^2_3 < 16.27"
        r" \text{ (level 0.001) across the four }"
        r" \Delta, \text{ in all 9 columns}",
        source=paper.at("Table 1"),
    ),
    Family(
        "monitoring.mosum.table_power",
        powers,
        title="The table's correct detections rise with the shift",
        reading=r"\mathrm{cd}(0.2) < \mathrm{cd}(0.4) < \mathrm{cd}(0.6) < \mathrm{cd}(0.8)"
        r" \text{ in all 9 columns}",
        source=paper.at("Table 1"),
    ),
]
