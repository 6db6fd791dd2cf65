"""Runs the Lark grammar over the tokens."""

from dataclasses import replace
from functools import cache
from importlib import resources
from typing import Any

from derive.reading.errors import ReadError
from derive.reading.syntax.brackets import arrange
from derive.reading.syntax.layout import Clause, Listing, Piece, Script, Side, listing_of, lone
from derive.reading.syntax.scanner import Token, scan

MAX_SCRIPTS = 8


def parse(text: str) -> Listing:
    import lark

    tokens = arrange(scan(text))
    if not tokens:
        raise ReadError("there is nothing to read")
    parser = _grammar().parse_interactive()
    previous = tokens[0]
    for token in tokens:
        try:
            parser.feed_token(lark.Token(token.kind, token))
        except lark.UnexpectedToken:
            raise ReadError(_unexpected(previous, token), token.position) from None
        previous = token
    try:
        return parser.feed_eof()
    except lark.UnexpectedToken:
        raise ReadError(f"something is missing after {previous.text}", previous.position) from None


def _unexpected(previous: Token, token: Token) -> str:
    if token.kind == "OPEN" and previous.kind in ("SCRIPT", "ROOT", "STACK"):
        return f"{previous.text} takes its argument in braces, as in {previous.text}{{…}}"
    if token is previous:
        return f"a formula cannot start with {token.text}"
    return f"{token.text} cannot follow {previous.text}"


@cache
def _grammar() -> Any:
    import lark

    class Fed(lark.lexer.Lexer):
        """Stands in for a lexer, since the tokens are fed one by one."""

        def __init__(self, *_: Any) -> None:
            pass

        def lex(self, *_: Any) -> Any:
            return iter(())

    grammar = resources.files(__package__).joinpath("grammar.lark").read_text(encoding="utf-8")
    return lark.Lark(grammar, start="listing", parser="lalr", lexer=Fed, transformer=_Layout())


def _piece(terminal: Any, *parts: Listing, close: str = "") -> Piece:
    token: Token = terminal.value
    return Piece(token.kind, token.text, token.position, token.spaced, parts, close)


def _content(argument: Piece) -> Listing:
    return argument.parts[0] if argument.kind == "GROUP" else listing_of(argument)


class _Layout:
    """One method for each rule of the grammar, which is handed the rule's children."""

    def listing(self, children: list[Any]) -> Listing:
        pairs = zip(children[1::2], children[2::2], strict=True)
        return (children[0], *(replace(clause, lead=lead.value.text) for lead, clause in pairs))

    def clause(self, children: list[Any]) -> Clause:
        return Clause(tuple(children[::2]), tuple(relation.value.text for relation in children[1::2]))

    def side(self, children: list[Piece]) -> Side:
        return tuple(children)

    def piece(self, children: list[Any]) -> Piece:
        primary, *scripts = children
        marks = [script.mark for script in scripts]
        if len(scripts) > MAX_SCRIPTS:
            raise ReadError(f"there are more than {MAX_SCRIPTS} scripts in a row", scripts[-1].position)
        for mark in "^_":
            if marks.count(mark) > 1 and "!" not in marks:
                raise ReadError(
                    f"a second {mark} needs braces to say what it belongs to", scripts[-1].position
                )
        return replace(primary, scripts=tuple(scripts)) if scripts else primary

    def script(self, children: list[Any]) -> Script:
        mark, body = children[0].value, _content(children[1])
        if mark.text == "^" and [piece.text for piece in body[0].sides[0]] == [r"\prime"]:
            return Script("'", mark.position)
        return Script(mark.text, mark.position, body)

    def mark(self, children: list[Any]) -> Script:
        return Script(children[0].value.text, children[0].value.position)

    def atom(self, children: list[Any]) -> Piece:
        return _piece(children[0])

    def fence(self, children: list[Any]) -> Piece:
        return _piece(children[0], children[1], close=children[2].value.text)

    def group(self, children: list[Listing]) -> Piece:
        first = children[0][0].sides[0][0]
        if first.kind == "OPEN" and not first.scripts and lone(children[0]) is not None:
            return first  # as in \Gamma{(x)}
        return Piece("GROUP", "", first.position, first.spaced, (children[0],))

    def over(self, children: list[Any]) -> Piece:
        top, sign, bottom = children
        command = r"\frac" if sign.value.text == r"\over" else r"\binom"
        return Piece("STACK", command, top[0].position, parts=(listing_of(*top), listing_of(*bottom)))

    def command(self, children: list[Any]) -> Piece:
        return _piece(children[0], *map(_content, children[1:]))

    def root(self, children: list[Any]) -> Piece:
        return _piece(children[0], _content(children[3]), children[1])

    def cases(self, children: list[Any]) -> Piece:
        return _piece(children[0], *(part for case in children[1:] for part in case))

    def case(self, children: list[Listing]) -> list[Listing]:
        return children
