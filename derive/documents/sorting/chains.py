"""A display as chains of sides and relations, followed from row to row."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

from derive.documents.sorting.cleaning import GAP, REMARK, WORDS, cleaned, formula
from derive.documents.sorting.ellipses import with_sums
from derive.documents.sorting.matrices import with_inner_products
from derive.documents.sorting.numerals import has_decimal_commas, with_plain_numbers
from derive.documents.sorting.rows import Mark, Segment, rows_of
from derive.documents.sorting.shapes import letters, with_bracketed_means, with_increments
from derive.documents.sorting.signs import ARROWS, CONCLUDING, INFIXES, MINUS, ORDERS, RELATIONS, SUPPOSING
from derive.documents.sources.tokens import Token
from derive.documents.steps import BREAK


@dataclass
class Link:
    """`remark` is what stands over the sign, or after the row."""

    sign: str
    line: int
    remark: str = ""


@dataclass
class Chain:
    """`lead` is what stands before it in its row.

    `unsure` numbers the sides that may be cut wrongly, and `with_units` those that words follow.
    """

    number: int
    lead: str
    row: int
    marks: list[list[Mark]] = field(default_factory=lambda: [[]])
    links: list[Link] = field(default_factory=list)
    unsure: set[int] = field(default_factory=set)
    with_units: set[int] = field(default_factory=set)
    labels: list[str] = field(default_factory=list)
    tag: str | None = None
    last_row: int = 0

    @cached_property
    def sides(self) -> list[str]:
        sides = with_increments([_text(side) for side in self.marks])
        decimal_commas = any(map(has_decimal_commas, sides))
        return [with_bracketed_means(with_plain_numbers(side, decimal_commas)) for side in sides]

    def side_pair(self, index: int) -> tuple[str, str]:
        """The sides of a link, as they are to be read."""
        left, right = (with_inner_products(with_sums(side)) for side in self.sides[index : index + 2])
        return left, right

    def equal_side(self, link: int, side: int) -> str:
        """The side, if the link to it is there and is an equation."""
        return self.sides[side] if 0 <= link < len(self.links) and self.links[link].sign == "=" else ""

    @cached_property
    def plain_side(self) -> str:
        """A side with no letters that a chain of equations starts or ends with."""
        ends = (self.sides[-1], self.sides[0]) if all(link.sign == "=" for link in self.links) else ()
        return next((side for side in ends if side and not letters(side)), "")

    @cached_property
    def text(self) -> str:
        signs = ["", *(rf" {link.sign} ".replace("!=", r"\ne") for link in self.links)]
        return "".join(sign + side for sign, side in zip(signs, self.sides, strict=True))

    @property
    def is_brief(self) -> bool:
        return len(self.links) <= 2 and self.row == self.last_row

    @property
    def is_supposed(self) -> bool:
        return self.lead in SUPPOSING

    @cached_property
    def is_range(self) -> bool:
        """Whether it has the form of a condition, as x > 0 and k = 1, …, n have."""
        signs = {link.sign for link in self.links}
        listed = any(mark.outer and mark.text == "," for mark in self.marks[-1][1:]) and "dots" in self.text
        bracketed = not signs and any(RELATIONS.get(mark.text) in (*ORDERS, r"\in") for mark in self.marks[0])
        return bracketed or (bool(signs) and (signs <= {*ORDERS, r"\in", r"\notin"} or listed))

    def extend(self, marks: Sequence[Mark], row: int) -> None:
        self.last_row, remark = row, ""
        for mark in marks:
            if mark.text.startswith(REMARK):
                remark = mark.text.removeprefix(REMARK)
            elif mark.is_relation:
                sign = r"\notin" if mark.text in (r"\notin", "∉") else RELATIONS[mark.text]
                # A long row may end with the sign that the next one repeats.
                if self.links and not any(earlier.is_solid for earlier in self.marks[-1]):
                    self.links[-1] = Link(sign, mark.line, remark)
                else:
                    self.links.append(Link(sign, mark.line, remark))
                    self.marks.append([])
                remark = ""
            else:
                self.marks[-1].append(mark)


def _text(marks: Sequence[Mark]) -> str:
    text = formula([Token(mark.text, mark.line) for mark in marks])
    return re.sub(r"^(\\[,;: ]|[~ ])+|(\\[,;: ]|\\$|[~ ])+$", "", text)


def chains_of(tokens: Sequence[Token]) -> list[Chain]:
    """The chains in the order in which they start. Those with no link are conditions or stray formulas."""
    chains: list[Chain] = []
    running: dict[int, Chain] = {}
    labels: list[str] = []
    arrow = ""
    for number, row in enumerate(rows_of(cleaned(tokens))):
        main = running.get(0)
        for position, segment in enumerate(row.segments):
            if not segment.solid:
                arrow = segment.lead
                continue
            starts_column = position == 0 or segment.lead == "&" or segment.solid[0].is_relation
            earlier = running.get(segment.column) or running.get(0)
            if starts_column and earlier and not arrow and _continues(earlier, segment, number):
                chain = earlier
            else:
                chain = Chain(len(chains), arrow or segment.lead, number)
                chains.append(chain)
                chain.unsure |= (
                    {0} if segment.lead == "remark" and segment.solid[0].text in INFIXES else set()
                )
            _note_aside(segment, main if position else None)
            chain.extend(segment.marks, number)
            chain.with_units |= {len(chain.links)} if segment.has_unit else set()
            takes_over = segment.lead in (*ARROWS, *CONCLUDING) or segment.anchor is not None
            if position == 0 or (segment.has_relation and (takes_over or not (main and main.links))):
                running[segment.column] = main = chain
            elif segment.lead == "&" and segment.column:
                running.setdefault(segment.column, chain)
            arrow = ""
        labels += row.labels
        for chain in chains[-len(row.segments) - 8 :]:
            if chain.last_row >= number - (not row.segments):
                chain.labels += row.labels
                chain.tag = row.tag or chain.tag
    return _labelled(chains, labels)


def _labelled(chains: list[Chain], labels: list[str]) -> list[Chain]:
    """A display's only label or tag is that of all its chains."""
    tags = {chain.tag for chain in chains if chain.tag}
    for chain in chains:
        chain.labels = labels if len(labels) == 1 else chain.labels
        chain.tag = chain.tag or (min(tags) if len(tags) == 1 else None)
    return chains


