"""The law of a count of runs, given how many spacings are long. Every order of them is equally likely.

Each function yields, for n = 1, 2, …, the table of P(count = j | l of the n spacings are long), with j down
and l across. Its arguments are the run's length, and the greatest l that is asked for.
"""

import itertools
from collections.abc import Callable, Iterator

import numpy as np

from numeric._arguments import Floats

Tables = Callable[[int, int], Iterator[Floats]]


def long_runs(k: int, most_long: int) -> Iterator[Floats]:
    """Runs of k long spacings that do not overlap."""
    state = _start(levels=k)
    for n in itertools.count(1):
        long, short = _next_spacing(state, n, most_long, counts=min(n, most_long) // k + 1)
        state = np.zeros_like(long)
        state[:, 0] = short.sum(axis=1)
        state[:, 1:] = long[:, :-1]
        state[1:, 0] += long[:-1, -1]
        yield state.sum(axis=1)


def short_runs(k: int, most_long: int) -> Iterator[Floats]:
    """Maximal runs of k or more short spacings. The gauge stays at k until a long one empties it."""
    state = _start(levels=k + 1)
    for n in itertools.count(1):
        long, short = _next_spacing(state, n, most_long, counts=min((n + 1) // (k + 1), most_long + 1) + 1)
        state = np.zeros_like(long)
        state[:, 0] = long.sum(axis=1)
        state[:, 1:k] = short[:, : k - 1]
        state[:, k] = short[:, k]
        state[1:, k] += short[:-1, k - 1]
        yield state.sum(axis=1)


def _start(levels: int) -> Floats:
    """A state's axes are the count, the gauge's level, and the number of long spacings that is given."""
    state = np.zeros((1, levels, 1))
    state[0, 0, 0] = 1
    return state


def _next_spacing(state: Floats, n: int, most_long: int, counts: int) -> tuple[Floats, Floats]:
    """The chances of each state before spacing n, jointly with its being long, and with its being short."""
    given = np.arange(min(n, most_long) + 1)
    rows, levels, columns = state.shape
    long, short = np.zeros((2, counts, levels, given.size))
    long[:rows, :, 1:] = state[..., : given.size - 1] * (given[1:] / n)
    short[:rows, :, :columns] = state * ((n - given[:columns]) / n)
    return long, short
