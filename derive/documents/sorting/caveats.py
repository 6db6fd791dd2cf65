"""Signs, in a relation or in the words round it, that it is not meant as it would be read.

Such a relation is still checked, and may be confirmed. Only its failure shows nothing.
"""

import re

from derive.documents.sorting.shapes import letters
from derive.reading.meaning.words import FUNCTIONS


def _words(pattern: str) -> re.Pattern[str]:
    return re.compile(rf"\b(?:{pattern})", re.IGNORECASE)


_SAID = {
    "the text beside it doubts it, or calls it false": _words(
        r"(?:common|frequent|typical|classic|spot the|find the) error|mistake|erroneous|incorrect|wrong"
        r"|false\b(?![ -](?:pos|neg|discov|alarm|reject))|not (?:true|correct|valid)|is it true|disprove"
        r"|tempt(?:ed|ing)|fallac|contradict|absurd|nonsens|extraneous"
    ),
    "the text beside it speaks of another arithmetic": _words(
        r"modulo\b|mod \W*[\d$]|in (?:binary|octal|hex)|(?:in|to) base[ -](?!10|e\b)|boolean"
        r"|floating[ -]point"
    ),
}
_SETS_A_PROBLEM = re.compile(
    r"\b(?:[Ss]olve|[Ff]ind (?:all|every|the (?:values?|roots?|solutions?))|[Ff]or wh)"
)
_FIXES_AN_UNKNOWN = _words(
    r"solves\b|(?:solution|root)s? (?:of|to)\b|equivalence principle|we (?:need|require)\W*$"
)
_WRITTEN = {
    "a power after the bracket of an expectation may be meant to be inside it": (
        r"E\}? *(?:\\left)?\([^()]*[-+][^()]*\)\^"
    ),
    "its capital letters may not commute": r"(?<![A-Za-z])([A-Z]) ?([A-Z]) ?[-+] ?\2 ?\1(?![A-Za-z])",
    "it may have a differential, as in x + dx": r"(?<![A-Za-z\\])([a-z]) ?[-+] ?d\1(?![A-Za-z_^])",
    "it may say a function is even or odd": r"^([A-Za-z]|\\(?:[A-Z][a-z]+|delta))\(-(\w)\) = -?\1\(\2\)$",
    "a power T may be a transpose": r"[A-Z]\^(?:T|\{-?T\})",
    "a fraction with d above and below may be a derivative": (
        r"frac *\{d(?:\^\w)?\} *\{(?:[^{}]*[\d,] ?d ?[a-z\\]|d ?(?:\(|\\l[no]))"
    ),
}
_UNIT = r"(?:[kcmn]?m|[km]?g|m?s|sec|min|hr?|ft|mi|lb|mol|[kM]?(?:J|W|N|Hz|Pa|eV)|[KMG]B|m?[LVA]|K)"
_MEASURE = re.compile(
    rf"(?<![\^_])(?<![\^_]\{{)(?<=[\d}}])(?:\\[,; ]|[ ~])*"
    rf"(?:(?:\\mathrm\{{{_UNIT}\}}|{_UNIT}(?![A-Za-z_]))(?:\^\{{?-?\d\}}?)?(?:/|\\,| )*)+"
)
# Whatever the unit is called, it is set upright after a number, and takes no argument or index.
_UPRIGHT_UNIT = re.compile(
    r"(?:(?<![\^_])\d|10\^\{?-?\d+\}?)(?:\\[,; ]|[ ~])*"
    r"\\mathrm\{(?![dei]\})[A-Za-z]+\}(?! *(?:[_(\[]|\\left))"
)
_BETWEEN_NUMBERS = re.compile(
    r"(?<=\d)(?:\\[,; ]|[ ~])*(?:[xXrR]|\\mathrm\{[rR]\w*\})(?:\\[,; ]|[ ~])*(?=\d)"
)
_SPEAKS_OF_MATRICES = _words(r"matri(?:x|ces)")
_SPEAKS_OF_INDICATORS = _words(r"indicator|idempotent")
_APPROXIMATES = _words(
    r"(?:first|second|third|leading|lowest|higher)[ -]order\b(?! (?:cond|stat|deriv|diff|eq|part))"
    r"|neglect|negligib|ignor(?:e|ing)|dropping|approximat|linearis|lineariz"
    r"|infinitesimal|asymptotic|in the limit|up to an? (?:\w+ )?(?:constant|factor)"
    r"|(?:for|is|are|very) (?:small|large)\b"
)
_BARE_OPERATOR = re.compile(
    r"\\(?:mathrm|operatorname)\{([A-Za-z]{2,})\}(?:\\,| )*"
    r"(?:[A-Za-z0-9]|\\(?!left|right|cdot|times|[bB]ig)[a-z]{2})"
)


def last_sentence(words: str) -> str:
    return re.split(r"[.?!]\s", words.strip())[-1]


def rest_of_sentence(words: str) -> str:
    """What follows a display, if it goes on with the sentence or passes judgment on it."""
    first = re.split(r"[.?!]\s|\n\n", words.strip())[0]
    return first if re.match(r"\W*(?:[a-z]|(?:But|However|This)\b)", first) else ""


def caveat_of(text: str, before: str, after: str, is_alone: bool) -> str | None:
    """`before` is the paragraph that leads up to the relation, and `after` the prose that follows it."""
    sentence = last_sentence(before)
    for reason, pattern in _SAID.items():
        if pattern.search(sentence) or pattern.search(rest_of_sentence(after)):
            return reason
    if (
        is_alone
        and letters(text)
        and _SETS_A_PROBLEM.search(sentence)
        and not re.search(r"\\(int|sum)", text)
    ):
        return "an equation that is set as a problem"
    if is_alone and letters(text) and _FIXES_AN_UNKNOWN.search(sentence):
        return "an equation that fixes an unknown"
    for reason, form in _WRITTEN.items():
        if re.search(form, text):
            return reason
    capitals = {letter for letter in letters(text) if len(letter) == 1 and letter.isupper()}
    if len(capitals) > 1 and _SPEAKS_OF_MATRICES.search(before):
        return "its capital letters may be matrices"
    if capitals and _SPEAKS_OF_INDICATORS.search(sentence):
        return "its capital letters may take only the values 0 and 1"
    for word in _BARE_OPERATOR.findall(text):
        if word not in FUNCTIONS and not re.fullmatch("d[a-z]", word):
            return f"{word} may be a function whose argument has no brackets"
    return _of_letters_among_numbers(text)


def _of_letters_among_numbers(text: str) -> str | None:
    """An unknown would somewhere stand by itself, and never between two numbers."""
    if letters(text) and not letters(_BETWEEN_NUMBERS.sub(" ", text)):
        return "a letter between two numbers may be a times sign, or mark a remainder"
    if _UPRIGHT_UNIT.search(text) and not letters(re.sub(r"\\mathrm\{\w+\}|e\^", " ", text)):
        return "its letters may be units"
    is_measured = len(letters(text)) > 1 or re.search(r"\.\d|10\^|\\mathrm", text)
    if letters(text) and is_measured and not letters(_MEASURE.sub(" ", text)):
        return "its letters may be units"
    return None


def names_a_unit(before: str) -> bool:
    return bool(re.search(r"(?:thousand|million|billion)s|000s|in percent", before))


def is_approximate(before: str, after: str) -> bool:
    """Whether the words say that terms are neglected."""
    return bool(_APPROXIMATES.search(f"{last_sentence(before)} {rest_of_sentence(after)}"))
