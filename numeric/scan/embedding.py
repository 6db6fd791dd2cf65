"""The exact law of W_n, by a Markov chain embedding.

A state lists the last r successes and the last k − r + 1 failures in their order: a word of k + 1 bits, with
the newest trial in the lowest. The last k trials hold r or more successes just if the oldest bit is a
failure. That makes C(k + 1, r) states, where remembering the window would take 2^(k − 1).
"""

import functools
import itertools
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from numeric._arguments import Floats, Integers, require, result, whole
from numeric._counting import distinct, log_choose
from numeric.scan._domain import chance, trials, window

_MOST_TRIALS = 50_000


def exact_tail(x: ArrayLike, n: ArrayLike, k: ArrayLike, r: ArrayLike, p: ArrayLike) -> Any:
    """P(W_n ≥ x). One pass serves every x, in time proportional to n · max(x) · C(k + 1, r)."""
    x, (k, r), p = whole("x", x, at_least=0), window(k, r), chance(p)
    x, n, k, r, p = np.broadcast_arrays(x, trials(n, k), k, r, p)
    require(n <= _MOST_TRIALS, f"n <= {_MOST_TRIALS}", n=n)
    x = np.minimum(x, n - k + 2)  # the first count that is out of reach
    states = np.exp(log_choose(k + 1, r))
    require(states <= 1e6, "C(k + 1, r) <= 1e6", k=k, r=r)
    require(x <= 5e7 / states, "x C(k + 1, r) <= 5e7", x=x, k=k, r=r)
    tails = np.empty(x.shape)
    for chain, where in distinct(n, k, r, p):
        tails[where] = _tails(x[where].max(), *chain)[x[where]]
    return result(np.minimum(tails, 1))


def _tails(most: int, n: int, k: int, r: int, p: float) -> Floats:
    """P(W_n ≥ x) for x = 0, …, most, backwards from the last trial. Every term is positive."""
    on_success, on_failure, full = _transitions(k, r)
    tails = np.zeros((len(on_success), most))  # by state, the chances of 1, 2, … more full windows
    for trial in range(n, 0, -1):
        if trial >= k:
            tails[:full, 1:] = tails[:full, :-1]
            tails[:full, :1] = 1
        failing = tails.take(on_failure, axis=0)
        tails = tails.take(on_success, axis=0)
        tails *= p
        failing *= 1 - p
        tails += failing
    # The first k trials decide the first window, so any state will do to start from.
    return np.append(1, tails[0])


@functools.lru_cache(maxsize=4)
def _transitions(k: int, r: int) -> tuple[Integers, Integers, int]:
    """Each state's successor on a success and on a failure. Full states come first, and are counted."""
    bits = [1 << place for place in range(k + 1)]
    words = sorted(map(sum, itertools.combinations(bits, r)))
    number, ones = {word: index for index, word in enumerate(words)}, sum(bits)

    def with_new_one(word: int) -> int:
        return 2 * (word - bits[word.bit_length() - 1]) + 1

    on_success = [number[with_new_one(word)] for word in words]
    on_failure = [number[ones - with_new_one(ones - word)] for word in words]
    return np.array(on_success), np.array(on_failure), sum(word < bits[k] for word in words)
