"""Whether the sides of a step differ by no more than its printed numbers were rounded."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Literal

from derive.documents.judging.examples import with_examples
from derive.documents.judging.trials import value_at
from derive.documents.judging.versions import Version, sides_read
from derive.documents.steps import Step
from derive.model.variables import Point
from derive.reading import ReadError

Fit = Literal["rounded", "loosely", "apart"]
"""Rounding explains the gap; or would if numbers that look exact, such as 1.05, were rounded; or cannot."""

_NUMBER = re.compile(
    r"(?<![0-9.A-Za-z_^])(?<![_^]\{)"
    r"(?:[0-9]+(?:(?:\{,\}|,\\!|\\,|,)[0-9]{3}(?![0-9]))*(?:\.[0-9]+)?|\.[0-9]+)"
)
_DRESSING = re.compile(r"\\?%|\\(?:times|cdot) *10\^\{?[-+ 0-9]+\}?|\\[lc]?dots|[-−+ {}]")
_MOST_NUMBERS = 24
# A half may be rounded either way, but no cutting off takes away a whole unit.
_HALF, _WHOLE = 0.500001, 1 - 1e-8


@dataclass(frozen=True)
class _Printed:
    """A number that may stand for one up to `below` units under it, or `above` units over it."""

    text: str
    unit: Decimal
    below: float = _HALF
    above: float = _HALF
    looks_exact: bool = False


def printed_alone(side: str) -> str | None:
    """The number that is all of the side, but for a sign, a percent sign or a power of ten."""
    found = _NUMBER.search(side)
    return found[0] if found and not _DRESSING.sub("", side.replace(found[0], "", 1)) else None


def has_decimals(step: Step) -> bool:
    return bool(re.search(r"\.[0-9]|%", f"{step.left} {step.right}"))


def is_misprint(printed: str, value: float) -> bool:
    """Whether it is the value with one early digit changed, or two swapped. Rounding spoils the last ones."""
    shown = _value(printed)
    given, right = (
        f"{each:f}".replace(".", "")
        for each in (shown, round(Decimal(abs(value)), -int(shown.as_tuple().exponent)))
    )
    if len(given) != len(right):
        return False
    wrong = [place for place, (one, other) in enumerate(zip(given, right, strict=True)) if one != other]
    kept = given[wrong[-1] + 1 :].rstrip("0") if wrong else ""
    if len(wrong) == 2:
        return len(kept) >= 1 and given[wrong[0] : wrong[1] + 1] == right[wrong[1]] + right[wrong[0]]
    return len(wrong) == 1 and len(kept) >= 3


def rounding_fit(step: Step, version: Version, points: Sequence[Point]) -> Fit:
    """Each number's effect on the gap is found by reading the step again with that number one unit higher."""
    gaps = [_gap(version, point) for point in points]
    if not points or None in gaps:
        return "apart"
    is_whole = all((value_at(version.left, point) or 0.5).is_integer() for point in points if not point)
    numbers = list(_printed(step, counts=is_whole and not version.variables))[:_MOST_NUMBERS]
    moved = [(number, _moved(step, version, number)) for number in numbers]
    fits: set[Fit] = set()
    for point, gap in zip(points, gaps, strict=True):
        assert gap is not None
        effects = [
            (number, new - gap) for number, each in moved if each and (new := _gap(each, point)) is not None
        ]
        surely = [effect for effect in effects if not effect[0].looks_exact]
        fits.add("rounded" if _reaches(gap, surely) else "loosely" if _reaches(gap, effects) else "apart")
    return "apart" if "apart" in fits else "loosely" if "loosely" in fits else "rounded"


def _reaches(gap: float, effects: list[tuple[_Printed, float]]) -> bool:
    ends = [(-number.below * effect, number.above * effect) for number, effect in effects]
    return bool(ends) and sum(map(min, ends)) <= -gap <= sum(map(max, ends))


def _gap(version: Version, point: Point) -> float | None:
    left, right = (value_at(side, point) for side in with_examples(version.statement)[0].expressions)
    return None if left is None or right is None else left - right


def _value(text: str) -> Decimal:
    return Decimal(re.sub(r"[^0-9.]", "", text))


def _printed(step: Step, counts: bool) -> Iterator[_Printed]:
    """Where the left side `counts` something, whole numbers are exact."""
    results = {printed_alone(step.left), printed_alone(step.right)}
    inputs = set(_NUMBER.findall(step.left))
    is_loose = step.sign == r"\approx"
    for text in dict.fromkeys(_NUMBER.findall(f"{step.left} = {step.right}")):
        _, digits, exponent = _value(text).as_tuple()
        unit, figures = Decimal(1).scaleb(int(exponent)), "".join(map(str, digits))
        if "." in text:
            looks_exact = len(figures) <= 3 and (figures[-1] in "05" or bool(re.fullmatch(r"1\.0.", text)))
            if text in results or len(figures) > 3 or (text not in inputs and len(figures) > 1):
                yield _Printed(text, unit, above=_WHOLE)
            elif len(figures) > 1 or int(exponent) < -2:
                yield _Printed(text, unit, looks_exact=looks_exact)
        elif text == printed_alone(step.right) and "10^" in step.right and text != "10":
            yield _Printed(text, unit, above=_WHOLE)
        elif is_loose and text not in inputs:
            yield _Printed(
                text, Decimal(10) ** (len(figures) - len(figures.rstrip("0") or "0")), above=_WHOLE
            )
        elif (text in results and "%" in step.left + step.right) or (
            text in results and len(figures) > 1 and (not counts or has_decimals(step))
        ):
            # A size that is needed is rounded up.
            yield _Printed(text, unit, below=_HALF if "%" in step.right else _WHOLE, above=_WHOLE)
        elif len(figures) > 2 and figures[-1] != "0" and (has_decimals(step) or not counts):
            yield _Printed(text, unit, looks_exact=not has_decimals(step))


def _moved(step: Step, version: Version, number: _Printed) -> Version | None:
    higher = f"{_value(number.text) + number.unit:f}"

    def changed(side: str) -> str:
        return _NUMBER.sub(lambda found: higher if found[0] == number.text else found[0], side)

    try:
        left, right = sides_read(replace(step, left=changed(step.left), right=changed(step.right)))[
            version.reading
        ]
    except (ReadError, IndexError):
        return None
    return replace(version, left=left, right=right)
