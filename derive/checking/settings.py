"""The options that every run has."""

import numbers
import os
from collections.abc import Callable
from dataclasses import dataclass

from derive.api import DEFAULT_TIMEOUT
from derive.errors import InputError

_LONGEST_TIMEOUT = 10**6


@dataclass(frozen=True)
class Settings:
    """`timeout` is for one claim. `progress` is told how many results are in, and how many are due."""

    jobs: int | None = None
    timeout: float = DEFAULT_TIMEOUT
    seed: int = 0
    progress: Callable[[int, int], None] | None = None

    def __post_init__(self) -> None:
        if self.jobs is not None and not (isinstance(self.jobs, numbers.Integral) and self.jobs >= 1):
            raise InputError(f"jobs={self.jobs} is not allowed: it needs a whole number, at least 1")
        if not isinstance(self.timeout, numbers.Real) or not 0 < self.timeout <= _LONGEST_TIMEOUT:
            raise InputError(
                f"timeout={self.timeout} is not allowed: it needs 0 < seconds <= {_LONGEST_TIMEOUT}"
            )
        if not isinstance(self.seed, numbers.Integral):
            raise InputError(f"seed={self.seed} is not allowed: it needs a whole number")

    @property
    def workers(self) -> int:
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
        return self.jobs or cores or 1
