"""Proof methods. Each is sound, gives evidence, and answers None for "don't know"."""

from derive.proving.context import Context
from derive.proving.disproof import disprove
from derive.proving.evidence import Disproof, Proof, Remark, Rewrite
from derive.proving.prover import prove
from derive.proving.reduction import reduce

__all__ = ["Context", "Disproof", "Proof", "Remark", "Rewrite", "disprove", "prove", "reduce"]
