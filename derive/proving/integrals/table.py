"""The classical integrals over (0, 1) and (0, ∞), each with the conditions under which it converges.

A row is given s, where x^(s − 1) is the power of x, and may treat it as a free variable.
"""

from collections.abc import Callable
from dataclasses import dataclass

import sympy as sp

from derive.proving.factoring import in_factors
from derive.proving.integrals.forms import Form, Reader
from derive.proving.integrals.span import Span, by_core
from derive.proving.trees import plug, written


@dataclass(frozen=True)
class Entry:
    """The integral of a form, without its constant and its powers of ln x, if all of `needs` are positive.

    If `continues`, the value is meromorphic in s, and for every s it is the integral's finite part.
    """

    name: str
    value: sp.Expr
    needs: tuple[sp.Expr, ...] = ()
    continues: bool = True


Row = Callable[[Form, sp.Expr, Span], Entry | None]


def _gamma(z: sp.Expr) -> sp.Expr:
    return sp.gamma(z, evaluate=False)


def _is_only(form: Form, *kinds: str) -> bool:
    return form.parts - {"logs"} == set(kinds)


def _power(form: Form, s: sp.Expr, span: Span) -> Entry | None:
    return Entry("finite part", sp.S.Zero, (sp.S.Zero,)) if _is_only(form) else None


def _gamma_integral(form: Form, s: sp.Expr, span: Span) -> Entry | None:
    if not (_is_only(form, "exponent") or _is_only(form, "exponent", "wave")) or len(form.exponent) != 1:
        return None
    ((p, c),) = form.exponent.items()
    if (form.wave and form.wave[2] != p) or span.facts.sign(c) >= 0 or not (side := span.facts.sign(p)):
        return None
    rate, shape = in_factors(-c), s / p
    if form.wave is None:
        return Entry("gamma integral", _gamma(shape) * rate**-shape / (side * p), (shape,))
    kind, speed, _ = form.wave
    wave = kind(shape * sp.atan(speed / rate)) * (rate**2 + speed**2) ** (-shape / 2)
    return Entry("gamma integral", _gamma(shape) * wave / (side * p), (shape,))


def _dirichlet(form: Form, s: sp.Expr, span: Span) -> Entry | None:
    if form.wave is None or not _is_only(form, "wave"):
        return None
    kind, speed, p = form.wave
    if not ((turn := span.facts.sign(speed)) and (side := span.facts.sign(p))):
        return None
    shape = s / p
    value = _gamma(shape) * kind(turn * shape * sp.pi / 2) * (turn * speed) ** -shape / (side * p)
    return Entry("Dirichlet integral", value, (shape, 1 - shape))


def _beta_on_half_line(form: Form, s: sp.Expr, span: Span) -> Entry | None:
    if not _is_only(form, "binomials") or len(form.all_binomials) != 1:
        return None
    ((r, p),) = form.all_binomials
    decay, free = -form.binomials.get((r, p), sp.S.Zero), sp.Dummy(real=True)
    if span.facts.sign(r) <= 0 or span.facts.sign(decay + 1) <= 0:
        return None
    shape, logs = s / p, form.binomial_logs[r, p]
    reciprocal = 1 / _gamma(free) if span.facts.context.is_positive(decay) else free / _gamma(free + 1)
    value = _gamma(shape) * _gamma(free - shape) * reciprocal * r**-shape / p
    return Entry(
        "beta integral", (-1) ** logs * value.diff(free, logs).subs(free, decay), (shape, decay - shape)
    )


def _bessel(form: Form, s: sp.Expr, span: Span) -> Entry | None:
    """Of x^(s − 1) exp(−a·xᵖ − b/xᵖ)."""
    if form.parts != {"exponent"} or len(form.exponent) != 2 or sum(form.exponent) != 0:
        return None
    (p, a), (_, b) = ((power, in_factors(-c)) for power, c in form.exponent.items())
    if span.facts.sign(a) <= 0 or span.facts.sign(b) <= 0 or not (side := span.facts.sign(p)):
        return None
    order, z = sp.cancel((form.power + 1) / p), 2 * sp.sqrt(a) * sp.sqrt(b)
    bessel = written(sp.besselk, order, z)
    if (n := abs(order) - sp.S.Half).is_Integer and n < 30:
        series = sum(
            sp.factorial(n + k) / (sp.factorial(k) * sp.factorial(n - k) * (2 * z) ** k) for k in range(n + 1)
        )
        bessel = sp.sqrt(sp.pi / 2) / sp.sqrt(z) * sp.exp(-z) * series
    value = 2 * b ** (order / 2) * a ** (-order / 2) * bessel / (side * p)
    return Entry("Bessel integral", value, continues=False)


