"""Every command and sign that is read, with its kind of token and its one spelling."""

import re
import unicodedata

from derive.writing.symbols import COMMANDS, GREEK


def _table(kind: str, *rows: str) -> dict[str, tuple[str, str]]:
    """Each row lists synonyms, and the first of them stands for all."""
    return {spelling: (kind, row.split()[0]) for row in rows for spelling in row.split()}


def _each(kind: str, spellings: str) -> dict[str, tuple[str, str]]:
    return _table(kind, *spellings.split())


def _greek_characters() -> dict[str, tuple[str, str]]:
    found = {"ϵ": "epsilon", "ε": "varepsilon", "ϕ": "phi", "φ": "varphi", "ϑ": "vartheta", "ϱ": "varrho"}
    found |= {"µ": "mu", "ℓ": "ell", "ς": "varsigma"}
    for character in map(chr, range(ord("Α"), ord("ω") + 1)):
        name = unicodedata.name(character, "?").split()[-1].replace("LAMDA", "LAMBDA")
        found.setdefault(character, name.capitalize() if character.isupper() else name.lower())
    return {character: ("LETTER", f"\\{name}") for character, name in found.items() if name in GREEK}


SIGNS: dict[str, tuple[str, str]] = {
    **{f"\\{name}": ("LETTER", f"\\{name}") for name in GREEK},
    **_greek_characters(),
    **{sign: ("LETTER", rf"\mathbb{{{name}}}") for sign, name in zip("ℕℤℝ𝟙𝔼ℙ", "NZR1EP", strict=True)},
    **{f"\\{name}": ("WORD", name) for name in (*COMMANDS, "Pr", "sech", "csch", "sgn", "erf", "erfc")},
    **_table("OPERATOR", r"\sum ∑", r"\prod ∏", r"\int ∫", r"\lim"),
    **_table("SYMBOL", r"\infty ∞", r"\dots \ldots \cdots \dotsc \dotsb ... …", r"\partial ∂"),
    **_table("SYMBOL", r"\prime", r"\star", r"\bullet"),
    **_table("INFIX", "+", "- − –", r"\cdot \times * \ast · ⋅ ×", r"/ \div ÷", r"\wedge \land ∧"),
    **_table("INFIX", r"\pm ±", r"\mp", r"\cup ∪", r"\cap ∩", r"\circ", r"\otimes", r"\| \Vert \parallel ‖"),
    **_table("INFIX", r"\vee \lor ∨", r"\bmod", r"\setminus \backslash"),
    **_table("RELATION", r"= \equiv", r"< \lt", r"> \gt", r"\ne \neq ≠", r"\approx ≈", r"\sim ∼"),
    **_table("RELATION", r"\le \leq \leqslant \leqq <= ≤ ⩽", r"\ge \geq \geqslant \geqq >= ≥ ⩾"),
    **_table("RELATION", r"\in ∈", r"\notin ∉", r"\to \rightarrow \longrightarrow -> →"),
    **_table("RELATION", r"\downarrow \searrow ↓", r"\uparrow \nearrow ↑"),
    **_table("SEPARATOR", ",", ";", r"\mid", r"\quad \qquad", r"\forall ∀"),
    **_table("OPEN", r"( \lparen", r"[ \lbrack", r"\{ \lbrace", r"\lfloor ⌊", r"\lceil ⌈", r"\langle ⟨"),
    **_table("CLOSE", r") \rparen", r"] \rbrack", r"\} \rbrace", r"\rfloor ⌋", r"\rceil ⌉", r"\rangle ⟩"),
    **_table("BAR", r"| \vert"),
    r"\lvert": ("OPEN", "|"),
    r"\rvert": ("CLOSE", "|"),
    **_table("STACK", r"\frac \dfrac \tfrac \cfrac \nicefrac", r"\binom \dbinom \tbinom"),
    **_each("OVER", r"\over \choose"),
    **_table("ROOT", r"\sqrt √"),
    **_table("ACCENT", r"\bar \overline", r"\hat \widehat", r"\tilde \widetilde", r"\boldsymbol \bm \mathbf"),
    **_each("ACCENT", r"\dot \ddot \check \breve \vec \underline"),
    **_table("MARK", "' ′", "!", r"\% %"),
    **_each("SCRIPT", "^ _"),
    **_table("_LBRACE", "{"),
    **_table("_RBRACE", "}"),
    **_table("_COLUMN", "&"),
    **_table("_ROW", r"\\ \cr"),
    **_table("STOP", "."),
    **_table("LEFT", r"\left"),
    **_table("RIGHT", r"\right"),
}

SPACES = re.compile(r"\\[,;:> \n]|~|\\(thin|med|thick|en)space|[\u2009\u200a\u202f]")
IGNORED = re.compile(
    r"\\!|\\(display|text|script)style|\\(no)?limits|\\nonumber|\\notag|\\middle|\\allowbreak|\\[bB]igg?m?"
    r"|\\mathstrut|\\boxed|\\mathop|\\small|\$|[\ufeff\u200b]"
)

# The words that may stand between a claim and its conditions, or among conditions.
CONNECTIVES = {
    **dict.fromkeys(["if", "for", "for all", "for every", "for any", "for each", "when", "whenever"], "if"),
    **dict.fromkeys(["where", "with", "as", "provided", "provided that", "given"], "if"),
    **{word: word for word in ("and", "or")},
}
PROPERTIES = {
    **dict.fromkeys(["otherwise", "else", "elsewhere"], "otherwise"),
    **dict.fromkeys(["integer", "whole number", "whole"], "integer"),
    **{word: word for word in ("even", "odd", "real")},
}

SUPERSCRIPTS = dict(zip("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁿ", "0123456789+-n", strict=True))
SUBSCRIPTS = dict(zip("₀₁₂₃₄₅₆₇₈₉₊ₙᵢⱼₖ", "0123456789+nijk", strict=True))
