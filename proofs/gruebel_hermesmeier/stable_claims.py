"""The example in exact terms: a Poisson(20) number of stable claims of index 1/2, with scale 1."""

from sympy import Eq, Expr, Integral, Piecewise, Rational, Sum, erfc, exp, factorial, oo, pi, sqrt

from derive import Family, Identity, Inequality, PrintedValue, define, integer, positive
from proofs.gruebel_hermesmeier import paper

RATE, SIZE = 20, 1024
x, t, s, alpha = positive("x"), positive("t"), positive("s"), positive("alpha")
k, m, n = integer("k"), integer("m"), integer("n")
half = Rational(1, 2)
density = alpha / sqrt(2 * pi * t**3) * exp(-(alpha**2) / (2 * t))

distribution_function = Identity(
    "compound.stable.distribution_function",
    Integral(density, (t, 0, x)),
    erfc(alpha / sqrt(2 * x)),
    title="The distribution function of the claims",
    source=paper.at("Section 3"),
)

scales_add = Identity(
    "compound.stable.scales_add",
    Integral(exp(-s * t) * density, (t, 0, oo)),
    exp(-alpha * sqrt(2 * s)),
    title="The Laplace transform is exponential in the scale, so scales add under convolution",
    source=paper.at("Section 3"),
)

total_cdf = define("F", [x], Sum(exp(-RATE) * RATE**k / factorial(k) * erfc(k / sqrt(2 * x)), (k, 0, oo)))
lumped = define("a_{#1}", [m], erfc(1 / sqrt(2 * m + 1)) - erfc(1 / sqrt(2 * m - 1)))
panjer = define(
    "b_{#1}",
    [n],
    lambda b: Piecewise(
        (exp(-RATE * (1 - erfc(1))), Eq(n, 0)), (RATE * Sum(m * lumped(m) * b(n - m), (m, 1, n)) / n, True)
    ),
)


def true_mass(at: int) -> Expr:
    return total_cdf(at + half) - total_cdf(at - half)


true_column = Family(
    "compound.stable.true_column",
    lambda: [
        PrintedValue(f"x={at}", true_mass(at), printed)
        for at, printed in {1: "1.078e-7", 10: "3.075e-5", 1000: "2.013e-4"}.items()
    ],
    reading=r"F(x + \tfrac12) - F(x - \tfrac12) \approx 1.078 \cdot 10^{-7},\ 3.075 \cdot 10^{-5},\ 2.013 "
    r"\cdot 10^{-4} "
    r"\text{ at } x = 1, 10, 1000",
    title="The true probabilities",
    source=paper.at("Table 1"),
)

true_100_printed = PrintedValue(
    "compound.stable.true_100_printed",
    true_mass(100),
    "1.156e-3",
    expected="refuted",
    title="The true probability at x = 100, as printed in our copy",
    source=paper.at("Table 1"),
)

true_100 = PrintedValue(
    "compound.stable.true_100",
    true_mass(100),
    "1.1554797e-3",
    corrects=true_100_printed.id,
    title="The true probability at x = 100",
    source=paper.at("Table 1"),
)

panjer_column = Family(
    "compound.stable.panjer_column",
    lambda: [
        PrintedValue(f"x={at}", panjer(at), printed)
        for at, printed in {1: "2.462e-7", 10: "3.432e-5", 100: "1.156e-3", 1000: "2.012e-4"}.items()
    ],
    reading=r"b_x \approx 2.462 \cdot 10^{-7},\ 3.432 \cdot 10^{-5},\ 1.156 \cdot 10^{-3},\ 2.012 \cdot "
    r"10^{-4} "
    r"\text{ at } x = 1, 10, 100, 1000",
    title="The probabilities by the recursion, after rounding the claims",
    source=paper.at("Table 1", "(2.1)"),
)

quantile_printed = Inequality(
    "compound.stable.quantile_printed",
    total_cdf(sqrt(10**11)),
    "<=",
    Rational(95, 100),
    expected="refuted",
    title="As printed in our copy the 0.95-quantile is about 10⁶, so nearer to that than to 10⁵ in ratio",
    source=paper.at("Section 5"),
)

quantile = Family(
    "compound.stable.quantile",
    lambda: [
        Inequality("below", total_cdf(101_705 - half), "<", Rational(95, 100)),
        Inequality("above", total_cdf(101_705 + half), ">", Rational(95, 100)),
    ],
    reading=r"F(101704.5) < 0.95 < F(101705.5)",
    corrects=quantile_printed.id,
    title="The 0.95-quantile is 101,705",
    source=paper.at("Section 5"),
)

factor_printed = Inequality(
    "compound.tilting.factor_printed",
    exp(Rational("0.001") * SIZE),
    ">=",
    10**9,
    expected="refuted",
    title="As printed in our copy, undoing the tilt θ = 0.001 brings in factors of the order 10¹⁰",
    source=paper.at("Section 3"),
)

factor = PrintedValue(
    "compound.tilting.factor",
    exp(Rational("0.0244") * SIZE),
    "7e10",
    corrects=factor_printed.id,
    title="It is θ = 0.0244 that does",
    source=paper.at("Section 3"),
)
