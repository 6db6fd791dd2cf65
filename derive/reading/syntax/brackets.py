"""The pass between scanner and grammar: it pairs brackets and bars, and drops mere layout."""

import itertools
from dataclasses import replace
from functools import cache

from derive.reading.errors import ReadError
from derive.reading.syntax.scanner import Token
from derive.writing.symbols import COMMANDS, WORDS

MAX_DEPTH = 40
MAX_BARS = 100

_CLOSERS = {"OPEN": "CLOSE", "_DEGREE": "CLOSE", "_LBRACE": "_RBRACE", "BEGIN": "_END"}
_PARTNERS = {"(": ")]", "[": "])", r"\{": r"\}", "|": "|", ".": "|"}
_PARTNERS |= {r"\lfloor": r"\rfloor", r"\lceil": r"\rceil", r"\langle": r"\rangle"}
_ENDS_OPERAND = {
    "NUMBER",
    "LETTER",
    "SYMBOL",
    "CLOSE",
    "_RBRACE",
    "MARK",
    "_END",
    "PROPERTY",
    "BAR",
    "RIGHT_BAR",
}
_NO_OPERAND = {"CLOSE", "_RBRACE", "RELATION", "SEPARATOR", "SCRIPT", "MARK", "_END", "_COLUMN", "_ROW", ""}
_NOTHING = Token("", "", 0)


def arrange(tokens: list[Token]) -> list[Token]:
    tokens = _without_layout(_without_sizing(tokens))
    _pair(tokens)
    return tokens


def _without_sizing(tokens: list[Token]) -> list[Token]:
    """Drop `\\left` and `\\right`. They tell which way a bar faces, and `\\left.` opens an evaluation."""
    kept: list[Token] = []
    lefts: list[Token] = []
    stream = iter(tokens)
    for token in stream:
        if token.kind not in ("LEFT", "RIGHT"):
            kept.append(token)
            continue
        fence = replace(next(stream, _NOTHING), spaced=token.spaced)
        if fence.kind not in ("OPEN", "CLOSE", "BAR", "STOP"):
            raise ReadError(f"{token.text} needs a bracket after it", token.position)
        if token.kind == "LEFT":
            lefts.append(fence)
            fence.kind = {"BAR": "OPEN", "STOP": "UNSEEN"}.get(fence.kind, fence.kind)
        else:
            _close(lefts.pop() if lefts else replace(_NOTHING), fence, kept[-1] if kept else _NOTHING)
        kept.append(fence)
    return [token for token in kept if token.kind != "UNSEEN"]


def _close(left: Token, right: Token, last: Token) -> None:
    if right.kind == "STOP":
        right.kind = "UNSEEN"
        if left.text == r"\{" and last.kind == "_END":
            left.kind = "UNSEEN"
        elif left.text == "|":
            left.kind = "BAR"
    elif right.text == "|" and left.text in ("|", "."):
        left.kind, right.kind = "OPEN", "CLOSE"


def _without_layout(tokens: list[Token]) -> list[Token]:
    """Drop closing punctuation, alignment, breaks within a line, and all but one of adjacent separators."""
    kept: list[Token] = []
    cases, broken = 0, False
    signs = [token for token in tokens if token.kind != "STOP"]
    following = {id(token): after for token, after in itertools.pairwise(signs)}
    for index, token in enumerate(tokens):
        before, after = kept[-1] if kept else _NOTHING, following.get(id(token), _NOTHING)
        cases += (token.kind == "BEGIN") - (token.kind == "_END")
        if token.kind == "STOP":
            after = tokens[index + 1] if index + 1 < len(tokens) else _NOTHING
            if after.kind not in ("", "_ROW", "_END", "SEPARATOR"):
                raise ReadError("a full stop can only end a formula", token.position)
        elif token.kind in ("_ROW", "_COLUMN") and not cases:
            broken = broken or token.kind == "_ROW"
        elif token.text == r"\quad" and (broken or _is_gap(before, after)):
            after.spaced = True
        elif token.kind == "SEPARATOR" and before.kind in ("SEPARATOR", "_COLUMN", "_ROW", "BEGIN", ""):
            if before.text in (",", r"\quad") and token.text != r"\quad":
                kept[-1] = token
        else:
            if token.kind in ("_ROW", "_COLUMN", "_END") and before.kind == "SEPARATOR":
                kept.pop()
            if token.kind == "_END" and kept and kept[-1].kind == "_ROW":
                kept.pop()
            if broken and before.kind in _ENDS_OPERAND and token.kind not in ("INFIX", *_NO_OPERAND):
                raise ReadError("a new line starts here; give one claim or chain at a time", token.position)
            if token.kind != "_COLUMN" or before.kind != "_COLUMN":
                kept.append(token)
            broken = False
    return kept[:-1] if kept and kept[-1].kind == "SEPARATOR" else kept


