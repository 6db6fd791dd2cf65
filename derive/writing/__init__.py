"""Expressions, statements and catalogues as LaTeX that a person would write, and conditions as plain text."""

from derive.writing.document import export, lone_formula
from derive.writing.mathematics import formula_latex, to_latex
from derive.writing.plain import to_text

__all__ = ["export", "formula_latex", "lone_formula", "to_latex", "to_text"]
