"""Vector files through geopandas, with GDAL's failures as our errors."""

import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import geopandas
import numpy as np
import pyogrio
import shapely
from pyproj import Transformer
from pyproj.exceptions import ProjError

from mtgis.base.files import PathLike
from mtgis.base.manifest import read_manifest
from mtgis.errors import DataError, OutputError
from mtgis.geo.completeness import is_complete
from mtgis.geo.crs import WGS84
from mtgis.geo.projection import Projection

#: pyogrio's errors derive from these.
_GDAL_ERRORS = (RuntimeError, ValueError, OSError)


@contextmanager
def _reading(path: Path) -> Iterator[None]:
    if not path.exists():  # GDAL would also take an address, and go to the network
        raise DataError("no such file", path)
    try:
        yield
    except _GDAL_ERRORS as error:
        raise DataError(f"it cannot be read: {str(error).split(';')[0]}", path) from None


def layer_names(path: Path) -> list[str]:
    """Return the names of a file's layers."""
    with _reading(path):
        return list(geopandas.list_layers(path)["name"])


def read_vector(path: Path, layer: str, **options: Any) -> geopandas.GeoDataFrame:
    """Return a layer; one without geometry comes as a plain DataFrame."""
    with _reading(path):
        return geopandas.read_file(path, layer=layer, **options)


def write_vector(frame: geopandas.GeoDataFrame, path: Path, **options: Any) -> None:
    """Write a layer with GDAL's `options`, which may be a table without geometry."""
    frame = frame.copy(deep=False)
    frame.attrs = {}  # pandas would copy them for each column that is read
    # The file is a staged one, which is flushed once and moved only when it is whole.
    hasty = {"OGR_SQLITE_SYNCHRONOUS": "OFF", "OGR_SQLITE_JOURNAL": "MEMORY"}
    before = {name: pyogrio.get_gdal_config_option(name) for name in hasty}
    try:
        pyogrio.set_gdal_config_options(hasty)
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "'crs' was not provided")
            pyogrio.write_dataframe(frame, path, **options)
    except _GDAL_ERRORS as error:
        raise OutputError(f"cannot write {path.name}: {error}") from None
    finally:
        pyogrio.set_gdal_config_options(before)
    is_indexed = options.get("layer_options", {}).get("SPATIAL_INDEX") != "NO"
    if not is_complete(path, options.get("layer"), frame, is_indexed):
        raise OutputError(f"cannot write {path.name}: it is cut short; is the disk full?")


def read_layers(
    path: PathLike, names: Iterable[str] | None = None
) -> dict[str, geopandas.GeoDataFrame]:
    """Return the layers that mtgis wrote to a GeoPackage, as `make_layers` returned them."""
    manifest = read_manifest(Path(path))
    layers = {}
    for name in manifest if names is None else names:
        if name not in manifest:
            raise DataError(f"it has no layer {name!r} from mtgis", path)
        layers[name] = read_vector(Path(path), name)
        layers[name].attrs = manifest[name]
    return layers


def projection_of(frame: geopandas.GeoDataFrame) -> Projection:
    """Return the transformation that placed a layer, or, if it was reprojected, the best one."""
    recorded = frame.attrs.get("transformation")
    if recorded and frame.crs.equals(recorded["crs"], ignore_axis_order=True):
        with suppress(ProjError):  # it may need a grid that this machine lacks
            return Projection(frame.crs, Transformer.from_pipeline(recorded["pipeline"]))
    return Projection.around(frame.crs, *shapely.get_coordinates(frame.geometry.to_numpy()).T)


def in_wgs84(frame: geopandas.GeoDataFrame) -> geopandas.GeoDataFrame:
    """Return a layer in longitude and latitude, by the datum shift that placed it."""
    projection = projection_of(frame)
    geometry = shapely.transform(
        frame.geometry.to_numpy(),
        lambda points: np.column_stack(projection.to_geographic(*points.T)),
    )
    columns = frame.drop(columns=["geometry", "drawn_dx", "drawn_dy"], errors="ignore")
    result = geopandas.GeoDataFrame(columns, geometry=geometry, crs=WGS84)
    result.attrs = dict(frame.attrs)
    if "drawn" in frame.attrs:  # shifts and rooms are in the units of the CRS
        result.attrs["drawn"] = frame.attrs["drawn"] | {"moved": False, "room": None}
    return result
