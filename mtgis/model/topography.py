"""Air and sea from an elevation raster."""

import math
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from scipy import ndimage

from mtgis.base.arrays import Floats
from mtgis.errors import DataError, warn
from mtgis.geo.crs import parse_crs
from mtgis.geo.placement import Placement
from mtgis.geo.rasters import opened_raster
from mtgis.model.grid import Grid, size_problem

#: A column's ground is the mean of so many points along each axis.
_POINTS = 3
_MOST_PIXELS = 6000
_ELEVATIONS_M = (-11500, 9000)


@dataclass(frozen=True)
class Topography:
    """A raster of metres above sea level, and the elevation `datum_m` of depth 0.

    Layers of `layer_m`, by default as thick as the grid's first, are added above depth 0 up to
    the highest ground. Without `sea`, ground below sea level is dry.
    """

    elevation: Path
    datum_m: float = 0.0
    layer_m: float | None = None
    sea: bool = True
    sea_resistivity: float = 0.3


@dataclass(frozen=True, eq=False)
class Surface:
    """For each column, the depth of the ground, and of the top of the ground or the sea."""

    ground_m: Floats
    top_m: Floats


def with_surface(topography: Topography, grid: Grid, placement: Placement) -> tuple[Grid, Surface]:
    """Return the grid with its layers above depth 0, and the surface."""
    ground = topography.datum_m - _elevations(topography.elevation, grid, placement)
    top = np.minimum(ground, topography.datum_m) if topography.sea else ground
    thickness = topography.layer_m or float(grid.depth_m[0])
    added = max(math.ceil(-top.min() / thickness - 0.5), 0)
    if problem := size_problem((*grid.shape[:2], grid.shape[2] + added)):
        raise DataError(f"with {added} layers above depth 0, {problem}", topography.elevation)
    if ground.max() >= grid.centres[2][-1]:
        raise DataError("the ground lies below the grid; lower datum_m", topography.elevation)
    depths = np.append(np.full(added, thickness), grid.depth_m)
    corner = (float(grid.corner[0]), float(grid.corner[1]), -added * thickness)
    return Grid(grid.north_m, grid.east_m, depths, corner), Surface(ground, top)


def _elevations(path: Path, grid: Grid, placement: Placement) -> Floats:
    shares = (np.arange(_POINTS) + 0.5) / _POINTS
    x, y = (
        (edges[:-1, None] + widths[:, None] * shares).ravel()
        for edges, widths in zip(grid.edges[:2], grid.widths, strict=False)
    )
    samples = sampled(
        path, np.stack(np.meshgrid(x, y, indexing="ij"), -1).reshape(-1, 2), placement
    )
    _check_elevations(samples, path)
    samples = samples.reshape(grid.shape[0], _POINTS, grid.shape[1], _POINTS)
    counts = np.isfinite(samples).sum(axis=(1, 3))
    if not counts.any():
        raise DataError("the raster has no value inside the grid", path)
    if not counts.all():
        warn(f"{path} lacks {np.sum(counts == 0)} of {counts.size} columns; they take the nearest")
    nearest = ndimage.distance_transform_edt(counts == 0, None, False, True)
    return (np.nansum(samples, axis=(1, 3)) / np.maximum(counts, 1))[tuple(nearest)]


def ground_along(path: Path, distances: Floats, placement: Placement) -> Floats:
    """Return the elevations on a placement's Y axis. Where the raster has none, the nearest."""
    samples = sampled(path, np.column_stack([0 * distances, distances]), placement)
    _check_elevations(samples, path)
    if not (is_known := np.isfinite(samples)).any():
        raise DataError("the raster has no value along the line", path)
    if not is_known.all():
        warn(f"{path} does not cover the whole line; the rest takes the nearest elevation")
    return np.interp(distances, distances[is_known], samples[is_known])


def _check_elevations(samples: Floats, path: Path) -> None:
    if np.any((samples < _ELEVATIONS_M[0]) | (samples > _ELEVATIONS_M[1])):
        extreme = samples[np.nanargmax(np.abs(samples))]
        raise DataError(f"{extreme:g} is no elevation in m; is its no-data value set?", path)


def sampled(path: Path, positions: Floats, placement: Placement) -> Floats:
    """Return the first band at X and Y, and NaN where it has no value."""
    with opened_raster(path) as raster:
        if raster.crs is None:
            raise DataError("the raster has no CRS; assign one in QGIS", path)
        crs = parse_crs(raster.crs.to_wkt())
        points = placement.to_map(positions, crs)
        if crs.is_geographic:  # its longitudes may run to 360
            points[:, 0] = raster.bounds.left + (points[:, 0] - raster.bounds.left) % 360
        to_pixels = np.reshape(tuple(~raster.transform), (3, 3))[1::-1]
        pixels = points @ to_pixels[:, :2].T + to_pixels[:, 2]
        inside = np.all((pixels >= 0) & (pixels < raster.shape), axis=1)
        values = np.full(len(positions), np.nan)
        if inside.any():
            low, high = pixels[inside].min(axis=0).astype(int), pixels[inside].max(axis=0) // 1 + 1
            shape = np.minimum(high - low, _MOST_PIXELS).astype(int)
            window = tuple(zip(low, high.astype(int), strict=True))
            band = raster.read(1, window=window, out_shape=tuple(shape), masked=True)
            row, column = ((pixels[inside] - low) * shape / (high - low)).astype(int).T
            values[inside] = band[row, column].astype(float).filled(np.nan)
        return values * raster.scales[0] + raster.offsets[0]
