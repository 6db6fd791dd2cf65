"""What a caller knows about an author's notation."""

from collections.abc import Collection
from dataclasses import dataclass


@dataclass(frozen=True)
class Notation:
    """Names are those of variables, such as "f", "lambda", "sigma_1" and "x_bar".

    - `opaque`: read E[…], P(…), Bin(x; n, p) and any other unknown function as a term with no known value.
    - `functions`: names that apply to a bracket after them, and are never a function that we know.
    - `variables`: names that multiply a bracket after them, and are never a constant such as e or π.
    - `integers`: whole-number variables.
    - `sequences`: names whose subscript is an index, so that x_1 and x_n are terms of the x_i.
    """

    opaque: bool = False
    functions: Collection[str] = ()
    variables: Collection[str] = ()
    integers: Collection[str] = ()
    sequences: Collection[str] = ()
