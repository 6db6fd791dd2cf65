"""What the look of a formula tells, without reading it: its letters, and whether it is only a name."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

from derive.writing.symbols import GREEK, WORDS

_BRACED = r"\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\}"
_ARGUMENT = rf"\s*(?:{_BRACED}|\\math[a-z]+\s*{_BRACED}|\\[A-Za-z]+|[^\s\\{{])"
_GREEK = r"\\(?:" + "|".join(sorted(GREEK)) + r")(?![A-Za-z])"
_LETTER = rf"(?:{_GREEK}|[A-Za-zΑ-ωϕϵµℓ])"
_WORD = r"\\(?:mathrm|operatorname|mathit)\s*\{(?P<word>[^{}]{2,})\}|\\(?P<command>Pr)(?![A-Za-z])"
_STYLE = r"\\(?:hat|widehat|bar|overline|tilde|widetilde|vec|dot|check|bm|boldsymbol|math[a-z]+)(?![A-Za-z])"
_SCRIPTS = rf"(?:\s*(?:[_^]{_ARGUMENT}|'))*"
_HEAD = (
    rf"(?:{_WORD}|{_STYLE}{_ARGUMENT}|[A-Z][A-Za-z]+(?=\s*(?:$|[_(\[]|\\left))|{_LETTER}|{_BRACED}(?=[_^]))"
)
_NAME = re.compile(rf"(?P<head>{_HEAD})(?P<scripts>{_SCRIPTS})\s*(?P<rest>.*)")
_PIECES = re.compile(rf"\\(?:begin|end|text)\{{[^{{}}]*\}}|{_WORD}|(?P<letter>{_LETTER})|\\[A-Za-z]+")
_SIZES = re.compile(r"\\(?:left|right|[bB]igg?[lr]?)(?![A-Za-z])|\\[,;: ]|~")
_BRACKETS = re.compile(r"\\[{}]|\\[lr](?:brace|brack|angle)|[][(){}+−-]")
_MEAN = r"\\(?:math(?:rm|bb)|operatorname)(?:\{(?:E|Var)\}| E)"
_BARE_MEAN = re.compile(
    rf"(?P<operator>{_MEAN})(?:\\[,; ]|[ ~])*+"
    rf"(?P<operand>(?:[A-Z]|\{{[A-Z](?:[_^]\w){{0,2}}\}})(?>{_SCRIPTS}))"
    rf"(?=(?:\\[,; ]| )*(?:$|[-+/)\]}}]|\\right|{_MEAN}))"
)
_INCREMENT = re.compile(rf"\\Delta(?![A-Za-z])(?: |\\,)*({_LETTER})(?! *[_'])")
_OPERATORS = {"E", "P", "V", "Pr"}
_KNOWN = {"Gamma", "B", "Phi", "e", "ln", *WORDS}


@dataclass(frozen=True)
class Name:
    """A side such as σ², f(x) or E[X + Y]. `stem` is its letter or word, and `arguments` its bracket."""

    stem: str
    head: str
    arguments: str


@lru_cache(maxsize=4096)
def letters(text: str) -> frozenset[str]:
    """The letters and words in a formula, with no accents or scripts."""
    return frozenset(_letters_in_order(text))


def _letters_in_order(text: str) -> list[str]:
    found = (piece["word"] or piece["command"] or piece["letter"] for piece in _PIECES.finditer(text))
    return [_plain(letter) for letter in found if letter]


def _plain(letter: str) -> str:
    if letter.isascii():
        return letter.lstrip("\\")
    name = unicodedata.name(letter[0], "?").split()[-1].replace("LAMDA", "LAMBDA")
    return name.capitalize() if letter.isupper() else name.lower()


def with_bracketed_means(text: str) -> str:
    """E X² becomes E[X²], where nothing follows that the E might reach too."""
    return _BARE_MEAN.sub(lambda found: f"{found['operator']}[{_unbraced(found['operand'])}]", text)


def with_increments(sides: list[str]) -> list[str]:
    """Δx becomes one name, where no Δ of the chain stands before anything else."""
    named = [_INCREMENT.sub(r"\\Delta_{\1}", side) for side in sides]
    return sides if any(re.search(r"\\Delta(?!_)", side) for side in named) else named


def _unbraced(text: str) -> str:
    return text[1:-1] if re.fullmatch(_BRACED, text) else text


def squeezed(text: str) -> str:
    """The same however it is spaced, sized and braced."""
    return re.sub(r"[\s{}]", "", _SIZES.sub("", text))


@lru_cache(maxsize=4096)
def name_in(side: str) -> Name | None:
    """The name that the side consists of, if it is no more than that."""
    side = _SIZES.sub(" ", side).strip()
    if side.startswith(r"\langle") and _after_bracket(side)[1] is not None:
        return Name("E", "E", squeezed(side))
    found = _NAME.fullmatch(side)
    stems = _letters_in_order(found["head"]) if found else []
    if (
        found is None
        or not stems
        or (found["head"][0] == "{" and re.search("[-+]|choose|over ", found["head"]))
    ):
        return None
    stem, rest = stems[0], found["rest"]
    head = squeezed(found["head"] + found["scripts"])
    if not rest:
        return None if stem == "e" and found["scripts"].startswith("^") else Name(stem, head, "")
    has_sign, after = _after_bracket(rest)
    is_operator = stem in _OPERATORS or found["word"] or len(stems) > 1 or "math" in found["head"]
    if after is None or (stem in _KNOWN and len(stems) == 1) or (has_sign and not is_operator):
        return None
    return Name(stem, head, squeezed(rest))


def _after_bracket(text: str) -> tuple[bool, str | None]:
    """Whether the bracket that starts the text holds a sum, and its scripts if nothing else follows."""
    depth, has_sign = 0, False
    for found in _BRACKETS.finditer(text):
        sign = found[0]
        if sign in "+-−":
            has_sign |= depth == 1
        else:
            depth += 1 if sign[-1] in "([{" or sign.startswith(r"\l") else -1
        if not depth or not _BRACKETS.match(text):
            rest = text[found.end() :]
            is_all = (
                sign not in "+-−" and not depth and _BRACKETS.match(text) and re.fullmatch(_SCRIPTS, rest)
            )
            return has_sign, rest if is_all else None
    return has_sign, None


def plain_functions(text: str) -> set[str]:
    """Letters before a bracket that no product would need, as in p(n), but for known functions."""
    return set(re.findall(r"(?<![A-Za-z\\_^])([a-df-np-zFGHMS])\([a-z]\)(?![_^])", _SIZES.sub("", text)))


def applied_letters(text: str) -> set[str]:
    """The letters that stand before a bracket wherever they occur."""
    plain = _SIZES.sub("", text)
    before: set[str] = set()
    apart: set[str] = set()
    for found in _PIECES.finditer(plain):
        if found["letter"]:
            is_applied = re.match(rf"{_SCRIPTS}\s*\(", plain[found.end() :])
            (before if is_applied else apart).add(_plain(found["letter"]))
    return before - apart
