"""Macros: their definitions, and a stream of tokens in which they are expanded."""

from collections.abc import Callable
from dataclasses import dataclass

from derive.documents.sources.tokens import PARAGRAPH, Token, spelled, tokenize, trimmed
from derive.errors import InputError

MAX_EXPANSION = 50_000
"""Tokens that one use of a macro may give rise to."""
MAX_EXPANSIONS = 3_000_000
"""Tokens that all macros of a file may give rise to."""

# Authors restyle these, often with TeX's inner workings, but do not change what they mean.
_KEPT = {
    *(r"\begin", r"\end", r"\[", r"\]", r"\(", r"\)", r"\\", r"\left", r"\right", r"\input", r"\include"),
    *(r"\frac", r"\sqrt", r"\sum", r"\prod", r"\int", r"\label", r"\eqref", r"\ref", r"\tag", r"\text"),
    *(r"\section", r"\subsection", r"\chapter", r"\item", r"\intertext"),
}


class EndlessMacro(Exception):
    """The message names the macro."""


@dataclass(frozen=True)
class Macro:
    """`default` makes the first argument optional. `delimiters` are those of `\\def`, by argument."""

    body: tuple[str, ...]
    count: int = 0
    default: tuple[str, ...] | None = None
    delimiters: tuple[tuple[str, ...], ...] = ()
    starred: bool = False
    endless: bool = False


def _macro(body: str, count: int = 0, starred: bool = False) -> Macro:
    return Macro(_texts(tokenize(body)), count, starred=starred)


def _texts(tokens: list[Token]) -> tuple[str, ...]:
    return tuple(token.text for token in tokens)


def usual_macros() -> dict[str, Macro]:
    """What common packages define. A document's own definitions replace these."""
    return {
        **{rf"\{name}": _macro(rf"\mathbb{{{name}}}") for name in "ENRZ"},
        **{rf"\{name}": _macro(rf"\operatorname{{{name}}}") for name in ("Var", "Cov")},
        **{rf"\{name}": _macro("#1", 1) for name in ("ensuremath", "num", "lefteqn")},
        r"\abs": _macro(r"\left|#1\right|", 1, starred=True),
        r"\dd": _macro(r"\,\mathrm{d}"),
        r"\xspace": _macro(""),
    }


class Stream:
    """The tokens of one file. Definitions are taken in, and macros expanded, as they are met."""

    def __init__(self, tokens: list[Token], macros: dict[str, Macro]) -> None:
        self.macros = macros
        self.line = 1
        self._stack = tokens[::-1]
        self._unexpanded = len(tokens)
        self._outermost, self._size, self._total = "", 0, 0

    def take(self) -> Token | None:
        """The next token that is neither a macro nor part of a definition."""
        while self._stack:
            from_source = len(self._stack) <= self._unexpanded
            token = self.take_raw()
            if token.text[0] != "\\":
                return token
            if token.text in _DEFINERS:
                _DEFINERS[token.text](self, token.text)
            elif token.text in self.macros:
                if from_source:
                    self._outermost, self._size = token.text, 0
                self._expand(token)
            elif token.text not in (r"\begin", r"\end") or not self._expand_environment(token):
                return token
        return None

    def take_raw(self) -> Token:
        token = self._stack.pop() if self._stack else Token(PARAGRAPH, self.line)
        self.line = token.line
        self._unexpanded = min(self._unexpanded, len(self._stack))
        return token

    def put_back(self, tokens: list[Token]) -> None:
        self._stack += reversed(tokens)

    def ahead(self, count: int) -> list[Token]:
        return self._stack[: -count - 1 : -1]

    def next_is(self, text: str) -> bool:
        """Takes the next token that is no space, if it is this one."""
        following = [token.text for token in self.ahead(2)]
        for skipped in ([text], [" ", text]):
            if following[: len(skipped)] == skipped:
                for _ in skipped:
                    self.take_raw()
                return True
        return False

    def argument(self) -> list[Token]:
        """A group without its braces, or a single character or command."""
        if self.next_is("{"):
            return self.until("}")
        self.next_is(" ")
        if not self._stack or self._stack[-1].text in ("}", "$", "$$", PARAGRAPH):
            return []
        text, line = self.take_raw()
        if text.isalnum() and len(text) > 1:
            self.put_back([Token(text[1:], line)])
            text = text[0]
        return [Token(text, line)]

    def optional(self) -> list[Token] | None:
        return self.until("]") if self.next_is("[") else None

    def until(self, closer: str) -> list[Token]:
        """The tokens before `closer`, outside braces. If it never comes, nothing is taken."""
        depth = 0
        for count, token in enumerate(reversed(self._stack)):
            if token.text == closer and depth == 0:
                return [self.take_raw() for _ in range(count + 1)][:-1]
            depth += (token.text == "{") - (token.text == "}")
            if depth < 0 or count > MAX_EXPANSION:
                break
        self._spend(min(len(self._stack), MAX_EXPANSION))
        return []

    def _expand(self, use: Token) -> None:
        macro = self.macros[use.text]
        arguments = self._arguments(macro, use.line)
        result: list[Token] = []
        body = iter(macro.body)
        for text in body:
            text = text + next(body, "") if text == "#" else text
            if text[0] == "#" and text[1:2].isdigit() and 0 < int(text[1]) <= len(arguments):
                result += arguments[int(text[1]) - 1]
                text = text[2:]
            if text:
                result.append(Token("#" if text == "##" else text, use.line))
            if len(result) > MAX_EXPANSION:
                break
        self._size += len(result) + 1
        self._spend(len(result) + 1)
        if macro.endless or self._size > MAX_EXPANSION:
            del self._stack[self._unexpanded :]
            self.macros[self._outermost or use.text] = Macro((), endless=True)
            raise EndlessMacro(f"the macro {self._outermost or use.text} expands without end")
        self.put_back(result)

    def _spend(self, tokens: int) -> None:
        self._total += tokens
        if self._total > MAX_EXPANSIONS:
            raise InputError(
                f"its macros expand to more than {MAX_EXPANSIONS:,} tokens, the most that is read"
            )

    def _arguments(self, macro: Macro, line: int) -> list[list[Token]]:
        if macro.starred and not self.next_is("*"):
            self.optional()
        arguments = []
        if macro.default is not None:
            given = self.optional()
            arguments.append([Token(text, line) for text in macro.default] if given is None else given)
        opening, *closers = macro.delimiters or [(), *[()] * (macro.count - len(arguments))]
        for text in opening:
            self.next_is(text)
        for closer in closers:
            arguments.append(self.until(closer[0]) if closer else self.argument())
            for text in closer[1:]:
                self.next_is(text)
        return arguments

    def _expand_environment(self, token: Token) -> bool:
        name = spelled(self.ahead(3))
        if token.text + name not in self.macros:
            return False
        self.argument()
        if len(self._stack) <= self._unexpanded:
            self._outermost, self._size = token.text + name, 0
        self._expand(Token(token.text + name, token.line))
        return True

    def define(self, name: str, macro: Macro) -> None:
        # What uses TeX's inner commands cannot be followed, and is better left unknown.
        inner = any(text == "@" or text.startswith(r"\if") for text in macro.body)
        if name.startswith("\\") and name not in _KEPT and not inner:
            self.macros[name] = macro


