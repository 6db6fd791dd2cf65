"""Values of a formula at parameters that a user gives."""

from derive.computing.digits import MAX_DIGITS, Computed, check_digits, compute
from derive.computing.parameters import bind, check_names, complaint

__all__ = ["MAX_DIGITS", "Computed", "bind", "check_digits", "check_names", "complaint", "compute"]
