"""The versions of a step: what it may mean, by each reading and with some definitions put in."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import sympy as sp

from derive.documents.judging.moments import LINEAR, in_moments
from derive.documents.judging.trees import nodes_in, uses_in, variables_in, with_types
from derive.documents.sorting.shapes import letters, name_in
from derive.documents.steps import BREAK, Step
from derive.evaluation.trees import variables as free_in
from derive.model.statements import Comparison, Relation
from derive.model.variables import Variable
from derive.proving.trees import OPERATORS, evaluated, rebuilt, replaced, written
from derive.reading import Notation, ReadError, joint_readings
from derive.writing import to_latex

MOST_READINGS = 8
INSIDE = "both expectations exist; what is inside them is compared"

_RELATIONS: dict[str, Relation] = {"<": "<", "<=": "<=", ">": ">", ">=": ">=", "!=": "!="}
_PLAIN_LOG = re.compile(r"\\log(?![A-Za-z]|\s*_)")
_EXPECTATION = re.compile(
    r"(?:(?:E|\\math(?:rm|bb)\{E\}) ?(?:\\left)?[(\[]|(?:\\left)?\\langle)(?P<inner>.*?)"
    r"(?:\\right)?(?:[)\]]|\\rangle)(?P<under>_\{[^{}]*\}|_\w)?"
)
_OF_ANGLES, _TO_ANGLES = (sp.sin, sp.cos, sp.tan, sp.cot, sp.sec, sp.csc), (sp.asin, sp.acos, sp.atan)
_MARKS = (
    (re.compile(r"([\d.{},]+) ?!"), r"\1", "the last ! is an exclamation mark"),
    (
        re.compile(r"(.*?\S) *(?:\\[ ,;:]| )\(\d{1,2}(?:\.\d+)?\)"),
        r"\1",
        "the last bracket numbers the equation",
    ),
    (re.compile(r"\(([\d.{},]+)\)"), r"-\1", "a number in brackets is negative, as in accounts"),
)
_INDEX = sp.Symbol("•")


@dataclass(frozen=True)
class Version:
    """`written` is the step as read. `left` and `right` have the definitions of `premises` put in.

    `premises` are conditions as they are shown, and `reading` numbers the reading.
    """

    written: Comparison
    left: sp.Expr
    right: sp.Expr
    premises: tuple[str, ...] = ()
    reading: int = 0

    @cached_property
    def statement(self) -> Comparison:
        """With one variable for each name, and a variable for each value such as f(0) that stands alone."""
        left, right = _with_plain_values(self.left, self.right)
        left, right = with_types([left, right], {x.name for x in variables_in(left, right) if x.is_integer})
        return Comparison(left, self.written.relation, right)

    @cached_property
    def variables(self) -> list[sp.Symbol]:
        return variables_in(*self.statement.expressions)

    @cached_property
    def terms(self) -> tuple[frozenset[str], frozenset[str]]:
        """What each side is a formula in: variables, and uses of unknown functions."""
        return _terms(self.statement.left), _terms(self.statement.right)

    @property
    def unshared(self) -> frozenset[str]:
        return self.terms[0] ^ self.terms[1]

    def has(self, *kinds: object) -> bool:
        return any(side.has(*kinds) for side in self.statement.expressions)


def notation_of(step: Step) -> Notation:
    text = f"{step.left} {step.right}"
    # Nobody takes the number π from 1: that is a probability.
    variables = {*step.variables, *(["pi"] if re.search(r"(?<![\w.^])1 ?- ?\\pi(?![\w^/])", text) else [])}
    # An e that was once given a value is still the constant in e^{−x}.
    variables -= {"e"} if re.search(r"e *\^(?! *\{? *\d+ *(?:[^\w\\]|$))", text) else set()
    return Notation(opaque=True, functions=step.functions, variables=variables)


def read_versions(step: Step) -> list[Version]:
    """One for each plausible reading, the conventional first. Raises ReadError if there is none."""
    try:
        versions = _versions(step)
    except ReadError:
        if not (versions := list(_with_rows_apart(step))):
            raise
        return versions
    usual = versions[0]
    others = (
        *_as_antiderivatives(usual),
        *_in_other_bases(step, usual),
        *_in_degrees(usual),
        *_as_printed(step),
    )
    return [
        *versions,
        *others,
        *_with_constants(step),
        *_with_rows_apart(step),
        *_inside_expectations(step),
        *by_linearity(usual),
    ]


def _versions(step: Step, *premises: str) -> list[Version]:
    relation = _RELATIONS.get(step.sign, "=")
    return [
        Version(Comparison(left, relation, right), left, right, premises, number)
        for number, (left, right) in enumerate(sides_read(step)[:MOST_READINGS])
    ]


def _reworded(step: Step, left: str, right: str, premise: str) -> list[Version]:
    try:
        return _versions(replace(step, left=left, right=right), premise)[:1]
    except ReadError:
        return []


def _as_printed(step: Step) -> Iterator[Version]:
    """Marks round a result that are no mathematics."""
    for pattern, plain, premise in _MARKS:
        if found := pattern.fullmatch(step.right):
            yield from _reworded(step, step.left, found.expand(plain), f"{premise} (guessed)")


def _with_constants(step: Step) -> list[Version]:
    """A letter π that was a probability earlier in the text may be the number here."""
    if not step.variables or not letters(f"{step.left} {step.right}") & {*step.variables}:
        return []
    premise = f"{' and '.join(step.variables)}: the usual constant (guessed)"
    return _reworded(replace(step, variables=()), step.left, step.right, premise)


def _in_degrees(usual: Version) -> list[Version]:
    def converted(node: sp.Basic) -> sp.Basic:
        args = [converted(arg) for arg in node.args]
        if isinstance(node, _OF_ANGLES):
            return written(node.func, written(sp.Mul, args[0], sp.pi / 180))
        whole = rebuilt(node, args) if args else node
        return written(sp.Mul, whole, 180 / sp.pi) if isinstance(node, _TO_ANGLES) else whole

    if not usual.has(*_OF_ANGLES, *_TO_ANGLES) or usual.has(sp.pi, *OPERATORS):
        return []
    angles = [node for node in nodes_in(usual.left, usual.right) if isinstance(node, _OF_ANGLES)]
    if usual.variables and not any(number >= 10 for node in angles for number in node.atoms(sp.Number)):
        return []
    left, right = converted(usual.left), converted(usual.right)
    return [replace(usual, left=left, right=right, premises=("angles are in degrees (guessed)",))]


def _with_rows_apart(step: Step) -> list[Version]:
    if BREAK not in step.left + step.right:
        return []
    left, right = step.left.rpartition(BREAK)[2], step.right.partition(BREAK)[0]
    return _reworded(step, left, right, "a row with no sign before it starts a new formula (guessed)")


def _inside_expectations(step: Step) -> list[Version]:
    """E[A] = E[B] follows from A = B."""
    left, right = _EXPECTATION.fullmatch(step.left), _EXPECTATION.fullmatch(step.right)
    if not (left and right and name_in(step.left) and name_in(step.right) and step.sign == "="):
        return []
    return _reworded(step, left["inner"], right["inner"], INSIDE) if left["under"] == right["under"] else []


def by_linearity(usual: Version) -> list[Version]:
    """Worth trying only where the sides have different expectations in them."""
    if not any(term.startswith("\\math") for term in usual.unshared):
        return []
    left, right = in_moments(usual.left), in_moments(usual.right)
    changed = replace(usual, left=left, right=right, premises=(*usual.premises, LINEAR))
    return [changed] if len(changed.unshared) < len(usual.unshared) else []


def sides_read(step: Step) -> list[tuple[sp.Expr, ...]]:
    return joint_readings([step.left, step.right], notation_of(step))


def _in_other_bases(step: Step, usual: Version) -> Iterator[Version]:
    text = f"{step.left} {step.right}"
    # Where e is about, the logarithm is the natural one.
    for base in (2, 10) if _PLAIN_LOG.search(text) and not usual.has(sp.exp, sp.E, sp.pi) else ():
        left, right = (_PLAIN_LOG.sub(rf"\\log_{{{base}}}", side) for side in (step.left, step.right))
        yield from _reworded(step, left, right, f"log is to base {base} (guessed)")


def _as_antiderivatives(usual: Version) -> Iterator[Version]:
    """Integrals with no limits are equal if their derivatives are."""
    integrals = list(nodes_in(usual.left, usual.right))
    integrals = [node for node in integrals if isinstance(node, sp.Integral) and _has_no_limits(node)]
    variables = {node.limits[0][0] for node in integrals}
    if len(variables) != 1 or not variables <= {*variables_in(usual.left, usual.right)}:
        return
    (x,) = variables
    primitives = {
        node: sp.Function(f"antiderivative {number}")(x)
        for number, node in enumerate(dict.fromkeys(integrals))
    }
    slopes = {sp.Derivative(primitive, x): node.function for node, primitive in primitives.items()}
    left, right = (
        evaluated(replaced(side, primitives)).diff(x).xreplace(slopes) for side in (usual.left, usual.right)
    )
    if not (left.has(*primitives.values()) or right.has(*primitives.values())):
        shown = Comparison(left, usual.written.relation, right)
        yield Version(
            shown, left, right, (f"both sides are antiderivatives in {x}, compared by their derivatives",)
        )


def _has_no_limits(integral: sp.Integral) -> bool:
    variable, low, _ = integral.limits[0]
    return bool(low.is_Symbol and low.name == f"{variable.name}_min")


def _with_plain_values(left: sp.Expr, right: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    uses = [*uses_in(left), *uses_in(right)]
    varying = {use.func for use, bound in uses if free_in(use) & bound}
    names = {use: to_latex(_tidy(use)) for use, _ in uses if use.func not in varying}
    values = {use: Variable(name, name) for use, name in names.items()}
    return (replaced(left, values), replaced(right, values)) if values else (left, right)


def _tidy(use: sp.Expr) -> sp.Expr:
    return use.func(*(evaluated(arg) for arg in use.args))


def _terms(side: sp.Expr) -> frozenset[str]:
    """Uses of a function count as one if they differ only in the names of their indices."""
    patterns = {str(_tidy(replaced(use, dict.fromkeys(bound, _INDEX)))) for use, bound in uses_in(side)}
    return frozenset(patterns | {x.name for x in free_in(side)})
