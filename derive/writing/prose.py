"""Plain text, such as a title, as LaTeX that pdflatex accepts whatever its characters are."""

import re
import unicodedata

_ACCENTS = {"\u0302": "hat", "\u0303": "tilde", "\u0304": "bar", "\u0305": "bar"}
_SCRIPTS = {"<super>": r"\textsuperscript", "<sub>": r"\textsubscript"}
_MATHEMATICS = {
    "−": "-",
    "√": r"\surd",
    "′": "'",
    "∼": r"\sim",
    "⋅": r"\cdot",
    "⟨": r"\langle",
    "⟩": r"\rangle",
}
_MATHEMATICS |= {"⌊": r"\lfloor", "⌋": r"\rfloor", "⌈": r"\lceil", "⌉": r"\rceil"}
_MATHEMATICS |= {"ℕ": r"\mathbb{N}", "ℤ": r"\mathbb{Z}", "ℝ": r"\mathbb{R}"}
# pylatexenc spells many more characters, but with commands that need further packages.
_SPELLED = re.compile("[ -~\u00a0-\u017eΑ-ΡΣ-Ωα-ωϕϵϑ–—‘’“”„…†‰€ℓ←↑→↓↔⇒⇔∀∂∃∅∆∈∉∏∑∓∗∘∝∞∧∨∩∪∫≈≠≡≤≥≪≫⊂⊆]")
_UNSPELLED = "¸ĦħŦŧĸŉĿŀ"


def escape(text: str) -> str:
    letters = re.findall("(?s).[\u0300-\u036f]*", unicodedata.normalize("NFC", " ".join(text.split())))
    return "".join(map(_letter, letters))


def sentence(text: str) -> str:
    """The same, but with the n of W_n lowered."""
    parts = re.split(r"(?<=\b\w)_([^\W_])\b", text)
    pairs = zip(parts[1::2], parts[2::2], strict=True)
    return escape(parts[0]) + "".join(
        rf"\textsubscript{{{escape(low)}}}{' ' * rest[:1].isspace()}{escape(rest)}" for low, rest in pairs
    )


def _letter(letter: str) -> str:
    from pylatexenc.latexencode import unicode_to_latex

    kind = unicodedata.decomposition(letter[0]).partition(" ")[0]
    if len(letter) == 1 and letter in _MATHEMATICS:
        return rf"\ensuremath{{{_MATHEMATICS[letter]}}}"
    if len(letter) == 1 and kind in _SCRIPTS:
        return f"{_SCRIPTS[kind]}{{{escape(unicodedata.normalize('NFKC', letter))}}}"
    if len(letter) == 1 and _SPELLED.match(letter) and letter not in _UNSPELLED:
        return unicode_to_latex(letter, replacement_latex_protection="braces-almost-all")
    *base, accent = list(unicodedata.normalize("NFD", letter))
    if base and accent in _ACCENTS:
        return rf"\ensuremath{{\{_ACCENTS[accent]}{{\text{{{escape(''.join(base))}}}}}}}"
    return (
        escape("".join(base)) if base and unicodedata.combining(accent) else f"{{[U+{ord(letter[0]):04X}]}}"
    )
