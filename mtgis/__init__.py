"""Magnetotelluric surveys as styled, georeferenced map layers.

The whole public API is here. ``__init__.pyi`` lists it, and each name is imported when it is first
used.
"""

import ast
from importlib import import_module
from pathlib import Path

_HOMES = {
    alias.name: node.module
    for node in ast.parse(Path(__file__).with_name("__init__.pyi").read_bytes()).body
    for alias in node.names
}
__all__ = sorted(_HOMES.keys() - {"__version__"})


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module 'mtgis' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return sorted(_HOMES)
