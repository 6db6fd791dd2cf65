"""What an evaluation gives, and the ways in which it can fail."""

from dataclasses import dataclass

from flint import arb, fmpq


@dataclass(frozen=True)
class Value:
    """A real number. `ball` holds it if `certified`; otherwise its radius is only an error estimate.

    `exact` is set where the number is known to be that rational. `corroborated` says of an uncertified
    value that two independent numeric methods agree to within the radius.
    """

    ball: arb
    exact: fmpq | None = None
    certified: bool = True
    corroborated: bool = False


class Undefined(Exception):
    """The expression provably has no value at the point. The message says why: "division by zero"."""


class Unevaluable(Exception):
    """No value could be had, which says nothing of whether one exists. The message says why."""


class Imprecise(Unevaluable):
    """A ball is too wide to go on with. More precision, or a smaller box, may help."""


class Divergent(Unevaluable):
    """A rigorous expansion of its tail shows that a sum or integral in the expression diverges."""


class Indistinguishable(Unevaluable):
    """The value, which lies in `ball`, cannot be told from 0 at the greatest precision."""

    def __init__(self, message: str, ball: arb, certified: bool = True) -> None:
        super().__init__(message)
        self.ball, self.certified = ball, certified

    def __reduce__(self) -> tuple[type[Exception], tuple[str]]:
        # Balls cannot be pickled.
        return Unevaluable, (str(self),)
