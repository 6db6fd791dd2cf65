"""What a document has said so far. Only the latest of each kind is kept, so that long ones stay quick."""

import re
from collections import Counter, defaultdict, deque
from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from derive.documents.sorting.chains import Chain
from derive.documents.sorting.shapes import Name, letters, name_in, squeezed
from derive.documents.steps import Definition, Standing

_MOST_DEFINITIONS = 14
_VALUES_A_NAME = 3
_NAMES_A_LETTER = 12
_CONDITIONS = 40
_TIES = 12
_CONSTANTS = {"e", "pi"}


@dataclass
class Memory:
    """`applied` are the letters met as in p(n). Only definitions and what they show outlast a section."""

    functions: set[str] = field(default_factory=set)
    variables: set[str] = field(default_factory=set)
    applied: set[str] = field(default_factory=set)
    matrices: set[str] = field(default_factory=set)
    in_other_algebra: bool = False
    conditions: deque[str] = field(default_factory=lambda: deque(maxlen=_CONDITIONS))
    ties: deque[tuple[str, str]] = field(default_factory=lambda: deque(maxlen=_TIES))
    _by_letter: dict[str, dict[Name, list[Definition]]] = field(default_factory=lambda: defaultdict(dict))
    _by_label: dict[str, list[Definition]] = field(default_factory=lambda: defaultdict(list))
    _latest: dict[tuple[str, bool], list[Definition]] = field(default_factory=dict)

    def start_section(self) -> None:
        self._forget_superseded()
        self.in_other_algebra = False
        self.matrices.clear()
        self.applied.clear()
        self.conditions.clear()
        self.ties.clear()

    def _forget_superseded(self) -> None:
        """With all the meanings that f has had in a book to choose from, one would fit a wrong step."""
        for names in self._by_letter.values():
            for name in names:
                if (key := _meaning_of(name)) in self._latest:
                    names[name] = [each for each in names[name] if each in self._latest[key]]

    def learn(self, chain: Chain) -> None:
        sides = chain.sides
        subject = name_in(sides[0])
        if subject and subject.head.lstrip("\\") in _CONSTANTS and not subject.arguments and chain.links:
            is_its_value = re.match(r"3\.14|2\.7[12]|\\(sum|lim|int)", sides[1])
            self.variables |= set() if is_its_value else {subject.stem}
        if chain.is_range:
            self.conditions.append(chain.text)
            return
        definitions = definitions_in(chain)
        for definition in definitions:
            self._define(definition)
            if (name := name_in(definition.name)) and (key := _meaning_of(name)):
                self._latest[key] = definitions
        for label in [*chain.labels, *filter(None, [chain.tag])]:
            self._by_label[label] = [*self._by_label[label], *definitions][-_MOST_DEFINITIONS:]

    def tie(self, left: str, right: str) -> None:
        self.ties.append((left, right))

    def _define(self, definition: Definition) -> None:
        name = name_in(definition.name)
        assert name is not None
        if re.fullmatch(r"\([A-Za-z\\,;]+\)", name.arguments) and "math" not in name.head:
            self.functions.add(name.stem)
        names = self._by_letter[name.stem]
        earlier = [each for each in names.pop(name, []) if each != definition]
        names[name] = [definition, *earlier][:_VALUES_A_NAME]
        if len(names) > _NAMES_A_LETTER:
            del names[next(iter(names))]

    def definitions_for(
        self, text: str, first: Iterable[Definition], labels: Iterable[str]
    ) -> list[Definition]:
        """Those that bear on the formula or on one another, the most likely first."""
        offered = [
            *first,
            *(_as(each, "cited") for label in labels for each in self._by_label.get(label, [])),
        ]
        found: dict[tuple[str, str], Definition] = {}
        texts = [text]
        for current in texts:
            known = [
                definition
                for letter in sorted(letters(current))
                for values in reversed(self._by_letter.get(letter, {}).values())
                for definition in values
            ]
            for definition in [*offered, *known]:
                key = definition.name, definition.value
                has_room = len(found) < _MOST_DEFINITIONS or definition.standing == "stated"
                if key not in found and has_room and _occurs(definition.name, current):
                    found[key] = definition
                    texts.append(definition.value)
        return list(found.values())

    def conditions_for(self, known: frozenset[str]) -> list[str]:
        """Those said most often first, and of these the latest."""
        return about((text for text, _ in Counter(reversed(self.conditions)).most_common()), known)

    def ties_among(self, known: frozenset[str]) -> list[tuple[str, str]]:
        used = {tie: letters(" ".join(tie)) for tie in self.ties}
        return [tie for tie, names in used.items() if names & known and names - {*"ijkdn"} <= known]


def _meaning_of(name: Name) -> tuple[str, bool] | None:
    """f(x) and f(t) give one function its meaning. f(0) and E(X) give none."""
    is_function = bool(re.fullmatch(r"\((?:[a-z]|\\[a-z]+)\)", name.arguments))
    return (name.head, is_function) if is_function or not name.arguments else None


def about(conditions: Iterable[str], known: frozenset[str]) -> list[str]:
    return [condition for condition in dict.fromkeys(conditions) if letters(condition) & known]


def definitions_in(chain: Chain, standing: Standing = "far") -> list[Definition]:
    """Each name in a chain of equations has the values at its ends. The last, the simplest, comes last."""
    if not chain.links or any(
        link.sign not in ("=", ":=", "=:", r"\equiv", r"\approx") for link in chain.links
    ):
        return []
    sides = chain.sides
    named = [(side, name) for side in sides if (name := name_in(side))]
    values = [side for side in sides if side and name_in(side) is None]
    found = []
    for side, name in named[:3]:
        others = [other for other, _ in named if other != side]
        for value in dict.fromkeys([*values[:1], *values[-1:]] or others[-1:]):
            if name.head + name.arguments not in _whole_names(value, name):
                found.append(Definition(side, value, standing))
    return found


def _whole_names(text: str, name: Name) -> list[str]:
    """Where the name itself stands in a formula."""
    pattern = re.escape(name.head + name.arguments) + ("" if name.arguments else r"(?![_'])")
    plain = (
        re.sub(r"\\(?:hat|bar|tilde)\s*\{[^{}]*\}|_\s*(?:\{[^{}]*\}|\w)", "_", text)
        if "_" not in name.head
        else text
    )
    is_letter = len(name.head) == 1 and not name.arguments
    return re.findall(pattern, re.sub(r"\\[A-Za-z]+", " ", plain) if is_letter else squeezed(plain))


def _as(definition: Definition, standing: Standing) -> Definition:
    return replace(definition, standing=standing)


def _occurs(side: str, text: str) -> bool:
    name = name_in(side)
    if name is None or name.stem not in letters(text):
        return False
    # Indices, arguments and powers may differ from those in the definition, but labels and accents may not.
    head = re.sub(r"\^2$|_[ijkn]+$", "", name.head)
    is_operator = name.stem in ("E", "P", "Pr", "Var", "Cov") and name.arguments
    return (
        letters(side) <= letters(text)
        if is_operator
        else not head.isascii() or not text.isascii() or (head in squeezed(text))
    )