def _signature(stream: Stream) -> tuple[int, tuple[str, ...] | None]:
    count, default = spelled(stream.optional() or []), stream.optional()
    return int(count) if count in set("123456789") else 0, None if default is None else _texts(default)


def _name(stream: Stream) -> str:
    stream.next_is("*")
    return spelled(stream.argument())


def _newcommand(stream: Stream, command: str) -> None:
    name, (count, default) = _name(stream), _signature(stream)
    macro = Macro(_texts(stream.argument()), count, default)
    if command != r"\providecommand" or stream.macros.get(name) == usual_macros().get(name):
        stream.define(name, macro)


def _newenvironment(stream: Stream, _: str) -> None:
    name, (count, default) = _name(stream), _signature(stream)
    opening, closing = _texts(stream.argument()), _texts(stream.argument())
    if {"equation", "align", "eqnarray", "gather", r"\[", "$$"} & set(opening) and name not in opening:
        stream.define(rf"\begin{{{name}}}", Macro(opening, count, default))
        stream.define(rf"\end{{{name}}}", Macro(closing))


def _def(stream: Stream, _: str) -> None:
    name = spelled(stream.argument())
    delimiters: list[list[str]] = [[]]
    while not stream.next_is("{"):
        text = stream.take_raw().text
        if text == PARAGRAPH or len(delimiters) > 10:
            return
        if text == "#":
            stream.take_raw()
            delimiters.append([])
        elif text != " ":
            delimiters[-1].append(text)
    body = _texts(stream.until("}"))
    if "@" not in delimiters[0]:
        stream.define(name, Macro(body, len(delimiters) - 1, delimiters=tuple(map(tuple, delimiters))))


def _let(stream: Stream, _: str) -> None:
    name = spelled(stream.argument())
    stream.next_is("=")
    meaning = spelled(stream.argument())
    if meaning in (r"\relax", r"\undefined", ""):
        stream.macros.pop(name, None)
    else:
        # The space keeps the meaning as it is now, if the command is defined anew later.
        stream.define(name, stream.macros.get(meaning) or Macro((meaning + " " * (meaning[0] == "\\"),)))


def _operator(stream: Stream, _: str) -> None:
    name = _name(stream)
    words = _texts(trimmed(stream.argument()))
    styled = words and words[0].startswith((r"\math", r"\text"))
    stream.define(name, Macro(words if styled else (r"\operatorname", "{", *words, "}")))


def _paired(stream: Stream, _: str) -> None:
    name, left, right = _name(stream), spelled(stream.argument()), spelled(stream.argument())
    stream.define(name, _macro(rf"\left{left} #1\right{right} ", 1, starred=True))


def _document_command(stream: Stream, _: str) -> None:
    name, kinds, body = _name(stream), spelled(stream.argument()).replace(" ", ""), stream.argument()
    if set(kinds) <= {"m"}:
        stream.define(name, Macro(_texts(body), len(kinds)))


_DEFINERS: dict[str, Callable[[Stream, str], None]] = {
    **dict.fromkeys([r"\newcommand", r"\renewcommand", r"\providecommand"], _newcommand),
    **dict.fromkeys([r"\def", r"\gdef", r"\edef", r"\xdef"], _def),
    **dict.fromkeys([r"\newenvironment", r"\renewenvironment"], _newenvironment),
    **dict.fromkeys([r"\NewDocumentCommand", r"\RenewDocumentCommand"], _document_command),
    r"\DeclareRobustCommand": _newcommand,
    r"\DeclareMathOperator": _operator,
    r"\DeclarePairedDelimiter": _paired,
    r"\let": _let,
}
