"""Goes through a document in order, and gives each displayed relation its step, or its reason to skip."""

import itertools
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from derive.documents.sorting import kinds
from derive.documents.sorting.caveats import caveat_of, is_approximate, names_a_unit
from derive.documents.sorting.chains import Chain, Link, chains_of
from derive.documents.sorting.cleaning import MAX_NESTING, TooDeep
from derive.documents.sorting.comments import Advice, read_comment
from derive.documents.sorting.ellipses import has_dots
from derive.documents.sorting.hedges import hedge_of, names_another_algebra
from derive.documents.sorting.matrices import matrices_in, matrices_named
from derive.documents.sorting.memory import Memory, about, definitions_in
from derive.documents.sorting.shapes import applied_letters, letters, name_in, plain_functions
from derive.documents.sorting.signs import INFIXES, RELATIONS
from derive.documents.sources.passages import Comment, Display, Heading, Passage, Place, Problem, Prose
from derive.documents.sources.tokens import PARAGRAPH, Token, spelled, trimmed
from derive.documents.steps import DEFINITION, Definition, Step
from derive.errors import InputError
from derive.model.result import Result

INPUT = "input"
"""The id of a result that reports a fault in the input."""

_MOST_CONDITIONS = 8
_LONGEST_SENTENCE = 300
_OTHER_ALGEBRA = "its section speaks of another algebra than that of the real numbers"
_EXPLAINS = re.compile(
    r"\W*(?:\{#[^{}]*\})?\W*(where|with|for|if|when|whenever|provided|since|as|in which|here)\b", re.I
)


@dataclass(frozen=True)
class Entry:
    """A result that is final if there is no step, and else gives the step's verdict its place."""

    result: Result
    step: Step | None = None


@dataclass
class _Setting:
    """What surrounds one display."""

    words: str = ""
    words_after: str = ""
    hedge: str | None = None
    advice: list[Advice] = field(default_factory=list)
    near: list[Chain] = field(default_factory=list)


def problem(file: str, line: int | None, message: str) -> Entry:
    return Entry(Result(id=INPUT, verdict="undecided", reason=message, file=file, line=line))


def sort_relations(passages: Sequence[Passage]) -> list[Entry]:
    return list(_Sorter(_joined(passages)).entries())


def _joined(passages: Sequence[Passage]) -> list[Passage]:
    """A display that only goes on with the one before is made a row of it."""
    joined: list[Passage] = []
    for passage in passages:
        last = joined[-1] if joined else None
        if isinstance(passage, Display) and isinstance(last, Display) and _goes_on(last, passage):
            last.tokens.extend([Token("\\\\", passage.place.line), *passage.tokens])
        else:
            joined.append(passage)
    return joined


def _goes_on(first: Display, second: Display) -> bool:
    if first.fault or second.fault or first.place.files != second.place.files:
        return False
    opening = "".join(token.text for token in second.tokens[:16])
    start = re.match(r"(?:\\begin\{\w+\*?\}|\\q?quad|[\s&])*(\\[A-Za-z]+|.)?", opening)
    ends = [token.text for token in trimmed(first.tokens[-4:])[-1:]]
    joins = {*RELATIONS, *INFIXES}
    return bool(start and start[1] in joins - {"-", "−"}) or any(end in joins - {"*"} for end in ends)


