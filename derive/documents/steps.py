"""A step with all that its verdict depends on. It is plain text, so it can be sent to a worker and hashed."""

from dataclasses import dataclass
from typing import Literal

DEFINITION = "a definition, or a result that is only stated"

BREAK = r"\allowbreak"
"""Stands in a side where a row starts with no sign to join it to the row before."""

Standing = Literal["stated", "cited", "near", "far"]
"""Where a definition is from: a comment, an equation that is cited, the text nearby, or further back."""

Role = Literal["step", "alone", "equation", "solving", "definition"]
"""What a relation looks like before it is checked.

- "step": a link in a longer chain
- "alone": a relation by itself, with nothing to show that it is not an identity
- "equation": the same, but the words before it speak of a condition or of solving
- "solving": one of several rows that each restate an equation
- "definition": one side is only a name
"""


@dataclass(frozen=True)
class Definition:
    name: str
    value: str
    standing: Standing = "far"


@dataclass(frozen=True, kw_only=True)
class Step:
    """Sides, conditions and definitions are LaTeX.

    - `stated`, `near`, `far`: conditions from the display or a comment, the text nearby, and further back.
    - `functions`, `variables`: what the document has shown some letters to be.
    - `ties`: the sides of earlier equations that may constrain its letters, without defining any.
    - `restated`: the sides of the equations next to it that are in the same letters.
    - `cites`: the sign carries a reference or remark. `unsure`: a side may have been cut wrongly.
    - `caveat`: why its failure would show nothing. `is_approximate`: the text speaks of neglecting terms.
    - `hedge`: why the text may not assert it as an identity of numbers.
    - `before`, `after`: the sides next to its own in the chain. `number`: one there that has no letters.
    - `has_unit`: words follow a side, or the text counts in thousands.
    - `had_dots`: a sum in it was written with dots.
    - `is_brief`: its chain has one row and at most two links, as has an equation whose sides are named.
    """

    left: str
    sign: str
    right: str
    role: Role = "step"
    stated: tuple[str, ...] = ()
    near: tuple[str, ...] = ()
    far: tuple[str, ...] = ()
    definitions: tuple[Definition, ...] = ()
    functions: tuple[str, ...] = ()
    variables: tuple[str, ...] = ()
    ties: tuple[tuple[str, str], ...] = ()
    restated: tuple[tuple[str, str], ...] = ()
    cites: bool = False
    unsure: bool = False
    caveat: str | None = None
    hedge: str | None = None
    before: str = ""
    after: str = ""
    number: str = ""
    is_approximate: bool = False
    is_brief: bool = False
    has_unit: bool = False
    had_dots: bool = False
