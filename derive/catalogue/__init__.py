"""Finds formulas, claims and figures in installed catalogues and in users' files."""

from derive.catalogue.discovery import find_formula, installed, select
from derive.catalogue.entries import Entry, claims_of, entries_of
from derive.catalogue.files import load_module

__all__ = ["Entry", "claims_of", "entries_of", "find_formula", "installed", "load_module", "select"]
