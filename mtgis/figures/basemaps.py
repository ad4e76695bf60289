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
from mtgis.cartography import palette
from mtgis.errors import warn
from mtgis.figures.painting import area_path, line_path
from mtgis.figures.view import View
from mtgis.geo.glyphs import Geometries
from mtgis.geo.rasters import import_rasterio, opened_raster
from mtgis.outputs.basemaps import NO_MAP, is_relief, raster_outline, vector_maps, warn_of_distance

_PIXELS = 1600


@dataclass
class RasterBasemap:
    """An RGBA image whose first row is the page's top."""

    image: Floats
    is_relief: bool = False

    def draw(self, axes: Axes, view: View, opacity: float) -> None:
        """As it fades, a picture also loses colour, which the symbols need."""
        grey = self.image[..., :3].mean(axis=2, keepdims=True)
        opacity, saturation = palette.faded(opacity)
        colours = grey + (self.image[..., :3] - grey) * saturation
        draw_image(axes, view, np.dstack([colours, self.image[..., 3]]), alpha=opacity, zorder=0)


def draw_image(axes: Axes, view: View, image: Floats, **look: Any) -> None:
    """Draw an image that fills the view."""
    (left, bottom), (right, top) = view.page_bounds
    axes.imshow(image, extent=(left, right, bottom, top), aspect="auto", **look)


@dataclass
class VectorBasemap:
    """Single-part geometries on the page. `units` colours the areas by their `labels`."""

    name: str
    geometry: Geometries
    labels: Geometries
    units: dict[str, str] = field(default_factory=dict)

    @property
    def has_lines(self) -> bool:
        return bool(np.any(shapely.get_dimensions(self.geometry) == 1))

    def draw(self, axes: Axes, opacity: float, hollow: bool) -> None:
        dimensions, ink = shapely.get_dimensions(self.geometry), palette.BASEMAP_LINE
        for label in np.unique(self.labels[dimensions == 2]):
            colour = self.units.get(label, "none" if hollow else palette.BASEMAP_AREA)
            path = area_path(self.geometry[(dimensions == 2) & (self.labels == label)])
            axes.add_artist(PathPatch(path, fc=colour, ec=ink, lw=0.3, alpha=opacity, zorder=0.5))
        if self.has_lines:
            path = line_path(self.geometry[dimensions == 1])
            axes.add_artist(PathPatch(path, fc="none", ec=ink, lw=0.6, zorder=1))
        points = shapely.get_coordinates(self.geometry[dimensions == 0])
        axes.plot(*points.T, "s", color=ink, markersize=2, zorder=1)


Basemap = RasterBasemap | VectorBasemap


def load_basemaps(paths: list[Path], view: View, colour_by: str | None) -> list[Basemap]:
    """Return what the files hold inside the view; every layer of a vector file is used."""
    basemaps: list[Basemap] = []
    for path in paths:
        frames = vector_maps(path)
        found: list[Basemap] = [_vector(*item, view, colour_by) for item in frames.items()]
        if frames:
            shapes = next(iter(frames.values())).geometry
        else:
            with opened_raster(path, NO_MAP) as raster:
                shapes = raster_outline(path, raster)
                found = [_raster(path, raster, view)]
        if not any(map(_shows, found)):
            warn_of_distance(path, shapes, view.centre_deg, view.width_m)
        basemaps += filter(_shows, found)
    if colour_by:
        _colour_units([b for b in basemaps if isinstance(b, VectorBasemap)], colour_by)
    return basemaps


def draw_basemaps(axes: Axes, view: View, basemaps: list[Basemap], opacity: float) -> None:
    """Draw them, the first lowest. Areas without a colour of their own let an image show."""
    over_image = False
    for basemap in basemaps:
        if isinstance(basemap, RasterBasemap):
            basemap.draw(axes, view, opacity)
            over_image = True
        else:
            basemap.draw(axes, opacity, hollow=over_image)


def _colour_units(vectors: list[VectorBasemap], field_name: str) -> None:
    labels = np.concatenate([[], *(vector.labels for vector in vectors)])
    areas = np.concatenate([[], *(shapely.area(vector.geometry) for vector in vectors)])
    totals = pandas.Series(areas).groupby(labels).sum().drop("", errors="ignore")
    units = totals[totals > 0].sort_values(ascending=False).index
    if units.empty:
        warn(f"no area of a basemap in view has a value in the field {field_name!r}")
    for vector in vectors:
        vector.units = dict(zip(units, cycle(palette.UNIT_COLOURS)))


