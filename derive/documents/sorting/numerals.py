"""Numbers as authors print them, put in the one form that the reader is sure of."""

import re

_COMMA = r"(?:\{,\}|,)"
_SHOWS_DECIMAL_COMMA = re.compile(r"\d\{,\}(?!\d{3}(?!\d))\d|(?<!\d)0\{,\}\d|(?<![\d.,(\[])0,\d\d")
_START = r"(?<![\d.,_^])(?<![_^]\{)(?<!\{,\})(?<!frac)(?<!frac )(?<!binom)(?<!binom )(?<![_^] )"
_WITH_COMMAS = re.compile(rf"{_START}[1-9]\d{{0,2}}(?:,\d{{3}})+(?!\d|,\d)")
_WITH_SPACES = re.compile(rf"{_START}[1-9]\d{{0,2}}(?:(?: |~|\\[ ;:])\d{{3}})+(?![\d^!])")
_DOTS_AFTER_DIGITS = re.compile(r"(\.\d+) *(?:\\[lc]?dots(?![a-z])|…)")
_EXPONENTIAL = re.compile(r"^(-?\d\.\d+|\d(?=[eE][-+]0))[eE]([-+]?\d{1,3})$")
_STRESSED = re.compile(
    r"(?<![\^_])\\(?:mathbf|boldsymbol|bm|underline) *\{(?![01]\})(-?\d(?:[\d.,]|\{,\})*(?:\\%)?)\}"
)
_TAKES_A_LIST = re.compile(r"\\m(?:in|ax)|(?:B|\\Gamma|\\gamma)\}? *(?:\\left)?\(")


def has_decimal_commas(text: str) -> bool:
    return bool(_SHOWS_DECIMAL_COMMA.search(text))


def with_plain_numbers(side: str, decimal_commas: bool) -> str:
    """0{,}25 becomes 0.25, and both 5 000 and the 5,000 of 2(5,000) become 5{,}000."""
    if decimal_commas:
        side = re.sub(rf"(?<=\d){_COMMA}(?=\d)", ".", side)
    side = _EXPONENTIAL.sub(
        lambda found: rf"{found[1]} \times 10^{{{int(found[2])}}}", _STRESSED.sub(r" \1", side)
    )
    side = _WITH_SPACES.sub(_grouped, _DOTS_AFTER_DIGITS.sub(r"\1", side))
    may_be_a_list = _TAKES_A_LIST.search(side) and ", " not in side
    return (side if may_be_a_list else _WITH_COMMAS.sub(_grouped, side)).strip()


def _grouped(found: re.Match[str]) -> str:
    return "{,}".join(re.findall(r"\d+", found[0]))
