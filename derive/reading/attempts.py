"""Reading a text once for each way of taking its forks."""

import contextlib
import itertools
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass
from typing import Self, TypeVar

from derive.errors import InputError
from derive.reading.errors import AmbiguousError, ReadError
from derive.reading.meaning.names import survey
from derive.reading.meaning.reader import Reader
from derive.reading.meaning.scope import Choices, Facts, Scope
from derive.reading.notation import Notation
from derive.reading.syntax.layout import Listing
from derive.reading.syntax.parser import parse

T = TypeVar("T")

MAX_ATTEMPTS = 32


@contextlib.contextmanager
def placed(text: str) -> Iterator[None]:
    """Lets a refusal show its place in the text."""
    try:
        yield
    except ReadError as error:
        error.text = error.text or text
        raise
    except RecursionError:
        raise ReadError("the formula is nested too deeply", 0, text) from None
    except InputError as error:
        raise ReadError(str(error), 0, text) from None


@dataclass(frozen=True)
class Text:
    text: str
    listing: Listing

    @classmethod
    def of(cls, text: str) -> Self:
        if not isinstance(text, str):
            raise ReadError(f"LaTeX must be given as a string, not as {type(text).__name__}")
        with placed(text):
            return cls(text, parse(text))

    @classmethod
    def several(cls, texts: Sequence[str]) -> list[Self]:
        """Texts placed one after another, so that no two of their forks share a position."""
        whole = "  ".join(texts)
        starts = itertools.accumulate((len(text) + 2 for text in texts), initial=0)
        with placed(whole):
            return [cls(whole, parse(" " * start + text)) for start, text in zip(starts, texts, strict=False)]


def _attempt(texts: Sequence[Text], notation: Notation, build: Callable[[Scope], T], choices: Choices) -> T:
    facts = Facts()
    with placed(texts[0].text):
        for text in texts:
            survey(text.listing, facts)
        while True:
            before = facts.state
            choices.met.clear()
            try:
                result = build(Reader(notation, facts, choices))
            except InputError:
                # Until the facts are settled, one name may stand for a real and a whole variable.
                if facts.state == before:
                    raise
            if facts.state == before:
                return result


def only_reading(
    texts: Sequence[Text], notation: Notation, build: Callable[[Scope], T], show: Callable[[T], str]
) -> T:
    """The conventional reading, unless a fork that no convention settles leads to another."""
    choices = Choices()
    usual = _attempt(texts, notation, build, choices)
    for key, fork in choices.met.items():
        if fork.remedy is None:
            continue
        try:
            other = _attempt(texts, notation, build, Choices(frozenset([key])))
        except ReadError:
            continue
        with placed(fork.text or texts[0].text):
            if other != usual:
                raise AmbiguousError(fork.remedy, fork.position, [show(usual), show(other)])
    return usual


def every_reading(texts: Sequence[Text], notation: Notation, build: Callable[[Scope], T]) -> list[T]:
    """The readings, those that depart least from convention first."""
    pending: list[frozenset[Hashable]] = [frozenset()]
    found: list[T] = []
    refusals: list[ReadError] = []
    for flipped in pending:
        choices = Choices(flipped)
        try:
            reading = _attempt(texts, notation, build, choices)
            found += [] if reading in found else [reading]
        except ReadError as error:
            refusals.append(error)
        for key in choices.met:
            if flipped | {key} not in pending and len(pending) < MAX_ATTEMPTS:
                pending.append(flipped | {key})
    if not found:
        raise refusals[0]
    return found
