"""Whether a series or an infinite product has a value."""

from collections.abc import Iterator

import sympy as sp

from derive.proving import limits
from derive.proving.context import Context
from derive.proving.evidence import Disproof, Proof, Remark
from derive.proving.integrals.convergence import End
from derive.proving.sums.cases import known
from derive.proving.sums.closed_forms import closed_form
from derive.proving.sums.growth import Growth, growth, majorants
from derive.proving.sums.rational_functions import factored, linear
from derive.proving.sums.summation import Summation, argued, as_written, checked
from derive.proving.sums.tails import logarithms, tail
from derive.proving.sums.terms import pieces, separated, step
from derive.proving.trees import OPERATORS, evaluated, relation

_LATE_STARTS = (0, 2, 20, 2000)


def converges(node: sp.Sum | sp.Product, context: Context, absolutely: bool = False) -> bool:
    """Whether every term is defined and the whole converges, at each point of the context."""

    def shown() -> bool:
        if (summation := checked(node, context)) is None:
            return False
        if not summation.is_infinite:
            return True
        settles = _is_summable if isinstance(node, sp.Sum) else _is_multipliable
        if all(settles(series, context, absolutely) for series in _tails(_reduced(summation, context))):
            return True
        if absolutely and not known(summation.inside(context), summation.term, ">="):
            return False
        return closed_form(node, context) is not None

    return context.remembered(("converges", node, absolutely), shown)


def _reduced(summation: Summation, context: Context) -> Summation:
    from derive.proving.reduction import reduce  # which is built on this package

    if not summation.term.has(*OPERATORS):
        return summation
    inside = summation.inside(context)
    term = reduce(summation.term, inside).expr
    return summation.of(evaluated(term)) if inside.is_defined(term) else summation


def _tails(summation: Summation) -> list[Summation]:
    if summation.low is not -sp.oo:
        return [summation]
    if summation.high is not sp.oo:
        return [summation.reflected()]
    return [summation.between(0, sp.oo), summation.reflected().between(1, sp.oo)]


def _is_summable(series: Summation, context: Context, absolutely: bool) -> bool:
    if _as_a_whole(series, context, absolutely):
        return True
    parts = [kernel * weight for kernel, weight in pieces(series.term, series.index).items()]
    if parts != [series.term] and all(_as_a_whole(series.of(part), context, absolutely) for part in parts):
        return True
    return _by_expansion(series, context, absolutely)


def _is_multipliable(product: Summation, context: Context, absolutely: bool) -> bool:
    excesses = product.of(product.term - 1)
    return _is_summable(excesses, context, True) or _by_expansion(logarithms(product), context, absolutely)


def _by_expansion(series: Summation, context: Context, absolutely: bool) -> bool:
    end = _expanded_tail(series, context, absolutely)
    return end is not None and end.converges


def _expanded_tail(series: Summation, context: Context, absolutely: bool = False) -> End | None:
    """Where the growth is known, it has told all that an expansion would."""
    return None if growth(series.term, series.index, context) else tail(series, context, absolutely)


def _as_a_whole(series: Summation, context: Context, absolutely: bool) -> bool:
    term, k = series.term, series.index
    if term == 0 or _dies_out(series, context):
        return True
    rate = growth(term, k, context)
    if rate is not None:
        return rate.is_summable(context, absolutely)
    if not absolutely and _by_dirichlet(series, context):
        return True
    return any(_all_summable(bounds, k, context) for bounds in _comparisons(series, context))


def _dies_out(series: Summation, context: Context) -> bool:
    """Whether a binomial coefficient is 0 from some index on."""
    for factor in sp.Mul.make_args(series.term):
        if isinstance(factor, sp.binomial) and all(arg.is_integer for arg in factor.args):
            top, line = factor.args[0], linear(factor.args[1], series.index)
            if line and line[0].is_Integer and line[0] < 0:
                return True
            if line and line[0].is_positive and not top.has_free(series.index) and known(context, top, ">="):
                return True
    return False


def _comparisons(series: Summation, context: Context) -> Iterator[list[sp.Expr]]:
    """Lists of terms whose sizes together bound the term's, the cheapest first."""
    term, k, inside = series.term, series.index, series.inside(context)
    yield majorants(term, k, inside, sharp=False)
    yield majorants(term, k, inside, sharp=True)
    plain, rest = separated(term, lambda factor: growth(factor, k, context) is not None)
    for bound in dict.fromkeys([rest, *majorants(rest, k, inside, sharp=False)]):
        if (leading := _leading(bound, k, context)) is not None and (
            bound == rest or len(majorants(rest, k, inside, sharp=False)) == 1
        ):
            yield [plain * leading]


def _leading(term: sp.Expr, k: sp.Symbol, context: Context) -> sp.Expr | None:
    found = limits.leading_term(term, k, sp.oo, "-", context)
    return None if found is None else evaluated(found)


def _all_summable(bounds: list[sp.Expr], k: sp.Symbol, context: Context) -> bool:
    rates = (growth(bound, k, context) for bound in bounds)
    return all(rate is not None and rate.is_summable(context, absolutely=True) for rate in rates)