def _stieltjes(form: Form, s: sp.Expr, span: Span) -> Entry | None:
    """Of x^(s − 1) exp(−a·xᵖ)/(1 + r·xᵖ)."""
    if form.parts != {"exponent", "binomials"} or form.binomial_logs or list(form.binomials.values()) != [-1]:
        return None
    ((r, p),) = form.binomials
    if list(form.exponent) != [p] or span.facts.sign(r) <= 0 or span.facts.sign(form.exponent[p]) >= 0:
        return None
    shape, z = sp.cancel((form.power + 1) / p), -form.exponent[p] / r
    value = _gamma(shape) * r**-shape * sp.exp(z) * written(sp.uppergamma, 1 - shape, z) / p
    return Entry("incomplete gamma integral", value, (shape,), continues=False)


def _lipschitz(form: Form, s: sp.Expr, span: Span) -> Entry | None:
    """Of exp(−a·x) times a Bessel function J or I of b·x, perhaps over x."""
    if form.parts != {"exponent", "others"} or list(form.exponent) != [1] or form.power not in (0, -1):
        return None
    (g, power), *more = form.others.items()
    if more or power != 1 or not isinstance(g, sp.besselj | sp.besseli):
        return None
    order, a, b = g.args[0], -form.exponent[sp.S.One], g.args[1] / span.x
    if b.has(span.x):
        return None
    square = a**2 + b**2 if isinstance(g, sp.besselj) else a**2 - b**2
    needs = (a, b, square, order + form.power + 1)
    if not all(span.facts.sign(need) > 0 for need in needs):
        return None
    value = (b / (a + sp.sqrt(square))) ** order / (order if form.power else sp.sqrt(square))
    return Entry("Laplace transform", value, needs, continues=False)


