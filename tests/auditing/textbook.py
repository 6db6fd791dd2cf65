"""The formulas as a textbook prints them, each of which float64 gets wrong somewhere."""

import math

import numpy as np
from scipy import integrate, special

import numeric


def long_pmf(j, n, t, tau):
    terms = (
        (-1) ** (i - j) * math.comb(n, i) * math.comb(i, j) * max(1 - i * tau / t, 0) ** n
        for i in range(j, n + 1)
    )
    return sum(terms) if j >= 0 else 0.0


def direct_coefficient(rate, t, tau, alpha, p):
    def weight(j):
        return sum(math.comb(j, k) * p**k * (1 - p) ** (j - k) * (k**alpha + j - k) for k in range(j + 1))

    last = min(int(t / tau), 140)
    weights = np.array([weight(j) for j in range(last + 1)])
    terms = (
        (-1) ** (i - j)
        * math.comb(i, j)
        * weights[j]
        * (rate * math.exp(-rate * tau) * (t - i * tau)) ** i
        / math.factorial(i)
        for i in range(last + 1)
        for j in range(i + 1)
    )
    return sum(terms)


def clump_sf(x, k, r, p):
    return 1 - numeric.scan.clump_cdf(x=x, k=k, r=r, p=p)


def inverse_moment(nu):
    return (special.expi(nu) - np.euler_gamma - np.log(nu)) / (np.exp(nu) - 1)


def _panjer(n, a, b, start, severity):
    g = [start]
    for s in range(1, n + 1):
        terms = ((a + b * j / s) * severity[j] * g[s - j] for j in range(1, min(s, len(severity) - 1) + 1))
        g.append(sum(terms) / (1 - a * severity[0]))
    return g


def poisson_pmf(n, rate, severity):
    return _panjer(n, 0, rate, math.exp(-rate * (1 - severity[0])), severity)[n] if n >= 0 else 0.0


def binomial_pmf(n, trials, p, severity):
    odds = p / (1 - p)
    return _panjer(n, -odds, (trials + 1) * odds, (1 - p + p * severity[0]) ** trials, severity)[n]


def compound_poisson(d, rate, severity):
    g = _panjer(int(d), 0, rate, math.exp(-rate * (1 - severity[0])), severity)
    mean = rate * sum(j * f for j, f in enumerate(severity))
    return mean - d + sum((d - s) * g[s] for s in range(int(d) + 1))


def markov_ruin(u, q, beta, correlation):
    """The first-step equations, solved forward from u = 0."""
    if q / (1 - beta) >= 1:
        return 1.0
    p01, p11 = q - correlation * q, q + correlation * (1 - q)
    p00, p10 = 1 - p01, 1 - p11
    quiet = [q * beta / ((1 - beta) * (1 - q))]
    after_claim = [(p10 * quiet[0] + correlation * beta) / (p00 - correlation * (1 - beta))]
    for level in range(u):
        claim = beta ** (level + 1) + sum(
            (1 - beta) * beta**k * after_claim[level - k] for k in range(level + 1)
        )
        quiet.append((quiet[level] - p01 * claim) / p00)
        rest = beta * claim
        after_claim.append((p10 * quiet[-1] + correlation * rest) / (p00 - correlation * (1 - beta)))
    return (1 - q) * quiet[u] + q * after_claim[u]


def haldane(d, mean, sd, skew):
    v = sd / mean
    h = 1 - skew / (3 * v)
    centre = 1 - h * (1 - h) * (1 - (2 - h) * (1 - 3 * h) * v**2 / 4) * v**2 / 2
    spread = h * v * math.sqrt(1 - (1 - h) * (1 - 3 * h) * v**2 / 2)
    start = ((d / mean) ** h - centre) / spread

    def excess(z):
        return (mean * (z * spread + centre) ** (1 / h) - d) * math.exp(-z * z / 2) / math.sqrt(2 * math.pi)

    return integrate.quad(excess, start, math.inf, epsabs=0, epsrel=1e-12)[0]
