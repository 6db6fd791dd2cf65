"""What users pass as the distribution of a claim or a wait, as one of two kinds."""

import warnings
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import scipy
from numpy.typing import ArrayLike

from numeric._arguments import TOTAL_SLACK, Floats
from numeric._density import Tabulated, tabulate
from numeric._means import Mean, by_integration, by_summation
from numeric._rounding import SCIPY_ERROR

MAX_ATOMS = 2**24

# Distributions that list their atoms do so this many at a time, until the rest underflows.
_FIRST_ATOMS = 4096


class Atoms(NamedTuple):
    """Ascending values with their probabilities, and the probability of a larger value."""

    values: Floats
    masses: Floats
    rest: float


@dataclass(frozen=True)
class _Scipy(ABC):
    """A SciPy distribution on [low, high], frozen or of the newer kind, whose method names differ."""

    name: str
    source: Any
    low: float
    high: float

    def _call(self, x: ArrayLike, *names: str) -> Floats:
        method: Callable[..., Any] = next(getattr(self.source, n) for n in names if hasattr(self.source, n))
        with np.errstate(all="ignore"):
            return np.asarray(method(x), dtype=np.float64)

    def _probability(self, x: ArrayLike, *names: str) -> Floats:
        values = self._call(x, *names)
        if np.isnan(values).any() and "sf" in names:  # As for the inverse Gaussian, far out.
            values = np.where(np.isnan(values), 1 - self._call(x, "cdf"), values)
        if np.isnan(values).any():
            raise ValueError(f"the {names[0]} of {self.name} gives NaN")
        return np.clip(values, 0, 1)

    def sf(self, x: ArrayLike) -> Floats:
        return self._probability(x, "sf", "ccdf")

    @property
    def mean(self) -> float:
        return self._mean.value

    @property
    def mean_error(self) -> float:
        """As a share of the mean."""
        return self._mean.error

    @cached_property
    def _mean(self) -> Mean:
        with np.errstate(all="ignore"), warnings.catch_warnings():
            warnings.simplefilter("ignore", scipy.integrate.IntegrationWarning)
            return Mean(self._stated_mean()) if self.defines("_stats", "_munp") else self._computed_mean()

    def _stated_mean(self) -> float:
        mean = float(self.source.mean())
        return mean if mean >= self.low else np.inf

    @abstractmethod
    def _computed_mean(self) -> Mean: ...

    def defines(self, *hooks: str) -> bool:
        """Whether the family overrides one of these generic methods. The newer kind is taken to."""
        family = getattr(self.source, "dist", self.source)
        for base in scipy.stats.rv_continuous, scipy.stats.rv_discrete:
            if isinstance(family, base):
                return any(getattr(type(family), hook) is not getattr(base, hook) for hook in hooks)
        return True


class Continuous(_Scipy):
    def cdf(self, x: ArrayLike) -> Floats:
        return self._probability(x, "cdf")

    def isf(self, level: ArrayLike) -> Floats:
        return self._call(level, "isf", "iccdf")

    def log_density(self, x: ArrayLike) -> Floats:
        return self._call(x, "logpdf")

    def quickest(self) -> "Continuous":
        """Itself, unless SciPy would integrate the density anew for each point."""
        family = getattr(self.source, "dist", self.source)
        # The generalised inverse Gaussian has a `_cdf`, but that too integrates the density.
        if self.defines("_cdf", "_sf") and type(family) is not type(scipy.stats.geninvgauss):
            return self
        table = tabulate(lambda x: self._call(x, "pdf"), self.low, self.high)
        return ByDensity(self.name, self.source, self.low, self.high, table) if table else self

    def _computed_mean(self) -> Mean:
        return by_integration(self.sf, self.low, float(self.isf(0.5)), self.high, self._stated_mean)

    def _stated_mean(self) -> float:
        """SciPy gives NaN or a finite number for some means that are infinite, so the quantiles check it."""
        mean, levels = super()._stated_mean(), 0.5 ** np.arange(1, 31, 3)
        least = np.sum(np.diff(self.isf(levels), prepend=0) * levels)
        return np.inf if least > 1.001 * mean else mean


@dataclass(frozen=True)
class ByDensity(Continuous):
    """With no formula for its distribution function."""

    table: Tabulated

    def sf(self, x: ArrayLike) -> Floats:
        return self.table.sf(x)

    def cdf(self, x: ArrayLike) -> Floats:
        return 1 - self.table.sf(x)

    def isf(self, level: ArrayLike) -> Floats:
        return self.table.isf(level)


class Dense(Continuous):
    """A discrete distribution with too many atoms to list, known by its distribution function."""


