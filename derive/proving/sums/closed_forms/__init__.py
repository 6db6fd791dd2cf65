"""Ways to find the value of a sum or product, one a file. `solver` tries them in turn."""

from derive.proving.sums.closed_forms.solver import closed_form

__all__ = ["closed_form"]