def _is_gap(before: Token, after: Token) -> bool:
    joins = after.kind == "RELATION" or (after.kind == "INFIX" and after.text != "-")
    return joins or before.kind in ("RELATION", "INFIX")


def _pair(tokens: list[Token]) -> None:
    """Check that brackets match, and settle the bars inside each pair."""
    opened: list[Token] = []
    bars: list[list[int]] = [[]]
    for index, token in enumerate(tokens):
        if token.kind == "RIGHT_BAR":
            token.kind = "CLOSE" if opened and opened[-1].text == "|" else "BAR"
        if token.kind in _CLOSERS:
            opened.append(token)
            bars.append([])
            if len(opened) > MAX_DEPTH:
                raise ReadError(f"brackets are nested more than {MAX_DEPTH} deep", token.position)
        elif token.kind in _CLOSERS.values():
            _check_partner(opened.pop() if opened else None, token)
            _settle(tokens, bars.pop())
        elif token.kind == "BAR":
            bars[-1].append(index)
    if opened:
        raise ReadError(f"this {opened[-1].text} is never closed", opened[-1].position)
    _settle(tokens, bars[0])


def _ends(tokens: list[Token], index: int) -> bool:
    """Whether an operand ends just before `index`."""
    before = tokens[index - 1] if index else _NOTHING
    if before.kind == "WORD":
        return before.text not in (*WORDS, *COMMANDS)
    return before.kind in _ENDS_OPERAND or (index > 1 and tokens[index - 2].kind == "SCRIPT")


def _check_partner(opener: Token | None, closer: Token) -> None:
    if opener is None:
        raise ReadError(f"this {closer.text} closes nothing", closer.position)
    if _CLOSERS[opener.kind] != closer.kind or (
        closer.kind == "CLOSE" and closer.text not in _PARTNERS[opener.text]
    ):
        raise ReadError(f"this {closer.text} does not match the {opener.text} before it", closer.position)


def _is_divergence(tokens: list[Token], bars: list[int]) -> bool:
    """Whether the only bars are the pair in KL[P || Q]."""
    return len(bars) == 2 and bars[1] == bars[0] + 1 and _ends(tokens, bars[0])


def _settle(tokens: list[Token], bars: list[int]) -> None:
    """Make each bar open, close, evaluate or mean "given". A bar closes as early as the others allow."""
    if len(bars) > MAX_BARS:
        raise ReadError(f"there are more than {MAX_BARS} bars in a row", tokens[bars[MAX_BARS]].position)

    @cache
    def roles(number: int, depth: int, just_opened: bool, given: bool) -> tuple[str, ...] | None:
        if number == len(bars):
            return None if depth else ()
        index = bars[number]
        after = tokens[index + 1] if index + 1 < len(tokens) else _NOTHING
        ends = _ends(tokens, index) and not (just_opened and bars[number - 1] == index - 1)
        signed = after.text == "-" and not (ends and (depth or tokens[index - 1].kind == "BAR"))
        starts = signed or after.kind not in ("INFIX", *_NO_OPERAND)
        options = [("CLOSE", -1)] if depth and ends else []
        options += [("EVALUATION", 0)] if after.kind == "SCRIPT" and index else []
        options += [("OPEN", 1)] if starts and depth < MAX_DEPTH else []
        options += (
            [("SEPARATOR", 0)] if given and ends and after.kind not in _NO_OPERAND and not depth else []
        )
        for role, change in options:
            if (rest := roles(number + 1, depth + change, role == "OPEN", given)) is not None:
                return (role, *rest)
        return None

    if _is_divergence(tokens, bars):
        tokens[bars[0]].kind = tokens[bars[1]].kind = "INFIX"
        return
    found = (roles(0, 0, False, False) or roles(0, 0, False, True)) if bars else ()
    if found is None:
        raise ReadError("this | has no partner", tokens[bars[0]].position)
    for index, role in zip(bars, found, strict=True):
        tokens[index].kind = role
        tokens[index].text = r"\mid" if role == "SEPARATOR" else "|"
