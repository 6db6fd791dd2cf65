"""Putting a document's definitions into a step."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import reduce

import sympy as sp
from sympy.core.function import AppliedUndef

from derive.documents.judging.trees import functions_in, heads_in, names_in, nodes_in, uses_in, variables_in
from derive.documents.judging.versions import Version, notation_of
from derive.documents.steps import Definition, Step
from derive.evaluation.trees import bound_by
from derive.evaluation.trees import variables as free_in
from derive.model.variables import Variable
from derive.proving.trees import plug, rebuilt, replaced, size_of, written
from derive.reading import Notation, ReadError, joint_readings, settled_notation
from derive.writing import to_latex

_MOST_PLANS, _MOST_ALIKE, _MOST_UNLIKE = 200, 8, 4
_MOST_PREMISES = 6
_LARGEST_TREE = 1500


@dataclass(frozen=True)
class Rule:
    """A definition as trees. `premise` is how it is shown among the conditions."""

    name: sp.Expr
    value: sp.Expr
    premise: str
    standing: str

    @property
    def head(self) -> str:
        """The name of the variable or function that is defined."""
        return min(functions_in(self.name), default=None) or self.name.name

    @property
    def _is_one_value(self) -> bool:
        """V(s, T) = 0 is about the time T, and H(X | Y) = H(X) about the variable Y, and no other."""
        return any(name.isupper() for name in names_in(self.name) - names_in(self.value))

    def applied(self, version: Version) -> Version:
        left, right = (self._put(side, self.value) for side in (version.left, version.right))
        if (left, right) == (version.left, version.right):
            return version
        return replace(version, left=left, right=right, premises=(*version.premises, self.premise))

    def _put(self, expr: sp.Basic, value: sp.Expr) -> sp.Basic:
        """A letter in the value is meant to be captured, as the x of z = x − μ is under ∫ dx."""
        if self.head not in heads_in(expr):
            return expr
        if expr == self.name or expr.is_Symbol:
            return value
        bound = {x.name: x for x in bound_by(expr)}
        is_own_target = isinstance(expr, sp.Limit) and self.head in heads_in(expr.args[2])
        if self.head in bound or (is_own_target and bound.keys() & names_in(value)):
            return expr
        captured = {x: bound[x.name] for x in free_in(value) if bound.get(x.name, x) != x}
        args = [self._put(arg, replaced(value, captured) if captured else value) for arg in expr.args]
        if expr.func == self.name.func and _is_pattern(self.name) and not self._is_one_value:
            return plug(value, dict(zip(_parameters(self.name, value), args, strict=True)))
        return rebuilt(expr, args)


def _parameters(name: sp.Expr, value: sp.Expr) -> list[sp.Symbol]:
    """The arguments of a definition, as its value has them."""
    named = {x.name: x for x in free_in(value)}
    return [named.get(arg.name, arg) for arg in name.args]


def _is_pattern(use: sp.Expr) -> bool:
    """Whether it is like f(x, y), which defines f everywhere, and not like f(0) or p(m_1)."""
    is_plain = isinstance(use, AppliedUndef) and all(
        arg.is_Symbol and "_" not in arg.name for arg in use.args
    )
    return is_plain and len(set(use.args)) == len(use.args)


def read_rules(step: Step, definitions: Sequence[Definition]) -> list[Rule]:
    """Those that can be read."""
    if not definitions:
        return []
    notation = settled_notation([step.left, step.right], notation_of(step))
    return [rule for definition in definitions if (rule := _rule(definition, notation)) is not None]


def _rule(definition: Definition, notation: Notation) -> Rule | None:
    try:
        texts = [definition.name, definition.value]
        name, value = joint_readings(texts, notation)[0]
        if _is_pattern(name) and "_{#" in name.func.__name__:
            # Whatever else carries these indices is a sequence too, as it would be under a sum.
            sums = "".join(rf"\sum_{{{to_latex(index)}=1}}^2" for index in name.args)
            sequences = settled_notation([rf"{sums} \left({definition.value}\right)"], notation).sequences
            name, value = joint_readings(texts, replace(notation, sequences=sequences))[0]
    except ReadError:
        return None
    premise = f"{to_latex(name)} = {to_latex(value)}"
    if name.is_Pow and name.base.is_Symbol and name.exp == 2:
        name, value = name.base, written(sp.Pow, value, sp.S.Half)
    is_name = name.is_Symbol or (
        isinstance(name, AppliedUndef | sp.Derivative | sp.Subs) and functions_in(name)
    )
    if not is_name or value.has(name):
        return None
    return Rule(name, value, rf"\({premise}\)", definition.standing)


def customary_rules(version: Version) -> list[Rule]:
    """What authors take for granted: that x̄ is the mean of the x_i, and that q is 1 − p."""
    named = {x.name: x for x in variables_in(version.left, version.right)}
    rules = []
    if "p" in named and "q" in named:
        rules.append(Rule(named["q"], 1 - named["p"], "q = 1 - p (guessed)", "far"))
    nodes = list(nodes_in(version.left, version.right))
    for node in (node for node in nodes if isinstance(node, sp.Sum) and node.limits[0][1] == 1):
        index, _, count = node.limits[0]
        for use, _ in uses_in(node.function):
            mean = named.pop(use.func.__name__.lstrip("\\").replace("_{#1}", "_bar"), None)
            if mean is not None and use.args == (index,):
                other = Variable(f"{index.name}_prime", f"{index.name}'", True)
                value = written(sp.Mul, 1 / count, written(sp.Sum, use.func(other), (other, 1, count)))
                rules.append(Rule(mean, value, rf"\({to_latex(mean)} = {to_latex(value)}\) (guessed)", "far"))
    return rules


def unfoldings(version: Version, rules: Sequence[Rule]) -> Iterator[Version]:
    """The step with definitions put in. Those that leave both sides in the same letters come first."""
    start = _Plan(heads_in(version.left), heads_in(version.right))
    plans, seen = [start], {frozenset[Rule]()}
    for plan in plans:
        for rule in filter(plan.admits, rules) if len(plans) < _MOST_PLANS else ():
            if (key := frozenset([*plan.rules, rule])) not in seen:
                seen.add(key)
                plans.append(plan.after(rule))
    ranked = sorted(plans[1:], key=lambda plan: plan.unshared)
    alike = [plan for plan in ranked if not plan.unshared][:_MOST_ALIKE]
    unlike = [plan for plan in ranked if 0 < plan.unshared <= start.unshared][:_MOST_UNLIKE]
    for plan in [*alike, *unlike]:
        unfolded = reduce(lambda each, rule: rule.applied(each), plan.rules, version)
        is_whole = len(unfolded.premises) == len(version.premises) + len(plan.rules)
        if is_whole and size_of(unfolded.left) + size_of(unfolded.right) <= _LARGEST_TREE:
            yield unfolded


@dataclass(frozen=True)
class _Plan:
    """Rules to apply in turn, and the letters that each side would then have. No tree is built for it."""

    left: frozenset[str]
    right: frozenset[str]
    rules: tuple[Rule, ...] = ()

    @property
    def unshared(self) -> int:
        return len(self.left ^ self.right)

    def admits(self, rule: Rule) -> bool:
        if rule.head not in self.left | self.right or len(self.rules) == _MOST_PREMISES:
            return False
        # A value given long ago, such as μ = 0, would hide a mistake in a step with μ on both sides.
        is_stale = rule.standing == "far" and not heads_in(rule.value) and rule.head in self.left & self.right
        return not is_stale and all(rule.name != each.name for each in self.rules)

    def after(self, rule: Rule) -> "_Plan":
        parameters = names_in(rule.name) if _is_pattern(rule.name) else set()
        added = heads_in(rule.value) - parameters
        left, right = (
            side - {rule.head} | added if rule.head in side else side for side in (self.left, self.right)
        )
        return _Plan(left, right, (*self.rules, rule))
