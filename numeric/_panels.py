"""Composite Gauss-Legendre quadrature, for a whole array of integrals at once."""

from collections.abc import Callable

import numpy as np

from numeric._arguments import Floats

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(16)
_HALVINGS = 50
_VALUES_AT_ONCE = 200_000


def integrate(function: Callable[[Floats], Floats], length: Floats, *, scale: Floats | float = 1.0) -> Floats:
    """The integral of `function` from 0 to `length`, which has the shape of the result.

    The function must be smooth over distances of `scale`, except near 0: there the panels halve again and
    again, so it may have a boundary layer or a weak singularity. It is called with a leading axis of nodes.
    """
    count = int(np.ceil(np.max(length / scale, initial=1)))
    edges = np.concatenate([[0], 0.5 ** np.arange(_HALVINGS, 0, -1), np.arange(1, count + 1)]) / count
    halves = np.diff(edges)[:, None] / 2
    nodes, weights = (edges[:-1, None] + halves * (1 + _NODES)).ravel(), (halves * _WEIGHTS).ravel()
    batches = np.array_split(np.arange(nodes.size), 1 + nodes.size * length.size // _VALUES_AT_ONCE)
    total = np.zeros(length.shape)
    for batch in batches:
        total += np.einsum("i,i...->...", weights[batch], function(np.multiply.outer(nodes[batch], length)))
    return total * length
