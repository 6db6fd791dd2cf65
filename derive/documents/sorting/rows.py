"""A display as rows of segments: the formulas that stand side by side, with what parts them."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from derive.documents.sorting.cleaning import BEGIN, END, GAP, LABEL, ROW, TAG, WORDS
from derive.documents.sorting.signs import (
    ARROWS,
    CLOSERS,
    CONNECTIVES,
    DOTS,
    INFIXES,
    MINUS,
    OPENERS,
    RELATIONS,
)
from derive.documents.sources.tokens import Token, group_end, spelled

_LAYOUTS = {
    *("equation", "align", "aligned", "alignat", "alignedat", "flalign", "split", "gather", "gathered"),
    *("multline", "multlined", "eqnarray", "displaymath", "dmath", "IEEEeqnarray", "empheq", "subequations"),
}
_TABLES = {"array", "matrix", "tabular"}
_BLANK = {" ", r"\,", r"\;", r"\:", "\\ ", "~"}
_TABLE_COLUMN = "&&"
_LOOK_AHEAD = _LONGEST_LIST = 100


class Mark(NamedTuple):
    """A token, and whether it is outside all brackets."""

    text: str
    line: int
    outer: bool = True

    @property
    def is_relation(self) -> bool:
        return self.outer and self.text in RELATIONS

    @property
    def is_solid(self) -> bool:
        return self.text not in (*_BLANK, GAP, "&", _TABLE_COLUMN) and not self.text.startswith("%remark")


@dataclass
class Segment:
    """`lead` is what parts it from the one before: a word, a comma, a gap, a column or an arrow.

    `anchor` is the place in `marks` of the & at which it is aligned. `has_unit`: words follow it.
    """

    lead: str
    column: int
    marks: list[Mark] = field(default_factory=list)
    anchor: int | None = None
    has_unit: bool = False

    @property
    def solid(self) -> list[Mark]:
        return [mark for mark in self.marks if mark.is_solid]

    @property
    def has_relation(self) -> bool:
        return any(mark.is_relation for mark in self.marks)


@dataclass
class Row:
    segments: list[Segment]
    labels: list[str]
    tag: str | None


def rows_of(tokens: Sequence[Token]) -> list[Row]:
    rows: list[list[Mark]] = [[]]
    for mark in _marked(_without_idle_braces(tokens)):
        if mark.outer and mark.text == ROW:
            rows.append([])
        else:
            rows[-1].append(mark)
    return [_row(marks) for marks in rows]


def _without_idle_braces(tokens: Sequence[Token]) -> list[Token]:
    """Braces that are no argument, and are empty or hold a relation, only change the type."""
    idle: set[int] = set()
    before = ""
    for index, (text, _) in enumerate(tokens):
        is_argument = before in ("^", "_", "}", "]") or re.fullmatch(r"\\[A-Za-z]+", before)
        if text == "{" and (not is_argument or before in (GAP, *RELATIONS)):
            end = group_end(tokens, index)
            inner = tokens[index + 1 : end - 1]
            is_empty = not inner and not spelled(tokens[end : end + 2]).startswith(("_", "^"))
            if tokens[end - 1].text == "}" and (is_empty or any(m.is_relation for m in _marked(inner))):
                idle |= {index, end - 1}
        before = before if text == " " or index in idle else text
    return [token for index, token in enumerate(tokens) if index not in idle]


def _marked(tokens: Sequence[Token]) -> Iterator[Mark]:
    """Environments that only lay a formula out are dropped, and so are breaks inside a bracket."""
    opened: list[str] = []
    layouts: list[str] = []
    before = earlier = ""
    for index, (text, line) in enumerate(tokens):
        name = text.partition("{")[2][:-1]
        enclosed = any(opener not in OPENERS for opener in opened)
        if text.startswith(BEGIN) and not opened and (name in _LAYOUTS or _is_chain(name, before)):
            layouts.append(name)
            continue
        if text.startswith(END) and not enclosed and layouts:
            layouts.pop()
            continue
        if text == ROW and opened and not enclosed and _starts_with_relation(tokens[index + 1 : index + 8]):
            opened.clear()
        if text in (ROW, "&", GAP) and opened and not enclosed:
            continue
        if text == "&" and not opened and layouts and layouts[-1] in _TABLES:
            text = _TABLE_COLUMN
        yield Mark(text, line, not opened and before not in (r"\left", r"\right", "^", "_"))
        _follow(opened, text, closes_cases=before == r"\right" and earlier.startswith(END))
        if text not in _BLANK and not text.startswith((LABEL, TAG)):
            before, earlier = text, before


def _is_chain(environment: str, before: str) -> bool:
    return environment in _TABLES and before in ("", ROW, GAP, "&", _TABLE_COLUMN)


def _starts_with_relation(tokens: Sequence[Token]) -> bool:
    return next((token.text for token in tokens if Mark(*token).is_solid), "") in RELATIONS


def _follow(opened: list[str], text: str, closes_cases: bool) -> None:
    if text in OPENERS or text == "{" or text.startswith(BEGIN):
        opened.append(text)
    elif (text in CLOSERS or (text == "." and closes_cases)) and opened and opened[-1] in OPENERS:
        opened.pop()
    elif text == "}" or text.startswith(END):
        while opened and opened.pop() in OPENERS:
            pass


def _row(marks: list[Mark]) -> Row:
    labels = [mark.text.removeprefix(LABEL) for mark in marks if mark.text.startswith(LABEL)]
    tags = [mark.text.removeprefix(TAG) for mark in marks if mark.text.startswith(TAG)]
    segments = _segments([mark for mark in marks if not mark.text.startswith((LABEL, TAG))])
    last = spelled(Token(mark.text, 0) for mark in segments[-1].solid) if segments else ""
    if segments and segments[-1].lead and re.fullmatch(r"\(([A-Z]\.?)?[0-9][0-9.]*[a-z']?\)", last):
        tags.append(last[1:-1])
        segments.pop()
    return Row(_with_lists(segments), labels, tags[0] if tags else None)


def _segments(marks: list[Mark]) -> list[Segment]:
    segments = [Segment("", 0)]
    ampersands, last = 0, None
    for index, mark in enumerate(marks):
        current = segments[-1]
        is_column = mark.outer and mark.text in ("&", _TABLE_COLUMN)
        ampersands += is_column
        lead = _lead(marks, index, last, ampersands) if mark.outer else None
        if lead is not None:
            current.has_unit = lead == "remark"
            # A word says more than the gap or comma beside it.
            lead = current.lead if last is None and lead in (GAP, ",", "&") else lead
            segments.append(Segment(lead, ampersands // 2 if is_column else current.column))
            last = None
        elif is_column:
            current.anchor = len(current.marks) if current.anchor is None else current.anchor
            current.column = ampersands // 2 if last is None and ampersands > 2 else current.column
        elif mark.text != GAP or not mark.outer:
            current.marks.append(mark)
            last = mark if mark.is_solid else last
    return [segment for segment in segments if segment.solid or segment.lead in ARROWS]


def _lead(marks: list[Mark], index: int, last: Mark | None, ampersands: int) -> str | None:
    """What the mark is, if it parts two formulas."""
    text = marks[index].text
    if text in ARROWS:
        return text
    if text.startswith(WORDS):
        return _lead_of_words(text.removeprefix(WORDS), last)
    if text in (",", ".", ";", ":"):
        return None if _is_within_a_formula(marks, index) else ":" if text == ":" else ","
    if text not in (GAP, "&", _TABLE_COLUMN) or last is None or last.is_relation or last.text in INFIXES:
        return None
    ahead = marks[index + 1 : index + _LOOK_AHEAD]
    rest = [mark for mark in ahead if mark.is_solid]
    following = next((mark.text for mark in ahead if mark.text not in _BLANK), "")
    if (
        not rest
        or (text == "&" and ampersands % 2)
        or (rest[0].is_relation and (text == GAP or following != text))
    ):
        return None
    if rest[0].text in INFIXES and not (rest[0].text in MINUS and any(mark.is_relation for mark in rest)):
        return None
    return GAP if text == GAP else "&"


def _is_within_a_formula(marks: list[Mark], index: int) -> bool:
    """Whether the punctuation is as in 1,200, in the ratio 3 : 2, or in the products 5.(0.2) and n . p."""
    text, before = marks[index].text, "".join(mark.text for mark in marks[max(index - 2, 0) : index])
    following = [mark.text for mark in marks[index + 1 : index + 3]]
    after = "".join(following)
    if text == ",":
        return before[-1:].isdigit() and after[:1].isdigit()
    if text == ":":
        return before.rstrip()[-1:].isdigit() and after.lstrip()[:1].isdigit()
    operand = "".join(following[1:] if before.endswith(" ") and after.startswith(" ") else following[:1])
    is_operand = re.match(r"[\w(\[]|\\[A-Za-z]", operand) and operand not in (GAP, *ARROWS)
    return text == "." and bool(is_operand)


def _lead_of_words(words: str, last: Mark | None) -> str | None:
    first = re.match(r"[\s,;.]*([A-Za-z.]*[A-Za-z])?", words)
    word = (first[1] or "").lower() if first else ""
    if word in CONNECTIVES and len(word) > 1:
        return word
    follows_value = last is not None and not last.is_relation and last.text not in INFIXES
    follows_number = last is not None and last.text.isdigit()
    is_aside = words.strip()[:1] in "([,;" or (follows_value and (" " in words or follows_number))
    return "remark" if is_aside else None


def _with_lists(segments: list[Segment]) -> list[Segment]:
    """Joins what commas did not part: the values of i = 1, …, n and the subjects of a, b > 0."""
    joined: list[Segment] = []
    for segment in segments:
        previous = joined[-1] if joined else None
        if previous is not None and segment.lead == "," and _is_one_list(previous, segment):
            previous.marks += [Mark(",", segment.marks[0].line), *segment.marks]
        else:
            joined.append(segment)
    return joined


def _is_one_list(previous: Segment, segment: Segment) -> bool:
    if len(previous.marks) > _LONGEST_LIST or not previous.solid or not segment.solid:
        return False
    if not previous.has_relation:
        return True
    is_tag = segment.solid[0].text == "(" or segment.solid[0].text.startswith(WORDS)
    continues = segment.solid[0].text in DOTS or previous.solid[-1].text in DOTS
    is_short = sum(mark.is_relation for mark in previous.marks) == 1 and len(previous.solid) < 12
    return (
        not segment.has_relation
        and not is_tag
        and (continues or (is_short and segment.solid[0].text.isdigit()))
    )
