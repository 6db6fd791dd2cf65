"""Takes out of a display what is not mathematics, and notes its labels and the remarks on its signs."""

import re
from collections.abc import Sequence

from derive.documents.sorting.signs import CONNECTIVES, RELATIONS
from derive.documents.sources.tokens import Token, argument, group_end, spelled, tokenize, trimmed

# The starts of tokens that are made here.
LABEL, TAG, REMARK, WORDS, BEGIN, END = "%label:", "%tag:", "%remark:", "%words:", r"\begin{", r"\end{"
ROW, GAP = "\\\\", r"\quad"
MAX_NESTING = 60

_DROPPED = {
    *(r"\nonumber", r"\notag", r"\displaystyle", r"\textstyle", r"\scriptstyle", r"\hline", r"\qedhere"),
    *(r"\small", r"\footnotesize", r"\scriptsize", r"\tiny", r"\normalsize", r"\large", r"\Large", r"\qed"),
    *(r"\allowbreak", r"\hfill", r"\limits", r"\nolimits", r"\mathstrut", r"\strut", r"\!"),
    *(r"\mathinner", r"\mathord", r"\mathopen", r"\mathclose", r"\mathllap", r"\mathrlap", r"\nobreak"),
    *(r"\mathrel", r"\mathbin", r"\mathop", r"\boxed", r"\smash", r"\mathclap", r"\cancel", r"\bcancel"),
    *(
        r"\protect",
        r"\relax",
        r"\MoveEqLeft",
        r"\shoveleft",
        r"\shoveright",
        r"\square",
        r"\blacksquare",
        r"\/",
    ),
}
_CURRENCIES = {r"\$", "£", "€", "¥", "₹", r"\pounds", r"\euro"}
_DROPPED_WITH_ARGUMENT = {
    *(r"\phantom", r"\hphantom", r"\vphantom", r"\color", r"\textcolor", r"\vspace", r"\index", r"\footnote"),
    *(r"\cline", r"\noalign", r"\cancelto", r"\mspace", r"\marginpar"),
}
_RENAMED = {
    **{r"\qquad": GAP, r"\cr": ROW, r"\newline": ROW, r"\mathsf": r"\mathrm", r"\pmb": r"\boldsymbol"},
    **{
        r"\forall": WORDS + "for",
        "∀": WORDS + "for",
        r"\colon": ":",
        "’": "'",
        r"\mleft": r"\left",
        r"\mright": r"\right",
    },
}
_TEXTS = {
    r"\text",
    r"\textrm",
    r"\mbox",
    r"\hbox",
    r"\textit",
    r"\textbf",
    r"\textnormal",
    r"\textsf",
    r"\emph",
}
_NAMES = {r"\mathrm", r"\operatorname", r"\mathit", r"\mathsf"}
_OLD_FONTS = {
    r"\rm": r"\mathrm",
    r"\sf": r"\mathrm",
    r"\it": r"\mathit",
    r"\bf": r"\mathbf",
    r"\cal": r"\mathcal",
}
_STACKED = {r"\overset", r"\stackrel", r"\underset"}
_PAIRS = {(":", "="): ":=", ("=", ":"): "=:", ("<", "="): "<=", (">", "="): ">=", (r"\not", "="): r"\ne"}
_PAIRS |= {(r"\not", r"\in"): r"\notin", ("=", ">"): r"\implies"}
_WIDE_SPACES = {"\\ ", "\\", "~", r"\;", r"\enspace"}
_WITH_COLUMNS = {"array", "tabular", "alignat", "alignedat", "IEEEeqnarray", "empheq"}


class TooDeep(Exception):
    """Groups are nested beyond `MAX_NESTING`."""


def cleaned(tokens: Sequence[Token]) -> list[Token]:
    depth = 0
    for token in tokens:
        depth += (token.text == "{") - (token.text == "}")
        if depth > MAX_NESTING:
            raise TooDeep
    return _Cleaner(tokens).run()


