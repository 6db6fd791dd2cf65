"""The exact stop-loss premium, and its five approximations."""

import sympy as sp

from derive import Formula, NormalCDF, NormalPDF, Root, define, integer, positive, real, vector
from proofs.seminar.nikodem import paper

R = sp.Rational
d = real("d")
retention = real("d", at_least=0)
lam = real("rate", at_least=0, latex=r"\lambda")
severity = vector("severity", at_least=0, total=1, latex="f_X")
mu = real("mean", latex="E(S)")
mean = positive("mean", latex="E(S)")
sigma = positive("sd", latex="D(S)")
gamma = real("skew", at_least=0, latex=r"\gamma_S")
skew = positive("skew", latex=r"\gamma_S")
s, j = integer("s", at_least=0), integer("j")
u = real("u")
EXAMPLE = {"d": 120, "mean": 100, "sd": 15}

pmf = define(
    "f_S",
    [s],
    lambda f: sp.Piecewise(
        (sp.exp(-lam * (1 - severity[0])), sp.Eq(s, 0)),
        (lam / s * sp.Sum(j * severity[j] * f(s - j), (j, 1, sp.Min(s, severity.size - 1))), True),
    ),
)
expected_total = define("E(S)", [], lam * sp.Sum(j * severity[j], (j, 1, severity.size - 1)))()

compound_poisson = Formula(
    "stoploss.compound_poisson",
    title="The stop-loss premium of a compound Poisson sum, with Panjer's recursion for its law",
    symbol=r"\pi(d)",
    expr=expected_total - retention + sp.Sum((retention - s) * pmf(s), (s, 0, sp.floor(retention))),
    parameters=[retention, lam, severity],
    source=paper.at("The premium", "The recursions"),
    reference="numeric.reference.stoploss:compound_poisson",
    implementation="numeric.stoploss:compound_poisson",
    limits=[retention <= 10_000],
    sampled=[retention <= 20],
    landmarks=[
        {"d": 20, "rate": 1, "severity": [0, 1]},
        {"d": 4, "rate": 2, "severity": [0, "0.25", "0.75"]},
        {"d": 809, "rate": 746, "severity": [0, 1]},
    ],
)

z = define("z", [], (d - mu) / sigma)()

normal = Formula(
    "stoploss.normal",
    title="The normal approximation to the stop-loss premium",
    symbol=r"\pi_N(d)",
    expr=sigma * (NormalPDF(z) - z * NormalCDF(-z)),
    parameters=[d, mu, sigma],
    source=paper.at("The normal approximation"),
    reference="numeric.reference.stoploss:normal",
    implementation="numeric.stoploss:normal",
    # Further out the premium is 0 in float64, and costs thousands of bits to certify.
    sampled=[d <= mu + 1000 * sigma],
    landmarks=[EXAMPLE, {"d": 35, "mean": 0, "sd": 1}],
)

# S = E(S) + D(S) (U + γ (U² - 1) / 6) increases with U from the vertex -3/γ on. Smaller U are moved to it,
# so a retention below the least value of S is always exceeded.
discriminant = 9 + 6 * gamma * z + gamma**2
np_score = define("w", [], (6 * z + gamma) / (3 + sp.sqrt(discriminant)))()

normal_power = Formula(
    "stoploss.normal_power",
    title="The normal power approximation to the stop-loss premium",
    symbol=r"\pi_{NP}(d)",
    expr=sigma
    * sp.Piecewise(
        ((1 + gamma * np_score / 6) * NormalPDF(np_score) - z * NormalCDF(-np_score), discriminant > 0),
        (NormalPDF(3 / gamma) / 2 - (9 + gamma**2) / (6 * gamma) * NormalCDF(-3 / gamma) - z, True),
    ),
    parameters=[d, mu, sigma, gamma],
    source=paper.at("The normal power approximation"),
    reference="numeric.reference.stoploss:normal_power",
    implementation="numeric.stoploss:normal_power",
    sampled=[d <= mu + 1000 * sigma],
    landmarks=[
        {**EXAMPLE, "skew": "0.3"},
        {"d": -1, "mean": 0, "sd": 1, "skew": 2},
        {"d": -2, "mean": 0, "sd": 1, "skew": 2},
    ],
)

shape = define(r"\alpha", [], 4 / skew**2)()
rate = define(r"\beta", [], 2 / (skew * sigma))()
shift = define("x_0", [], mu - 2 * sigma / skew)()
level = rate * (d - shift)

translated_gamma = Formula(
    "stoploss.translated_gamma",
    title="The translated gamma approximation to the stop-loss premium",
    symbol=r"\pi_G(d)",
    expr=sp.Piecewise(
        (
            (sp.uppergamma(shape + 1, level) - level * sp.uppergamma(shape, level))
            / (rate * sp.gamma(shape)),
            d > shift,
        ),
        (mu - d, True),
    ),
    parameters=[d, mu, sigma, skew],
    source=paper.at("The translated gamma approximation"),
    reference="numeric.reference.stoploss:translated_gamma",
    implementation="numeric.stoploss:translated_gamma",
    # The incomplete gamma function costs more with its shape, 4 / skew².
    sampled=[skew >= R(1, 100)],
    landmarks=[
        {**EXAMPLE, "skew": "0.3"},
        {"d": 90, "mean": 100, "sd": 15, "skew": 4},
        {"d": 30, "mean": 0, "sd": 1, "skew": "1e-6"},
    ],
)

