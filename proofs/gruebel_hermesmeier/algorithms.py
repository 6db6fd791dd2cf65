"""Algorithms 1 and 5 in float64, on the example of Section 3."""

import functools
import itertools
import math
from collections.abc import Iterator
from decimal import Decimal

import numpy as np
import scipy

import numeric
from derive import Curve, Figure, Measurement, Observation, Panel
from proofs.gruebel_hermesmeier import paper
from proofs.gruebel_hermesmeier.stable_claims import RATE, SIZE

# The tables need θN = 1, 5 and 25 exactly; the θ in the text are rounded.
TILTS = {"Alg1": 0, "Alg5a": 1, "Alg5b": 5, "Alg5c": 25}
ROWS = (1, 10, 100, 1000)
TABLE_1 = {
    "Alg1": ("2.064e-4", "2.380e-4", "1.321e-3", "2.134e-4"),
    "Alg5a": ("7.346e-5", "1.067e-4", "1.215e-3", "2.056e-4"),
    "Alg5b": ("1.560e-6", "3.562e-5", "1.157e-3", "2.013e-4"),
    "Alg5c": ("2.462e-7", "3.432e-5", "1.156e-3", "2.012e-4"),
}
TABLE_2 = {
    "Alg1": ("6.732", "1.936", "0.134", "0.059"),
    "Alg5a": ("5.698", "1.134", "0.050", "0.022"),
    "Alg5b": ("1.84659", "0.03715", "0.00092", "0.00040"),
}
TOTAL_ERRORS = {"Alg1": "0.0714", "Alg5a": "0.0255", "Alg5b": "0.000459"}


def claims(size: int) -> np.ndarray:
    return np.diff(scipy.special.erfc(1 / np.sqrt(2 * np.arange(size) + 1)), prepend=0)


@functools.cache
def exact(size: int = SIZE) -> np.ndarray:
    method = "panjer" if size <= SIZE else "auto"
    return numeric.compound.distribution(scipy.stats.poisson(RATE), claims(size), method=method).pmf


def computed(product: float, size: int = SIZE) -> np.ndarray:
    """Algorithm 5 with θN = `product`, or Algorithm 1 for 0."""
    count = scipy.stats.poisson(RATE)
    if product == 0:
        return numeric.compound.distribution(count, claims(size), method="fft").pmf
    return numeric.compound.distribution(count, claims(size), method="tilted", tilt=product / size).pmf


def total_error(product: float, size: int = SIZE) -> float:
    return float(np.abs(computed(product, size) - exact(size)).sum())


def _as_printed(at: dict[str, object], value: float, printed: str) -> Measurement:
    return Measurement(at, value, "=", float(printed), 10.0 ** int(Decimal(printed).as_tuple().exponent) / 2)


def _table_1() -> Iterator[Measurement]:
    for column, cells in TABLE_1.items():
        for row, printed in zip(ROWS, cells, strict=True):
            yield _as_printed({"column": column, "x": row}, computed(TILTS[column])[row], printed)


def _table_2() -> Iterator[Measurement]:
    for column, cells in TABLE_2.items():
        for row, printed in zip(ROWS, cells, strict=True):
            yield _as_printed(
                {"column": column, "x": row}, math.log(computed(TILTS[column])[row] / exact()[row]), printed
            )


def _total_errors() -> Iterator[Measurement]:
    for column, printed in TOTAL_ERRORS.items():
        yield _as_printed({"column": column}, total_error(TILTS[column]), printed)
    yield _as_printed({"column": "bound"}, 1 - exact().sum(), "0.4641")


def _rounding_noise() -> Iterator[Measurement]:
    """The printed figures are one machine's rounding errors, so only their order of size can be checked."""
    yield Measurement({"what": "total"}, total_error(25), "<=", 10 * 3.121e-7)
    ratios = np.abs(np.log(computed(25) / exact())[list(ROWS)])
    yield Measurement({"what": "largest logarithm"}, ratios.max(), "<=", 10 * 2.47729e-5)


def _cyclic_series() -> Iterator[Measurement]:
    for size in (7, 64):
        shift = scipy.linalg.circulant(claims(size))
        powers = itertools.accumulate(
            [shift] * 100, lambda power, step: step @ power, initial=np.eye(size)[0]
        )
        series = sum(scipy.stats.poisson.pmf(count, RATE) * power for count, power in enumerate(powers))
        yield Measurement({"N": size}, np.abs(computed(0, size) - series).max(), "=", 0, 1e-15)


def _tails(size: int) -> tuple[float, float]:
    return 1 - claims(size).sum(), 1 - exact(size).sum()