class _Cleaner:
    def __init__(self, tokens: Sequence[Token]) -> None:
        self.tokens, self.at = tokens, 0
        self.kept: list[Token] = []

    def run(self) -> list[Token]:
        while self.at < len(self.tokens):
            token = self.tokens[self.at]
            self.at += 1
            self.kept += [Token(new, token.line) if isinstance(new, str) else new for new in self._for(token)]
        return self.kept

    def _peek(self, count: int = 1) -> str:
        return "".join(token.text for token in self.tokens[self.at : self.at + count])

    def _argument(self) -> list[Token]:
        self.at += self._peek() == "*"
        found, self.at = argument(self.tokens, self.at)
        return found

    def _until(self, closer: str) -> list[Token]:
        rest = self.tokens[self.at : self.at + 40]
        taken = list(rest[: next((index + 1 for index, token in enumerate(rest) if token.text == closer), 0)])
        self.at += len(taken)
        return taken

    def _until_spelled(self, text: str) -> None:
        self.at += next((count for count in range(len(text) + 1) if self._peek(count) == text), 0)

    def _for(self, token: Token) -> Sequence[Token | str]:
        text = token.text
        if (text, self._peek()) in _PAIRS:
            self.at += 1
            return [_PAIRS[text, self.tokens[self.at - 1].text]]
        if text == "." and self._peek(2) == "..":
            self.at += 2
            return [r"\dots"]
        if text == "(" and re.match(r"\\?#eq", self._peek(2)):
            return [LABEL + spelled(self._until(")")[1:-1])]
        if text == "{" and self._peek() in _OLD_FONTS:
            self.at -= 1
            font, *content = self._argument()
            return self._styled(_OLD_FONTS[font.text], content)
        if text in _WIDE_SPACES and self._is_wide_gap():
            return [GAP]
        if text in _CURRENCIES or text in _DROPPED:
            return []
        return self._command(text) if text[0] == "\\" or text in _RENAMED else [text]

    def _is_wide_gap(self) -> bool:
        start = self.at
        while self._peek() in (*_WIDE_SPACES, " "):
            self.at += 1
        return any(token.text != " " for token in self.tokens[start : self.at])

    def _command(self, text: str) -> Sequence[Token | str]:
        if text in (r"\label", r"\tag"):
            return [(LABEL if text == r"\label" else TAG) + spelled(self._argument())]
        if text in (r"\intertext", r"\shortintertext", r"\hspace", *_DROPPED_WITH_ARGUMENT):
            self._argument()
            return [ROW] if "intertext" in text else [GAP] if text == r"\hspace" else []
        if text in (r"\rule", r"\setlength", r"\settowidth", r"\displaybreak"):
            self._until("]" if self._peek() == "[" else "")
            for _ in range(0 if text == r"\displaybreak" else 2):
                self._argument()
            return []
        if re.fullmatch(r"\\(?:above|below)display(?:short)?skip|\\arraycolsep|\\jot", text):
            length = re.match(r"=? ?-?[\d.]+ ?(?:pt|ex|em|mm|cm)", self._peek(10))
            self._until_spelled(length[0] if length else "")
            return []
        if text == r"\makebox":
            for _ in range(2):
                self._until("]" if self._peek() == "[" else "")
            return self._styled(r"\mbox", self._argument())
        if text in (r"\begin", r"\end"):
            return [self._environment(text)]
        if text == ROW and re.match(r"\*?\[\s*-?[0-9.]+\s*(pt|ex|em|mm|cm|in|\\)", self._peek(7)):
            self._until("]")
        if text in (r"\underbrace", r"\overbrace"):
            return self._braced()
        if text in _STACKED:
            return self._stacked(text)
        if text in (r"\xrightarrow", r"\xlongequal"):
            return [REMARK + spelled(self._argument()), "=" if "equal" in text else r"\to"]
        if text in _TEXTS or text in _NAMES or text in _OLD_FONTS:
            return self._styled(_OLD_FONTS.get(text, text), self._argument())
        if text in (r"\eqref", r"\ref", r"\cref"):
            return [f"{WORDS}({spelled(self._argument())})"]
        return ["\\ " if text == "\\" else _RENAMED.get(text, text)]

    def _environment(self, command: str) -> str:
        name = spelled(self._argument()).rstrip("*")
        if command == r"\begin" and re.match(r"\[[tbc]\]", self._peek(3)):
            self._until("]")
        if command == r"\begin" and name in _WITH_COLUMNS:
            self._argument()
        return f"{command}{{{name}}}"

    def _braced(self) -> Sequence[Token | str]:
        content = cleaned(self._argument())
        self.at += self._peek() == " "
        if self._peek() in ("^", "_"):
            self.at = group_end(self.tokens, self.at + 1)
        return ["{", *content, "}"]

    def _stacked(self, command: str) -> Sequence[Token | str]:
        remark, base = self._argument(), trimmed(cleaned(self._argument()))
        if len(base) == 1 and base[0].text in RELATIONS:
            return [REMARK + spelled(remark), base[0]]
        if command == r"\underset" and base and base[0].text in (r"\lim", r"\max", r"\min", r"\sum"):
            return [*base, "_", "{", *cleaned(remark), "}"]
        return [command, "{", *remark, "}", "{", *base, "}"]

    def _styled(self, font: str, content: list[Token]) -> Sequence[Token | str]:
        text = "".join(token.text for token in content)
        if font in _TEXTS and re.fullmatch(r" ?\$[^$]*\$ ?", text):
            return cleaned([token for token in content if token.text != "$"])
        words = re.sub(r"\\[ ,;:]|\\q?quad|~|\\$", " ", text)
        if font in _TEXTS and re.fullmatch(r"(?:\\\$)?\d[\d,.]*\d(?:\\%)?| ?\\%", words):
            return cleaned(trimmed(content))
        first = re.match(r"[\s,;.]*([A-Za-z.]*[A-Za-z])?", words)
        is_connective = first is not None and (first[1] or "") in CONNECTIVES
        if font not in _TEXTS and not is_connective:
            font = r"\mathrm" if font == r"\mathsf" else font
            inner = [token for token in cleaned(content) if token.text not in (*_WIDE_SPACES, GAP, r"\,")]
            is_name = re.fullmatch(r"[A-Za-z0-9 -]*", spelled(inner)) or font not in _NAMES
            return [font, "{", *trimmed(inner), "}"] if is_name else inner
        if not words.strip(" ,;."):
            return list(words.strip()[:1]) or ["\\ "]
        if is_connective and "$" in words:
            parts = enumerate(text.split("$"))
            line = content[0].line
            pieces = [
                cleaned(tokenize(part, line=line))
                if number % 2
                else [WORDS + part] * bool(part.strip(" ,;."))
                for number, part in parts
            ]
            return [token for piece in pieces for token in piece]
        return [WORDS + words]


def formula(tokens: Sequence[Token]) -> str:
    """Cleaned tokens as LaTeX for the reader. A phrase that names a quantity becomes one word."""
    shown = []
    for text, line in tokens:
        if text.startswith(WORDS):
            phrase = text.removeprefix(WORDS).strip(" ,;.")
            words = re.findall(r"[A-Za-z0-9]+", phrase)
            is_known = phrase in CONNECTIVES or phrase in ("for all", "elsewhere", "even", "odd")
            name = "-".join(words) if words and words[0][0].isalpha() else "-".join(["the", *words])
            text = rf"\text{{ {phrase} }}" if is_known else rf"\mathrm{{{name}}}"
        if text[0] != "%" or text == "%":
            shown.append(Token(text, line))
    text = re.sub(r"(?<![\^_}])(?<!frac)\{(\\mathrm\{d\})\}(?= ?[A-Za-z\\])", r" \1", spelled(shown))
    # A subscript of an empty subscript only sets a label lower.
    return re.sub(r"_\{_\{((?:[^{}]|\{[^{}]*\})*)\}\}", r"_{\1}", text)
