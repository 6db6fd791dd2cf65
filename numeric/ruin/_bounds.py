"""An answer that is known to lie between two numbers."""

from typing import Any, NamedTuple

MAX_POINTS = 2**23


class Bounds(NamedTuple):
    """lower ≤ the true value ≤ upper, as scalars or as arrays of the arguments' shape."""

    lower: Any
    upper: Any
