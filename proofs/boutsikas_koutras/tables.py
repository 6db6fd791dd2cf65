"""Tables 1–3. Their columns CG1–CG3 come from formulas in another paper, and are left out."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from sympy import Abs, Add, Expr, Rational, Sum, ceiling, floor

import numeric
from derive import Family, Identity, Measurement, Observation, PrintedValue
from proofs.boutsikas_koutras import paper
from proofs.boutsikas_koutras.scan import approx_tail, clump_rate, error_bound, f_W, y


class Block(NamedTuple):
    """A block of Table 1. `simulated` and `approximate` are P(W_n ≥ x) for x = 1, …, 5."""

    n: int
    k: int
    p: str
    r: int
    simulated: str
    approximate: str
    bound: str
    mean_relative_error: str

    @property
    def setting(self) -> dict[str, Any]:
        return {"n": self.n, "k": self.k, "r": self.r, "p": Rational(self.p)}


class Column(NamedTuple):
    """`approximate` is P(CP(λ, F) ≥ x) for x = 1, …, 10."""

    p: str
    n: int
    approximate: str
    bound: str


@dataclass(frozen=True)
class Convergence:
    """Table 2 or 3, in which p shrinks while λ stays near `rate`."""

    place: str
    rate: Any
    k: int
    r: int
    columns: Sequence[Column]
    limit: str

    def setting(self, column: Column) -> dict[str, Any]:
        return {"n": column.n, "k": self.k, "r": self.r, "p": Rational(column.p)}


TABLE_1 = [
    Block(
        100,
        10,
        "0.05",
        2,
        "0.7483 0.7177 0.6843 0.6487 0.6102",
        "0.7248 0.6874 0.6492 0.6104 0.5710",
        "1.047",
        "0.04964",
    ),
    Block(
        100,
        10,
        "0.05",
        3,
        "0.2263 0.1908 0.1582 0.1282 0.1013",
        "0.2379 0.1942 0.1563 0.1238 0.0963",
        "0.0982",
        "0.032954",
    ),
    Block(
        100,
        10,
        "0.05",
        4,
        "0.0311 0.0224 0.0156 0.0105 0.0066",
        "0.0328 0.0226 0.0151 0.0098 0.0061",
        "0.0074",
        "0.047613",
    ),
    Block(
        100,
        20,
        "0.05",
        4,
        "0.1710 0.1523 0.1354 0.1201 0.1060",
        "0.1854 0.1604 0.1387 0.1199 0.1037",
        "0.1448",
        "0.037026",
    ),
    Block(
        500,
        10,
        "0.01",
        2,
        "0.3272 0.2999 0.2721 0.2431 0.2136",
        "0.3321 0.3025 0.2725 0.2421 0.2113",
        "0.0382",
        "0.007999",
    ),
    Block(
        500,
        10,
        "0.05",
        4,
        "0.1541 0.1150 0.0830 0.0579 0.0385",
        "0.1647 0.1171 0.0813 0.0548 0.0357",
        "0.0212",
        "0.046759",
    ),
    Block(
        500,
        20,
        "0.05",
        5,
        "0.1977 0.1705 0.1461 0.1250 0.1062",
        "0.2262 0.1865 0.1537 0.1267 0.1043",
        "0.0667",
        "0.064302",
    ),
    Block(
        500,
        20,
        "0.05",
        6,
        "0.0354 0.0282 0.0221 0.0175 0.0137",
        "0.0397 0.0300 0.0226 0.0171 0.0129",
        "0.0076",
        "0.057835",
    ),
]
TABLE_2 = Convergence(
    "Table 2",
    rate=1,
    k=10,
    r=3,
    columns=[
        Column("0.1", 73, ".6291 .5555 .4894 .4300 .3768 .3290 .2859 .2467 .2108 .1775", "0.957723"),
        Column("0.01", 30_112, ".6321 .5512 .4721 .3962 .3249 .2597 .2018 .1527 .1136 .0858", "0.0253364"),
        Column(
            "0.001", 28_001_012, ".6321 .5505 .4700 .3923 .3191 .2519 .1926 .1430 .1046 .0794", "0.00234069"
        ),
        Column(
            "0.0001",
            27_800_010_012,
            ".6321 .5504 .4698 .3919 .3185 .2511 .1917 .1420 .1038 .0788",
            "0.000233393",
        ),
    ],
    limit=".6321 .5504 .4698 .3919 .3184 .2511 .1916 .1419 .1037 .0787",
)
TABLE_3 = Convergence(
    "Table 3",
    rate=Rational(1, 2),
    k=10,
    r=2,
    columns=[
        Column("0.1", 23, ".3862 .3563 .3286 .3030 .2793 .2575 .2373 .2187 .2015 .1856", "1.3022"),
        Column("0.01", 617, ".3934 .3600 .3261 .2916 .2565 .2208 .1845 .1476 .1101 .0720", "0.044577"),
        Column("0.001", 56_067, ".3935 .3598 .3252 .2898 .2534 .2160 .1777 .1384 .0981 .0568", "0.0022654"),
        Column(
            "0.0001", 5_560_567, ".3935 .3598 .3252 .2896 .2530 .2155 .1770 .1374 .0968 .0552", "0.00020267"
        ),
    ],
    limit=".3935 .3598 .3251 .2896 .2530 .2155 .1769 .1373 .0967 .0550",
)
TRUNCATED_BOUNDS = {"0.1448", "0.0212", "0.044577"}


def label(setting: dict[str, Any]) -> str:
    return ", ".join(f"{name}={float(value):.12g}" for name, value in setting.items())


def _tails(setting: dict[str, Any], cells: str) -> Iterator[PrintedValue]:
    for x, cell in enumerate(cells.split(), start=1):
        yield PrintedValue(f"{label(setting)}, x={x}", approx_tail(x=x, **setting), cell)


def _bound(setting: dict[str, Any], cell: str) -> PrintedValue:
    return PrintedValue(label(setting), error_bound(**setting), cell, truncated=cell in TRUNCATED_BOUNDS)


def _mean_relative_error(block: Block) -> Expr:
    pairs = zip(map(Rational, block.simulated.split()), map(Rational, block.approximate.split()), strict=True)
    return Add(*(Abs(simulated - approximate) / simulated for simulated, approximate in pairs)) / 5


def _simulated() -> Iterator[Measurement]:
    for block in TABLE_1:
        tails = numeric.scan.exact_tail(range(1, 6), **block.setting)
        for x, (cell, tail) in enumerate(zip(block.simulated.split(), tails, strict=True), start=1):
            slack = 4 * math.sqrt(tail * (1 - tail) / 10**6) + 0.00005
            yield Measurement({**block.setting, "x": x}, float(cell), "=", tail, slack)


table_1 = [
    Family(
        "scan.approx_tail.table_1",
        lambda: (cell for block in TABLE_1 for cell in _tails(block.setting, block.approximate)),
        title="The 40 compound Poisson cells of Table 1",
        reading=r"P(\mathit{CP}(\lambda, F) \ge x) \text{ rounds to each cell of its column in Table 1}",
        source=paper.at("Table 1"),
    ),
    Family(
        "scan.error_bound.table_1",
        lambda: (_bound(block.setting, block.bound) for block in TABLE_1),
        title="The 8 bounds of Table 1, of which 0.1448 and 0.0212 are truncated, not rounded",
        reading=r"\mathit{UB} \text{ gives each cell of its column in Table 1}",
        source=paper.at("Table 1"),
    ),
    Family(
        "scan.approx_tail.table_1_errors",
        lambda: (
            PrintedValue(label(block.setting), _mean_relative_error(block), block.mean_relative_error)
            for block in TABLE_1
        ),
        title="The mean relative errors of the compound Poisson column, from its rounded cells",
        reading=r"\mathit{MRE} = \frac15 \sum_{x=1}^5 \frac{|P_{sim}(W_n \ge x) - P_{appr}(W_n \ge x)|}"
        r"{P_{sim}(W_n \ge x)} \text{ in each block of Table 1}",
        source=paper.at("Table 1"),
    ),
    Observation(
        "scan.exact_tail.table_1",
        _simulated,
        title="The simulated column of Table 1 lies within four standard errors of the exact law",
        reading=r"P_{sim}(W_n \ge x) \approx P(W_n \ge x) \text{ in the 40 rows of Table 1}",
        source=paper.at("Table 1"),
    ),
]


def _convergence(table: Convergence) -> list[Family]:
    def tails() -> Iterator[PrintedValue]:
        for column in table.columns:
            yield from _tails(table.setting(column), column.approximate)
        for x, cell in enumerate(table.limit.split(), start=1):
            below = Sum(f_W(y, k=table.k, r=table.r, rate=table.rate), (y, 0, x - 1))
            yield PrintedValue(f"the limit, x={x}", 1 - below, cell)

    name = table.place.lower().replace(" ", "_")
    truncated = [column.bound for column in table.columns if column.bound in TRUNCATED_BOUNDS]
    return [
        Family(
            f"scan.approx_tail.{name}",
            tails,
            title=f"The 50 compound Poisson cells of {table.place}, its limit included",
            reading=rf"P(\mathit{{CP}}(\lambda, F) \ge x) \text{{ rounds to its cells in {table.place}}}",
            source=paper.at(table.place),
        ),
        Family(
            f"scan.error_bound.{name}",
            lambda: (_bound(table.setting(column), column.bound) for column in table.columns),
            title=f"The 4 bounds of {table.place}" + "".join(f"; {cell} is truncated" for cell in truncated),
            reading=rf"\mathit{{UB}} \text{{ gives each cell of the last row of {table.place}}}",
            source=paper.at(table.place),
        ),
    ]


convergence = [*_convergence(TABLE_2), *_convergence(TABLE_3)]


def _lengths(to_whole: Any) -> Iterator[Identity]:
    for table in (TABLE_2, TABLE_3):
        for column in table.columns:
            one_window = clump_rate(**table.setting(column) | {"n": table.k})
            yield Identity(
                f"{table.place}, p={column.p}", to_whole(table.rate / one_window) + table.k - 1, column.n
            )


_WINDOWS = r"\lambda_0 \Big/ \binom{k-1}{r-1} p^r q^{k-r+1}"
lengths = [
    Family(
        "scan.clump_rate.table_lengths_printed",
        lambda: _lengths(ceiling),
        title="The n of Tables 2 and 3 come from a ceiling, as printed in our copy",
        reading=rf"n = \Big\lceil {_WINDOWS} \Big\rceil + k - 1 \text{{ in each column}}",
        source=paper.at("Table 2", "Table 3"),
        expected="refuted",
    ),
    Family(
        "scan.clump_rate.table_lengths",
        lambda: _lengths(floor),
        title="The n of Tables 2 and 3 come from a floor",
        reading=rf"n = \Big\lfloor {_WINDOWS} \Big\rfloor + k - 1 \text{{ in each column}}",
        source=paper.at("Table 2", "Table 3"),
        corrects="scan.clump_rate.table_lengths_printed",
    ),
]
