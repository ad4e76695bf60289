"""Raster and vector maps in any CRS, cut and warped to lie under a figure's glyphs."""

from dataclasses import dataclass, field
from itertools import cycle
from pathlib import Path
from typing import Any

import geopandas
import numpy as np
import pandas
import shapely
from matplotlib.axes import Axes
from matplotlib.patches import PathPatch
from pyproj import Transformer

from mtgis.base.arrays import Floats
from mtgis.errors import DataError, warn
from mtgis.figures.paths import area_path, line_path
from mtgis.figures.view import View
from mtgis.geo.glyphs import Geometries
from mtgis.geo.rasters import import_rasterio, opened_raster
from mtgis.geo.vectors import layer_names, read_vector

LINE_COLOUR = "#4d3f35"
_AREA_COLOUR = "#e6e0d4"
#: Muted, so that the glyphs stand out. The unit with the largest area gets the first, and so on.
_UNIT_COLOURS = ("#e4dfd0", "#dfb6bd", "#b5cfb0", "#9a97a8", "#a9c6cf", "#d9bd8f", "#c9b3d6",
                 "#c5cc8f", "#c49f8d", "#8fbfb2", "#ecd3c0", "#aab4d9", "#b9b9b9", "#b08fa0",
                 "#8fa683", "#e6de9c")  # fmt: skip
_PIXELS = 1800


@dataclass
class RasterBasemap:
    """An RGBA image whose first row is the page's top."""

    image: Floats

    def draw(self, axes: Axes, view: View, opacity: float) -> None:
        (left, bottom), (right, top) = view.page_bounds
        extent = (left, right, bottom, top)
        axes.imshow(self.image, extent=extent, alpha=opacity, aspect="auto", zorder=0)


@dataclass
class VectorBasemap:
    """Single-part geometries in the map's CRS. `units` colours the areas by their `labels`."""

    name: str
    geometry: Geometries
    labels: Geometries
    units: dict[str, str] = field(default_factory=dict)

    @property
    def has_lines(self) -> bool:
        return bool(np.any(shapely.get_dimensions(self.geometry) == 1))

    def draw(self, axes: Axes, view: View, opacity: float, hollow: bool) -> None:
        dimensions = shapely.get_dimensions(self.geometry)
        for label in np.unique(self.labels[dimensions == 2]):
            colour = self.units.get(label, "none" if hollow else _AREA_COLOUR)
            path = area_path(self.geometry[(dimensions == 2) & (self.labels == label)], view)
            patch = PathPatch(path, fc=colour, ec=LINE_COLOUR, lw=0.3, alpha=opacity, zorder=0.5)
            axes.add_artist(patch)
        if self.has_lines:
            path = line_path(self.geometry[dimensions == 1], view)
            axes.add_artist(PathPatch(path, fc="none", ec=LINE_COLOUR, lw=0.6, zorder=1))
        points = view.on_page(shapely.get_coordinates(self.geometry[dimensions == 0]))
        axes.plot(*points.T, "s", color=LINE_COLOUR, markersize=2, zorder=1)


Basemap = RasterBasemap | VectorBasemap


def load_basemaps(paths: list[Path], view: View, colour_by: str | None) -> list[Basemap]:
    """Return what the files hold inside the view; every layer of a vector file is used."""
    basemaps: list[Basemap] = []
    for path in paths:
        if not path.exists():
            raise DataError("no such file", path)
        try:
            names = layer_names(path)
        except DataError:
            names = []
        vectors = [_vector(path, name, view, colour_by) for name in names]
        found = vectors if any(v is not None for v in vectors) else [_raster(path, view)]
        inside = [basemap for basemap in found if basemap is not None and _shows(basemap)]
        if not inside:
            warn(f"{path} has nothing inside the map")
        basemaps += inside
    if colour_by:
        _colour_units([b for b in basemaps if isinstance(b, VectorBasemap)], colour_by)
    return basemaps


def _colour_units(vectors: list[VectorBasemap], field_name: str) -> None:
    labels = np.concatenate([[], *(vector.labels for vector in vectors)])
    areas = np.concatenate([[], *(shapely.area(vector.geometry) for vector in vectors)])
    totals = pandas.Series(areas).groupby(labels).sum().drop("", errors="ignore")
    units = totals[totals > 0].sort_values(ascending=False).index
    if units.empty:
        warn(f"no area of a basemap in view has a value in the field {field_name!r}")
    for vector in vectors:
        vector.units = dict(zip(units, cycle(_UNIT_COLOURS)))


