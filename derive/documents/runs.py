"""From paths to results."""

import functools
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from derive.checking.settings import Settings
from derive.checking.workers import Task, run_tasks
from derive.documents import cache
from derive.documents.judging.verdicts import UNREADABLE, judge_step
from derive.documents.sorting.sorter import Entry, problem, sort_relations
from derive.documents.sources.files import SUFFIXES, documents_in, is_document
from derive.documents.sources.manuscripts import Manuscript, is_main
from derive.documents.steps import Step
from derive.errors import InputError
from derive.model.result import Result


def check_documents(
    paths: Sequence[Path], settings: Settings, *, use_cache: bool = True, allow_outside: bool = False
) -> list[Result]:
    """One result for each relation of each display in these files and folders, in the order of the text.

    A fault in the input gives an `undecided` result whose id is "input", unless it leaves nothing to check.
    """
    entries = list(entries_in(paths, allow_outside))
    steps = list(dict.fromkeys(entry.step for entry in entries if entry.step is not None))
    verdicts = _verdicts(steps, settings, use_cache)
    return [
        replace(verdicts[step], id=place.id, file=place.file, line=place.line) if step else place
        for place, step in ((entry.result, entry.step) for entry in entries)
    ]


def entries_in(paths: Sequence[Path], allow_outside: bool = False) -> Iterator[Entry]:
    """A file that another takes in by `\\input` is read there, with the macros in force, and only once."""
    trees = {document: tree for path in paths for document, tree in _documents(Path(path))}
    by_document: dict[Path, list[Entry]] = {}
    taken_in: set[Path] = set()
    for path in sorted(trees, key=lambda path: not is_main(path)):
        if path.resolve() in taken_in:
            continue
        manuscript = Manuscript(path, None if allow_outside else trees[path])
        try:
            by_document[path] = sort_relations(manuscript.passages())
        except InputError as error:
            if list(map(Path, paths)) == [path]:
                raise
            by_document[path] = [problem(str(path), None, str(error))]
        taken_in |= manuscript.read
        for earlier in manuscript.read - {path.resolve()}:
            by_document = {each: found for each, found in by_document.items() if each.resolve() != earlier}
    for path in trees:
        yield from by_document.get(path, [])


def _documents(path: Path) -> list[tuple[Path, Path]]:
    """Each document with the folder that it may take files from."""
    if path.is_dir():
        if not (found := documents_in(path)):
            raise InputError(f"{path} holds no documents: none of its files ends in {', '.join(SUFFIXES)}")
        return [(document, path) for document in found]
    if not path.exists():
        raise InputError(f"{path} does not exist")
    if not is_document(path):
        raise InputError(f"{path} is not a kind of document that is read: {', '.join(SUFFIXES)}")
    return [(path, path.resolve().parent)]


def _verdicts(steps: list[Step], settings: Settings, use_cache: bool) -> dict[Step, Result]:
    keys = {step: cache.key_of(step, settings) for step in steps} if use_cache else {}
    known = cache.load(keys.values()) if keys else {}
    verdicts = {step: replace(known[key], seconds=0.0) for step, key in keys.items() if key in known}
    due = [step for step in steps if step not in verdicts]
    blank = Result(verdict="undecided")
    tasks = [
        Task(functools.partial(judge_step, step, settings.timeout, settings.seed), blank) for step in due
    ]
    fresh = dict(zip(due, run_tasks(tasks, settings), strict=True))
    cache.store({keys[step]: result for step, result in fresh.items() if keys and _is_final(result)})
    return verdicts | fresh


def _is_final(result: Result) -> bool:
    """Any other undecided step may have run out of time."""
    return result.verdict != "undecided" or (result.reason or "").startswith(UNREADABLE)
