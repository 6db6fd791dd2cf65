"""The signs and words that give a display its structure."""


def _table(*rows: str) -> dict[str, str]:
    """Each row lists synonyms, and the first of them stands for all."""
    return {spelling: row.split()[0] for row in rows for spelling in row.split()}


ORDERS = ("<", "<=", ">", ">=", "!=")
RELATIONS = _table(
    r"= \eq ＝",
    r"< \lt",
    r"> \gt",
    r"<= \le \leq \leqslant \leqq ≤ ⩽ ≦",
    r">= \ge \geq \geqslant \geqq ≥ ⩾ ≧",
    r"!= \ne \neq ≠",
    r"\approx \simeq \doteq \cong \approxeq \thickapprox ≈ ≃",
    r"\equiv ≡",
    r":= \coloneqq \coloneq \triangleq \defeq ≔ ≜",
    r"=: \eqqcolon",
    r"\in \notin ∈ ∉",
    r"\subset \subseteq \supset \supseteq ⊂ ⊆ \perp \prec \preceq \succ \succeq",
    r"\sim \asymp \ll \gg \lesssim \gtrsim \thicksim ∼",
    r"\propto ∝",
    r"\to \rightarrow \longrightarrow \mapsto \leftarrow \gets \uparrow \downarrow \rightsquigarrow →",
)
NO_CLAIMS = {
    ":=": "a definition",
    "=:": "a definition",
    r"\in": "a statement about sets",
    r"\subset": "a statement about sets or orders",
    r"\sim": "a distribution, or an order of growth",
    r"\propto": "a proportionality",
    r"\to": "a limit or a map",
}
ARROWS = {
    *(r"\Rightarrow", r"\Longrightarrow", r"\implies", r"\Leftarrow", r"\Longleftarrow", r"\impliedby"),
    *(
        r"\Leftrightarrow",
        r"\Longleftrightarrow",
        r"\iff",
        r"\therefore",
        r"\leftrightarrow",
        "⇒",
        "⇔",
        "⟹",
        "⟺",
    ),
}
MINUS = {"-", "−", "–"}
INFIXES = {*MINUS, "+", "/", "*", r"\cdot", r"\times", r"\div", r"\pm", r"\mp", r"\ast", "×", "·", "⋅", "÷"}
OPENERS = {"(", "[", r"\{", r"\lbrace", r"\lbrack", r"\langle", r"\lfloor", r"\lceil", "⟨", "⌊", "⌈"}
CLOSERS = {")", "]", r"\}", r"\rbrace", r"\rbrack", r"\rangle", r"\rfloor", r"\rceil", "⟩", "⌋", "⌉"}
DOTS = {r"\dots", r"\ldots", r"\cdots", r"\dotsc", r"\dotsb", r"\vdots", r"\ddots", "…", "⋯"}

# The first word of a piece of text that parts two formulas. After some, a formula is not asserted.
SUPPOSING = {
    "if",
    "for",
    "when",
    "whenever",
    "provided",
    "given",
    "unless",
    "subject",
    "s.t",
    "such",
    "at",
    "on",
}
CONCLUDING = {"so", "thus", "hence", "then", "therefore", "implies", "iff", "or", "i.e", "gives", "yields"}
CONNECTIVES = {
    *SUPPOSING,
    *CONCLUDING,
    *("and", "where", "with", "as", "since", "because", "by", "using", "from", "but", "while", "which"),
    *("otherwise", "else", "in", "is", "are", "a.s", "a.e", "e.g", "that"),
}
