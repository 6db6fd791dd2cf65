"""Markdown, R Markdown and Quarto as TeX tokens: code and comments blanked, headings marked."""

import re
from functools import cache
from typing import TYPE_CHECKING

from derive.documents.sources.tokens import Token, tokenize

if TYPE_CHECKING:
    from markdown_it import MarkdownIt

COMPUTED = r"\computedbycode"
"""Stands where R or Python code supplies a value."""

_FRONT_MATTER = re.compile(r"\A\s*---[ \t]*\n(?=[\w-]+:).*?\n(?:---|\.\.\.)[ \t]*$", re.DOTALL | re.MULTILINE)
_DEFINITION = re.compile(r"\\(?:(?:re)?newcommand|def|DeclareMathOperator)\b.*\}")
_UNREAD = re.compile(
    r"<!--(?!\s*derive\s*:)(?s:.*?)(?:-->|\Z)"
    r"|<(?P<tag>pre|code|script|style)\b[^<>\n]*>(?s:.*?)(?:</(?P=tag)>|\Z)"
    r"|(?<![`\\])(?P<ticks>`{1,3})(?!`)(?P<code>(?:[^\n]|\n(?![ \t]*(?:\n|\$\$))){1,1000}?)"
    r"(?<!`)(?P=ticks)(?!`)"
    r"|\]\((?:https?:|/|#)[^()\s]*\)"
)
_OPENS = re.compile(r"\\begin\s*\{|(?<!\\)\\\[")
_CLOSES = re.compile(r"\\end\s*\{|(?<!\\)\\\]")
_ENTITIES = {"&lt;": "<", "&gt;": ">", "&amp;": "&", "&nbsp;": " "}


def markdown_tokens(text: str, *, indented_code: bool = True) -> list[Token]:
    text = _FRONT_MATTER.sub(lambda found: _only_definitions(found[0]), text)
    text = _UNREAD.sub(_blanked, "\n".join(_without_blocks(text, indented_code)))
    for entity, character in _ENTITIES.items():
        text = text.replace(entity, character)
    return tokenize(text, latex=False)


def _only_definitions(header: str) -> str:
    return "\n".join("".join(_DEFINITION.findall(line)) for line in header.split("\n"))


def _blanked(found: re.Match[str]) -> str:
    computed = re.match(r"(r|\{r\}|\{python\}|\{julia\})\s", found["code"] or "")
    return (f"{COMPUTED} " if computed else " ") + "\n" * found[0].count("\n")


def _without_blocks(text: str, indented_code: bool) -> list[str]:
    lines = text.split("\n")
    # Markdown knows nothing of displays, and takes an indented part of one for code.
    counted = dollars = environments = 0
    for block in _parser().parse(text):
        if block.map is None:
            continue
        start, end = block.map
        for line in lines[counted:start]:
            dollars += line.count("$$")
            environments = max(environments + len(_OPENS.findall(line)) - len(_CLOSES.findall(line)), 0)
        counted = max(counted, start)
        in_display = dollars % 2 or environments
        if block.type == "fence" and block.info.strip() in ("math", "{math}"):
            lines[start], lines[end - 1] = r"\[", r"\]"
        elif block.type == "fence" and block.info.strip() in ("{=latex}", "{=tex}"):
            lines[start] = lines[end - 1] = ""
        elif block.type == "fence" or (block.type == "code_block" and indented_code and not in_display):
            lines[start:end] = [""] * (end - start)
        elif block.type == "blockquote_open" and not in_display:
            lines[start:end] = [re.sub(r"^\s*(> ?)+", "", line) for line in lines[start:end]]
        elif block.type == "heading_open" and block.tag in ("h1", "h2", "h3"):
            lines[start] = rf"\section {lines[start]}"
    return lines


@cache
def _parser() -> "MarkdownIt":
    from markdown_it import MarkdownIt

    # A row of a display that holds only = would make a heading, and a <div> would hide the fences in it.
    return MarkdownIt("commonmark").disable(["inline", "text_join", "html_block", "lheading", "reference"])
