"""Text to tokens. Spacing, sizing, fonts and Unicode end here."""

import re
from dataclasses import dataclass

from derive.errors import suggestion
from derive.reading.errors import AmbiguousError, ReadError
from derive.reading.syntax import vocabulary
from derive.writing.symbols import COMMANDS, GREEK, WORDS

MAX_LENGTH = 20_000
MAX_DIGITS = 4_000

_NUMBER = re.compile(
    r"[0-9]+(?:(?:\{,\}|\\,|,\\!)[0-9]{3}(?![0-9]))*(?:\.[0-9]+(?:\\,[0-9]{3,5}\b(?!\^))*)?|\.[0-9]+"
)
_THOUSANDS = re.compile(r"[1-9][0-9]{0,2}(?:,[0-9]{3})+(?![0-9]|,[0-9])(?:\.[0-9]+)?")
_POWER_OF_TEN = re.compile(r"[eE][-+]?[0-9]")
_SIGN = re.compile(r"\\[A-Za-z]+|\\.|\.\.\.|<=|>=|->|.", re.DOTALL)
_FONT = re.compile(
    r"\\(?P<font>mathrm|operatorname\*?|text(?:rm|it|normal|up)?|mbox|math(?:it|sf|bb|bbm|ds|cal|scr))"
    r"(?![A-Za-z])\s*(?:\{(?P<braced>[^{}]*)\}|(?P<bare>[A-Za-z0-9]))|\{\\rm\b(?P<old>[^{}]*)\}"
)
_MIXED_TEXT = re.compile(r"\\(?:text|textrm|mbox)\s*\{((?:[^{}$]*\$[^$]+\$)+[^{}$]*)\}")
_SKIPPED = re.compile(r"\\(?:label|tag\*?|[hv]?phantom|color|hspace\*?)\s*\{[^{}]*\}|\{\}|\\[][()]|\\\$")
_ENVIRONMENT = re.compile(r"\\(begin|end)\s*\{(\w+)\*?\}")
_COLUMNS = re.compile(r"\s*\{[lcr ]*\}")
_ROW_GAP = re.compile(r"\[\s*-?[0-9.]+\s*(?:pt|ex|em|mm|cm)\s*\]")
_SIZED_BAR = re.compile(r"\\[bB]igg?([lr])(?![A-Za-z])\s*(\||\\vert\b)?")
_SIGNED_SET = re.compile(
    r"\\mathbb\s*\{?(?P<set>[NZR])\}?[_^]\{\s*(?P<sign>[<>]|\\(?:geq?|leq?|neq?))\s*(?P<bound>[0-9]+)\s*\}"
)
_NEGATED = re.compile(r"\\not\s*(=|\\in\b)")
_LETTERS = re.compile(r"[A-Za-z]+")
_LAYOUTS = {"aligned", "align", "split", "equation", "gather", "gathered", "multline", "eqnarray"}
_ARGUMENTS = {"SCRIPT": 1, "ROOT": 1, "ACCENT": 1, "STACK": 2}
_NEEDS_BACKSLASH = {"sqrt", "frac", "sum", "int", "lim", "infty", "inf", "abs", *GREEK} - {"mu", "nu", "xi"}


@dataclass
class Token:
    """`spaced` says that a visible gap, such as `\\,`, comes before it."""

    kind: str
    text: str
    position: int
    spaced: bool = False


def scan(text: str) -> list[Token]:
    if len(text) > MAX_LENGTH:
        raise ReadError(f"the text is longer than {MAX_LENGTH:,} characters", MAX_LENGTH)
    return _Scanner(text).run()


