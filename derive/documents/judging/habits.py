"""Other ways to print numbers. If a step is right by one of them, its failure shows nothing."""

import re
from collections.abc import Callable
from dataclasses import replace

from derive.documents.judging.inquiry import Inquiry
from derive.documents.judging.rounding import rounding_fit
from derive.documents.judging.versions import read_versions
from derive.documents.steps import Step
from derive.reading import ReadError

_NUMBER = r"\d+(?:\.\d+)?"
_HABITS: dict[str, tuple[str, str | Callable[[re.Match[str]], str]]] = {
    "a dot between digits is a times sign": (r"(?<=\d)(?<!(?<!\d)0)\.(?=[1-9])", r" \\cdot "),
    "a dot groups thousands": (r"(?<=\d)(?<!(?<!\d)0)\.(?=\d{3}(?!\d))", ""),
    "a square bracket is the whole part": (
        r"(?:\\left)?\[([^][]*?)(?:\\right)?\]",
        r"\\lfloor \1 \\rfloor ",
    ),
    "a brace is the fractional part": (
        r"(?:\\left)?\\\{(.*?)(?:\\right)?\\\}",
        r"(\1 - \\lfloor \1 \\rfloor)",
    ),
    "a percentage is one of the number before it": (
        rf"^({_NUMBER}) *([-+] *{_NUMBER} *\\%)$",
        r"\1 \\cdot (1 \2)",
    ),
    "its numbers are binary": (r"(?<![\d.])[01]+(?![\d.])", lambda found: str(int(found[0], 2))),
}


def other_habit(inquiry: Inquiry) -> str | None:
    step = inquiry.step
    for habit, (pattern, plain) in _HABITS.items():
        # With letters, a whole part is 0 on both sides too often to show anything.
        if (inquiry.usual.variables and "dot" not in habit) or (
            "binary" in habit and re.search(r"[2-9.]", step.left + step.right)
        ):
            continue
        left, right = (re.sub(pattern, plain, side) for side in (step.left, step.right))
        # A result has no product in it, so its dot may still be a decimal point.
        rights = {right, step.right} if re.fullmatch(_NUMBER, step.right) else {right}
        for pair in sorted({(left, each) for each in rights} - {(step.left, step.right)}):
            if _holds(inquiry, replace(step, left=pair[0], right=pair[1])):
                return f"it holds if {habit}"
    return None


def _holds(inquiry: Inquiry, step: Step) -> bool:
    try:
        version = read_versions(step)[0]
    except ReadError:
        return False
    is_rounded = (
        not version.variables and "." in step.right and rounding_fit(step, version, [{}]) == "rounded"
    )
    return is_rounded or inquiry.is_identity(step.left, step.right)


def carried_total(step: Step, left: float) -> re.Match[str] | None:
    """Where the right side takes up the value of the left and goes on, as in 3 × 4 = 12 + 5 = 17."""
    numbers = re.compile(rf"(?<![\d.^_])(?<![_^]\{{){_NUMBER}")
    inputs = numbers.findall(step.left.replace("{,}", ""))
    for found in numbers.finditer(step.right.replace("{,}", "")) if step.after and len(inputs) > 1 else ():
        places = len(found[0].partition(".")[2])
        error = 10.0**-places if places > 1 else 1e-9
        if abs(float(found[0]) - left) < error and found[0] not in (*inputs, found.string):
            return found
    return None
