"""Prospective reserves of a multistate insurance contract in discrete time."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from numeric._arguments import TOTAL_SLACK, Floats, real, require, result

__all__ = ["discount", "prospective"]


@np.errstate(over="ignore")
def discount(years: ArrayLike, force: ArrayLike, volatility: ArrayLike) -> Any:
    """The expected discount factor, where interest accumulates as force * t + volatility * W(t)."""
    years, volatility = real("years", years, at_least=0), real("volatility", volatility, at_least=0)
    return result(np.exp(years * (volatility**2 / 2 - real("force", force))))


def prospective(
    transitions: ArrayLike, benefits: ArrayLike, premiums: ArrayLike, discounts: ArrayLike
) -> Floats:
    """The reserve V[t, i] at the times 0, …, n in N states, for interest that is independent of them.

    - `transitions[k]`: the N × N matrix that leads from time k to k + 1.
    - `benefits[k, j]`: paid at time k + 1 in state j. Give a lump sum on a transition a state of its own.
    - `premiums[k, j]`: received at time k in state j.
    - `discounts[k, t]`: the expected value at time t of 1 at a later time k, an (n + 1) × (n + 1) matrix.

    Benefits and premiums broadcast to n × N.
    """
    transitions = _transition_matrices(transitions)
    n, states, _ = transitions.shape
    benefits, premiums = _shaped("benefits", benefits, n, states), _shaped("premiums", premiums, n, states)
    discounts = _shaped("discounts", discounts, n + 1, n + 1)
    flows = np.pad(benefits, ((1, 0), (0, 0))) - np.pad(premiums, ((0, 1), (0, 0)))
    reserves = np.zeros((n + 1, states))
    # Row k holds the expected flow at time k, given each state at the current time t.
    expected = flows.copy()
    for t in reversed(range(n)):
        expected[t + 1 :] = expected[t + 1 :] @ transitions[t].T
        reserves[t] = discounts[t + 1 :, t] @ expected[t + 1 :] - premiums[t]
    return reserves


def _transition_matrices(transitions: ArrayLike) -> Floats:
    matrices = real("transitions", transitions, at_least=0)
    if matrices.ndim != 3 or matrices.shape[1] != matrices.shape[2]:
        raise ValueError(f"transitions has shape {matrices.shape}: it needs one square matrix a period")
    totals = matrices.sum(axis=-1)
    require(np.abs(totals - 1) <= TOTAL_SLACK, "rows of transitions that sum to 1", total=totals)
    return matrices


def _shaped(name: str, value: ArrayLike, rows: int, columns: int) -> Floats:
    array = real(name, value)
    try:
        return np.broadcast_to(array, (rows, columns))
    except ValueError:
        raise ValueError(f"{name} has shape {array.shape}: it needs ({rows}, {columns})") from None
