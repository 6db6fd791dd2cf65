"""What kind of thing a relation is, judged by its look and by the words before it."""

import itertools
import re
from collections.abc import Sequence

from derive.documents.sorting.caveats import last_sentence
from derive.documents.sorting.chains import Chain
from derive.documents.sorting.matrices import is_matrix_formula, uses_any
from derive.documents.sorting.rows import Mark
from derive.documents.sorting.shapes import letters, name_in
from derive.documents.sorting.signs import ARROWS, CONCLUDING, NO_CLAIMS, ORDERS
from derive.documents.sources.markdown import COMPUTED
from derive.documents.steps import DEFINITION, Definition, Role

_BEYOND_NUMBERS = {
    "a value in it is computed by code": re.escape(COMPUTED),
    "it has terms left out, as dots": r"(?<![0-9])\\[lcvd]?dots|[…⋯]",
    "a statement about sets": (
        r"\\(?:big)?(?:cup|cap)\b|\\(?:emptyset|varnothing|setminus)"
        r"|^(?:\\left)?\\(?:\{|lbrace).*[,:|]"
    ),
    "it has a supremum or an optimum": r"\\(?:sup|inf|arg|limsup|liminf)(?![a-z])|arg *m|\\(?:max|min) *_",
    "it has an order term, such as O(h)": r"(?<![A-Za-z\\])[oO]\}?(?:_\w)? *(?:\\left|\\[bB]ig+l?)? *\(",
    "it has differentials, or a derivative written with a slash": (
        r"^(?!.*(?:\\int|∫|\\[dt]?frac[{\\, ]*mathrm\{d\})).*\\mathrm\{d\}"
        r"|^(?!.*(?:\\i*nt|∫|frac *\{?[\\, ]*d)).*\\, ?d ?(?:[a-z]|\\[a-z]{2})|^d ?(?:[t-zA-Z]|\\[a-z]+)$"
        r"|(?:(?<![A-Za-z])d\}?|\\partial)[^/+=-]{0,12}/ *"
        r"(?:(?:\\mathrm\{)?d\}? ?(?:[a-z]|\\[a-z]{2})|\\partial)"
    ),
    "it has both signs, as ±": r"\\(?:pm|mp)(?![a-z])|±",
    "it has complex numbers, or a congruence": r"\\(?:Re|Im|oint|pmod|mod|pod)(?![a-z])",
    "it has a script before a letter, or the angle of an annuity": (
        r"(?:^|\{\}|\\[,;: ]|[-+(~]) *[_^](?![{ ]*[-+]\}?(?:[^\w\\]|$))"
        r"|\\angl|\\overline *\{[^{}]*(?:\|\}|\} *\|\w*\})"
    ),
    "it has state vectors, or a conjugate": (
        r"^(?!.*\\langle).*(?:\||\\[lr]?vert).*\\rangle|\\(?:ket|bra|braket)(?![a-z])|[)\]]\^\{?\*"
    ),
    "it has a label as a superscript": r"\^\{0\d",
    "it has norms or maps, not numbers": r"\\\||\\circ(?![a-z])|\^\{[*∗] *[a-z(]",
    "an expectation has no brackets to show how far it reaches": (
        r"(?:\\math(?:rm|bb)\{(?:E|Var)\}|\\operatorname\{(?:E|Var)\}|(?<![A-Za-z\\{])E)"
        r"(?:\\[,; ]|[ ~])*+(?:[A-Z]|\\bar|\\hat|\\overline)"
        r"|\\mathbb(?:\{E\}| E)(?:\\[,; ]|[ ~])*+(?:[a-z{]|\\frac|\\sum)"
    ),
}
_INSIDE_A_TERM = re.compile(r"(?:P|Pr|E)\}? *(?:\\left)?[(\[][^()\[\]]*[)\]]")
_OPERATOR = re.compile(
    r"\\(?:int|sum|prod|lim)(?![a-z])|\\[dt]?frac *\{ *(?:d|\\mathrm\{d\}|\\partial) *(?:\^\d)?\}"
)
_EQUATES = re.compile(
    r"\b(solv\w*|equat(e|es|ing)|equal to|(are|be) equal|given that|such that|match\w*|meets?|intersect\w*"
    r"|solutions? (of|to)|roots? of|constraint)\b",
    re.IGNORECASE,
)
_SPEAKS_OF_EQUATIONS = re.compile(
    r"\b(solv\w*|solutions?|equat\w*|sett?(ing)?|satisf\w*|if|iff|when(ever)?|suppos\w*|assum\w*|conditions?"
    r"|requir\w*|constrain\w*|roots?|such that|so that|balanc\w*|rearrang\w*|must|needs?|impl(y|ies)|find"
    r"|determin\w*|choose|equivalent(ly)?|or|both sides|unless|until|wrong|false|incorrect\w*|mistake\w*|not"
    r"|defin\w*|let|recursi\w*|given that|equal to|match\w*)\b",
    re.IGNORECASE,
)


