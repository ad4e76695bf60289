"""The base maps and rasters of a written QGIS project: their styles, and their copies."""

import os
import shutil
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import geopandas
import numpy as np
import shapely
from pyproj import CRS

from mtgis.base.arrays import Floats
from mtgis.base.staging import staged
from mtgis.base.text import unique_names
from mtgis.cartography import palette
from mtgis.cartography.captions import raster_heading
from mtgis.cartography.keys import Key
from mtgis.cartography.layout import Ground
from mtgis.cartography.levels import band_at
from mtgis.cartography.page import upright
from mtgis.cartography.project import Crs, MapLayer, edges_of
from mtgis.cartography.qml import rasters
from mtgis.cartography.qml.basemaps import basemap_style
from mtgis.errors import warn
from mtgis.geo.crs import WGS84
from mtgis.geo.rasters import opened_raster
from mtgis.layers.fitting import value_limits
from mtgis.outputs.basemaps import NO_MAP, is_relief, raster_outline, vector_maps, warn_of_distance
from mtgis.outputs.surfaces import Surface

#: A larger base map is not copied.
_MOST_BYTES = 1e9
#: A raster's values are judged from at most so many pixels a side.
_PIXELS = 600
#: Returns the classes of a column of a layer.
Classes = Callable[[str, str], palette.Scale]


def qgis_crs(crs: CRS) -> Crs:
    """Return a CRS as a project holds it."""
    code = crs.to_authority(min_confidence=100)
    return Crs(crs.to_wkt(), ":".join(code) if code else "")


class _Map(NamedTuple):
    layer: MapLayer
    height: int
    surface: Surface | None = None