def _continues(chain: Chain, segment: Segment, row: int) -> bool:
    """Whether the segment goes on with the chain. If that is in doubt, the chain notes it."""
    first = segment.solid[0]
    before = next((mark.text for mark in reversed(chain.marks[-1]) if mark.is_solid), None)
    if first.is_relation and segment.lead not in SUPPOSING:
        return True
    if segment.lead not in ("", "&") or chain.last_row == row:
        return False
    if before is None or before in INFIXES:
        if first.text == before:
            segment.marks.remove(first)
        return True
    has_left_side = segment.has_relation and any(
        mark.is_solid for mark in segment.marks[: segment.anchor or 0]
    )
    if first.text in INFIXES:
        is_finished = bool(chain.links) and all(mark.text[0] in "0123456789.- " for mark in chain.marks[-1])
        may_start = first.text in MINUS or (first.text == "+" and is_finished)
        if may_start and segment.has_relation and segment.anchor is None:
            chain.unsure.add(len(chain.links))
            return False
        return not (has_left_side and first.text in {*MINUS, "+"} and chain.links)
    if segment.has_relation or first.text.startswith(WORDS) or first.text == r"\vdots" or not chain.links:
        return False
    chain.marks[-1].append(Mark(BREAK, first.line))
    return True


def _note_aside(segment: Segment, main: Chain | None) -> None:
    """What follows a formula after a mere gap may be the rest of it. After a unit, another may come."""
    if main is not None and segment.lead == "remark" and segment.solid[0].is_relation:
        main.unsure.add(len(main.links) + 1)
    if main is None or not main.links or segment.has_relation:
        return
    first = segment.solid[0].text
    goes_on = segment.lead == "remark" and (first.isdigit() or first in INFIXES)
    if first.startswith(WORDS) or not (goes_on or segment.lead in (GAP, "&", ",", "")):
        return
    if segment.lead != "," and not any(mark.text in RELATIONS for mark in segment.marks):
        main.unsure.add(len(main.links))
