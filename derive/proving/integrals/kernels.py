"""Guesses at antiderivatives of xᵉ times a power of ln x, an exponential or a wave."""

from dataclasses import dataclass

import sympy as sp

from derive.proving.factoring import in_factors
from derive.proving.integrals.rational import log_of_size, some_root
from derive.proving.integrals.span import by_core
from derive.proving.limits.cases import Facts

_HIGHEST_POWER = 60


@dataclass(frozen=True)
class _Kernel:
    """x^power · (ln x)^logs · exp(exponent) · wave."""

    x: sp.Symbol
    power: sp.Expr
    logs: int
    exponent: sp.Expr
    wave: sp.Expr

    @property
    def is_polynomial(self) -> bool:
        return bool(self.power.is_Integer and 0 <= self.power <= _HIGHEST_POWER)


def of_kernel(f: sp.Expr, x: sp.Symbol, facts: Facts) -> sp.Expr | None:
    kernel = _read(f, x)
    if kernel is None:
        return None
    if kernel.exponent == 0 and kernel.wave == 1:
        return _of_power(kernel, facts)
    if kernel.logs:
        return None
    if not kernel.exponent.diff(x).has(x) and kernel.power.is_Integer and abs(kernel.power) <= _HIGHEST_POWER:
        return _of_wave(kernel) if kernel.is_polynomial else _of_wave_over_power(kernel)
    if kernel.wave != 1:
        return None
    if kernel.is_polynomial and kernel.exponent.is_polynomial(x) and sp.degree(kernel.exponent, x) == 2:
        return _of_gaussian(kernel, facts)
    return _of_gamma(kernel, facts) or _of_inverse_gaussian(kernel)


def _read(f: sp.Expr, x: sp.Symbol) -> _Kernel | None:
    power, logs, exponent, wave = sp.S.Zero, 0, sp.S.Zero, sp.S.One
    for factor in sp.Mul.make_args(f):
        base, times = factor.as_base_exp()
        if base is sp.E:
            exponent += times
        elif base == x and not times.has(x):
            power += times
        elif base == sp.log(x) and times.is_Integer and 0 < times <= _HIGHEST_POWER:
            logs += int(times)
        elif isinstance(factor, sp.sin | sp.cos) and wave == 1 and not factor.args[0].diff(x).has(x):
            wave = factor
        else:
            return None
    return _Kernel(x, power, logs, exponent, wave)


def _of_power(kernel: _Kernel, facts: Facts) -> sp.Expr:
    x, s, m = kernel.x, kernel.power + 1, kernel.logs
    if facts.vanishes(s):
        return sp.log(x) ** (m + 1) / (m + 1) if m else log_of_size(x)
    return x**s * sum((-1) ** j * sp.ff(m, j) * sp.log(x) ** (m - j) / s ** (j + 1) for j in range(m + 1))


def _of_wave(kernel: _Kernel) -> sp.Expr:
    """By parts, until the power of x is gone."""
    x, wave = kernel.x, kernel.wave
    rate = kernel.exponent.diff(x)
    speed = wave.args[0].diff(x) if wave != 1 else 0
    total, polynomial = sp.S.Zero, x**kernel.power
    while polynomial != 0:
        wave = (rate * wave - wave.diff(x)) / (rate**2 + speed**2) if speed != 0 else wave / rate
        total, polynomial = total + polynomial * wave, -polynomial.diff(x)
    return total * sp.exp(kernel.exponent)


def _of_wave_over_power(kernel: _Kernel) -> sp.Expr | None:
    """By parts, down to Ei, Si and Ci."""
    x, g, total = kernel.x, sp.exp(kernel.exponent) * kernel.wave, sp.S.Zero
    if kernel.exponent != 0 and kernel.wave != 1:
        return None
    for power in range(int(kernel.power) + 1, 0):
        total, g = total + g * x**power / power, -g.diff(x) / power
    if kernel.wave == 1:
        return total + g.subs(x, 0) * sp.Ei(kernel.exponent.diff(x) * x)
    speed = kernel.wave.args[0].diff(x)
    cosine = sp.Ci(sp.Abs(speed * x, evaluate=False), evaluate=False)
    return total + g.subs(x, 0) * cosine + g.diff(x).subs(x, 0) / speed * sp.Si(speed * x)


def _of_gaussian(kernel: _Kernel, facts: Facts) -> sp.Expr | None:
    x, bell = kernel.x, sp.exp(kernel.exponent)
    a, b, c = sp.Poly(kernel.exponent, x).all_coeffs()
    if facts.sign(a) >= 0:
        return None
    root, centre = sp.sqrt(in_factors(-a)), sp.cancel(-b / (2 * a))
    peak = sp.exp(sp.expand(sp.cancel(c + b * centre / 2)))
    moments = [sp.S.Zero, sp.sqrt(sp.pi) / (2 * root) * peak * sp.erf(root * (x - centre))]
    for k in range(int(kernel.power)):
        moments.append(centre * moments[-1] + (x**k * bell - k * moments[-2]) / (2 * a))
    return moments[-1]


def _of_gamma(kernel: _Kernel, facts: Facts) -> sp.Expr | None:
    x = kernel.x
    level, moving = sp.expand_mul(kernel.exponent).as_independent(x, as_Add=True)
    rate, core = sp.factor_terms(moving).as_independent(x, as_Add=False)
    base, p = core.as_base_exp()
    if base != x or p.has(x):
        return None
    shape = sp.cancel((kernel.power + 1) / p)
    if shape.is_Integer or facts.sign(rate) >= 0:  # a substitution does better
        return None
    return -sp.exp(level) * sp.uppergamma(shape, -rate * core, evaluate=False) / (p * (-rate) ** shape)


def _of_inverse_gaussian(kernel: _Kernel) -> sp.Expr | None:
    """Of exp(−a·w² − b/w²) dw, where w is a power of x."""
    x, w = kernel.x, kernel.x ** (kernel.power + 1)
    terms = by_core(sp.expand(kernel.exponent), x)
    level = terms.pop(sp.S.One, sp.S.Zero)
    if set(terms) != {w**2, w**-2}:
        return None
    a, b = (some_root(in_factors(-terms[core])) for core in (w**2, w**-2))
    both = sum(sp.exp(level + 2 * side * a * b) * sp.erf(a * w + side * b / w) for side in (1, -1))
    return sp.sqrt(sp.pi) * both / (4 * a * (kernel.power + 1))