def _shows(basemap: Basemap) -> bool:
    if isinstance(basemap, VectorBasemap):
        return len(basemap.geometry) > 0
    return bool(basemap.image[..., 3].any())


def _vector(path: Path, layer: str, view: View, colour_by: str | None) -> VectorBasemap | None:
    frame = read_vector(path, layer)
    if not isinstance(frame, geopandas.GeoDataFrame):
        return None
    if frame.crs is None:
        raise DataError(f"layer {layer} has no CRS; assign one, such as with a .prj file", path)
    crs = view.projection.crs
    # Cut first: far-away parts of a world map have no place in a local projection.
    west, south, east, north = Transformer.from_crs(
        crs, frame.crs, always_xy=True
    ).transform_bounds(*shapely.box(*view.bounds).buffer(0.05 * view.size.max()).bounds)
    boxes = [(west, east)] if west < east else [(west, 180), (-180, east)]
    geometry, owner = shapely.get_parts(frame.geometry.to_numpy(), return_index=True)
    cut = [shapely.clip_by_rect(geometry, low, south, high, north) for low, high in boxes]
    geometry, part = shapely.get_parts(np.concatenate(cut), return_index=True)
    owner = np.tile(owner, len(boxes))[part]
    geometry = shapely.segmentize(geometry, (north - south) / 50)
    geometry = geopandas.GeoSeries(geometry, crs=frame.crs).to_crs(crs).to_numpy()
    inside = shapely.intersects(shapely.envelope(geometry), shapely.box(*view.bounds))
    labels = np.full(len(frame), "", dtype=object)
    if colour_by in frame:
        labels = frame[colour_by].astype(object).fillna("").map(str).to_numpy(object)
    return VectorBasemap(layer, geometry[inside], labels[owner][inside])


def _raster(path: Path, view: View) -> RasterBasemap:
    rasterio = import_rasterio(path)
    width, height = np.ceil(_PIXELS * view.size / view.size.max()).astype(int)
    (left, bottom), (right, top) = view.page_bounds
    to_page = [[(right - left) / width, 0, left], [0, (bottom - top) / height, top]]
    with opened_raster(path, "GDAL reads it neither as a raster nor as a vector map") as source:
        if source.crs is None and not source.gcps[0]:
            raise DataError("the raster has no CRS; assign one in QGIS", path)
        kinds = [kind.name for kind in source.colorinterp]
        method = "nearest" if "palette" in kinds else "bilinear"
        with rasterio.vrt.WarpedVRT(
            source,
            crs=view.projection.crs.to_wkt(),
            transform=rasterio.Affine(*(view.projection.axis_directions @ to_page).flat),
            width=width,
            height=height,
            resampling=rasterio.enums.Resampling[method],
            add_alpha="alpha" not in kinds and source.nodata is None,
        ) as warped:
            colours = source.colormap(1) if "palette" in kinds else None
            rgb = [kinds.index(kind) + 1 for kind in ("red", "green", "blue") if kind in kinds]
            bands = warped.read(rgb if len(rgb) == 3 else [1])
            mask = warped.read(warped.count) if source.nodata is None else warped.dataset_mask()
            return RasterBasemap(_rgba(bands, mask, colours))


def _rgba(bands: Any, mask: Any, colours: dict[int, tuple[int, ...]] | None) -> Floats:
    """Return colours as stored; measured values in greys, from their 2nd to 98th percentile."""
    shown = (mask > 0) & np.isfinite(bands).all(axis=0)
    if colours:
        table = np.array([colours.get(index, (0, 0, 0, 0)) for index in range(max(colours) + 1)])
        image = table[np.clip(bands[0], 0, len(table) - 1)] / 255
        return image * np.dstack([np.ones((*shown.shape, 3)), shown])
    low, high = 0, 255
    if bands.dtype != np.uint8 and shown.any():
        low, high = np.percentile(bands[:, shown], [2, 98])
    scaled = np.clip((np.where(shown, bands, low) - low) / (high - low or 1), 0, 1)
    return np.dstack([*np.broadcast_to(scaled, (3, *shown.shape)), shown])