class _Scanner:
    def __init__(self, text: str) -> None:
        self.text, self.at, self.spaced = text, 0, False
        self.tokens: list[Token] = []
        # For each open bracket, the arguments that a command still waits for: `\frac12` takes single digits.
        self.awaited = [0]
        self.in_list = [False]

    def run(self) -> list[Token]:
        while self.at < len(self.text):
            character = self.text[self.at]
            if character.isspace() and not vocabulary.SPACES.match(character):
                self.at += 1
            elif character.isascii() and character.isalpha():
                self._letters()
            elif _NUMBER.match(self.text, self.at):
                self._number()
            elif character in vocabulary.SUPERSCRIPTS:
                self._small_characters("^", vocabulary.SUPERSCRIPTS)
            elif character in vocabulary.SUBSCRIPTS:
                self._small_characters("_", vocabulary.SUBSCRIPTS)
            elif not (character in "\\{" and self._construct()):
                self._sign()
        return self.tokens

    def _emit(self, kind: str, text: str, length: int = 0) -> None:
        previous = self.tokens[-1] if self.tokens else Token("", "", 0)
        if text == "[" and previous.kind == "ROOT":
            kind = "_DEGREE"
        elif self.awaited[-1]:
            self.awaited[-1] -= 1
        self.awaited[-1] += _ARGUMENTS.get(kind, 0)
        if kind in ("OPEN", "_LBRACE", "_DEGREE"):
            self.awaited.append(0)
            self.in_list.append(kind == "OPEN" or previous.text == "_")
        elif kind in ("CLOSE", "_RBRACE") and len(self.awaited) > 1:
            del self.awaited[-1], self.in_list[-1]
        self.tokens.append(Token(kind, text, self.at, self.spaced))
        self.at, self.spaced = self.at + length, False

    def _letters(self) -> None:
        found = _LETTERS.match(self.text, self.at)
        run = found[0] if found and not self.awaited[-1] else self.text[self.at]
        in_subscript = len(self.tokens) > 1 and self.tokens[-2].text == "_"
        if run in COMMANDS or (run in WORDS and len(run) > 2):
            self._emit("WORD", run, len(run))
        elif run in _NEEDS_BACKSLASH and not in_subscript:
            command = {"inf": r"\infty", "abs": "|x|", "sqrt": r"\sqrt{x}"}.get(run, f"\\{run}")
            raise AmbiguousError(f"write {command}, or {' '.join(run)} for a product", self.at)
        else:
            for letter in run:
                self._emit("LETTER", letter, 1)

    def _number(self) -> None:
        if self.awaited[-1]:
            self._single_digit()
            return
        found = _THOUSANDS.match(self.text, self.at)
        if not found or (self.in_list[-1] and ",0" not in found[0]):
            found = _NUMBER.match(self.text, self.at)
        assert found is not None
        if len(found[0]) > MAX_DIGITS:
            raise ReadError(f"a number has more than {MAX_DIGITS:,} digits", self.at)
        if _POWER_OF_TEN.match(self.text, found.end()):
            raise AmbiguousError(r"write 2 \times 10^{-3} for a power of ten, or 2e - 3 with spaces", self.at)
        self._emit("NUMBER", re.sub(r"[^0-9.]", "", found[0]), len(found[0]))

    def _single_digit(self) -> None:
        digits = re.match(r"[0-9]*\.?[0-9]+", self.text[self.at : self.at + 30])
        if digits and len(digits[0]) > 1 and (self.tokens[-1].kind != "NUMBER" and self.awaited[-1] == 1):
            remedy = f"LaTeX takes only the first character of {digits[0]} here, so write {{{digits[0]}}}"
            raise AmbiguousError(remedy, self.at)
        if self.text[self.at] == ".":
            raise ReadError("a decimal needs braces here", self.at)
        self._emit("NUMBER", self.text[self.at], 1)

    def _small_characters(self, mark: str, table: dict[str, str]) -> None:
        start, plain = self.at, ""
        while self.text[start + len(plain) : start + len(plain) + 1] in table:
            plain += table[self.text[start + len(plain)]]
        for token in scan(f"{mark}{{{plain}}}"):
            self._emit(token.kind, token.text)
        self.at += len(plain)

    def _construct(self) -> bool:
        """Read what takes more than one sign, if such a thing starts here."""
        if found := _SIGNED_SET.match(self.text, self.at):
            self._emit("LETTER", rf"\mathbb{{{found['set']}}}")
            self._emit("SCRIPT", "_")
            self._emit("_LBRACE", "{")
            self._emit("SYMBOL", f"{vocabulary.SIGNS[found['sign']][1]} {found['bound']}")
            self._emit("_RBRACE", "}")
        elif found := _SKIPPED.match(self.text, self.at):
            if found[0] == "{}" and self.awaited[-1]:
                raise ReadError("these braces are empty", self.at)
        elif found := _MIXED_TEXT.match(self.text, self.at):
            self._mixed_text(found[1], found.start(1))
        elif found := _FONT.match(self.text, self.at):
            self._font(found["font"] or "mathrm", found["braced"] or found["bare"] or found["old"] or "")
        elif found := _ENVIRONMENT.match(self.text, self.at):
            self._environment(found[1], found[2])
            if found[2] == "array" and found[1] == "begin":
                found = _COLUMNS.match(self.text, found.end()) or found
        elif found := _SIZED_BAR.match(self.text, self.at):
            if found[2]:
                self._emit("OPEN" if found[1] == "l" else "RIGHT_BAR", "|")
        elif found := _NEGATED.match(self.text, self.at):
            self._emit("RELATION", r"\ne" if found[1] == "=" else r"\notin")
        else:
            return False
        self.at = found.end()
        return True

    def _environment(self, end: str, name: str) -> None:
        if name in ("cases", "dcases", "array"):
            self._emit("BEGIN" if end == "begin" else "_END", name)
        elif name not in _LAYOUTS:
            raise ReadError(f"the environment {name} is not read", self.at)

    def _mixed_text(self, content: str, start: int) -> None:
        """Words and mathematics by turns, as in `\\text{if $x > 0$}`."""
        self.at = start
        for number, part in enumerate(content.split("$")):
            if number % 2:
                inner = _Scanner(self.text[: self.at + len(part)])
                inner.at = self.at
                self.tokens += inner.run()
            else:
                self._font("text", part)
            self.at += len(part) + 1

    def _font(self, font: str, content: str) -> None:
        words = " ".join(vocabulary.SPACES.sub(" ", content).split())
        phrase = words.strip(",.;: ").lower()
        quality = re.sub(r"^(is |are )?(an? )?|s$", "", phrase)
        if font in ("mathbb", "mathbbm", "mathds", "mathcal", "mathscr") and len(words) == 1:
            self._emit("LETTER", rf"\{'mathcal' if font in ('mathcal', 'mathscr') else 'mathbb'}{{{words}}}")
        elif phrase in vocabulary.CONNECTIVES:
            self._emit("SEPARATOR", vocabulary.CONNECTIVES[phrase])
        elif quality in vocabulary.PROPERTIES:
            self._emit("PROPERTY", vocabulary.PROPERTIES[quality])
        elif not phrase:
            self.spaced = True
            if words:
                self._emit(*vocabulary.SIGNS.get(words[0], ("SEPARATOR", ",")))
        elif re.fullmatch("[A-Za-z]", words):
            self._emit("LETTER", rf"\mathrm{{{words}}}")
        elif (
            re.fullmatch("d[a-z]", words) and font == "mathrm" and any(t.text == r"\int" for t in self.tokens)
        ):
            self._emit("LETTER", r"\mathrm{d}")
            self._emit("LETTER", words[1])
        elif re.fullmatch(r"[A-Za-z](?:[A-Za-z0-9-]|\\_)*", words):
            self._emit("WORD", words.replace(r"\_", "_"))
        else:
            raise ReadError(f"the text “{words[:40]}” is not mathematics that can be read", self.at)

    def _sign(self) -> None:
        found = _SIGN.match(self.text, self.at)
        assert found is not None
        sign = found[0]
        if sign in vocabulary.SIGNS:
            if (
                sign == "!"
                and self.text.startswith("!=", self.at)
                and self.text[self.at - 1 : self.at] == " "
            ):
                self._emit("RELATION", r"\ne", 2)
                return
            self._emit(*vocabulary.SIGNS[sign], len(sign))
            if sign == "\\\\" and (gap := _ROW_GAP.match(self.text, self.at)):
                self.at = gap.end()
        elif sign in (r"\iint", r"\iiint"):
            raise ReadError(r"write each \int with its own limits", self.at)
        elif vocabulary.SPACES.fullmatch(sign):
            self.at, self.spaced = found.end(), True
        elif vocabulary.IGNORED.fullmatch(sign):
            self.at = found.end()
        elif sign.startswith("\\") and len(sign) > 1:
            hint = suggestion(sign[:40], (known for known in vocabulary.SIGNS if known[:4] == sign[:4]))
            raise ReadError(f"unknown command {sign[:40]}{hint}", self.at)
        else:
            raise ReadError(f"the character {sign!r} is not read", self.at)