def _error_in_tails() -> Iterator[Measurement]:
    for size in (2**power for power in range(8, 17, 2)):
        claim_tail, total_tail = _tails(size)
        remainder = total_error(0, size) - (total_tail - RATE * claim_tail)
        yield Measurement({"N": size}, abs(remainder), "<=", (RATE * claim_tail) ** 2 / 2)


def _subexponential() -> Iterator[Measurement]:
    for size in (2**power for power in range(10, 19, 2)):
        claim_tail, total_tail = _tails(size)
        yield Measurement(
            {"N": size, "ratio": "tails"}, total_tail / (RATE * claim_tail), "=", 1, RATE * claim_tail
        )
        yield Measurement(
            {"N": size, "ratio": "error"}, total_error(0, size) / total_tail, "<=", RATE * claim_tail
        )


observations = [
    Observation(
        "compound.aliasing.algorithm_1",
        _cyclic_series,
        reading=r"b^N = \sum_{k} p_k\, (T_N a)^{*k} \text{ with cyclic convolution, } N = 7, 64",
        title="The transform algorithm sums the cyclic series",
        source=paper.at("Algorithm 1", "(2.8)"),
    ),
    Observation(
        "compound.aliasing.table_1",
        _table_1,
        reading=r"b_x^N \text{ by Algorithms 1 and 5, } N = 1024,\ \theta N = 0, 1, 5, 25,\ x = 1, 10, 100, "
        r"1000",
        title="The four columns of the transform algorithms, to the digits printed",
        source=paper.at("Table 1", "Algorithm 1", "Algorithm 5"),
    ),
    Observation(
        "compound.aliasing.table_2",
        _table_2,
        reading=r"\ln(b_x^N / b_x),\ N = 1024,\ \theta N = 0, 1, 5,\ x = 1, 10, 100, 1000",
        title="The logarithmic differences, to the digits printed",
        source=paper.at("Table 2"),
    ),
    Observation(
        "compound.aliasing.total_errors",
        _total_errors,
        reading=r"\sum_{n<N} |b_n^N - b_n| \approx 0.0714,\ 0.0255,\ 0.000459, "
        r"\text{ and } \sum_{n \ge N} b_n \approx 0.4641",
        title="The total errors, and the bound on them",
        source=paper.at("Section 3", "Theorem 2"),
    ),
    Observation(
        "compound.tilting.rounding_noise",
        _rounding_noise,
        reading=r"\text{at } \theta N = 25 \text{ the errors are at most ten times those printed}",
        title="With the largest tilt only rounding is left",
        source=paper.at("Table 2", "Section 3"),
    ),
    Observation(
        "compound.aliasing.error_in_tails",
        _error_in_tails,
        reading=r"\left|\sum_{n<N} |b_n^N - b_n| - \sum_{n \ge N} b_n + 20\tau\right| \le 200 \tau^2,\ \tau "
        r"= \sum_{n \ge N} a_n,\ N \le 2^{16}",
        title="The aliasing error in terms of the two tails",
        source=paper.at("Theorem 4", "(2.12)"),
    ),
    Observation(
        "compound.aliasing.subexponential",
        _subexponential,
        reading=r"\frac{\sum_{n \ge N} b_n}{20\tau} - 1 \text{ and } "
        r"\frac{\sum_{n<N} |b_n^N - b_n|}{\sum_{n \ge N} b_n} "
        r"\text{ are within } 20\tau \text{ of } 0,\ N \le 2^{18}",
        title="For these subexponential claims, the error is small beside the tail",
        source=paper.equation("2.14", "2.15"),
    ),
]


def _against_tilt() -> list[Panel]:
    products, points = range(37), np.arange(1, SIZE, 8)
    totals = [Curve("Algorithm 5", products, [total_error(product) for product in products])]
    totals.append(
        Curve(
            "the paper's four",
            list(TILTS.values()),
            [total_error(product) for product in TILTS.values()],
            "points",
        )
    )
    errors = [
        Curve(f"θN = {product}", points, np.abs(computed(product) - exact())[points])
        for product in TILTS.values()
    ]
    return [
        Panel(
            totals,
            title="Aliasing falls, then rounding grows",
            x_label="θN",
            y_label="sum of absolute errors",
            log_y=True,
        ),
        Panel(errors, title="The error at each point", x_label="x", y_label="absolute error", log_y=True),
    ]


against_tilt = Figure(
    "compound.aliasing.against_tilt",
    _against_tilt,
    title="Aliasing against tilt",
    source=paper.at("Section 3", "Table 2"),
)
