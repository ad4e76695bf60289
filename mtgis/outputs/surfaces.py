"""The rasters that mtgis writes, recognised again: what they hold, and at which depths."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import geopandas
import numpy as np
import shapely

from mtgis.base.arrays import Floats
from mtgis.cartography.catalog import RASTERS
from mtgis.cartography.levels import ground_depth
from mtgis.geo.rasters import opened_raster

CORE_TAGS = ("core_west", "core_south", "core_east", "core_north")


@dataclass(frozen=True)
class Surface:
    """A raster whose `kind` is one of `RASTERS`.

    Attributes
    ----------
    column, layer
        Its quantity, as a layer's column.
    title
        What an interpolated one is of.
    bands, datum_m
        The top and bottom of a model's bands, and the elevation of its depth 0 if it is not flat.
    core
        West, south, east and north of a model without its padding.
    """

    path: Path
    kind: str
    column: str
    layer: str = ""
    title: str = ""
    bands: tuple[tuple[float, float], ...] = ()
    datum_m: float | None = None
    core: tuple[float, ...] = ()

    @classmethod
    def of(cls, path: Path, raster: Any) -> "Surface | None":
        """Return an open raster as a surface, if mtgis wrote it."""
        tags, name = [raster.tags(band) for band in raster.indexes], raster.descriptions[0] or ""
        if all("top_m" in each and "bottom_m" in each for each in tags):
            kind = "model_conductance" if raster.units[0] == "S" else "slices"
            bands = tuple((float(each["top_m"]), float(each["bottom_m"])) for each in tags)
            datum = float(tags[0]["datum_m"]) if "datum_m" in tags[0] else None
            core = tuple(float(tags[0][key]) for key in CORE_TAGS if key in tags[0])
            return cls(path, kind, RASTERS[kind].colour_by, "", "", bands, datum, core)
        if name == "self-potential":
            return cls(path, "potential", "potential_mv")
        words = re.fullmatch(r"(\w+) of (\w+)(?:, (.*))?", name)
        if not words or raster.count > 1:
            return None
        return cls(path, "interpolated", words[1], words[2], words[3] or "")

    def columns_at(self, points: geopandas.GeoSeries) -> Floats:
        """Return the values (points, bands) beneath some points, NaN outside of the raster."""
        with opened_raster(self.path) as raster:
            places = shapely.get_coordinates(points.to_crs(raster.crs.to_wkt()).to_numpy())
            places = np.nan_to_num(places, nan=1e12, posinf=1e12, neginf=1e12)
            return np.array(list(raster.sample(places)), float).reshape(len(places), -1)

    def grounds(self, stations: geopandas.GeoDataFrame) -> dict[str, float]:
        """Return how far below the model's datum each station stands; nothing if it is flat."""
        columns = self.columns_at(stations.geometry).tolist()
        pairs = zip(columns, stations["elevation_m"].to_numpy(float), strict=True)
        depths = [ground_depth(self.bands, *pair) for pair in pairs]
        is_flat = self.datum_m is None and not any(depths)
        return {} if is_flat else dict(zip(stations["station"], depths, strict=True))

    def level(self, grounds: dict[str, float]) -> float | None:
        """Return the elevation that a model's depths count from, or None for the ground."""
        return self.datum_m if self.datum_m is not None else 0.0 if grounds else None

    def most_varied(self) -> float:
        """Return the middle of the layer of a model that shows most."""
        with opened_raster(self.path) as raster:
            cells = raster.read(out_shape=(raster.count, 100, 100)).reshape(raster.count, -1)
        return sum(self.bands[int(np.argmax([variety(layer) for layer in cells]))]) / 2


def variety(layer: Floats) -> float:
    """Return how much a model's layer shows. A map opens at the one that shows most."""
    known = np.log(layer[np.isfinite(layer)])
    return round(float(np.abs(known - np.median(known)).sum()), 6) if len(known) else 0
