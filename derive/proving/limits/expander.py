"""Expands a tree as it is written, which shows that it is defined near the point."""

import contextlib
from collections.abc import Callable
from typing import TypeVar

import sympy as sp

from derive.proving.evidence import Remark
from derive.proving.limits import accumulations, elementary, partial_integrals, partial_sums, special
from derive.proving.limits.approach import Approach
from derive.proving.limits.cases import Facts, Stuck
from derive.proving.limits.expansion import Expansion, Imprecise
from derive.proving.limits.monomials import ONE, T
from derive.proving.limits.setting import Setting
from derive.proving.limits.vocabulary import KINKS, branch, can_be_spelled, spelled
from derive.proving.trees import OPERATORS, RANGED, apart_from, parts, plug, written

R = TypeVar("R")

_ORDERS = (1, 2, 4, 8, 13, 20)

_OF_ONE_ARGUMENT: dict[type, Callable[[Expansion], Expansion]] = {
    sp.exp: elementary.exp,
    sp.sin: elementary.sin,
    sp.cos: elementary.cos,
    sp.atan: elementary.atan,
    sp.asin: elementary.asin,
    sp.gamma: special.gamma,
    sp.loggamma: special.loggamma,
    sp.harmonic: special.harmonic,
    sp.zeta: special.zeta,
    sp.erf: special.erf,
    sp.erfinv: special.erfinv,
    sp.Ei: special.exponential_integral,
    sp.Si: special.sine_integral,
    sp.Ci: special.cosine_integral,
    sp.LambertW: special.lambert,
}
_WITH_PARAMETER_FIRST: dict[type, Callable[[sp.Expr, Expansion], Expansion]] = {
    sp.polygamma: special.polygamma,
    sp.zeta: special.hurwitz,
    sp.uppergamma: special.uppergamma,
    sp.lowergamma: special.lowergamma,
    sp.expint: special.expint,
    sp.polylog: special.polylog,
    sp.besseli: special.besseli,
    sp.besselj: special.besselj,
    sp.besselk: special.besselk,
}


