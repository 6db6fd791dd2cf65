"""What callers can catch."""

import difflib
import os
import sys
from collections.abc import Iterable


class InputError(ValueError):
    """Bad usage or input. The command prints the message and exits with 2."""


class UncertifiedWarning(UserWarning):
    """The digits returned are an estimate, not a rigorous enclosure."""


def suggestion(name: str, known: Iterable[str]) -> str:
    """The tail of a message that offers the nearest known name, or nothing."""
    nearest = difflib.get_close_matches(name, list(known), n=1, cutoff=0.5)
    return f"; did you mean {nearest[0]}?" if nearest else ""


def note_fault(error: BaseException) -> None:
    """Shows an error that is being passed over, if DERIVE_TRACEBACK is set."""
    if os.environ.get("DERIVE_TRACEBACK"):
        sys.excepthook(type(error), error, error.__traceback__)