class _Sorter:
    def __init__(self, passages: list[Passage]) -> None:
        self.passages, self.memory = passages, Memory()
        self.setting = _Setting()
        self.file_advice: dict[str, list[Advice]] = {}
        self.previous: list[Chain] = []

    def entries(self) -> Iterator[Entry]:
        advice = {}
        for comment in (passage for passage in self.passages if isinstance(passage, Comment)):
            try:
                advice[comment] = read_comment(comment.text)
            except InputError as error:
                yield problem(comment.place.file, comment.place.line, str(error))
            except TooDeep:
                yield problem(comment.place.file, comment.place.line, "this comment is nested too deeply")
            if comment in advice and advice[comment].whole_file:
                self.file_advice.setdefault(comment.place.file, []).append(advice.pop(comment))
        waiting: list[Comment] = []
        for passage, following in itertools.pairwise([*self.passages, None]):
            if isinstance(passage, Problem):
                yield problem(passage.place.file, passage.place.line, passage.message)
            elif isinstance(passage, Comment) and passage in advice:
                self.setting.advice.append(advice[passage])
                waiting.append(passage)
            elif isinstance(passage, Heading):
                self.memory.start_section()
                self.setting.near, self.previous = [], []
            elif isinstance(passage, Prose):
                self._read_prose(passage)
            elif isinstance(passage, Display):
                yield from self._display(passage, following if isinstance(following, Prose) else Prose())
                self.setting, waiting = _Setting(), []
        for comment in waiting:
            message = "no display follows this comment; for the whole file, add -file to its first word"
            yield problem(comment.place.file, comment.place.line, message)

    def _read_prose(self, prose: Prose) -> None:
        chains = [_inline_chains(tokens) for tokens in prose.formulas]
        self.memory.matrices |= matrices_named(prose)
        texts = [prose.words, *map(spelled, prose.formulas)]
        self.memory.in_other_algebra |= any(map(names_another_algebra, texts))
        for chain in itertools.chain(*chains):
            self.memory.matrices |= matrices_in(chain.sides)
            self._learn(chain)
        self.setting.words = prose.words.rstrip().rpartition(PARAGRAPH)[2]
        self.setting.near = list(itertools.chain(*chains[len(chains) - self.setting.words.count("$") :]))

    def _learn(self, chain: Chain) -> None:
        self.memory.learn(chain)
        sides = chain.sides
        is_differential = re.fullmatch(r"(?:d|\\mathrm\{d\}?) ?[t-z]\}?", sides[0])
        if [link.sign for link in chain.links] != ["="] or is_differential:
            return
        # x² = x and s = ±1 have a name for a side, but give it no value.
        is_implicit = letters(sides[0]) == letters(sides[1]) and re.fullmatch(r"\\?[A-Za-z]+\^\d", sides[0])
        if is_implicit or re.match(r"\\pm ?\d", sides[1]) or not any(map(name_in, sides)):
            self.memory.tie(*sides)

    def _display(self, display: Display, following: Prose) -> Iterator[Entry]:
        setting, place = self.setting, display.place
        setting.advice += [advice for file in place.files for advice in self.file_advice.get(file, [])]
        skip = next((advice.skip for advice in setting.advice if advice.skip), None)
        try:
            chains, fault = ([], display.fault) if display.fault else (chains_of(display.tokens), None)
        except TooDeep:
            chains, fault = [], f"its braces are nested more than {MAX_NESTING} deep"
        if fault:
            blank = Result(id="the display", verdict="skipped" if skip else "undecided", reason=skip or fault)
            yield Entry(replace(blank, file=place.file, line=place.line))
        self._look_ahead(chains, following)
        is_brief = all(chain.is_brief for chain in chains)
        setting.hedge = hedge_of(setting.words, spelled(display.tokens), setting.words_after, is_brief)
        counts: dict[str, int] = {}
        for chain in chains:
            title = _title(chain, place)
            for index, link in enumerate(chain.links):
                counts[title] = counts.get(title, 0) + 1
                blank = Result(
                    id=f"step {counts[title]} of {title}", verdict="skipped", file=place.file, line=link.line
                )
                outcome = skip or self._step(chain, index, chains)
                yield (
                    Entry(blank, outcome)
                    if isinstance(outcome, Step)
                    else Entry(replace(blank, reason=outcome))
                )
            self._learn(chain)
        self.previous = chains

    def _look_ahead(self, chains: list[Chain], following: Prose) -> None:
        """Takes in what the display itself, and the "where …" after it, say of its letters."""
        self.setting.words_after = following.words[:_LONGEST_SENTENCE]
        if _EXPLAINS.match(following.words):
            sentence = re.split(r"\.\s|\n\n", following.words.strip())[0]
            explained = Prose(sentence, following.formulas[: sentence.count("$")])
            self.setting.near += itertools.chain(*map(_inline_chains, explained.formulas))
            self.memory.matrices |= matrices_named(explained)
        label = re.match(r"\s*\{#(eq-[\w-]+)", following.words)
        for chain in chains:
            chain.labels = [label[1]] if label else chain.labels
            self.memory.applied |= plain_functions(chain.text)
            self.memory.matrices |= matrices_in(chain.sides)

    def _step(self, chain: Chain, index: int, chains: list[Chain]) -> Step | str:
        link, (left, right) = chain.links[index], chain.side_pair(index)
        if reason := kinds.reason_to_skip(chain, index, self.memory.matrices):
            return reason
        text, setting = f"{left} = {right}", self.setting
        definitions = self.memory.definitions_for(text, self._own_definitions(chain, chains), _cited(link))
        role = kinds.role_of(chain, index, chains, self.previous, setting.words)
        if role == "definition" and not kinds.is_worth_checking(left, right, index, definitions):
            return DEFINITION
        known = letters(text).union(*(letters(definition.value) for definition in definitions))
        stated = [advice.condition for advice in setting.advice if advice.condition]
        stated = about([*stated, *_conditions_of(chain, chains)], known)
        near = about((each.text for each in reversed(setting.near) if each.is_range), known)
        far = [each for each in self.memory.conditions_for(known) if each not in (*stated, *near)]
        return Step(
            left=left,
            sign=link.sign,
            right=right,
            role=role,
            stated=tuple(stated),
            near=tuple(near[:_MOST_CONDITIONS]),
            far=tuple(far[:_MOST_CONDITIONS]),
            definitions=tuple(definitions),
            functions=tuple(sorted((self.memory.functions | self.memory.applied) & applied_letters(text))),
            variables=tuple(sorted(self.memory.variables & known)),
            ties=tuple(self.memory.ties_among(letters(text))),
            restated=tuple(each.side_pair(0) for each in kinds.restatements(chain, chains, self.previous)),
            cites=bool(link.remark),
            unsure=bool(chain.unsure & {index, index + 1}),
            caveat=caveat_of(text, setting.words, setting.words_after, len(chain.links) == 1),
            hedge=_OTHER_ALGEBRA if self.memory.in_other_algebra else setting.hedge,
            before=chain.equal_side(index - 1, index - 1),
            after=chain.equal_side(index + 1, index + 2),
            number=chain.plain_side if letters(text) else "",
            is_approximate=is_approximate(setting.words, setting.words_after) or _takes_a_limit(setting.near),
            had_dots=any(map(has_dots, chain.sides[index : index + 2])),
            is_brief=chain.is_brief,
            has_unit=bool(chain.with_units & {index, index + 1}) or names_a_unit(setting.words),
        )

    def _own_definitions(self, chain: Chain, chains: list[Chain]) -> list[Definition]:
        stated = [advice.definition for advice in self.setting.advice if advice.definition]
        beside = [other for other in _around(chain, chains) if other.lead and other.row >= chain.row]
        near = [each for other in [*self.setting.near, *beside] for each in definitions_in(other, "near")]
        return [*stated, *reversed(near)]


