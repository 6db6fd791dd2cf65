"""Ways to prove an identity between sums without their values. `search` tries them in turn."""

from derive.proving.sums.identities.search import by_structure, difference_of, prove_identity

__all__ = ["by_structure", "difference_of", "prove_identity"]
