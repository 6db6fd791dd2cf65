"""De Vylder's ruin curves for the four cases."""

from collections.abc import Sequence

import numpy as np

import numeric
from derive import Curve, Figure, Panel
from proofs.seminar.iwanicka import paper
from proofs.seminar.iwanicka.cases import LOADING, case_moments, heavy_moments, light_moments
from proofs.seminar.iwanicka.common_shock import Moments


def ruin_curves(classes: Sequence[Moments], last: float) -> list[Panel]:
    u = np.linspace(0, last, 101)
    curves = [
        Curve(f"case {number}", u, numeric.devylder.ruin(u, float(LOADING), *map(float, moments.values())))
        for number, moments in enumerate(case_moments(classes), start=1)
    ]
    return [Panel(curves, x_label="initial capital u", y_label="probability of ruin")]


figures = [
    Figure(
        "devylder.figure.light_tails",
        lambda: ruin_curves(light_moments(), 100),
        title="Ruin under growing common shocks: gamma claims, read as (shape, rate)",
        source=paper.at("Fig. 2"),
    ),
    Figure(
        "devylder.figure.heavy_tails",
        lambda: ruin_curves(heavy_moments(), 150),
        title="Ruin under growing common shocks: Weibull (c, τ), Pareto (α, λ) and Burr (α, λ, τ) claims",
        source=paper.at("Fig. 3"),
    ),
]
