"""Any quantity of the stations as a GeoTIFF, which is blank away from them."""

import math
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import geopandas
import numpy as np
import pandas
import shapely

from mtgis.base.arrays import Floats
from mtgis.base.files import PathLike
from mtgis.base.staging import staged
from mtgis.cartography.catalog import LAYERS, LayerType
from mtgis.cartography.numbers import round_below
from mtgis.cartography.scales import fitted_scale, quantity_of
from mtgis.errors import DataError, UsageError, counted, listed, notify
from mtgis.geo.rasters import write_raster
from mtgis.geo.vectors import read_layers
from mtgis.layers.fitting import value_limits
from mtgis.outputs.slices import nearest_slice, shown_at, usual_choice
from mtgis.outputs.styles import raster_style
from mtgis.tensor.algebra import wrapped
from mtgis.tensor.angles import unit_vectors

_PIXELS, _MOST_PIXELS = 600, 4000
#: With more stations than this, each pixel is interpolated from its nearest few.
_MOST_AT_ONCE, _NEIGHBOURS = 800, 24


def write_quantity_map(
    source: PathLike | Mapping[str, geopandas.GeoDataFrame],
    path: PathLike,
    layer: str,
    column: str,
    *,
    period: float | None = None,
    depth: float | None = None,
    where: Mapping[str, str] | None = None,
    pixel_m: float | None = None,
    blank_m: float | None = None,
) -> list[Path]:
    """Interpolate a layer's column between the stations, and write it with a QGIS style.

    The surface passes through each station's value, and stays within their range. Resistivities and
    their like are interpolated in their logarithm, and directions as the axes that they are.

    Parameters
    ----------
    source
        A GeoPackage that mtgis wrote, or the result of `make_layers`.
    period, depth
        In s and m; the nearest that the layer has is taken.
    where
        Chooses among a station's rows, such as ``{"part": "imag"}``. A star's rays are averaged.
    blank_m
        The reach from a station that has a value. By default it is twice the glyph size.
    """
    path = Path(path)
    if path.suffix.lower() not in (".tif", ".tiff"):
        raise UsageError(f"{path} must end in .tif")
    if layer not in LAYERS or not LAYERS[layer].geometry:
        known = ", ".join(name for name, kind in LAYERS.items() if kind.geometry)
        raise UsageError(f"there is no map layer {layer!r}; choose from {known}")
    if not all(0 < size < math.inf for size in (pixel_m, blank_m) if size is not None):
        raise UsageError("the pixel and the reach must be positive numbers of metres")
    frames = source if isinstance(source, Mapping) else read_layers(source, {"stations", layer})
    if layer not in frames:
        raise DataError(f"there is no {layer}; make it with 'mtgis map --layers'")
    rows, name = _rows(
        frames[layer], LAYERS[layer], {"period": period, "depth": depth}, where or {}
    )
    numeric = list(rows.select_dtypes("number"))
    if column not in numeric:
        raise UsageError(f"{layer} has no column of numbers {column!r}, but {', '.join(numeric)}")
    quantity = quantity_of(column, layer)
    cycle, is_logarithmic = quantity.cycle, quantity.is_logarithmic and "error" not in column
    stations = frames["stations"]
    points, values = _station_values(stations, rows, column, cycle, is_logarithmic)

    unit_m = stations.crs.axis_info[0].unit_conversion_factor
    reach = (blank_m or 2 * stations.attrs["key"]["size_m"]) / unit_m
    transform, parts = _interpolated(points, values, reach, pixel_m and pixel_m / unit_m)
    image = np.exp(parts[..., 0]) if is_logarithmic else parts[..., 0]
    if cycle:
        image = wrapped(np.degrees(np.arctan2(parts[..., 1], image)) * cycle / 360, cycle)
    title = ", ".join(filter(None, (f"{column} of {layer}", name)))
    style = raster_style(fitted_scale(quantity, value_limits(image.ravel(), column) or (1, 10)))
    with staged(path.parent) as scratch:
        bands: list[tuple[str, dict[str, float]]] = [(title, {})]
        write_raster(
            scratch / path.name,
            stations.crs,
            transform,
            bands,
            quantity.unit,
            lambda _: image.astype(np.float32),
            None,
        )
        (scratch / path.with_suffix(".qml").name).write_text(style, encoding="utf-8")
    return [path, path.with_suffix(".qml")]


