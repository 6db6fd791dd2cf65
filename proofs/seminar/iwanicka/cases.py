"""The four cases, with light and with heavy tails.

The summary names its laws without their parametrisation. We read them as below; with 1.1 as its shape, the
Weibull law would not be heavy-tailed.

- Gamma(α, β) has the shape α and the rate β;
- Weibull(c, τ) has the tail exp(-c x^τ);
- Pareto(α, λ) has the tail (λ / (λ + x))^α;
- Burr(α, λ, τ) has the tail (λ / (λ + x^τ))^α.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import sympy as sp

from derive import Family, Identity, Inequality, limit, positive
from proofs.seminar.iwanicka import paper
from proofs.seminar.iwanicka.common_shock import HITS, Moments, event_moment
from proofs.seminar.iwanicka.devylder import claim_rate, loading

R = sp.Rational
x = positive("x")
a, b = positive("a"), positive("b")
z = positive("z", below=b)

CASES = [(30, 60, 30, 0, 0), (20, 40, 20, 10, 10), (10, 20, 10, 20, 20), (0, 0, 0, 30, 30)]
LOADING = R("0.05")
GAMMAS = [(R("0.9"), R("1.1")), (R("0.75"), R("0.8")), (R("0.5"), R("0.75"))]
WEIBULL = R("1.1"), R("0.8")
PARETO = R("5.1"), R("3.1"), sp.S.One
BURR = R("6.5"), R("9.2"), R("0.9")


def light_moments() -> list[Moments]:
    return [[sp.rf(shape, k) / rate**k for k in range(4)] for shape, rate in GAMMAS]


def heavy_moments() -> list[Moments]:
    c, tau = WEIBULL
    weibull = [sp.gamma(1 + k / tau) / c ** (k / tau) for k in range(4)]
    return [weibull, _burr_moments(*PARETO), _burr_moments(*BURR)]


def _burr_moments(alpha: sp.Expr, scale: sp.Expr, tau: sp.Expr) -> Moments:
    powers = [k / tau for k in range(4)]
    return [scale**r * sp.gamma(1 + r) * sp.gamma(alpha - r) / sp.gamma(alpha) for r in powers]


def case_moments(classes: Sequence[Moments]) -> list[dict[str, sp.Expr]]:
    """m₁, m₂ and m₃ of the classical model, in each case."""
    return [{f"m{k}": event_moment(k, case, classes) for k in (1, 2, 3)} for case in CASES]


def expected_counts() -> Iterator[Identity]:
    for number, case in enumerate(CASES[1:], start=2):
        for i in range(3):
            count = sp.Add(*(rate for rate, hit in zip(case, HITS, strict=True) if i in hit), evaluate=False)
            yield Identity(f"case {number}, class {i + 1}", count, CASES[0][i])


def ordered_curves(classes: Sequence[Moments]) -> Iterator[Inequality]:
    """A curve A exp(-R u) lies above another for all u ≥ 0 if its A is greater and its R is smaller."""
    curves = []
    for moments in case_moments(classes):
        start = 1 / (1 + loading(loading=LOADING, **moments))
        curves.append((start, (1 - start) * claim_rate(m2=moments["m2"], m3=moments["m3"])))
    for number, (lower, upper) in enumerate(pairwise(curves), start=2):
        yield Inequality(f"case {number}, value at 0", lower[0], "<", upper[0])
        yield Inequality(f"case {number}, rate of decay", lower[1], ">", upper[1])


def light_tails() -> Iterator[Identity]:
    for shape, rate in GAMMAS:
        density = rate**shape * x ** (shape - 1) * sp.exp(-rate * x) / sp.gamma(shape)
        yield Identity(f"Gamma({shape}, {rate})", limit(sp.exp(x / 2) * density, x, sp.oo), 0)


def heavy_tails() -> Iterator[Identity]:
    tails = {"Weibull": sp.exp(-WEIBULL[0] * x ** WEIBULL[1])}
    for name, (alpha, scale, tau) in {"Pareto": PARETO, "Burr": BURR}.items():
        tails[name] = (scale / (scale + x**tau)) ** alpha
    for name, tail in tails.items():
        yield Identity(name, limit(sp.exp(-b * x) / tail, x, sp.oo), 0)


ORDER = r"\Psi_1(u) < \Psi_2(u) < \Psi_3(u) < \Psi_4(u) \text{ for all } u \ge 0, \quad \theta = 0.05"

claims = [
    Family(
        "devylder.cases.expected_counts",
        expected_counts,
        title="The four cases differ only in dependence: each class keeps its expected number of claims",
        reading=r"E[N_1(1)] = 30,\ E[N_2(1)] = 60,\ E[N_3(1)] = 30 \text{ in cases 2, 3 and 4, as in case 1}",
        source=paper.at("The four cases"),
    ),
    Family(
        "devylder.cases.light_order",
        lambda: ordered_curves(light_moments()),
        title="With gamma claims, stronger common shocks raise the whole approximate ruin curve",
        reading=ORDER,
        source=paper.at("The four cases", "Fig. 2"),
    ),
    Family(
        "devylder.cases.heavy_order",
        lambda: ordered_curves(heavy_moments()),
        title="With Weibull, Pareto and Burr claims, "
        "stronger common shocks raise the whole approximate ruin curve",
        reading=ORDER,
        source=paper.at("The four cases", "Fig. 3"),
    ),
    Identity(
        "devylder.tails.transform_bound",
        1 + sp.Integral(z * sp.exp(z * x) * a * sp.exp(-b * x), (x, 0, sp.oo)),
        1 + a * z / (b - z),
        title="A tail below a exp(-b x) bounds the moment generating function at every z < b",
        source=paper.at("Light and heavy tails"),
    ),
    Family(
        "devylder.tails.light",
        light_tails,
        title="The three gamma laws are light-tailed",
        reading=r"\lim_{x \to \infty} e^{x/2} f_X(x) = 0 \text{ for the three laws of Fig. 2}",
        source=paper.at("Light and heavy tails"),
    ),
    Family(
        "devylder.tails.heavy",
        heavy_tails,
        title="The Weibull, Pareto and Burr laws are heavy-tailed",
        reading=r"\lim_{x \to \infty} e^{-bx} / \overline{F_X}(x) = 0 \text{ for } b > 0"
        r" \text{ and the three laws of Fig. 3}",
        source=paper.at("Light and heavy tails"),
    ),
]
