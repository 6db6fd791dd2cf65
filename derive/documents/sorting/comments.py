"""The comments by which an author helps: `derive: assume`, `define` and `skip`."""

from dataclasses import dataclass

from derive.documents.sorting.chains import chains_of
from derive.documents.sorting.shapes import name_in
from derive.documents.sources.tokens import tokenize
from derive.documents.steps import Definition
from derive.errors import InputError, suggestion
from derive.reading import Notation, ReadError, joint_readings, read_conditions

_WORDS = ("assume", "define", "skip", "assume-file", "define-file", "skip-file")


@dataclass(frozen=True)
class Advice:
    """What one comment says. `skip` is the reason to give."""

    whole_file: bool
    condition: str | None = None
    definition: Definition | None = None
    skip: str | None = None


def read_comment(text: str) -> Advice:
    """Raises InputError, with what to write, if the comment is malformed."""
    word, rest = [*text.split(None, 1), "", ""][:2]
    if word not in _WORDS:
        known = ", ".join(_WORDS)
        raise InputError(f"`derive: {word}` is not known: the words are {known}{suggestion(word, _WORDS)}")
    whole_file, rest = word.endswith("-file"), " ".join(rest.split())
    if word.startswith("skip"):
        return Advice(whole_file, skip="the author asks to skip it" + (f": {rest}" if rest else ""))
    rest = rest.replace("$", "").strip()
    try:
        if word.startswith("assume"):
            return Advice(whole_file, condition=_condition(word, rest))
        return Advice(whole_file, definition=_definition(word, rest))
    except ReadError as error:
        raise InputError(f"`derive: {word} {rest}` cannot be read: {error.cause}") from None


def _condition(word: str, text: str) -> str:
    if not text:
        raise InputError(f"`derive: {word}` needs a condition, as in `derive: {word} 0 < p < 1`")
    read_conditions(text, Notation(opaque=True))
    return text


def _definition(word: str, text: str) -> Definition:
    chains = chains_of(tokenize(text, latex=False))
    is_one = len(chains) == 1 and [link.sign for link in chains[0].links] in (["="], [":="])
    if not is_one or name_in(chains[0].sides[0]) is None:
        raise InputError(f"`derive: {word}` needs one name and its value, as in `derive: {word} q = 1 - p`")
    name, value = chains[0].sides
    joint_readings([name, value], Notation(opaque=True))
    return Definition(name, value, "stated")
