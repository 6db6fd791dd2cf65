"""Section 4: Figures 1–7 from our own numbers, and the directions that the text reads from them.

Our copy lacks the plots. The text gives τ only for Figures 1 and 2, and k only for Figures 3 and 4. We keep
those values in the others, and choose the ranges of τ and k.
"""

import functools
import itertools
from collections.abc import Iterator, Sequence
from typing import Any

import numeric
from derive import Curve, Figure, Measurement, Observation, Panel
from derive.model.statements import Relation
from proofs.biard_et_al import paper

RESERVES, PREMIUM, RATE = 1e6, 10, 0.1
_RUIN = "asymptotic ruin probability"
_GRIDS: dict[str, list[float]] = {
    "p": [step / 100 for step in range(101)],
    "tau": [step / 10 for step in range(1, 61)],
    "k": list(range(1, 11)),
}
_NAMES = {"alpha": "α", "t": "t", "p": "p", "tau": "τ", "k": "k"}


def _ruin(model: dict[str, Any]) -> Any:
    """(2.1), or with k (3.1), for Pareto claims with the tail x^(−α)."""
    brace = numeric.spacings.earthquake_coefficient if "k" in model else numeric.spacings.direct_coefficient
    return brace(rate=RATE, **model) * (RESERVES + PREMIUM * model["t"]) ** -model["alpha"]


def _curves(along: str, fixed: dict[str, float]) -> list[Curve]:
    other, values = ("tau", (1, 2)) if along == "p" else ("p", (0.4, 0.8))
    grid = _GRIDS[along]
    return [
        Curve(f"{_NAMES[other]} = {value}", grid, _ruin({**fixed, along: grid, other: value}))
        for value in values
    ]


def _panels(along: str, fixed: dict[str, float]) -> Sequence[Panel]:
    first, second = curves = _curves(along, fixed)
    together = Panel(curves, x_label=_NAMES[along], y_label=_RUIN, log_y=along == "k")
    if along == "p":
        return [*(Panel([curve], x_label="p", y_label=_RUIN) for curve in curves), together]
    gap = Curve(f"{second.label} against {first.label}", first.x, second.y / first.y - 1)
    return [together, Panel([gap], x_label=_NAMES[along], y_label="relative difference")]


def _steps(along: str, relation: Relation, fixed: dict[str, float]) -> Iterator[Measurement]:
    for curve in _curves(along, fixed):
        for (x, before), (_, after) in itertools.pairwise(zip(curve.x, curve.y, strict=True)):
            yield Measurement({"curve": curve.label, along: x}, after, relation, before)


def _figure(number: int, along: str, relation: Relation, **fixed: float) -> list[Figure | Observation]:
    runs = "k" in (along, *fixed)
    formula, brace = ("earthquake_coefficient", "(3.1)") if runs else ("direct_coefficient", "(2.1)")
    setting = ", ".join(f"{_NAMES[name]} = {value}" for name, value in fixed.items())
    source = paper.at(f"Figure {number}", "Section 4")
    variable = r"\tau" if along == "tau" else along
    return [
        Figure(
            f"spacings.figure_{number}",
            functools.partial(_panels, along, fixed),
            title=f"The ruin probability {brace} against {_NAMES[along]}, for {setting}",
            source=source,
        ),
        Observation(
            f"spacings.{formula}.figure_{number}",
            functools.partial(_steps, along, relation, fixed),
            title=f"{brace} {'falls' if relation == '<' else 'rises'} with {_NAMES[along]}, for {setting}",
            reading=rf"\psi_{{{variable}'}}(u, t) {relation} \psi_{{{variable}}}(u, t)"
            rf"\text{{ for each step }} {variable} < {variable}' \text{{ in Figure {number}}}",
            source=source,
        ),
    ]


figures = [
    *_figure(1, "p", "<", alpha=0.5, t=10),
    *_figure(2, "p", ">", alpha=3, t=10),
    *_figure(3, "p", "<", alpha=0.5, t=20, k=3),
    *_figure(4, "p", ">", alpha=3, t=20, k=3),
    *_figure(5, "tau", "<", alpha=3, t=10),
    *_figure(6, "tau", "<", alpha=3, t=20, k=3),
    *_figure(7, "k", "<", alpha=3, t=20, tau=1),
]
