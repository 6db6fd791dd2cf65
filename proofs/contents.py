"""A paper's table of contents, from which the inventory is written."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from derive import Paper


@dataclass(frozen=True)
class Item:
    """An equation, theorem, algorithm or table. `place` is spelled as the claims' sources spell it."""

    place: str
    status: Literal["checked", "definition", "not checkable"]
    note: str = ""


@dataclass(frozen=True)
class Contents:
    """Every numbered item of a paper, in order."""

    paper: Paper
    items: Sequence[Item]


def checked(place: str, note: str = "") -> Item:
    return Item(place, "checked", note)


def definition(place: str, of: str) -> Item:
    return Item(place, "definition", of)


def not_checkable(place: str, reason: str) -> Item:
    return Item(place, "not checkable", reason)
