"""Variables that know their range and how a paper prints them."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

import sympy as sp

from derive.errors import InputError
from derive.model.hasty_answers import withdraw_hasty_answers
from derive.model.unevaluated import mend_unevaluated

# Before any claim is built from variables, since SymPy simplifies as it builds.
mend_unevaluated()
withdraw_hasty_answers()

Number = Fraction | tuple[Fraction, ...]
Point = dict[str, Number]
"""Exact values by variable name. A list parameter has a tuple."""

Bounds = tuple[tuple[str, sp.Expr], ...]


class Variable(sp.Symbol):
    """A real or whole-number variable.

    SymPy is told nothing of the range, so it never simplifies on the strength of it. The range
    becomes a condition of each claim in which the variable is free, and is ignored where it is bound.
    """

    __slots__ = ("_identity", "bounds", "latex")
    _identity: tuple[Any, ...]
    bounds: Bounds
    latex: str | None

    def __new__(
        cls, name: str, latex: str | None = None, integer: bool = False, bounds: Bounds = ()
    ) -> Variable:
        self = sp.Symbol.__xnew__(cls, name, **{"integer" if integer else "real": True})
        self.latex, self.bounds = latex, bounds
        # Strings, because SymPy orders symbols by comparing these.
        ranges = ",".join(f"{relation}{bound}" for relation, bound in bounds)
        self._identity = (*sp.Symbol._hashable_content(self), latex or "", ranges)
        return self

    def __getnewargs_ex__(self) -> tuple[tuple[Any, ...], dict[str, Any]]:
        return (self.name, self.latex, bool(self.is_integer), self.bounds), {}

    def _hashable_content(self) -> tuple[Any, ...]:
        return self._identity

    def _latex(self, printer: Any) -> str:
        return self.latex or printer._print(sp.Symbol(self.name))

    @property
    def conditions(self) -> tuple[sp.Basic, ...]:
        """The range, with the smaller side on the left."""
        return tuple(
            sp.Rel(bound, self, relation.replace(">", "<"), evaluate=False)
            if relation.startswith(">")
            else sp.Rel(self, bound, relation, evaluate=False)
            for relation, bound in self.bounds
        )


class Vector(Variable):
    """A parameter that is a list of numbers. Its bounds hold for every entry."""

    __slots__ = ("total",)
    total: sp.Expr | None
    _iterable = False

    def __new__(
        cls, name: str, latex: str | None = None, bounds: Bounds = (), total: sp.Expr | None = None
    ) -> Vector:
        self = super().__new__(cls, name, latex, False, bounds)
        self.total = total
        return self

    def __getnewargs_ex__(self) -> tuple[tuple[Any, ...], dict[str, Any]]:
        return (self.name, self.latex, self.bounds, self.total), {}

    def _hashable_content(self) -> tuple[Any, ...]:
        return (*super()._hashable_content(), str(self.total))

    def __getitem__(self, index: Any) -> sp.Expr:
        return Entry(self, exact(index))

    def __iter__(self) -> Any:
        raise TypeError(f"{self.name} has no fixed length; sum over its entries with Sum")

    @property
    def size(self) -> sp.Expr:
        return Length(self)

    @property
    def conditions(self) -> tuple[sp.Basic, ...]:
        return ()

    def unmet_rule(self, entries: tuple[Fraction, ...]) -> str | None:
        """The first of the list's own rules that `entries` break."""
        for relation, bound in self.bounds:
            if not sp.Rel(exact(min(entries)), bound, relation):
                return f"every entry {relation} {bound}"
        if self.total is not None and exact(sum(entries)) != self.total:
            return f"entries that sum to exactly {self.total}"
        return None


class Values(sp.Expr):
    """A list written out, which can stand where a `Vector` stood."""

    is_commutative = True


class Entry(sp.Function):
    """An entry of a list, counted from 0. It is 0 outside the list."""

    is_real = True

    @classmethod
    def eval(cls, values: sp.Expr, index: sp.Expr) -> sp.Expr | None:
        if isinstance(values, Values) and index.is_Integer:
            return values.args[index] if 0 <= index < len(values.args) else sp.S.Zero
        return None


class Length(sp.Function):
    """The number of entries of a list."""

    is_integer = True
    is_positive = True

    @classmethod
    def eval(cls, values: sp.Expr) -> sp.Expr | None:
        return sp.Integer(len(values.args)) if isinstance(values, Values) else None


def exact(value: Any) -> sp.Expr:
    """A SymPy object for a number, a decimal string or a list. `0.1` is one tenth."""
    if isinstance(value, sp.Basic):
        floats = value.atoms(sp.Float)
        return value.xreplace({number: exact(float(number)) for number in floats}) if floats else value
    if isinstance(value, bool):
        return sp.true if value else sp.false
    if isinstance(value, list | tuple):
        return Values(*map(exact, value))
    try:
        fraction = Fraction(str(value) if isinstance(value, float) else value)
    except (TypeError, ValueError, ZeroDivisionError):
        raise InputError(f"{value!r} is neither a number nor a SymPy expression") from None
    return sp.Rational(int(fraction.numerator), int(fraction.denominator))


def _bounds(above: Any, at_least: Any, below: Any, at_most: Any) -> Bounds:
    given = {">": above, ">=": at_least, "<": below, "<=": at_most}
    return tuple((relation, exact(bound)) for relation, bound in given.items() if bound is not None)


def real(
    name: str,
    *,
    above: Any = None,
    at_least: Any = None,
    below: Any = None,
    at_most: Any = None,
    latex: str | None = None,
) -> Variable:
    """A real variable. A bound may be an expression in other variables."""
    return Variable(name, latex, False, _bounds(above, at_least, below, at_most))


def positive(name: str, *, below: Any = None, at_most: Any = None, latex: str | None = None) -> Variable:
    """A real variable above 0."""
    return real(name, above=0, below=below, at_most=at_most, latex=latex)


def integer(name: str, *, at_least: Any = None, at_most: Any = None, latex: str | None = None) -> Variable:
    """A whole-number variable."""
    return Variable(name, latex, True, _bounds(None, at_least, None, at_most))


def vector(
    name: str, *, above: Any = None, at_least: Any = None, total: Any = None, latex: str | None = None
) -> Vector:
    """A list parameter, with `v[i]` and `v.size`. Probabilities have `at_least=0, total=1`."""
    return Vector(name, latex, _bounds(above, at_least, None, None), None if total is None else exact(total))
