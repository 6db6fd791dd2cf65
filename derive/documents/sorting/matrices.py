"""Which letters stand for vectors and matrices. Steps with them are beyond a checker of numbers."""

import re

from derive.documents.sorting.shapes import letters, name_in
from derive.documents.sources.passages import Prose
from derive.documents.sources.tokens import spelled
from derive.writing.symbols import GREEK

_TRANSPOSE = r"\^\s*\{?\s*(?:-\s*)?(?:\\mathrm\s*\{?T\}?|\\top|\\intercal|\\dagger)\s*\}?"
_PLAIN_TRANSPOSE = r"(?:\^\s*T|\^\{T\})"
_MATRIX = re.compile(
    rf"{_TRANSPOSE}|\\begin\{{[pbvBV]?(?:small)?matrix\}}|[(\[]\s*\\begin\{{array\}}|\\otimes|\\det(?![a-z])"
    r"|\\nabla|\\(?:mathrm|operatorname)\s*\{(?:tr|Tr|trace|det|diag|vec|rank|rk)\}|\\lVert|\\Vert"
    r"|\\(?:mathbf|boldsymbol|bm|vec)(?![a-z])\s*+\{?+\s*+(?![1I]\}?\s*[_({\\])"
)
_SYMBOL = r"(?:\\(?:hat|bar|tilde)\s*\{?)?(\\[A-Za-z]+|[A-Za-z])\}?(?:_(?:\{[^{}]*\}|\\[A-Za-z]+|\w))?"
_SQUARED_LENGTH = re.compile(rf"(?<![A-Za-z\\_])([a-z](?:_[0-9])?){_TRANSPOSE}(?:\\,|\s)*\1(?![\w^'])")
_ARGUMENTS = re.compile(r"(?:(?<![A-Za-z\\])[pqf]|\\math(?:cal|rm)\{\w+\})(?:_\w)?\([^()+-]*\)")
_TRANSPOSED = re.compile(
    rf"(?:(?<!_)(?<!_\{{){_SYMBOL}|\)|\])\s*(?:{_TRANSPOSE}|{_PLAIN_TRANSPOSE}(?=\s*[A-Z]))"
)
_SPACE = re.compile(r"\\in\s*\\mathbb\s*\{?[RC]\}?\s*\^\s*\{?\s*[^\s+{]")
_CALLED_SO = re.compile(r"\b(?:matrix|matrices|vectors?)\W{0,3}(?: (?:of|is|be) [a-z ]{0,20})?$")
_SAID_TO_BE = re.compile(
    r"^ (?:be|is|are|denotes?) (?:an?|the) [^.,;]{0,40}?\b(?:matrix|matrices|vectors?)\b"
)
_OPERATORS = {"E", "P", "T", "N", "Gamma", "Phi"}


def with_inner_products(text: str) -> str:
    """yᵀy is a number, and can pass through a step as one."""
    return _SQUARED_LENGTH.sub(r"\\langle \1, \1 \\rangle ", text)


def is_matrix_formula(text: str) -> bool:
    return bool(_MATRIX.search(text) or _TRANSPOSED.search(text))


def matrices_in(sides: list[str]) -> set[str]:
    """In a formula with a matrix in it: what is transposed, and the capital letters."""
    text = " = ".join(sides)
    name = name_in(sides[0])
    if name and _SPACE.search(text):
        return {name.stem}
    if not is_matrix_formula(text):
        return set()
    transposed = {letter for found in _TRANSPOSED.finditer(text) for letter in letters(found[1] or "")}
    capitals = {
        letter for letter in letters(text) if letter[0].isupper() and (len(letter) == 1 or letter in GREEK)
    }
    written_out = {name.stem} if name and not name.arguments and "matrix}" in text else set()
    return transposed | written_out | (capitals - _OPERATORS)


def matrices_named(prose: Prose) -> set[str]:
    """As in "the matrix $A$" and "let $x$ be a random vector"."""
    found = set()
    words = re.sub(r"[][*_]", "", " ".join(prose.words.split())).split("$")
    for number, tokens in enumerate(prose.formulas):
        text = spelled(tokens)
        subject = name_in(re.split(r"=|\\in\b|\\sim", text)[0])
        after = "$".join(words[number + 1 : number + 3])
        is_named = _CALLED_SO.search(words[number][-60:]) or _SAID_TO_BE.search(after) or _SPACE.search(text)
        if subject and not subject.arguments and is_named:
            found.add(subject.stem)
    return found


def uses_any(text: str, names: set[str]) -> list[str]:
    """Those of the names that stand in the formula as a whole. Entries x_i and values p(x) are numbers."""
    text = re.sub(r"\\langle (\w+), \1 \\rangle", " ", _ARGUMENTS.sub(" ", text))
    whole = re.sub(r"(\\[A-Za-z]+|[A-Za-z])\}?_\s*(?:[ijk]|\{[ijk0-9, ]*[ijk][ijk0-9, +-]*\})", " ", text)
    whole = re.sub(r"\\(?:bar|overline)\s*(?:\{[^{}]*\}|\w)|_\s*(?:\{[^{}]*\}|\\[A-Za-z]+|\w)", " ", whole)
    return sorted(letters(whole) & names)
