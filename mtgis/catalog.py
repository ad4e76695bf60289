"""The one table of layers, which the API, the command line, the styles and the docs all read."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from mtgis import palette
from mtgis.errors import UsageError


@dataclass(frozen=True)
class Axis:
    """What a layer is sliced by: period or depth.

    Each feature holds the range of wanted values to which its own is the nearest, so that a
    style can show one slice for any value of the QGIS `variable`.
    """

    name: str
    unit: str

    @property
    def column(self) -> str:
        return f"{self.name}_{self.unit}"

    @property
    def range_columns(self) -> tuple[str, str]:
        return f"{self.name}_from_{self.unit}", f"{self.name}_to_{self.unit}"

    @property
    def variable(self) -> str:
        return f"mtgis_{self.name}"

    def label(self, value: float) -> str:
        """Return a value with its unit, to four digits or to a whole number."""
        return f"{value:{'.0f' if value >= 1000 else '.4g'}} {self.unit}"


PERIOD = Axis("period", "s")
DEPTH = Axis("depth", "m")


@dataclass(frozen=True)
class LayerType:
    """A layer: built by ``mtgis.layers.<name>.build`` and styled by ``styles/<name>.qml``.

    Its `colours` are classes or categories of the column `colour_by`. A `signed` layer has the
    column `negative`, whose features are drawn hollow.
    """

    name: str
    title: str
    geometry: str | None
    axis: Axis | None = None
    colour_by: str = ""
    colours: palette.Scale | Mapping[str, palette.Category] | None = None
    signed: bool = False
    default: bool = True


LAYERS = {
    layer.name: layer
    for layer in (
        LayerType("stations", "Stations", "Point"),
        LayerType("soundings", "Soundings", None),
        LayerType(
            "induction_arrows",
            "Induction arrows",
            "LineString",
            PERIOD,
            "part",
            palette.ARROW_PARTS,
        ),
        LayerType(
            "resistivity_ellipses",
            "Resistivity ellipses",
            "Polygon",
            PERIOD,
            "rho_mean",
            palette.RESISTIVITY,
            signed=True,
        ),
        LayerType(
            "conductivity_ellipses",
            "Conductivity ellipses",
            "Polygon",
            PERIOD,
            "sigma_mean",
            palette.CONDUCTIVITY,
        ),
        LayerType(
            "phase_tensors",
            "Phase tensors",
            "Polygon",
            PERIOD,
            "phi_min_deg",
            palette.PHASE,
            signed=True,
        ),
        LayerType(
            "stars", "Conductivity stars", "LineString", DEPTH, "sigma", palette.CONDUCTIVITY
        ),
        LayerType(
            "strikes", "Strikes", "MultiLineString", PERIOD, "method", palette.STRIKE_METHODS
        ),
    )
}

#: The layers of 3D models, which no survey gives. Each has a style of its name too.
MODEL_LAYERS = {
    layer.name: layer
    for layer in (
        LayerType("bodies", "Bodies", "MultiPolygon", None, "resistivity", palette.RESISTIVITY),
        LayerType("faults", "Faults", "MultiLineString", None, "resistivity", palette.RESISTIVITY),
        LayerType("model_grid", "Model grid", "LineString"),
    )
}
#: The layers of a self-potential survey, the lowest first.
SP_LAYERS = {
    layer.name: layer
    for layer in (
        LayerType("sp_contours", "Self-potential contours", "LineString"),
        LayerType(
            "sp_wiggles", "Self-potential wiggles", "Polygon", None, "sign", palette.WIGGLE_SIGNS
        ),
        LayerType("sp_key", "Scale of the wiggles", "LineString"),
        LayerType("sp_profiles", "Self-potential profiles", "LineString"),
        LayerType("sp_points", "Self-potential", "Point", None, "potential_mv", palette.POTENTIAL),
        LayerType("sp_strike", "Self-potential strike", "LineString"),
        LayerType("sp_minima", "Self-potential minima", "Point"),
        LayerType("sp_loops", "Self-potential loops", None),
    )
}
ALL_LAYERS = LAYERS | MODEL_LAYERS | SP_LAYERS
#: The formats of 3D grids. The first four can be read too.
GRID_FORMATS = ("modem", "mackie", "mackie-codes", "winglink", "ubc", "vtk", "geotiff")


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
