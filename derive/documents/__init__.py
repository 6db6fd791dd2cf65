"""Manuscripts to steps, and the cautious verdicts on them."""

from derive.documents.runs import check_documents
from derive.documents.sorting.sorter import INPUT
from derive.documents.sources.files import SUFFIXES

__all__ = ["INPUT", "SUFFIXES", "check_documents"]