def reason_to_skip(chain: Chain, index: int, matrices: set[str]) -> str | None:
    link, sides = chain.links[index], chain.side_pair(index)
    if link.sign in (*NO_CLAIMS, r"\notin"):
        return NO_CLAIMS.get(link.sign, NO_CLAIMS[r"\in"])
    if re.search(r"def|\\Delta|\\triangle", link.remark) and "ref" not in link.remark:
        return "a definition"
    if re.fullmatch(r"(\\[a-z]+|[{}\s])*[dD!?][{}\s]*", link.remark):
        return "not an equation between numbers, by the mark on its sign"
    if chain.is_supposed or (chain.is_range and (chain.lead not in ("", *ARROWS) or _bounds_a_name(chain))):
        return "a condition"
    if not all(sides):
        return "a side of it is not in this display"
    if any(mark.outer and mark.text == "," for mark in _spaced_marks(chain, index)):
        return "it is about a list"
    if any(map(is_matrix_formula, sides)):
        return "a step with vectors or matrices"
    if used := uses_any(" ".join(sides), matrices):
        return f"a step with vectors or matrices, as {used[0]} seems to be one"
    for reason, pattern in _BEYOND_NUMBERS.items():
        if any(re.search(pattern, _INSIDE_A_TERM.sub("P", side)) for side in sides):
            return DEFINITION if index == 0 and name_in(sides[0]) else reason
    return None


def _spaced_marks(chain: Chain, index: int) -> list[Mark]:
    """The marks of both sides that are not inside a number."""
    marks = [*chain.marks[index], *chain.marks[index + 1]]
    return [mark for mark, after in itertools.pairwise(marks) if not after.text.isdigit()]


def _bounds_a_name(chain: Chain) -> bool:
    return all(name_in(side) or not letters(side) for side in chain.sides) and bool(letters(chain.text))


def role_of(chain: Chain, index: int, chains: Sequence[Chain], previous: Sequence[Chain], words: str) -> Role:
    left, right = chain.side_pair(index)
    first, second = name_in(left), name_in(right)
    is_new = second is not None and second.stem not in letters(left)
    if chain.links[index].sign not in ORDERS and (
        (first and (index == 0 or first.stem not in letters(right))) or is_new
    ):
        return "definition"
    sentence = last_sentence(words)
    if index > 0:
        return "equation" if chain.is_brief and _EQUATES.search(sentence) else "step"
    is_worked_out = _OPERATOR.match(left) and not _OPERATOR.search(right) and right != "0"
    if not is_worked_out and restatements(chain, chains, previous):
        return "solving"
    follows = chains[chain.number + 1].lead if chain.number + 1 < len(chains) else ""
    if {chain.lead, follows} & {*ARROWS, *CONCLUDING} and len(chain.links) == 1:
        return "solving"
    if len(chain.links) > 1:
        return "step"
    return "equation" if _SPEAKS_OF_EQUATIONS.search(sentence) else "alone"


def restatements(chain: Chain, chains: Sequence[Chain], previous: Sequence[Chain]) -> list[Chain]:
    neighbours = [*previous[-1:], *chains][max(chain.number - 1, 0) : chain.number + 3]
    return [other for other in neighbours if other is not chain and _restates(chain, other)]


def _restates(chain: Chain, other: Chain) -> bool:
    """Whether both are single equations in the same letters, as the rows of a solution are."""
    if not other.links or other.is_range or len(chain.links) > 1:
        return False
    return letters(chain.text) == letters(other.text) and bool(letters(chain.text))


def is_worth_checking(left: str, right: str, index: int, definitions: Sequence[Definition]) -> bool:
    """Whether a relation with a name for a side may follow from the definitions, and is not a new one."""
    for side, other in ((left, right), (right, left)):
        name = name_in(side)
        if name is None:
            continue
        known = [(name_in(each.name), each.standing) for each in definitions]
        known = [(each, standing) for each, standing in known if each and each.stem == name.stem]
        is_restated = (
            index == 0 and side == left and any(each == name and how != "stated" for each, how in known)
        )
        if is_restated or not (known or (name.stem in letters(other) and name_in(other) is None)):
            return False
    return True
