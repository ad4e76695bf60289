"""Propose a model file that suits a survey, with an empty file of bodies to draw in."""

import math
from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas
from pyproj import CRS

from mtgis.base.arrays import Floats
from mtgis.base.files import PathLike
from mtgis.base.staging import staged
from mtgis.base.version import MODEL_FORMAT
from mtgis.cartography.numbers import round_below
from mtgis.errors import DataError, OutputError, UsageError, notify
from mtgis.geo.crs import crs_text
from mtgis.geo.placement import Placement
from mtgis.layers.context import MapContext
from mtgis.layers.options import MapOptions
from mtgis.model.body_layers import body_layers
from mtgis.model.editing import relative_name, toml_value
from mtgis.model.fitness import shared_cells, skin_depth
from mtgis.model.grid import Grid, size_problem
from mtgis.model.modem_inputs import DataOptions
from mtgis.outputs.layers import write_layers
from mtgis.survey.edit_files import NO_EDITS
from mtgis.survey.sounding_columns import sounding_columns
from mtgis.survey.stations import Survey

_PADDING_GROWTH, _DEPTH_GROWTH = 1.4, 1.2
#: The grid reaches so many skin depths beyond the stations, and down.
_SKIN_DEPTHS = 1.5
#: Cells are made no smaller than gives so many along the core's longer side.
_MOST_CORE_CELLS = 120
_MARGIN_CELLS = 2
_round_below = partial(round_below, steps=(1, 1.5, 2, 2.5, 3, 4, 5, 6, 8))

_TEMPLATE = """\
# A model for 'mtgis model export'. Lengths are in m, and resistivities in ohm m.
format = {format}
crs = {crs}
bodies = {bodies}  # draw the conductors in this file, with QGIS
fill = "centre"  # or "average", which keeps the conductance of bodies thinner than a cell

# Layers from the top; this one has the survey's median resistivity. A layer may also have
# lamella_resistivity, lamella_azimuth_deg, lamella_width_m and lamella_spacing_m.
background = [{{ top_m = 0, resistivity = {resistivity:g} }}]

# The stations are about {spacing:.0f} m apart. The skin depth is about {least_skin:.0f} m at
# {shortest:g} s, and {most_skin:.0f} m at {longest:g} s.
[grid]
centre = [{centre[0]:.0f}, {centre[1]:.0f}]  # easting, northing of the middle of the whole grid
rotation_deg = {rotation:g}  # the x axis, clockwise from the CRS's grid north
# A rule, or a list of widths. The padding cells are added at both ends.
north_m = {{ cell = {cell:g}, count = {counts[0]}, padding = {padding}, growth = {growth} }}
east_m = {{ cell = {cell:g}, count = {counts[1]}, padding = {padding}, growth = {growth} }}
depth_m = {{ first = {first:g}, count = {layers}, growth = {depth_growth} }}

{off}[topography]
{off}elevation = {elevation}  # a raster of metres above sea level, for air and sea cells
{off}datum_m = {datum:g}  # the elevation of depth 0

# For the checks of the grid, and for ModEM's data and covariance files.
[survey]
{reading}periods = [{periods}]
error_floor = {data.error_floor}  # of the square root of |Zxy Zyx|
tipper_error_floor = {data.tipper_error_floor}
smoothing = {data.smoothing}
"""


def write_new_model(
    survey: Survey,
    path: PathLike,
    *,
    crs: str | int | CRS = "utm",
    periods: Sequence[float] | None = None,
    cell_m: float | None = None,
    rotation_deg: float = 0.0,
    elevation: PathLike | None = None,
    reading: Mapping[str, Any] | None = None,
    replace: bool = False,
) -> list[Path]:
    """Write a commented model file, and ``bodies.gpkg`` beside it unless that exists.

    Parameters
    ----------
    cell_m
        By default about half the stations' spacing, or less if stations would share a cell.
    elevation
        A raster for the topography.
    reading
        The file's ``inputs``, ``table``, ``table_crs``, ``declination`` and ``mend``, by which an
        export reads the survey again.
    replace
        Whether an existing model file may be replaced.
    """
    path = Path(path)
    if path.suffix.lower() != ".toml":
        raise UsageError(f"{path} must end in .toml")
    if path.exists() and not replace:
        raise OutputError(f"{path} exists; --force replaces it, and leaves the bodies as they are")
    if elevation is not None and not Path(elevation).exists():
        raise DataError("no such file", elevation)
    if not abs(rotation_deg) <= 360:
        raise UsageError("the rotation must be from -360 to 360")
    context = MapContext(survey, MapOptions(crs, periods, size_m=cell_m))
    target, bodies = context.projection.crs, path.with_name("bodies.gpkg")
    heights = context.survey.column("elevation_m")
    text = _TEMPLATE.format(
        format=MODEL_FORMAT,
        crs=toml_value(crs_text(target)),
        bodies=toml_value(bodies.name),
        rotation=rotation_deg,
        off="" if elevation else "# ",
        elevation=toml_value(relative_name(elevation, path) if elevation else "elevation.tif"),
        datum=np.nanmin(heights) // 10 * 10 if np.isfinite(heights).any() else 0,
        reading=_reading_lines(reading or {}, path),
        periods=", ".join(f"{period:.7g}" for period in context.periods),
        data=DataOptions(),
        **_proposed_grid(context, cell_m, rotation_deg),
    )
    is_new = not bodies.exists()
    with staged(path.parent) as scratch:
        (scratch / path.name).write_text(text, encoding="utf-8", newline="\n")
        if is_new:
            write_layers(body_layers((), None, target), scratch / bodies.name)
        else:
            notify(f"{bodies} exists, and is kept")
    return [path, bodies] if is_new else [path]


