"""The count that a user passes, as one of ours."""

from fractions import Fraction
from typing import Any

import numpy as np
import scipy

from numeric._arguments import TOTAL_SLACK
from numeric._laws import Continuous, Discrete, as_law, is_distribution
from numeric.compound._counts import Binomial, Count, Logarithmic, NegativeBinomial, Poisson, Shifted, Table

MAX_TABLE = 2**16
MAX_MEAN = 1e100

# For each SciPy family with a generating function: its parameters, our count, and what SciPy adds to it.
_FAMILIES: dict[str, tuple[tuple[str, ...], Any, int]] = {
    "poisson": (("mu",), Poisson, 0),
    "binom": (("n", "p"), lambda n, p: Binomial(int(n), p), 0),
    "bernoulli": (("p",), lambda p: Binomial(1, p), 0),
    "nbinom": (("n", "p"), NegativeBinomial, 0),
    "geom": (("p",), lambda p: NegativeBinomial(Fraction(1), p), 1),
    "logser": (("p",), Logarithmic, 0),
}


def as_count(given: Any) -> Count:
    law = as_law("count", given)
    if isinstance(law, Continuous):
        raise ValueError("count is a continuous distribution: it needs whole values")
    if not is_distribution(given):
        if len(given) > MAX_TABLE:
            raise ValueError(f"count has {len(given)} entries: the limit is {MAX_TABLE}")
        masses = law.atoms(np.inf).masses
        return Table(masses[: int(law.high) + 1])
    return _named(given) or _tabulated(law)


def _named(given: Any) -> Count | None:
    family = getattr(getattr(given, "dist", None), "name", None)
    if family not in _FAMILIES or type(given.dist) is not type(getattr(scipy.stats, family)):
        return None
    names, build, offset = _FAMILIES[family]
    arguments = {"loc": 0} | dict(zip((*names, "loc"), given.args, strict=False)) | given.kwds
    if not all(abs(value) < np.inf for value in arguments.values()):
        raise ValueError("count has an infinite parameter")
    exact = {name: x if isinstance(x, Fraction) else Fraction(float(x)) for name, x in arguments.items()}
    shift = exact.pop("loc") + offset
    if shift.denominator != 1:
        raise ValueError(f"count has loc={arguments['loc']}: it needs whole values")
    if shift < 0:
        return None
    count: Count = build(*(exact[name] for name in names))
    if max(shift, *exact.values()) > MAX_MEAN or 0 < exact.get("p", 1) < 1 / MAX_MEAN:
        raise ValueError(f"count has a parameter past the limits of {1 / MAX_MEAN:g} and {MAX_MEAN:g}")
    return Shifted(count, int(shift)) if shift else count


def _tabulated(law: Discrete) -> Table:
    """Any other count, as the probabilities that SciPy gives for it."""
    values, masses, rest = law.atoms(MAX_TABLE - 1)
    if np.any(values != np.floor(values)):
        raise ValueError("count has values that are not whole")
    kept = np.cumsum(masses[::-1])[::-1] > (0 if law.high < MAX_TABLE else 1e-40)
    if rest > TOTAL_SLACK / 1000 or values[kept][-1] >= MAX_TABLE:
        raise ValueError(f"count can exceed {MAX_TABLE - 1}, the limit for a family that has to be tabulated")
    return Table(np.bincount(values[kept].astype(np.int64), masses[kept]).astype(np.float64))