class ProjectMaps:
    """The maps beneath the layers of a `project`, from files that are given the lowest first.

    `grounds` and `datum_m` are those of a model's slices, if there are any.
    """

    def __init__(
        self, project: Path, files: list[Path], places: geopandas.GeoDataFrame, ground: Ground
    ) -> None:
        self._folder = project.resolve().parent
        self._copies: dict[Path, Path] = {}
        self._maps: list[_Map] = []
        self._lines: list[str] = []
        self._reliefs = 0
        edges = map(float, edges_of(upright(ground.frame)).values())
        self._area = geopandas.GeoSeries([shapely.box(*edges)], crs=places.crs)
        for file, stem in zip(files, unique_names(file.stem for file in files), strict=True):
            target = self._folder / f"{project.stem}_maps" / (stem if stem != file.stem else "")
            if frames := vector_maps(file):
                self._add_vectors(file, frames, target)
            else:
                with opened_raster(file, NO_MAP) as raster:
                    self._add_raster(file, raster, target)
        surfaces = (each.surface for each in self._maps if each.surface)
        self.slices = next((surface for surface in surfaces if surface.kind == "slices"), None)
        self.grounds = self.slices.grounds(places) if self.slices and "station" in places else {}
        self.datum_m = self.slices.level(self.grounds) if self.slices else None
        self.usual_depth = self.slices.most_varied() if self.slices else None

    def _source(self, file: Path, parts: list[Path], target: Path) -> str:
        """Return a map's path from the project, and note which files must be copied for that."""
        file = file.resolve()
        if self._folder not in file.parents:
            if (
                file.is_dir()
                or file.suffix.lower() == ".vrt"
                or sum(part.stat().st_size for part in parts) > _MOST_BYTES
            ):
                warn(f"{file} is not copied to the project, which will miss it on another computer")
                return file.as_posix()
            self._copies |= {part: target / part.name for part in parts}
            file = target / file.name
        return f"./{Path(os.path.relpath(file, self._folder)).as_posix()}"

    def _check_place(self, file: Path, shapes: geopandas.GeoSeries) -> bool:
        near = self._area.segmentize(self._area.length[0] / 100).to_crs(shapes.crs).make_valid()[0]
        if shapes.make_valid().intersects(near).any():
            return True
        centre = shapely.get_coordinates(self._area.centroid.to_crs(WGS84))
        warn_of_distance(file, shapes, centre, float(self._area.length[0] / 4))
        return False

    def _add_vectors(
        self, file: Path, frames: dict[str, geopandas.GeoDataFrame], target: Path
    ) -> None:
        is_set = file.suffix.lower() in (".shp", ".tab", ".mif")
        parts = (
            [
                part
                for part in file.parent.iterdir()
                if part.stem == file.stem
                and part.suffix.lower() not in (".tif", ".tiff", ".zip")
                and part.is_file()
            ]
            if is_set
            else [file]
        )
        source = self._source(file, parts, target)
        for name, frame in frames.items():
            is_near = self._check_place(file, frame.geometry)
            dimension = int(shapely.get_dimensions(frame.geometry.to_numpy()).max(initial=0))
            over_image = any(each.layer.is_raster and not each.surface for each in self._maps)
            style = basemap_style(dimension, is_hollow=over_image)
            layer = MapLayer(
                f"mtgis_base_map_{len(self._maps)}",
                name,
                f"{source}|layername={name}",
                qgis_crs(frame.crs),
                style,
            )
            self._maps.append(_Map(layer, 0 if dimension == 2 else 2))
            self._lines += [name] * (dimension == 1 and is_near)

    def _add_raster(self, file: Path, raster: Any, target: Path) -> None:
        outline, surface = raster_outline(file, raster), Surface.of(file, raster)
        self._check_place(file, outline)
        kinds = [kind.name for kind in raster.colorinterp]
        kind = "grey" if raster.count < 3 else "rgba" if kinds[-1] == "alpha" else "rgb"
        style = rasters.picture_style(kind, raster.colormap(1) if "palette" in kinds else None)
        if not surface and is_relief(raster):
            step = max(raster.shape) // _PIXELS + 1
            heights = raster.read(
                1, masked=True, out_shape=tuple(-(-side // step) for side in raster.shape)
            )
            rise = np.hypot(*np.gradient(heights.astype(float).filled(np.nan)))
            steep = (
                np.nanpercentile(rise, 95) / (step * raster.res[0])
                if np.isfinite(rise).any()
                else 0
            )
            style, self._reliefs = rasters.relief_style(float(1 / steep) if steep else 1), 1
        source = self._source(file, list(map(Path, raster.files)), target)
        layer = MapLayer(
            f"mtgis_base_map_{len(self._maps)}",
            file.stem,
            source,
            qgis_crs(outline.crs),
            style,
            True,
        )
        self._maps.append(_Map(layer, int(bool(surface)), surface))

    def _band(
        self, surface: Surface, depth: float | None
    ) -> tuple[int, Floats, list[float] | None]:
        """Return the band at a depth, its values, and their limits."""
        band = band_at(surface.bands, depth or 0) or 1
        with opened_raster(surface.path) as raster:
            values, tags = raster.read(band).ravel().astype(float), raster.tags(band)
        limits = [float(tags[end]) for end in ("low", "high") if end in tags]
        return band, values, limits or value_limits(values, surface.column)

    def limits(self, depth: float | None) -> list[tuple[str, list[float] | None]]:
        """Return the columns of mtgis's rasters, with their limits at a depth."""
        surfaces = filter(None, (each.surface for each in self._maps))
        return [(surface.column, self._band(surface, depth)[2]) for surface in surfaces]

    def layers(self, depth: float | None, scale_of: Classes) -> list[MapLayer]:
        """Return them, the topmost first: lines, then mtgis's rasters, then areas and pictures."""
        layers = []
        for layer, _, surface in sorted(self._maps, key=lambda each: each.height)[::-1]:
            style = layer.style
            if surface:
                band = band_at(surface.bands, depth or 0) or 1
                style = rasters.classed_style(scale_of(surface.column, surface.layer), band)
            layers.append(layer._replace(style=style))
        return layers

    def explain(self, key: Key, depth: float | None, scale_of: Classes) -> None:
        """Add their parts to a key."""
        for surface in filter(None, (each.surface for each in self._maps)):
            scale, (band, values, _) = (
                scale_of(surface.column, surface.layer),
                self._band(surface, depth),
            )
            beyond = (
                bool((values < scale.breaks[0]).any()),
                bool((values >= scale.breaks[-1]).any()),
            )
            depths = surface.bands[band - 1] if surface.bands else None
            key.add_raster(raster_heading(surface.kind, depths, surface.title), scale, beyond)
        key.add_basemaps({}, self._lines, self._reliefs)

    def copy(self) -> list[Path]:
        """Copy the files that lie outside of the project's folder, and return the copies."""
        for original, copy in self._copies.items():
            with staged(copy.parent) as scratch:
                shutil.copyfile(original, scratch / copy.name)
        return list(self._copies.values())
