"""The catalogues that packages announce under the `derive.catalogues` entry point."""

import functools
import importlib
import importlib.metadata
import importlib.util
import pkgutil
import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from derive.catalogue.entries import Entry, claims_of, entries_of, lies_under
from derive.errors import InputError, suggestion
from derive.model.formula import Formula

ENTRY_POINT = "derive.catalogues"


@functools.cache
def _modules() -> dict[str, Path]:
    """Every module of every catalogue, with its file."""
    modules = {}
    for root in sorted({point.module for point in importlib.metadata.entry_points(group=ENTRY_POINT)}):
        if (spec := importlib.util.find_spec(root)) is None:
            raise InputError(f"the catalogue {root} is announced under {ENTRY_POINT}, but is not installed")
        modules[root] = Path(spec.origin or "")
        modules.update(_submodules(root, spec.submodule_search_locations or []))
    return modules


def _submodules(package: str, folders: Iterable[str]) -> Iterator[tuple[str, Path]]:
    """Unlike `pkgutil.walk_packages`, this imports nothing."""
    for folder in folders:
        for module in pkgutil.iter_modules([folder]):
            if not module.name.startswith("_"):
                name, path = f"{package}.{module.name}", Path(folder, module.name)
                yield name, path / "__init__.py" if module.ispkg else path.with_suffix(".py")
                if module.ispkg:
                    yield from _submodules(name, [str(path)])


def _load(names: Iterable[str]) -> list[Entry]:
    modules = []
    for name in names:
        try:
            modules.append(importlib.import_module(name))
        except Exception as error:
            raise InputError(f"the catalogue module {name} cannot be loaded: {error!r}") from error
    return _by_topic(entries_of(modules))


def _by_topic(entries: list[Entry]) -> list[Entry]:
    """By group, and in it each formula followed by the claims under its id, as they were written."""
    formulas = {entry.id: place for place, entry in enumerate(entries) if isinstance(entry, Formula)}

    def key(entry: Entry) -> tuple[str, int, bool]:
        parts = entry.id.split(".")
        return parts[0], formulas.get(".".join(parts[:2]), len(entries)), not isinstance(entry, Formula)

    return sorted(entries, key=key)


@functools.cache
def installed() -> tuple[Entry, ...]:
    return tuple(_load(_modules()))


def find_formula(name: str) -> Formula:
    """A module that spells out `Formula("<id>"` is tried first, which spares loading the rest."""
    spelled = re.compile(rb"Formula\(\s*.%b" % re.escape(name.encode(errors="replace")))
    for module, path in _modules().items():
        if path.is_file() and spelled.search(path.read_bytes()):
            for entry in _load([module]):
                if isinstance(entry, Formula) and entry.id == name:
                    return entry
    formulas = {entry.id: entry for entry in installed() if isinstance(entry, Formula)}
    if name not in formulas:
        raise InputError(f"there is no formula {name}{suggestion(name, formulas) or '; see `derive list`'}")
    return formulas[name]


def select(prefixes: Sequence[str]) -> list[Entry]:
    """The entries under any of the prefixes, or all. A prefix may also name a module of a catalogue.

    A prefix that reaches into an entry, such as one step of a derivation, selects that entry.
    """
    if not prefixes:
        return list(installed())
    return list({entry.id: entry for prefix in prefixes for entry in _select(prefix)}.values())


def _names_module(prefix: str) -> bool:
    return any(lies_under(name, prefix) for name in _modules())


def _select(prefix: str) -> list[Entry]:
    if _names_module(prefix):
        return _load(name for name in _modules() if lies_under(name, prefix))
    entries = installed()
    chosen = [entry for entry in entries if lies_under(entry.id, prefix)]
    chosen = chosen or [entry for entry in entries if entry.id.startswith(prefix)]
    chosen = chosen or [entry for entry in entries if prefix in (claim.id for claim in claims_of(entry))]
    if not chosen:
        known = {name for entry in entries for name in (entry.id, entry.id.partition(".")[0])}
        raise InputError(f"nothing in the catalogue begins with {prefix}{suggestion(prefix, sorted(known))}")
    return chosen
