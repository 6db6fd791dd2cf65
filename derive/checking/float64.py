"""Holds a formula's own float64 function to its certified values."""

from dataclasses import replace

from derive.auditing.calls import caller
from derive.auditing.hunt import hunt
from derive.model.formula import Formula, resolve
from derive.model.result import Result
from derive.writing import to_text

RTOL = 1e-11
EXAMPLES = 200


def judge_float64(blank: Result, formula: Formula, seed: int) -> Result:
    assert formula.implementation is not None
    call = caller(resolve(formula.implementation), formula)
    audit = hunt(formula, call, rtol=RTOL, seed=seed, examples=EXAMPLES, stop_early=True)
    blank = replace(blank, method="property test")
    if failure := audit.shrunk:
        sides = [failure.want, failure.got]
        return replace(
            blank, verdict="refuted", certified=True, witness=failure.at, sides=sides, reason=failure.cause
        )
    counts = audit.counts
    if counts.get("uncertified", 0) * 4 > audit.points or not counts.get("accurate"):
        return replace(blank, reason=f"too few points have a certified value: {audit.summary}")
    bounds = f"; drawn with {', '.join(map(to_text, formula.sampled))}" if formula.sampled else ""
    return replace(blank, verdict="tested", certified=True, reason=audit.summary + bounds)
