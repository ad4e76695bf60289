"""A grid on the map: depth slices and conductances as GeoTIFF, and its lines as a layer."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import Any

import geopandas
import numpy as np
import shapely
from pyproj import CRS

from mtgis.base.arrays import Flags, Floats
from mtgis.base.files import PathLike
from mtgis.base.progress import Progress
from mtgis.base.staging import staged
from mtgis.cartography.catalog import DEPTH
from mtgis.cartography.scales import fitted_scale, quantity_of, widest_limits
from mtgis.errors import UsageError, notify
from mtgis.geo.crs import choose_crs
from mtgis.geo.placement import Placement
from mtgis.geo.rasters import write_raster
from mtgis.layers.fitting import value_limits
from mtgis.model.grid import LEAST_AIR, Grid, GridModel
from mtgis.outputs.layers import check_output, write_layers
from mtgis.outputs.styles import raster_style
from mtgis.outputs.surfaces import CORE_TAGS, variety

#: The raster is kept to about so many pixels a side, by leaving out far padding.
_PIXELS, _MOST_PIXELS = 1600, 8000
#: Schneider sums the conductance down to 10 km.
CONDUCTANCE_DEPTHS_M = (0.0, 10000.0)
#: A line has so many pieces, so that it can bend in another projection.
_LINE_PIECES = 32

AnyCrs = str | int | CRS | None


def map_crs(model: GridModel, crs: AnyCrs) -> CRS:
    """Return a CRS by name. By default it is the grid's own if that has a code, and else UTM."""
    placement = model.placed()
    if crs is None and (placement.residual_m is None or placement.crs.to_epsg(100)):
        return placement.crs
    return choose_crs(crs or "utm", *placement.to_geographic(_outline(model.grid.core)))


def grid_lines(model: GridModel, crs: AnyCrs = None) -> geopandas.GeoDataFrame:
    """Return the lines between the columns: the `axis` that each crosses, and its `position_m`."""
    return lines_of(model.grid, model.placed(), map_crs(model, crs))


def lines_of(grid: Grid, placement: Placement, target: CRS) -> geopandas.GeoDataFrame:
    """Return the same as `grid_lines`, for a grid that need not be filled."""
    x, y, _ = grid.edges
    lines = []
    for across, along, order in ((x, y, 1), (y, x, -1)):
        steps = np.linspace(along[0], along[-1], _LINE_PIECES + 1)
        lines.append(np.stack(np.broadcast_arrays(across[:, None], steps)[::order], axis=-1))
    points = placement.to_map(np.concatenate(lines).reshape(-1, 2), target)
    index = np.concatenate([np.arange(len(x)), np.arange(len(y))])
    columns = {
        "axis": np.repeat(["x", "y"], [len(x), len(y)]),
        "position_m": np.concatenate([x, y]),
        "border": (index == 0) | (np.roll(index, -1) == 0),
    }
    geometry = shapely.linestrings(points.reshape(len(index), -1, 2))
    frame = geopandas.GeoDataFrame(columns, geometry=geometry, crs=target)
    frame.attrs = {"command": "model"}
    return frame


def write_slices(
    model: GridModel,
    path: PathLike,
    crs: AnyCrs = None,
    *,
    pixel_m: float | None = None,
    conductance_depths: Sequence[float] = CONDUCTANCE_DEPTHS_M,
    progress: Progress | None = None,
) -> list[Path]:
    """Write a GeoTIFF of resistivities with a band for each layer, and return the files.

    Beside it go ``<stem>_conductance.tif``, a QGIS style for each, and ``<stem>_grid.gpkg``.

    Parameters
    ----------
    pixel_m
        By default a half to an eighth of the finest cell.
    conductance_depths
        The conductance has a band for each interval between these depths.
    """
    path, depths = Path(path), list(conductance_depths)
    if path.suffix.lower() not in (".tif", ".tiff"):
        raise UsageError(f"{path} must end in .tif")
    if len(depths) < 2 or not np.all(np.diff(depths) > 0):
        raise UsageError("the conductance needs two or more depths, in ascending order")
    sums, lines = (path.with_name(f"{path.stem}_{end}") for end in ("conductance.tif", "grid.gpkg"))
    check_output(lines, ["model_grid"])
    canvas = _Canvas.of(model, map_crs(model, crs), pixel_m)
    edges, cells = model.grid.edges[2], model.resistivity
    # From depth 0 means from the ground, also where that is higher.
    limits = np.clip([edges[0] if depths[0] == 0 else depths[0], *depths[1:]], *edges[[0, -1]])

    def layer(k: int) -> Floats:
        return np.where(cells[:, :, k] < LEAST_AIR, cells[:, :, k], np.nan)

    def conductance(k: int) -> Floats:
        return model.conductance(*limits[k : k + 2]) * (1 if limits[k] < limits[k + 1] else np.nan)

    varied = np.nan_to_num([variety(layer(k)) for k in range(cells.shape[2])])
    with staged(path.parent, keep=model.sources) as scratch:
        canvas.write(scratch / path.name, "resistivity", edges, layer, varied.argmax(), progress)
        canvas.write(scratch / sums.name, "conductance_s", limits, conductance, 0, None)
        write_layers({"model_grid": grid_lines(model, canvas.crs)}, lines)
    return [path, path.with_suffix(".qml"), sums, sums.with_suffix(".qml"), lines]


