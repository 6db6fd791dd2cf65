"""Displayed equations and chains that keep within the margins."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from derive.writing.lines import ENTER, LEAVE, TERM, flat, lines, width
from derive.writing.prose import sentence

INDENT = 3.5
_PIECE = re.compile(r"\\(?:begin|end)\{\w+\*?\}|\\text\{[^{}$]*\}|\\[A-Za-z]+|\\.|.", re.DOTALL)
_BREAKS = {
    "=",
    "<",
    ">",
    "+",
    "-",
    r"\le",
    r"\ge",
    r"\leq",
    r"\geq",
    r"\sim",
    r"\approx",
    r"\quad",
    r"\qquad",
}


@dataclass(frozen=True)
class Link:
    """A relation, the side after it, and why it holds."""

    relation: str
    side: str
    reason: str = ""


def display(start: str, links: Sequence[Link], room: float) -> str:
    """A chain on one line if it is a single short link, and otherwise aligned at its relations."""
    whole = start + "".join(f" {link.relation} {link.side}" for link in links)
    if width(whole) <= room and len(links) <= 1 and not any(link.reason for link in links):
        return f"\\[\n{flat(whole)}\n\\]"
    widest = max((width(link.side) for link in links), default=0)
    beside = bool(links) and (width(start) + widest + INDENT <= room or width(start) <= 0.16 * room)
    left = width(start) if beside else 1
    rows = [] if beside else _indented(start, room - 1, "&")
    reasons_fit = all(left + widest + 0.47 * len(link.reason) + 2 * INDENT <= room for link in links)
    for link in links:
        lead = f"{flat(start)} &" if beside and not rows else "&" if beside else r"&\quad "
        rows += _indented(link.side, room - left - 1.5, f"{lead}{link.relation} ")
        if link.reason and reasons_fit:
            rows[-1] += rf" && \text{{({sentence(link.reason)})}}"
        elif link.reason:
            box = (
                rf"\parbox[t]{{{room - left - INDENT:.0f}em}}{{\raggedright\small ({sentence(link.reason)})}}"
            )
            rows[-1] += " \\\\*\n" + rf"&\qquad {box}"
    return "\\begin{align*}\n" + " \\\\\n".join(rows) + "\n\\end{align*}"


def _shrunk(line: str, room: float) -> str:
    """A line that cannot be broken is set in smaller type."""
    excess = width(line) / room
    size = r"\footnotesize" if excess < 1.15 else r"\scriptsize"
    return line if excess <= 1 else rf"\mbox{{{size}$\displaystyle {line}$}}"


def _indented(latex: str, room: float, lead: str) -> list[str]:
    found = [_shrunk(line, room) for line in lines(latex, room)]
    return [lead + found[0], *(rf"&\qquad {{}}{line}" for line in found[1:])]


def breakable(latex: str) -> str:
    """An author's own LaTeX, with a mark before each outermost relation, sign and word."""
    depth, text = 0, ""
    for piece in _PIECE.findall(latex):
        depth += piece in ("{", r"\left") or piece.startswith(r"\begin")
        depth -= piece in ("}", r"\right") or piece.startswith(r"\end")
        free = depth == 0 and not text.endswith(("^", "_"))
        if free and piece.startswith(r"\text{") and width(piece) > 12:
            text += "".join(
                rf"{TERM}\text{{{words}}}" for words in re.findall(r".{1,24}(?: |$)|\S+ ?", piece[6:-1])
            )
        elif (
            free
            and (piece in _BREAKS or piece.startswith(r"\text{"))
            and not flat(text).rstrip().endswith(("(", "="))
        ):
            text += TERM + piece
        elif free and piece in ("(", "[", ")", "]"):
            # Marked as a level deeper, so that a line breaks inside brackets only if it must.
            text += piece + 2 * ENTER if piece in "([" else 2 * LEAVE + piece
        else:
            text += piece
    return text.removeprefix(TERM)
