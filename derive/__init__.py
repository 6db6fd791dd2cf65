"""Tells you whether a formula is right, and on what evidence."""

import importlib
from typing import TYPE_CHECKING, Any

from derive.api import assert_accurate, audit, check, evaluate, formula, latex, verify
from derive.errors import InputError, UncertifiedWarning

if TYPE_CHECKING:
    from derive.model.claims import (
        Agreement,
        Derivation,
        Expansion,
        Family,
        Identity,
        Inequality,
        Measurement,
        Observation,
        PrintedValue,
        Simulation,
        Step,
    )
    from derive.model.definitions import define
    from derive.model.figures import Curve, Figure, Panel
    from derive.model.formula import Formula
    from derive.model.functions import NormalCDF, NormalPDF, PositivePart, Root, limit
    from derive.model.rules import KnownSeries, Substitution, Swap
    from derive.model.sources import Paper
    from derive.model.variables import integer, positive, real, vector

__all__ = [
    "Agreement",
    "Curve",
    "Derivation",
    "Expansion",
    "Family",
    "Figure",
    "Formula",
    "Identity",
    "Inequality",
    "InputError",
    "KnownSeries",
    "Measurement",
    "NormalCDF",
    "NormalPDF",
    "Observation",
    "Panel",
    "Paper",
    "PositivePart",
    "PrintedValue",
    "Root",
    "Simulation",
    "Step",
    "Substitution",
    "Swap",
    "UncertifiedWarning",
    "assert_accurate",
    "audit",
    "check",
    "define",
    "evaluate",
    "formula",
    "integer",
    "latex",
    "limit",
    "positive",
    "real",
    "vector",
    "verify",
]

# Names load on first use, so that `derive --help` and the pytest plugin import no SymPy.
_HOMES = {
    "model.claims": "Agreement Derivation Expansion Family Identity Inequality Measurement Observation "
    "PrintedValue Simulation Step",
    "model.definitions": "define",
    "model.figures": "Curve Figure Panel",
    "model.formula": "Formula",
    "model.functions": "NormalCDF NormalPDF PositivePart Root limit",
    "model.rules": "KnownSeries Substitution Swap",
    "model.sources": "Paper",
    "model.variables": "integer positive real vector",
}


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names.split():
            return getattr(importlib.import_module(f"derive.{module}"), name)
    raise AttributeError(f"module 'derive' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
