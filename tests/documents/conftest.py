from dataclasses import replace

import pytest

from derive.documents.judging.verdicts import judge_step
from derive.documents.runs import entries_in


@pytest.fixture(autouse=True)
def _own_cache(tmp_path_factory, monkeypatch):
    monkeypatch.setenv("DERIVE_CACHE_DIR", str(tmp_path_factory.mktemp("cache")))


@pytest.fixture
def entries(tmp_path):
    """The sorted relations of a document with this text."""

    def entries(text, name="paper.tex"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return list(entries_in([tmp_path / name]))

    return entries


@pytest.fixture
def results(entries):
    """Its results, judged in this process."""

    def results(text, name="paper.tex"):
        return [
            replace(judge_step(entry.step, 60, 0), line=entry.result.line) if entry.step else entry.result
            for entry in entries(text, name)
        ]

    return results
