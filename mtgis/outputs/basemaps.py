"""What a base map's file holds, and whether it lies near the survey."""

from pathlib import Path
from typing import Any

import geopandas
import numpy as np
import shapely

from mtgis.cartography.numbers import distance_label
from mtgis.errors import DataError, warn
from mtgis.geo.crs import WGS84
from mtgis.geo.projection import ELLIPSOID
from mtgis.geo.rasters import opened_raster
from mtgis.geo.vectors import layer_names, read_vector

NO_MAP = "GDAL reads it neither as a raster nor as a vector map"


def vector_maps(path: Path, **options: Any) -> dict[str, geopandas.GeoDataFrame]:
    """Return a file's layers that have geometry; none if it is no vector file."""
    if not path.exists():
        raise DataError("no such file", path)
    try:
        names = layer_names(path)
    except DataError:
        return {}
    frames = {name: read_vector(path, name, **options) for name in names}
    frames = {
        name: each for name, each in frames.items() if isinstance(each, geopandas.GeoDataFrame)
    }
    for name, frame in frames.items():
        if frame.crs is None:
            raise DataError(f"layer {name} has no CRS; assign one, such as with a .prj file", path)
    return frames


def raster_outline(path: Path, raster: Any) -> geopandas.GeoSeries:
    """Return the area that an open raster covers."""
    points, crs = raster.gcps
    if raster.crs is None and not (points and crs):
        raise DataError("the raster has no CRS; assign one in QGIS", path)
    outline = shapely.box(*raster.bounds)
    if raster.crs is None:
        outline = shapely.multipoints([(point.x, point.y) for point in points]).convex_hull
    outline = shapely.segmentize(outline, outline.length / 100)
    return geopandas.GeoSeries([outline], crs=(raster.crs or crs).to_wkt())


def check_basemap(path: Path) -> None:
    """Raise an error if a file is no map, or has no CRS."""
    if not vector_maps(path, max_features=1):
        with opened_raster(path, NO_MAP) as raster:
            raster_outline(path, raster)


def is_relief(raster: Any) -> bool:
    """Return whether a raster holds measured values, such as elevations, and not a picture."""
    kinds = [kind.name for kind in raster.colorinterp]
    return raster.dtypes[0] != "uint8" and not {"palette", "red"} & set(kinds)


def warn_of_distance(path: Path, shapes: geopandas.GeoSeries, centre: Any, width_m: float) -> None:
    """Say that a base map has nothing on the map, and how far it is from its `centre`."""
    points = shapely.get_coordinates(shapes.to_crs(WGS84).to_numpy())
    points = points[np.isfinite(points).all(axis=1)]
    metres = ELLIPSOID.inv(*points.T, *np.tile(np.ravel(centre), (len(points), 1)).T)[2]
    nearest = float(np.nanmin(metres, initial=np.inf))
    where = (
        f"its nearest part is {distance_label(nearest)} from the map's middle"
        if nearest < np.inf
        else "it has no place on the earth"
    )
    doubt = "; is its CRS right?" * (nearest > 5 * width_m)
    warn(f"{path} has nothing inside the map: {where}{doubt}")
