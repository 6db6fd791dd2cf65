"""Products: gamma functions for linear factors, sums for exponents, and Euler's products for sin and cos."""

import sympy as sp

from derive.proving.context import Context
from derive.proving.evidence import Proof, Rewrite
from derive.proving.sums.cases import is_natural, is_whole, is_zero, known
from derive.proving.sums.closed_forms.collapsing import ends
from derive.proving.sums.closed_forms.known_series import signed_root
from derive.proving.sums.rational_functions import (
    coefficients,
    expanded,
    factored,
    fraction,
    is_rational_in,
    linear,
)
from derive.proving.sums.summation import Summation, Total, argued, put
from derive.proving.sums.terms import Factored, separated
from derive.proving.trees import written

_LONGEST_HEAD = 50


def exponent_adds(base: sp.Expr, exponent: sp.Expr, inside: Context) -> bool:
    """Whether a product of powers of one base is the power of the exponents' sum."""
    if known(inside, base, ">"):
        return True
    if is_whole(exponent, inside) and known(inside, base, "!="):
        return True
    return is_natural(exponent, inside) or (known(inside, base, ">=") and known(inside, exponent, ">="))


def by_factors(product: Summation, context: Context, total: Total) -> Rewrite | None:
    """A product over a range that is not empty. An infinite one is 0 only if a factor is."""
    k, inside = product.index, product.inside(context)
    term = product.term if product.is_infinite else factored(_doubled(product.term, k, inside))
    rational, others = separated(term, lambda factor: product.is_infinite and is_rational_in(factor, k))
    value = _of_rational(product.of(rational), context) if rational != 1 else sp.S.One
    proofs: list[Proof] = []
    left_over = []
    for factor in sp.Mul.make_args(others) if value is not None and others != 1 else ():
        base, exponent = factor.as_base_exp()
        if not factor.has_free(k):
            value *= factor**product.count
        elif not base.has_free(k):
            allowed = (
                known(context, base, ">") if product.is_infinite else exponent_adds(base, exponent, inside)
            )
            if not allowed or (found := total(product.of(exponent), context)) is None:
                return None
            value, proofs = value * base**found.expr, [*proofs, found.proof]
        elif (
            product.is_infinite
            or exponent.has_free(k)
            or not (exponent.is_Integer or known(inside, base, ">"))
        ):
            return None
        else:
            left_over.append((exponent, base))
    if value is None or (rest := _of_bases(left_over, product, context)) is None:
        return None
    text = "Factor by factor, {} is {}."
    return Rewrite(
        value * rest, argued("product", text, product.node(sp.Product), value * rest, after=proofs)
    )


def _doubled(term: sp.Expr, k: sp.Symbol, inside: Context) -> sp.Expr:
    """Where y doubles with each step, cos y = sin 2y/(2 sin y) and 1 + y = (1 − y²)/(1 − y) telescope."""
    if isinstance(term, sp.cos | sp.cosh):
        sine = sp.sin if isinstance(term, sp.cos) else sp.sinh
        single, scale = sine(term.args[0]), 2
    elif term.is_Add and (term - 1).is_Pow and (term - 1).exp.has_free(k):
        single, scale = 2 - term, 1
    else:
        return term
    for double in (put(single, {k: k + 1}), put(single, {k: k - 1})):
        quotient = double / (scale * single)
        if inside.is_defined(quotient) and known(inside, quotient, "=", term):
            return quotient
    return term


def viete(product: Summation, context: Context) -> Rewrite | None:
    """Π cos y, where y is halved at each step. This holds even if a factor is 0."""
    term, k = product.term, product.index
    if not product.is_infinite or not isinstance(term, sp.cos | sp.cosh):
        return None
    angles = product.of(term.args[0])
    if not known(product.inside(context), 2 * angles.at(k + 1), "=", angles.term):
        return None
    double, sine = 2 * angles.at(product.low), sp.sin if isinstance(term, sp.cos) else sp.sinh
    value = sp.S.One if is_zero(double, context) else written(sine, double) / double
    text = "By Viète's product, {} is {}."
    return Rewrite(value, argued("Viète's product", text, product.node(sp.Product), value))


