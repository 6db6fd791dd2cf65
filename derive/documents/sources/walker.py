"""Walks through one file, and tells displays, inline mathematics and words apart."""

import re
from collections.abc import Callable, Iterator

from derive.documents.sources.macros import EndlessMacro, Stream
from derive.documents.sources.passages import Comment, Display, Heading, Passage, Place, Problem, Prose
from derive.documents.sources.tokens import COMMENT, PARAGRAPH, Token, spelled, tokenize

DISPLAYS = {
    *("equation", "align", "alignat", "flalign", "gather", "multline", "eqnarray", "displaymath"),
    *("dmath", "IEEEeqnarray", "empheq"),
}
# MathJax shows these with no dollars round them.
_BARE_IN_MARKDOWN = {"aligned", "split", "gathered", "array"}
_INPUTS = {r"\input", r"\include", r"\subfile", r"\import", r"\subimport"}
_PACKAGES = {r"\usepackage", r"\RequirePackage", r"\documentclass", r"\LoadClass"}
_HEADINGS = {r"\chapter", r"\section", r"\subsection"}
_LONGEST_INLINE = 600
_SENTENCE = re.compile(r"(?<![\\{\w])[A-Za-z]{2,},? [A-Za-z]+,? [A-Za-z]{2,}|^\W*[A-Z]?[a-z]{3,}\b|\\section")

Include = Callable[[str, str, Place], Iterator[Passage]]
"""Gives the passages of another file, from its name and its usual suffix."""


class Walker:
    def __init__(self, stream: Stream, files: tuple[str, ...], latex: bool, include: Include) -> None:
        self._stream, self._files, self._latex, self._include = stream, files, latex, include
        self._words: list[str] = []
        self._formulas: list[list[Token]] = []

    def passages(self) -> Iterator[Passage]:
        while True:
            try:
                token = self._stream.take()
                if token is None or (self._latex and token.text == r"\endinput"):
                    break
                if token.text[0] not in "\\$%":
                    self._words.append(token.text)
                elif self._latex and token.text == r"\end" and spelled(self._stream.ahead(3)) == "{document}":
                    break
                elif found := list(self._at(token)):
                    yield from self._prose()
                    yield from found
            except EndlessMacro as error:
                yield Problem(Place(self._files, self._stream.line), str(error))
        yield from self._prose()

    def _prose(self) -> Iterator[Prose]:
        words, formulas, self._words, self._formulas = "".join(self._words), self._formulas, [], []
        if words.strip():
            yield Prose(words, formulas)

    def _at(self, token: Token) -> Iterator[Passage]:
        text, stream, place = token.text, self._stream, Place(self._files, token.line)
        if text.startswith(COMMENT):
            yield Comment(place, text.removeprefix(COMMENT))
        elif text in ("$$", r"\["):
            yield from self._display(place, "$$" if text == "$$" else r"\]")
        elif text in ("$", r"\("):
            self._inline("$" if text == "$" else r"\)")
        elif text == r"\begin":
            name = spelled(stream.argument())
            if name.rstrip("*") in DISPLAYS or (not self._latex and name in _BARE_IN_MARKDOWN):
                yield from self._display(place, rf"\end{{{name}}}", name)
        elif text in _HEADINGS:
            yield Heading()
        elif text == r"\iffalse" and self._latex:
            self._pass_over_conditional()
        elif text in _INPUTS:
            yield from self._include(self._file_name(text), ".tex", place)
        elif text in _PACKAGES:
            stream.optional()
            for name in spelled(stream.argument()).split(","):
                yield from self._include(name.strip(), ".cls" if "class" in text.lower() else ".sty", place)

    def _file_name(self, command: str) -> str:
        stream = self._stream
        if command.endswith("import"):
            return f"{spelled(stream.argument())}/{spelled(stream.argument())}"
        closers = ("}", PARAGRAPH) if stream.next_is("{") else (" ", PARAGRAPH)
        stream.next_is(" ")
        name = []
        while (token := stream.take()) is not None and token.text not in closers:
            name.append(token)
        return spelled(name).strip('"')

    def _pass_over_conditional(self) -> None:
        depth = 1
        while depth and self._stream.ahead(1):
            text = self._stream.take_raw().text
            depth += text.startswith(r"\if") and text not in (r"\iff", r"\ifthenelse")
            depth -= text == r"\fi" or (text == r"\else" and depth == 1)

    def _inline(self, closer: str) -> None:
        if not self._is_closed(closer):
            return
        tokens: list[Token] = []
        depth = 0
        while (token := self._stream.take()) is not None and token.text != PARAGRAPH:
            if token.text in (closer, "$$") and depth <= 0:
                self._stream.put_back([Token("$", token.line)] if token.text == "$$" else [])
                break
            depth += (token.text == "{") - (token.text == "}")
            tokens.append(token)
        self._words.append("$")
        self._formulas.append(tokens)

    def _is_closed(self, closer: str) -> bool:
        """Whether this starts a formula, and is not a price."""
        following = [token.text for token in self._stream.ahead(_LONGEST_INLINE)]
        stops = (closer, "$$", PARAGRAPH, r"\[")
        end = next((index for index, text in enumerate(following) if text in stops), None)
        if end is None or following[:end].count("{") > following[:end].count("}") + 1:
            return False
        if self._latex:
            return following[end] in (closer, "$$")
        priced = following[0].isdigit() and "".join(following[end + 1 : end + 2]).isdigit()
        return following[end] == closer and not priced

    def _display(self, place: Place, closer: str, environment: str | None = None) -> Iterator[Passage]:
        tokens = tokenize(rf"\begin{{{environment}}}", line=place.line) if environment else []
        fault = None
        while True:
            try:
                token = self._stream.take()
            except EndlessMacro as error:
                fault = str(error)
                yield Problem(Place(self._files, self._stream.line), fault)
                continue
            if token is None or self._is_past_the_end(token, closer):
                self._stream.put_back([token] if token else [])
                fault = f"this display is never closed by {closer}"
                break
            if token.text == closer or (token.text == r"\end" and self._takes_end(closer)):
                break
            if token.text.startswith(COMMENT):
                yield Comment(Place(self._files, token.line), token.text.removeprefix(COMMENT))
            elif token.text == "%" and not (tokens and tokens[-1].text.isdigit()):
                self._pass_over_line(token.line, closer)
            else:
                tokens.append(Token(token.text.strip() or " ", token.line))
        yield Display(place, tokens, fault)

    def _takes_end(self, closer: str) -> bool:
        name = self._stream.argument()
        if rf"\end{{{spelled(name)}}}" == closer:
            return True
        self._stream.put_back([Token("{", self._stream.line), *name, Token("}", self._stream.line)])
        return False

    def _is_past_the_end(self, token: Token, closer: str) -> bool:
        if token.text == r"\[" or (token.text == "$$" and closer != "$$"):
            return True
        if token.text != PARAGRAPH:
            return False
        # MathJax bears a blank line in a display, so there it takes words to show that one has ended.
        following = "".join(token.text for token in self._stream.ahead(40)).split(PARAGRAPH)[0]
        before, dollars, after = following.partition("$$")
        opens = dollars and not before and (after.strip().startswith("\\") or "$$" in after)
        return self._latex or bool(opens or _SENTENCE.search(re.sub(r"\{[^{}]*\}?", "", before)))

    def _pass_over_line(self, line: int, closer: str) -> None:
        while (
            (following := self._stream.ahead(1)) and following[0].line == line and following[0].text != closer
        ):
            self._stream.take_raw()