def _outline(corners: Floats) -> Floats:
    box = shapely.box(*corners.ravel())
    return shapely.get_coordinates(shapely.segmentize(box, box.length / 200))


def _pixel_size(model: GridModel, crs: CRS, core_m: float) -> float:
    """Return half the finest cell, or an eighth where pixels cannot follow the grid's lines."""
    placement, finest = model.placed(), min(model.grid.north_m.min(), model.grid.east_m.min())
    aligned = crs == placement.crs and abs(math.remainder(placement.rotation_deg, 90)) < 1e-3
    parts = min(2 if aligned else 8, max(math.floor(_PIXELS * finest / core_m), 2))
    return max(float(finest / parts), 1.001 * core_m / _MOST_PIXELS)


@dataclass(frozen=True, eq=False)
class _Canvas:
    """A raster's place, and the grid's column under each pixel; -1 is outside.

    `is_core` tells the columns that are no padding, and `tags` go into the first band.
    """

    crs: CRS
    transform: tuple[float, ...]
    column: Any
    is_core: Flags
    tags: dict[str, float]

    @classmethod
    def of(cls, model: GridModel, crs: CRS, pixel_m: float | None) -> "_Canvas":
        grid, placement = model.grid, model.placed()
        unit_m = crs.axis_info[0].unit_conversion_factor
        core, outline = (placement.to_map(_outline(box), crs) for box in (grid.core, grid.walls))
        outline = outline[np.isfinite(outline).all(axis=1)]
        if pixel_m is None:
            pixel_m = _pixel_size(model, crs, np.ptp(core, axis=0).max() * unit_m)
        if (
            not 0 < pixel_m < math.inf
            or np.ptp(core, axis=0).max() * unit_m / pixel_m > _MOST_PIXELS
        ):
            raise UsageError(f"the pixel must be positive, and give at most {_MOST_PIXELS} a side")
        # Pixels start at the core's corner, so that those of an unturned grid share its lines.
        pixel, start = pixel_m / unit_m, core.min(axis=0)
        size = np.ptp(core, axis=0) / pixel
        margin = np.maximum((_PIXELS - size) / 2, 0.1 * size)
        wanted = np.array([outline.min(axis=0) - start, outline.max(axis=0) - start]) / pixel
        low, high = np.clip(wanted, -margin, size + margin)
        if np.abs(wanted - [low, high]).max() > 1:
            notify("the raster leaves out the far padding; a larger --pixel shows more of it")
        low, high = np.floor(low + 1e-6), np.ceil(high - 1e-6)
        x, y = (start[n] + pixel * (np.arange(low[n], high[n]) + 0.5) for n in (0, 1))
        centres = np.stack(np.meshgrid(x, y[::-1]), axis=-1)
        with np.errstate(invalid="ignore"):
            i, j, inside = grid.columns_of(placement.from_map(centres.reshape(-1, 2), crs))
        column = np.where(inside, i * grid.shape[1] + j, -1).reshape(centres.shape[:2])
        north, east = (
            (low <= c) & (c <= high)
            for c, (low, high) in zip(grid.centres, grid.core.T, strict=False)
        )
        tags = dict(zip(CORE_TAGS, map(float, (*start, *core.max(axis=0))), strict=True))
        if not model.is_flat:
            tags["datum_m"] = model.datum_m
        transform = (pixel, 0, x[0] - pixel / 2, 0, -pixel, y[-1] + pixel / 2)
        return cls(crs, transform, column, np.outer(north, east), tags)

    def write(
        self,
        path: Path,
        quantity: str,
        depths: Floats,
        values: Callable[[int], Floats],
        shown: Any,
        progress: Progress | None,
    ) -> None:
        """Write a band for each interval between the depths, and a style that shows one."""
        bands = [
            (f"{DEPTH.label(top)} to {DEPTH.label(bottom)}", {"top_m": top, "bottom_m": bottom})
            for top, bottom in pairwise((depths + 0.0).tolist())
        ]
        for k, (_, tags) in enumerate(bands):
            cells = values(k)
            if limits := value_limits(cells[self.is_core], quantity):
                tags |= {"low": limits[0], "high": limits[1]}
                tags |= {"least": float(np.nanmin(cells)), "most": float(np.nanmax(cells))}
        bands[0][1].update(self.tags)

        def image(k: int) -> Any:
            return np.append(values(k), np.nan).astype(np.float32)[self.column]

        unit = "S" if quantity == "conductance_s" else "ohm m"
        write_raster(path, self.crs, self.transform, bands, unit, image, progress)
        scale = fitted_scale(quantity_of(quantity), widest_limits(tags for _, tags in bands))
        path.with_suffix(".qml").write_text(raster_style(scale, shown + 1), encoding="utf-8")
