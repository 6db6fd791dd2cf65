"""Runs work in other processes, under a time and a memory limit. No other module starts one."""

import concurrent.futures
import contextlib
import ctypes
import functools
import gc
import multiprocessing
import os
import signal
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import pebble

from derive.checking.settings import Settings
from derive.errors import note_fault
from derive.model.result import Result

MEMORY_LIMIT = 2 * 2**30
"""Bytes that a worker may map beyond those it starts with. Enforced on Linux."""

_PR_SET_PDEATHSIG = 1
_POLL_SECONDS = 0.01
_OBJECTS_BETWEEN_COLLECTIONS = 20_000
_served: Callable[..., Any]


class Lost(Exception):
    """The call hung, or its process died. The message says which."""


@dataclass(frozen=True)
class Task:
    """`blank` is the result to give, as `undecided`, if `work` hangs or crashes.

    Where processes cannot fork, as on Windows, `work` is pickled: make it a partial of a top-level
    function and plain data.
    """

    work: Callable[[], Result]
    blank: Result


def run_tasks(tasks: Sequence[Task], settings: Settings) -> list[Result]:
    """The results, in the order of the tasks."""
    if not tasks:
        return []
    results: dict[int, Result] = {}
    with _pool(functools.partial(_perform, tasks), min(settings.workers, len(tasks))) as pool:
        futures = {
            pool.schedule(_serve, [index], timeout=settings.timeout): index for index in range(len(tasks))
        }
        for future in concurrent.futures.as_completed(futures):
            index = futures[future]
            try:
                results[index] = _collect(future, settings.timeout)
            except Lost as lost:
                waited = settings.timeout if isinstance(lost.__cause__, TimeoutError) else 0.0
                advice = "; a larger --timeout may help" if waited else ""
                results[index] = _undecided(tasks[index], f"the check {lost}{advice}", waited)
            if settings.progress:
                settings.progress(len(results), len(tasks))
    return [results[index] for index in range(len(tasks))]


@contextlib.contextmanager
def isolated(function: Callable[..., Any], timeout: float) -> Iterator[Callable[..., Any]]:
    """`function`, called in another process. A hang or crash raises `Lost`, and the next call works."""
    with _pool(function, 1) as pool:
        yield lambda *args: _collect(pool.schedule(_serve, args, timeout=timeout), timeout)


@contextlib.contextmanager
def _pool(function: Callable[..., Any], workers: int) -> Iterator[pebble.ProcessPool]:
    # A forked worker inherits the loaded libraries and catalogue, and starts in milliseconds.
    method = "fork" if "fork" in multiprocessing.get_all_start_methods() else "spawn"
    poll_before, pebble.CONSTS.sleep_unit = pebble.CONSTS.sleep_unit, _POLL_SECONDS
    pool = pebble.ProcessPool(
        workers, initializer=_settle_in, initargs=[function], context=multiprocessing.get_context(method)
    )
    try:
        yield pool
    finally:
        pool.stop()
        pool.join()
        pebble.CONSTS.sleep_unit = poll_before


def _collect(future: concurrent.futures.Future[Any], timeout: float) -> Any:
    try:
        return future.result()
    except TimeoutError as error:
        raise Lost(f"ran out of time after {timeout:g} s") from error
    except pebble.ProcessExpired as error:
        raise Lost(f"crashed or ran out of memory (exit status {error.exitcode})") from error


def _settle_in(function: Callable[..., Any]) -> None:
    global _served
    _served = function
    # To walk the inherited libraries again and again would take a tenth of the time.
    gc.freeze()
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    # Pebble's own handler cannot run during a long call into compiled code.
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    # Whatever the work prints must not land among the results.
    os.dup2(2, 1)
    sys.stdout = sys.stderr
    if sys.platform == "linux":
        import resource

        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
        mapped = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
        _, hard = resource.getrlimit(resource.RLIMIT_AS)
        if hard == resource.RLIM_INFINITY or mapped + MEMORY_LIMIT < hard:
            resource.setrlimit(resource.RLIMIT_AS, (mapped + MEMORY_LIMIT, hard))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))


def _serve(*args: Any) -> Any:
    return _served(*args)


def _perform(tasks: Sequence[Task], index: int) -> Result:
    task, start = tasks[index], time.perf_counter()
    try:
        return replace(task.work(), seconds=round(time.perf_counter() - start, 3))
    except MemoryError:
        reason = f"the check ran out of memory, at {MEMORY_LIMIT >> 30} GiB"
    except (Exception, SystemExit) as error:
        note_fault(error)
        reason = f"the check failed with {type(error).__name__}: {str(error)[:300]}"
    return _undecided(task, reason, time.perf_counter() - start)


def _undecided(task: Task, reason: str, seconds: float) -> Result:
    return replace(task.blank, verdict="undecided", reason=reason, seconds=round(seconds, 3))
