"""The part of the catalogue that some prefixes select, as LaTeX."""

from collections.abc import Callable, Sequence

from derive.catalogue.discovery import select
from derive.model.figures import Figure
from derive.model.formula import Formula
from derive.writing import export


def exported(
    prefixes: Sequence[str], steps: bool, standalone: bool, one_formula: Callable[[Formula], str]
) -> str:
    """A formula's own id, with no option, asks for that formula alone, and `one_formula` writes it."""
    entries = [entry for entry in select(prefixes) if not isinstance(entry, Figure)]
    named = [entry for entry in entries if isinstance(entry, Formula) and [entry.id] == list(prefixes)]
    if named and not (steps or standalone):
        return one_formula(named[0])
    return export(entries, steps=steps, standalone=standalone)
