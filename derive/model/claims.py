"""Claims: what a catalogue, or a user's own file, asserts."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, fields
from typing import Any, Literal

import sympy as sp

from derive.model.domain import Domain
from derive.model.formula import Formula, Function
from derive.model.rules import Rule
from derive.model.sources import Source
from derive.model.statements import Asymptotic, Comparison, Relation, Rounding, Statement
from derive.model.variables import exact


@dataclass(frozen=True, eq=False)
class Claim:
    """What all claims have.

    - `title`: one line of plain text.
    - `given`: conditions beyond the variables' own ranges.
    - `expected`: "refuted" for an erratum as printed. Its right version names it in `corrects`.
    - `sampled`: bounds on work for the search alone. A proof still covers the whole domain.
    - `landmarks`: points that the search visits first.
    - `search_only`: no proof is attempted, which saves the time where none will be found.
    """

    id: str
    _: KW_ONLY
    title: str = ""
    source: Source | str | None = None
    given: Sequence[sp.Basic] = ()
    expected: Literal["holds", "refuted"] = "holds"
    corrects: str | None = None
    sampled: Sequence[sp.Basic] = ()
    landmarks: Sequence[Mapping[str, Any]] = ()
    search_only: bool = False


@dataclass(frozen=True, eq=False)
class StatedClaim(Claim):
    """A claim that is one statement."""

    @property
    def statement(self) -> Statement:
        raise NotImplementedError

    @property
    def domain(self) -> Domain:
        return Domain.of(self.statement.expressions, self.given)

    def _repr_latex_(self) -> str:
        from derive.writing import to_latex

        return rf"$\displaystyle {to_latex(self.statement)}$"


@dataclass(frozen=True, eq=False)
class Identity(StatedClaim):
    """left = right. A limit is an identity with `limit(...)` on one side."""

    left: Any
    right: Any
    _: KW_ONLY
    rule: Rule | None = None

    @property
    def statement(self) -> Statement:
        return Comparison(exact(self.left), "=", exact(self.right))


@dataclass(frozen=True, eq=False)
class Inequality(StatedClaim):
    """The relation is a string, since SymPy would decide `left <= right` by its own lights."""

    left: Any
    relation: Relation
    right: Any

    @property
    def statement(self) -> Statement:
        return Comparison(exact(self.left), self.relation, exact(self.right))


@dataclass(frozen=True, eq=False)
class Expansion(StatedClaim):
    """left = right + O(remainder), or o(remainder), as `variable` tends `to`. With no remainder, ∼."""

    left: Any
    right: Any
    _: KW_ONLY
    variable: sp.Symbol
    to: Any
    remainder: Any = None
    order: Literal["O", "o"] = "O"
    side: Literal["+", "-", "+-"] = "+-"

    @property
    def statement(self) -> Statement:
        left, right, point = exact(self.left), exact(self.right), exact(self.to)
        if self.remainder is None:
            return Asymptotic(left, right, "~", sp.S.One, self.variable, point, self.side)
        return Asymptotic(left, right, self.order, exact(self.remainder), self.variable, point, self.side)


@dataclass(frozen=True, eq=False)
class PrintedValue(StatedClaim):
    """A decimal, given as a string, is the value correctly rounded, or else `truncated`."""

    value: Any
    printed: str
    _: KW_ONLY
    truncated: bool = False

    @property
    def statement(self) -> Statement:
        return Rounding(exact(self.value), self.printed, "truncated" if self.truncated else "rounded")


@dataclass(frozen=True)
class Step:
    """The next line of a derivation, and why it follows."""

    expr: Any
    reason: str
    _: KW_ONLY
    rule: Rule | None = None
    relation: Relation = "="


@dataclass(frozen=True, eq=False)
class Derivation(Claim):
    """A chain. Each step has a result of its own, with the id `<id>.<number>`."""

    start: Any
    steps: Sequence[Step]
    _: KW_ONLY
    symbol: str | None = None

    def links(self) -> list[StatedClaim]:
        lines = [exact(self.start), *(exact(step.expr) for step in self.steps)]
        shared = {
            field.name: getattr(self, field.name)
            for field in fields(Claim)
            if field.name not in ("id", "title")
        }
        links: list[StatedClaim] = []
        for number, step in enumerate(self.steps, start=1):
            name, before, after = f"{self.id}.{number}", lines[number - 1], lines[number]
            if step.relation == "=":
                links.append(Identity(name, before, after, rule=step.rule, title=step.reason, **shared))
            else:
                links.append(Inequality(name, before, step.relation, after, title=step.reason, **shared))
        return links


@dataclass(frozen=True, eq=False)
class Family(Claim):
    """Many claims with one result, the weakest of theirs: a table's cells, or the cases k = 2, …, 6.

    `members` runs only when the family is checked. Their ids are labels, such as "k=3, r=2".
    `reading` is LaTeX, and must say which cases are covered.
    """

    members: Callable[[], Iterable[Claim]]
    _: KW_ONLY
    reading: str


@dataclass(frozen=True, eq=False)
class Agreement(Claim):
    """An expression agrees with an independent `reference`, called as a formula's is. At best `tested`."""

    expr: Any
    reference: Function

    @property
    def domain(self) -> Domain:
        return Domain.of([exact(self.expr)], self.given)


@dataclass(frozen=True, eq=False)
class ReferenceCheck(Claim):
    """A formula agrees with its reference. The engine makes this claim of every formula that has one."""

    formula: Formula


@dataclass(frozen=True, eq=False)
class Float64Check(Claim):
    """The same, for a formula's float64 function."""

    formula: Formula


@dataclass(frozen=True)
class Measurement:
    """Two computed numbers that should stand in a relation, give or take `tolerance` (absolute)."""

    at: Mapping[str, Any]
    left: Any
    relation: Relation
    right: Any
    tolerance: float = 0.0


@dataclass(frozen=True, eq=False)
class Observation(Claim):
    """A statement about an algorithm or floating-point results. It is `tested` or `undecided`, no more."""

    measure: Callable[[], Iterable[Measurement]]
    _: KW_ONLY
    reading: str


@dataclass(frozen=True, eq=False)
class Simulation(Claim):
    """A law or a mean, `tested` by seeded simulation.

    - `draw` takes a NumPy generator and returns an array of independent values.
    - `law` is their distribution function (on arrays), or else a number: their mean.
    - `control` is a wrong law or mean of the same kind, which the same test must reject.
    - `bias` is how far the law or mean at the simulated size may lie from its limit.
    """

    draw: Callable[[Any], Any]
    _: KW_ONLY
    reading: str
    law: Callable[[Any], Any] | float
    control: Callable[[Any], Any] | float
    bias: float = 0.0
