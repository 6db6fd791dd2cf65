"""Each approximation's error against the exact premium.

The summary reports its findings without its examples. Ours has claims of 1, 2, 3 and 4 with the
probabilities 1/2, 1/4, 1/8 and 1/8, and retains the mean plus one standard deviation, rounded up.
"""

from collections.abc import Iterator
from itertools import pairwise

import sympy as sp

from derive import Family, Formula, Inequality
from proofs.seminar.nikodem import paper
from proofs.seminar.nikodem.stoploss import (
    compound_poisson,
    gaussian_exponential,
    haldane,
    normal,
    normal_power,
    translated_gamma,
)

R = sp.Rational
SEVERITY = [R(0), R(1, 2), R(1, 4), R(1, 8), R(1, 8)]
RATES = [R(2), R(8), R(32)]
source = paper.at("The comparison")


def portfolio(rate: sp.Rational) -> dict[str, sp.Expr]:
    first, second, third = (rate * sum(mass * x**k for x, mass in enumerate(SEVERITY)) for k in (1, 2, 3))
    retention = sp.ceiling(first + sp.sqrt(second))
    moments = {"mean": first, "sd": sp.sqrt(second), "skew": third / sp.sqrt(second) ** 3}
    # The threshold is not settled, so the Gaussian part is used up to the retention.
    return {"d": retention, "rate": rate, "severity": SEVERITY, "threshold": retention, **moments}


def error(formula: Formula, rate: sp.Rational) -> sp.Expr:
    """The size of the relative error."""
    values = portfolio(rate)
    approximate, exact = (
        one(**{parameter.name: values[parameter.name] for parameter in one.parameters})
        for one in (formula, compound_poisson)
    )
    return sp.Abs(approximate / exact - 1, evaluate=False)


def error_bounds(formula: Formula, percentages: dict[str, str]) -> Family:
    def members() -> Iterator[Inequality]:
        for rate, percent in percentages.items():
            yield Inequality(f"λ={rate}", error(formula, R(rate)), "<", R(percent) / 100)

    return Family(
        f"{formula.id}.error",
        members,
        title="Its relative error, for claims of 1 to 4 and a retention one deviation above the mean",
        reading=rf"\left|{formula.symbol} / \pi(d) - 1\right| < "
        + r",\ ".join(rf"{percent}\%" for percent in percentages.values())
        + r" \text{ for } \lambda = "
        + r",\ ".join(percentages),
        source=source,
    )


def ranking() -> Iterator[Inequality]:
    for rate in RATES:
        for better, worse in pairwise([translated_gamma, normal_power, normal]):
            yield Inequality(f"λ={rate}, {better.id}", error(better, rate), "<", error(worse, rate))


def with_few_claims() -> Iterator[Inequality]:
    best = error(gaussian_exponential, R(1, 2))
    for other in (normal, normal_power, translated_gamma, haldane):
        yield Inequality(other.id, best, "<", error(other, R(1, 2)))


def with_more_claims() -> Iterator[Inequality]:
    few, many = R(1, 2), R(32)
    for formula in (translated_gamma, haldane):
        yield Inequality(formula.id, error(formula, many), "<", error(formula, few))
    yield Inequality(
        gaussian_exponential.id, error(gaussian_exponential, many), ">", error(gaussian_exponential, few)
    )


errors = [
    error_bounds(normal, {"2": "32", "8": "23", "32": "12"}),
    error_bounds(normal_power, {"2": "6", "8": "2.2", "32": "0.6"}),
    error_bounds(translated_gamma, {"2": "0.13", "8": "0.43", "32": "0.14"}),
    error_bounds(haldane, {"2": "1.9", "8": "0.88", "32": "0.21"}),
    error_bounds(gaussian_exponential, {"0.1": "9.1", "0.5": "0.16", "2": "3.4"}),
]

findings = [
    Family(
        "stoploss.comparison.ranking",
        ranking,
        title="In our example the translated gamma beats the normal power, which beats the normal",
        reading=r"|\pi_G - \pi| < |\pi_{NP} - \pi| < |\pi_N - \pi| \text{ for } \lambda = 2, 8, 32",
        source=source,
    ),
    Family(
        "stoploss.comparison.few_claims",
        with_few_claims,
        title="In our example with λ = 1/2, the Gaussian exponential approximation beats the other four",
        reading=r"|\pi_{GE} - \pi| < |\pi_N - \pi|,\ |\pi_{NP} - \pi|,\ |\pi_G - \pi|,\ |\pi_H - \pi|"
        r" \text{ for } \lambda = 1/2",
        source=source,
    ),
    Family(
        "stoploss.comparison.more_claims",
        with_more_claims,
        title="In our example more claims help the translated gamma and Haldane, "
        "and harm the Gaussian exponential",
        reading=r"\text{from } \lambda = 1/2 \text{ to } 32,"
        r" \text{ the relative error falls for } \pi_G, \pi_H"
        r" \text{ and rises for } \pi_{GE}",
        source=source,
    ),
]
