"""TeX's tokens, each with its line."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

PARAGRAPH = "\n\n"
COMMENT = "%derive:"
"""The start of a token that holds a `derive:` comment."""

VERBATIM = "verbatim|Verbatim|lstlisting|minted|comment|alltt|filecontents|pycode|pyblock|pyconsole|Sinput"
_WORDS = r"\\[A-Za-z]+|\\[^\n]|\$\$|[A-Za-z]+|[0-9]+|\s+|."
_COMMENTS = r"<!--\s*derive\s*:(?s:.{0,2000}?)-->"
_PLAIN = re.compile(rf"{_COMMENTS}|%+[ \t]*derive[ \t]*:[^\n]*|{_WORDS}")
_LATEX = re.compile(
    rf"(?P<unread>\\begin\s*\{{(?P<name>(?:{VERBATIM})\*?)\}}(?s:.*?)(?:\\end\s*\{{(?P=name)\}}|\Z)"
    r"|\\(?:verb\*?|lstinline)(?P<mark>[^A-Za-z\s{\[])[^\n]*?(?P=mark)"
    r"|\\(?:url|href|lstinline)\{[^{}\n]*\})"
    rf"|{_COMMENTS}|%[^\n]*(?:\n[ \t]*+(?!\n))?|{_WORDS}"
)
_DIRECTIVE = re.compile(r"(?:%+|<!--)\s*derive\s*:(.*?)(?:-->)?\s*", re.DOTALL)


class Token(NamedTuple):
    """A command, a run of letters or digits, a space, a paragraph's end, or any other character."""

    text: str
    line: int


def tokenize(text: str, *, latex: bool = True, line: int = 1) -> list[Token]:
    """In `latex`, comments and verbatim text are dropped. `derive:` comments are always kept."""
    tokens = []
    for found in (_LATEX if latex else _PLAIN).finditer(text):
        word = found[0]
        if word[0].isspace():
            tokens.append(Token(PARAGRAPH if word.count("\n") > 1 else " ", line))
        elif word[0] in "%<" and (directive := _DIRECTIVE.fullmatch(word)):
            tokens.append(Token(COMMENT + directive[1], line))
        elif not (latex and (word[0] == "%" or found["unread"])):
            tokens.append(Token(word, line))
        line += word.count("\n")
    return tokens


def spelled(tokens: Iterable[Token]) -> str:
    """The tokens as text on one line."""
    parts: list[str] = []
    for text, _ in tokens:
        if parts and text[0].isalpha() and parts[-1][0] == "\\" and parts[-1][-1].isalpha():
            parts.append(" ")
        parts.append(text)
    return " ".join("".join(parts).split())


def group_end(tokens: Sequence[Token], start: int) -> int:
    """The index after the argument that starts at `start`, perhaps after spaces: a group or one token."""
    depth = 0
    for index in range(start, len(tokens)):
        depth += (tokens[index].text == "{") - (tokens[index].text == "}")
        if depth <= 0 and not tokens[index].text.isspace():
            return index + 1
    return len(tokens)


def argument(tokens: Sequence[Token], start: int) -> tuple[list[Token], int]:
    """The argument that starts at `start`, without its braces, and the index after it."""
    end = group_end(tokens, start)
    inner = trimmed(tokens[start:end])
    return inner[1:-1] if inner and inner[0].text == "{" else inner, end


def trimmed(tokens: Sequence[Token]) -> list[Token]:
    solid = [index for index, token in enumerate(tokens) if not token.text.isspace()]
    return list(tokens[solid[0] : solid[-1] + 1]) if solid else []
