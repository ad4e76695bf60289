"""Model slices and mtgis's other rasters on a map: in classes of colour, beneath the symbols."""

from dataclasses import dataclass, field
from importlib.util import find_spec
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba_array

from mtgis.base.arrays import Floats
from mtgis.cartography import palette
from mtgis.cartography.captions import raster_heading
from mtgis.cartography.catalog import DEPTH
from mtgis.cartography.keys import Key
from mtgis.cartography.levels import band_at
from mtgis.figures.basemaps import draw_image, warped
from mtgis.figures.panels import Panel
from mtgis.figures.view import View
from mtgis.geo.rasters import opened_raster
from mtgis.outputs.basemaps import NO_MAP, raster_outline, warn_of_distance
from mtgis.outputs.surfaces import Surface


def surface_at(path: Path) -> Surface | None:
    """Return a file as a surface, if it is one of mtgis's rasters."""
    if path.suffix.lower() not in (".tif", ".tiff"):
        return None
    with opened_raster(path, NO_MAP) as raster:
        return Surface.of(path, raster)


def potential_beside(path: Path | None) -> list[Surface]:
    """Return the raster of a GeoPackage's self-potential, if it is there and can be read."""
    raster = path and path.with_name(f"{path.stem}_sp.tif")
    found = surface_at(raster) if raster and raster.is_file() and find_spec("rasterio") else None
    return [found] if found else []


@dataclass
class SurfaceImages:
    """A surface's values in a view, for each panel, and the classes that they are drawn in."""

    surface: Surface
    bands: list[int]
    images: dict[int, Floats] = field(default_factory=dict)
    scale: palette.Scale = palette.RESISTIVITY

    @classmethod
    def read(cls, surface: Surface, view: View, panels: list[Panel]) -> "SurfaceImages":
        """Read the bands that the panels show."""
        depths = (panel.slices.get(DEPTH, -np.inf) for panel in panels)
        result = cls(surface, [band_at(surface.bands, depth) or 1 for depth in depths])
        method = "nearest" if surface.bands or surface.column.endswith("_deg") else "bilinear"
        pixels = 1600 / np.sqrt(min(len(panels), 4))
        with opened_raster(surface.path) as raster:
            with warped(surface.path, raster, view, method, pixels) as image:
                result.images = {band: image.read(band) for band in set(result.bands)}
            if not len(result.values):
                outline = raster_outline(surface.path, raster)
                warn_of_distance(surface.path, outline, view.centre_deg, view.width_m)
        return result

    @property
    def values(self) -> Floats:
        """A sample of those that show."""
        sample = np.concatenate([image[::4, ::4].ravel() for image in self.images.values()])
        return sample[np.isfinite(sample)].astype(float)

    def draw(self, axes: Axes, view: View, panel: int) -> None:
        """Draw a panel's band."""
        image = self.images[self.bands[panel]]
        table = to_rgba_array([*self.scale.colours, "none"])
        table[:-1, 3] = palette.RASTER_OPACITY
        classes = np.where(np.isnan(image), -1, np.digitize(image, self.scale.breaks))
        draw_image(axes, view, np.round(255 * table).astype(np.uint8)[classes], zorder=0.7)

    def explain(self, key: Key) -> None:
        """Add its part to a key."""
        surface, values = self.surface, self.values
        band = surface.bands[self.bands[0] - 1] if surface.bands and len(self.images) == 1 else None
        if len(values):
            beyond = values.min() < self.scale.breaks[0], values.max() >= self.scale.breaks[-1]
            key.add_raster(raster_heading(surface.kind, band, surface.title), self.scale, beyond)
