"""Results as one self-contained HTML page, or as a fragment for a notebook."""

from derive.report.pages import audit_fragment, audit_page, run_fragment, run_page

__all__ = ["audit_fragment", "audit_page", "run_fragment", "run_page"]
