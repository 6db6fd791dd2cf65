"""Whether an expression is 0: by its normal form, the equations that hold, and case splits."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import sympy as sp

from derive.model.functions import Root
from derive.proving.algebra.forms import Forms, Split
from derive.proving.algebra.fractions import Quotient
from derive.proving.algebra.normal import normalised
from derive.proving.evidence import Proof, Remark
from derive.proving.signs.facts import SIGNS
from derive.proving.trees import apart_from, evaluated, plug, relation

if TYPE_CHECKING:
    from derive.proving.context import Context

_DEEPEST_SPLIT = 7
_MOST_ATOMS_SHOWN = 8
_SOLVABLE = (sp.floor, sp.ceiling, sp.Mod, sp.Abs, sp.sign, sp.Min, sp.Max)


@dataclass(frozen=True)
class _Outcome:
    proof: Proof | None
    splits: list[Split]


def vanishes(expr: sp.Expr, context: Context, depth: int = _DEEPEST_SPLIT) -> Proof | None:
    """A proof that an evaluated expression is 0 wherever it is defined."""
    if context.signs_seen(expr) - SIGNS["="]:
        return None
    outcome = _outcome(expr, context)
    if outcome.proof:
        return outcome.proof
    if outcome.splits and depth:
        cases = [(case, context.assuming(case)) for case in outcome.splits[0]]
        cases = [(case, inner) for case, inner in cases if not inner.is_empty()]
        if all(vanishes(expr, inner, depth - 1) for _, inner in cases):
            remarks = (
                Remark("Where {}, the difference has the normal form 0.", (case,)) for case, _ in cases
            )
            return Proof("cases", tuple(remarks))
    is_constrained = any(fact.sign == "=" for fact in context.facts.simple) or context.facts.compound
    is_tight = len(context.points) < 2 or is_constrained or expr.has(*_SOLVABLE)
    if is_tight and context.solver_shows(relation(expr, "=")):
        return Proof("Z3", (Remark("Z3 shows from the conditions that {} is 0.", (expr,)),))
    return None


def splits_for(expr: sp.Expr, context: Context) -> list[Split]:
    """Case splits that would let the normal form of an evaluated expression go further."""
    return _outcome(expr, context).splits


def _outcome(expr: sp.Expr, context: Context) -> _Outcome:
    found = context.remembered(("zero", expr), lambda: normalised(expr, context, _judged))
    return found or _Outcome(None, [])


def _judged(forms: Forms, form: Quotient) -> _Outcome:
    atoms = [atom for atom in forms.field.atoms.values() if atom.args][:_MOST_ATOMS_SHOWN]
    text = "As a quotient of polynomials in the variables" + ", {}" * len(atoms) + ", the difference is 0"
    if form.is_zero:
        return _Outcome(Proof("normal form", (Remark(text + ".", tuple(atoms)),)), [])
    splits, used, rest = list(forms.splits), [], form.numerator
    equations = [(equation, forms.of(equation).numerator) for equation in _equations(forms)]
    for position, (equation, divisor) in enumerate(equations):
        index = _pivot(forms, divisor, rest)
        if index is not None:
            rest = _remainder(rest, divisor, index)
            later = equations[position + 1 :]
            equations[position + 1 :] = [(each, _remainder(other, divisor, index)) for each, other in later]
            used.append(relation(equation, "="))
    if rest.is_zero:
        return _Outcome(Proof("normal form", (Remark(text + ", given {}.", (*atoms, sp.And(*used))),)), [])
    return _Outcome(None, splits)


def _equations(forms: Forms) -> list[sp.Expr]:
    """Expressions that are defined, and 0, at every point."""
    context = forms.context
    found = [fact.expr for fact in context.facts.simple if fact.sign == "=" and not fact.expr.has(sp.floor)]
    for root in [node for node in forms.operators if isinstance(node, Root)]:
        function, x = apart_from(root.args[0], root.args[1], [*context.domain.variables, *root.free_symbols])
        between = context.assuming(relation(root.args[2], "<", x), relation(x, "<", root.args[3]))
        if between.is_continuous(function, x):
            found.append(evaluated(plug(function, {x: root})))
    return found


def _pivot(forms: Forms, divisor: Quotient, target: Quotient) -> int | None:
    """An atom that the equation `divisor = 0` can eliminate, as its leading coefficient is not 0."""
    shared = [index for index in divisor.indices if index in target.indices]
    for index in sorted(
        shared, key=lambda index: (index in forms.field.relations, divisor.top.degrees()[index])
    ):
        if 0 not in forms.signs(divisor.coefficients(index)[-1]):
            return index
    return None


def _remainder(target: Quotient, divisor: Quotient, index: int) -> Quotient:
    """Of a nonzero multiple of the target, on division as polynomials in one atom."""
    below = divisor.coefficients(index)
    atom = target.field.generator(index)
    for _ in range(len(target.coefficients(index))):
        above = target.coefficients(index)
        if len(above) < len(below):
            break
        target = target * below[-1] - divisor * above[-1] * atom ** (len(above) - len(below))
    return target
