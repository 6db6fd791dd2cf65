"""What proof methods return: never a bare boolean."""

from dataclasses import dataclass

import sympy as sp


@dataclass(frozen=True)
class Remark:
    """One line of an argument. Each `{}` in `text` stands for the next of `math`, printed when shown."""

    text: str
    math: tuple[sp.Basic, ...] = ()


@dataclass(frozen=True)
class Proof:
    """A sound argument. `method` names it in a word or two, such as "telescoping"."""

    method: str
    remarks: tuple[Remark, ...] = ()


@dataclass(frozen=True)
class Rewrite:
    """Wherever the context holds and `expr` is defined, the original is defined too, and equals it."""

    expr: sp.Expr
    proof: Proof


@dataclass(frozen=True)
class Disproof:
    """A sound argument that a statement fails, or an expression has no finite value, in a whole context."""

    reason: str
    proof: Proof
