"""Response probabilities by income and by incentive."""

import numpy as np
import scipy

import numeric
from derive import Curve, Figure, Panel
from proofs.seminar.westphal import paper


def response_curves() -> list[Panel]:
    incomes, starts = np.linspace(-3, 3, 61), np.arange(-3, 3, 0.5)
    by_income = [Curve(f"incentive {z}", incomes, scipy.special.ndtr(z - incomes)) for z in (-1, 0, 1)]
    by_class = Curve(
        "classes of width 0.5", starts + 0.25, numeric.mnar.response_rate(starts, starts + 0.5), "points"
    )
    return [
        Panel(by_income, x_label="income Y", y_label="probability of an answer"),
        Panel([by_class], x_label="incentive Z", y_label="response rate"),
    ]


figure = Figure(
    "mnar.figure.response",
    response_curves,
    title="An answer is less likely with a higher income, and more likely with a higher incentive",
    source=paper.at("Fig. 1"),
)