def _cauchy(form: Form, s: sp.Expr, span: Span) -> Entry | None:
    """Of xᵏ cos cx or xᵏ sin cx, whichever is even, over (1 + r·x²)ⁿ: by the residue above the axis."""
    if (
        form.wave is None
        or form.parts != {"binomials", "wave"}
        or form.binomial_logs
        or len(form.binomials) > 1
    ):
        return None
    (((r, p), power),), (kind, speed, degree), k = form.binomials.items(), form.wave, form.power
    if not (p == 2 and degree == 1 and k.is_Integer and power.is_Integer and -1 <= k < -2 * power <= 24):
        return None
    if (
        power > 0
        or (k % 2 == 1) != (kind is sp.sin)
        or span.facts.sign(r) <= 0
        or not (turn := span.facts.sign(speed))
    ):
        return None
    y, n, pole = sp.Dummy(real=True), -power, 1 / sp.sqrt(r)
    residue = (y**k * sp.exp(-turn * speed * y) / (y + pole) ** n).diff(y, n - 1).subs(
        y, pole
    ) / sp.factorial(n - 1)
    value = sp.pi * (-1) ** (k // 2 + 1 + n) * residue / r**n + (sp.pi / 2 if k == -1 else 0)
    return Entry("residue", value * (turn if kind is sp.sin else 1), continues=False)


def _bose(form: Form, s: sp.Expr, span: Span) -> Entry | None:
    """Of x^(s − 1)/(e^(cx) ± 1)."""
    if (
        form.parts - {"exponent"} != {"others"}
        or list(form.others.values()) != [-1]
        or set(form.exponent) - {1}
    ):
        return None
    terms = by_core(next(iter(form.others)), span.x)
    level = terms.pop(sp.S.One, sp.S.Zero)
    if len(terms) != 1 or not isinstance(growth := next(iter(terms)), sp.exp):
        return None
    rate, ratio, factor = growth.args[0] / span.x, level / terms[growth], terms[growth]
    if rate.has(span.x) or ratio not in (1, -1) or not (side := span.facts.sign(rate)):
        return None
    if form.exponent.get(sp.S.One, 0) != (rate if side < 0 else 0):
        return None
    value = _gamma(s) * sp.zeta(s) * (side * rate) ** -s / (factor if side > 0 else level)
    return Entry("zeta integral", value * (1 - 2 ** (1 - s)) if ratio == 1 else value, (s - 1,))


def _orthant(form: Form, s: sp.Expr, span: Span) -> Entry | None:
    """Of x²ᵏ exp(−a·x²) erf(b·x), a normal law's mass in a wedge."""
    if (
        form.parts != {"exponent", "others"}
        or list(form.exponent) != [2]
        or list(form.others.values()) != [1]
    ):
        return None
    (g,), k, rate = form.others, form.power / 2, -form.exponent[sp.Integer(2)]
    if not (isinstance(g, sp.erf) and k.is_Integer and 0 <= k < 10) or (b := g.args[0] / span.x).has(span.x):
        return None
    a = sp.Dummy(positive=True)
    value = (-1) ** k * (sp.atan(b / sp.sqrt(a)) / sp.sqrt(sp.pi * a)).diff(a, k)
    return Entry("normal integral", plug(value, {a: rate}), (rate,), continues=False)


# The integral of x^(s − 1)·g(x) is a function of s and g's parameters, if those listed with it are positive.
_MELLIN: dict[type, Callable[..., tuple[sp.Expr, ...]]] = {
    sp.atan: lambda s: (-sp.pi / (2 * s * sp.cos(sp.pi * s / 2)), s + 1, -s),
    sp.erf: lambda s: (-_gamma((s + 1) / 2) / (s * sp.sqrt(sp.pi)), s + 1, -s),
    sp.uppergamma: lambda s, a: (_gamma(s + a) / s, s, s + a),
    sp.besselk: lambda s, v: (2 ** (s - 2) * _gamma((s - v) / 2) * _gamma((s + v) / 2), s - v, s + v),
}


def _mellin(form: Form, s: sp.Expr, span: Span) -> Entry | None:
    """Of x^(s − 1)·g(c·xᵖ)."""
    if not _is_only(form, "others") or list(form.others.values()) != [1]:
        return None
    (g,) = form.others
    if g.func not in _MELLIN or len(terms := Reader(span).monomials(g.args[-1]) or {}) != 1:
        return None
    ((p, c),) = terms.items()
    if span.facts.sign(c) <= 0 or not (side := span.facts.sign(p)):
        return None
    value, *needs = _MELLIN[g.func](s / p, *g.args[:-1])
    return Entry("Mellin transform", value * c ** (-s / p) / (side * p), tuple(needs))


def beta_integral(form: Form, s: sp.Expr, p: sp.Expr, extra: sp.Expr) -> Entry | None:
    """Over (0, 1), of a form whose only binomial is 1 − xᵖ, times that to the power `extra`."""
    key, free = (sp.S.NegativeOne, p), sp.Dummy(real=True)
    if not form.parts <= {"binomials", "logs"} or set(form.all_binomials) - {key}:
        return None
    shape, other = s / p, form.binomials.get(key, sp.S.Zero) + 1 + extra
    value = _gamma(shape) * _gamma(free) / (p * _gamma(shape + free))
    return Entry("beta integral", value.diff(free, form.binomial_logs[key]).subs(free, other), (shape, other))


def on_unit_interval(form: Form, s: sp.Expr, span: Span) -> Entry | None:
    if _is_only(form):
        return Entry("beta integral", 1 / s, (s,), continues=False)
    if not _is_only(form, "binomials") or len(form.binomials) != 1 or form.binomial_logs:
        return None
    (((r, p), power),) = form.binomials.items()
    if r == 1 and power == -1:
        value = (sp.polygamma(0, (s / p + 1) / 2) - sp.polygamma(0, s / (2 * p))) / (2 * p)
        return Entry("digamma integral", value, (s,), continues=False)
    if form.logs or r == -1 or not span.facts.context.holds(sp.And(r < 0, r >= -1, power > -1)):
        return None
    value = (
        written(sp.betainc, sp.cancel((form.power + 1) / p), power + 1, sp.S.Zero, -r) * (-r) ** (-s / p) / p
    )
    return Entry("beta integral", value, (s,), continues=False)


HALF_LINE: tuple[Row, ...] = (
    _power,
    _gamma_integral,
    _dirichlet,
    _beta_on_half_line,
    _bessel,
    _stieltjes,
    _lipschitz,
    _cauchy,
    _bose,
    _orthant,
    _mellin,
)
