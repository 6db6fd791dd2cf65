"""Figures as data, which the report draws."""

from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, Literal

from derive.model.sources import Source


@dataclass(frozen=True)
class Curve:
    """`x` and `y` are sequences or arrays of one length. Labels are plain text."""

    label: str
    x: Any
    y: Any
    style: Literal["line", "dashed", "points"] = "line"


@dataclass(frozen=True)
class Panel:
    curves: Sequence[Curve]
    _: KW_ONLY
    x_label: str
    y_label: str
    title: str = ""
    log_x: bool = False
    log_y: bool = False


@dataclass(frozen=True)
class Figure:
    """`draw` runs only when a report is written. The id begins with a formula group, as a claim's does."""

    id: str
    draw: Callable[[], Sequence[Panel]]
    _: KW_ONLY
    title: str
    source: Source | str | None = None
