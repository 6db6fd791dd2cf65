"""Integrands on (0, 1) or (0, ∞) as products of the factors that the classical integrals are made of."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field

import sympy as sp

from derive.proving.factoring import in_factors
from derive.proving.integrals.pieces import sign_on
from derive.proving.integrals.span import Span, by_core
from derive.proving.integrals.waves import distributed, linearised
from derive.proving.limits.cases import Stuck

Binomial = tuple[sp.Expr, sp.Expr]
"""(r, p) for 1 + r·xᵖ, with r ≠ 0 and p > 0."""


@dataclass
class Form:
    """constant · x^power · (ln x)^logs · exp(Σ c·xᵖ over `exponent`) · wave(c·xᵖ), times the `binomials`
    to their powers, their logarithms to the powers in `binomial_logs`, and the `others` to theirs."""

    constant: sp.Expr = sp.S.One
    power: sp.Expr = sp.S.Zero
    logs: int = 0
    exponent: dict[sp.Expr, sp.Expr] = field(default_factory=dict)
    wave: tuple[type, sp.Expr, sp.Expr] | None = None
    binomials: dict[Binomial, sp.Expr] = field(default_factory=dict)
    binomial_logs: Counter[Binomial] = field(default_factory=Counter)
    others: dict[sp.Expr, sp.Expr] = field(default_factory=dict)

    @property
    def parts(self) -> set[str]:
        """The kinds of factor that are present, besides the constant and the power of x."""
        kinds = {"exponent": self.exponent, "wave": self.wave, "others": self.others, "logs": self.logs}
        return {name for name, part in (kinds | {"binomials": self.all_binomials}).items() if part}

    @property
    def all_binomials(self) -> list[Binomial]:
        return list(dict.fromkeys([*self.binomials, *self.binomial_logs]))


def _add(powers: dict, key: object, power: sp.Expr) -> None:
    powers[key] = sp.expand(powers.get(key, 0) + power)
    if powers[key] == 0:
        del powers[key]


class Reader:
    """Reads functions that are smooth on a span that starts at 0."""

    def __init__(self, span: Span) -> None:
        self.span, self.x, self.facts = span, span.x, span.facts

    def form(self, product: sp.Expr) -> Form:
        form = Form()
        self._multiply(form, product, sp.S.One)
        return form

    def terms(self, f: sp.Expr) -> list[Form]:
        """Forms that add up to f, with sums multiplied out and at most one wave in each."""
        x = self.x
        f = f.replace(lambda node: isinstance(node, sp.log) and node.has(x), self._spread_log)
        f = linearised(distributed(f, x), [x])
        f = f.replace(lambda node: isinstance(node, sp.sin | sp.cos) and node.has(x), self._without_phase)
        return [self.form(factor * core) for core, factor in by_core(distributed(f, x), x).items()]

    def monomials(self, total: sp.Expr) -> dict[sp.Expr, sp.Expr] | None:
        """{p: c} if the function is Σ c·xᵖ."""
        found: dict[sp.Expr, sp.Expr] = {}
        for core, factor in by_core(distributed(total, self.x), self.x).items():
            form = self.form(core)
            if form.parts:
                return None
            found[form.power] = in_factors(found.get(form.power, 0) + factor * form.constant)
        return {power: factor for power, factor in found.items() if factor != 0}

    def _spread_log(self, node: sp.Expr) -> sp.Expr:
        x, form = self.x, self.form(node.args[0])
        positive = all(sign_on(1 + r * x**p, self.span) > 0 for r, p in form.binomials)
        if not (positive and form.parts <= {"binomials", "exponent"}) or form.binomial_logs:
            return node
        terms = [power * sp.log(1 + r * x**p) for (r, p), power in form.binomials.items()]
        terms += [c * x**p for p, c in form.exponent.items()]
        return sp.Add(self.facts.logarithm(form.constant), form.power * sp.log(x), *terms)

    def _without_phase(self, wave: sp.Expr) -> sp.Expr:
        phase, angle = distributed(wave.args[0], self.x).as_independent(self.x, as_Add=True)
        return wave.func(phase) * sp.cos(angle) + wave.func(phase + sp.pi / 2) * sp.sin(angle)

    def _multiply(self, form: Form, base: sp.Expr, power: sp.Expr) -> None:
        """By base^power, where the base is positive or the power is whole."""
        if not base.has(self.x):
            form.constant *= base**power
        elif base == self.x:
            form.power = sp.expand(form.power + power)
        elif isinstance(base, sp.exp):
            self._exponential(form, base.args[0] * power)
        elif base.is_Mul and isinstance(-base, sp.Function) and not self.facts.is_integer(power):
            _add(form.others, base, power)
        elif base.is_Mul or base.is_Pow:
            whole = self.facts.is_integer(power)
            for factor in sp.Mul.make_args(base):
                inner, times = factor.as_base_exp() if factor.is_Pow else (factor, sp.S.One)
                if times.has(self.x):
                    raise Stuck
                self._multiply(form, inner if whole else self._made_positive(inner), times * power)
        elif not (self._sum if base.is_Add else self._function)(form, base, power):
            _add(form.others, base, power)

    def _made_positive(self, factor: sp.Expr) -> sp.Expr:
        sign = sign_on(factor, self.span)
        if not sign:
            raise Stuck
        return factor if sign > 0 else -factor

    def _exponential(self, form: Form, exponent: sp.Expr) -> None:
        exponent = exponent.replace(
            lambda node: isinstance(node, sp.log) and node.has(self.x), self._spread_log
        )
        for core, factor in by_core(distributed(exponent, self.x), self.x).items():
            if isinstance(core, sp.log):
                self._multiply(form, core.args[0], factor)
            elif (terms := self.monomials(core)) is None:
                _add(form.others, sp.exp(core), factor)
            else:
                for power, c in terms.items():
                    _add(form.exponent, power, c * factor)
        form.constant *= sp.exp(form.exponent.pop(sp.S.Zero, 0))

    def _sum(self, form: Form, base: sp.Expr, power: sp.Expr) -> bool:
        terms = self.monomials(base)
        joined = base if terms is not None or base.has(sp.exp) else sp.factor_terms(sp.together(base))
        if joined.is_Mul and sp.denom(joined).has(self.x):
            self._multiply(form, joined, power)
            return True
        if terms is None or len(terms) > 2:
            return False
        monomials = [(p, c) for p, c in terms.items() if not self.facts.vanishes(c)]
        order = self.facts.sign(monomials[1][0] - monomials[0][0]) if len(monomials) == 2 else 1
        if not (monomials and order):
            return False
        # The lowest term has the sign of the sum near 0.
        (low, first), *higher = monomials[::order]
        form.constant *= first**power
        form.power = sp.expand(form.power + low * power)
        for p, c in higher:
            _add(form.binomials, (sp.cancel(c / first), sp.expand(p - low)), power)
        return True

    def _function(self, form: Form, base: sp.Expr, power: sp.Expr) -> bool:
        if not (power.is_Integer and power > 0 and isinstance(base, sp.log | sp.sin | sp.cos)):
            return False
        terms = self.monomials(base.args[0]) or {}
        if not isinstance(base, sp.log):
            if len(terms) != 1 or power > 1 or form.wave:
                return False
            ((p, c),) = terms.items()
            form.wave = (base.func, c, p)
        elif terms == {1: 1}:
            form.logs += int(power)
        elif len(terms) == 2 and terms.pop(sp.S.Zero, 0) == 1 and self.facts.sign(*terms) > 0:
            ((p, r),) = terms.items()
            form.binomial_logs[r, p] += int(power)
        else:
            return False
        return True
