"""Normal forms, which keep an expression's value wherever the context holds and it is defined."""

from derive.proving.algebra.forms import Forms, Split
from derive.proving.algebra.fractions import Quotient
from derive.proving.algebra.normal import factors, normalised, simplify
from derive.proving.algebra.zero import splits_for, vanishes

__all__ = ["Forms", "Quotient", "Split", "factors", "normalised", "simplify", "splits_for", "vanishes"]
