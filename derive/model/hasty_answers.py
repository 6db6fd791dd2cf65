"""What SymPy wrongly believes of functions of a variable, and would simplify on.

It takes C(n, 3) to be negative, so |C(n, 3)| becomes −C(n, 3). Any product or power may ask it, so no
care in building trees is enough: these answers are turned into "not known", for the whole process.
"""

from collections.abc import Callable

import sympy as sp
from sympy.core.cache import clear_cache

Handler = Callable[[sp.Expr], bool | None]

# A function, a property, and the answer that SymPy gives on too little evidence.
_HASTY_ANSWERS = (
    (sp.binomial, "nonnegative", False),  # C(n, 3)
    (sp.gamma, "positive", False),  # Γ(2k + 3/2)
    (sp.loggamma, "real", False),
    (sp.Product, "extended_nonpositive", True),  # an empty one
    (sp.Integral, "zero", False),  # of what changes sign by a jump
    *((head, "integer", False) for head in (sp.binomial, sp.RisingFactorial, sp.FallingFactorial)),
    *((head, "rational", False) for head in (sp.asin, sp.acos, sp.atan, sp.acot)),  # arctan n, at 0
)


def withdraw_hasty_answers() -> None:
    for head, name, answer in _HASTY_ANSWERS:
        head._prop_handler[name] = _without(answer, getattr(head, f"_eval_is_{name}"))
    clear_cache()  # which may hold what was simplified before


def _without(hasty: bool, handler: Handler) -> Handler:
    def corrected(use: sp.Expr) -> bool | None:
        answer = handler(use)
        return None if answer == hasty and use.free_symbols else answer

    return corrected
