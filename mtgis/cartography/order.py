"""The order of the layers in a QGIS project, and which of them show at first."""

from __future__ import annotations

from collections.abc import Iterable

from .catalog import ALL_LAYERS, COMPARISON_LAYERS, LAYERS, MODELLED, RASTERS, SP_LAYERS

ARROWS = ("induction_arrows", MODELLED + "induction_arrows")
#: The layers that belong on top of another.
BENEATH = {"ellipse_errors": "resistivity_ellipses", "bahr_fans": "band_ellipses"}
#: A map shows the first of these that has features, as symbols of several kinds hide each other.
PREFERRED = ("resistivity_ellipses", "phase_tensors", "conductivity_ellipses")
#: From the top down. The self-potential layers are listed from the bottom up.
_MAPS = (*reversed(SP_LAYERS), "stations", "section_line", *ARROWS, *BENEATH,
         *COMPARISON_LAYERS, *LAYERS, "faults", "bodies", "model_grid")  # fmt: skip
ORDER = list(dict.fromkeys([*(n for n in _MAPS if ALL_LAYERS[n].geometry), *RASTERS, *ALL_LAYERS]))


def first_symbols(filled: Iterable[str]) -> str:
    """Return the kind of symbol to show at first, of those layers that have features."""
    filled = list(filled)
    others = (name for name in filled if name in LAYERS and LAYERS[name].is_glyph)
    return next(
        (name for name in (*PREFERRED, *others) if name in filled and name not in ARROWS), ""
    )


def is_ticked(kind: str, symbols: str) -> bool:
    """Return whether a new layer shows, where `symbols` is the result of `first_symbols`."""
    if kind in ALL_LAYERS and ALL_LAYERS[kind].is_glyph:
        return kind.removeprefix(MODELLED) in (symbols, ARROWS[0])
    return kind not in ("sp_wiggles", "sp_key", "model_conductance", "model_grid")
