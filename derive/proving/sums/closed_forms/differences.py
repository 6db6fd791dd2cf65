"""The n-th difference of a polynomial is 0 if its degree is below n, and n! times its lead if it is n."""

import sympy as sp

from derive.proving.context import Context
from derive.proving.evidence import Rewrite
from derive.proving.sums.cases import at_most, is_natural, known
from derive.proving.sums.rational_functions import coefficients, expanded, is_polynomial_in, linear
from derive.proving.sums.summation import Summation, argued, put


def by_differences(summation: Summation, context: Context) -> Rewrite | None:
    """Σ (−1)^k C(n, k) P(k), where the degree of P may be a variable."""
    k, factors = summation.index, list(sp.Mul.make_args(summation.term))
    sign = next((f for f in factors if f.is_Pow and f.base == -1 and abs(sp.diff(f.exp, k)) == 1), None)
    chosen = next((f for f in factors if isinstance(f, sp.binomial) and f.args[1] == k), None)
    if sign is None or chosen is None or summation.low not in (0, 1):
        return None
    n, others = chosen.args[0], [factor for factor in factors if factor not in (sign, chosen)]
    leads = [_lead(factor, k, context) for factor in others]
    reaches = not summation.is_infinite and known(context, summation.high - n, "=")
    if n.has_free(k) or not reaches or None in leads:
        return None
    degree = sp.Add(*(lead[0] for lead in leads if lead))
    top = sp.Mul(*(lead[1] for lead in leads if lead))
    if at_most(degree + 1, n, context):
        value = sp.S.Zero
    elif at_most(degree, n, context):
        value = put(sign, {k: n}) * sp.factorial(n) * top
    elif expanded(degree - n) == 1 and len(others) == 1 and others[0].is_Pow and linear(others[0].base, k):
        value = put(sign, {k: n}) * sp.factorial(n + 1) * _middle(others[0], k, n)
    else:
        return None
    value -= summation.at(0) if summation.low == 1 else 0
    text = "{} is a difference of order {} of a polynomial of degree at most {}, so it is {}."
    return Rewrite(value, argued("finite differences", text, summation.node(), n, degree, value))


def _lead(factor: sp.Expr, k: sp.Symbol, context: Context) -> tuple[sp.Expr, sp.Expr] | None:
    """A bound on the degree of a polynomial, and its coefficient of that degree."""
    if is_polynomial_in(factor, k):
        *lower, top = coefficients(factor, k) or [sp.S.Zero]
        return sp.Integer(len(lower)), top
    if not factor.is_Pow and not isinstance(factor, sp.binomial):
        return None
    line, degree = linear(factor.args[0], k), factor.args[1]
    if line is None or degree.has_free(k) or not is_natural(degree, context):
        return None
    return degree, line[0] ** degree / (1 if factor.is_Pow else sp.factorial(degree))


def _middle(power: sp.Pow, k: sp.Symbol, n: sp.Expr) -> sp.Expr:
    """The n-th difference of (ak + b)^(n + 1), over (n + 1)!."""
    return sp.diff(power.base, k) ** n * put(power.base, {k: n / 2})