def _proposed_grid(context: MapContext, cell_m: float | None, rotation: float) -> dict[str, Any]:
    points = context.anchors.points
    placement = Placement.turned(context.projection.crs, points.mean(axis=0), rotation)
    positions = placement.from_map(points)
    middle = (positions.min(axis=0) + positions.max(axis=0)) / 2
    centre = np.round(placement.to_map(middle))
    positions -= placement.from_map(centre)
    spacing = context.anchors.spacing_m() or context.size_m
    cell = cell_m or _cell_size(positions, spacing)

    columns = sounding_columns(context.measured)
    known = pandas.DataFrame({key: columns[key] for key in ("rho_det", "rho_xy", "rho_yx")})
    values = known.bfill(axis=1)["rho_det"].to_numpy()
    values = values[values > 0]
    if not len(values):
        notify("the survey has no impedance to tell its resistivity; 100 ohm m are assumed")
    low, median = np.percentile(values, [10, 50]) if len(values) else (100, 100)
    resistivity, (shortest, longest) = float(f"{median:.2g}"), context.periods[[0, -1]]
    least_skin, most_skin = skin_depth(low, shortest), skin_depth(resistivity, longest)
    first = _round_below(min(least_skin / 4, cell / 2))
    counts = _core_counts(positions, cell)
    padding = _cells_to_reach(_SKIN_DEPTHS * most_skin, cell * _PADDING_GROWTH, _PADDING_GROWTH)
    layers = _cells_to_reach(_SKIN_DEPTHS * most_skin, first, _DEPTH_GROWTH)
    if problem := size_problem((*(count + 2 * padding for count in counts), layers)):
        raise UsageError(f"{problem}; choose a larger --cell")
    return {
        "resistivity": resistivity, "spacing": spacing, "centre": centre, "cell": cell,
        "shortest": shortest, "longest": longest, "least_skin": least_skin, "most_skin": most_skin,
        "counts": counts, "padding": padding, "growth": _PADDING_GROWTH,
        "first": first, "layers": layers, "depth_growth": _DEPTH_GROWTH,
    }  # fmt: skip


def _core_counts(positions: Floats, cell: float) -> list[int]:
    return [math.ceil(2 * reach / cell) + 2 * _MARGIN_CELLS for reach in abs(positions).max(axis=0)]


def _cell_size(positions: Floats, spacing: float) -> float:
    """Return the largest round size up to half the spacing that parts the stations, if any does."""
    smallest = np.ptp(positions, axis=0).max() / _MOST_CORE_CELLS
    first = cell = _round_below(max(spacing / 2, 1.3 * smallest))
    while cell >= max(smallest, first / 4):
        north, east = (np.full(count, cell) for count in _core_counts(positions, cell))
        if not shared_cells(Grid(north, east, np.ones(1)), positions):
            return cell
        cell = _round_below(0.99 * cell)
    return first


def _cells_to_reach(distance: float, first: float, growth: float) -> int:
    return max(math.ceil(math.log1p(distance / first * (growth - 1)) / math.log(growth)), 5)


def _reading_lines(reading: Mapping[str, Any], model: Path) -> str:
    values = {key: value for key, value in reading.items() if value not in (None, [], ())}
    if "inputs" in values:
        values["inputs"] = [relative_name(name, model) for name in values["inputs"]]
    for key in values.keys() & {"table", "edits"}:
        values[key] = values[key] if values[key] == NO_EDITS else relative_name(values[key], model)
    return "".join(f"{key} = {toml_value(value)}\n" for key, value in values.items())
