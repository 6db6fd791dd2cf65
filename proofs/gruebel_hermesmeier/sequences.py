"""The paper's operators on short sequences of symbols, for identities that hold whatever the entries are."""

from collections.abc import Sequence

from sympy import Add, Expr, Integer

from derive import real

Entries = Sequence[Expr]


def symbols(letter: str, length: int) -> list[Expr]:
    return [real(f"{letter}_{index}", at_least=0) for index in range(length)]


def truncated(a: Entries, size: int) -> list[Expr]:
    """T_N. A list stands for itself followed by zeros, so U_N changes nothing."""
    return [*a, *[Integer(0)] * size][:size]


def aliased(a: Entries, size: int) -> list[Expr]:
    """V_N."""
    return [Add(*a[index::size]) for index in range(size)]


def convolved(a: Entries, b: Entries) -> list[Expr]:
    totals = range(len(a) + len(b) - 1)
    return [Add(*(entry * b[n - m] for m, entry in enumerate(a) if 0 <= n - m < len(b))) for n in totals]


def cyclically_convolved(a: Entries, b: Entries) -> list[Expr]:
    return [Add(*(entry * b[(n - m) % len(a)] for m, entry in enumerate(a))) for n in range(len(a))]


def compounded(p: Entries, a: Entries, *, cyclic: bool = False) -> list[Expr]:
    """Ψ, or Ψ_N, for a number of claims with the probabilities `p`."""
    size = len(a) if cyclic else (len(p) - 1) * (len(a) - 1) + 1
    powers = [truncated([Integer(1)], len(a) if cyclic else 1)]
    while len(powers) < len(p):
        powers.append((cyclically_convolved if cyclic else convolved)(powers[-1], a))
    padded = [truncated(power, size) for power in powers]
    return [Add(*(weight * power[n] for weight, power in zip(p, padded, strict=True))) for n in range(size)]


def transform(a: Entries, z: Expr) -> Expr:
    """Σ aₙ zⁿ. An identity of polynomials in z holds on the unit circle too, where this is â."""
    return Add(*(entry * z**n for n, entry in enumerate(a)))
