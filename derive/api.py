"""The functions that `derive` exports. Each imports its machinery when called, to keep the others quick."""

from __future__ import annotations

import os
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from derive.errors import UncertifiedWarning

if TYPE_CHECKING:
    import mpmath

    from derive.auditing.findings import Audit
    from derive.model.claims import Claim
    from derive.model.formula import Formula
    from derive.model.result import Run

DEFAULT_DIGITS = 30
DEFAULT_TIMEOUT = 60.0
DEFAULT_RTOL = 1e-9
DEFAULT_CALL_TIMEOUT = 3.0


def formula(id: str) -> Formula:
    """The catalogue's formula. Its `expr` is the SymPy expression."""
    from derive.catalogue import find_formula

    return find_formula(str(id))


def _resolved(given: str | Formula) -> Formula:
    from derive.model.formula import Formula

    return given if isinstance(given, Formula) else formula(given)


def evaluate(id: str | Formula, /, *, digits: int = DEFAULT_DIGITS, **values: Any) -> mpmath.mpf:
    """The value, to `digits` correct significant digits. Values are exact: "0.1" and 0.1 are one tenth."""
    from derive.computing import bind, check_digits, compute

    chosen, digits = _resolved(id), check_digits(digits)
    computed = compute(chosen, bind(chosen, values), digits)
    if computed.warning:
        warnings.warn(computed.warning, UncertifiedWarning, stacklevel=2)
    return computed.as_mpf()


def latex(*prefixes: str, steps: bool = False, standalone: bool = False) -> str:
    """For one formula's id, the bare formula. Otherwise what `derive latex` writes."""
    from derive.catalogue.exporting import exported
    from derive.writing import formula_latex

    return exported(prefixes, steps, standalone, one_formula=formula_latex)


def verify(*prefixes: str, jobs: int | None = None, timeout: float = DEFAULT_TIMEOUT, seed: int = 0) -> Run:
    """Checks the catalogue, or the part under the id prefixes."""
    from derive.checking import Settings
    from derive.checking.runs import verify_catalogue

    return verify_catalogue(prefixes, Settings(jobs, timeout, seed))


def check(
    claim: str | os.PathLike[str] | Claim | Formula | Iterable[Claim | Formula],
    assume: str | Sequence[str] = (),
    *,
    jobs: int | None = None,
    timeout: float = DEFAULT_TIMEOUT,
    seed: int = 0,
) -> Run:
    """Checks a claim or chain in LaTeX, a file or folder given as a `Path`, or claims built in Python."""
    from derive.checking import Settings
    from derive.checking.runs import check_anything

    return check_anything(
        claim, [assume] if isinstance(assume, str) else list(assume), Settings(jobs, timeout, seed)
    )


def audit(
    id: str | Formula,
    function: Callable[..., Any],
    *,
    rtol: float = DEFAULT_RTOL,
    ranges: Mapping[str, Any] | None = None,
    timeout: float = DEFAULT_CALL_TIMEOUT,
    seed: int = 0,
) -> Audit:
    """Hunts for the function's worst error. `ranges` narrows parameters, as in {"u": (0, 100), "rate": 1}."""
    from derive.auditing.functions import audit_function
    from derive.checking import Settings

    settings = Settings(timeout=timeout, seed=seed)
    return audit_function(_resolved(id), function, rtol=rtol, ranges=ranges or {}, settings=settings)


def assert_accurate(
    id: str | Formula,
    function: Callable[..., Any],
    *,
    rtol: float = DEFAULT_RTOL,
    ranges: Mapping[str, Any] | None = None,
    timeout: float = DEFAULT_CALL_TIMEOUT,
    seed: int = 0,
) -> None:
    """`audit` as one line of a test: raises AssertionError with the worst point and a simple failing case."""
    from derive.text import audit_lines

    __tracebackhide__ = True
    found = audit(id, function, rtol=rtol, ranges=ranges, timeout=timeout, seed=seed)
    if not found.passed:
        raise AssertionError("\n".join(audit_lines(found)))
