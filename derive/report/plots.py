"""Panels drawn as SVG images that live inside the page."""

import base64
import io
import math
import warnings
from fractions import Fraction
from typing import Any

from derive.auditing.findings import Audit, Finding
from derive.errors import InputError
from derive.model.figures import Curve, Panel
from derive.model.result import Result
from derive.model.values import read_value

# Okabe and Ito's colours, which colour-blind readers can tell apart.
_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#999999")
_STYLES: dict[str, dict[str, Any]] = {
    "line": {},
    "dashed": {"linestyle": "--"},
    "points": {"linestyle": "none", "marker": "o", "markersize": 3},
}
_SETTINGS: Any = {
    "font.size": 9,
    "svg.hashsalt": "derive",
    "axes.spines.top": False,
    "axes.spines.right": False,
}
_MOST_POINTS = 1500
_MOST_LABELS_INSIDE = 4


def image_of(panel: Panel) -> str:
    """A data URL."""
    import matplotlib
    from matplotlib.figure import Figure

    def text(label: str) -> str:
        return label.replace("$", r"\$")

    svg = io.BytesIO()
    with matplotlib.rc_context(_SETTINGS), warnings.catch_warnings(action="ignore"):
        figure = Figure(figsize=(4.2, 3.2), layout="constrained")
        axes = figure.add_subplot(
            xscale="log" if panel.log_x else "linear", yscale="log" if panel.log_y else "linear"
        )
        for number, curve in enumerate(panel.curves):
            colour = _COLOURS[number % len(_COLOURS)]
            axes.plot(curve.x, curve.y, label=text(curve.label), color=colour, **_STYLES[curve.style])
        axes.set(xlabel=text(panel.x_label), ylabel=text(panel.y_label))
        axes.set_title(text(panel.title), fontsize=9.5)
        axes.grid(alpha=0.25)
        if len(panel.curves) > _MOST_LABELS_INSIDE:
            figure.set_figheight(3.6)
            figure.legend(loc="outside lower center", ncols=3, fontsize=8, frameon=False)
        else:
            axes.legend(fontsize=8, framealpha=0.8, edgecolor="none")
        figure.savefig(svg, format="svg", metadata={"Date": None, "Creator": None})
    return "data:image/svg+xml;base64," + base64.b64encode(svg.getvalue()).decode()


def witness_panel(result: Result) -> Panel | None:
    if not (profile := result.profile):
        return None
    name, places = profile["variable"], profile["x"]
    left, right = ([math.nan if y is None else y for y in profile[side]] for side in ("left", "right"))
    whole = all(float(place).is_integer() for place in places) and len(places) < 15
    curves = [Curve("left side", places, left, "points" if whole else "line")]
    curves.append(Curve("right side", places, right, "points" if whole else "dashed"))
    if (at := _number((result.witness or {}).get(name, ""))) in places:
        heights = [left[places.index(at)], right[places.index(at)]]
        curves.append(Curve("at the witness", [at, at], heights, "line"))
    return Panel(curves, x_label=name, y_label="value")


def audit_panels(audit: Audit) -> list[Panel]:
    """The digits lost against each parameter that varies."""
    judged = [
        finding for finding in audit.findings if finding.status in ("accurate", "wrong", "ill-conditioned")
    ]
    wrong = [finding for finding in judged if finding.status == "wrong"]
    rest = [finding for finding in judged if finding.status != "wrong"]
    judged = [finding for part in (rest, wrong) for finding in part[:: len(part) // _MOST_POINTS + 1]]
    panels = []
    for name in judged[0].at if judged else ():
        placed = [(place, finding) for finding in judged if (place := _number(finding.at[name])) is not None]
        places = {place for place, _ in placed}
        if len(places) > 1:
            smallest = min((place for place in places if place > 0), default=math.inf)
            wide = min(places) >= 0 and max(places) > 1000 * smallest
            panels.append(Panel(_by_status(placed), x_label=name, y_label="digits lost, of 16", log_x=wide))
    return panels


def _by_status(placed: list[tuple[float, Finding]]) -> list[Curve]:
    curves = []
    for status in ("accurate", "wrong", "ill-conditioned"):
        chosen = [(place, finding.digits_lost) for place, finding in placed if finding.status == status]
        label = (
            status if chosen else "_"
        )  # Matplotlib leaves this out of the legend, and the colours stay put
        curves.append(Curve(label, [place for place, _ in chosen], [lost for _, lost in chosen], "points"))
    return curves


def _number(text: str) -> float | None:
    try:
        value = read_value("x", text)
        return float(value) if isinstance(value, Fraction) else None
    except (InputError, OverflowError):
        return None
