"""Methods for inequalities that sign analysis leaves open."""

from derive.proving.inequalities.bounds import by_bounds
from derive.proving.inequalities.concavity import by_concavity
from derive.proving.inequalities.descent import by_descent
from derive.proving.inequalities.factors import by_factors
from derive.proving.inequalities.logarithms import by_logarithms
from derive.proving.inequalities.monotonicity import by_monotonicity
from derive.proving.inequalities.subdivision import by_subdivision
from derive.proving.inequalities.termwise import by_pairs, by_terms

__all__ = [
    "by_bounds",
    "by_concavity",
    "by_descent",
    "by_factors",
    "by_logarithms",
    "by_monotonicity",
    "by_pairs",
    "by_subdivision",
    "by_terms",
]