class Counted(_Scipy):
    """On low, low + 1, …."""

    def log_density(self, x: ArrayLike) -> Floats:
        return self._call(x, "logpmf")

    def _computed_mean(self) -> Mean:
        values, masses, _ = self.atoms(self.high if self.high < MAX_ATOMS else self.low + 2**21)
        return by_summation(values, masses, values[-1] >= self.high or masses[-1] == 0)

    def as_dense(self) -> "Counted | Dense":
        """Itself, unless it is spread too widely for its atoms to be listed."""
        is_dense = (
            self.defines("_cdf") and self.defines("_stats", "_munp") and self.sf(self.low + 2**20) > 0.01
        )
        return Dense(self.name, self.source, self.low, self.high) if is_dense else self

    def atoms(self, limit: float) -> Atoms:
        """At least those up to `limit`, but for any whose probability underflows."""
        needed = np.floor(max(min(limit, self.high) - self.low, 0)) + 1
        masses = np.zeros(0)
        while masses.size < needed and not (masses.sum() > 1 - 1e-6 and masses[-1] == 0):
            if masses.size == MAX_ATOMS:
                raise ValueError(
                    f"{self.name} has more than {MAX_ATOMS} values below {limit:.6g}, which is the limit: "
                    "use a continuous distribution, or larger units"
                )
            more = np.arange(masses.size, min(needed, max(2 * masses.size, _FIRST_ATOMS)))
            masses = np.append(masses, self._probability(self.low + more, "pmf"))
        values = self.low + np.arange(masses.size, dtype=np.float64)
        ended = values[-1] >= self.high or masses.size < needed
        if ended or self.defines("_cdf", "_sf"):
            return Atoms(values, masses, 0 if ended else float(self.sf(values[-1])))
        return Atoms(values, masses, max(1 - float(masses.sum()), 0))


@dataclass(frozen=True)
class Listed:
    """Finitely many values."""

    name: str
    values: Floats
    masses: Floats
    mean_error = SCIPY_ERROR

    @property
    def high(self) -> float:
        return float(self.values[self.masses > 0][-1])

    @property
    def mean(self) -> float:
        return float((self.values * self.masses).sum())

    def atoms(self, limit: float) -> Atoms:
        return Atoms(self.values, self.masses, 0)


Discrete = Counted | Listed
Law = Continuous | Discrete


def is_distribution(given: Any) -> bool:
    return hasattr(given, "support") and hasattr(given, "cdf")


def as_law(name: str, given: Any) -> Law:
    """A SciPy distribution of values ≥ 0, or the probabilities of 0, 1, 2, …."""
    if not is_distribution(given):
        masses, missing = lattice_array(name, given)
        if missing:
            raise ValueError(f"{name} sums to {1 - missing:.15g}: it needs to sum to 1")
        return Listed(name, np.arange(masses.size, dtype=np.float64), masses)
    given = _with_float_parameters(name, given)
    with np.errstate(all="ignore"):
        low, high = given.support()
    if np.ndim(low):
        raise ValueError(f"{name} has arrays as parameters: it needs to be one distribution")
    if not low <= high or low == np.inf:
        raise ValueError(f"{name} has parameters that are NaN or outside its family's range")
    if low < 0:
        raise ValueError(f"{name} can be negative, as its support starts at {low}: it needs values >= 0")
    family = getattr(given, "dist", given)
    if hasattr(family, "xk"):
        return Listed(name, family.xk + (float(low) - family.xk[0]), np.asarray(family.pk, dtype=np.float64))
    if any("discrete" in kind.__name__.lower() for kind in type(family).__mro__):
        return Counted(name, given, float(low), float(high))
    return Continuous(name, given, float(low), float(high)).quickest()


def lattice_array(name: str, given: Any) -> tuple[Floats, float]:
    """One list of probabilities, and by how much it falls short of 1: that is 0 if rounding explains it."""
    try:
        array = np.asarray(given)
        if array.dtype.kind in "UO":
            array = np.vectorize(lambda x: Fraction(x) if isinstance(x, str) else x, otypes=[object])(array)
        slack = 4 * np.finfo(array.dtype).eps if array.dtype == np.float32 else 0
        array = array.astype(
            np.float64, copy=False, casting="unsafe" if array.dtype == object else "same_kind"
        )
    except (TypeError, ValueError, OverflowError, ZeroDivisionError):
        raise ValueError(
            f"{name} must be a frozen scipy.stats distribution or an array of probabilities"
        ) from None
    if array.ndim != 1 or array.size == 0:
        raise ValueError(f"{name} must be one list of probabilities, not an array of shape {array.shape}")
    if not array.min() >= 0:
        at = np.argmin(array >= 0)
        raise ValueError(f"{name}[{at}] is {array[at]}: a probability cannot be negative or NaN")
    total = float(array.sum())
    if slack and abs(total - 1) <= slack:
        return array / total, 0
    if total > 1 + TOTAL_SLACK:
        raise ValueError(f"{name} sums to {total:.15g}: probabilities cannot sum to more than 1")
    return array, 1 - total if total < 1 - TOTAL_SLACK else 0


def _with_float_parameters(name: str, given: Any) -> Any:
    """SciPy freezes a distribution with Fractions, but cannot compute with them."""
    if isinstance(given, scipy.stats.rv_continuous | scipy.stats.rv_discrete) and given.shapes:
        if not hasattr(given, "xk"):
            raise ValueError(
                f"{name} is the family {given.name}: freeze it, as in {given.name}({given.shapes})"
            )
    elif any(
        isinstance(x, Fraction) for x in (*getattr(given, "args", ()), *getattr(given, "kwds", {}).values())
    ):
        return given.dist(*map(float, given.args), **{key: float(x) for key, x in given.kwds.items()})
    return given


def scalar(name: str, value: np.ndarray) -> float:
    if value.ndim:
        raise ValueError(f"{name} must be one number, not an array of shape {value.shape}")
    return float(value)