def _takes_a_limit(near: list[Chain]) -> bool:
    return any(link.sign == r"\to" for chain in near for link in chain.links)


def _around(chain: Chain, chains: list[Chain]) -> list[Chain]:
    """The other chains of the display, or of a very long one the nearest."""
    return [other for other in chains[max(chain.number - 12, 0) : chain.number + 13] if other is not chain]


def _conditions_of(chain: Chain, chains: list[Chain]) -> list[str]:
    """Those in the chain's own rows, or else the last of the display."""
    ranges = [other for other in _around(chain, chains) if other.is_range and other.lead]
    own = [other for other in ranges if chain.row <= other.row <= chain.last_row]
    closing = [other for other in ranges if other.row >= chains[-1].row]
    is_only_row = len({other.row for other in ranges}) == 1
    return [other.text for other in own or (closing if is_only_row else [])]


def _inline_chains(tokens: list[Token]) -> list[Chain]:
    if not any(token.text in RELATIONS for token in tokens):
        return []
    try:
        return [chain for chain in chains_of(tokens) if chain.links]
    except TooDeep:
        return []


def _cited(link: Link) -> list[str]:
    return re.findall(r"[\w:.-]+", re.sub(r"\\[A-Za-z]+|@ref", " ", link.remark))


def _title(chain: Chain, place: Place) -> str:
    name = chain.tag or next(iter(chain.labels), None)
    return f"({name})" if name else f"the display at line {place.line}"
