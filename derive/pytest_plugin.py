"""Makes each claim a pytest item. In a project with no claims it imports nothing more."""

from __future__ import annotations

import fnmatch
import re
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pytest

from derive.api import DEFAULT_TIMEOUT

if TYPE_CHECKING:
    from derive.model.claims import Claim

_IMPORTS_DERIVE = re.compile(rb"^(?:from|import) derive\b", re.MULTILINE)
_COLLECTED = pytest.StashKey[set[int]]()


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("derive")
    group.addoption("--derive-timeout", type=float, default=DEFAULT_TIMEOUT, help="seconds for one claim")
    group.addoption("--derive-seed", type=int, default=0, help="seed of the search for counterexamples")


def pytest_collect_file(file_path: Path, parent: pytest.Collector) -> pytest.Module | None:
    """Files named *claims.py or claims_*.py that import derive, unless pytest takes them anyway."""
    name = file_path.name
    if not (name.endswith("claims.py") or (name.startswith("claims_") and name.endswith(".py"))):
        return None
    is_test_file = any(fnmatch.fnmatch(name, pattern) for pattern in parent.config.getini("python_files"))
    if (
        is_test_file
        or parent.session.isinitpath(file_path)
        or not _IMPORTS_DERIVE.search(file_path.read_bytes())
    ):
        return None
    return pytest.Module.from_parent(parent, path=file_path)


def pytest_pycollect_makeitem(
    collector: pytest.Module | pytest.Class, name: str, obj: object
) -> list[ClaimItem] | None:
    if "derive.model.formula" not in sys.modules:
        return None
    from derive.catalogue import claims_of
    from derive.catalogue.entries import entries_named

    if not (entries := entries_named(name, obj)):
        return None
    seen = collector.stash.setdefault(_COLLECTED, set())
    new = [entry for entry in entries if id(entry) not in seen]
    seen.update(map(id, new))
    return [
        ClaimItem.from_parent(collector, name=claim.id, claim=claim)
        for entry in new
        for claim in claims_of(entry)
    ]


class ClaimItem(pytest.Item):
    """Passes if the verdict is the expected one. `undecided` fails."""

    def __init__(self, *, claim: Claim, **arguments: Any) -> None:
        super().__init__(**arguments)
        self.claim = claim

    def runtest(self) -> None:
        import derive
        from derive.text import detail_lines

        options = self.config.option
        (result,) = derive.check(self.claim, timeout=options.derive_timeout, seed=options.derive_seed).results
        self.user_properties += [("verdict", result.verdict), ("method", result.method)]
        if not result.as_expected:
            heading = result.verdict + (
                ", but expected to be refuted" if result.expected == "refuted" else ""
            )
            pytest.fail("\n    ".join([heading, *detail_lines(result)]), pytrace=False)

    def reportinfo(self) -> tuple[Path, int, str]:
        return self.path, 0, self.name
