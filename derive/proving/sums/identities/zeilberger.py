"""Creative telescoping: both sides satisfy one recurrence, and start alike.

The certificate is found by linear algebra and then checked. It is a polynomial, and is used only on the
part of the range where no denominator vanishes. The terms outside that part are written out.
"""

from collections import Counter
from dataclasses import dataclass

import sympy as sp
from sympy.polys.matrices import DomainMatrix

from derive.proving.context import Context
from derive.proving.evidence import Proof
from derive.proving.factoring import in_factors
from derive.proving.sums.cases import known
from derive.proving.sums.closed_forms.telescoping import degree_gained, image, telescoped
from derive.proving.sums.identities.induction import Ladder, counters, ladders
from derive.proving.sums.identities.termwise import Vanishes, linear_sums
from derive.proving.sums.rational_functions import (
    Atoms,
    cancelled,
    coefficients,
    expanded,
    factored,
    fraction,
    is_rational_in,
)
from derive.proving.sums.summation import Summation, argued, put
from derive.proving.sums.terms import Hypergeometric, in_gosper_form, separated, step
from derive.proving.trees import in_order, variables_of

_HIGHEST_ORDER = 3
_HIGHEST_DEGREE = 12
_MARGINS = ((0, 0), (0, 1), (1, 0), (1, 1), (0, 2), (2, 2))


@dataclass(frozen=True)
class _Shifts:
    """For each i, the sum at n + i is `edges[i]` plus the sum of `weights[i]` times the form's kernel."""

    form: Hypergeometric
    weights: list[sp.Expr]
    edges: list[sp.Expr]


def by_recurrence(difference: sp.Expr, context: Context, vanishes: Vanishes) -> Proof | None:
    summations, rest = linear_sums(difference, context) or ([], difference)
    whole = [n for n in variables_of(difference) if n.is_integer]
    for order in range(1, _HIGHEST_ORDER + 1):
        for n in dict.fromkeys([*counters(difference), *whole]):
            moving = [each for each in summations if step(each.term, n, context) not in (None, ([], []))]
            others = rest + sp.Add(*(each.node() for each in summations if each not in moving))
            for ladder in ladders(n, order, context) if moving else ():
                shifts = [found for each in moving if (found := _shifts(each, ladder))]
                if len(shifts) < len(moving):
                    continue
                recurrence = _recurrence(shifts)
                if recurrence is None:
                    break
                if proof := _climbed(difference, others, shifts, recurrence, ladder, vanishes):
                    return proof
    return None


def _shifts(summation: Summation, ladder: Ladder) -> _Shifts | None:
    n, context = ladder.n, ladder.steps
    moved = [summation.where({n: n + i}) for i in range(ladder.order + 1)]
    low_step = expanded(moved[1].low - summation.low)
    high_step = sp.S.Zero if summation.is_infinite else expanded(moved[1].high - summation.high)
    if not (low_step.is_Integer and high_step.is_Integer) or summation.low is -sp.oo:
        return None
    low, high = moved[-1 if low_step > 0 else 0].low, moved[0 if high_step > 0 else -1].high
    for front, back in _MARGINS:
        core = summation.between(low + front, high - back)
        if not core.is_infinite and not known(context, core.count, ">"):
            continue
        if found := _on_core(core, ladder):
            return _Shifts(*found, [_outside(each, core) for each in moved])
    return None


def _outside(summation: Summation, core: Summation) -> sp.Expr:
    before = range(expanded(core.low - summation.low))
    after = range(0 if core.is_infinite else expanded(summation.high - core.high))
    return sp.Add(
        *(summation.at(summation.low + i) for i in before), *(summation.at(core.high + 1 + i) for i in after)
    )


def _on_core(core: Summation, ladder: Ladder) -> tuple[Hypergeometric, list[sp.Expr]] | None:
    """The terms at n, n + 1, … as polynomials times one kernel, if that takes no division by 0."""
    n, k, inside = ladder.n, core.index, core.inside(ladder.steps)
    rational, kernel = separated(core.term, lambda f: is_rational_in(f, k) and is_rational_in(f, n))
    if (ratio := step(kernel, n, inside)) is None:
        return None
    above, below = (Counter(map(expanded, side)) for side in ratio)
    common = above & below
    quotients, running = [rational], sp.S.One
    for i in range(ladder.order):
        if not all(known(inside, put(factor, {n: n + i}), "!=") for factor in in_order(below)):
            return None
        top, bottom = (sp.Mul(*(side - common).elements()) for side in (above, below))
        running *= put(top / bottom, {n: n + i})
        quotients.append(put(rational, {n: n + i + 1}) * running)
    if not all(is_rational_in(quotient, k) for quotient in quotients):
        return None
    denominator = _common_multiple([fraction(quotient, k)[1] for quotient in quotients])
    form = in_gosper_form(core.of(kernel / denominator), sp.S.One, ladder.steps)
    if form is None:
        return None
    return (form, [factored(quotient * denominator * form.weight) for quotient in quotients])


