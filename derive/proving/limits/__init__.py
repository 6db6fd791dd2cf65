"""Limits and orders of growth, by asymptotic expansions whose remainders are tracked."""

from derive.proving.limits.constants import check_sympys_constants
from derive.proving.limits.orders import disprove_asymptotic, prove_asymptotic
from derive.proving.limits.values import closed_form, diverges, does_not_exist, leading_term

check_sympys_constants()

__all__ = [
    "closed_form",
    "disprove_asymptotic",
    "diverges",
    "does_not_exist",
    "leading_term",
    "prove_asymptotic",
]
