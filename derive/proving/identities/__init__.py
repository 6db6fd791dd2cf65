"""Methods for equations that the normal form leaves open."""

from derive.proving.identities.derivatives import by_derivative
from derive.proving.identities.injections import by_angles, by_powers
from derive.proving.identities.operators import by_operators, of_operators

__all__ = ["by_angles", "by_derivative", "by_operators", "by_powers", "of_operators"]
