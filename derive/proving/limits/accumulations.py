"""What the expansions of sums and integrals share: closed forms, constants and changes of variable."""

from __future__ import annotations

import contextlib
from typing import TYPE_CHECKING

import sympy as sp

from derive import proving
from derive.proving.limits.cases import Stuck
from derive.proving.limits.expansion import Expansion
from derive.proving.limits.monomials import ONE
from derive.proving.trees import OPERATORS

if TYPE_CHECKING:
    from derive.proving.limits.expander import Expander


def reduced(node: sp.Expr, expander: Expander) -> sp.Expr:
    """The closed form near the point, as far as there is one."""
    if node not in expander.closed_forms:
        rewrite = proving.reduce(node, expander.near)
        # What the closed form still holds has been tried, and trying it again might never end.
        expander.closed_forms.update({inner: inner for inner in rewrite.expr.atoms(*OPERATORS)})
        expander.closed_forms[node] = rewrite.expr
        expander.notes.update(dict.fromkeys(rewrite.proof.remarks))
    return expander.closed_forms[node]


def composed(inner: Expansion, z: sp.Expr, expander: Expander) -> Expansion:
    """An expansion in another t, at t = z, which tends to ∞."""
    if not all(map(inner.setting.is_plain, inner.terms.values())):
        raise Stuck
    total = expander.expand(sp.Add(*(c * monomial.at(z) for monomial, c in inner.terms.items())))
    return sum((expander.expand(error.at(z)).bound() for error in inner.errors), total)


def is_tame(f: sp.Expr, *others: type) -> bool:
    """Whether it is elementary. If continuous on a closed range, it then has bounded variation there."""
    heads = {sp.exp, sp.log, sp.sin, sp.cos, sp.atan, *others}
    return not f.has(*OPERATORS, sp.Min, sp.Max) and {node.func for node in f.atoms(sp.Function)} <= heads


def tends_to_zero(expansion: Expansion) -> bool:
    return all(expansion.setting.scale.growth(size) < 0 for size in expansion.sizes())


def constant_of(whole: sp.Expr, converges: bool, expander: Expander) -> Expansion:
    """The constant in the expansion of a part of a sum or integral: the whole, if that converges."""
    if converges:
        with contextlib.suppress(Stuck):
            return expander.expand(whole)
    return Expansion(expander.setting, [(ONE, expander.setting.unknown(whole))])
