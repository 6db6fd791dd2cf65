"""What was seen of a statement at one point."""

from dataclasses import dataclass, field
from typing import Literal

from derive.model.variables import Point
from derive.proving.evidence import Remark


@dataclass(frozen=True)
class Outcome:
    """`status` is one of:

    - "holds": as far as `digits` show, or for certain if `settled`
    - "fails": both sides have values, or a limit, and the statement is false
    - "undefined": a side provably has no value
    - "doubtful": it looks false, but the evidence is too weak to say so
    - "unknown": nothing was learnt

    `margins` are the logarithms of the room that an inequality has left, relative and absolute.
    `constants` are the variables that are irrational, and so not in `point`.
    """

    point: Point
    status: Literal["holds", "fails", "undefined", "doubtful", "unknown"]
    method: str | None = None
    certified: bool = False
    settled: bool = False
    digits: int | None = None
    margins: tuple[float, float] | None = None
    sides: tuple[str, str] | None = None
    reason: str | None = None
    remarks: tuple[Remark, ...] = ()
    constants: dict[str, str] = field(default_factory=dict)
