"""What a module contributes to a catalogue."""

from collections.abc import Iterable
from types import ModuleType

from derive.errors import InputError
from derive.model.claims import Claim, Derivation, Float64Check, ReferenceCheck
from derive.model.figures import Figure
from derive.model.formula import Formula

Entry = Formula | Claim | Figure


def entries_of(modules: Iterable[ModuleType]) -> list[Entry]:
    """The public formulas, claims and figures of the modules, loose or in lists, each once and in order."""
    found: dict[str, Entry] = {}
    for module in modules:
        for name, value in list(vars(module).items()):
            for entry in entries_named(name, value):
                if found.setdefault(entry.id, entry) is not entry:
                    raise InputError(f"the id {entry.id} is used twice, the second time in {module.__name__}")
    return list(found.values())


def entries_named(name: str, value: object) -> list[Entry]:
    """The entries that one name of a module stands for."""
    candidates = value if isinstance(value, list | tuple) else [value]
    return [] if name.startswith("_") else [entry for entry in candidates if isinstance(entry, Entry)]


def claims_of(entry: Entry) -> list[Claim]:
    """What there is to check of an entry: one claim for each result."""
    if isinstance(entry, Formula):
        twins = [
            (ReferenceCheck, "reference", "mpmath reference", entry.reference),
            (Float64Check, "float64", "float64 function", entry.implementation),
        ]
        return [
            kind(
                f"{entry.id}.{part}", entry, source=entry.source, title=f"The {what} agrees with the formula"
            )
            for kind, part, what, function in twins
            if function is not None
        ]
    if isinstance(entry, Derivation):
        return list(entry.links())
    return [entry] if isinstance(entry, Claim) else []


def lies_under(name: str, prefix: str) -> bool:
    """Whether `name` is `prefix`, or continues it after a dot."""
    return f"{name}.".startswith(prefix.rstrip(".") + ".")
