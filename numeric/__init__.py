"""Float64 implementations of the catalogue's formulas: `group.name` is `numeric.group.name`."""

import importlib
from types import ModuleType

__all__ = [
    "compound",
    "devylder",
    "discrete",
    "mnar",
    "monitoring",
    "poisson",
    "rasch",
    "reference",
    "reserves",
    "ruin",
    "scan",
    "spacings",
    "stoploss",
    "survey",
]


def __getattr__(name: str) -> ModuleType:
    if name in __all__:
        return importlib.import_module(f"numeric.{name}")
    raise AttributeError(f"module 'numeric' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
