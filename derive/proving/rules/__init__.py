"""Steps that name their rule. The rule has to apply, and its side conditions are checked."""

from derive.proving.rules.steps import check_rule

__all__ = ["check_rule"]