def _rows(
    frame: pandas.DataFrame,
    layer: LayerType,
    wanted: Mapping[str, float | None],
    where: Mapping[str, str],
) -> tuple[pandas.DataFrame, str]:
    """Return the rows of one slice and one kind, and those choices in words."""
    for axis, value in wanted.items():
        if value is not None and axis != getattr(layer.axis, "name", None):
            raise UsageError(f"{layer.name} has no {axis}s")
    words = []
    if layer.axis and len(frame):
        value = wanted[layer.axis.name] or frame.attrs["default_slice"]
        value = nearest_slice(layer, [frame], value)
        frame = frame[shown_at(layer.axis, frame, value)]
        words.append(f"{'the band of ' * layer.banded}{layer.axis.spoken(value)}")
    for key, text in (where or usual_choice(frame)).items():
        if key not in frame:
            raise UsageError(f"{layer.name} has no column {key!r}")
        cells = frame[key].astype(str).str.removesuffix(".0")
        if len(frame) and not (cells == text).any():
            raise DataError(f"no row has {key} = {text}, but {listed(cells.unique(), 8)}")
        frame = frame[cells == text]
        words.append(f"{key} {text}")
    if layer.name != "stars" and frame["station"].duplicated().any():
        raise UsageError(
            f"a station has several such rows in {layer.name}; choose one with --where"
        )
    notify(f"the map is of {', '.join([layer.name, *words])}")
    if "poor_fit" in frame:
        frame = frame[~frame["poor_fit"].astype(bool)]
    return frame, ", ".join(words)


def _station_values(
    stations: geopandas.GeoDataFrame,
    rows: pandas.DataFrame,
    column: str,
    cycle: int,
    is_logarithmic: bool,
) -> tuple[Floats, Floats]:
    """Return the distinct places that have a value, and there the parts that are interpolated."""
    values = rows[column].to_numpy(float)
    if is_logarithmic:
        values = np.log(np.where(values > 0, values, np.nan))
    parts = unit_vectors(values * 360 / cycle) if cycle else values[:, None]
    places = shapely.get_coordinates(stations.geometry)[
        pandas.Index(stations["station"]).get_indexer(rows["station"])
    ]
    table = pandas.DataFrame(np.hstack([np.round(places, 2), parts])).dropna()
    if table.empty:
        raise DataError(f"no station has a value of {column} there")
    if lacking := len(stations) - rows["station"][np.isfinite(values)].nunique():
        notify(f"no usable value of {column} at {counted(lacking, 'station')}")
    means = table.groupby([0, 1], as_index=False).mean().to_numpy()
    return means[:, :2], means[:, 2:]


def _interpolated(
    points: Floats, values: Floats, reach: float, pixel: float | None
) -> tuple[Any, Floats]:
    """Return a raster's transform and pixels. A linear spline also serves stations in one line."""
    from scipy.interpolate import RBFInterpolator
    from scipy.spatial import KDTree

    size = np.ptp(points, axis=0) + 2 * reach
    pixel = pixel or max(
        round_below(min(size.max() / _PIXELS * 2, reach / 8)), size.max() / _MOST_PIXELS
    )
    if size.max() / pixel > _MOST_PIXELS + 1:
        raise UsageError(f"the pixel must give at most {_MOST_PIXELS} a side")
    corner = np.floor((points.min(axis=0) - reach) / pixel) * pixel
    x, y = (corner[n] + pixel * (np.arange(math.ceil(size[n] / pixel) + 1) + 0.5) for n in (0, 1))
    centres = np.stack(np.meshgrid(x, y[::-1]), axis=-1)
    near = np.isfinite(KDTree(points).query(centres, distance_upper_bound=reach)[0])
    parts = np.full((*near.shape, values.shape[1]), np.nan)
    neighbours = _NEIGHBOURS if len(points) > _MOST_AT_ONCE else None
    spline = RBFInterpolator((points - corner) / reach, values, neighbours, kernel="linear")
    parts[near] = np.clip(
        spline((centres[near] - corner) / reach), values.min(axis=0), values.max(axis=0)
    )
    return (pixel, 0, x[0] - pixel / 2, 0, -pixel, y[-1] + pixel / 2), parts
