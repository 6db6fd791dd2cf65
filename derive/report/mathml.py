"""LaTeX as MathML, which browsers typeset with no script, font or network."""

import functools
import html
import itertools
import re
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert_to_element
from markupsafe import Markup, escape

# The converter passes a user's text and links through as they are, so we write the markup ourselves.
_TAGS = re.compile(
    "m(i|n|o|text|row|frac|sqrt|root|su[bp]|subsup|under|over|underover|table|t[rd]|space|style|phantom)"
)
_ATTRIBUTES = re.compile(
    "accent|columnalign|displaystyle|fence|form|linethickness|[lr]space|mathvariant|(max|min)size|"
    "movablelimits|scriptlevel|stretchy|width"
)
_BREAK_BEFORE = frozenset("=<>≤≥≈≠∼~+−")
_BEFORE_A_SIGN = _BREAK_BEFORE | frozenset("([{,")
_SHORT_BRACKET = 14
_INLINE = re.compile(r"(?<!\\)\\\((.*?)(?<!\\)\\\)", re.DOTALL)


@functools.lru_cache(maxsize=4096)
def typeset(latex: str, display: bool = True) -> Markup:
    """What cannot be converted is shown as its source."""
    source = re.sub(r"\\(begin|end)\{(aligned|gathered)\}", r"\\\1{split}", latex)
    try:
        (row,) = convert_to_element(source, display="block" if display else "inline")
    except Exception:  # the converter has a dozen error classes with no common base
        return Markup("<code>{}</code>").format(latex)
    # Browsers do not break a line inside <math>, so each piece that may start a line is one of its own.
    _close_up_signs(row)
    pieces, kept_whole = [Markup()], _in_short_brackets(row)
    for place, element in enumerate(row):
        is_infix = _operator(element) in _BREAK_BEFORE and element.get("form") != "prefix"
        if is_infix and pieces[-1] and place not in kept_whole:
            pieces.append(Markup("<mrow></mrow>"))  # an empty operand keeps the operator's spacing
        pieces[-1] += _written(element)
    return Markup("<wbr>").join(
        Markup('<math displaystyle="{}">{}</math>').format(str(display).lower(), piece) for piece in pieces
    )


def prose(text: str) -> Markup:
    """Text with mathematics between `\\(` and `\\)`."""
    parts = enumerate(_INLINE.split(text))
    return Markup().join(typeset(part, False) if position % 2 else escape(part) for position, part in parts)


def _operator(element: Element) -> str | None:
    return html.unescape(element.text or "") if element.tag == "mo" else None


def _close_up_signs(row: Element) -> None:
    """Browsers space the minus of (−1) as they do that of a − 1."""
    for group in row.iter("mrow"):
        for before, element in itertools.pairwise(group):
            if _operator(element) == "−" and _operator(before) in _BEFORE_A_SIGN:
                element.attrib.update(form="prefix", lspace="0", rspace="0")


def _in_short_brackets(row: Element) -> set[int]:
    opened, inside = [], set[int]()
    for place, element in enumerate(row):
        bracket = _operator(element[0] if element.tag.startswith("msu") and len(element) else element)
        if bracket in ("(", "[", "{"):
            opened.append(place)
        elif bracket in (")", "]", "}") and opened and place - (start := opened.pop()) <= _SHORT_BRACKET:
            inside.update(range(start, place))
    return inside


def _written(element: Element) -> Markup:
    tag = element.tag if _TAGS.fullmatch(element.tag) else "mrow"
    text = html.unescape(element.text or "")
    kept = {name: value for name, value in element.attrib.items() if _ATTRIBUTES.fullmatch(name)}
    if tag == "mo" and text in "()[]{}|" and "fence" not in kept and "minsize" not in kept:
        kept["stretchy"] = "false"  # as in TeX, only \left and \right grow
    if tag == "mi" and "Α" <= text <= "Ω":
        kept["mathvariant"] = "normal"
    if tag == "mi" and len(text) > 1:
        kept["class"] = "name"
    if tag == "mo" and text in ("/", "∞"):
        kept |= {"lspace": "0", "rspace": "0"}
    attributes = Markup().join(Markup(' {}="{}"').format(name, value) for name, value in kept.items())
    children = Markup().join(map(_written, element))
    return Markup("<{0}{1}>{2}{3}</{0}>").format(tag, attributes, text, children)
