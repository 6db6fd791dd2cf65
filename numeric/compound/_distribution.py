"""The way in to whole compound distributions: arguments, grid, method."""

from functools import partial
from typing import Any, Literal, get_args

import numpy as np

from numeric._arguments import Floats, positive, real, whole
from numeric._laws import Counted, as_law, is_distribution, lattice_array, scalar
from numeric._rounding import UNIT
from numeric.compound import _grid, _lattice, _panjer, _transform
from numeric.compound._convolution import trimmed
from numeric.compound._counts import Count, Table
from numeric.compound._lattice import Lattice, Rule
from numeric.compound._reading import as_count
from numeric.compound._tails import Tails
from numeric.compound._total import Published, Total

Method = Literal["auto", "panjer", "fft", "tilted"]

# In multiplications: a few hundredths of a second, and about a minute.
_CHEAP = 3e8
_MAX_WORK = 1.2e12

# Up to here, discrete claims go on the lattice atom by atom, however far they spread.
_LISTED = 2**22

# Past this, the recursion's own bound is worth a second opinion.
_LOOSE = 1e-11

# Tilt times size: what Grübel & Hermesmeier suggest, and the most before the weights underflow.
_USUAL_TILT = 20
_MAX_TILT = 700


def distribution(
    count: Any,
    severity: Any,
    *,
    step: float | None = None,
    size: int | None = None,
    method: Method = "auto",
    tilt: float | None = None,
    rule: Rule = "nearest",
) -> Total:
    """The distribution of the sum of `count` independent claims, on `size` points that are `step` apart.

    - `count`: a frozen discrete `scipy.stats` distribution, or the probabilities of 0, 1, 2, ….
    - `severity`: a SciPy distribution, whose values `rule` moves to the nearest, lower or upper point; or
      the probabilities of 0, step, 2 step, …. What an array lacks of 1 lies beyond its end.
    - `method`: "panjer" gives every entry a small relative error. "fft" and "tilted" are Algorithms 1 and 5
      of Grübel & Hermesmeier, with no padding. "auto" takes "panjer" where that is cheap, and else a padded,
      tilted transform.
    - `tilt`: for "tilted", point n is weighted by exp(−tilt · n). The default is 20/size.
    """
    _require_choice("method", method, get_args(Method))
    _require_choice("rule", rule, get_args(Rule))
    if tilt is not None:
        tilt = scalar("tilt", real("tilt", tilt, at_least=0))
    if tilt and method not in ("auto", "tilted"):
        raise ValueError(f"tilt is for method='tilted', not {method!r}")
    claims = as_count(count)
    step, size, lattice = _on_lattice(claims, severity, step, size, rule, method)
    known = trimmed(lattice.probabilities)
    _require_unit_mass(claims, known)
    tails = Tails.on_lattice(claims, known, 1 - known[0])
    total = partial(Total, size=size, step=step, count=claims, lattice=lattice, tails=tails)
    if method == "auto" and tilt is not None:
        method = "tilted"
    if method == "panjer" or (method == "auto" and _panjer.work(claims, known.size, size) <= _CHEAP):
        return total(*_by_panjer(claims, known, size, lattice, tails), method="panjer")
    if method == "auto":
        return total(*_by_transform(claims, known, size, tails), method="padded")
    _require_affordable(claims, size)
    pmf = _transform.as_published(claims, known, size, 0 if method == "fft" else _tilt(tilt, size))
    accurate = total(*_by_transform(claims, known, size, tails), method="padded")
    return Published(pmf, _by_comparison(pmf, accurate.pmf, accurate.error), method, accurate)


def _require_choice(name: str, value: str, choices: tuple[str, ...]) -> None:
    if not isinstance(value, str) or value not in choices:
        raise ValueError(f"{name}={value!r} is not one of {', '.join(map(repr, choices))}")


