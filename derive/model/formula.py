"""A formula: one record from which values, checks and LaTeX all come."""

import pkgutil
from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from typing import Any

import sympy as sp

from derive.errors import InputError
from derive.model.domain import Domain
from derive.model.sources import Source
from derive.model.substitution import substitute

Function = Callable[..., Any] | str
"""A function, or "module:name", which is imported only when a check needs it."""


def resolve(function: Function) -> Callable[..., Any]:
    return pkgutil.resolve_name(function) if isinstance(function, str) else function


@dataclass(frozen=True, eq=False)
class Formula:
    """A closed form or recurrence, with the two functions that are held to it.

    - `symbol`: the left side, in LaTeX.
    - `given`: conditions beyond the parameters' own ranges.
    - `reference`: takes the parameters as keywords (int, Fraction, or a tuple of Fractions), and is
      right to mpmath's current precision.
    - `implementation`: the float64 function, with the same keywords.
    - `limits`: bounds on the parameters that set the amount of work. Evaluation past them is refused.
    - `sampled`, `reference_sampled`: tighter bounds on that work for points drawn at random. The
      reference is drawn under both. Results state them.
    - `landmarks`: hard points that every check and audit visits, whatever `sampled` says. The
      reference visits those within `reference_sampled`.
    """

    id: str
    _: KW_ONLY
    expr: sp.Expr
    parameters: Sequence[sp.Symbol]
    symbol: str
    title: str = ""
    given: Sequence[sp.Basic] = ()
    source: Source | str | None = None
    reference: Function | None = None
    implementation: Function | None = None
    limits: Sequence[sp.Basic] = ()
    sampled: Sequence[sp.Basic] = ()
    reference_sampled: Sequence[sp.Basic] = ()
    landmarks: Sequence[Mapping[str, Any]] = ()

    def __post_init__(self) -> None:
        if stray := self.expr.free_symbols - set(self.parameters):
            raise InputError(f"{self.id} uses {min(map(str, stray))}, which is not among its parameters")

    @cached_property
    def domain(self) -> Domain:
        return Domain.of(self.parameters, self.given)

    def __call__(self, **values: Any) -> sp.Expr:
        """The expression with some parameters replaced, for use in a claim."""
        by_name = {parameter.name: parameter for parameter in self.parameters}
        if unknown := set(values) - set(by_name):
            raise InputError(f"{self.id} has no parameter {min(unknown)}; it has {', '.join(by_name)}")
        return substitute(self.expr, {by_name[name]: value for name, value in values.items()})

    def __repr__(self) -> str:
        return f"<Formula {self.id}({', '.join(parameter.name for parameter in self.parameters)})>"

    def _repr_latex_(self) -> str:
        from derive.writing import formula_latex

        return rf"$\displaystyle {formula_latex(self)}$"
