"""Slices of processor time, so that one slow method cannot starve the others.

They count processor time, not the clock's: a busy machine must not change a verdict. Only where the
worker's own limit draws near does a slice also end by the clock, so that what was found is not lost.
"""

import contextlib
import functools
import math
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from types import FrameType
from typing import Any, TypeVar

from derive.errors import note_fault

T = TypeVar("T")

# Libraries sometimes swallow an exception, so the alarm repeats until the slice is left.
_REPEAT_SECONDS = 0.05
_FRAGILE = ("_find_and_load", "__del__", "gc_callback", "_drop_lost_alarm")
_deadlines: list[tuple[float, float]] = []
"""For each slice, its end in processor time and by the clock."""


class OutOfTime(BaseException):
    """A slice ran out. Not an `Exception`, so that `except Exception` lets it pass."""


def _ring(_: int, frame: FrameType | None) -> None:
    if remaining() <= 0 and _can_interrupt(frame):
        raise OutOfTime


def _can_interrupt(frame: FrameType | None) -> bool:
    """An import would be left half done, and the garbage collector would print the exception and go on."""
    while frame is not None and frame.f_code is not within.__code__:
        if frame.f_code is uninterrupted.__code__ or frame.f_code.co_name in _FRAGILE:
            return False
        frame = frame.f_back
    return True


def _drop_lost_alarm(report: Callable[[Any], object], lost: Any) -> None:
    """Python reports an exception in a finalizer, as of a generator, and goes on. The alarm will repeat."""
    if lost.exc_type is not OutOfTime:
        report(lost)


def _arm() -> None:
    delay = min(max(remaining(), 1e-3), _REPEAT_SECONDS) if _deadlines else 0
    signal.setitimer(signal.ITIMER_PROF, delay, _REPEAT_SECONDS if delay else 0)


@contextlib.contextmanager
def _slice(seconds: float, by: float) -> Iterator[None]:
    if not hasattr(signal, "setitimer") or threading.current_thread() is not threading.main_thread():
        yield
        return
    depth = len(_deadlines)
    if depth == 0:
        signal.signal(signal.SIGPROF, _ring)
        if getattr(sys.unraisablehook, "func", None) is not _drop_lost_alarm:
            sys.unraisablehook = functools.partial(_drop_lost_alarm, sys.unraisablehook)
    try:
        outer, outer_by = _deadlines[-1] if _deadlines else (math.inf, math.inf)
        _deadlines.append((min(time.process_time() + seconds, outer), min(by, outer_by)))
        _arm()
        yield
    finally:
        del _deadlines[depth:]
        _arm()


def remaining() -> float:
    """Seconds left in the innermost slice."""
    if not _deadlines:
        return math.inf
    end, by = _deadlines[-1]
    return min(end - time.process_time(), by - time.monotonic())


def within(seconds: float, work: Callable[[], T], by: float = math.inf) -> T | None:
    """The result of `work`, or None if it needs more than `seconds`. Slices nest.

    `by` is a reading of `time.monotonic` at which it ends in any case.
    A long call into compiled code is not interrupted: the worker's own limit ends that.
    """
    depth = len(_deadlines)
    try:
        with _slice(seconds, by):
            return work()
    except OutOfTime:
        if len(_deadlines) > depth:  # the alarm rang while the slice was being left
            del _deadlines[depth:]
            _arm()
        if remaining() <= 0:
            raise
        return None


def uninterrupted(work: Callable[[], T]) -> T:
    """For code that an exception would leave broken. A slice that runs out meanwhile ends soon after it."""
    return work()


def attempt(seconds: float, work: Callable[[], T], by: float = math.inf) -> T | None:
    """`within`, for work that a verdict can do without. SymPy raises all manner of errors on odd input."""
    try:
        return within(seconds, work, by)
    except Exception as error:
        note_fault(error)
        return None
