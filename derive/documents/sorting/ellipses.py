"""A sum written with dots, such as 1 + 3 + … + (2n − 1), as a sum with an index."""

import re

from derive.documents.sorting.shapes import letters

_DOTS = r"\\[lc]?dots[bc]?(?![a-z])|[…⋯]"
_TERM = r"(?:(?!\\right|\\[bB]ig+r?[)\]])[^-+(){}\[\]]|\((?:[^()]|\([^()]*\))*\)|\{(?:[^{}]|\{[^{}]*\})*\})++"
_RUN = re.compile(
    rf"(?:^|(?<=[+(\[{{]))(?:(?P<earlier>{_TERM})\+)?(?P<last>{_TERM})\+ *(?:{_DOTS}) *\+(?P<final>{_TERM})"
)
_END = r"\d+|\d*[a-zA-Z](?:[-+]\d+)?"
_LONGEST = 400


def has_dots(text: str) -> bool:
    return bool(re.search(_DOTS, text))


def with_sums(side: str) -> str:
    """Only terms that differ in one whole number, which grows by a plain step, are followed."""
    spare = [letter for letter in "jlm" if letter not in letters(side)]
    if not has_dots(side) or len(side) > _LONGEST or not spare:
        return side
    return _RUN.sub(lambda run: _as_a_sum(run, spare[0]) or run[0], side)


def _as_a_sum(run: re.Match[str], index: str) -> str | None:
    # In 1 + 2 + … + n − 1 the last term may be n, or n − 1.
    if re.match(r"[-+] *\d", run.string[run.end() :]):
        return None
    pieces = re.split(r"(?<![\d.])(\d+)(?![\d.])", _braced(run["last"]))
    for place in range(1, len(pieces), 2):
        before, first, after = "".join(pieces[:place]), int(pieces[place]), "".join(pieces[place + 1 :])
        pattern = re.compile(rf"{re.escape(before)}(?:({_END})|\(({_END})\)){re.escape(after)}")
        final = pattern.fullmatch(_braced(run["final"]))
        if final is None:
            continue
        end, earlier = final[1] or final[2], pattern.fullmatch(_braced(run["earlier"] or ""))
        if earlier and (earlier[1] or "").isdigit():
            stride = first - int(earlier[1])
        else:
            stride = int(first <= 2 and end[0].isalpha())
        if stride < 1 or not _is_reached(end, first, stride):
            return None
        value = index if stride == 1 else f"{stride}{index} + {first}"
        ends = f"{first}}}^{{{end}}}" if stride == 1 else f"0}}^{{{_steps(end, first, stride)}}}"
        is_enclosed = stride == 1 or (before.endswith("{") and after.startswith("}"))
        term = f"{before} {value if is_enclosed else f'({value})'} {after}"
        kept = f"{run['earlier']}+" if run["earlier"] else ""
        return rf"{kept} \left(\sum_{{{index}={ends} {term}\right)"
    return None


def _braced(term: str) -> str:
    """The term with no spaces to speak of, and with braces round each script and each part of a fraction."""
    term = re.sub(r"\\[dt]frac", r"\\frac", term.strip())
    term = re.sub(r"\\frac *(\w|\{[^{}]*\}) *(\w|\{[^{}]*\})", _fraction, term)
    term = re.sub(r"([_^]) *(\w)", r"\1{\2}", term)
    return re.sub(r"(\\[A-Za-z]+ (?=[A-Za-z]))| ", lambda found: found[1] or "", term)


def _fraction(found: re.Match[str]) -> str:
    return rf"\frac{{{found[1].strip('{}')}}}{{{found[2].strip('{}')}}}"


def _linear(end: str) -> tuple[int, str, int]:
    """The 2, the n and the −1 of 2n − 1."""
    found = re.fullmatch(r"(\d*)([a-zA-Z])(.*)", end)
    return (int(found[1] or 1), found[2], int(found[3] or 0)) if found else (0, "", int(end))


def _is_reached(end: str, first: int, stride: int) -> bool:
    slope, letter, offset = _linear(end)
    return slope % stride == 0 and (offset - first) % stride == 0 and bool(letter or offset > first)


def _steps(end: str, first: int, stride: int) -> str:
    slope, letter, offset = _linear(end)
    rest = (offset - first) // stride
    return f"{slope // stride if slope > stride else ''}{letter}{rest:+}" if letter else str(rest)
