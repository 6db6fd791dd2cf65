"""Limits, as uncertified estimates only: proving one is the business of `derive.proving`."""

from flint import arb, ctx

from derive.evaluation.expansions.monomials import Scale
from derive.evaluation.methods import tails
from derive.evaluation.methods.series_estimates import extrapolate
from derive.evaluation.numbers import Number
from derive.evaluation.scope import Exhausted, Function, Run
from derive.evaluation.value import Divergent, Imprecise, Undefined, Unevaluable

_LEAST_BITS = 24


def estimate_limit(function: Function, whole: bool, costly: bool, run: Run) -> Number:
    """The limit as t → ∞."""
    run.estimated(corroborated=False)
    try:
        if (value := _from_germ(function, whole, run)) is not None:
            return value
        value = None if costly else _from_afar(function)
        return _extrapolated(function, run) if value is None else value
    except (Undefined, Divergent) as error:
        raise Unevaluable(f"the limit cannot be approached: {error}") from None


def _from_germ(function: Function, whole: bool, run: Run) -> Number | None:
    scale = Scale(whole)
    for bits, order in ((32, 6), (512, 16), (8192, 24)):
        try:
            with run.rigorously():
                constant, rest = tails.expand(function, scale, 1 << bits, order).centred()
        except Imprecise:
            continue
        except Unevaluable:
            return None
        if rest.is_small:
            return constant
        if any(
            c != 0 and m.trend in (0, 1) and all((error / m).trend == -1 for error in rest.errors)
            for m, c in rest.terms.items()
        ):
            raise Unevaluable("the limit seems to be infinite, or not to exist")
    return None


def _from_afar(function: Function) -> arb | None:
    """The value very far out, at points of several residues, if it has settled there."""
    bits = 2 * ctx.prec
    try:
        with ctx.workprec(24 * bits):
            values = [arb(function(3 ** (bits * size // 2) + size)) for size in (2, 3, 4, 5)]
            gaps = [(value - values[-1]).abs_upper() for value in values[:-1]]
    except Exhausted:
        raise
    except Unevaluable:
        return None
    if not gaps[0].max(gaps[1]).max(gaps[2]) < values[-1].abs_upper().max(arb(1)) * arb(2) ** -_LEAST_BITS:
        raise Unevaluable("the values do not settle on a limit")
    return values[-1] + arb(0, 2 * gaps[1].max(gaps[2]))


def _extrapolated(function: Function, run: Run) -> arb:
    """Richardson's extrapolation in 1/√t."""
    roots = range(7, 31)
    with ctx.extraprec(ctx.prec + 128):
        values = [arb(function(root * root)) for root in roots]
        nodes = [arb(1) / root for root in roots]
        fine, coarse = extrapolate(nodes, values), extrapolate(nodes[3:], values[3:])
        gap = 8 * (fine - coarse).abs_upper()
    if not gap <= max(value.abs_upper() for value in values[-4:]) * arb(2) ** -_LEAST_BITS:
        raise Unevaluable("the values do not settle on a limit")
    run.limited = True
    return fine + arb(0, gap)
