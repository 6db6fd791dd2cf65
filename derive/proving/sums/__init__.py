"""Finite sums, series and products: closed forms, convergence, and identities between them."""

from derive.proving.sums.closed_forms import closed_form
from derive.proving.sums.convergence import converges, diverges
from derive.proving.sums.identities import prove_identity
from derive.proving.sums.interchange import turned

__all__ = ["closed_form", "converges", "diverges", "prove_identity", "turned"]
