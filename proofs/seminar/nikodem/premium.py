"""The exact premium: its two forms, and the recursions that compute it."""

from collections.abc import Iterator

import sympy as sp

from derive import Family, Identity, PositivePart, integer, positive, real
from proofs.seminar.nikodem import paper
from proofs.seminar.nikodem.stoploss import compound_poisson, lam, pmf

d = integer("d", at_least=0)
s, n = integer("s"), integer("n", at_least=1)
ratio = positive("r", below=1)
p = positive("p", below=1)
size = positive("size", latex="r")
trials = integer("trials", at_least=1, latex="M")
span, beta = positive("h"), positive("beta")
x, t = real("x"), real("t")
real_retention = real("d", at_least=0)
one, two = positive("f_1", latex="f_X(1)"), positive("f_2", latex="f_X(2)")
masses = [real(f"f_{k}", at_least=0, latex=f"f_S({k})") for k in range(1, 7)]
SEVERITY = [1 - one - two, one, two]
definition, recursions = paper.at("The premium"), paper.at("The recursions")


def survival(level: int) -> sp.Expr:
    """1 - F_S(level), for any law on 0, …, 6."""
    return sp.Add(*masses[level:])


def lattice_premium(retention: sp.Expr, step: sp.Expr = sp.S.One) -> sp.Expr:
    """E[(S - retention)+], where S is `step` times a variable with any law on 0, …, 6."""
    return sum(PositivePart(k * step - retention) * mass for k, mass in enumerate(masses, start=1))


def tail_sums() -> Iterator[Identity]:
    for level in range(6):
        tails = sp.Add(*map(survival, range(level, 6)), evaluate=False)
        yield Identity(f"d={level}", lattice_premium(sp.Integer(level)), tails)


def lattice_steps() -> Iterator[Identity]:
    for j in range(1, 7):
        before = lattice_premium((j - 1) * span, span)
        yield Identity(f"j={j}", lattice_premium(j * span, span), before - span * survival(j - 1))


def poisson_steps() -> Iterator[Identity]:
    for level in range(1, 5):
        cdf = sum(pmf(k, severity=SEVERITY) for k in range(level))
        now, before = (compound_poisson(d=at, severity=SEVERITY) for at in (level, level - 1))
        yield Identity(f"d={level}", now, before - (1 - cdf), given=[one + two <= 1])


def panjer_terms() -> Iterator[Identity]:
    generating = sp.exp(lam * (sum(mass * t**k for k, mass in enumerate(SEVERITY)) - 1))
    for k in range(6):
        coefficient = sp.diff(generating, t, k).subs(t, 0) / sp.factorial(k)
        yield Identity(f"s={k}", pmf(k, severity=SEVERITY), coefficient, given=[one + two <= 1])


def counting_laws() -> Iterator[Identity]:
    laws = {
        "Poisson": (sp.exp(-lam) * lam**n / sp.factorial(n), 0, lam),
        "binomial": (
            sp.binomial(trials, n) * p**n * (1 - p) ** (trials - n),
            -p / (1 - p),
            (trials + 1) * p / (1 - p),
        ),
        "geometric": (p * (1 - p) ** n, 1 - p, 0),
        "negative binomial": (
            sp.rf(size, n) / sp.factorial(n) * p**size * (1 - p) ** n,
            1 - p,
            (size - 1) * (1 - p),
        ),
    }
    for name, (mass, a, b) in laws.items():
        yield Identity(name, mass, (a + b / n) * mass.subs(n, n - 1), sampled=[n <= 50])


geometric_premium = sp.Sum((s - d) * (1 - ratio) * ratio**s, (s, d + 1, sp.oo))

forms = [
    Identity(
        "stoploss.premium.tail_sum_printed",
        geometric_premium,
        sp.Sum(ratio ** (s + 1), (s, d + 1, sp.oo)),
        title="The premium sums 1 - F over s > d, as printed in our copy (here for a geometric S)",
        source=definition,
        expected="refuted",
    ),
    Identity(
        "stoploss.premium.tail_sum",
        geometric_premium,
        sp.Sum(ratio ** (s + 1), (s, d, sp.oo)),
        title="The premium sums 1 - F over s ≥ d (here for a geometric S)",
        source=definition,
        corrects="stoploss.premium.tail_sum_printed",
    ),
    Family(
        "stoploss.premium.tail_sum_any_law",
        tail_sums,
        title="The same for every law on 0, …, 6",
        reading=r"\sum_{s>d} (s - d) f_S(s) = \sum_{s \ge d} [1 - F_S(s)], \quad S \le 6,\ d = 0, \ldots, 5",
        source=definition,
    ),
    Identity(
        "stoploss.premium.tail_integral",
        sp.Integral((x - real_retention) * beta**2 * x * sp.exp(-beta * x), (x, real_retention, sp.oo)),
        sp.Integral((1 + beta * x) * sp.exp(-beta * x), (x, real_retention, sp.oo)),
        title="With a density, the premium integrates 1 - F from d on (here for an Erlang S)",
        source=definition,
    ),
]

recursive_computation = [
    Family(
        "stoploss.compound_poisson.counting_laws",
        counting_laws,
        title="The four counting laws are in the (a, b, 0) class",
        reading=r"P(N = n) = \left(a + \frac{b}{n}\right) P(N = n - 1)"
        r" \text{ for Poisson, binomial, geometric"
        r" and negative binomial } N",
        source=recursions,
    ),
    Family(
        "stoploss.compound_poisson.panjer",
        panjer_terms,
        title="Panjer's recursion gives the coefficients of the generating function",
        reading=r"f_S(s) = [t^s]\, e^{\lambda (E[t^X] - 1)}, \quad X \le 2,\ s = 0, \ldots, 5",
        source=recursions,
    ),
    Identity(
        "stoploss.compound_poisson.at_zero",
        compound_poisson(d=0, severity=SEVERITY),
        sp.Subs(sp.Derivative(sp.exp(lam * (one * (t - 1) + two * (t**2 - 1))), t), t, 1),
        given=[one + two <= 1],
        title="With no retention the premium is E(S), the slope of the generating function at 1",
        source=recursions,
    ),
    Family(
        "stoploss.compound_poisson.recursion",
        poisson_steps,
        title="The compound Poisson premium obeys the recursion in the retention",
        reading=r"\pi(d) = \pi(d - 1) - [1 - F_S(d - 1)], \quad X \le 2,\ d = 1, \ldots, 4",
        source=recursions,
    ),
    Family(
        "stoploss.premium.lattice_recursion",
        lattice_steps,
        title="The recursion on a lattice of any span, for every law on seven of its points",
        reading=r"\pi(jh) = \pi((j - 1)h) - h [1 - F_S((j - 1)h)], \quad S \le 6h,\ j = 1, \ldots, 6",
        source=recursions,
    ),
]
