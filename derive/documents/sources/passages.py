"""What a document consists of, for our purposes."""

from dataclasses import dataclass, field

from derive.documents.sources.tokens import Token


@dataclass(frozen=True)
class Place:
    """`files` lists the file that the passage is in, last, after those that led to it by `\\input`."""

    files: tuple[str, ...]
    line: int

    @property
    def file(self) -> str:
        return self.files[-1]


@dataclass(frozen=True)
class Display:
    """Displayed mathematics. `fault` says why it cannot be read, if that is plain already."""

    place: Place
    tokens: list[Token]
    fault: str | None = None


@dataclass(frozen=True)
class Prose:
    """The text between two displays. Each `$` in `words` stands for the next of `formulas`."""

    words: str = ""
    formulas: list[list[Token]] = field(default_factory=list)


@dataclass(frozen=True)
class Heading:
    """A new section, after which letters may mean something else."""


@dataclass(frozen=True)
class Comment:
    """What follows `derive:` in a comment."""

    place: Place
    text: str


@dataclass(frozen=True)
class Problem:
    """A fault in the input that does not stop the rest from being read."""

    place: Place
    message: str


Passage = Display | Prose | Heading | Comment | Problem
