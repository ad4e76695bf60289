"""The names of layers, panels and formats, and users' choices among them."""

from collections.abc import Iterable

from mtgis.cartography.catalog import LAYERS, LayerType
from mtgis.errors import UsageError

#: The formats of 3D grids. The first four can be read too.
GRID_FORMATS = ("modem", "mackie", "mackie-codes", "winglink", "ubc", "vtk", "geotiff")
# fmt: off
USUAL_PLOT_PANELS = ("resistivity", "phase", "tipper", "strike", "skew", "rose", "rho_star",
                     "bostick", "models", "stars")
PLOT_PANELS = (*USUAL_PLOT_PANELS, "diagonal", "diagonal_phase", "invariant", "invariant_phase",
               "twist_shear", "hauck", "coherence")
USUAL_SECTION_PANELS = ("rho_xy", "phase_xy", "rho_yx", "phase_yx", "phase_tensors", "model")
SECTION_PANELS = ("rho_xy", "phase_xy", "rho_yx", "phase_yx", "rho_det", "phase_det", "swift_skew",
                  "bahr_skew", "latorraca_skew", "phase_tensors", "ellipses", "model")
# fmt: on


def chosen_names(names: str | Iterable[str], known: Iterable[str], noun: str) -> list[str]:
    """Return those of the known names that ``"a,b"`` or ``"all"`` asks for, in their own order."""
    known, given = list(known), names.split(",") if isinstance(names, str) else names
    wanted = {name.strip().lower() for name in given} - {""}
    if unknown := sorted(wanted - {"all", *known}) or [""] * (not wanted):
        raise UsageError(f"there is no {noun} {unknown[0]!r}; choose from all, {', '.join(known)}")
    return [name for name in known if wanted & {name, "all"}]


def layer_types(names: str | Iterable[str] | None = None) -> list[LayerType]:
    """Return the named layers in the table's order: ``"all"``, ``"a,b"``, or the default set."""
    given = ["default"] if names is None else names.split(",") if isinstance(names, str) else names
    wanted = {name.strip().lower() for name in given} - {""}
    if unknown := sorted(wanted - {"all", "default", *LAYERS}):
        raise UsageError(f"there is no layer {unknown[0]!r}; choose from all, {', '.join(LAYERS)}")
    return [
        layer
        for layer in LAYERS.values()
        if wanted & {layer.name, "all"} or (layer.default and "default" in wanted)
    ]
