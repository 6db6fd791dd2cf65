"""mpmath implementations, each written from its model's definition and right to the current precision."""

import importlib
from types import ModuleType

import numeric

__all__ = [group for group in numeric.__all__ if group != "reference"]


def __getattr__(name: str) -> ModuleType:
    if name in __all__:
        return importlib.import_module(f"numeric.reference.{name}")
    raise AttributeError(f"module 'numeric.reference' has no attribute {name!r}")
