"""The one table of layers, which the API, the command line, the styles and the docs all read."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial

from . import palette
from .numbers import distance_label, spoken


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

    def spoken(self, value: float) -> str:
        """Return a value as a map's title has it: ``4.6 km``, ``100 s``."""
        return distance_label(value) if self.unit == "m" else f"{spoken(value)} {self.unit}"


PERIOD = Axis("period", "s")
DEPTH = Axis("depth", "m")


@dataclass(frozen=True)
class LayerType:
    """A layer: built by ``mtgis.layers.<name>.build`` and styled by ``styles/<name>.qml``.

    Its `colours` are classes or categories of the column `colour_by`. A `signed` layer has the
    column `negative`, whose features are drawn hollow. Without `colour_by`, categories are for the
    parts of each feature. A `banded` layer has a row for each band of periods.
    """

    name: str
    title: str
    geometry: str | None
    axis: Axis | None = None
    colour_by: str = ""
    colours: palette.Scale | Mapping[str, palette.Category] | None = None
    signed: bool = False
    default: bool = True
    banded: bool = False

    @property
    def categories(self) -> dict[str, palette.Category]:
        """The categories of a layer that is drawn by them alone, as those on request are."""
        return {} if self.default or not isinstance(self.colours, Mapping) else dict(self.colours)

    @property
    def is_glyph(self) -> bool:
        """Whether it is an MT layer that draws a shape at each station."""
        return self.name in LAYERS | COMPARISON_LAYERS and self.colours is not None

    @property
    def is_modelled(self) -> bool:
        """Whether it shows a response, and is drawn so that its observed twin shows too."""
        return self.name.startswith(MODELLED)

    @property
    def is_arrow(self) -> bool:
        """Whether it holds induction arrows, which have a convention."""
        return self.colours is palette.ARROW_PARTS


_on_request = partial(LayerType, default=False)
_banded = partial(LayerType, default=False, banded=True)
_LINE, _LINES, _AREA = "LineString", "MultiLineString", "Polygon"

_ROWS = (
    LayerType("stations", "Stations", "Point"),
    LayerType("soundings", "Soundings", None),
    LayerType("induction_arrows", "Induction arrows", _LINE, PERIOD, "part", palette.ARROW_PARTS),
    LayerType("resistivity_ellipses", "Resistivity ellipses", _AREA, PERIOD, "rho_mean",
              palette.RESISTIVITY, signed=True),
    LayerType("conductivity_ellipses", "Conductivity ellipses", _AREA, PERIOD, "sigma_mean",
              palette.CONDUCTIVITY),
    LayerType("phase_tensors", "Phase tensors", _AREA, PERIOD, "phi_min_deg", palette.PHASE,
              signed=True),
    LayerType("stars", "Conductivity stars", _LINE, DEPTH, "sigma", palette.CONDUCTIVITY),
    LayerType("strikes", "Strikes", _LINES, PERIOD, "method", palette.STRIKE_METHODS),
    _on_request("ellipse_errors", "Errors of the ellipses", _LINES, PERIOD, "",
                palette.ERROR_CROSS),
    _on_request("eggers_ellipses", "Eggers' ellipses", _AREA, PERIOD, "state",
                palette.EGGERS_STATES),
    _on_request("latorraca_ellipses", "LaTorraca's ellipses", _AREA, PERIOD, "state",
                palette.LATORRACA_STATES),
    _on_request("telluric_vectors", "Telluric vectors", _LINES, PERIOD, "", palette.TELLURIC_PARTS),
    _on_request("preferred_directions", "Preferred directions", _LINES, PERIOD, "",
                palette.PREFERRED_PARTS),
    _on_request("distortion_axes", "Distortion axes", _LINES, None, "", palette.DISTORTION_PARTS),
    _banded("decomposition", "Groom-Bailey strikes", _LINES, PERIOD, "status", palette.FIT_STATUS),
    _banded("band_ellipses", "Band ellipses", _AREA, PERIOD, "sigma_mean", palette.CONDUCTIVITY),
    _banded("bahr_fans", "Bahr fans", "MultiPolygon", PERIOD, "", palette.BAHR_FAN),
    _on_request("conductance", "Conductance (1D)", _LINES, None, "conductance_s",
                palette.CONDUCTANCE),
    _on_request("layered_models", "1D models", None),
    _on_request("quality", "Quality", _AREA, PERIOD, "weak_percent", palette.WEAKNESS),
    _on_request("static_shifts", "Static shifts", _LINES, None, "shift_factor", palette.SHIFT),
)  # fmt: skip
LAYERS = {layer.name: layer for layer in _ROWS}

#: The glyphs that a comparison has twice: observed, and with this prefix modelled.
COMPARED = ("induction_arrows", "resistivity_ellipses", "conductivity_ellipses", "phase_tensors",
            "stars")  # fmt: skip
MODELLED = "modelled_"
#: What a comparison has besides the observed survey's layers.
COMPARISON_LAYERS = {
    layer.name: layer
    for layer in (
        *(
            replace(
                LAYERS[name], name=MODELLED + name, title=f"Modelled {LAYERS[name].title.lower()}"
            )
            for name in (*COMPARED, "soundings")
        ),
        LayerType(
            "residual_phase_tensors",
            "Residual phase tensors",
            "Polygon",
            PERIOD,
            "residual_percent",
            palette.RESIDUAL,
        ),
        LayerType("misfit", "Misfit", "Polygon", PERIOD, "rms", palette.MISFIT),
        LayerType(
            "station_misfit", "Misfit over all periods", "Polygon", None, "rms", palette.MISFIT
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
#: The columns of a body that describe its lamellae.
LAMELLA_KEYS = ("lamella_resistivity", "lamella_azimuth_deg", "lamella_width_m",
                "lamella_spacing_m")  # fmt: skip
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
        LayerType("sp_sources", "Self-potential sources", "LineString"),
        LayerType("sp_models", "Models of the sources", None),
        LayerType("sp_fits", "Fits of the sources", None),
        LayerType("sp_loops", "Self-potential loops", None),
    )
}
#: The layers of a 2D section. Its cells lie in distance and elevation, and so not on the map.
SECTION_LAYERS = {
    layer.name: layer
    for layer in (
        LayerType("section_line", "Line of the section", "LineString"),
        LayerType("section_cells", "Section", "Polygon", None, "resistivity", palette.RESISTIVITY),
        LayerType("section_data", "Data of the section", None),
    )
}
#: The files beside an inverted section: its response, ModEM's model and data, and VTK.
SECTION_FILES = ("{stem}_response.dat", "{stem}_modem.rho", "{stem}_modem.dat", "{stem}.vtk")
#: The tables in which the map of an edited survey keeps all that is needed to undo the edits.
EDIT_TABLES = {
    layer.name: layer
    for layer in (
        LayerType("edits", "Edits", None),
        LayerType("measured_soundings", "Soundings before the edits", None),
        LayerType("dropped_stations", "Dropped stations", None),
    )
}
ALL_LAYERS = LAYERS | EDIT_TABLES | COMPARISON_LAYERS | MODEL_LAYERS | SP_LAYERS | SECTION_LAYERS
#: The GeoTIFFs that mtgis writes.
RASTERS = {
    layer.name: layer
    for layer in (
        LayerType("interpolated", "Interpolated", None),
        LayerType("potential", "Self-potential raster", None, None, "potential_mv",
                  palette.POTENTIAL),
        LayerType("slices", "Model slices", None, None, "resistivity", palette.RESISTIVITY),
        LayerType("model_conductance", "Model conductance", None, None, "conductance_s",
                  palette.CONDUCTANCE),
    )
}  # fmt: skip
