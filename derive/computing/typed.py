"""A formula made from LaTeX, for `eval -e` and `audit -e`."""

from collections.abc import Sequence

from derive.model.domain import Domain
from derive.model.formula import Formula
from derive.reading import Notation, read_conditions, read_expression


def typed_formula(text: str, assume: Sequence[str] = (), names: Sequence[str] = ()) -> Formula:
    """`names` are given values, so they are variables, even where they might be constants such as e."""
    stated = read_conditions(r", \quad ".join(assume)) if assume else Domain()
    notation = Notation(
        variables=frozenset([*names, *(variable.name for variable in stated.variables)]),
        integers=frozenset(variable.name for variable in stated.variables if variable.is_integer),
    )
    expr = read_expression(text, notation)
    # The expression may show a variable to be whole, as the limit of a sum, where the conditions do not.
    by_name = {variable.name: variable for variable in expr.free_symbols}
    renamed = {variable: by_name.get(variable.name, variable) for variable in stated.variables}
    domain = Domain.of([expr], [condition.xreplace(renamed) for condition in stated.conditions])
    return Formula(
        "the expression", expr=expr, parameters=domain.variables, given=domain.conditions, symbol="f"
    )