def _shows(basemap: Basemap) -> bool:
    if isinstance(basemap, VectorBasemap):
        return len(basemap.geometry) > 0
    return bool(basemap.image[..., 3].any())


def _vector(
    name: str, frame: geopandas.GeoDataFrame, view: View, colour_by: str | None
) -> VectorBasemap:
    crs = view.projection.crs
    # Cut first: far-away parts of a world map have no place in a local projection.
    west, south, east, north = Transformer.from_crs(
        crs, frame.crs, always_xy=True
    ).transform_bounds(*view.outline.buffer(0.05 * view.size.max()).bounds)
    boxes = [(west, east)] if west < east else [(west, 180), (-180, east)]
    geometry, owner = shapely.get_parts(frame.geometry.to_numpy(), return_index=True)
    cut = [shapely.clip_by_rect(geometry, low, south, high, north) for low, high in boxes]
    geometry, part = shapely.get_parts(np.concatenate(cut), return_index=True)
    owner = np.tile(owner, len(boxes))[part]
    geometry = shapely.segmentize(geometry, (north - south) / 50)
    geometry = geopandas.GeoSeries(geometry, crs=frame.crs).to_crs(crs).to_numpy()
    inside = shapely.intersects(shapely.make_valid(geometry), view.outline)
    labels = np.full(len(frame), "", dtype=object)
    if colour_by in frame:
        labels = frame[colour_by].astype(object).fillna("").map(str).to_numpy(object)
    return VectorBasemap(name, view.shapes_on_page(geometry[inside]), labels[owner][inside])


def warped(path: Path, raster: Any, view: View, method: str, pixels: float = _PIXELS) -> Any:
    """Return an open raster as another that fills the view, with its first row at the top."""
    rasterio = import_rasterio(path)
    width, height = np.ceil(pixels * view.size / view.size.max()).astype(int)
    (left, bottom), (right, top) = view.page_bounds
    to_page = [[(right - left) / width, 0, left], [0, (bottom - top) / height, top]]
    kinds = [kind.name for kind in raster.colorinterp]
    return rasterio.vrt.WarpedVRT(
        raster,
        crs=view.projection.crs.to_wkt(),
        transform=rasterio.Affine(*(view.matrix @ to_page).flat),
        width=width,
        height=height,
        resampling=rasterio.enums.Resampling[method],
        add_alpha="alpha" not in kinds and raster.nodata is None,
        **({"dtype": "float32"} if is_relief(raster) else {}),
    )


def _raster(path: Path, raster: Any, view: View) -> RasterBasemap:
    kinds = [kind.name for kind in raster.colorinterp]
    method = (
        "nearest" if "palette" in kinds else "cubic_spline" if is_relief(raster) else "bilinear"
    )
    with warped(path, raster, view, method) as image:
        rgb = [kinds.index(kind) + 1 for kind in ("red", "green", "blue") if kind in kinds]
        bands = image.read(rgb if len(rgb) == 3 else [1])
        mask = image.read(image.count) if raster.nodata is None else image.dataset_mask()
    if is_relief(raster):
        return RasterBasemap(_relief(np.where(mask > 0, bands[0], np.nan), view), True)
    return RasterBasemap(_rgba(bands, mask, raster.colormap(1) if "palette" in kinds else None))


def _relief(heights: Floats, view: View) -> Floats:
    """Return a grey relief that is lit from the north-west, as steep as it must be to show."""
    down, right = np.gradient(np.where(np.isfinite(heights), heights, np.nan))
    slopes, known = right - 1j * down, np.isfinite(down + right)
    steep = np.percentile(np.abs(slopes[known]), 95) if known.any() else 0
    slopes = np.where(known, slopes, 0) / (steep or 1)
    towards_light = np.exp(1j * (np.arctan2(*view.north[::-1]) + np.pi / 4))
    light = (1 - (slopes * towards_light.conjugate()).real) / np.sqrt(2 + 2 * np.abs(slopes) ** 2)
    return np.dstack([*[np.clip(0.15 + 0.95 * light, 0, 1)] * 3, known])


def _rgba(bands: Any, mask: Any, colours: dict[int, tuple[int, ...]] | None) -> Floats:
    """Return colours as stored; those of more than 8 bits from their 2nd to 98th percentile."""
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
