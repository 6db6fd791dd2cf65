"""Definite integrals: closed forms, convergence, divergence and identities."""

from derive.proving.integrals.convergence import converges, diverges
from derive.proving.integrals.identities import prove_identity
from derive.proving.integrals.peaks import peaks
from derive.proving.integrals.values import closed_form

__all__ = ["closed_form", "converges", "diverges", "peaks", "prove_identity"]
