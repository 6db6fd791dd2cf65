"""Arguments as float64 arrays, refused by name where they leave the domain."""

import operator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]

# A list of probabilities that was rounded to float64 may miss a total of 1 by this much.
TOTAL_SLACK = 1e-12


def require(holds: ArrayLike, rule: str, **values: ArrayLike) -> None:
    """Raise a ValueError that names the first values at which `holds` is false."""
    if np.all(holds):
        return
    mask, *arrays = np.broadcast_arrays(holds, *values.values())
    first = np.argmin(mask)
    named = ", ".join(f"{name}={array.flat[first]}" for name, array in zip(values, arrays, strict=True))
    raise ValueError(f"{named} is outside the domain: it needs {rule}")


def real(
    name: str,
    value: ArrayLike,
    *,
    above: float | None = None,
    at_least: float | None = None,
    below: float | None = None,
    at_most: float | None = None,
) -> Floats:
    try:
        array = np.asarray(value, dtype=np.float64)
    except (TypeError, ValueError, OverflowError):
        raise ValueError(f"{name}={value!r} is not a real number or an array of them") from None
    require(np.isfinite(array), "a finite number", **{name: array})
    for bound, holds, sign in (
        (above, operator.gt, ">"),
        (at_least, operator.ge, ">="),
        (below, operator.lt, "<"),
        (at_most, operator.le, "<="),
    ):
        if bound is not None:
            require(holds(array, bound), f"{name} {sign} {bound}", **{name: array})
    return array


def positive(name: str, value: ArrayLike) -> Floats:
    return real(name, value, above=0)


def whole(name: str, value: ArrayLike, *, at_least: int | None = None, at_most: int = 2**53) -> Integers:
    array = real(name, value, at_least=-(2**53) if at_least is None else at_least, at_most=at_most)
    require(array == np.floor(array), "a whole number", **{name: array})
    return array.astype(np.int64)


def probabilities(name: str, value: ArrayLike) -> Floats:
    """One list of probabilities that sums to 1."""
    array = real(name, value, at_least=0)
    if array.ndim != 1 or array.size == 0:
        raise ValueError(f"{name} must be one list of probabilities, not an array of shape {array.shape}")
    if abs(array.sum() - 1) > TOTAL_SLACK:
        raise ValueError(f"{name} sums to {array.sum()}: it needs to sum to 1")
    return array


def result(array: ArrayLike) -> Any:
    """A scalar for scalar arguments, else the array."""
    return np.asarray(array, dtype=np.float64)[()]
