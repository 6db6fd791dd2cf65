"""The normal, normal power and translated gamma premiums, which the summary names but does not print."""

from collections.abc import Iterator

import sympy as sp

from derive import Family, Identity, Inequality, NormalCDF, NormalPDF, real
from proofs.seminar.nikodem.stoploss import (
    d,
    discriminant,
    gamma,
    level,
    mu,
    normal,
    normal_power,
    np_score,
    rate,
    shape,
    shift,
    sigma,
    skew,
    translated_gamma,
    u,
    z,
)

t = real("t")
np_quantile = mu + sigma * (u + gamma * (u**2 - 1) / 6)


def gamma_cumulants() -> Iterator[Identity]:
    generating = shift * t - shape * sp.log(1 - t / rate)
    for order, cumulant in enumerate([mu, sigma**2, skew * sigma**3], start=1):
        yield Identity(f"cumulant {order}", sp.diff(generating, t, order).subs(t, 0), cumulant)


for_the_normal_law = [
    Identity(
        "stoploss.normal.integral",
        sp.Integral((mu + sigma * u - d) * NormalPDF(u), (u, z, sp.oo)),
        normal.expr,
        title="The formula is the premium of a normal S",
        source=normal.source,
    ),
    Identity(
        "stoploss.normal.slope",
        sp.Derivative(normal.expr, d),
        NormalCDF(z) - 1,
        title="Its slope in the retention is -(1 - F)",
        source=normal.source,
    ),
    Identity(
        "stoploss.normal.reflection",
        normal.expr - normal(d=2 * mu - d),
        mu - d,
        title="Retentions on either side of the mean differ by the sure part of the premium",
        source=normal.source,
    ),
]

for_the_normal_power = [
    Identity(
        "stoploss.normal_power.score",
        np_quantile.subs(u, np_score),
        d,
        given=[discriminant > 0],
        title="w is the normal score at which S reaches the retention",
        source=normal_power.source,
    ),
    Identity(
        "stoploss.normal_power.integral",
        sp.Integral((np_quantile - d) * NormalPDF(u), (u, np_score, sp.oo)),
        normal_power.expr,
        given=[discriminant > 0],
        title="The formula is the premium of the quadratic in a normal variable",
        source=normal_power.source,
    ),
    Identity(
        "stoploss.normal_power.below_the_vertex",
        sp.Integral((np_quantile - d) * NormalPDF(u), (u, -3 / gamma, sp.oo))
        + (np_quantile.subs(u, -3 / gamma) - d) * NormalCDF(-3 / gamma),
        normal_power.expr,
        given=[discriminant <= 0, gamma > 0],
        title="A retention below the least value of S is always exceeded",
        source=normal_power.source,
    ),
    Identity(
        "stoploss.normal_power.no_skewness",
        normal_power(skew=0),
        normal.expr,
        title="With no skewness it is the normal approximation",
        source=normal_power.source,
    ),
    Inequality(
        "stoploss.normal_power.increasing_quantile",
        sp.Derivative(np_quantile, u),
        ">",
        0,
        given=[gamma <= 1, u > -3],
        title="For a skewness up to 1, the quadratic increases from three deviations below the mean on",
        source=normal_power.source,
    ),
]

for_the_translated_gamma = [
    Family(
        "stoploss.translated_gamma.moments",
        gamma_cumulants,
        title="The three parameters reproduce the mean, variance and skewness",
        reading=r"x_0 + \frac{\alpha}{\beta} = E(S),\ \frac{\alpha}{\beta^2} = D(S)^2,"
        r"\ \frac{2\alpha}{\beta^3} = \gamma_S D(S)^3",
        source=translated_gamma.source,
    ),
    Identity(
        "stoploss.translated_gamma.slope",
        sp.Derivative(translated_gamma.expr, d),
        -sp.uppergamma(shape, level) / sp.gamma(shape),
        given=[d > shift],
        title="Its slope in the retention is -(1 - G(d - x₀; α, β))",
        source=translated_gamma.source,
        sampled=[skew >= sp.Rational(1, 10)],
    ),
    Identity(
        "stoploss.translated_gamma.exponential",
        translated_gamma(skew=2),
        sigma * sp.exp(-1 - z),
        given=[d > mu - sigma],
        title="At a skewness of 2 it is the premium of a shifted exponential law",
        source=translated_gamma.source,
    ),
]