v = define("v", [], sigma / mean)()
h = define("h", [], 1 - gamma * mean / (3 * sigma))()


def power_mean(h: sp.Expr, v: sp.Expr) -> sp.Expr:
    return 1 - h * (1 - h) * (1 - (2 - h) * (1 - 3 * h) * v**2 / 4) * v**2 / 2


def power_radicand(h: sp.Expr, v: sp.Expr) -> sp.Expr:
    return 1 - (1 - h) * (1 - 3 * h) * v**2 / 2


mean_y = define("E(Y)", [], power_mean(h, v))()
sigma_y = define(r"\sigma_Y", [], h * v * sp.sqrt(power_radicand(h, v)))()
quantile = define("q", [u], mean * (u * sigma_y + mean_y) ** (1 / h))
score = define("w", [retention], ((retention / mean) ** h - mean_y) / sigma_y)

log_sd = define(r"\sigma_0", [], v * sp.sqrt(1 - v**2 / 2))()
log_mean = define(r"\mu_0", [], sp.log(mean) - v**2 / 2 + v**4 / 4)()
log_score = (log_mean - sp.log(retention)) / log_sd
lognormal_total = sp.exp(log_mean + log_sd**2 / 2)
# These say that h ≥ 0, and that σ_Y / h is real and positive. For h < 0 the integral does not exist.
HALDANE_DOMAIN = [gamma * mean <= 3 * sigma, gamma * (gamma * mean - 2 * sigma) < 6 * mean]
# Certified quadrature is quick only where the integrand has no extreme scale.
MODERATE = [
    mean >= R(1, 100),
    mean <= 100,
    sigma >= mean / 20,
    sigma <= 2 * mean,
    retention <= mean + 8 * sigma,
]

haldane = Formula(
    "stoploss.haldane",
    title="Haldane's approximation to the stop-loss premium, with its lognormal limit at h = 0",
    symbol=r"\pi_H(d)",
    expr=sp.Piecewise(
        (sp.Integral((quantile(u) - retention) * NormalPDF(u), (u, score(retention), sp.oo)), h > 0),
        (lognormal_total * NormalCDF(log_score + log_sd) - retention * NormalCDF(log_score), retention > 0),
        (lognormal_total, True),
    ),
    parameters=[retention, mean, sigma, gamma],
    given=HALDANE_DOMAIN,
    source=paper.at("Haldane's approximation"),
    reference="numeric.reference.stoploss:haldane",
    implementation="numeric.stoploss:haldane",
    # At d = 0 the integrand has a branch point, which only the landmarks visit.
    sampled=[*MODERATE, retention >= mean / 100],
    landmarks=[
        {"d": 0, "mean": 1, "sd": "0.5", "skew": "0.75"},
        {**EXAMPLE, "skew": "0.3"},
        {**EXAMPLE, "skew": "0.449999999999"},
        {**EXAMPLE, "skew": "0.45"},
        {"d": 0, "mean": 100, "sd": 15, "skew": "0.45"},
    ],
)

eta = positive("eta")
s_0 = positive("threshold", latex="s_0")
any_claim = define(r"\alpha", [], 1 - sp.exp(-lam))()
eta_0 = define(
    r"\eta_0", [], Root(2 * eta / any_claim * NormalCDF(-eta) / NormalPDF(eta) - 1 - v**2, eta, 0, sp.oo)
)()


def gaussian_part(s: sp.Expr, alpha: sp.Expr, eta: sp.Expr) -> sp.Expr:
    return mean * sp.exp(-alpha * s / mean - (alpha / eta * s / mean) ** 2 / 2)


def mean_excess(s: sp.Expr, alpha: sp.Expr, eta: sp.Expr) -> sp.Expr:
    return mean / (alpha + (alpha / eta) ** 2 * s / mean)


gaussian_exponential = Formula(
    "stoploss.gaussian_exponential",
    title="The Gaussian exponential approximation to the stop-loss premium, for a given threshold",
    symbol=r"\pi_{GE}(d)",
    expr=sp.Piecewise(
        (gaussian_part(retention, any_claim, eta_0), retention <= s_0),
        (
            gaussian_part(s_0, any_claim, eta_0)
            * sp.exp(-(retention - s_0) / mean_excess(s_0, any_claim, eta_0)),
            True,
        ),
    ),
    parameters=[retention, mean, sigma, lam, s_0],
    given=[lam > 0, (1 - sp.exp(-lam)) * (1 + sigma**2 / mean**2) < 2],
    source=paper.at("The Gaussian exponential approximation"),
    reference="numeric.reference.stoploss:gaussian_exponential",
    implementation="numeric.stoploss:gaussian_exponential",
    sampled=[*MODERATE, lam >= R(1, 1000)],
    landmarks=[{"d": 3, "mean": 1, "sd": "1.5", "rate": "0.5", "threshold": at} for at in (2, 4)],
)
