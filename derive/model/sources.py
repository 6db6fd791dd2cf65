"""Where a formula or claim comes from."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True)
class Paper:
    """A publication. `authors` is the short form that results cite, such as "Helmers & Tarigan"."""

    authors: str
    title: str

    def at(self, *places: str) -> Source:
        """One or more places in the paper, such as "(6)" and "Theorem 2"."""
        return Source(self, places)

    def equation(self, *numbers: str) -> Source:
        return self.at(*(f"({number})" for number in numbers))


@dataclass(frozen=True)
class Source:
    paper: Paper
    places: tuple[str, ...]

    def __str__(self) -> str:
        return ", ".join([self.paper.authors, *self.places])
