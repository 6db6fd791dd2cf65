"""Words that keep a relation from being a plain assertion about numbers. Its failure is then only suspect."""

import re

from derive.documents.sorting.caveats import last_sentence, rest_of_sentence

UNIFORM = "the text speaks of a uniform variable, so the sides may be equal only in distribution"

_SUPPOSES = re.compile(
    r"\b(?:if|iff|whether|when(?:ever)?|unless|until|provided|(?:suppos|assum|requir|impos)\w*|such that"
    r"|does|is|why|wants?|wish)(?: that| we ha(?:ve|d))?[\s,:]*$",
    re.IGNORECASE,
)
# In "that is" and "the sum is", the verb asks nothing.
_ONLY_STATES = re.compile(r"[\w$),]\s+(?:is|does)(?: that)?[\s,:]*$")
_DENIES = re.compile(
    r"(?:\bnot|n't|cannot|\bnever)\b(?! (?:hard|difficult|only|depend|too|surpris|zero|negative|exceed))"
    r"|\b(?:impossible|naive\w*|fails?|flaw\w*|bogus|paradox\w*|someone|a student)\b"
    r"|\b(?:false(?![ -](?:pos|neg|discov|alarm))|wrong|contradiction)\b",
    re.IGNORECASE,
)
_IN_THE_SENTENCE = {
    UNIFORM: r"uniform(?:ly)? (?:random|distributed|on|over|in|vari)|(?:is|are|also) uniform\b",
    "the text appeals to a symmetry or a distribution, so the sides may be equal only in that sense": (
        r"by symmetry|in distribution|in law|same distribution|identically distributed"
    ),
    "the text renames or rescales something, so a letter may not mean the same on both sides": (
        r"renam|relabel|rescal|redefin|re-?index|absorb|replac\w+ \$ (?:by|with) \$|abuse of notation"
        r"|arbitrary constant|constants? of integration"
    ),
    "the text speaks of a special point, so it may hold only there": (
        r"equilibrium|steady[ -]state|at (?:the|an?|this) (?:optim|m(?:ax|in)im|root|boundary|\w+ point)"
    ),
    "the text speaks of things that are not numbers": (
        r"orthogonal|perpendicular|orthonormal|commut|nilpotent|projection|quaternion|permutations?\b|xor\b"
    ),
}
_WORDS_WITHIN = re.compile(r"\\(?:text[a-z]*|mbox|tag\*?) ?\{([^{}]*)")
_OTHER_ALGEBRA = re.compile(
    r"\\mathbb ?\{?[ZF]\}? ?(?:_ ?\{? ?(?:[1-9]|[mnpq]\b)|/)|\bGF\}?\(|\\pmod|finite field|[Bb]oolean"
    r"|characteristic (?:two|three|\d|\$)|[Mm]odular arithmetic|tropical|max-plus"
)


def names_another_algebra(text: str) -> bool:
    """Such a setting is named once, and then taken for granted."""
    return bool(_OTHER_ALGEBRA.search(text))


def hedge_of(before: str, display: str, after: str, is_brief: bool) -> str | None:
    """`before` is the paragraph that leads up to the display, and `after` the prose that follows it."""
    sentence, rest = last_sentence(before), rest_of_sentence(after)
    is_asked = after.lstrip().removeprefix(rest).startswith("?") or rest.endswith("?")
    # Nobody supposes a long calculation.
    if is_asked or (is_brief and _SUPPOSES.search(sentence) and not _ONLY_STATES.search(sentence)):
        return "the text supposes it or asks about it, and may not assert it"
    words = " ".join([sentence, *_WORDS_WITHIN.findall(display), rest])
    # A denial in an earlier clause is about something else.
    if _DENIES.search(words, max(sentence.rstrip(" ,:").rfind(","), 0)):
        return "its sentence has a denial in it, which may be of this relation"
    for reason, pattern in _IN_THE_SENTENCE.items():
        if re.search(rf"\b(?:{pattern})", words, re.IGNORECASE):
            return reason
    return None
