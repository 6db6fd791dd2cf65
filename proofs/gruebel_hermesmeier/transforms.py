"""Truncation, aliasing and Fourier transforms, and the bounds of Theorem 2."""

from collections.abc import Callable, Iterator

from sympy import Add, Sum, cos, pi, sin

from derive import Family, Identity, Inequality, integer, real
from derive.model.claims import Claim
from proofs.gruebel_hermesmeier import paper
from proofs.gruebel_hermesmeier.sequences import (
    Entries,
    aliased,
    compounded,
    convolved,
    cyclically_convolved,
    symbols,
    transform,
    truncated,
)

a, b, p = symbols("a", 5), symbols("b", 5), symbols("p", 4)
m, z = integer("m"), real("z")
SIZES = (2, 3, 4)
SCOPE = r",\ N = 2, 3, 4, \text{ for any five entries and up to three claims}"


def _entrywise(sides: Callable[[int], tuple[Entries, Entries]]) -> Callable[[], Iterator[Claim]]:
    return lambda: (
        Identity(f"N={size}, n={n}", left, right)
        for size in SIZES
        for n, (left, right) in enumerate(zip(*sides(size), strict=True))
    )


def algorithm_1(size: int) -> Entries:
    return compounded(p, truncated(a, size), cyclic=True)


aliasing_convolution = Family(
    "compound.aliasing.convolution",
    _entrywise(
        lambda size: (
            aliased(convolved(a, b), size),
            cyclically_convolved(aliased(a, size), aliased(b, size)),
        )
    ),
    reading=r"V_N(a * b) = V_N(a) * V_N(b),\ N = 2, 3, 4, \text{ for any five entries}",
    title="Aliasing turns convolution into cyclic convolution",
    source=paper.equation("2.3"),
)

aliasing_commutes = Family(
    "compound.aliasing.commutes",
    _entrywise(lambda size: (compounded(p, aliased(a, size), cyclic=True), aliased(compounded(p, a), size))),
    reading=r"\Psi_N \circ V_N = V_N \circ \Psi" + SCOPE,
    title="Aliasing commutes with compounding",
    source=paper.equation("2.3"),
)

padding = Family(
    "compound.aliasing.padding",
    _entrywise(lambda size: (algorithm_1(size), aliased(compounded(p, truncated(a, size)), size))),
    reading=r"\Psi_N \circ T_N = V_N \circ \Psi \circ U_N \circ T_N" + SCOPE,
    title="Algorithm 1 gives the aliased compound law of the truncated claims",
    source=paper.equation("2.2", "2.11"),
)

inversion = Family(
    "compound.transform.inversion",
    lambda: [
        Identity(
            f"N={size}, d={d}, {part.__name__}",
            Sum(part(2 * pi * m * d / size), (m, 0, size - 1)),
            size * (d == 0 and part is cos),
        )
        for size in (2, 3, 4, 6, 8)
        for d in range(size)
        for part in (cos, sin)
    ],
    reading=r"\sum_{m=0}^{N-1} w_N^{md} = N \delta_{d0},\ 0 \le d < N,\ N = 2, 3, 4, 6, 8",
    title="The roots of unity are orthogonal, which is the inversion formula",
    source=paper.equation("2.6"),
)

product = Identity(
    "compound.transform.convolution",
    transform(convolved(a[:3], b[:3]), z),
    transform(a[:3], z) * transform(b[:3], z),
    title="The transform of a convolution is the product of the transforms",
    source=paper.equation("2.7"),
)

composition = Family(
    "compound.transform.composition",
    lambda: [Identity("five entries", transform(compounded(p, a), z), transform(p, transform(a, z)))],
    reading=r"\Psi(a)^{\wedge} = H \circ \hat{a}, \text{ for any five entries and up to three claims}",
    title="The transform of the compound law is H of the claims' transform",
    source=paper.equation("2.8"),
)


def _bounds() -> Iterator[Claim]:
    exact = compounded(p, a)
    for size in SIZES:
        for n, (low, computed, high) in enumerate(
            zip(exact, algorithm_1(size), aliased(exact, size), strict=False)
        ):
            yield Inequality(f"N={size}, n={n}, below", low, "<=", computed)
            yield Inequality(f"N={size}, n={n}, above", computed, "<=", high)


bounds = Family(
    "compound.aliasing.bounds",
    _bounds,
    reading=r"b_n \le b_n^N \le b_n + \sum_{j \ge 1} b_{n+jN}" + SCOPE,
    title="Algorithm 1 lies between the truncated and the aliased compound law",
    source=paper.at("Theorem 2", "(2.9)"),
)

total_error = Family(
    "compound.aliasing.total_error",
    lambda: [
        Inequality(
            f"N={size}",
            Add(*algorithm_1(size)) - Add(*compounded(p, a)[:size]),
            "<=",
            Add(*compounded(p, a)[size:]),
        )
        for size in SIZES
    ],
    reading=r"\sum_{n<N} (b_n^N - b_n) \le \sum_{n \ge N} b_n" + SCOPE,
    title="The total aliasing error is at most the compound tail",
    source=paper.at("Theorem 2"),
)