def _require_unit_mass(count: Count, severity: Floats) -> None:
    """A sum of the severity that exceeds 1 through rounding is compounded once for each claim."""
    positive = 1 - severity[0]
    with np.errstate(all="ignore"):
        log_mass = count.log_pgf(np.array(max(severity[1:].sum() - positive, 0) + 64 * UNIT * positive))
    if not log_mass <= 0.005:
        raise ValueError(
            f"count, with mean {count.mean:g}, is past the limit of float64: "
            "the rounding of the severity's probabilities would change the total mass"
        )


def _on_lattice(
    count: Count, severity: Any, step: float | None, size: int | None, rule: Rule, method: Method
) -> tuple[float, int, Lattice]:
    if step is not None:
        step = scalar("step", positive("step", step))
    if size is not None:
        size = int(scalar("size", whole("size", size, at_least=1, at_most=_grid.MAX_SIZE)))
    if is_distribution(severity):
        law = as_law("severity", severity)
        dense = law.as_dense() if isinstance(law, Counted) else law
        chosen, points = _grid.for_law(count, dense, step, size)
        lattice = _lattice.from_law(law if chosen * points <= _LISTED else dense, chosen, points, rule)
        if size is None and method == "panjer":
            most = _most_for_panjer(count, trimmed(lattice.probabilities).size)
            if most < points:
                return _on_lattice(count, severity, step, most, rule, method)
        return chosen, points, lattice
    array, missing = lattice_array("severity", severity)
    if size is None:
        size = min(array.size, _grid.MAX_SIZE) if missing else _grid.size_for_array(count, trimmed(array))
    return step or 1.0, size, _lattice.from_array(array, missing, size)


def _most_for_panjer(count: Count, length: int) -> int:
    sizes = (2**k for k in range(_grid.MAX_SIZE.bit_length()))
    return max(size for size in sizes if _panjer.work(count, min(length, size), size) <= _MAX_WORK)


def _tilt(tilt: float | None, size: int) -> float:
    if tilt is None:
        return _USUAL_TILT / size
    if tilt * size > _MAX_TILT:
        raise ValueError(
            f"tilt={tilt:g} overflows on {size} points: it is per point, so try {_USUAL_TILT}/size"
        )
    return tilt


def _by_panjer(
    count: Count, severity: Floats, size: int, lattice: Lattice, tails: Tails
) -> tuple[Floats, float]:
    if _panjer.work(count, severity.size, size) > _MAX_WORK:
        raise ValueError(f"size={size} is past the limit on the work of method='panjer': use method='auto'")
    # A small probability beyond the grid is lost in 1 less the rest, so it is summed where that is cheap.
    further = tails.span(max(1e-17 * tails.beyond(size), 1e-300))[1]
    is_cheap = further < _CHEAP and _panjer.work(count, severity.size, int(further)) <= _CHEAP / 8
    if lattice.outside == 0 and tails.beyond(size) < 1e-3 and is_cheap:
        size = max(size, int(further))
    pmf, error = _panjer.panjer(count, severity, 1 - severity[0], size)
    if error > _LOOSE:
        error = min(
            error, _by_comparison(pmf, *_transform.padded(count, severity, 1 - severity[0], size, tails))
        )
    return pmf, error


def _by_transform(count: Count, severity: Floats, size: int, tails: Tails) -> tuple[Floats, float]:
    _require_affordable(count, int(min(size, tails.span(1e-30)[1])))
    return _transform.padded(count, severity, 1 - severity[0], size, tails)


def _by_comparison(pmf: Floats, accurate: Floats, error: float) -> float:
    """The distance to an accurate answer plus that answer's own error: far sharper than Theorem 2."""
    return (float(np.abs(pmf - accurate).max()) + error) * (1 + 4 * UNIT)


def _require_affordable(count: Count, size: int) -> None:
    if isinstance(count, Table) and 50 * count.probabilities.size * size > _MAX_WORK:
        raise ValueError(
            f"a count of {count.probabilities.size} entries on {size} points is past the limit on work: "
            "pass a smaller size, or a Poisson, binomial or negative binomial count"
        )