def _of_bases(powers: list[tuple[sp.Expr, sp.Expr]], product: Summation, context: Context) -> sp.Expr | None:
    k = product.index
    if all(known(product.inside(context), base, "!=") for _, base in powers):
        left = ends(powers, product)
        if left is not None and all(context.is_nonzero(base) for _, base in left):
            return sp.Mul(*(base**exponent for exponent, base in left))
    value = sp.S.One
    for exponent, base in powers:
        line = linear(base, k)
        if line is None or is_zero(line[0], context):
            return None
        value *= _of_line(line[0], factored(line[1] / line[0]), product, context) ** exponent
    return value


def _of_line(slope: sp.Expr, offset: sp.Expr, product: Summation, context: Context) -> sp.Expr:
    first, last, count = expanded(product.low + offset), expanded(product.high + offset), product.count
    if known(context, first, ">"):
        return slope**count * _factorial(last, context) / _factorial(first - 1, context)
    if known(context, last, "<"):
        return (-slope) ** count * _factorial(-first, context) / _factorial(-last - 1, context)
    if slope.could_extract_minus_sign():
        return (-slope) ** count * written(sp.FallingFactorial, -first, count)
    return slope**count * written(sp.RisingFactorial, first, count)


def _factorial(x: sp.Expr, context: Context) -> sp.Expr:
    return written(sp.factorial, x) if is_whole(x, context) and x not in (0, 1) else sp.gamma(x + 1)


def _of_rational(product: Summation, context: Context) -> sp.Expr | None:
    """An infinite product of a rational function that is 1 + O(1/k²), by Weierstrass's product for Γ."""
    k = product.index
    sides = [Factored.of([side], k, context) for side in fraction(product.term, k)]
    above, below = sides
    if above is None or below is None or not known(context, above.constant, "=", below.constant):
        return None
    top, bottom = (coefficients(sp.Mul(*side.factors), k) for side in (above, below))
    if len(top) != len(bottom) or len(top) < 2 or not known(context, top[-2], "=", bottom[-2]):
        return None
    values = [
        _regularised([put(f, {k: k + product.low}) for f in s.factors], k, context) for s in (above, below)
    ]
    return None if values[0] is None or values[1] is None else values[0] / values[1]


def _regularised(factors: list[sp.Expr], k: sp.Symbol, context: Context) -> sp.Expr | None:
    """The product of 1/Γ(c) over the factors' linear parts k + c. A pair c = m ± a gives a sine or cosine."""
    pending, value = [coefficients(factor, k) for factor in factors], sp.S.One
    while pending:
        constant, *higher = pending.pop(0)
        if len(higher) == 1 and not constant.is_Rational:
            mirror = next((f for f in pending if len(f) == 2 and expanded(f[0] + constant).is_Integer), None)
            if mirror:
                pending.remove(mirror)
                constant, higher = constant * mirror[0], [expanded(constant + mirror[0]), sp.S.One]
        if len(higher) == 1 and known(context, constant, ">"):
            value /= sp.gamma(constant)
        elif len(higher) == 2 and (pair := _of_pair(higher[0] / 2, constant, context)) is not None:
            value *= pair
        else:
            return None
    return value


def _of_pair(centre: sp.Expr, product: sp.Expr, context: Context) -> sp.Expr | None:
    """1/(Γ(m + a)Γ(m − a)) for m = centre, given m² − a²."""
    if not (2 * centre).is_Integer or not 0 < centre < _LONGEST_HEAD:
        return None
    square = factored(centre**2 - product)
    if is_zero(square, context):
        return 1 / sp.gamma(centre) ** 2
    sign, a = signed_root(square, context)
    sine, cosine = (sp.sin, sp.cos) if sign > 0 else (sp.sinh, sp.cosh)
    first, value = (1, sine(sp.pi * a) / a) if centre.is_Integer else (sp.S.Half, cosine(sp.pi * a))
    head = sp.Mul(*((first + i) ** 2 - square for i in range(centre - first)))
    return None if is_zero(head, context) else value / (sp.pi * head)


def of_logarithms(summation: Summation, context: Context, total: Total) -> Rewrite | None:
    """A sum of logarithms is the logarithm of a product, whose factors are all positive."""
    k = summation.index
    weight, logarithm = separated(summation.term, lambda factor: not factor.has_free(k))
    if not isinstance(logarithm, sp.log):
        return None
    product = summation.of(logarithm.args[0])
    if (found := by_factors(product, context, total)) is None:
        return None
    text = "{} is the logarithm of {}."
    proof = argued("", text, summation.of(logarithm).node(), product.node(sp.Product), after=[found.proof])
    return Rewrite(weight * sp.log(found.expr), proof)
