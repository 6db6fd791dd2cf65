"""Ruin curves for growing dependence, with q = 0.3 and β = 0.5."""

import numpy as np

import numeric
from derive import Curve, Figure, Panel
from proofs.seminar.heilpern import paper

CAPITALS = np.arange(31)


def _panel(curves: list[Curve]) -> list[Panel]:
    independent = Curve(
        "independence", CAPITALS, numeric.discrete.geometric_ruin(CAPITALS, 0.3, 0.5), "dashed"
    )
    strict = Curve(
        "strict dependence", CAPITALS, numeric.discrete.markov_ruin(CAPITALS, 0.3, 0.5, 1), "dashed"
    )
    return [Panel([independent, *curves, strict], x_label="initial capital u", y_label="probability of ruin")]


def clayton_curves() -> list[Panel]:
    ruin = numeric.discrete.clayton_ruin
    return _panel(
        [Curve(f"α = {alpha}", CAPITALS, ruin(CAPITALS, 0.3, 0.5, alpha)) for alpha in (0.1, 1, 2, 4)]
    )


def markov_curves() -> list[Panel]:
    ruin = numeric.discrete.markov_ruin
    return _panel(
        [Curve(f"π = {pi}", CAPITALS, ruin(CAPITALS, 0.3, 0.5, pi)) for pi in (0.4, 0.8, 0.95, 0.99)]
    )


figures = [
    Figure(
        "discrete.figure.clayton",
        clayton_curves,
        title="Ruin with Clayton indicators (q = 0.3, β = 0.5): the curves cross",
        source=paper.at("Fig. 1"),
    ),
    Figure(
        "discrete.figure.markov",
        markov_curves,
        title="Ruin with Markov indicators (q = 0.3, β = 0.5): the curves rise towards qm = 0.6",
        source=paper.at("§4, monotonicity"),
    ),
]
