"""Tests a law or a mean on a seeded sample. Simulation never refutes."""

import math
import zlib
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from derive.model.claims import Simulation
from derive.model.result import Result

LEVEL = 1e-6
"""For one claim, so that up to 1,000 claims together raise a false alarm for under one seed in 1,000."""

_NORMAL_QUANTILE = 4.8916385  # Φ⁻¹(1 − LEVEL/2), rounded up
_SMALLEST_SAMPLE = 100


def judge_simulation(blank: Result, claim: Simulation, seed: int) -> Result:
    import numpy as np

    rng = np.random.default_rng([seed % 2**64, zlib.crc32(claim.id.encode())])
    sample = np.asarray(claim.draw(rng), dtype=float).ravel()
    blank = replace(blank, method="simulation")
    if sample.size < _SMALLEST_SAMPLE or not np.isfinite(sample).all():
        return replace(
            blank, reason=f"the simulation must give at least {_SMALLEST_SAMPLE} values, all finite"
        )
    if callable(claim.law):
        # The Dvoretzky–Kiefer–Wolfowitz bound holds at every sample size, for discrete laws too.
        noise, what = math.sqrt(math.log(2 / LEVEL) / (2 * sample.size)), "law"
    else:
        noise, what = _NORMAL_QUANTILE * float(sample.std(ddof=1)) / math.sqrt(sample.size), "mean"
    allowed = noise + claim.bias
    distance, control = _distance(sample, claim.law), _distance(sample, claim.control)
    size = f"{sample.size:,} draws at level {LEVEL:g}"
    if not distance <= allowed:
        return replace(
            blank, reason=f"{size} disagree with the {what}: off by {distance:.3g}, allowed {allowed:.3g}"
        )
    if not control > allowed:
        return replace(blank, reason=f"{size} do not reject the wrong {what} of the control; draw more")
    bias = f", of which {claim.bias:g} for finite size" if claim.bias else ""
    reason = f"{size}: off by {distance:.3g}, allowed {allowed:.3g}{bias}"
    reason += f"; the control is rejected, at {control:.3g}"
    return replace(blank, verdict="tested", reason=reason)


def _distance(sample: Any, law: Callable[[Any], Any] | float) -> float:
    import numpy as np

    if not callable(law):
        return abs(float(sample.mean()) - float(law))
    values, counts = np.unique(sample, return_counts=True)
    return float(np.abs(np.cumsum(counts) / sample.size - law(values)).max())
