"""LaTeX to statements. All of the input is read, or it is refused with the place. None of it is run."""

from derive.reading.claims import Reading, read_claim, read_conditions
from derive.reading.errors import AmbiguousError, ReadError
from derive.reading.expressions import joint_readings, read_expression, readings, settled_notation
from derive.reading.notation import Notation

__all__ = [
    "AmbiguousError",
    "Notation",
    "ReadError",
    "Reading",
    "joint_readings",
    "read_claim",
    "read_conditions",
    "read_expression",
    "readings",
    "settled_notation",
]
