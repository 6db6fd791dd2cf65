"""A claim with its conditions."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import sympy as sp
from sympy.core.function import AppliedUndef

from derive.model.domain import Domain
from derive.model.statements import Asymptotic, Comparison, Statement
from derive.reading import inference
from derive.reading.attempts import Text, only_reading, placed
from derive.reading.errors import AmbiguousError, ReadError
from derive.reading.meaning.conditions import Conditions
from derive.reading.meaning.names import name_of
from derive.reading.meaning.scope import Scope
from derive.reading.notation import Notation
from derive.reading.statements import read_chain
from derive.reading.syntax.layout import Clause, Listing, lone, sides_in
from derive.reading.ties import refuse_ties
from derive.writing import to_latex


@dataclass(frozen=True)
class Reading:
    """One statement for each link of a chain, and the points that they speak of."""

    statements: list[Statement]
    domain: Domain


def read_claim(text: str, assume: Sequence[str] = (), notation: Notation | None = None) -> Reading:
    """Read a claim or chain, with any conditions that follow it and those of `assume`."""
    claim = Text.of(text)
    chain, trailing = _detach(claim)
    given = [replace(claim, listing=trailing)] if trailing else []
    given += [Text.of(condition) for condition in ([assume] if isinstance(assume, str) else assume)]
    texts = [replace(claim, listing=(chain,)), *given]
    return only_reading(texts, notation or Notation(), lambda scope: _read(texts, scope), _shown)


def read_conditions(text: str, notation: Notation | None = None) -> Domain:
    """The variables that a list of conditions mentions, whole if it says so, and the conditions on them."""
    given = Text.of(text)

    def build(scope: Scope) -> Domain:
        reader = Conditions(scope, declaring=True)
        conditions = _conditions([given], reader)
        if reader.approaches:
            raise ReadError("a limit is not a condition on a point", given.listing[0].position)
        return Domain.of(reader.typed, conditions)

    return only_reading([given], notation or Notation(), build, lambda found: _listed(found.conditions))


def _listed(parts: Sequence[Statement | sp.Basic]) -> str:
    return r", \quad ".join(map(to_latex, parts))


def _shown(reading: Reading) -> str:
    return _listed([*reading.statements, *reading.domain.conditions])


def _detach(claim: Text) -> tuple[Clause, Listing]:
    """The chain, and the conditions after it, even if they are set off only by brackets."""
    chain, *rest = claim.listing
    *front, last = chain.sides[-1]
    inner = last.parts[0] if last.text == "(" and not last.scripts else ()
    indicator = (
        bool(front)
        and not last.spaced
        and (front[-1].kind == "ACCENT" or front[-1].text[-2:] in ("I", "1}", "I}"))
    )
    if front and any(clause.relations for clause in inner) and not indicator:
        chain, rest = replace(chain, sides=(*chain.sides[:-1], tuple(front))), [Clause(((last,),)), *rest]
    for clause in rest:
        second = (
            clause.relations == ("=",) and lone((Clause(clause.sides[:1]),)) is None and clause.lead != "if"
        )
        if second or (clause is rest[0] and clause.lead in ("and", "or", r"\mid")):
            raise ReadError(
                "a second claim seems to start here; give one at a time", clause.position, claim.text
            )
    return chain, tuple(rest)


def _conditions(given: Sequence[Text], reader: Conditions) -> list[sp.Basic]:
    for text in given:
        reader.scope.facts.declared |= _declared(text.listing)
    found: list[sp.Basic] = []
    for text in given:
        reader.scope.choices.text = text.text
        with placed(text.text):
            found += reader.read(text.listing)
    reader.scope.choices.text = ""
    # ℕ starts at 1, unless another condition lets the same variable be 0.
    from_zero = {c.gts for c in found if isinstance(c, sp.Le | sp.Ge) and c.lts == 0}
    return [c for c in found if not any(c is least and least.rhs in from_zero for least in reader.naturals)]


def _declared(listing: Listing) -> set[str]:
    """Names that conditions are about, as e is in 0 < e < 1 but not in x > e."""
    found = set()
    for clause in listing:
        letters = [piece for side in sides_in((clause,)) for piece in side if name_of(piece) is not None]
        subjects = [side[0] for side in clause.sides if len(side) == 1 and side[0] in letters]
        if clause.relations in ((), (r"\in",)) or len(letters) == 1:
            found |= {name.text for piece in subjects[:1] if (name := name_of(piece)) and not name.rest}
    return found


def _read(texts: list[Text], scope: Scope) -> Reading:
    claim, *given = texts
    reader = Conditions(scope, declaring=True)
    conditions = _conditions(given, reader)
    if len(set(reader.approaches)) > 1:
        raise ReadError("only one limit can be given for a claim")
    approach = reader.approaches[0] if reader.approaches else None
    statements = read_chain(claim.listing[0], approach, scope)
    if approach and approach.variable.name in inference.free_names(statements):
        _check_bound(statements, approach.variable.name)
    facts = scope.facts
    stated = inference.names_in(*conditions) | facts.declared | {*scope.notation.variables}
    unstated = inference.free_names(statements) - stated
    if "gamma" in unstated:
        facts.euler_gamma = inference.means_euler_gamma(statements, max(claim.text.find(r"\gamma"), 0))
    if "i" in unstated and not scope.is_whole("i"):
        remedy = r"complex numbers are not read; for a variable add a condition such as i \in \mathbb{R}"
        raise AmbiguousError(remedy, _place_of("i", claim), ["the imaginary unit i", "a variable i"])
    _refuse_definition(statements[0])
    conditions = inference.settle_limits(statements, conditions, scope)
    refuse_ties(statements, conditions)
    conditions += inference.natural_ranges(statements, stated)
    return Reading(statements, Domain.of([e for each in statements for e in each.expressions], conditions))


def _place_of(letter: str, claim: Text) -> int:
    return min((p.position for side in sides_in(claim.listing) for p in side if p.text == letter), default=0)


def _check_bound(statements: list[Statement], name: str) -> None:
    """A limit may be given with a chain of which only some links are asymptotic."""
    if not any(isinstance(statement, Asymptotic) for statement in statements):
        raise ReadError(rf"a limit in {name} is given, but the claim has no \sim, O() or o() to use it")


def _refuse_definition(statement: Statement) -> None:
    if isinstance(statement, Comparison) and statement.relation == "=":
        left, right = statement.left, statement.right
        if isinstance(left, AppliedUndef) and not right.has(left.func):
            raise ReadError(f"this defines {to_latex(left)}, so there is nothing to check")