def _wave(series: Summation) -> tuple[sp.Expr, sp.Expr] | None:
    """θ and the amplitude, for a term that is amplitude·sin(kθ + φ) or the like with a cosine."""
    k = series.index
    wave, rest = separated(series.term, lambda f: isinstance(f, sp.sin | sp.cos) and f.has_free(k))
    line = linear(wave.args[0], k) if isinstance(wave, sp.sin | sp.cos) else None
    return line and (line[0], rest)


def _by_dirichlet(series: Summation, context: Context) -> bool:
    """The partial sums of the wave are bounded, and its amplitude falls to 0."""
    found = _wave(series)
    rate = found and growth(found[1], series.index, context)
    if (
        not found
        or not rate
        or rate.order != 0
        or rate.rate not in (1, -1)
        or not rate.tends_to_zero(context)
    ):
        return False
    return known(context, (sp.sin if rate.rate == 1 else sp.cos)(found[0] / 2), "!=")


def diverges(node: sp.Sum | sp.Product, context: Context) -> Disproof | None:
    """A proof that a series has no value at any point of the context, or an infinite product no finite one.

    A term that is undefined only confirms this, so the term need not be shown to be defined.
    """
    summation = as_written(node, context)
    if summation is None or not summation.is_infinite:
        return None
    summation = _reduced(summation.of(evaluated(summation.term)), context)
    for series in _tails(summation):
        is_sum = isinstance(node, sp.Sum)
        if why := (_why_divergent if is_sum else _why_unbounded)(series, context):
            reason = "the series diverges" if is_sum else "the product diverges"
            return Disproof(reason, argued(why[0], "{} diverges: " + why[1], node, *why[2:]))
        if is_sum and (end := _expanded_tail(series, context)) and not end.converges:
            proof = Proof("comparison", (end.remark, Remark("So {} diverges.", (node,))))
            return Disproof("the series diverges", proof)
    return None


Why = tuple[str, str, *tuple[sp.Expr, ...]]


def _why_unbounded(product: Summation, context: Context) -> Why | None:
    if not known(product.inside(context), product.term, ">=", 1):
        return None
    why = _why_divergent(product.of(factored(product.term - 1)), context)
    return why and (
        "comparison",
        "its factors are at least 1, and the excesses {} have no sum.",
        product.term - 1,
    )


def _why_divergent(series: Summation, context: Context) -> Why | None:
    k = series.index
    parts = [kernel * weight for kernel, weight in pieces(series.term, k).items()]
    if len(parts) > 1:
        parts = [part for part in parts if not _as_a_whole(series.of(part), context, absolutely=False)]
    if len(parts) == 1 and (why := _by_growth(series.of(parts[0]), context)):
        return why
    if (found := _wave(series)) and known(context, sp.sin(found[0]), "!="):
        why = _by_growth(series.of(found[1]), context)
        return why if why and why[0] != "comparison" else None
    plain, rest = separated(series.term, lambda factor: growth(factor, k, context) is not None)
    leading = _leading(rest, k, context) if rest != 1 else None
    return None if leading is None else _by_growth(series.of(plain * leading), context)


def _by_growth(series: Summation, context: Context) -> Why | None:
    """Each verdict holds too for any term that is asymptotic to this one."""
    rate = growth(series.term, series.index, context)
    if rate is None or not _persists(series, context):
        return None
    if known(context, rate.order, ">") or (rate.order == 0 and known(context, rate.rate**2, ">", 1)):
        return "ratio test", "in the end the terms {} grow.", series.term
    if rate.order != 0 or not known(context, rate.rate**2, "=", 1):
        return None
    if _at_least(rate, 0, context):
        return "term test", "the terms {} do not tend to 0.", series.term
    if known(context, rate.rate, "=", 1) and _at_least(rate, -1, context):
        size = series.index**rate.power * sp.log(series.index) ** rate.logs
        return "comparison", "in the end its terms have one sign, and the size of {}.", size
    return None


def _at_least(rate: Growth, power: int, context: Context) -> bool:
    if known(context, rate.power, ">", power):
        return True
    return known(context, rate.power, ">=", power) and known(context, rate.logs, ">=", power)


def _persists(series: Summation, context: Context) -> bool:
    """Whether no factor is 0 from some index on."""
    k = series.index

    def never_zero(factor: sp.Expr, late: Context) -> bool:
        if known(late, factor, "!="):
            return True
        ratio = step(factor, k, context)
        start = series.low + _LATE_STARTS[1]
        onwards = context.assuming(relation(k, ">=", start))
        if ratio is None or not context.is_nonzero(series.of(factor).at(start)):
            return False
        return all(known(onwards, polynomial, "!=") for polynomial in ratio[0])

    lates = [context.assuming(relation(k, ">=", series.low + lead)) for lead in _LATE_STARTS]
    return all(any(never_zero(f, late) for late in lates) for f in sp.Mul.make_args(series.term))