class Expander:
    """Expansions along one approach. `notes` say how sums and integrals were dealt with."""

    def __init__(self, approach: Approach, facts: Facts) -> None:
        self.approach, self.facts = approach, facts
        self.setting = Setting(facts, approach.t)
        # A condition on the variable need not hold near the point, and anything would follow from it.
        is_bound = any(approach.variable in each.free_symbols for each in facts.context.domain.conditions)
        context = facts.context.without(approach.variable) if is_bound else facts.context
        self.near = context.assuming(*approach.near)
        self.notes: dict[Remark, None] = {}
        self.closed_forms: dict[sp.Expr, sp.Expr] = {}
        self._known: dict[tuple[sp.Expr, int], Expansion] = {}

    def refine(self, work: Callable[[], R]) -> R:
        """The result of `work` at the lowest order that is enough for it."""
        for self.setting.order in _ORDERS:
            try:
                return work()
            except Imprecise:
                continue
        raise Stuck

    def along(self, other: Approach) -> "Expander":
        expander = Expander(other, self.facts)
        expander.setting.order = self.setting.order
        return expander

    def expand(self, node: sp.Expr) -> Expansion:
        key = (node, self.setting.order)
        if key not in self._known:
            self._known[key] = self._expand(node)
        return self._known[key]

    def describe(self, expr: sp.Expr, expansion: Expansion) -> Remark:
        terms, rest = expansion.shown(self.approach.inverse)
        if rest == 0:
            return self.approach.remark("{} is {}", expr, terms)
        if terms == 0:
            return self.approach.remark("{} is O({})", expr, rest)
        return self.approach.remark("{} is {} + O({})", expr, terms, rest)

    def note(self, text: str, *math: sp.Basic) -> None:
        self.notes[Remark(text, math)] = None

    def varies(self, node: sp.Basic) -> bool:
        return self.approach.variable in node.free_symbols

    def _expand(self, node: sp.Expr) -> Expansion:
        if isinstance(node, OPERATORS):
            return self._operator(node)
        if not self.varies(node) and not node.has(*OPERATORS):
            return Expansion(self.setting, [(ONE, self.facts.constant(node))])
        if node.is_Symbol:
            constant, moving = self.approach.position.as_independent(self.approach.t, as_Add=True)
            factor, power = moving.as_coeff_exponent(self.approach.t)
            return Expansion(self.setting, [(ONE, constant), (T**power, factor)])
        if isinstance(node, KINKS):
            return self._kink(node)
        if node.is_Pow:
            return self._power(*node.args)
        if isinstance(node, sp.log) and len(node.args) == 1:
            sign, logarithm = self._logarithm(node.args[0])
            if sign < 0:
                raise Stuck
            return logarithm
        if not all(isinstance(arg, sp.Expr) for arg in node.args):
            raise Stuck
        return self._apply(node, [self.expand(arg) for arg in node.args])

    def _operator(self, node: sp.Expr) -> Expansion:
        closed = accumulations.reduced(node, self)
        if not isinstance(closed, OPERATORS):
            with contextlib.suppress(Stuck):
                return self.expand(closed)
        if not self.varies(node):
            return Expansion(self.setting, [(ONE, self.facts.constant(node))])
        if not isinstance(node, RANGED):
            raise Stuck
        body, variable, low, high = parts(node)
        body, variable = apart_from(body, variable, self.near.domain.variables)
        if isinstance(node, sp.Product):
            return elementary.exp(partial_sums.expand(written(sp.log, body), variable, low, high, self))
        method = partial_sums if isinstance(node, sp.Sum) else partial_integrals
        return method.expand(body, variable, low, high, self)

    def _logarithm(self, node: sp.Expr) -> tuple[int, Expansion]:
        """The sign and ln |node|, taken apart: a product may have no expansion where its logarithm has."""
        if node.is_Mul:
            signs, logarithms = zip(*map(self._logarithm, node.args), strict=True)
            return sp.prod(signs), sum(logarithms[1:], logarithms[0])
        if isinstance(node, sp.exp):
            return 1, self.expand(node.args[0])
        if node.is_Pow and self.varies(node):
            with contextlib.suppress(Stuck):
                sign, logarithm = self._logarithm(node.base)
                if sign > 0:
                    return 1, logarithm * self.expand(node.exp)
        if isinstance(node, sp.gamma) and (z := self.expand(node.args[0])).escape() > 0:
            return 1, special.loggamma(z)
        if isinstance(node, sp.factorial | sp.binomial | sp.beta):
            return self._logarithm(self._spelled(node))
        sign = (z := self.expand(node)).sign()
        return sign, elementary.log(z * sign)

    def _spelled(self, node: sp.Expr) -> sp.Expr:
        for arg in node.args:
            self.expand(arg)
        return spelled(node, list(map(self.facts.plain, node.args)))

    def _apply(self, node: sp.Expr, arguments: list[Expansion]) -> Expansion:
        first, *others = arguments
        if node.is_Add:
            return sum(others, first)
        if node.is_Mul:
            for other in others:
                first = first * other
            return first
        if node.func in _OF_ONE_ARGUMENT and not others:
            return _OF_ONE_ARGUMENT[node.func](first)
        if can_be_spelled(node):
            return self.expand(self._spelled(node))
        if isinstance(node, sp.factorial2):
            return self.expand(self._double_factorial(self.facts.plain(node.args[0]), first))
        if isinstance(node, sp.floor):
            return elementary.floor(first, self._in_t(node.args[0]))
        if isinstance(node, sp.harmonic) and not self.varies(node.args[1]):
            return special.harmonic(first, self.facts.constant(node.args[1]))
        if node.func in _WITH_PARAMETER_FIRST and len(others) == 1 and not self.varies(node.args[0]):
            return _WITH_PARAMETER_FIRST[node.func](self.facts.constant(node.args[0]), others[0])
        if isinstance(node, sp.lowergamma | sp.uppergamma):
            below = special.gamma_law(first, others[0])
            return special.gamma(first) * (below if isinstance(node, sp.lowergamma) else -below + 1)
        raise Stuck

    def _in_t(self, defined: sp.Expr) -> sp.Expr:
        return self.facts.plain(plug(defined, {self.approach.variable: self.approach.position}))

    def _double_factorial(self, n: sp.Expr, z: Expansion) -> sp.Expr:
        parity = sp.expand(self._in_t(n)).is_even
        if parity is None or z.escape() <= 0 or not sp.expand(self._in_t(n)).is_integer:
            raise Stuck
        return 2 ** (n / 2) * sp.gamma(n / 2 + 1) * (1 if parity else sp.sqrt(2 / sp.pi))

    def _kink(self, node: sp.Expr) -> Expansion:
        try:
            return self.expand(branch(node, lambda expr: self.expand(expr).sign()))
        except Stuck:
            if isinstance(node, sp.Abs):
                return elementary.absolute(self.expand(node.args[0]))
            raise

    def _power(self, base: sp.Expr, exponent: sp.Expr) -> Expansion:
        z, power = self.expand(base), self.expand(exponent)
        if not power.errors and set(power.terms) <= {ONE} and not self.varies(exponent):
            return z.power(power.terms.get(ONE, sp.S.Zero))
        sign = z.sign()
        if sign == 0:
            return z.power(sp.Integer(power.sign()))
        size = elementary.exp(power * elementary.log(z * sign))
        if sign > 0:
            return size
        if not self.facts.is_integer(sp.expand(self._in_t(exponent))):
            raise Stuck
        return size * elementary.cos(power * sp.pi)
