"""How wide LaTeX will be, and where to break it.

The printer leaves marks in its text: where a line may break, and where a bracket that may be broken opens
and closes. Widths are estimates in em, on the generous side.
"""

import re
from functools import lru_cache

TERM, FACTOR, ENTER, LEAVE = "\ue000", "\ue001", "\ue002", "\ue003"
_MARKS = re.compile(f"[{TERM}-{LEAVE}]")
_TOKEN = re.compile(r"\\(?:begin|end)\{\w+\}|\\text\{[^{}]*\}|\\[A-Za-z]+|\\.|\S")
_TALL = re.compile(r"\\(d?frac|binom|sum|prod|int|lim|begin|left|biggl)(?![A-Za-z])")
_SCRIPT = 0.76
_INDENT = 2.3
_WIDTHS = {
    **dict.fromkeys(["+", "-", r"\times", r"\pm"], 1.23),
    **dict.fromkeys(
        ["=", "<", ">", r"\le", r"\ge", r"\ne", r"\in", r"\sim", r"\approx", r"\leq", r"\geq"], 1.34
    ),
    **dict.fromkeys("()[]|!',;.ijlt", 0.4),
    **dict.fromkeys("0123456789/abcegkorsvyz", 0.51),
    **dict.fromkeys([r"\mathrm", r"\mathbb", r"\mathcal", r"\boldsymbol", r"\bar", r"\hat", r"\tilde"], 0.0),
    **dict.fromkeys([r"\overline", r"\underline", r"\widehat", r"\widetilde", r"\!", r"\mathbf"], 0.0),
    **dict.fromkeys([r"\displaystyle", r"\noalign", r"\medskip"], 0.0),
    **{r"\,": 0.17, r"\;": 0.28, r"\ ": 0.34, r"\quad": 1.0, r"\qquad": 2.0, r"\cdot": 0.73, r"\to": 1.56},
    **{r"\left": 0.5, r"\right": 0.5, r"\biggl": 0.4, r"\biggr": 0.4, r"\sqrt": 1.0, r"\infty": 1.0},
    **{r"\operatorname": 0.2, r"\int": 0.9, r"\dots": 1.4, r"\ldots": 1.4, r"\cdots": 1.4, "m": 0.88},
    **{
        f"\\{word}": 0.5 * len(word) + 0.2
        for word in ("exp", "log", "ln", "min", "max", "sup", "inf", "bmod")
    },
}
_UNDER = {r"\sum": 1.6, r"\prod": 1.45, r"\lim": 1.55}


def flat(latex: str) -> str:
    return _MARKS.sub("", latex)


def is_tall(latex: str) -> bool:
    return _TALL.search(latex) is not None


@lru_cache(maxsize=4096)
def width(latex: str) -> float:
    return _row(_TOKEN.findall(flat(latex))[::-1])


def _row(tokens: list[str]) -> float:
    """The width up to the closing brace or environment. Tokens are taken from the end of the list."""
    columns: dict[int, float] = {}
    column, cell = 0, 0.0
    while tokens and tokens[-1] != "}" and not tokens[-1].startswith(r"\end"):
        if tokens[-1] in ("&", "\\\\"):
            columns[column] = max(columns.get(column, 0.0), cell)
            column, cell = column + 1 if tokens.pop() == "&" else 0, 0.0
        else:
            cell += _with_scripts(tokens)
    del tokens[-1:]
    columns[column] = max(columns.get(column, 0.0), cell)
    return sum(columns.values())


def _with_scripts(tokens: list[str]) -> float:
    under = _UNDER.get(tokens[-1])
    base, scripts = _item(tokens), 0.0
    while tokens and tokens[-1] in ("^", "_"):
        tokens.pop()
        scripts = max(scripts, _SCRIPT * _item(tokens))
    return base + scripts if under is None else max(under, scripts)


def _item(tokens: list[str]) -> float:
    token = tokens.pop() if tokens else ""
    if token == "{":
        return _row(tokens)
    if token.startswith(r"\begin"):
        return _row(tokens) + (2.2 if "cases" in token else 0.2)
    if token in (r"\frac", r"\dfrac", r"\tfrac", r"\binom"):
        return max(_item(tokens), _item(tokens)) + (1.5 if token == r"\binom" else 0.25)
    if token.startswith(r"\text{"):
        return 0.47 * (len(token) - 7)
    if token[1:] and token.rstrip("h").endswith(("sin", "cos", "tan", "cot", "sec", "csc")):
        return 0.48 * len(token)
    return _WIDTHS.get(token, 0.82 if token.lstrip("\\")[:1].isupper() else 0.6)


def lines(latex: str, room: float) -> list[str]:
    """As few lines as will fit, broken in the outermost places, and at sums before products."""
    chunks = re.split(f"(?=[{TERM}{FACTOR}])", latex)
    if width(latex) <= room or len(chunks) == 1:
        return [flat(latex)]
    depth, penalties = 0, []
    for chunk in chunks:
        penalties.append(10 + 4 * depth + 3 * chunk.startswith(FACTOR))
        depth += chunk.count(ENTER) - chunk.count(LEAVE)
    widths = [width(chunk) for chunk in chunks]
    best: list[tuple[float, int]] = [(0.0, 0)]
    for end in range(1, len(chunks) + 1):
        options: list[tuple[float, int]] = []
        used = 0.0
        for start in range(end - 1, -1, -1):
            used += widths[start]
            slack = room - used - (_INDENT if start else 0)
            if slack < 0 and options:
                break
            options.append((best[start][0] + penalties[start] + 3 * (slack / room) ** 2, start))
        best.append(min(options))
    found, end = [], len(chunks)
    while end:
        start = best[end][1]
        line = flat("".join(chunks[start:end])).strip()
        if chunks[start].startswith(FACTOR):
            line = r"\times " + re.sub(r"^(\\cdot|\\,) ?", "", line)
        found.append(line)
        end = start
    return found[::-1]


def stacked(latex: str, room: float) -> str:
    """One line if it fits, or else a block of lines."""
    first, *rest = lines(latex, room)
    if not rest:
        return first
    return r"\begin{aligned} &" + r" \\ &\quad ".join([first, *rest]) + r" \end{aligned}"