def _common_multiple(products: list[sp.Expr]) -> sp.Expr:
    powers: dict[sp.Expr, sp.Expr] = {}
    for factor in (factor for product in products for factor in sp.Mul.make_args(product)):
        base, exponent = factor.as_base_exp()
        powers[base] = max(exponent, powers.get(base, exponent))
    return sp.Mul(*(base**exponent for base, exponent in powers.items()))


def _recurrence(shifts: list[_Shifts]) -> tuple[list[sp.Expr], list[sp.Expr]] | None:
    """Coefficients cᵢ, and for each sum a certificate whose image is Σ cᵢ·weightᵢ."""
    k, order = shifts[0].form.kernel.index, len(shifts[0].weights) - 1
    tops = [max(len(coefficients(w, k)) for w in each.weights) - degree_gained(each.form) for each in shifts]
    if max(tops) > _HIGHEST_DEGREE:
        return None
    powers = [(position, degree) for position, top in enumerate(tops) for degree in range(max(top, 0) + 1)]
    rows = []
    for position, each in enumerate(shifts):
        images = [-image(each.form, k**degree) if at == position else sp.S.Zero for at, degree in powers]
        columns = [coefficients(column, k) for column in images + each.weights]
        rows += [[c[i] if i < len(c) else sp.S.Zero for c in columns] for i in range(max(map(len, columns)))]
    solution = next((vector for vector in _null_space(rows) if vector[-1] != 0), None)
    if solution is None:
        return None
    certificates = [
        sp.Add(*(c * k**degree for c, (at, degree) in zip(solution, powers, strict=False) if at == position))
        for position in range(len(shifts))
    ]
    return solution[-order - 1 :], certificates


def _null_space(rows: list[list[sp.Expr]]) -> list[list[sp.Expr]]:
    """Vectors of polynomials with no common factor, so that they have no poles."""
    atoms = Atoms()
    matrix = DomainMatrix.from_Matrix(sp.Matrix([[atoms.hide(entry) for entry in row] for row in rows]))
    _, matrix = matrix.to_field().clear_denoms_rowwise(convert=True)
    basis = matrix.nullspace()
    vectors = [basis[i, :].primitive()[1].to_Matrix() for i in range(basis.shape[0])]
    return [[atoms.show(in_factors(entry)) for entry in vector] for vector in vectors]


def _climbed(
    difference: sp.Expr,
    others: sp.Expr,
    shifts: list[_Shifts],
    recurrence: tuple[list[sp.Expr], list[sp.Expr]],
    ladder: Ladder,
    vanishes: Vanishes,
) -> Proof | None:
    (factors, certificates), n, context = recurrence, ladder.n, ladder.steps
    if not all(map(context.is_defined, factors)) or not known(context, factors[-1], "!="):
        return None
    residue, proofs = sp.Add(*(c * put(others, {n: n + i}) for i, c in enumerate(factors))), []
    for each, certificate in zip(shifts, certificates, strict=True):
        weight = sp.Add(*(c * w for c, w in zip(factors, each.weights, strict=True)))
        found = telescoped(each.form, certificate, context)
        if found is None or cancelled(weight - image(each.form, certificate)) != 0:
            return None
        residue += found.expr + sp.Add(*(c * edge for c, edge in zip(factors, each.edges, strict=True)))
        proofs.append(Proof("", found.proof.remarks))
    boundary = vanishes(residue, context)
    bases = boundary and ladder.bases_vanish(difference, vanishes)
    if not bases:
        return None
    gap = sp.Function("D", real=True)
    equation = sp.Add(*(c * gap(n + i) for i, c in enumerate(factors)))
    text = "The difference {} of the sides has {} = 0 from {} on, where the leading coefficient {} is not 0."
    start = ladder.start + ladder.bases - ladder.order
    ends = argued("", "The boundary terms and the rest add up to {}, which is 0.", residue)
    return argued(
        "creative telescoping", text, gap(n), equation, start, factors[-1], after=[*proofs, ends, bases]
    )
