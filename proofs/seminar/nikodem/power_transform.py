"""Haldane's approximation: where h, E(Y) and σ_Y come from, and its two ends."""

import sympy as sp

from derive import Expansion, Identity, NormalCDF, NormalPDF, define, integer, limit, positive, real
from proofs.seminar.nikodem import stoploss
from proofs.seminar.nikodem.stoploss import (
    HALDANE_DOMAIN,
    gamma,
    haldane,
    mean,
    power_mean,
    power_radicand,
    quantile,
    retention,
    score,
    sigma,
    u,
)

h = positive("h", at_most=1)
v, w = positive("v"), real("w")
k = integer("k")
source = haldane.source
positive_power = [gamma * mean < 3 * sigma, HALDANE_DOMAIN[1]]

# E[Y^k] for Y = (S / E(S))^h, by the binomial series through v⁴. The relative deviation of S has the moments
# v², γ v³ and about 3 v⁴, where h fixes γ = 3 v (1 - h).
moment = define(
    "M_{#1}",
    [k],
    1
    + sp.binomial(k * h, 2) * v**2
    + sp.binomial(k * h, 3) * 3 * v**4 * (1 - h)
    + sp.binomial(k * h, 4) * 3 * v**4,
)

claims = [
    Expansion(
        "stoploss.haldane.removes_skewness",
        moment(3) - 3 * moment(2) * moment(1) + 2 * moment(1) ** 3,
        0,
        variable=v,
        to=0,
        side="+",
        remainder=v**6,
        title="This h cancels the leading term, of order v⁴, in the third central moment of Y",
        source=source,
    ),
    Identity(
        "stoploss.haldane.mean_of_power",
        moment(1),
        power_mean(h, v),
        title="E(Y) is the binomial series through v⁴",
        source=source,
    ),
    Expansion(
        "stoploss.haldane.variance_of_power",
        moment(2) - moment(1) ** 2,
        h**2 * v**2 * power_radicand(h, v),
        variable=v,
        to=0,
        side="+",
        remainder=v**6,
        title="The square of σ_Y is the variance of Y through v⁴",
        source=source,
    ),
    Identity(
        "stoploss.haldane.domain",
        6 * mean * power_radicand(stoploss.h, stoploss.v),
        6 * mean - gamma * (gamma * mean - 2 * sigma),
        title="The condition for a real σ_Y, in terms of the three moments",
        source=source,
    ),
    Identity(
        "stoploss.haldane.score",
        quantile(score(retention)),
        retention,
        given=[*positive_power, retention > 0],
        title="w(d), which the summary leaves undefined, is the score at which q reaches the retention",
        source=source,
    ),
    Identity(
        "stoploss.haldane.second_form",
        sp.Integral(retention * NormalPDF(u), (u, w, sp.oo)),
        retention * (1 - NormalCDF(w)),
        title="The term that turns the first printed form of the premium into the second",
        source=source,
    ),
    Identity(
        "stoploss.haldane.no_skewness",
        haldane(skew=0),
        sigma * NormalPDF((retention - mean) / sigma)
        - (retention - mean) * NormalCDF((mean - retention) / sigma),
        title="With no skewness h is 1, and it is the normal approximation",
        source=source,
    ),
    Identity(
        "stoploss.haldane.lognormal_limit",
        limit((u * h * v * sp.sqrt(power_radicand(h, v)) + power_mean(h, v)) ** (1 / h), h, 0, "+"),
        sp.exp(v * sp.sqrt(1 - v**2 / 2) * u - v**2 / 2 + v**4 / 4),
        given=[v**2 < 2],
        title="As h tends to 0, q(u)/E(S) tends to a lognormal quantile",
        source=source,
    ),
]
