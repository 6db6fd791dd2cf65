"""What might excuse a mismatch between the sides of a step."""

import re
from fractions import Fraction

import sympy as sp
from sympy.core.function import AppliedUndef

from derive.documents.judging.conditions import is_unstated_end
from derive.documents.judging.inquiry import Inquiry
from derive.documents.judging.licences import differs_by_a_constant, is_nearly_equal, only_changes_a_constant
from derive.documents.judging.moments import LINEAR
from derive.documents.judging.trees import functions_in, heads_in, names_in, nodes_in
from derive.documents.judging.trials import Trial, is_costly, outcome_at
from derive.documents.judging.versions import INSIDE, Version
from derive.documents.sorting.shapes import letters
from derive.documents.steps import BREAK
from derive.evaluation.trees import bound_by
from derive.model.functions import NormalCDF, NormalPDF
from derive.proving.trees import OPERATORS, RANGED, evaluated

UNSURE = "it is not clear where one of its sides ends, or in what units it is"

# Functions whose letters authors also use for their own ends.
_SHARED_LETTERS = {
    sp.polygamma: "ψ",
    NormalPDF: "φ",
    sp.zeta: "ζ",
    sp.lowergamma: "γ",
    sp.uppergamma: "Γ",
    sp.betainc: "B",
    NormalCDF: "Φ",
    sp.beta: "B",
}
_SELDOM_SPECIAL = (sp.polygamma, NormalPDF, sp.zeta, sp.lowergamma, sp.betainc)
# Books differ on the scale or the arguments of these.
_VARIOUSLY_DEFINED = (sp.Si, sp.Ci, sp.Ei, sp.expint, sp.sinc)
_MOST_VALUES = 8
_WEIGHTS = {"p", "q", "f", "w", "pi", "P"}
_DERIVED = re.compile(r"_(bar|hat|tilde|star|prime)|\\")


def shown_term(term: str) -> str:
    return (
        re.sub(r"\((?:[^()]|\([^()]*\))*\)$", "", term).replace("#1", "·").replace("#2", "·")
        if "#" in term
        else term
    )


def is_a_name(version: Version) -> bool:
    """Whether the left side is only something like ψ(u), which the right side then defines."""
    left = version.written.left
    is_special = type(left) in _SHARED_LETTERS or (
        isinstance(left, _VARIOUSLY_DEFINED) and all(arg.is_Symbol for arg in left.args)
    )
    return is_special and not version.written.right.has(type(left))


def computes_something(version: Version) -> bool:
    """A sum, integral or derivative written out in full is seldom part of an equation to solve."""
    return version.has(*OPERATORS) and not version.has(AppliedUndef)


def is_symmetric(version: Version) -> bool:
    """Whether each side has a sum, integral or derivative, so that neither is the other worked out."""
    return all(side.has(*OPERATORS) for side in version.statement.expressions)


def strong_excuse(inquiry: Inquiry, trial: Trial) -> str | None:
    """A reason why the step may well be right."""
    step, version = inquiry.step, trial.ground.version
    left, right = version.statement.expressions
    names = names_in(left, right)
    if step.cites:
        return "it cites something that could not be put in"
    if INSIDE in version.premises:
        return "expectations can be equal though what is inside them is not"
    if LINEAR in version.premises:
        return "it may use more than linearity, such as independence or a known mean"
    if lost := _functions_of(inquiry.versions[0]) - _functions_of(version) - _functions_of(inquiry.usual):
        return f"{_stem_of(min(lost)).partition('(')[0]} was read as a factor, but may be a function"
    if step.unsure:
        return UNSURE
    if any(is_unstated_end(name) for name in names):
        return "a sum or integral in it has no stated range"
    if version.variables and inquiry.tied:
        return f"an earlier equation ties {', '.join(inquiry.tied)} together"
    for function in _SELDOM_SPECIAL:
        if version.has(function) and not version.has(sp.gamma, NormalCDF):
            return f"{_SHARED_LETTERS[function]} may be a function of the author's own"
    if version.has(sp.uppergamma):
        return "authors differ on which part of the integral Γ(a, x) is, and on its scale"
    return None


def _functions_of(version: Version) -> frozenset[str]:
    return functions_in(version.written.left) | functions_in(version.written.right)


def may_be_a_density(version: Version) -> bool:
    """Whether an unknown function is one whose total, or mean, the step may use without a word."""
    functions = functions_in(version.statement.left) | functions_in(version.statement.right)
    return bool(functions) and (is_costly(version.statement) or bool({*map(_stem_of, functions)} & _WEIGHTS))


def shares_a_term(version: Version) -> bool:
    """Whether the sides, multiplied out, have a term in common. Those of an equation to solve seldom do."""
    left, right = (
        {
            term.as_coeff_Mul()[1]
            for term in sp.Add.make_args(sp.expand(evaluated(side)))
            if not term.is_number
        }
        for side in version.statement.expressions
    )
    return bool(left & right)


