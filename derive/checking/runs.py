"""Turns what a user asks for into tasks for the workers."""

import functools
import os
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from derive.budget import within
from derive.catalogue import Entry, claims_of, entries_of, load_module, select
from derive.checking.judge import judge, label
from derive.checking.settings import Settings
from derive.checking.statements import describe, judge_statement
from derive.checking.workers import Task, run_tasks
from derive.errors import InputError
from derive.model.claims import Claim
from derive.model.result import Result, Run
from derive.proving import Context

_SECONDS_FOR_CONDITIONS = 2.0


class _ClaimWork:
    """Checks one claim. Pickled, it carries only the way to load the claim again."""

    def __init__(self, load: Callable[[], list[Entry]], claim: Claim, seconds: float, seed: int) -> None:
        self._load, self._claim, self._seconds, self._seed = load, claim, seconds, seed

    def __call__(self) -> Result:
        return judge(self._claim, seconds=self._seconds, seed=self._seed)

    def __reduce__(self) -> tuple[object, ...]:
        return functools.partial, (_load_and_judge, self._load, self._claim.id, self._seconds, self._seed)


def _load_and_judge(load: Callable[[], list[Entry]], name: str, seconds: float, seed: int) -> Result:
    claim = next(claim for entry in load() for claim in claims_of(entry) if claim.id == name)
    return judge(claim, seconds=seconds, seed=seed)


def claim_tasks(load: Callable[[], list[Entry]], settings: Settings) -> list[Task]:
    return [
        Task(
            _ClaimWork(load, claim, settings.timeout, settings.seed),
            label(claim, Result(verdict="undecided")),
        )
        for entry in load()
        for claim in claims_of(entry)
    ]


def python_tasks(path: Path, settings: Settings) -> list[Task]:
    tasks = claim_tasks(functools.partial(_entries_in, path), settings)
    if not tasks:
        raise InputError(f"{path} has no claims: assign each to a name, as in `claim = Identity(...)`")
    return [
        Task(functools.partial(_in_file, task.work, str(path)), replace(task.blank, file=str(path)))
        for task in tasks
    ]


def _entries_in(path: Path) -> list[Entry]:
    return entries_of([load_module(str(path))])


def _in_file(work: Callable[[], Result], file: str) -> Result:
    return replace(work(), file=file)


def latex_tasks(text: str, assume: Sequence[str], settings: Settings) -> list[Task]:
    from derive.reading import read_claim

    reading = read_claim(text, assume)
    contradictory = within(_SECONDS_FOR_CONDITIONS, Context(reading.domain).is_empty)
    if contradictory:
        conditions = ", ".join(describe(reading.statements[0], reading.domain).conditions)
        raise InputError(f"the conditions contradict each other, so nothing is claimed: {conditions}")
    tasks = []
    for index, statement in enumerate(reading.statements):
        name = f"step {index + 1}" if reading.statements[1:] else "claim"
        work = functools.partial(
            _judge_link, text, tuple(assume), index, name, settings.timeout, settings.seed
        )
        tasks.append(Task(work, replace(describe(statement, reading.domain), id=name)))
    return tasks


def _judge_link(text: str, assume: Sequence[str], index: int, name: str, seconds: float, seed: int) -> Result:
    from derive.reading import read_claim

    reading = read_claim(text, assume)
    return replace(
        judge_statement(reading.statements[index], reading.domain, seconds=seconds, seed=seed), id=name
    )


def verify_catalogue(prefixes: Sequence[str], settings: Settings) -> Run:
    return Run(run_tasks(claim_tasks(functools.partial(select, tuple(prefixes)), settings), settings))


def check_files(
    paths: Sequence[Path], settings: Settings, *, use_cache: bool = True, allow_outside: bool = False
) -> Run:
    """Python files are run only when named, never when found in a folder."""
    from derive.documents import check_documents

    tasks = [task for path in paths if path.suffix.lower() == ".py" for task in python_tasks(path, settings)]
    documents = [path for path in paths if path.suffix.lower() != ".py"]
    steps = (
        check_documents(documents, settings, use_cache=use_cache, allow_outside=allow_outside)
        if documents
        else []
    )
    return Run([*run_tasks(tasks, settings), *steps])


def check_anything(claim: Any, assume: Sequence[str], settings: Settings) -> Run:
    if isinstance(claim, str):
        return Run(run_tasks(latex_tasks(claim, assume, settings), settings))
    if assume:
        raise InputError("`assume` goes with a claim in LaTeX; other claims state their own conditions")
    if isinstance(claim, os.PathLike):
        return check_files([Path(claim)], settings)
    entries = list(claim) if isinstance(claim, Iterable) else [claim]
    if stray := [entry for entry in entries if not isinstance(entry, Entry)]:
        raise InputError(f"{stray[0]!r} cannot be checked: give LaTeX, a Path, or claims such as Identity")
    return Run(run_tasks(claim_tasks(functools.partial(list, entries), settings), settings))
