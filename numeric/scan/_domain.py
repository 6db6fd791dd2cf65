"""The arguments that the scan functions share."""

from numpy.typing import ArrayLike

from numeric._arguments import Floats, Integers, real, require, whole

WIDEST_WINDOW = 1000
LARGEST_COUNT = 10_000


def window(k: ArrayLike, r: ArrayLike) -> tuple[Integers, Integers]:
    k, r = whole("k", k, at_least=1, at_most=WIDEST_WINDOW), whole("r", r, at_least=1)
    require(r <= k, "r <= k", r=r, k=k)
    return k, r


def trials(n: ArrayLike, k: Integers) -> Integers:
    n = whole("n", n)
    require(k <= n, "k <= n", n=n, k=k)
    return n


def chance(p: ArrayLike) -> Floats:
    return real("p", p, above=0, below=1)