def weak_excuse(inquiry: Inquiry, trial: Trial, mended: bool) -> str | None:
    """A reason to stop short of `refuted`. Once a slip is found that `mended` the step, fewer count."""
    step, version = inquiry.step, trial.ground.version
    left, right = version.statement.expressions
    if step.had_dots:
        return "its dots may stand for other terms than those read"
    if BREAK in step.left + step.right:
        return "a row starts with no sign, so it was read as a factor; it may be a formula of its own"
    if any(each.is_passed for each in inquiry.without_the_text(version)):
        return "it fails under the conditions in the text beside it, but holds under others"
    if any(each.passed and each.ground.version.variables for each in inquiry.trials if _is_generic(each)):
        return "it holds at some points, so it may rest on a condition that was not found"
    if "I" in map(_stem_of, names_in(left, right)):
        return "I may be an indicator, or an identity matrix"
    has_logs = left.has(sp.log) and right.has(sp.log)
    if has_logs and (left.has(sp.pi) > right.has(sp.pi) or differs_by_a_constant(inquiry, trial)):
        return "the sides may differ by a constant, which is often dropped from a log-likelihood"
    for node in (node for node in nodes_in(left, right) if isinstance(node, sp.Derivative)):
        wanted = {x.name for x in bound_by(node)}
        if (
            wanted <= {"x", "t"}
            and (dependent := names_in(node.expr) & {"u", "v", "y"})
            and r"\partial" not in step.left
        ):
            return f"{min(dependent)} may be a function of {min(wanted)}"
    if version.variables and re.search(r"(?<![\d.])\d{3}", step.right) and is_nearly_equal(inquiry, trial):
        return "the sides are close, so a coefficient may be rounded"
    if only_changes_a_constant(inquiry, trial):
        return "C may be an arbitrary constant, and not the same on both sides"
    if mended:
        return None
    if version.has(AppliedUndef):
        return "its sequences or functions may meet a constraint that was not found"
    if derived := [name for name in sorted(names_in(left, right)) if _DERIVED.search(name)]:
        return f"{derived[0]} may depend on the other letters"
    for function, letter in _SHARED_LETTERS.items():
        if left.has(function) != right.has(function):
            return f"{letter} may be a function of the author's own"
    return None


def _is_generic(trial: Trial) -> bool:
    """Whole numbers agree by chance too often to count, and a range that is stated leaves nothing to find."""
    return any(
        not x.is_integer and x.name not in trial.ground.given.settled for x in trial.ground.variables
    ) and not (trial.ground.whole)


def is_stray(inquiry: Inquiry, trial: Trial, unshared: list[str]) -> bool:
    """Whether one plain letter drops out of, or turns up in, a step that is otherwise in the same terms."""
    version, point, name = trial.ground.version, trial.failed[0].point, unshared[0]
    if unshared[1:] or name not in point or _DERIVED.search(name) or "(" in name or not all(version.terms):
        return False
    sides = version.statement.expressions
    own, other = sides if name in version.terms[0] else sides[::-1]
    is_total = any(_stem_of(function) == name for side in sides for function in functions_in(side))
    is_sibling = "_" in name and _stem_of(name) in map(_stem_of, names_in(other))
    if (
        is_total
        or is_sibling
        or name.lower().startswith("const")
        or name == "C"
        or name in trial.ground.whole
        or strong_excuse(inquiry, trial)
    ):
        return False
    # A number that only the other side has, or that mends the step, is the letter's value.
    numbers = sorted(number for number in other.atoms(sp.Rational) if number not in (0, 1, -1))
    if any(abs(number) != 2 and not own.has(number, -number) for number in numbers):
        return False

    def is_mended_by(value: Fraction | tuple[Fraction, ...]) -> bool:
        return outcome_at(version.statement, {**point, name: value}, inquiry.effort).status == "holds"

    if any(is_mended_by(Fraction(number.p, number.q)) for number in numbers):
        return False
    # It must look like a slip: in a limit, or as a lost factor, a lost term, or one letter for another.
    ends = [end for node in nodes_in(own) if isinstance(node, RANGED) for end in node.limits[0][1:]]
    plain = [Fraction(1), Fraction(0), *(value for each, value in point.items() if each != name)]
    return name in names_in(*ends) or any(map(is_mended_by, plain[:_MOST_VALUES]))


def hidden_dependence(version: Version) -> str | None:
    """What is differentiated may depend on the variable in a way that the tree does not show."""
    for node in nodes_in(version.left, version.right):
        for x in bound_by(node) if isinstance(node, sp.Derivative) else ():
            inside, stem = heads_in(node.expr), x.name.partition("_")[0]
            is_hidden = any(stem in letters(head) for head in inside if "\\" in head or "#" in head)
            is_term = "_" in x.name and any(
                _stem_of(function) == stem for function in functions_in(node.expr)
            )
            if is_term or (is_hidden and not functions_in(node.expr)) or (inside and x.name not in inside):
                return f"it does not show how what is differentiated depends on {x.name}"
    return None


def _stem_of(function: str) -> str:
    return function.lstrip("\\").partition("_")[0]
