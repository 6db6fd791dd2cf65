"""Factoring that ends. It runs in compiled code, which no slice of time can interrupt."""

import sympy as sp

_HIGHEST_DEGREE = 500


def in_factors(expr: sp.Expr, deep: bool = False) -> sp.Expr:
    """The same value, factored unless that is too dear."""
    powers = (power for total in expr.atoms(sp.Add) for power in total.atoms(sp.Pow, sp.exp))
    return expr if any(_degree(power) > _HIGHEST_DEGREE for power in powers) else sp.factor(expr, deep=deep)


def _degree(power: sp.Pow | sp.exp) -> int:
    """To SymPy, exp(p/q) is the p-th power of exp(1/q)."""
    return max(abs(term.as_coeff_Mul(rational=True)[0].p) for term in sp.Add.make_args(power.exp))
