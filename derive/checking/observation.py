"""Statements about floating-point results. Uncertified numbers can support one, but not refute it."""

from dataclasses import replace

from derive.model.claims import Measurement, Observation
from derive.model.result import Result


def judge_observation(blank: Result, claim: Observation) -> Result:
    blank = replace(blank, method="measurement")
    count, tolerance = 0, 0.0
    for measurement in claim.measure():
        if not _is_met(measurement):
            return replace(
                blank,
                witness={name: str(value) for name, value in measurement.at.items()},
                sides=[str(measurement.left), str(measurement.right)],
                reason=f"a measurement does not meet {measurement.relation}; its numbers are not certified",
            )
        count, tolerance = count + 1, max(tolerance, float(measurement.tolerance))
    if count == 0:
        return replace(blank, reason="nothing was measured")
    reason = f"met in {count:,} measurement{'s' if count > 1 else ''}"
    return replace(
        blank, verdict="tested", reason=reason + (f", each within {tolerance:.2g}" if tolerance else "")
    )


def _is_met(measurement: Measurement) -> bool:
    gap, slack = measurement.left - measurement.right, measurement.tolerance
    verdicts = {"=": abs(gap) <= slack, "!=": abs(gap) > slack}
    verdicts |= {"<": gap < slack, "<=": gap <= slack, ">": gap > -slack, ">=": gap >= -slack}
    return bool(verdicts[measurement.relation])
